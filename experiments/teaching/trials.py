"""One case of the checker: call the operator, and see which checks it fails."""

import random
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .calling import OperatorError, Outcome, Watched, vary
from .chromosomes import Alphabet, Genes
from .selection import make_population, numbered, select
from .shared import fingerprints
from .subject import Subject

CHECKS = {
    "runs": "runs without an error",
    "valid": "keeps chromosomes valid",
    "shared": "leaves shared data alone",
    "repeats": "repeats under a seed",
    "varies": "makes something new",
    "inherits": "passes on what the parents have",
}
_UNREPEATABLE = (
    "One seed gave two results. Draw from the random module only, and keep no state between calls."
)


@dataclass(frozen=True)
class Failure:
    """Why a check failed, and the case in labels: `explain` shows it again from `parents` and `seed`."""

    reason: str
    parents: list[list[str]]
    children: list[list[str]]
    seed: int
    error: OperatorError | None = field(default=None, repr=False)


Findings = tuple[dict[str, Failure], set[str]]  # failures by check, and notes


def try_variation(
    subject: Subject, alphabet: Alphabet, parents: list[Genes], seed: int, arguments: dict[str, Any]
) -> Findings:
    """Check one crossover or mutation."""
    given = [alphabet.words(genes, bars=True) for genes in parents]
    before = fingerprints(subject.function, arguments)
    try:
        outcome = vary(subject, parents, seed, arguments)
        state = random.getstate()
        reasons = {"shared": _changed(subject, arguments, before) or _aliased(outcome)}
        if vary(subject, parents, seed, arguments).children != outcome.children:
            reasons["repeats"] = _UNREPEATABLE
        vary(subject, parents, seed + 1, arguments)
    except OperatorError as error:
        return {"runs": Failure(str(error), given, [], seed, error)}, set()
    if random.getstate() == state:
        reasons["shared"] = "It seeds the random module, which the whole run draws from. Remove that call."
    reasons["valid"] = _invalid(subject, alphabet, outcome)
    got = [alphabet.words(genes, bars=True) for genes in outcome.children]
    return {check: Failure(why, given, got, seed) for check, why in reasons.items() if why}, _notes(outcome)


def try_selection(
    subject: Subject, alphabet: Alphabet, points: list[Genes], seed: int, arguments: dict[str, Any]
) -> Findings:
    """Check one selection among individuals with these objective values, or else with the first alone."""
    given, k = [list(map(str, point)) for point in points], len(points) // 2
    original = make_population(points, None, len(points))
    population, before = numbered(original), fingerprints(subject.function, arguments)
    try:
        chosen = select(subject, population, k, seed, arguments)
        reasons = {"shared": _changed(subject, arguments, before)}
        if select(subject, numbered(original), k, seed, arguments) != chosen:
            reasons["repeats"] = _UNREPEATABLE
    except OperatorError as error:
        if len(points[0]) > 1:
            failures, _ = try_selection(subject, alphabet, [each[:1] for each in points], seed, arguments)
            return failures, set() if "runs" in failures else {f"With two objectives, {error}"}
        return {"runs": Failure(str(error), given, [], seed, error)}, set()
    if _contents(population) != _contents(original):
        reasons["shared"] = "It changed the population or its order. Work on a copy, as sorted() makes one."
    if len(chosen) != k:
        reasons["valid"] = f"It returned {len(chosen)} individuals when asked for {k}."
    got = [given[number] for number in chosen]
    return {check: Failure(why, given, got, seed) for check, why in reasons.items() if why}, set()


def _contents(population: list[Any]) -> list[tuple[Genes, tuple[float, ...]]]:
    return [(list(each), each.fitness.wvalues) for each in population]


def _changed(subject: Subject, arguments: dict[str, Any], before: list[tuple[str, object]]) -> str | None:
    changed = [
        name for name, state in fingerprints(subject.function, arguments) if (name, state) not in before
    ]
    return f"It changed {changed[0]}, which later calls see too. Work on a copy." if changed else None


def _aliased(outcome: Outcome) -> str | None:
    if len(outcome.children) != 2 or outcome.returned is None:
        return None
    first, second = outcome.returned
    views = isinstance(first, np.ndarray) and np.shares_memory(first, second)
    return (
        "Both children are one object: to mutate one would change the other."
        if views or first is second
        else None
    )


def _invalid(subject: Subject, alphabet: Alphabet, outcome: Outcome) -> str | None:
    for number, child in enumerate(outcome.children, 1):
        if fault := alphabet.fault(child):
            return f"Child {number} is no valid {alphabet.genome.representation}: {fault}."
    if outcome.returned is None or not len(outcome.returned) == len(outcome.children) == subject.arity:
        ending = "return ind1, ind2" if subject.arity == 2 else "return (individual,)"
        return f"A {subject.kind} must end as DEAP's do: {ending}"
    return None


def _notes(outcome: Outcome) -> set[str]:
    notes = set()
    if type(outcome.handed[0]) is Watched:
        notes.add("It needs real lists. Shopfront's individuals are arrays: work on list(individual).")
    returned = outcome.returned if isinstance(outcome.returned, tuple) else ()
    if not all(hasattr(child, "fitness") for child in returned):
        notes.add(
            "Its children have no fitness, which DEAP's loops need. Write them back: individual[:] = genes."
        )
    return notes
