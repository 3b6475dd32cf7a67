"""Chosen cuts and positions: the real operator runs under one seed after another until it draws them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from .calling import vary
from .chromosomes import Alphabet, Genes
from .cuts import find_borders, find_segment
from .origins import crossover_origins
from .replays import Replays, observe
from .subject import Subject

_MOST_SEEDS = 30_000
_SEEDS_PER_CHOICE = 25  # so many tries for each possible choice miss a given one about once in 10^10
_FEW_REPLAYS = 24
_PROBES = 8  # seeds that give the same children of so many random parents are taken to draw the same


@dataclass(frozen=True)
class Places:
    """Either `cuts`, each as the number of genes to its left, or `positions`, counting from 0."""

    cuts: tuple[int, ...] = ()
    positions: tuple[int, ...] = ()

    @classmethod
    def of(cls, chosen: Mapping[str, Any], alphabet: Alphabet) -> Self:
        """Check the user's `cuts`, or `positions` that count from 1."""
        if len(chosen) > 1:
            raise ValueError("Give cuts or positions, not both.")
        ((name, given),) = chosen.items()
        if alphabet.parts:
            raise ValueError(f"{name} are chosen within one part. Name an operator for that part.")
        numbers, least = np.ravel(given).tolist(), int(name == "positions")
        fit = all(isinstance(each, int) and least <= each <= alphabet.genome.size for each in numbers)
        if not numbers or not fit or len(set(numbers)) < len(numbers):
            raise ValueError(
                f"{name} must be different whole numbers from {least} to {alphabet.genome.size}, not "
                f"{given!r}."
            )
        return cls(positions=tuple(each - 1 for each in numbers)) if least else cls(tuple(sorted(numbers)))

    def find_seed(self, subject: Subject, alphabet: Alphabet, parents: list[Genes], first: int) -> int:
        """Return the first seed from `first` on under which the operator takes these places."""
        size, arguments = alphabet.genome.size, subject.arguments(alphabet.genome)
        is_mask = bool(self.positions) and (subject.kind == "crossover" or len(self.positions) != 2)
        choices = 2**size if is_mask else math.perm(size + 1, len(self.cuts or self.positions))
        probes, seen = [alphabet.draw(subject.arity) for _ in range(_PROBES)], set()
        for seed in range(first, first + min(_SEEDS_PER_CHOICE * choices, _MOST_SEEDS)):
            outcome = vary(subject, parents, seed, arguments, watch=True)
            if not self._is_possible(
                parents, outcome.children[0], getattr(outcome.handed[0], "written", set())
            ):
                continue
            if (effect := str([vary(subject, each, seed, arguments).children for each in probes])) in seen:
                continue
            seen.add(effect)
            replays = (observe(subject, alphabet, parents, seed, count)[2] for count in (_FEW_REPLAYS, None))
            if all(each is not None and self._are_taken(each) for each in replays):
                return seed
        what = (
            f"cut after {list(self.cuts)}" if self.cuts else f"take {[each + 1 for each in self.positions]}"
        )
        raise ValueError(
            f"{subject.name} was never seen to {what}. It may not draw such "
            f"{'cuts' if self.cuts else 'positions'}, or have too many choices: explain it without them to "
            f"see what it draws, or take shorter parents."
        )

    def _is_possible(self, parents: list[Genes], child: Genes, written: set[int]) -> bool:
        """Rule most seeds out by one call, which is far cheaper than replays."""
        if len(child) != len(parents[0]):
            return False
        same = np.array(parents) == child
        if len(parents) == 1:
            low, high = (
                (self.cuts[0], self.cuts[-1]) if self.cuts else (min(self.positions), max(self.positions) + 1)
            )
            return len(self.cuts) == 1 or bool(same[0, :low].all() and same[0, high:].all())
        if self.positions:
            return bool(same[:, self.positions].all(axis=1).any())
        inside = range(*self.cuts[:2])
        return bool(same[:, inside].all(axis=1).any()) or (
            written.issuperset(inside) and len(written) < len(child)
        )

    def _are_taken(self, replays: Replays) -> bool:
        parents, children = replays.parents, replays.children[:, 0]
        if self.cuts:
            return (
                find_segment(replays) == self.cuts
                if len(self.cuts) == 2
                else find_borders(replays) == self.cuts
            )
        if parents.shape[1] == 2:
            origins = crossover_origins(parents[0].tolist(), children[0].tolist(), replays, 0)
            always = (children[:, None] == parents).all(axis=0)
            copied = [
                {place for place, each in enumerate(origins) if each[:2] == ("copied", parent)}
                for parent in (0, 1)
            ]
            if (children[:, None] == parents).any(axis=1).all():  # a mask, which equal genes may hide
                copied = [set(np.flatnonzero(each).tolist()) for each in always]
            return (copied[0] or copied[1]) == set(self.positions)
        changed = np.flatnonzero((children != parents[:, 0]).any(axis=0)).tolist()
        if changed == sorted(self.positions):
            return True
        origin, target = self.positions[0], self.positions[-1]
        is_moved = (children[:, target] == parents[:, 0, origin]).all()
        return bool(is_moved) and changed[:1] + changed[-1:] == sorted(self.positions)
