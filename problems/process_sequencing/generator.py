"""Instances of any size, in place of those that Chen and Chen (2008) did not publish."""

import itertools
import math
import random

import numpy as np

from ...toolboxes.checks import check_whole
from ...toolboxes.jit import Floats
from .data import ProcessData

MOST_MACHINES, MOST_OPERATIONS, MOST_PAIRS = 1000, 100_000, 2_000_000


class _StableRandom(random.Random):
    """Draws that use `random()` alone, whose stream Python keeps the same in every version."""

    def whole(self, low: int, high: int) -> int:
        return low + int(self.random() * (high - low + 1))

    def order(self, count: int) -> list[int]:
        return sorted(range(count), key=lambda _: self.random())


def generate(machines: int, operations: int, seed: int = 0) -> ProcessData:
    """Draw a plant whose machines differ in speed, so that flow time and balance conflict."""
    check_whole(1, machines=machines, operations=operations)
    check_whole(0, seed=seed)
    name = f"m{machines}o{operations}" + (f"s{seed}" if seed else "")
    check_size(name, machines, operations)
    draw = _StableRandom(name)
    part = _parts(operations, draw)
    volume = np.array([draw.whole(10, 60) for _ in range(part[-1] + 1)], np.float64)
    transport = _transport(machines, draw)
    slowness = [1 + rank / max(machines - 1, 1) for rank in draw.order(machines)]

    # One assignment is drawn along the links, and the capacities are set above its loads, so it is feasible.
    eligible, loads, planned = [], np.zeros(machines), 0
    for operation in range(operations):
        linked = np.flatnonzero(transport[planned] >= 0)
        planned = int(linked[loads[linked].argmin()])
        work = draw.whole(2, 12)
        others = [machine for machine in draw.order(machines) if machine != planned]
        able = sorted([planned, *others[: draw.whole(machines // 2, machines - 1)]])
        times = {machine: float(round(work * slowness[machine] * draw.uniform(0.8, 1.2))) for machine in able}
        loads[planned] += volume[part[operation]] * times[planned]
        eligible.append(tuple(times.items()))
    capacity = [10.0 * math.ceil(loads.max() * draw.uniform(1.3, 1.8) / 10) for _ in range(machines)]
    return ProcessData(
        parts=tuple(f"P{number + 1}" for number in range(len(volume))),
        machines=tuple(str(number + 1) for number in range(machines)),
        operations=tuple(str(k + 1) for _, route in itertools.groupby(part) for k, _ in enumerate(route)),
        part=np.array(part, np.int32),
        eligible=tuple(eligible),
        volume=volume,
        capacity=np.array(capacity),
        transport=transport,
        name=name,
    )


def check_size(name: str, machines: int, operations: int) -> None:
    """Refuse a plant that is too large to hold."""
    if machines > MOST_MACHINES or operations > MOST_OPERATIONS or machines * operations > MOST_PAIRS:
        raise ValueError(
            f"{name}: {machines:,} machines and {operations:,} operations are too many. The limits are "
            f"{MOST_MACHINES:,} machines, {MOST_OPERATIONS:,} operations and {MOST_PAIRS:,} as a product."
        )


def _parts(operations: int, draw: _StableRandom) -> list[int]:
    part: list[int] = []
    while len(part) < operations:
        part += [part[-1] + 1 if part else 0] * draw.whole(3, 6)
    return part[:operations]


def _transport(machines: int, draw: _StableRandom) -> Floats:
    transport = np.zeros((machines, machines))
    pairs = list(itertools.combinations(range(machines), 2))
    for rank, pair in enumerate(draw.order(len(pairs))):
        one, other = pairs[pair]
        transport[one, other] = transport[other, one] = -1 if rank < machines // 3 else draw.whole(2, 15)
    return transport
