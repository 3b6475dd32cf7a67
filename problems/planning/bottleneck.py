"""The machine, the tool or the people that a schedule keeps busiest."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...toolboxes.jit import Floats
from ..flexible_shop.data import PERSON, SKILL, TOOL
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


def find_bottleneck(waits: Waits, loads: pd.DataFrame, queueing: Floats) -> Bottleneck:
    """Return the machine, or the need of some operation, that has the highest of the `loads`."""
    data, needs = waits.table.data, waits.table.shop.needs
    queues = np.bincount(waits.machine, queueing, len(data.machines))
    found = [("machine", name, time) for name, time in zip(data.machines, queues, strict=True)]
    in_front = defaultdict[tuple[int, int], float](float)
    for mode, time in zip(waits.mode.tolist(), queueing.tolist(), strict=True) if waits.users else ():
        for need in set(needs.of(mode)):
            in_front[need] += time
    found += [(_KINDS[need[0]], needs.label(need), time) for need, time in sorted(in_front.items())]
    load_of = dict(zip(zip(loads["kind"], loads["name"], strict=True), loads["load"], strict=True))
    kind, name, time = max(found, key=lambda each: (round(load_of[each[:2]], 9), each[2]))
    share = float(time / (queueing.sum() or 1.0))
    return Bottleneck(kind, name, float(load_of[kind, name]), share, float(loads["since"].iloc[0]))
