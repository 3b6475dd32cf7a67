"""The machine, the tool or the people that a schedule keeps busiest."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Floats
from ..flexible_shop.data import PERSON, SKILL, TOOL
from ..flexible_shop.staffing import ANY
from ..tables import quote
from .waits import Waits

_KINDS = {TOOL: "tool", SKILL: "skill", PERSON: "person"}


class Bottleneck(NamedTuple):
    """What is busy for the largest share of its working hours."""

    kind: str  # "machine", "tool", "skill" for all who have it, or "person"
    name: str
    load: float  # that share, from `since` to the end of the schedule
    waiting: float  # its share of the time that jobs wait for machines, tools and people
    since: float

    def __str__(self) -> str:
        subject, whose = ("those who have it are", "their") if self.kind == "skill" else ("it is", "its")
        subject, whose = ("they are", "their") if self.kind == "person" else (subject, whose)
        hours = f"{whose} working hours" + " from now on" * bool(self.since)
        busy = f"{subject} busy for {self.load:.0%} of {hours}"
        return (
            f"The bottleneck is {self.kind} {quote(self.name)}: {busy}, "
            f"and {self.waiting:.0%} of all queueing is in front of {'it' if whose == 'its' else 'them'}."
        )


def find_bottleneck(waits: Waits, queueing: Floats) -> Bottleneck:
    """Return the busiest. A tool or a person without shifts has the hours of the machines that use it."""
    table, data, needs = waits.table, waits.table.data, waits.table.shop.needs
    until = float(waits.end.max())
    since = data.now if data.now < until else 0.0
    spent = waits.clock(np.maximum(waits.end, since)) - waits.clock(np.maximum(waits.setup_start, since))
    machines = range(len(data.machines))
    opened = np.array([max(table.hours.common(machine).between(since, until), 1e-9) for machine in machines])
    shares = spent / opened[waits.machine]
    loads, queues = (np.bincount(waits.machine, each, len(machines)) for each in (shares, queueing))
    found = [("machine", *each) for each in zip(data.machines, loads, queues, strict=True)]

    busy = defaultdict[int, float](float)  # by owner: the sum of its units' loads
    for (owner, unit), users in waits.users.items():
        if unit != ANY and data.hours_of(owner, unit).has_shifts:
            busy[owner] += spent[users].sum() / max(
                table.hours.own((owner, unit)).between(since, until), 1e-9
            )
        else:
            busy[owner] += shares[users].sum()
    in_front = defaultdict[tuple[int, int], float](float)
    for mode, time in zip(waits.mode.tolist(), queueing.tolist(), strict=True) if busy else ():
        for need in set(needs.of(mode)):
            in_front[need] += time
    for need, time in sorted(in_front.items()):
        owners = needs.owners(need)
        load = sum(busy[owner] for owner in owners) / sum(map(needs.units, owners))
        found.append((_KINDS[need[0]], needs.label(need), load, time))
    kind, name, load, time = max(found, key=lambda each: (round(each[2], 9), each[3]))
    return Bottleneck(kind, name, float(load), float(time / (queueing.sum() or 1.0)), since)
