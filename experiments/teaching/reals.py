"""Real-valued chromosomes, and how an operator is known to work on them."""

import dataclasses
import inspect
import random
import sys
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from deap import tools

from ...toolboxes import Permutation
from ...toolboxes.checks import check_whole
from ...toolboxes.genomes import Genome
from .calling import RealValuedError, vary
from .chromosomes import Alphabet
from .subject import Subject

REAL = ("real", "real vector")
_UNIT = {"low": 0.0, "up": 1.0}
# DEAP gives these no defaults. Ours spread the children widely enough to be seen.
_DEFAULTS: dict[Any, dict[str, float]] = {
    tools.cxBlend: {"alpha": 0.5},
    tools.cxESBlend: {"alpha": 0.5},
    tools.cxESTwoPoint: {},
    tools.cxSimulatedBinary: {"eta": 2},
    tools.cxSimulatedBinaryBounded: {"eta": 2, **_UNIT},
    tools.mutESLogNormal: {"c": 1.0, "indpb": 1.0},
    tools.mutGaussian: {"mu": 0.0, "sigma": 0.1, "indpb": 1.0},
    tools.mutPolynomialBounded: {"eta": 20, **_UNIT, "indpb": 1.0},
}
_PROBES = 50


class _Box(Genome):
    """Vectors that are drawn between `low` and `up`, and must stay there only if it is `bounded`."""

    representation = REAL[1]

    def __init__(self, size: int, low: Any, up: Any) -> None:
        self.size, self.bounded = size, low is not None and up is not None
        try:
            bounds = (low, up) if self.bounded else (0.0, 1.0)
            self.low, self.up = (np.broadcast_to(np.array(each, float), size) for each in bounds)
        except (TypeError, ValueError):
            raise ValueError(f"low and up must be numbers, or lists of {size}: one for each gene.") from None
        if not (np.isfinite(self.up - self.low) & (self.low < self.up)).all():
            raise ValueError(f"low must be less than up, and both finite, not {low} and {up}.")

    def random(self) -> Any:
        return np.array(list(map(random.uniform, self.low, self.up)))

    def count(self) -> int:
        return sys.maxsize

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        raise TypeError("Real vectors cannot be listed.")

    def _first_invalid(self, genes: Any) -> int:
        valid = np.isfinite(genes) & (((genes >= self.low) & (genes <= self.up)) | (not self.bounded))
        return -1 if valid.all() else int(valid.all(axis=1).argmin())


@dataclasses.dataclass(frozen=True)
class Reals(Alphabet):
    """Genes that are their own labels."""

    genome: _Box

    def label(self, gene: float) -> str:
        """Write a gene so that it reads back exactly."""
        return repr(gene)

    def fault(self, genes: Sequence[float]) -> str | None:
        """Say why a chromosome is not valid, or return None if it is."""
        if len(genes) != self.genome.size:
            return f"its length is {len(genes)}, not {self.genome.size}"
        if self.genome._first_invalid(np.array([genes])) < 0:
            return None
        return "a gene lies beyond low or up" if np.isfinite(genes).all() else "a gene is not finite"


def is_declared_real(subject: Subject, representation: object) -> bool:
    """Tell whether the user says so, or it is one of DEAP's operators for real numbers."""
    known = any(subject.function is each for each in _DEFAULTS)
    return representation in REAL or (representation is None and known)


def makes_fractions(subject: Subject, size: int) -> bool:
    """Try an unlisted operator on whole numbers, and see whether it makes others of them."""
    alphabet = Alphabet(Permutation(size))
    try:
        for seed in range(0 if subject.listed else _PROBES):
            vary(subject, alphabet.draw(subject.arity), seed, subject.arguments(alphabet.genome))
    except ValueError as error:
        return isinstance(error, RealValuedError)
    return False


def on_reals(subject: Subject, sizes: Sequence[int]) -> tuple[Subject, list[Reals]]:
    """Give an operator its default arguments and chromosomes of these sizes, unless its bounds set one."""
    defaults = next((each for function, each in _DEFAULTS.items() if function is subject.function), {})
    subject = dataclasses.replace(subject, given={**defaults, **subject.given})
    own = {name: each.default for name, each in inspect.signature(subject.function).parameters.items()}
    bounds = [{**own, **subject.given}.get(key) for key in ("low", "up")]
    low, up = (None if each is inspect.Parameter.empty else each for each in bounds)
    fixed = [len(each) for each in (low, up) if isinstance(each, list | tuple | np.ndarray)]
    check_whole(1, size=sizes[0])
    return subject, [Reals(_Box(size, low, up)) for size in fixed[:1] or sizes]


def words_of(parent: Any) -> list[Any]:
    """Split a parent into its genes; a lone number is a parent of one."""
    return parent.replace(",", " ").split() if isinstance(parent, str) else list(np.ravel(parent))


def real_parents(subject: Subject, given: Sequence[Any], size: int) -> tuple[Subject, Reals, list[Any]]:
    """Read the user's parents, or draw some that lie well apart and clear of the bounds."""
    try:
        parents = [list(map(float, words_of(parent))) for parent in given]
    except (TypeError, ValueError):
        raise ValueError(f'{subject.name} needs parents of numbers, such as "0.2 0.7".') from None
    subject, (alphabet,) = on_reals(subject, [len(parents[0]) if parents else size])
    box = alphabet.genome
    for number, parent in enumerate(parents, 1):
        if fault := alphabet.fault(parent):
            hint = f" The bounds are low={subject.given.get('low')} and up={subject.given.get('up')}."
            raise ValueError(f"Parent {number} does not fit: {fault}.{hint * box.bounded}")
    for start in () if parents else (0.2, 0.6)[: subject.arity]:
        shares = np.array([round(random.uniform(start, start + 0.2), 2) for _ in range(box.size)])
        parents.append((box.low + shares * (box.up - box.low)).tolist())
    return subject, alphabet, parents
