"""The tabu search as job shops and flexible job shops call it, with times of any kind."""

import numpy as np

from ...toolboxes.jit import Floats, Ints
from .alternatives import Options, new_alternatives
from .graph import arrange, new_graph
from .routes import Routes
from .tabu import tabu_search


def minimise_makespan(
    options: Options, release: Floats, delivery: Floats, genes: Ints, budget: Floats, lower_bound: float
) -> None:
    """Lessen the latest completion plus delivery, until the budget runs out or it is down to `lower_bound`.

    `genes` is an order of the operations, followed in a flexible shop by the choice of each.
    """
    size, first, jobs = options.first[-1], options.first_option[:-1], len(release)
    lower_bound, release = lower_bound - release.min(), release - release.min()
    # Whole, positive ticks make ties exact and the test for cycles sound.
    longest = np.maximum.reduceat(options.duration, first).sum() + release.max() + delivery.max()
    scale = 2**30 / (longest or 1.0)
    scale = np.floor(scale) or scale
    ticks, released, delivered = (
        np.rint(times * scale).astype(np.int32) for times in (options.duration, release, delivery)
    )
    lower_bound, ticks = max(lower_bound * scale + np.count_nonzero(ticks == 0), 0), np.maximum(ticks, 1)

    chosen = first + genes[size:] if len(genes) > size else first
    job, machine = np.repeat(np.arange(jobs, dtype=np.int32), np.diff(options.first)), options.machine[chosen]
    routes = Routes(options.first, job, machine, options.duration[chosen], release, options.first[:0])
    graph = new_graph(routes, ticks[chosen], released, delivered)
    arrange(graph, routes, genes[:size])
    alternatives = new_alternatives(options, ticks, chosen) if len(ticks) > size else None
    tenure = 3 + min(jobs // int(options.machine.max() + 1), 10)
    tabu_search(graph, routes, budget, genes, tenure, int(lower_bound), alternatives)
