"""Small flow shops with every combination of rules, and their schedules in plain Python."""

import itertools
import random

import pandas as pd

from shopfront.problems import FlowShop
from tests.problems.shops import OBJECTIVES, random_shop

ALL_OBJECTIVES = (*OBJECTIVES, "total_setup_time")
COMBINATIONS = [
    {"setups": setups, "factories": factories, **waiting}
    for setups, waiting, factories in itertools.product(
        (False, True), ({}, {"no_wait": True}, {"blocking": True}), (1, 3)
    )
]


def name_of(rules):
    return "-".join(name for name, value in rules.items() if value is True or value > 1) or "plain"


def random_variant(seed, jobs, *, setups=False, factories=1, objectives=ALL_OBJECTIVES, **rules):
    """Return a shop, and its setups by machine, job before and job after."""
    draw, machines = random.Random(seed), len(random_shop(FlowShop, seed, jobs=jobs).machines)
    times = [
        [[setups * draw.choice([0, 1, 2.5, 4, 7]) for _ in range(jobs)] for _ in range(jobs)]
        for _ in range(machines)
    ]
    options = {"setups": times if setups else None, "factories": min(factories, jobs), **rules}
    return random_shop(FlowShop, seed, jobs=jobs, objectives=objectives, **options), times


def plain_schedule(shop, setups, solution):
    """Time a solution by the definitions of the variants, with a row for each operation, job by job."""
    data, machines, rows = shop.data, range(len(shop.machines)), {}
    for factory, line in enumerate(solution.split("|"), 1):
        left, before = [0.0 for _ in machines], None
        for job in map(shop.jobs.index, line.split()):
            times = data.duration.reshape(len(shop.jobs), -1)[job]
            setup = [0 if before is None else setups[k][before][job] for k in machines]
            ready, arrival = [left[k] + setup[k] for k in machines], data.release[job]
            if data.no_wait:
                arrival = max(arrival, *(ready[k] - sum(times[:k]) for k in machines))
            for k in machines:
                start = max(arrival, ready[k])
                end = start + times[k]
                arrival = left[k] = max([end, *ready[k + 1 : k + 2]]) if data.blocking else end
                rows[job, k] = [shop.jobs[job], factory, start - setup[k], start, end, left[k]]
            before = job
    columns = ["job", "factory", "setup_start", "start", "end", "leave"]
    return pd.DataFrame([rows[key] for key in sorted(rows)], columns=columns)
