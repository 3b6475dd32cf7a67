"""What machines and modes cost for each unit of time, at work and idle."""

import re
from typing import Any

import numpy as np

from ....toolboxes.jit import Floats
from ...tables import Column, Table
from ...tables.dates import SECONDS, UNITS
from . import columns as c
from .cells import optional_numbers
from .work import Work

_PER = re.compile(r"(?:per[ _]?|/ ?)([a-z]+)|(hour)ly")


def read_rates(work: Work) -> dict[str, Any]:
    """Return the fields `rate`, `idle_rate` and `mode_rate`. The durations must have been read before."""
    machines = work.routing.machines
    fields = {"mode_rate": work.own(lambda table: _rates(table, c.MODE_RATE))}
    if machines.table is not None:
        for column in (c.IDLE_RATE, c.RATE):
            fields[column.name] = np.nan_to_num(_rates(machines.table, column))[machines.rows]
    return fields


def _rates(table: Table, column: Column) -> Floats:
    """Return a column of rates by the shop's unit of time, whichever its heading states: "cost per hour"."""
    rates = optional_numbers(table, column, np.nan)
    if (j := table.find(column)) is None or not (match := _PER.search(table.header[j].lower())):
        return rates
    stated, grid = UNITS.get(match[1] or match[2]), table.grid
    wanted = grid.options.time_unit or next(iter(grid.units), None)
    if stated is None or stated == wanted:
        return rates
    if wanted is None:
        table.notes.append(f"times taken as {stated} for column {table.heading(j)}")
        return rates
    table.notes.append(f"column {table.heading(j)} converted to a rate per {wanted[:-1]}")
    return rates * SECONDS[wanted] / SECONDS[stated]
