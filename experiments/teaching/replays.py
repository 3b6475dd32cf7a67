"""Replays: the same operator and the same draws on other parents.

What holds in every replay was decided by the draws, and is no coincidence of the parents shown.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...toolboxes import IntegerVector, Parts
from ..solving.seeding import seeded
from .calling import EndlessError, OperatorError, Outcome, vary
from .chromosomes import Alphabet, Genes
from .draws import Draw, recording
from .subject import Subject

Cube = NDArray[np.int64]
_FEWEST = 60


@dataclass(frozen=True)
class Replays:
    """Calls with the same draws, by replay, individual and place. The first is the call that is shown."""

    parents: Cube
    children: Cube
    written: NDArray[np.bool_]  # the places of each parent that the operator assigned to

    def within(self, places: slice) -> "Replays":
        """Return the replays of one part of the chromosome."""
        return Replays(self.parents[..., places], self.children[..., places], self.written[..., places])


def observe(
    subject: Subject, alphabet: Alphabet, parents: list[Genes], seed: int, count: int | None = None
) -> tuple[Outcome, list[Draw], Replays | None]:
    """Call the operator on the parents and on `count` others; no replays if too few made the same draws."""
    # A coincidence that fails for one pair of parents in `size` survives so many replays once in 10^8.
    count = count or 200 + 20 * alphabet.genome.size
    arguments = subject.arguments(alphabet.genome)
    with seeded(seed + 1):
        probes = _varied(alphabet)
        others = [probes.draw(subject.arity) for _ in range(count)]
    # Unrecorded at first: numba must not meet our stand-ins for `random` while it compiles.
    unrecorded = vary(subject, parents, seed, arguments, watch=True)
    with recording(subject) as draws:
        shown = vary(subject, parents, seed, arguments, watch=True)
        drawn, alike = list(draws), [shown]
        for probe in others if shown.children == unrecorded.children else ():
            draws.clear()
            try:
                outcome = vary(subject, probe, seed, arguments, watch=True)
            except EndlessError:
                break
            except OperatorError:
                continue
            if _results(draws) == _results(drawn):
                alike.append(outcome)
    shapes = {tuple(map(len, each.children)) for each in alike}
    if len(alike) < min(_FEWEST, count) or shapes != {(alphabet.genome.size,) * len(shown.children)}:
        return shown, drawn, None
    return shown, drawn, _stack(alike, alphabet.genome.size)


def _varied(alphabet: Alphabet) -> Alphabet:
    """Let every place of a vector vary, or its parents would always agree there."""
    genome = alphabet.genome
    if alphabet.parts:
        return Alphabet(Parts(**{each.part: _varied(each).genome for each in alphabet.parts}))
    return (
        Alphabet(IntegerVector(np.maximum(genome.choices, 2)))
        if isinstance(genome, IntegerVector)
        else alphabet
    )


def _results(draws: list[Draw]) -> list[tuple[str, object]]:
    return [(each.name, each.result) for each in draws]


def _stack(outcomes: list[Outcome], size: int) -> Replays:
    parents = np.array([each.parents for each in outcomes])
    written = np.zeros(parents.shape, bool)
    for row, outcome in zip(written, outcomes, strict=True):
        for places, individual in zip(row, outcome.handed, strict=True):
            places[[place for place in getattr(individual, "written", ()) if place < size]] = True
    return Replays(parents, np.array([each.children for each in outcomes]), written)
