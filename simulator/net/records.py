"""Numba types for colours: a record is a bare pointer, and a field is one load or store."""

from __future__ import annotations

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils, imputils
from numba.core.datamodel import models
from numba.core.typeconv import Conversion
from numba.core.typing import templates
from numba.extending import (
    lower_builtin,
    lower_cast,
    lower_getattr_generic,
    lower_setattr_generic,
    register_model,
    type_callable,
    typeof_impl,
)

from simulator.net.colours import Nothing, Stream, Struct
from simulator.net.layout import Field, Layout

BYTE, WORD = ir.IntType(8), ir.IntType(64)
POINTER = BYTE.as_pointer()
ROWS = ir.LiteralStructType([POINTER, WORD])
_STORED = {"float": ir.DoubleType(), "int": WORD, "small": ir.IntType(32), "bool": BYTE}
_PLAIN = {"float": types.float64, "int": types.int64, "small": types.int64, "bool": types.boolean}

Layouts = dict[type[Struct], Layout]


class _OfColour(types.Type):
    def __init__(self, layouts: Layouts, colour: type[Struct]) -> None:
        self.layouts, self.layout = layouts, layouts[colour]
        # Two nets lay one colour out differently, so the name says which net.
        super().__init__(f"{type(self).__name__}({colour.__name__}, {id(self.layout):x})")


class Reference(_OfColour):
    """A record, or NOTHING."""

    mutable = True

    def field_type(self, field: Field) -> Any:
        """The Numba type of one of its fields."""
        if field.kind in _PLAIN:
            return _PLAIN[field.kind]
        kind = Run if field.kind == "rows" else Reference
        return kind(self.layouts, field.target or Stream)


class Run(_OfColour, types.IterableType):
    """`Rows`: an address and a length."""

    @property
    def dtype(self) -> Reference:
        return Reference(self.layouts, self.layout.colour)

    @property
    def iterator_type(self) -> Cursor:
        return Cursor(self.dtype)


class Cursor(types.SimpleIteratorType):
    """An iterator over `Rows`: a pointer to the rows that are left."""

    def __init__(self, record: Reference) -> None:
        super().__init__(f"Cursor({record})", record)


class Null(types.Type):
    """NOTHING, which becomes whatever reference is wanted."""

    def can_convert_to(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, Reference) else None

    def unify(self, context: Any, other: Any) -> Any:
        return other if isinstance(other, Reference) else None


for _kind, _machine_type in (
    (Reference, POINTER),
    (Null, POINTER),
    (Run, ROWS),
    (Cursor, ROWS.as_pointer()),
):
    register_model(_kind)(
        lambda dmm, kind, held=_machine_type: models.PrimitiveModel(dmm, kind, held)
    )

typeof_impl.register(Nothing)(lambda value, context: Null("NOTHING"))
imputils.lower_constant(Null)(lambda context, builder, kind, value: POINTER(None))
lower_cast(Null, Reference)(lambda context, builder, source, target, value: value)


@templates.infer_getattr
class _Fields(templates.AttributeTemplate):
    key = Reference

    def generic_resolve(self, record: Reference, name: str) -> Any:
        field = record.layout.fields.get(name)
        return record.field_type(field) if field else None


def offset(builder: Any, pointer: Any, by: Any) -> Any:
    """The address so many bytes on."""
    return builder.gep(pointer, [by], inbounds=True, source_etype=BYTE)


def rows(builder: Any, pointer: Any, length: Any) -> Any:
    """A `Run`'s value."""
    return cgutils.make_anonymous_struct(builder, [pointer, length], ROWS)


def _access(
    builder: Any, record: Any, field: Field, name: str, held: Any, value: Any = None
) -> Any:
    """Load or store, telling LLVM that no other field can be at this address."""
    address = builder.bitcast(offset(builder, record, WORD(field.offset)), held.as_pointer())
    step = builder.load(address) if value is None else builder.store(value, address)
    module = builder.module
    root = module.add_metadata(["fields"])
    kind = module.add_metadata([f"{field.owner.__qualname__}.{name}", root, WORD(0)])
    step.set_metadata("tbaa", module.add_metadata([kind, kind, WORD(0)]))
    return step


@lower_getattr_generic(Reference)
def _get(context: Any, builder: Any, kind: Reference, record: Any, name: str) -> Any:
    field = kind.layout.fields[name]
    if field.kind == "stream":
        return offset(builder, record, WORD(field.offset))
    if field.kind == "rows":
        pointer = _access(builder, record, field, name, POINTER)
        length = _access(builder, offset(builder, record, WORD(8)), field, f"{name}.length", WORD)
        return rows(builder, pointer, length)
    value = _access(builder, record, field, name, _STORED.get(field.kind, POINTER))
    if field.kind == "bool":
        return builder.trunc(value, ir.IntType(1))
    return builder.sext(value, WORD) if field.kind == "small" else value


@lower_setattr_generic(Reference)
def _set(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    (kind, given), (record, value) = signature.args, arguments
    field = kind.layout.fields[name]
    value = context.cast(builder, value, given, kind.field_type(field))
    if field.kind == "stream":
        raise TypeError(f"the stream {name} cannot be assigned to")
    if field.kind == "rows":
        length, value = builder.extract_value(value, 1), builder.extract_value(value, 0)
        _access(builder, offset(builder, record, WORD(8)), field, f"{name}.length", WORD, length)
    elif field.kind == "bool":
        value = builder.zext(value, BYTE)
    elif field.kind == "small":
        value = builder.trunc(value, _STORED["small"])
    _access(builder, record, field, name, value.type, value)


def _truth(test: Any, comparison: str) -> None:
    type_callable(test)(
        lambda context: lambda x: types.boolean if isinstance(x, Reference | Null) else None
    )
    for kind in (Reference, Null):
        lower_builtin(test, kind)(
            lambda context, builder, signature, arguments: builder.icmp_unsigned(
                comparison, arguments[0], POINTER(None)
            )
        )


_truth(bool, "!=")
_truth(operator.not_, "==")


@lower_builtin(operator.is_, Reference, Reference)
@lower_builtin(operator.is_, Reference, Null)
def _same(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.icmp_unsigned("==", *arguments)


type_callable(len)(lambda context: lambda run: types.int64 if isinstance(run, Run) else None)


@lower_builtin(len, Run)
def _length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.extract_value(arguments[0], 1)


@templates.infer_global(operator.getitem)
class _Indexing(templates.AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        run, index = arguments
        if isinstance(run, Run) and isinstance(index, types.Integer):
            return run.dtype(run, types.int64)
        return None


@lower_builtin(operator.getitem, Run, types.Integer)
def _row(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    skipped = builder.mul(arguments[1], WORD(signature.args[0].layout.size))
    return offset(builder, builder.extract_value(arguments[0], 0), skipped)


@lower_builtin("getiter", Run)
def _iterate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return cgutils.alloca_once_value(builder, arguments[0])


@lower_builtin("iternext", Cursor)
@imputils.iternext_impl(imputils.RefType.UNTRACKED)
def _next(context: Any, builder: Any, signature: Any, arguments: Any, result: Any) -> None:
    left = builder.load(arguments[0])
    first, length = builder.extract_value(left, 0), builder.extract_value(left, 1)
    result.set_valid(builder.icmp_signed(">", length, WORD(0)))
    result.yield_(first)
    second = builder.gep(first, [WORD(signature.args[0].yield_type.layout.size)], source_etype=BYTE)
    builder.store(rows(builder, second, builder.sub(length, WORD(1))), arguments[0])
