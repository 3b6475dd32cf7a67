"""Evaluations a second on one core, with archive and logbook on."""

from collections.abc import Iterator
from statistics import median

import pandas as pd

from ...problems import FlowShop, FuzzyFlowShop, JobShop, Problem, ProcessSequencing, SetupCoordination
from ...problems.job_shop.model import REPRESENTATIONS
from ..solving.solve import solve
from .measuring import SEEDS, Row, table
from .peers import plain_deap, pymoo_nsga2

_SECONDS = 2.0
_RACES = 5  # their median counts


def run() -> pd.DataFrame:
    """Race NSGA-II against plain DEAP and pymoo, and time each paper's loop on its largest instance."""
    return table([*_against_peers(FlowShop.load("ta051")), *_against_peers(JobShop.load("la30")), *_papers()])


def _rate(problem: Problem, algorithm: str, seed: int) -> float:
    result = solve(problem, algorithm, seconds=_SECONDS, seed=seed, progress=False)
    return result.evaluations / result.seconds


def _against_peers(shop: FlowShop | JobShop) -> Iterator[Row]:
    rates = [
        (
            _rate(shop, "nsga2", seed),
            plain_deap.evaluations_a_second(shop, _SECONDS),
            pymoo_nsga2.nsga2(shop, _SECONDS, seed, eliminate_duplicates=False)[1],
        )
        for seed in range(1, _RACES + 1)
    ]
    ours, deap, pymoo = map(median, zip(*rates, strict=True))
    for peer, rate, times in (("plain DEAP", deap, 50), ("pymoo", pymoo, 10)):
        measured = f"{ours / rate:.0f} times ({ours:,.0f} a second against {rate:,.0f})"
        yield (
            f"NSGA-II on {shop.name} against {peer}",
            measured,
            f"at least {times} times",
            ours >= times * rate,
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
