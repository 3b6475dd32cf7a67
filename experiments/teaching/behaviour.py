"""The checks that take many calls: an operator makes something new, and passes on what its parents have."""

import copy
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from .calling import OperatorError, Outcome, vary
from .chromosomes import Alphabet, Genes
from .inheritance import inherited_shares
from .subject import Subject
from .trials import Failure

ON_MANY_CALLS = ("varies", "inherits")
_CALLS = 200
_FEWEST_CALLS = 40
_MOST_PAIRS = 50_000_000  # of genes compared in all calls, which limits the calls on long chromosomes
_FEWEST_CHROMOSOMES = 100  # among fewer, a child is often a parent or a stranger by chance
_CLEAR = 4.5  # standard errors: chance goes further about once in 100,000 times


def check_behaviour(subject: Subject, alphabet: Alphabet) -> Iterator[tuple[str, Failure | None]]:
    """Yield each check that could be made, with its failure if it failed."""
    if alphabet.genome.count() < _FEWEST_CHROMOSOMES:
        return
    arguments = copy.deepcopy(subject.arguments(alphabet.genome))
    count = max(_FEWEST_CALLS, min(_CALLS, _MOST_PAIRS // alphabet.genome.size**2))
    seeds = random.sample(range(10_000), count)
    strangers = alphabet.draw(count)
    families = [alphabet.draw(subject.arity) for _ in seeds]

    def call(parents: list[Genes], seed: int) -> Outcome:
        return vary(subject, parents, seed, arguments, watch=True)

    def failure(reason: str | None) -> Failure | None:
        given, got = (
            [alphabet.words(each, bars=True) for each in rows] for rows in (families[0], outcomes[0].children)
        )
        return Failure(reason, given, got, seeds[0]) if reason else None

    try:
        outcomes = list(map(call, families, seeds))
        if any(alphabet.fault(child) for each in outcomes for child in each.children):
            return
        yield "varies", (unvaried := failure(_unvaried(outcomes)))
        if unvaried:
            return
        reason = _unrelated(alphabet, outcomes, strangers)
        if subject.kind == "crossover" and not reason:
            # The same draws with one parent replaced: does each child notice?
            replaced = [
                [
                    call([*parents[:n], stranger, *parents[n + 1 :]], seed)
                    for parents, stranger, seed in zip(
                        families, strangers, seeds[:_FEWEST_CALLS], strict=False
                    )
                ]
                for n in (0, 1)
            ]
            reason = _one_parent(outcomes, replaced) or _overwritten(alphabet, outcomes)
        yield "inherits", failure(reason)
    except OperatorError as error:
        yield "runs", Failure(str(error), [], [], 0, error)


def _unvaried(outcomes: Sequence[Outcome]) -> str | None:
    copies = [
        all(each.children[n] in each.parents for each in outcomes) for n in range(len(outcomes[0].children))
    ]
    if all(copies):
        return (
            f"In {len(outcomes)} calls, every child was a copy of a parent. If it builds new lists, "
            "write them back before it returns: individual[:] = genes."
        )
    if any(copies):
        return (
            f"Child {copies.index(True) + 1} is always a copy of a parent. Write both children back, "
            "and build both before either parent is overwritten."
        )
    return None


def _unrelated(alphabet: Alphabet, outcomes: Sequence[Outcome], strangers: Sequence[Genes]) -> str | None:
    for number in range(len(outcomes[0].children)):
        leads = [
            _likeness(alphabet, each.parents, each.children[number])
            - _likeness(alphabet, each.parents, stranger)
            for each, stranger in zip(outcomes, strangers, strict=True)
        ]
        if not isinstance(strangers[0][0], float) and not (_standard_errors(leads) > _CLEAR).any():
            return (
                f"Child {number + 1} has no more of its parents' positions, order or neighbours than a "
                f"random chromosome has. Keep a part of what the parents have."
            )
    return None


def _one_parent(outcomes: Sequence[Outcome], replaced: Sequence[Sequence[Outcome]]) -> str | None:
    for name, others in zip("AB", replaced, strict=True):
        for number in (0, 1):
            if all(a.children[number] == b.children[number] for a, b in zip(outcomes, others, strict=False)):
                return f"Child {number + 1} never depends on parent {name}. Take genes from both parents."
    return None


def _overwritten(alphabet: Alphabet, outcomes: Sequence[Outcome]) -> str | None:
    """Detect a child that is built from the other child.

    Such a crossover reads what it has written, and its children do not mirror each other. Sound ones may do
    either, but not both.
    """
    if not any(each.reread for each in outcomes):
        return None
    gaps = [
        np.concatenate(
            [
                _likeness(alphabet, [each.parents[n]], each.children[0])
                - _likeness(alphabet, [each.parents[1 - n]], each.children[1])
                for n in (0, 1)
            ]
        )
        for each in outcomes
    ]
    if not (np.abs(_standard_errors(gaps)) > _CLEAR).any():
        return None
    return (
        "It reads a parent after overwriting it, and both children lean towards the same parent. "
        "Build both children from the parents as they were, and only then write them back."
    )


def _likeness(alphabet: Alphabet, parents: list[Genes], child: Genes) -> NDArray[np.float64]:
    """Measure in several ways how like its parents a child is; real numbers by their distance."""
    if isinstance(child[0], float):
        return np.array([-np.abs(np.array(parents) - child).mean()])
    # Neighbours by their genes alone too: in a reversed stretch, a job's occurrences change their numbers.
    own, *inherited = (Counter(map(frozenset, pairwise(genes))) for genes in (child, *parents))
    neighbours = sum((own & each).total() for each in inherited) / len(child)
    return np.nan_to_num([*inherited_shares(alphabet, parents, child), neighbours])


def _standard_errors(differences: Sequence[NDArray[np.float64]]) -> NDArray[np.float64]:
    """Return by how many standard errors each column's mean lies above 0."""
    values = np.array(differences)
    return np.asarray(values.mean(axis=0) * np.sqrt(len(values)) / (values.std(axis=0) + 1e-9))
