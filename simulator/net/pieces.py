"""Compiles many small functions as one.

Numba optimises each function on its own, with all its callees linked in again, which for a net's
hundreds of functions would take minutes. Here Numba only types and lowers each one, into a module
that they all share, and LLVM optimises that module once.
"""

from __future__ import annotations

from types import FunctionType
from typing import Any

import llvmlite.binding
from numba import types
from numba.core import codegen, compiler, errors, typed_passes, typing, untyped_passes, utils
from numba.core.compiler_machinery import PassManager
from numba.core.registry import cpu_target
from numba.extending import typeof_impl

_PASSES = (
    untyped_passes.TranslateByteCode,
    untyped_passes.FixupArgs,
    untyped_passes.IRProcessing,
    untyped_passes.GenericRewrites,
    untyped_passes.ReconstructSSA,
    typed_passes.NopythonTypeInference,
    typed_passes.PreLowerStripPhis,
    typed_passes.IRLegalization,
    typed_passes.NativeLowering,
)


class _Pipeline(compiler.CompilerBase):
    def define_pipelines(self) -> list[Any]:
        passes = PassManager("piece")
        for step in _PASSES:
            passes.add_pass(step, step.__name__)
        passes.finalize()
        return [passes]

    def _compile_core(self) -> Any:
        self.define_pipelines()[0].run(self.state)
        return self.state["cr"].fndesc


class SharedModule(codegen.JITCodeLibrary):
    """Gathers pieces, unoptimised, for the one ordinary Numba function that calls `entry`."""

    def __init__(self) -> None:
        super().__init__(cpu_target.target_context.codegen(), "pieces")
        self.entry: Piece | None = None

    def add_llvm_module(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        self._final_module.link_in(module)

    def add_linking_library(self, library: Any) -> None:
        if library is not self:
            super().add_linking_library(library)

    def finalize(self) -> None:
        for library in dict.fromkeys(self._linking_libraries):
            self._final_module.link_in(library._get_module_for_linking(), preserve=True)
        assert self.entry is not None
        public = {made.mangled_name for made in self.entry.made.values()}
        for function in self._final_module.functions:
            if not function.is_declaration and function.name not in public:
                function.linkage = llvmlite.binding.Linkage.internal
        # Numba would save each piece's Python environment with the code, though none is used.
        for variable in self._final_module.global_variables:
            if variable.name.startswith("_ZN08NumbaEnv"):
                variable.linkage = llvmlite.binding.Linkage.internal
        self._finalized = True


class Piece:
    """A function that compiled code can call. `attributes` are LLVM's, such as "noinline"."""

    def __init__(self, function: FunctionType, module: SharedModule, *attributes: str) -> None:
        self.function, self.module, self.attributes = function, module, attributes
        #: Its compiled forms, by the types of its arguments.
        self.made: dict[tuple[Any, ...], Any] = {}
        self._busy = False
        self._type: Any = None

    @property
    def numba_type(self) -> Any:
        """The type by which Numba resolves calls to it."""
        if self._type is None:
            members = {
                "key": self.function,
                "generic": lambda _, given, named: self._signature(given, named),
                "get_impl_key": lambda _, signature: self.made[signature.args],
            }
            self._type = types.Function(type("Call", (typing.templates.AbstractTemplate,), members))
        return self._type

    def _signature(self, given: Any, named: Any) -> Any:
        declared = utils.pysignature(self.function)
        arguments = typing.fold_arguments(
            declared,
            given,
            named,
            lambda i, parameter, kind: types.unliteral(kind),
            lambda i, parameter, default: types.Omitted(default),
            lambda i, parameter, kinds: types.StarArgTuple(kinds),
        )
        if arguments not in self.made:
            self.made[arguments] = self._lower(arguments)
        return self.made[arguments].restype(*arguments).replace(pysig=declared)

    def _lower(self, arguments: tuple[Any, ...]) -> Any:
        if self._busy:
            raise errors.TypingError(f"{self.function.__name__} calls itself, which no net may do")
        flags = compiler.Flags()
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        flags.nrt, flags.error_model = False, "numpy"
        target = cpu_target.target_context
        self._busy = True
        try:
            made = compiler.compile_extra(
                cpu_target.typing_context,
                target,
                self.function,
                arguments,
                None,
                flags,
                {},
                library=self.module,
                pipeline_class=_Pipeline,
            )
        finally:
            self._busy = False
        target.insert_user_function(made, made, [self.module])
        for attribute in self.attributes:
            self.module.get_function(made.mangled_name).add_function_attribute(attribute)
        return made


typeof_impl.register(Piece)(lambda piece, context: piece.numba_type)
