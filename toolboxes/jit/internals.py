"""The private names of numba that `cache` and `compiler` use, and whether this numba has them."""

import pkgutil
import warnings

import numba

# A module in `numba.core`, and an attribute of it or of one of its classes.
PRIVATE_NAMES = (
    "caching:NullCache.load_overload",
    "caching:NullCache.save_overload",
    "codegen:JITCodeLibrary._final_module",
    "codegen:JITCodeLibrary._optimize_final_module",
    "codegen:JITCodeLibrary._shared_module",
    "codegen:JITCodeLibrary.enable_object_caching",
    "codegen:JITCodeLibrary.has_dynamic_globals",
    "codegen:JITCPUCodegen.magic_tuple",
    "compiler:CompileResult._rebuild",
    "compiler:CompileResult._reduce",
    "compiler:Compiler.compile_extra",
    "cpu:CPUTargetOptions._nrt",
    "cpu:CPUTargetOptions.no_cfunc_wrapper",
    "cpu:CPUTargetOptions.no_cpython_wrapper",
    "dispatcher:Dispatcher._cache",
    "dispatcher:Dispatcher._compiler",
    "dispatcher:_FunctionCompiler.pipeline_class",
    "serialize:dumps",
    "sigutils:normalize_signature",
    "types:Dispatcher.get_overload",
    "typing.templates:AbstractTemplate.get_impl_key",
    "typing.templates:infer_global",
)


def internals_available() -> bool:
    """Tell whether numba has all the private names; if not, warn of what that costs."""
    missing = [name for name in PRIVATE_NAMES if not _exists(f"numba.core.{name}")]
    if missing:
        warnings.warn(
            f"numba {numba.__version__} has no numba.core.{missing[0].replace(':', '.')}, so Shopfront uses "
            "plain njit: results are the same, but every process compiles anew and searches are slower. "
            "Upgrade Shopfront, or install an earlier numba.",
            RuntimeWarning,
            stacklevel=2,
        )
    return not missing


def _exists(name: str) -> bool:
    """Tell whether a name resolves, or is an attribute that a constructor of its class sets."""
    try:
        pkgutil.resolve_name(name)
    except (ImportError, AttributeError):
        owner, _, attribute = name.rpartition(".")
        if ":" not in owner or not _exists(owner):
            return False
        constructors = (vars(base).get("__init__") for base in pkgutil.resolve_name(owner).__mro__)
        return any(attribute in each.__code__.co_names for each in constructors if hasattr(each, "__code__"))
    return True
