"""The pages of the reference: whatever the packages export, and the commands."""

import inspect
import subprocess
import sys
from collections.abc import Iterator, Mapping
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import get_args

import pandas as pd

PACKAGES = ("problems", "experiments", "analysis", "toolboxes")
# What a class has from these is described there, or in Python's manual.
_BASES = "Problem, Sequence, BaseException, list, tuple, object"


def write_reference(folder: Path) -> list[str]:
    """Write a page for the command line and for each package, and return their names."""
    folder.mkdir()
    docs = ["utils", "docs", "--name", "shopfront", "--title", "Command line", "--output", "commands.md"]
    subprocess.run(
        [sys.executable, "-m", "typer", "shopfront.experiments.cli", *docs], cwd=folder, check=True
    )
    modules = [each for name in PACKAGES for each in _with_submodules(import_module(f"shopfront.{name}"))]
    exported = [getattr(module, name) for module in modules for name in module.__all__]
    for module in modules:
        (folder / f"{module.__name__}.rst").write_text("\n\n".join(_page(module, exported)), "utf-8")
    return ["commands", *(module.__name__ for module in modules)]


def _with_submodules(module: ModuleType) -> Iterator[ModuleType]:
    yield module
    for name in module.__all__:
        if inspect.ismodule(member := getattr(module, name)):
            yield from _with_submodules(member)


def _page(module: ModuleType, exported: list[object]) -> Iterator[str]:
    things = {name: getattr(module, name) for name in sorted(module.__all__, key=str.lower)}
    classes = [name for name, thing in things.items() if inspect.isclass(thing)]
    functions = {name: thing for name, thing in things.items() if callable(thing) and name not in classes}
    returned = [kind for each in functions.values() for kind in _returned(each) if kind not in exported]
    sections = {
        "Classes": [_class(name, things[name]) for name in classes],
        "Functions": [f".. autofunction:: {name}" for name in functions],
        "Values": [_value(n, t) for n, t in things.items() if not (callable(t) or inspect.ismodule(t))],
        "What the functions return": [
            _class(f"{k.__module__}.{k.__name__}", k) for k in dict.fromkeys(returned)
        ],
    }
    yield f"{module.__name__}\n{'=' * len(module.__name__)}\n\n.. automodule:: {module.__name__}"
    for title, entries in sections.items():
        if entries:
            yield from (f"{title}\n{'-' * len(title)}", *entries)


def _returned(function: object) -> list[type]:
    """List the project's own classes in a function's return annotation."""
    kind = getattr(function, "__annotations__", {}).get("return")
    kind = getattr(function, "__globals__", {}).get(kind) if isinstance(kind, str) else kind
    kinds = filter(inspect.isclass, get_args(kind) or [kind])
    return [each for each in kinds if each.__module__.startswith("shopfront.")]


def _class(name: str, kind: type) -> str:
    options = (":members:", ":undoc-members:", ":show-inheritance:", f":inherited-members: {_BASES}")
    own_only = name == "Problem" or issubclass(kind, pd.DataFrame)
    return "\n   ".join((f".. autoclass:: {name}", *options[: 3 if own_only else 4]))


def _value(name: str, value: object) -> str:
    content = (
        f"A mapping with the keys `{'`, `'.join(value)}`." if isinstance(value, Mapping) else f"`{value!r}`"
    )
    return f".. py:data:: {name}\n\n   {content}"
