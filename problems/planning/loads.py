"""How busy a schedule keeps each machine, person, tool and skill."""

from collections import defaultdict

import numpy as np
import pandas as pd

from ...toolboxes.jit import Floats
from ..flexible_shop.data import SKILL, TOOL
from ..flexible_shop.staffing import ANY
from .waits import Waits

_COLUMNS = ["operations", "setup", "run", "open", "load"]


def find_loads(waits: Waits) -> pd.DataFrame:
    """Return the table `Reasons.loads`. Whoever has no shifts has the hours of the machines that use them."""
    table, data, needs = waits.table, waits.table.data, waits.table.shop.needs
    until = float(waits.end.max())
    since = data.now if data.now < until else 0.0
    begun, started, ended = (
        waits.clock(np.maximum(times, since)) for times in (waits.setup_start, waits.start, waits.end)
    )
    work = np.column_stack(((waits.end > since) | (waits.start >= since), started - begun, ended - started))
    opened = np.array([table.hours.common(each).between(since, until) for each in range(len(data.machines))])
    shares = (ended - begun) / opened.clip(min=1e-9)[waits.machine]
    sums = [np.bincount(waits.machine, each, len(opened)) for each in (*work.T, shares)]
    machines = np.column_stack((*sums[:3], opened, sums[3]))
    rows = [("machine", name, *row) for name, row in zip(data.machines, machines.tolist(), strict=True)]

    by_owner = defaultdict[int, Floats](lambda: np.zeros(len(_COLUMNS)))  # summed over a tool's units
    for owner in range(needs.first_person, len(data.owners)):
        for unit in [ANY] if needs.is_anonymous(owner) else range(needs.units(owner)):
            users = waits.users.get((owner, unit), np.empty(0, int))
            operations, setup, run = work[users].sum(axis=0)
            if unit != ANY and data.hours_of(owner, unit).has_shifts:
                hours = table.hours.own((owner, unit)).between(since, until)
                load = (setup + run) / max(hours, 1e-9)
            else:
                load = shares[users].sum()
                hours = (setup + run) / load * (needs.units(owner) if unit == ANY else 1) if load else 0.0
            by_owner[owner] += (row := (operations, setup, run, hours, load))
            if unit != ANY:
                kind = "person" if owner < needs.first_tool else "unit"
                rows.append((kind, data.resource_name(owner, unit), *row))
    for kind, code, names in (("tool", TOOL, data.tools), ("skill", SKILL, data.skills)):
        for which, name in enumerate(names):
            if owners := needs.owners((code, which)):
                *totals, load = np.sum([by_owner[owner] for owner in owners], axis=0)
                rows.append((kind, name, *totals, load / sum(map(needs.units, owners))))
    loads = pd.DataFrame(rows, columns=["kind", "name", *_COLUMNS])
    return loads.astype({"operations": int}).assign(since=float(since))
