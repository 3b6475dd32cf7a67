"""Seeds for the job shop: a dispatching rule that blends the classical ones."""

import numpy as np

from ...toolboxes.compiled import Floats, Ints, kernel
from ..shop.measures import DEVIATION, FLOW_TIME, MAKESPAN, Jobs
from .decoders import Routes


@kernel
def dispatch(routes: Routes, jobs: Jobs, direction: Floats) -> Ints:
    """Build a chromosome by always starting the most urgent of the operations that can start first.

    Urgency is most work remaining for the makespan, short work for the flow time, and the modified
    operation due date for the rest. Each call draws the rules' constants and some noise afresh.
    """
    count = len(jobs.due)
    remaining = np.zeros(count)
    for operation, job in enumerate(routes.job):
        remaining[job] += routes.duration[operation]
    horizon = routes.release.max() + remaining.sum()
    noise = np.random.random() * remaining.sum() / len(routes.job)
    allowance, foresight = 1 + 2 * np.random.random(), np.random.random()
    importance = np.maximum(jobs.weight / max(jobs.weight.mean(), 1e-300), 1e-6)
    for_dates = direction[DEVIATION:].sum()

    genes, following = np.empty(len(routes.job), np.int32), routes.first[:-1].copy()
    ready, machine_ready = routes.release.copy(), np.zeros(len(routes.queue) - 1)
    wanted = routes.machine[following].astype(np.uint32)
    for place in range(len(genes)):
        now = np.inf
        for job in range(count):
            now = min(now, max(ready[job], machine_ready[wanted[job]]))
        least, chosen = np.inf, 0
        for job in range(count):
            if ready[job] <= now and machine_ready[wanted[job]] <= now:
                duration = routes.duration[following[job]]
                slack = min(jobs.due[job], horizon) - now - allowance * (remaining[job] - duration)
                key = noise * np.random.random() - direction[MAKESPAN] * remaining[job]
                key += direction[FLOW_TIME] * (duration + foresight * remaining[job]) / importance[job]
                key += for_dates * max(slack, duration + foresight * remaining[job] / 4) / importance[job]
                if key < least:
                    least, chosen = key, job
        operation = following[chosen]
        genes[place] = chosen
        remaining[chosen] -= routes.duration[operation]
        ready[chosen] = machine_ready[wanted[chosen]] = now + routes.duration[operation]
        if operation + 1 == routes.first[chosen + 1]:
            ready[chosen] = np.inf
        else:
            following[chosen], wanted[chosen] = operation + 1, routes.machine[operation + 1]
    return genes
