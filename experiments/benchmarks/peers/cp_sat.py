"""OR-Tools' CP-SAT on job shops with whole durations: intervals that may not overlap on a machine."""

from collections import defaultdict
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from ....problems import JobShop
from ....toolboxes.jit import Floats
from ..measuring import CORES

_BOUNDS = 3  # between the two ends of the front


class _Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, ends: list[cp_model.LinearExpr]) -> None:
        super().__init__()
        self._ends = ends
        self.completions: list[list[int]] = []

    def on_solution_callback(self) -> None:
        self.completions.append([self.value(end) for end in self._ends])


def least_makespan(shop: JobShop, seconds: float, seed: int) -> float:
    """Return the best makespan found."""
    return float(min(map(max, _solve(shop, seconds, seed, tardiness=False)[0]), default=np.inf))


def sweep_makespans(shop: JobShop, seconds: float, seed: int) -> Floats:
    """Return (makespan, total tardiness) of every solution met, at both ends and under bounds between them.

    Each bound starts from the solution of the tighter one before it.
    """
    each = seconds / (_BOUNDS + 2)
    shortest, hint = _solve(shop, each, seed, tardiness=False)
    punctual, _ = _solve(shop, each, seed, tardiness=True)
    found = shortest + punctual
    for bound in np.linspace(max(shortest[-1]), max(found[-1]), _BOUNDS + 2)[1:-1]:
        more, better = _solve(shop, each, seed, tardiness=True, bound=int(bound), hint=hint)
        found, hint = found + more, better or hint
    completions = np.array(found, np.float64)
    return np.column_stack((completions.max(axis=1), np.maximum(completions - shop.data.due, 0).sum(axis=1)))


def _solve(
    shop: JobShop,
    seconds: float,
    seed: int,
    *,
    tardiness: bool,
    bound: int | None = None,
    hint: list[int] | None = None,
) -> tuple[list[list[int]], list[int]]:
    """Return the jobs' completion times in each solution met, and the last solution's starts."""
    data, model = shop.data, cp_model.CpModel()
    durations = data.duration.astype(int).tolist()
    horizon = bound or sum(durations)
    starts = [model.new_int_var(0, horizon - duration, "") for duration in durations]
    queues = defaultdict(list)
    for start, duration, machine in zip(starts, durations, data.machine.tolist(), strict=True):
        queues[machine].append(model.new_fixed_size_interval_var(start, duration, ""))
    for queue in queues.values():
        model.add_no_overlap(queue)
    for first, stop in pairwise(data.first.tolist()):
        for operation in range(first, stop - 1):
            model.add(starts[operation] + durations[operation] <= starts[operation + 1])
    ends = [starts[stop - 1] + durations[stop - 1] for stop in data.first[1:]]

    if tardiness:
        late = [model.new_int_var(0, horizon, "") for _ in ends]
        for amount, end, due in zip(late, ends, data.due, strict=True):
            model.add(amount >= end - int(due))
        model.minimize(sum(late))
    else:
        makespan = model.new_int_var(0, horizon, "")
        model.add_max_equality(makespan, ends)
        model.minimize(makespan)
    for start, value in zip(starts, hint or (), strict=False):
        model.add_hint(start, value)

    solver, collector = cp_model.CpSolver(), _Collector(ends)
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers, solver.parameters.random_seed = CORES, seed
    solver.solve(model, collector)
    return collector.completions, [solver.value(start) for start in starts] if collector.completions else []
