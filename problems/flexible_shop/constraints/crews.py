"""The choice of people: where a demand has several candidates, a gene or a search picks one.

The same person may not meet two demands of an operation, and a crew must have hours in common. A choice that
breaks this gives way to the next candidate, and in the end to a crew that is known to fit the mode.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....toolboxes.jit import Ints, inner
from ..data import DATED_SHIFT, NONE, FlexibleData
from .calendars import open_spans, regular_from, week_length
from .feasibility import find_crews, match
from .resources import list_needs
from .rule import Rule, RuleArrays, RuleTables, no_machines

# The ways in which the decoder reads an operation's genes, one after the other until the crew fits.
AS_WRITTEN, MEETING_WEEKLY, KNOWN_TO_FIT = range(3)


class Crews(NamedTuple):
    """The arrays of this rule."""

    gene: Ints  # by node: its place in the chromosome's part `people`, or NONE
    choices: Ints  # by gene
    meet: NDArray[np.bool_]  # whether two calendars overlap in an ordinary week; NONE is the last
    fitting: Ints  # crews that are known to fit, end to end, as rows of `candidates`
    first_fitting: Ints  # by mode
    first_reading: int
    last_reading: int


@inner
def may_join(
    crews: Crews, rules: RuleArrays, calendar: int, held: Ints, first: int, node: int, row: int, strict: bool
) -> bool:  # fmt: skip
    """Whether a row of `candidates` can join those that the nodes from `first` up to `node` hold.

    If `strict`, it must also meet each of them and the machine's `calendar` in an ordinary week.
    """
    own = rules.candidates[row]
    for other in range(first, node):
        colleague = rules.candidates[held[other]]
        if colleague.head == own.head or (strict and not crews.meet[colleague.calendar, own.calendar]):
            return False
    return bool(not strict or crews.meet[calendar, own.calendar])


def _meeting_calendars(tables: RuleTables) -> NDArray[np.bool_]:
    """Compare the calendars at one moment between each two times at which any of them opens or closes."""
    data, since = tables.data, regular_from(tables.data)
    period = (since, since + week_length(data)) if data.roster_end == np.inf else (0.0, data.roster_end)
    owners = [(machine, 0) for machine in range(len(data.machines))]
    owners += [(each.owner, max(each.unit, 0)) for each in tables.shared["resources"]]
    calendars = np.concatenate((tables.machines["calendar"], tables.shared["resource_calendars"])).tolist()
    example = dict(zip(calendars, owners, strict=True))
    spans = {k: open_spans(data, owner, *period, unit).ravel() for k, (owner, unit) in example.items()}
    times = np.unique(np.concatenate((period, *spans.values())))
    is_open = np.ones((len(tables.arrays["calendars"].weeks) + 1, len(times) - 1), np.float32)
    for calendar in spans.keys() - {NONE}:
        is_open[calendar] = np.searchsorted(spans[calendar], (times[:-1] + times[1:]) / 2) % 2
    return np.asarray(is_open @ is_open.T > 0)


def _fitting_crews(tables: RuleTables) -> tuple[Ints, Ints]:
    data, needs, demands = tables.data, list_needs(tables.data), tables.arrays["demands"]
    crews, crew_of = find_crews(data)
    modes = np.flatnonzero(tables.modes["demands"])
    _, examples, kind_of = np.unique(crew_of[modes], return_index=True, return_inverse=True)
    rows, starts = list[int](), list[int]()
    for mode in modes[examples].tolist():
        able = [demand.candidates for demand in needs.demands[needs.of_mode[mode]]]
        crew = crews[crew_of[mode]].resources or match(able, sorted(set[int]().union(*able)))
        first = demands["first_candidate"][tables.modes["first_demand"][mode] :]
        starts.append(len(rows))
        rows += [first[k] + able[k].index(resource) for k, resource in enumerate(crew)]
    first_fitting = np.zeros(len(tables.modes["demands"]), np.int32)
    first_fitting[modes] = np.array(starts, np.int32)[kind_of]
    return np.array(rows, np.int32), first_fitting


def _is_used(data: FlexibleData) -> bool:
    needs = list_needs(data)
    has_choice = [any(len(demand.candidates) > 1 for demand in each) for each in needs.demands]
    return bool(np.array(has_choice)[needs.of_mode][~data.is_pinned[data.operation_of]].any())


def _add_arrays(tables: RuleTables) -> None:
    data, modes, choices = tables.data, tables.modes, np.ones(len(tables.arrays["operation_of"]), np.int32)
    for k in range(modes["demands"].max()):
        own = np.flatnonzero(modes["demands"] > k)
        nodes = tables.operations["first_node"][modes["operation"][own]] + k
        np.maximum.at(choices, nodes, tables.arrays["demands"]["candidates"][modes["first_demand"][own] + k])
    gene = np.where(choices > 1, np.cumsum(choices > 1) - 1, NONE).astype(np.int32)
    # Overtime may bring together those who never meet otherwise. After a roster's end no crew is any better.
    is_roster = data.roster_end < np.inf
    has_overtime = not is_roster and (data.hours[data.hours[:, 0] == DATED_SHIFT, 3] > data.now).any()
    readings = AS_WRITTEN if has_overtime else MEETING_WEEKLY, MEETING_WEEKLY if is_roster else KNOWN_TO_FIT
    meet = _meeting_calendars(tables)
    tables.arrays["crews"] = Crews(gene, choices[choices > 1], meet, *_fitting_crews(tables), *readings)


RULE = Rule(
    is_used=_is_used,
    always_compiled=False,
    in_graph=True,
    add_arrays=_add_arrays,
    machines=no_machines,  # the rule of resources names those on which anybody is needed
    times=lambda data: (),
    fields={},
    reads_on_machine=(),
    reads_in_job=(),
    adds_up=(),
)
