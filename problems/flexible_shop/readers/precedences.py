"""The table `precedences`: jobs that wait for others."""

from typing import Any

import numpy as np

from ...tables import Table
from . import columns as c
from .cells import Names, optional_times, refuse_circle


def read_precedences(table: Table, jobs: list[str]) -> dict[str, Any]:
    """Return the fields `precedences` and `precedence_lag`. Of two lags for one pair, the longer holds."""
    names = Names("job", "jobs", jobs)
    for column in (c.BEFORE, c.AFTER):
        table.labels(column)
    ends = zip(table.parse(c.BEFORE, names.places), table.parse(c.AFTER, names.places), strict=True)
    lags = np.nan_to_num(optional_times(table, c.LAG))
    by_lag = sorted(enumerate(ends), key=lambda each: lags[each[0]])
    rows = {(a, b): row for row, (befores, afters) in by_lag for a in befores for b in afters}
    refuse_circle(table, c.AFTER, rows, jobs.__getitem__)
    return {"precedences": sorted(rows), "precedence_lag": [lags[rows[pair]] for pair in sorted(rows)]}
