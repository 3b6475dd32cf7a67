"""A user's own problem, objective and loop, written with public names alone, against the built-in ones."""

from collections.abc import Iterator
from statistics import median
from typing import Any

import moocore
import numba
import numpy as np
import pandas as pd
from deap.base import Toolbox

from ...problems import FlexibleShop, FlowShop, JobShop, Problem, array_objective, from_function
from ...toolboxes import Budget, Individual, Permutation, Run, sel_crowded_tournament, sel_nsga2, vary
from ...toolboxes.jit import Floats, Ints
from ..solving.solve import solve
from .measuring import Row, fronts, gaps, table

_SECONDS = 10.0
# The least of the values that github.com/fontanf/shopschedulingsolver lists for the blocking flow shop.
_BLOCKING = {"ta041": 3605, "ta051": 4479, "ta071": 6891}


def run() -> pd.DataFrame:
    """Measure a blocking flow shop in two forms, the idle time as an objective, and a loop of NSGA-II."""
    return table([*blocking(), *idle_time(), *own_loop()])


def blocking_makespan(order: Ints, durations: Floats) -> float:
    """Return the makespan of a flow shop without buffers."""
    machines = durations.shape[1]
    leaves = np.zeros(machines + 1)  # when the last job left each machine, counted from 1
    for job in order:
        time = leaves[1]
        for machine in range(1, machines):
            time = leaves[machine] = max(time + durations[job, machine - 1], leaves[machine + 1])
        leaves[machines] = time + durations[job, machines - 1]
    return float(leaves[machines])


_compiled_makespan: Any = numba.njit(blocking_makespan)


def _each_makespan(orders: Ints, durations: Floats) -> Floats:
    makespans = np.empty((len(orders), 1))
    for row in range(len(orders)):
        makespans[row, 0] = _compiled_makespan(orders[row], durations)
    return makespans


_makespans: Any = numba.njit(_each_makespan)


class BlockingShop(Problem):
    """The blocking flow shop as a subclass with a compiled `measure`, and no search of its own."""

    def __init__(self, durations: Floats) -> None:
        super().__init__(Permutation(len(durations)), built_in=["makespan"])
        self.durations = durations

    def measure(self, genes: Ints) -> Floats:
        """Return each order's makespan."""
        return np.asarray(_makespans(genes, self.durations))

    def decode(self, individual: Individual) -> pd.DataFrame:
        """Return the order of the jobs."""
        return pd.DataFrame({"job": list(individual)})


def blocking() -> Iterator[Row]:
    """Solve three blocking flow shops through a `measure`, and through `from_function`."""
    data = {name: FlowShop.load(name).data for name in _BLOCKING}
    durations = {name: each.duration.reshape(len(each.jobs), -1) for name, each in data.items()}
    for form, make in (("measure", BlockingShop), ("from_function", _from_function)):
        cases = {f"{name} by {form}": (make(durations[name]), best) for name, best in _BLOCKING.items()}
        yield from gaps(cases, _SECONDS, 0.025)


def _from_function(durations: Floats) -> Problem:
    return from_function(
        blocking_makespan, Permutation(len(durations)), objectives="makespan", data=durations
    )


def idle(machine: Ints, start: Floats, end: Floats) -> float:
    """Return the time for which machines wait before their last operation ends."""
    last_end = np.zeros(machine.max() + 1)
    for operation in range(len(end)):
        last_end[machine[operation]] = max(last_end[machine[operation]], end[operation])
    return float(last_end.sum() - (end - start).sum())


def idle_time() -> Iterator[Row]:
    """Set an array objective against a built-in one in NSGA-II, and the default solver against NSGA-II."""
    shop = FlexibleShop.load("mk10", objectives=["makespan", array_objective(idle)])
    built_in = FlexibleShop.load("mk10", objectives=["makespan", "total_workload"])
    ratio = _slowdown((shop, "nsga2"), (built_in, "nsga2"))
    yield "mk10, NSGA-II with the idle time", f"{ratio:.2f} times as long", "at most 3", ratio <= 3

    ours, nsga2 = fronts(shop, _SECONDS), fronts(shop, _SECONDS, algorithm="nsga2")
    points = np.concatenate([*ours, *nsga2])
    low, span = points.min(axis=0), np.ptp(points, axis=0)
    default, baseline = (
        float(np.mean([moocore.hypervolume((front - low) / span, ref=[1.1, 1.1]) for front in runs]))
        for runs in (ours, nsga2)
    )
    measured = f"{default:.3f} against NSGA-II's {baseline:.3f}"
    yield "mk10, the default solver's hypervolume with it", measured, "more", default > baseline


def own_nsga2(population: Any, toolbox: Toolbox, *, budget: Budget, halloffame: Any = None) -> Any:
    """Run NSGA-II as a user would write it."""
    run, size = Run(toolbox, budget, halloffame=halloffame), len(population)
    population = run.evaluate(population)
    while run.next_generation(population):
        offspring = run.evaluate(vary(sel_crowded_tournament(population, size), toolbox, 0.9, 0.3))
        population = sel_nsga2(population + offspring, size)
    return population, run.logbook


def own_loop() -> Iterator[Row]:
    """Time that loop against the built-in one."""
    for shop in (FlowShop.load("ta051"), JobShop.load("ta21"), FlexibleShop.load("mk10")):
        ratio = _slowdown((shop, own_nsga2), (shop, "nsga2"))
        yield (
            f"{shop.name}, NSGA-II as a user's loop",
            f"{ratio:.2f} times as long",
            "at most 1.3",
            ratio <= 1.3,
        )


def _slowdown(one: tuple[Problem, Any], other: tuple[Problem, Any]) -> float:
    """Return the median ratio of the times for 50,000 evaluations, over five races in turn."""

    def seconds(problem: Problem, algorithm: Any, seed: int) -> float:
        return solve(problem, algorithm, evaluations=50_000, seed=seed, progress=False).seconds

    return median(seconds(*one, seed) / seconds(*other, seed) for seed in range(5))
