"""PyJobShop, which builds a CP-SAT model, on flexible job shops with whole durations."""

import math

import pyjobshop

from ....problems import FlexibleShop

WORKERS = (2, 8)  # CP-SAT runs more kinds of search with more workers, even on two cores


def least_makespan(shop: FlexibleShop, seconds: float, workers: int) -> float:
    """Return the best makespan found, or infinity."""
    data, model = shop.data, pyjobshop.Model()
    machines, jobs = [model.add_machine() for _ in data.machines], [model.add_job() for _ in data.jobs]
    tasks = [model.add_task(job=jobs[job]) for job in data.job_of]
    for operation, machine, duration in zip(data.operation_of, data.machine, data.duration, strict=True):
        model.add_mode(tasks[operation], machines[machine], int(duration))
    for before, after in data.arcs:
        model.add_end_before_start(tasks[before], tasks[after])
    model.set_objective(weight_makespan=1)
    objective = model.solve(time_limit=seconds, num_workers=workers, display=False).objective
    return float(objective) if objective > 0 else math.inf
