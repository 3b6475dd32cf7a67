"""Fingerprints of the data that an operator can reach and that outlives the call."""

import inspect
import pickle
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial
from types import CodeType
from typing import Any

from ...problems import Problem


def shared_data(function: Any, seen: frozenset[Any] = frozenset()) -> Iterator[tuple[str, Any]]:
    """Name the globals, enclosed variables and defaults of a function and of its module's helpers."""
    if isinstance(function, partial):
        yield "a bound argument", function.args
        function = function.func
    if inspect.ismethod(function):
        yield "its object", function.__self__
        function = function.__func__
    if not inspect.isfunction(function):
        yield "its object", function
        return
    names = {
        name: function.__globals__[name] for name in _names(function.__code__) if name in function.__globals__
    }
    names |= inspect.getclosurevars(function).nonlocals
    names |= {name: each.default for name, each in inspect.signature(function).parameters.items()}
    for name, value in names.items():
        if inspect.isfunction(value) and value.__module__ == function.__module__ and value not in seen:
            yield from shared_data(value, seen | {function, value})
        elif not callable(value) and not inspect.ismodule(value):
            yield f'"{name}"', value


def fingerprints(function: Any, arguments: Mapping[str, Any]) -> list[tuple[str, object]]:
    """Return a name and a comparable copy for each piece of shared data that can be copied."""
    prints: list[tuple[str, object]] = []
    for name, value in (*shared_data(function), *((f'"{key}"', each) for key, each in arguments.items())):
        with suppress(Exception):  # an open file or a lock has no state to compare
            prints.append((name, value.checksum if isinstance(value, Problem) else pickle.dumps(value)))
    return prints


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
