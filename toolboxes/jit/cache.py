"""Compiled kernels on disk, in place of numba's cache, which sees only the file of a kernel itself.

One file holds one kernel for one set of argument types, and is replaced in a single step, so processes
need no lock. It begins with a seal over the sources and its own content. A file whose seal is wrong,
be it stale or damaged, counts as missing and is overwritten.
"""

import hashlib
import inspect
import os
import pickle
import sys
import time
import uuid
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import caching, compiler, config, serialize, sigutils
from platformdirs import user_cache_path

from . import sources

_KEPT_UNUSED = 30 * 24 * 3600  # seconds
_SEAL_BYTES = hashlib.sha256().digest_size


@cache
def cache_folder() -> Path:
    """Return the folder under `NUMBA_CACHE_DIR`, or else in the user's cache."""
    folders = [user_cache_path("shopfront", appauthor=False) / "kernels"]
    if config.CACHE_DIR:
        folders.insert(0, Path(config.CACHE_DIR, "shopfront-kernels").absolute())
    for folder in folders:
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
        # No trial file: on Windows, `tempfile` tries one name after another in a read-only folder.
        if os.access(folder, os.W_OK):
            return folder
    return folders[0]


class KernelCache(caching.NullCache):
    """The compiled forms of one function. Where the disk refuses, it does without."""

    def __init__(self, function: Any) -> None:
        self._function = function
        sources.remember(function.__module__)

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Return the compiled function for these argument types, or None."""
        context.refresh()
        path, key = self._entry(signature, context)
        try:
            content = path.read_bytes()
        except OSError:
            return None
        seal, payload = content[:_SEAL_BYTES], content[_SEAL_BYTES:]
        if key is None or seal != _seal(key, payload):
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
        draft = path.with_suffix(f".{uuid.uuid4().hex[:12]}")
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            try:
                draft.write_bytes(_seal(key, payload) + payload)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)
            _clear_out_unused(path.parent)

    def _entry(self, signature: Any, context: Any) -> tuple[Path, bytes | None]:
        """Return the file, which installations and processors do not share, and what it must be made from."""
        function, code = self._function, self._function.__code__
        arguments, _ = sigutils.normalize_signature(signature)
        enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
        parts = function, *_classes(arguments), *filter(inspect.isfunction, enclosed)
        homes = sorted({each.__module__ for each in parts})
        place = (
            sys.prefix,
            code.co_filename,
            function.__qualname__,
            homes,
            arguments,
            serialize.dumps(enclosed),
        )
        target = context.codegen().magic_tuple(), config.BOUNDSCHECK, config.OPT
        name = hashlib.sha256(repr((place, target)).encode()).hexdigest()[:20]
        tools = sys.version, numba.__version__, llvmlite.__version__, np.__version__
        digest = sources.digest(homes)
        key = digest and digest + repr((name, code.co_firstlineno, tools)).encode()
        return cache_folder() / f"{function.__name__.strip('<>')}-{name}.kernel", key


def _classes(kinds: Any) -> Iterator[type]:
    """List the named tuples among argument types; their modules may bring overloads along."""
    for kind in kinds:
        if hasattr(kind, "instance_class"):
            yield kind.instance_class
        yield from _classes(getattr(kind, "types", ()))


def _seal(key: bytes, payload: bytes) -> bytes:
    return hashlib.sha256(key + payload).digest()


@cache
def _clear_out_unused(folder: Path) -> None:
    """Delete, once in a process, what renamed kernels and removed installations have left behind."""
    for path in folder.iterdir():
        with suppress(OSError):
            if path.stat().st_mtime < time.time() - _KEPT_UNUSED:
                path.unlink()
