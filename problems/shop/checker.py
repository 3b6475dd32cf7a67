"""A check of a finished schedule, in plain Python, that shares no code with the decoders."""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import pandas as pd

from .shop import Shop

_COLUMNS = ["job", "operation", "machine", "start", "end"]


class _Step(NamedTuple):
    job: str
    operation: int
    machine: str
    start: float
    end: float

    def __str__(self) -> str:
        return f'job "{self.job}", operation {self.operation}'


def check_schedule(shop: Shop, schedule: pd.DataFrame) -> None:
    """Raise a ValueError that names the first fault of a job shop's or flow shop's schedule.

    Each operation must occur once, on its machine and for its duration, after its job's release and
    the operation before it. No two may overlap on a machine, and a flow shop keeps one order of jobs.
    """
    for column in _COLUMNS:
        if column not in schedule:
            raise ValueError(f'The schedule has no column "{column}".')
    rows = zip(*(schedule[column].tolist() for column in _COLUMNS), strict=True)
    steps = [_Step(str(job), int(k), str(machine), start, end) for job, k, machine, start, end in rows]
    slack = 1e-9 + 1e-13 * max((abs(step.end) for step in steps), default=0.0)
    routes = _check_routes(shop, steps, slack)
    _check_machines(steps, slack)
    if shop.kind == "flow-shop":
        _check_one_order(routes, slack)


def _check_routes(shop: Shop, steps: list[_Step], slack: float) -> list[list[_Step]]:
    data = shop.data
    unclaimed: dict[tuple[str, int], _Step] = {}
    for step in steps:
        if unclaimed.setdefault((step.job, step.operation), step) is not step:
            raise ValueError(f"{step} occurs twice.")
    routes: list[list[_Step]] = []
    for job, (first, stop), ready in zip(data.jobs, pairwise(data.first), data.release, strict=True):
        routes.append([])
        for number, operation in enumerate(range(first, stop), 1):
            if (job, number) not in unclaimed:
                raise ValueError(f'job "{job}", operation {number} is missing.')
            step = unclaimed.pop((job, number))
            machine, duration = data.machines[data.machine[operation]], data.duration[operation]
            if step.machine != machine:
                raise ValueError(f'{step} runs on machine "{step.machine}", not "{machine}".')
            if not abs(step.end - step.start - duration) <= slack:
                raise ValueError(f"{step} takes {step.end - step.start:g}, not {duration:g}.")
            if step.start < ready - slack:
                cause = "the job is released" if number == 1 else "the operation before it ends"
                raise ValueError(f"{step} starts at {step.start:g}, before {cause} at {ready:g}.")
            ready = step.end
            routes[-1].append(step)
    for step in unclaimed.values():
        raise ValueError(f"{step} is not part of the shop.")
    return routes


def _check_machines(steps: list[_Step], slack: float) -> None:
    queues = defaultdict(list)
    for step in sorted(steps, key=lambda step: step.start + step.end):
        queues[step.machine].append(step)
    for machine, queue in queues.items():
        for before, after in pairwise(queue):
            if after.start < before.end - slack:
                raise ValueError(f'{before} and {after} overlap on machine "{machine}".')


def _check_one_order(routes: list[list[_Step]], slack: float) -> None:
    routes = sorted(routes, key=lambda route: sum(step.start + step.end for step in route))
    for earlier, later in pairwise(routes):
        for before, after in zip(earlier, later, strict=True):
            if after.start < before.end - slack:
                raise ValueError(
                    f'Job "{after.job}" overtakes job "{before.job}" on machine "{after.machine}".'
                )
