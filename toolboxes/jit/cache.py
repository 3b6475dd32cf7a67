"""Compiled kernels on disk, in place of numba's cache, which sees only the file of a kernel itself.

One file holds one kernel for one set of argument types, and is replaced in a single step, so processes
need no lock. It begins with a checksum of the sources and of its own content. A file whose checksum is
wrong, be it stale or damaged, counts as missing and is overwritten. A private name of numba that is used
here must be listed in `internals`.
"""

import hashlib
import inspect
import os
import pickle
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba import config
from numba.core import caching, compiler, serialize, sigutils
from platformdirs import user_cache_path

from ..files import write_whole
from . import sources

_KEPT_UNUSED = 30 * 24 * 3600  # seconds
_CHECKSUM_BYTES = hashlib.sha256().digest_size


@cache
def cache_folder() -> Path | None:
    """Return the first writable folder of two: under `NUMBA_CACHE_DIR`, and in the user's cache.

    If neither is writable, return the first, which may be read. A user with no home may have neither.
    """
    folders = [Path(config.CACHE_DIR, "shopfront-kernels").absolute()] if config.CACHE_DIR else []
    with suppress(RuntimeError, KeyError):
        folders.append(user_cache_path("shopfront", appauthor=False) / "kernels")
    folders = [folder for folder in folders if folder.is_absolute()]  # not a "~" that was left unexpanded
    for folder in folders:
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
        # No trial file: on Windows, `tempfile` tries one name after another in a read-only folder.
        if os.access(folder, os.W_OK):
            return folder
    return folders[0] if folders else None


class KernelCache(caching.NullCache):
    """The compiled forms of one function. Errors of reading and writing count as cache misses."""

    def __init__(self, function: Any, compiler_module: str) -> None:
        self._function, self._compiler_module = function, compiler_module
        sources.remember(function.__module__)

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Return the compiled function for these argument types, or None."""
        context.refresh()
        path, key = self._entry(signature, context)
        if key is None:
            return None
        try:
            content = path.read_bytes()
        except OSError:
            return None
        checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        if checksum != _checksum(key, payload):
            return None
        with suppress(OSError):
            os.utime(path)
        return compiler.CompileResult._rebuild(context, *pickle.loads(payload))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Keep a function that has just been compiled."""
        path, key = self._entry(signature, compiled.target_context)
        if key is None or compiled.library.has_dynamic_globals:  # addresses hold for one process only
            return
        payload = serialize.dumps(compiled._reduce())
        with suppress(OSError):
            write_whole(path, _checksum(key, payload) + payload)
            _clear_out_unused(path.parent)

    def _entry(self, signature: Any, context: Any) -> tuple[Path, bytes | None]:
        """Return the kernel's file, and a key that changes with its sources; no key if it cannot be cached.

        Installations and processors do not share files.
        """
        function, code = self._function, self._function.__code__
        arguments, _ = sigutils.normalize_signature(signature)
        enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
        parts = function, *_classes(arguments), *filter(inspect.isfunction, enclosed)
        modules = sorted({each.__module__ for each in parts})
        place = (
            sys.prefix,
            code.co_filename,
            function.__qualname__,
            modules,
            arguments,
            serialize.dumps(enclosed),
        )
        target = context.codegen().magic_tuple(), config.BOUNDSCHECK, config.OPT
        name = hashlib.sha256(repr((place, target)).encode()).hexdigest()[:20]
        tools = sys.version, numba.__version__, llvmlite.__version__, np.__version__
        folder, digest = cache_folder(), sources.digest([*modules, self._compiler_module])
        if folder is None or digest is None:
            return Path(), None
        key = digest + repr((name, code.co_firstlineno, tools)).encode()
        return folder / f"{function.__name__.strip('<>')}-{name}.kernel", key


def _classes(kinds: Any) -> Iterator[type]:
    """List the named tuples among argument types; their modules may bring overloads along."""
    for kind in kinds:
        if hasattr(kind, "instance_class"):
            yield kind.instance_class
        yield from _classes(getattr(kind, "types", ()))


def _checksum(key: bytes, payload: bytes) -> bytes:
    return hashlib.sha256(key + payload).digest()


@cache
def _clear_out_unused(folder: Path) -> None:
    """Delete, once in a process, what renamed kernels and removed installations have left behind."""
    for path in folder.iterdir():
        with suppress(OSError):
            if path.stat().st_mtime < time.time() - _KEPT_UNUSED:
                path.unlink()
