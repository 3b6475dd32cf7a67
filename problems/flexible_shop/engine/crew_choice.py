"""Choosing the resources of one operation: for the decoder, by genes; for a search, by who is free."""

import numpy as np

from ....toolboxes.jit import Ints, inner, later
from ....toolboxes.jit.records import Records
from ..constraints.calendars import to_clock, to_work
from ..constraints.common_hours import outside_hours
from ..constraints.crews import AS_WRITTEN, KNOWN_TO_FIT, Crews, may_join
from ..constraints.pins import runs_into
from ..constraints.rule import RuleArrays
from ..data import NONE
from .placement import Schedule, ready_time

_COMPARED = 48  # candidates of which the decoder takes the earliest, where a gene leaves the choice to it


@inner
def take_first_candidates(rules: RuleArrays, held: Ints, mode: Records) -> None:
    """Give each demand of a mode its first candidate, which in many shops is the only one."""
    first = rules.operations[mode.operation].first_node
    for k in range(mode.demands):
        held[first + k] = rules.demands[mode.first_demand + k].first_candidate


@inner
def take_fitting_crew(crews: Crews, rules: RuleArrays, held: Ints, mode: int) -> None:
    """Give a mode the crew that is known to fit it."""
    own = rules.modes[mode]
    for k in range(own.demands):
        held[rules.operations[own.operation].first_node + k] = crews.fitting[crews.first_fitting[mode] + k]


@inner
def expected_end(
    rules: RuleArrays, schedule: Schedule, row: int, before: int, time: float, work: float
) -> float:
    """Estimate when a candidate could be done with some work that starts after a node and after a time.

    Of two that are free in time, the one that has waited less counts as a little earlier.
    """
    calendar, previous = rules.candidates[row].calendar, rules.operation_of[before]
    free = 0.0 if previous == NONE else schedule.timing[previous].end
    pin = int(schedule.units[before, 0])
    while True:
        start = to_work(rules.calendars, calendar, later(free, time))
        end = to_clock(rules.calendars, calendar, start + work, True)
        if not runs_into(time, end, rules.pins[pin].start):
            return end + 1e-6 * later(time - free, 0.0)
        free, pin = later(free, rules.pins[pin].end), pin + 1


@inner
def first_reading(crews: Crews | None) -> int:
    """Return the way in which the decoder first reads the genes of a crew."""
    if crews is None:
        return AS_WRITTEN
    return crews.first_reading


@inner
def crew_is_final(crews: Crews | None, rules: RuleArrays, times: Records, reading: int) -> bool:
    """Whether the decoder keeps the crew with which it has just placed an operation."""
    if crews is None:
        return True
    return reading == crews.last_reading or not outside_hours(rules.common_hours, times)


@inner
def read_crew(
    crews: Crews | None, rules: RuleArrays, schedule: Schedule, mode: int, genes: Ints, latest: Ints,
    on_machine: int, reading: int,
) -> None:  # fmt: skip
    """Give a mode the resources that `genes`, the part `people`, ask for; NONE asks for the earliest.

    A gene counts a demand's candidates, and starts again at the first if there are fewer. `latest` has the
    last node of each queue.
    """
    own, held = rules.modes[mode], schedule.held
    if crews is None:
        take_first_candidates(rules, held, own)
        return
    first, calendar = rules.operations[own.operation].first_node, rules.machines[own.machine].calendar
    for node in range(first, first + own.demands):
        demand = rules.demands[own.first_demand + node - first]
        gene, time = 0 if crews.gene[node] == NONE else genes[crews.gene[node]], 0.0
        if gene == NONE:
            time = ready_time(rules, schedule.timing, own.operation, own.machine)
            time = later(time, schedule.timing[on_machine].end)
        offset, least, compared, held[node] = node if gene == NONE else gene, np.inf, 0, NONE
        for step in range(demand.candidates):
            row = demand.first_candidate + (offset + step) % demand.candidates
            if may_join(crews, rules, calendar, held, first, node, row, reading != AS_WRITTEN):
                if gene != NONE:
                    held[node] = row
                    break
                end = expected_end(
                    rules, schedule, row, latest[rules.candidates[row].head], time, own.duration
                )
                if end < least:
                    least, held[node] = end, row
                compared += 1
                if compared == _COMPARED:
                    break
        if held[node] == NONE or reading == KNOWN_TO_FIT:
            take_fitting_crew(crews, rules, held, mode)
            return


@inner
def write_crew(crews: Crews | None, rules: RuleArrays, held: Ints, mode: int, genes: Ints) -> None:
    """Write the resources that a mode holds into `genes`, the part `people`."""
    if crews is None:
        return
    own = rules.modes[mode]
    operation = rules.operations[own.operation]
    for k in range(operation.nodes):
        node = operation.first_node + k
        if crews.gene[node] != NONE:
            first = rules.demands[own.first_demand + k].first_candidate if k < own.demands else held[node]
            genes[crews.gene[node]] = held[node] - first
