"""Awkward little shops, and their objectives in plain Python."""

import math
import random

from shopfront.problems import FlowShop, JobShop

OBJECTIVES = ("makespan", "total_flow_time", "mean_absolute_deviation")
OBJECTIVES += ("total_tardiness", "max_tardiness", "tardy_jobs")


def random_shop(kind, seed, *, jobs=None, most=4, **options):
    """At times one job or one machine; zero and fractional durations; revisits; a job with no due date."""
    draw = random.Random(seed)
    jobs, machines = jobs or draw.randint(1, 5), draw.randint(1, most)
    unit = draw.choice([1, 1, 0.1, 0.25])
    lengths = [machines if kind is FlowShop else draw.randint(1, most) for _ in range(jobs)]
    durations = [[unit * draw.choice([0, *range(1, 10)]) for _ in range(length)] for length in lengths]
    options["release"] = [unit * draw.randint(0, 12) * (seed % 2) for _ in range(jobs)]
    options["due"] = [unit * draw.randint(3, 40) if job != 2 else math.nan for job in range(jobs)]
    options["weight"] = [draw.choice([1, 2, 0.5]) for _ in range(jobs)]
    options.setdefault("objectives", OBJECTIVES)
    if kind is FlowShop:
        return FlowShop.from_arrays(durations, **options)
    routes = [[draw.randrange(machines) for _ in range(length)] for length in lengths]
    return JobShop.from_arrays(routes, durations, **options)


def values_of(shop, schedule):
    last = dict(zip(schedule["job"], schedule["end"], strict=True))
    jobs = list(
        zip(map(last.get, shop.jobs), shop.data.release, shop.data.due, shop.data.weight, strict=True)
    )
    dated = [(round(end - due, 9), weight) for end, _, due, weight in jobs if not math.isnan(due)]
    values = {
        "makespan": max(last.values()),
        "total_flow_time": sum(weight * (end - release) for end, release, _, weight in jobs),
        "mean_absolute_deviation": sum(w * abs(late) for late, w in dated) / sum(w for _, w in dated),
        "total_tardiness": sum(weight * max(late, 0) for late, weight in dated),
        "max_tardiness": max(0, *(late for late, _ in dated)),
        "tardy_jobs": sum(late > 0 for late, _ in dated),
    }
    if "setup_start" in schedule:
        values["total_setup_time"] = sum(schedule["start"] - schedule["setup_start"])
    return {name: values[name] for name in shop.objectives}


def draw_solution(shop):
    return " ".join(shop.jobs[job] for job in shop.genome.random())
