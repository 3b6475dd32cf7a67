"""Evaluations a second on one core, with archive and logbook on."""

import itertools
from collections.abc import Iterator
from statistics import median
from typing import Any

import pandas as pd

from ...problems import (
    FlexibleShop,
    FlowShop,
    FuzzyFlowShop,
    JobShop,
    Problem,
    ProcessSequencing,
    SetupCoordination,
)
from ...problems.job_shop.model import REPRESENTATIONS
from ...toolboxes import OPERATORS
from ..solving.solve import solve
from .measuring import SEEDS, Row, table
from .peers import plain_deap, pymoo_nsga2

_SECONDS = 2.0
_RACES = 5  # their median counts


def run() -> pd.DataFrame:
    """Race NSGA-II against plain DEAP and pymoo, and time our operators and the papers' loops."""
    flow_shop, job_shop = FlowShop.load("ta051"), JobShop.load("la30")
    rows = [*_against_peers(flow_shop), *_against_peers(job_shop), *_flexible_shop()]
    shops = (job_shop, flow_shop, ProcessSequencing.load("m10o200"))
    return table([*rows, *map(_slowest_pair, shops), *_papers()])


def against_pymoo(problem: Problem, algorithm: str, races: int = _RACES) -> tuple[float, Row]:
    """Return our rate, and the row that sets it against that of pymoo's same algorithm."""
    rates = [
        (
            _rate(problem, algorithm, seed),
            pymoo_nsga2.search(algorithm, problem, _SECONDS, seed, eliminate_duplicates=False)[1],
        )
        for seed in range(1, races + 1)
    ]
    ours, pymoo = map(median, zip(*rates, strict=True))
    return ours, _times(f"{algorithm} on {problem.name} against pymoo", ours, pymoo, 10)


def _rate(problem: Problem, algorithm: str, seed: int, seconds: float = _SECONDS, **settings: Any) -> float:
    result = solve(problem, algorithm, seconds=seconds, seed=seed, progress=False, **settings)
    return result.evaluations / result.seconds


def _times(work: str, ours: float, peer: float, times: int) -> Row:
    measured = f"{ours / peer:.0f} times ({ours:,.0f} a second against {peer:,.0f})"
    return work, measured, f"at least {times} times", ours >= times * peer


def _against_peers(shop: FlowShop | JobShop) -> Iterator[Row]:
    rates = [
        (_rate(shop, "nsga2", seed), plain_deap.evaluations_a_second(shop, _SECONDS))
        for seed in range(1, _RACES + 1)
    ]
    ours, deap = map(median, zip(*rates, strict=True))
    yield _times(f"nsga2 on {shop.name} against plain DEAP", ours, deap, 50)
    yield against_pymoo(shop, "nsga2")[1]


def _flexible_shop() -> Iterator[Row]:
    ours, row = against_pymoo(FlexibleShop.load("mk10"), "nsga2")
    yield "nsga2 on mk10", f"{ours:,.0f} a second", "at least 50,000", ours >= 50_000
    yield row


def _slowest_pair(problem: Problem) -> Row:
    """Time NSGA-II with each pair of operators that have a form for a whole generation."""
    serving = {
        name: each.slot
        for name, each in OPERATORS.items()
        if each.batch and problem.genome.representation in each.representations
    }
    mates, mutations = ([name for name in serving if serving[name] == slot] for slot in ("mate", "mutate"))

    def share_of(**pair: Any) -> float:
        """The default pair runs beside each, since a machine's speed drifts."""
        return median(
            _rate(problem, "nsga2", seed, 0.1, **pair) / _rate(problem, "nsga2", seed, 0.1)
            for seed in range(_RACES)
        )

    rates = {(a, b): share_of(mate=a, mutate=b) for a, b in itertools.product(mates, mutations)}
    slowest = min(rates, key=rates.__getitem__)
    share = rates[slowest]
    measured = f"{share:.0%} of the default pair's rate ({' and '.join(slowest)})"
    return (
        f"the slowest of {len(rates)} pairs of operators on {problem.name}",
        measured,
        "at least 60%",
        share >= 0.6,
    )


def _papers() -> Iterator[Row]:
    plant, line = ProcessSequencing.load("m10o200"), SetupCoordination.load("meloni26")
    cases: list[tuple[str, Problem, str]] = [
        ("mefi", plant, ""),
        ("moga", plant, ""),
        ("efga", line, ""),
        ("mogals", line, ""),
    ]
    cases.append(("rega", FuzzyFlowShop.load("rega10"), ""))
    for representation in REPRESENTATIONS:
        shop = JobShop.load("la30", representation=representation)
        cases += [(algorithm, shop, f", {representation}") for algorithm in ("cps-mcpc", "cps-scpc")]
    for algorithm, problem, note in cases:
        rate = _rate(problem, algorithm, SEEDS[0])
        yield (
            f"{algorithm} on {problem.name}{note}",
            f"{rate:,.0f} a second",
            "at least 20,000",
            rate >= 20_000,
        )
