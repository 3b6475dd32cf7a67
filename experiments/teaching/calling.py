"""One call of the real operator, and all that can be seen of it from outside."""

import inspect
import operator
import random
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from types import FrameType
from typing import Any

import numpy as np

from ...toolboxes import Individual, fitness_class
from .chromosomes import Genes
from .subject import Subject

_MOST_LINES = 1_000_000


class OperatorError(ValueError):
    """The operator raised an exception, or returned no chromosomes."""


class EndlessError(OperatorError):
    """The operator is caught in a loop, as a textbook PMX is on repeated genes."""


class RealValuedError(OperatorError):
    """The operator made real numbers of whole ones."""


class RealArray(np.ndarray[Any, Any]):
    """A real-valued individual for an operator that computes with whole arrays."""

    def __new__(cls, genes: Iterable[float], fitness: object) -> Any:
        """Copy the genes."""
        self: Any = np.array(genes).view(cls)
        self.fitness = fitness
        return self


class Watched(list[Any]):
    """An individual as DEAP's users make them, a list, which notes the places that are written to.

    `reread` tells whether one of them was read afterwards.
    """

    def __init__(self, genes: Iterable[float] = (), fitness: object = None) -> None:
        super().__init__(genes)
        self.fitness = fitness
        self.written: set[int] = set()
        self.reread = False

    def __setitem__(self, index: Any, value: Any) -> None:
        super().__setitem__(index, value)
        self.written.update(self._places(index))

    def __getitem__(self, index: Any) -> Any:
        genes = super().__getitem__(index)
        self.reread = self.reread or (bool(self.written) and not self.written.isdisjoint(self._places(index)))
        return genes

    def __iter__(self) -> Iterator[Any]:
        self.reread |= bool(self.written)
        return super().__iter__()

    def _places(self, index: Any) -> Iterable[int]:
        places = range(len(self))
        return places[index] if isinstance(index, slice) else [places[index]]


class RealGenes(Watched):
    """A real-valued individual, with the step sizes that an evolution strategy's operators look for."""

    def __init__(self, genes: Iterable[float] = (), fitness: object = None) -> None:
        super().__init__(genes, fitness)
        self.strategy = [0.1] * len(self)


@dataclass(frozen=True)
class Outcome:
    """The children of a call, the individuals that it was handed, and what it returned."""

    parents: list[Genes]
    children: list[Genes]
    handed: list[Any]
    returned: Any
    reread: bool  # whether it was seen to read a gene of a parent that it had overwritten


def vary(
    subject: Subject, parents: list[Genes], seed: int, arguments: Mapping[str, Any], *, watch: bool = False
) -> Outcome:
    """Cross or mutate copies of the parents under a seed.

    They are Individuals, or `Watched` lists if asked. An operator that takes only the other form gets that.
    Real numbers come as lists, or else as arrays.
    """
    real = isinstance(parents[0][0], float)

    def attempt(form: Callable[..., Any]) -> Outcome:
        handed = [form(genes, fitness_class([-1])()) for genes in parents]
        returned = call(subject, handed, seed, arguments)
        reread = any(getattr(each, "reread", False) for each in handed)
        children = _children(subject, handed if returned is None else returned, real=real)
        return Outcome(parents, children, handed, returned, reread)

    forms: Any = (RealGenes, RealArray) if real else (Watched, Individual) if watch else (Individual, Watched)
    try:
        return attempt(forms[0])
    except OperatorError as error:
        if not isinstance(error.__cause__, TypeError | AttributeError):
            raise
    return attempt(forms[1])


def call(subject: Subject, handed: Sequence[Any], seed: int, arguments: Mapping[str, Any]) -> Any:
    """Seed `random` and call the operator; whatever goes wrong in it becomes an OperatorError."""
    random.seed(seed)
    try:
        with _line_limit(subject):
            return subject.function(*handed, **arguments)
    except EndlessError:
        raise
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        last = [each for each in frames if each.filename == _file(subject)][-1:]
        where = "".join(f" at {Path(each.filename).name}, line {each.lineno}" for each in last)
        message = f"{subject.name} raised {type(error).__name__}{where}: {str(error).rstrip('.')}."
        raise OperatorError(message) from error


def _children(subject: Subject, returned: Any, *, real: bool) -> list[Genes]:
    rows: list[Any] = []
    try:
        rows = list(map(list, returned if isinstance(returned[0], Iterable) else [returned]))
        convert: Any = float if real else operator.index
        return [list(map(convert, row)) for row in rows]
    except (TypeError, ValueError, LookupError):
        fractions = not real and any(isinstance(gene, float | np.floating) for row in rows for gene in row)
        raise (RealValuedError if fractions else OperatorError)(
            f"{subject.name} returned {returned!r:.80}, not a tuple of chromosomes of "
            f"{'real' if real else 'whole'} numbers."
        ) from None


def _file(subject: Subject) -> str | None:
    return getattr(getattr(inspect.unwrap(subject.function), "__code__", None), "co_filename", None)


@contextmanager
def _line_limit(subject: Subject) -> Iterator[None]:
    """Count the lines that a user's operator runs: unlike a time limit, this works alike everywhere."""
    file, lines, previous = _file(subject), 0, sys.gettrace()

    def count(frame: FrameType, event: str, argument: object) -> Any:
        nonlocal lines
        lines += 1
        if lines > _MOST_LINES:
            raise EndlessError(
                f"{subject.name} does not seem to end: a million lines on, it is at line {frame.f_lineno}."
            )
        return count

    if subject.listed is None:
        sys.settrace(lambda frame, *_: count if frame.f_code.co_filename == file else None)
    try:
        yield
    finally:
        sys.settrace(previous)
