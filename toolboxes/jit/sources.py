"""A digest of the source code that a module can depend on: its own, and what it imports from its package."""

import hashlib
import re
import sys
from collections.abc import Iterable, Iterator
from importlib.util import resolve_name
from typing import Any, NamedTuple

# Parsing the files with `ast` would add a tenth of a second to every start.
_IMPORT = re.compile(r"^(?:from +([\w.]+) +)?import +(\([^)]*\)|.*)", re.MULTILINE)


class _Source(NamedTuple):
    digest: bytes
    imports: set[str]


_SOURCES: dict[str, _Source | None] = {}


def remember(name: str) -> None:
    """Read a module that is being imported, and those that it imports.

    Later would be too late: after an upgrade, the files no longer say what a running process runs.
    """
    module: Any = sys.modules.get(name)
    try:
        text = module.__loader__.get_data(module.__file__)
    except (AttributeError, OSError):  # as in a notebook
        _SOURCES[name] = None
        return
    checksum = hashlib.sha256(text).digest()
    if (known := _SOURCES.get(name)) and known.digest == checksum:
        return
    packages = {name.partition(".")[0], __name__.partition(".")[0]}
    imported = _imports(text.decode(errors="replace"), module.__package__)
    imports = {each for each in imported if each.partition(".")[0] in packages}
    _SOURCES[name] = _Source(checksum, imports)
    for each in imports - _SOURCES.keys():
        remember(each)


def digest(names: Iterable[str]) -> bytes | None:
    """Hash these modules and all that they import, or return None if one of them has no file."""
    found: dict[str, bytes] = {}
    waiting = set(names)
    while waiting:
        name = waiting.pop()
        if name not in _SOURCES:
            remember(name)
        if (source := _SOURCES[name]) is None:
            return None
        found[name] = source.digest
        waiting |= source.imports - found.keys()
    return hashlib.sha256(repr(sorted(found.items())).encode()).digest()


def _imports(text: str, package: str | None) -> Iterator[str]:
    """Name the modules that the unindented imports have loaded, and those that define the imported names."""
    for origin, listed in _IMPORT.findall(text):
        names = re.findall(r"[\w.]+", listed)
        if origin and (package or not origin.startswith(".")):
            origin = resolve_name(origin, package)
            members = getattr(sys.modules.get(origin), "__dict__", {})
            homes = [str(getattr(members.get(name), "__module__", "")) for name in names]
            names = [origin, *homes, *(f"{origin}.{name}" for name in names)]
        yield from (name for name in names if getattr(sys.modules.get(name), "__file__", None))
