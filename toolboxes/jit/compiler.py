"""A numba pipeline that optimises each kernel once, for a shorter wait before the first run.

numba optimises every function and makes machine code of it, and then does both again within each caller.
Here a step, ours or one of numba's own such as `max`, is only translated. The kernel that calls it is
optimised once, as a whole. A private name of numba that is used here must be listed in `internals`.
"""

import gc
import os
from collections.abc import Callable
from typing import Any

import numba
from llvmlite.binding import Linkage
from numba.core import codegen, compiler, event, types
from numba.core.typing import templates

from . import sources
from .cache import KernelCache, cache_folder

_OPTIONS: Any = {"error_model": "numpy", "no_cfunc_wrapper": True}
INNER_OPTIONS: Any = {**_OPTIONS, "_nrt": False, "no_cpython_wrapper": True, "forceinline": True}


def compile_kernel(function: Any) -> Any:
    """Return a form of the function that compiles at its first call, is cached, and releases the GIL."""
    compiled: Any = numba.njit(nogil=True, pipeline_class=_KernelCompiler, **_OPTIONS)(function)
    compiled._cache = KernelCache(function, compiler_module=__name__)
    return compiled


def register_step(function: Any, *, inline: bool) -> None:
    """Let compiled code call a plain function, which is compiled without reference counting."""
    sources.remember(function.__module__)
    _redirect_calls(function, numba.njit(**INNER_OPTIONS | {"forceinline": inline})(function))


def has_writable_cache() -> bool:
    """Tell whether what one process compiles can reach another."""
    folder = cache_folder()
    return folder is not None and os.access(folder, os.W_OK)


class _StepLibrary(codegen.JITCodeLibrary):
    """Code that is only ever linked into other code."""

    def _optimize_final_module(self) -> None:
        self._shared_module = self._final_module.clone()
        _relink(self._shared_module, Linkage.external, Linkage.linkonce_odr)
        for linkage in (Linkage.external, Linkage.linkonce_odr):
            _relink(self._final_module, linkage, Linkage.available_externally)  # which gets no machine code


class _KernelLibrary(codegen.JITCodeLibrary):
    """Code with private copies of its steps, so that LLVM may drop the arguments that they do not use."""

    def _optimize_final_module(self) -> None:
        _relink(self._final_module, Linkage.linkonce_odr, Linkage.internal)
        super()._optimize_final_module()


def _relink(module: Any, old: Linkage, new: Linkage) -> None:
    for function in module.functions:
        # numba finds its reference counting by name, to prune it.
        if function.linkage == old and not function.is_declaration and not function.name.startswith("NRT_"):
            function.linkage = new


class _Compiler(compiler.Compiler):
    library: type[codegen.JITCodeLibrary] = _StepLibrary

    def compile_extra(self, function: Any) -> Any:
        self.state.library = self.library(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class _Steps(event.Listener):
    """Gives our pipeline to each function that Python cannot call, as its compilation starts."""

    def on_start(self, started: Any) -> None:
        dispatcher = started.data["dispatcher"]
        if dispatcher.targetoptions.get("no_cpython_wrapper"):
            dispatcher.targetoptions["no_cfunc_wrapper"] = True
            dispatcher._compiler.pipeline_class = _Compiler

    def on_end(self, _: object) -> None:
        pass


class _KernelCompiler(_Compiler):
    """Compiles a kernel and its steps. It leaves numba as it was for everybody else."""

    library = _KernelLibrary

    def compile_extra(self, function: Any) -> Any:
        """Compile without collecting garbage, which would search the growing code again and again."""
        collecting = gc.isenabled()
        gc.disable()
        try:
            with event.install_listener("numba:compile", _Steps()):
                return super().compile_extra(function)
        finally:
            if collecting:
                gc.enable()


def _widened(arguments: Any) -> Any:
    """Take all signed whole numbers as 64 bits, so that a step is not compiled again for each mix of them.

    numba computes with them in 64 bits anyway. A step that takes only numbers is quick to compile, and stays.
    """
    if all(isinstance(each, types.Number) for each in arguments):
        return arguments
    return tuple(
        types.int64 if isinstance(each, types.Integer) and each.signed else each for each in arguments
    )


def _redirect_calls(function: Callable[..., Any], compiled: Any) -> None:
    """Let compiled code that calls a plain function call its compiled form.

    `register_jitable` would do, but it compiles the function anew for each kind of caller.
    """

    class Call(templates.AbstractTemplate):
        key = function

        def generic(self, arguments: Any, keywords: Any) -> Any:
            return types.Dispatcher(compiled).get_call_type(self.context, _widened(arguments), keywords)

        def get_impl_key(self, signature: Any) -> Any:
            return types.Dispatcher(compiled).get_overload(signature)

    templates.infer_global(function, types.Function(Call))


sources.remember(__name__)
