"""The makespan of several factories, by simulated annealing over shifts, transfers and exchanges.

A move between two factories inserts each job at its best place, as in Ruiz, Pan and Naderi (2019).
The cost counts the makespans of all factories beside the longest, which most moves would not change.
"""

from typing import Any, NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, kernel, subroutine
from ...toolboxes.jit.simd import LANE_NUMBERS, WIDTH, load, spread
from ...toolboxes.search.search import charge
from ..search.context import SearchContext, pick
from ..search.temperature import accept, cool, random_temperature, tolerates
from .arrays import FlowArrays, evaluate_and_offer, shift
from .decoder import completion_times
from .factories import split_factories
from .taillard import MAKESPAN, PLACE, WITHOUT, InsertionTables, best_insertions, new_tables

_WARM, _COLD = 0.06, 0.002  # the greatest and the last share of accepted uphill moves
_BALANCE = 0.5  # the weight of the longest makespan in the cost, where the mean of all has the weight 1
_SHIFTS = 0.2  # the share of the moves that stay within a factory
_NOISE = 1e-6  # of the makespan: a smaller change of cost may be single precision's rounding


class _Factories(NamedTuple):
    orders: Ints  # a row for each factory, with a spare place
    sizes: Ints
    makespans: Floats


def anneal_factories(shop: FlowArrays, genes: Ints, context: SearchContext) -> None:
    """Search from a chromosome, which is overwritten, and offer each that is the best so far."""
    jobs, machines = shop.singles[0].shape
    parts = split_factories(genes, jobs)
    orders = np.array([np.pad(each, (0, jobs + 1 - len(each))) for each in parts])
    no_holds = np.zeros((1, jobs))
    ends = completion_times(genes[None], no_holds, shop.durations[0], shop.jobs.release, shop.rules)[0]
    makespans = np.array([ends[each].max(initial=0.0) for each in parts])
    factories = _Factories(orders, np.array(list(map(len, parts)), np.int32), makespans)
    temperature = random_temperature(_WARM, _COLD)
    tables = new_tables(jobs, machines), new_tables(jobs, machines)
    _anneal(shop, factories, temperature, tables, genes, context)


@kernel
def _anneal(
    shop: FlowArrays, factories: _Factories, temperature: Floats,
    tables: tuple[InsertionTables, InsertionTables], genes: Ints, context: SearchContext,
) -> None:  # fmt: skip
    orders, sizes, makespans = factories
    best, steps = np.inf, 0
    while True:
        if steps % 64 == 0:
            cool(temperature, context.budget)
        steps += 1
        source, target = _factory_of_a_random_job(sizes, len(shop.completions)), pick(len(sizes) - 1)
        target += target >= source
        is_shift = np.random.random() < _SHIFTS
        lanes = min(WIDTH, sizes[source])
        first = min(max(pick(sizes[source] + lanes) - lanes, 0), sizes[source] - lanes)
        if not charge(context.budget, lanes * (sizes[source] + (0 if is_shift else sizes[target]))):
            return
        if is_shift:
            _shift_within(shop, orders[source, : sizes[source]], first, lanes, makespans[source:], tables[0])
        else:
            _exchange(shop, factories, source, target, first, lanes, temperature, tables)
        longest = _longest_but(makespans, -1, -1)
        if longest < best:
            best = longest
            _join(orders, sizes, len(shop.completions), genes)
            evaluate_and_offer(shop, genes, context)


@inner
def _shift_within(
    shop: FlowArrays, order: Ints, first: int, lanes: int, makespan: Floats, tables: InsertionTables
) -> None:
    """Make the best move of a run of jobs, unless it lengthens their factory's `makespan[0]`."""
    for lane in range(lanes):
        tables.inserted[lane] = order[first + lane]
    _score(shop, order, load(LANE_NUMBERS, 0, 0) + first, lanes, tables)
    chosen, offset = -1, pick(lanes)
    for turn in range(lanes):
        lane = (turn + offset) % lanes
        if tables.best[MAKESPAN, lane] <= makespan[0] and tables.best[PLACE, lane] != first + lane:
            makespan[0], chosen = tables.best[MAKESPAN, lane], lane
    if chosen >= 0:
        shift(order, first + chosen, int(tables.best[PLACE, chosen]))


@inner
def _exchange(
    shop: FlowArrays, factories: _Factories, source: int, target: int, first: int, lanes: int,
    temperature: Floats, tables: tuple[InsertionTables, InsertionTables],
) -> None:  # fmt: skip
    """Propose the best of a run of the source's jobs, in exchange for a job of the target or for none."""
    (orders, sizes, makespans), balance = factories, _BALANCE * len(factories.sizes)
    here, there = tables
    place = pick(sizes[target] + 1)
    is_transfer = place == sizes[target]  # the spare place is removed, and no job goes back
    for lane in range(lanes):
        here.inserted[lane], there.inserted[lane] = orders[target, place], orders[source, first + lane]
    _score(shop, orders[source, : sizes[source]], load(LANE_NUMBERS, 0, 0) + first, lanes, here)
    _score(shop, orders[target, : sizes[target] + is_transfer], spread(place), lanes, there)

    others, row = _longest_but(makespans, source, target), WITHOUT if is_transfer else MAKESPAN
    least, chosen = np.inf, 0
    for lane in range(lanes):
        cost = _cost(here.best[row, lane], there.best[MAKESPAN, lane], others, balance)
        if cost < least:
            least, chosen = cost, lane
    rise = least - _cost(makespans[source], makespans[target], others, balance)
    rise = rise if abs(rise) > _NOISE * least else 0.0
    if not tolerates(temperature, rise):
        return
    accept(temperature, rise)
    makespans[source], makespans[target] = here.best[row, chosen], there.best[MAKESPAN, chosen]
    orders[source, first + chosen], orders[target, place] = (
        orders[target, place],
        orders[source, first + chosen],
    )
    shift(orders[target], place, int(there.best[PLACE, chosen]))
    shift(orders[source], first + chosen, sizes[source] - 1 if is_transfer else int(here.best[PLACE, chosen]))
    sizes[source] -= is_transfer
    sizes[target] += is_transfer


@subroutine
def _score(shop: FlowArrays, order: Ints, removed: Any, lanes: int, tables: InsertionTables) -> None:
    best_insertions(shop.singles[0], shop.release, shop.single_rules, order, removed, lanes, tables)


@inner
def _cost(one: float, other: float, longest_of_the_rest: float, balance: float) -> float:
    return balance * max(one, other, longest_of_the_rest) + one + other


@inner
def _longest_but(makespans: Floats, one: int, other: int) -> float:
    longest = 0.0
    for factory in range(len(makespans)):
        if factory != one and factory != other:
            longest = max(longest, makespans[factory])
    return longest


@inner
def _factory_of_a_random_job(sizes: Ints, jobs: int) -> int:
    factory, place = 0, pick(jobs)
    while place >= sizes[factory]:
        factory, place = factory + 1, place - sizes[factory]
    return factory


@inner
def _join(orders: Ints, sizes: Ints, separator: int, genes: Ints) -> None:
    """Write the factories' orders as one chromosome."""
    locus = 0
    for factory in range(len(sizes)):
        for place in range(sizes[factory] + (factory < len(sizes) - 1)):
            genes[locus] = orders[factory, place] if place < sizes[factory] else separator
            locus += 1
