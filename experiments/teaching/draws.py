"""A record of what an operator draws from the `random` module."""

import inspect
import random
import reprlib
from collections.abc import Callable, Iterator, Sized
from contextlib import contextmanager
from types import BuiltinMethodType, MethodType
from typing import Any, NamedTuple

from .subject import Subject


class Draw(NamedTuple):
    """One call of a function of `random`."""

    name: str
    arguments: tuple[Any, ...]
    result: Any

    @property
    def count(self) -> int:  # type: ignore[override]
        """How many numbers were drawn."""
        drawn = self.arguments[0] if self.name == "shuffle" and self.arguments else self.result
        return len(drawn) if isinstance(drawn, Sized) else 1

    def __str__(self) -> str:
        result = f"{self.result:.3f}" if isinstance(self.result, float) else reprlib.repr(self.result)
        called = f"{self.name}({', '.join(map(reprlib.repr, self.arguments))})"
        return called if self.result is None else f"{called} = {result}"


@contextmanager
def recording(subject: Subject) -> Iterator[list[Draw]]:
    """Yield a list that receives each draw, also through names that the operator imported from `random`."""
    draws: list[Draw] = []

    def recorded(function: Callable[..., Any]) -> Callable[..., Any]:
        def draw(*arguments: Any, **options: Any) -> Any:
            result = function(*arguments, **options)
            draws.append(Draw(function.__name__, tuple(map(_frozen, arguments)), _frozen(result)))
            return result

        return draw

    generator = random.random.__self__  # type: ignore[attr-defined]
    originals = [
        (namespace, name, value)
        for namespace in _namespaces(subject)
        for name, value in namespace.items()
        if isinstance(value, MethodType | BuiltinMethodType)
        and value.__self__ is generator
        and name != "seed"
    ]
    try:
        for namespace, name, value in originals:
            namespace[name] = recorded(value)
        yield draws
    finally:
        for namespace, name, value in originals:
            namespace[name] = value


def _namespaces(subject: Subject) -> list[dict[str, Any]]:
    """List `random`, the operator's module, and the modules from which that one imports."""
    own = getattr(inspect.unwrap(subject.function), "__globals__", {})
    found = [vars(random), own]
    found += [vars(each) for each in own.values() if inspect.ismodule(each)]
    found += [each.__globals__ for each in own.values() if inspect.isfunction(each)]
    return list({id(each): each for each in found}.values())


def _frozen(value: Any) -> Any:
    return list(value) if isinstance(value, list) else value
