"""The two moves on a work centre's queues. Each returns the rise of the cost, or infinity if it made none.

A move is made if it costs less than a threshold. Prices rule most moves out in constant time; the others are
timed exactly. Exchanging blocks follows Subramanian and Farias (2017), and moving operations to their best
place on other machines follows Santos, Toffolo, Silva and Vanden Berghe (2019).
"""

import numpy as np

from ....toolboxes.jit import Ints, inner, later, unsigned
from ....toolboxes.jit.records import Records
from ...search.context import pick
from ..constraints.rule import RuleArrays
from ..data import NONE
from .sequences import Sequences, changeover, copy_places, end_rise, late_cost, machine_end, own_cost, rewrite

LONGEST_CHAIN = 3  # blocks that one move passes on from machine to machine
_NEIGHBOURS = 8  # places among which a successor with a short changeover is sought
_SCAN = 12  # places that are tried for the last cut of an exchange


@inner
def exchange_blocks(
    rules: RuleArrays, centre: Sequences, machine: int, threshold: float, lists: Ints
) -> float:  # fmt: skip
    """Exchange two blocks of one queue, so that some operation gets a successor with a short changeover."""
    queue, length = centre.places[machine], centre.machines[machine].length
    cut = 1 + pick(length + 1)
    reach = 1 + int(length ** np.random.random()) if length > 4 * _NEIGHBOURS else length
    low, high = max(1, cut - reach - _NEIGHBOURS // 2), min(length, cut + reach + _NEIGHBOURS // 2)
    near, least, place = cut, np.inf, low + pick(high - low + 1)
    for _ in range(1 + pick(min(2 * _NEIGHBOURS, length))):
        place = low if place == high else place + 1
        if place != cut and place != cut - 1:
            setup = changeover(rules, queue[unsigned(cut - 1)].mode, queue[unsigned(place)].mode)
            if setup < least:
                near, least = place, setup
    if near == cut:
        return np.inf
    # Cuts that run cut, near, third in a circle join the two. With a fourth cut, a middle part stays between.
    apart = near > cut + 1 and not pick(4)
    kind = pick(3)
    size = min(1 + pick(3), near - cut - 1) if apart else 0
    for step in range(4 if apart else _SCAN):
        if near < cut:
            a, b, d = near, near + 1 + step if kind else cut - 1 - step, cut
        elif kind or apart:
            a, b, d = cut, near, near + 1 + step
        else:
            a, b, d = cut - 1 - step, cut, near
        c = b
        if apart:
            b = cut + size
        if not 0 < a < b <= c < d <= length + 1:
            break
        if _exchange_is_promising(rules, centre, machine, a, b, c, d, threshold):
            copy_places(queue, 1, length + 1, lists[1], 0)
            count = 0
            for first, beyond in ((1, a), (c, d), (b, c), (a, b), (d, length + 1)):
                count = copy_places(queue, first, beyond, lists[0], count)
            rise = rewrite(rules, centre, machine, lists[0], length)
            if rise < threshold:
                return rise
            rewrite(rules, centre, machine, lists[1], length)
    return np.inf


@inner
def _shift(rules: RuleArrays, last: Records, shift: float, first: Records) -> float:
    """Return how far a block moves that comes to follow the place `last`, which itself moves by `shift`."""
    return float(last.end + shift + changeover(rules, last.mode, first.mode) - first.start)


@inner
def _exchange_is_promising(
    rules: RuleArrays, centre: Sequences, machine: int, a: int, b: int, c: int, d: int, threshold: float
) -> bool:  # fmt: skip
    """Whether exchanging the places from a up to b with those from c up to d may beat `threshold`."""
    queue = centre.places[unsigned(machine)]
    at_a, at_b, at_c, at_d = queue[unsigned(a)], queue[unsigned(b)], queue[unsigned(c)], queue[unsigned(d)]
    second = middle = _shift(rules, queue[unsigned(a - 1)], 0.0, at_c)
    if b < c:
        middle = _shift(rules, queue[unsigned(d - 1)], second, at_b)
    first = _shift(rules, queue[unsigned((c if b < c else d) - 1)], middle, at_a)
    rest = _shift(rules, queue[unsigned(b - 1)], first, at_d)
    rise = first * (at_a.price - at_b.price) + middle * (at_b.price - at_c.price)
    rise += second * (at_c.price - at_d.price) + rest * (at_d.price + centre.machines[machine].setup_rate)
    rise += end_rise(centre, machine_end(centre, machine), rest)
    if rise >= threshold:
        return False
    rise += late_cost(queue, a, b, first)
    if rise >= threshold:
        return False
    rise += late_cost(queue, b, c, middle) + late_cost(queue, c, d, second)
    return bool(
        rise < threshold and rise + late_cost(queue, d, centre.machines[machine].length + 1, rest) < threshold
    )


@inner
def pass_blocks_on(
    rules: RuleArrays, centre: Sequences, machine: int, threshold: float, lists: Ints, chain: Records
) -> float:  # fmt: skip
    """Move a block to its best place on a fast machine, which may pass another on, perhaps to the first.

    A row of `chain` says of one machine which places it gives up and where it takes the block before.
    """
    links, blocks = 0, 1 + pick(LONGEST_CHAIN)
    while True:
        link, length = chain[links], centre.machines[unsigned(machine)].length
        link.machine, link.first, link.beyond = machine, length + 1, length + 1
        links += 1
        if links > blocks or not length:
            is_cycle = False
            break
        link.first = 1 + pick(length)
        link.beyond = link.first + 1 + (0 if pick(6) else pick(min(4, length + 1 - link.first)))
        fastest = centre.fastest[unsigned(centre.places[unsigned(machine), unsigned(link.first)].operation)]
        count = fastest[-1]
        machine = (
            chain[0].machine
            if links == blocks > 1 and pick(2)
            else fastest[int(count * np.random.random() ** 3)]
        )
        is_cycle = machine == chain[0].machine
        if is_cycle:
            break
        for other in range(1, links):
            if chain[other].machine == machine:
                return np.inf
    if links == 1:
        return np.inf

    for scan in range(2):  # first a bound without the changeovers of the insertions
        rise = 0.0
        for index in range(links):
            source = chain[index - 1 if index else links - 1]
            rise += _estimate_link(rules, centre, chain[index], source, index > 0 or is_cycle, scan > 0)
        if rise >= threshold:
            return np.inf
    for index in range(links):
        link, source = chain[index], chain[index - 1 if index else links - 1]
        queue, new, count = centre.places[link.machine], lists[index], 0
        link.old_length = copy_places(
            queue, 1, centre.machines[link.machine].length + 1, lists[links + index], 0
        )
        for place in range(1, link.old_length + 2):
            if place == link.place:
                count = copy_places(centre.places[source.machine], source.first, source.beyond, new, count)
            if place <= link.old_length and not link.first <= place < link.beyond:
                new[count], count = queue[place].operation, count + 1
        link.new_length = count
    rise = 0.0
    for index in range(links):
        rise += rewrite(rules, centre, chain[index].machine, lists[index], chain[index].new_length)
    if rise < threshold:
        return rise
    for index in range(links):
        rewrite(rules, centre, chain[index].machine, lists[links + index], chain[index].old_length)
    return np.inf


@inner
def _estimate_link(
    rules: RuleArrays, centre: Sequences, link: Records, source: Records, takes: bool, scan: bool
) -> float:  # fmt: skip
    """Estimate what it costs a machine to give up its block and, if it `takes` it, to get that of `source`.

    With `scan`, find the best place for that block.
    """
    machine, first, beyond = unsigned(link.machine), link.first, link.beyond
    queue, own, end = centre.places[machine], centre.machines[machine], machine_end(centre, link.machine)
    closed = _shift(rules, queue[unsigned(first - 1)], 0.0, queue[unsigned(beyond)])
    rise, setups, link.place = closed * queue[unsigned(beyond)].price, closed, NONE
    for place in range(unsigned(first), unsigned(beyond)):
        rise -= own_cost(centre, queue[place].operation, queue[place].mode, queue[place].end)
        setups += rules.modes[unsigned(queue[place].mode)].duration
    if not takes:
        return float(rise + own.setup_rate * setups + end_rise(centre, end, closed))

    block, head, tail, span = centre.places[unsigned(source.machine)], NONE, NONE, 0.0
    for place in range(unsigned(source.first), unsigned(source.beyond)):
        mode = centre.mode_on[unsigned(block[place].operation), machine]
        if mode == NONE:
            return np.inf
        setup = 0.0 if tail == NONE else changeover(rules, tail, mode)
        span, setups = span + setup + rules.modes[unsigned(mode)].duration, setups + setup
        head, tail = mode if head == NONE else head, mode
        rise += centre.run_costs[unsigned(mode)]
    if (
        not scan
    ):  # where changeovers break the triangle inequality, an insertion may even save that of the gap
        saved = queue[unsigned(beyond)].start + closed - queue[unsigned(first - 1)].end
        return float(rise + end_rise(centre, end, closed + span - saved) + own.setup_rate * (setups - saved))

    least, previous, place = np.inf, 0, beyond if first == 1 else 1
    while place <= own.length + 1:
        before, after = queue[unsigned(previous)], queue[unsigned(place)]
        into = changeover(rules, before.mode, head)
        old = after.start + (closed if place == beyond else 0.0) - before.end
        added = into + changeover(rules, tail, after.mode) - old
        cost = (
            (added + span) * after.price
            + own.setup_rate * added
            + end_rise(centre, end, closed + span + added)
        )
        if cost < least:
            done = before.end + (closed if previous >= beyond else 0.0) + into + span
            for member in range(unsigned(source.first), unsigned(source.beyond)):
                terms = centre.operations[unsigned(block[member].operation)]
                finish = later(done, terms.release + span)
                cost += terms.rate * finish + terms.weight * later(finish - terms.due, 0.0)
            if cost < least:
                least, link.place = cost, place
        previous, place = place, beyond if place + 1 == first else place + 1
    return float(rise + own.setup_rate * setups + least)
