"""The compiled forms of `simulator.net.primitives`, and the linker that uses them."""

from __future__ import annotations

from types import FunctionType
from typing import Any

import llvmlite.binding
import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from simulator.net import primitives
from simulator.net.linker import Linker, Program
from simulator.net.pieces import Piece, SharedModule
from simulator.net.records import BYTE, POINTER, WORD, Reference, Run, offset, rows
from simulator.net.transitions import Function

_DOUBLE = ir.DoubleType()


@intrinsic
def scramble(context: Any, key: Any, count: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        z = builder.add(arguments[0], builder.mul(arguments[1], WORD(primitives.GOLDEN)))
        for shift, factor in ((30, primitives.FIRST_MIX), (27, primitives.SECOND_MIX), (31, 1)):
            z = builder.mul(builder.xor(z, builder.lshr(z, WORD(shift))), WORD(factor))
        return builder.lshr(z, WORD(12))

    return types.int64(types.int64, types.int64), lower


@intrinsic
def lowest_bit(context: Any, word: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.true_bit)

    return types.int64(types.int64), lower


def _call_scipy(name: str) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        flag = ir.IntType(32)  # Cython's own last argument
        kind = ir.FunctionType(_DOUBLE, [*[_DOUBLE] * len(arguments), flag])
        function = cgutils.get_or_insert_function(builder.module, kind, f"sparebird_{name}")
        return builder.call(function, [*arguments, flag(0)])

    return lower


def bind_scipy() -> None:
    """Name SciPy's functions to the linker. Code that calls them by name can be kept on disk."""
    for name in ("ndtri", "gammaincc", "gammainccinv"):
        address = numba.extending.get_cython_function_address("scipy.special.cython_special", name)
        llvmlite.binding.add_symbol(f"sparebird_{name}", address)


@intrinsic
def normal_quantile(context: Any, p: Any) -> Any:
    return types.float64(types.float64), _call_scipy("ndtri")


@intrinsic
def gamma_survival(context: Any, shape: Any, x: Any) -> Any:
    return types.float64(types.float64, types.float64), _call_scipy("gammaincc")


@intrinsic
def gamma_exceeded(context: Any, shape: Any, p: Any) -> Any:
    return types.float64(types.float64, types.float64), _call_scipy("gammainccinv")


@intrinsic
def view(context: Any, colour: Any, record: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return arguments[1]

    return Reference(record.layouts, colour.pymod.layout.colour)(colour, record), lower


@intrinsic
def wipe(context: Any, record: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        cgutils.memset(builder, arguments[0], WORD(record.layout.size), 0)
        return context.get_dummy_value()

    return types.none(record), lower


@intrinsic
def allocate(context: Any, m: Any, colour: Any, count: Any) -> Any:
    layout = colour.pymod.layout

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        free, end = (
            builder.bitcast(
                offset(builder, arguments[0], WORD(m.layout.fields[name].offset)), WORD.as_pointer()
            )
            for name in ("_free", "_end")
        )
        start, size = builder.load(free), builder.mul(arguments[2], WORD(layout.size))
        too_big = builder.icmp_unsigned(">", size, builder.sub(builder.load(end), start))
        with builder.if_then(too_big, likely=False):
            context.call_conv.return_user_exc(builder, MemoryError, ())
        builder.store(builder.add(start, size), free)
        pointer = builder.inttoptr(start, POINTER)
        cgutils.memset(builder, pointer, size, BYTE(0))
        return rows(builder, pointer, arguments[2])

    return Run(m.layouts, layout.colour)(m, colour, types.int64), lower


def at_address(kind: Reference | Run) -> Any:
    """A compiled function from an address (and for rows, a length) to what lies there."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = builder.inttoptr(arguments[0], POINTER)
        return rows(builder, pointer, arguments[1]) if isinstance(kind, Run) else pointer

    return intrinsic(lambda context, address, length: (kind(types.int64, types.int64), lower))


@intrinsic
def copy_bytes(context: Any, target: Any, source: Any, count: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        to, start = (builder.inttoptr(address, POINTER) for address in arguments[:2])
        cgutils.raw_memcpy(builder, to, start, arguments[2], 1)
        return context.get_dummy_value()

    return types.none(types.int64, types.int64, types.int64), lower


class CompilingLinker(Linker):
    """Hands every function to Numba, which compiles it when it is first called for."""

    def __init__(self, program: Program) -> None:
        super().__init__(program)
        self.module = SharedModule()

    def function(self, copy: FunctionType) -> Piece:
        return Piece(copy, self.module, *getattr(copy, "llvm", ()))

    def primitive(self, function: Function) -> Any:
        return globals()[function.__name__]
