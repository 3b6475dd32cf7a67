"""The objectives and constraints of a process sequence (Chen and Chen, 2008, Eq. 4 to 8 and 16)."""

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, kernel
from .data import Plant

MEASURES = ("total_flow_time", "workload_unbalance", "max_workload")
FLOW_TIME, UNBALANCE, MAX_WORKLOAD = range(3)
UNLINKED = 1e7  # the time of a trip between machines that are not linked
FULL = 1 + 1e-12  # the highest workload ratio that is feasible, allowing for rounding


@kernel
def measure_all(genes: Ints, plant: Plant) -> Floats:
    """Return each row's three objectives, penalties included, and in a fourth column its violation."""
    values = np.empty((len(genes), 4))
    loads = np.empty(len(plant.capacity))
    for row in range(len(genes)):
        time, missing, stranded = tally(genes[row], plant, loads)
        values[row, FLOW_TIME] = time + UNLINKED * stranded
        values[row, 3] = missing + balance(loads, plant.capacity, values[row])
    return values


@inner
def tally(genes: Ints, plant: Plant, loads: Floats) -> tuple[float, int, float]:
    """Fill in the loads; return the time of work and transport, the missing links and the trips over them."""
    for machine in range(len(loads)):
        loads[machine] = 0.0
    time, missing, stranded = 0.0, 0, 0.0
    for operation in range(len(genes)):
        workload = plant.workload[operation, genes[operation]]
        loads[plant.machine[operation, genes[operation]]] += workload
        transport = transport_to(operation, genes, plant)
        time += workload + max(transport, 0.0)
        if transport < 0:
            missing += 1
            stranded += plant.trips[operation]
    return time, missing, stranded


@inner
def transport_to(operation: int, genes: Ints, plant: Plant) -> float:
    """Return the time to bring a part to an operation, negative if there is no link."""
    if operation == len(genes) or plant.trips[operation] == 0:
        return 0.0
    origin = plant.machine[operation - 1, genes[operation - 1]]
    return float(plant.trips[operation] * plant.transport[origin, plant.machine[operation, genes[operation]]])


@inner
def balance(loads: Floats, capacity: Floats, values: Floats) -> float:
    """Write the unbalance and the greatest workload into `values`; return the ratios' excess over 1."""
    total = highest = excess = unbalance = 0.0
    for machine in range(len(loads)):
        ratio = _ratio(loads[machine], capacity[machine])
        total += ratio
        highest = max(highest, ratio)
        excess += ratio - 2 if ratio > FULL else 0.0
    mean = total / len(loads)
    for machine in range(len(loads)):
        unbalance += (_ratio(loads[machine], capacity[machine]) - mean) ** 2
    values[UNBALANCE] = unbalance if unbalance > 1e-26 * mean**2 else 0.0  # equal ratios, but for rounding
    values[MAX_WORKLOAD] = highest
    return excess


@inner
def _ratio(load: float, capacity: float) -> float:
    ratio = load / capacity
    return ratio + 1 if ratio > FULL else ratio
