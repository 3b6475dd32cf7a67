"""An export says things twice: as numbers and as dates, by job and by machine. Which one was edited?"""

import warnings

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..flexible_shop.data import FlexibleData
from ..flexible_shop.pinning import option_on
from ..flexible_shop.working_time import machine_hours
from ..references import index_of
from ..tables import ReadingWarning, count
from ..tables.dates import SECONDS
from .timetable import COLUMNS, operation_index

SHEETS = _BY_JOB, _BY_MACHINE = "By job", "By machine"


def with_edited_dates(
    data: FlexibleData, place: str, table: pd.DataFrame, *, is_earlier: bool
) -> pd.DataFrame:
    """Settle `start` and `end` where `start_date` and `end_date`, given as times, say something else.

    An earlier plan whose dates are all off by the same time was made when the shop had another start.
    """
    second = 1 / SECONDS[data.time_unit or "seconds"]
    gaps = pd.DataFrame({name: table[f"{name}_date"] - table[name] for name in ("start", "end")})
    table = table.fillna({"start": table["start_date"], "end": table["end_date"]})
    differ = gaps["start"].abs() > second
    if not differ.any():
        return table
    if is_earlier and differ.all() and gaps.max().max() - gaps.min().min() <= 2 * second:
        shift = round(gaps["start"].median() / second) * second
        return table.assign(start=table["start"] + shift, end=table["end"] + shift)
    by_date = differ & ~(gaps["end"].abs() > second) & _is_untouched(data, table)
    for rows, column in ((by_date, "start_date"), (differ & ~by_date, "start")):
        if rows.any():
            where = f"{count(rows.sum(), 'row')}, from row {rows.idxmax()}"
            message = f'{place}: the two starts differ in {where}, and column "{column}" is read there.'
            warnings.warn(message, ReadingWarning, stacklevel=4)
    return table.assign(
        start=table["start"].mask(by_date, table["start_date"]), end=table["end"].mask(differ)
    )


def edited_sheet(data: FlexibleData, place: str, sheets: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """Of an exported workbook's two `SHEETS` the one that was edited, going by the traces of the edit."""
    rows = {
        name: list(sheet[list(COLUMNS)].round(6).itertuples(False, None)) for name, sheet in sheets.items()
    }
    if sorted(rows[_BY_JOB]) == sorted(rows[_BY_MACHINE]):
        return sheets[_BY_JOB]
    common = set(rows[_BY_JOB]) & set(rows[_BY_MACHINE])
    own = {name: sheet.loc[[row not in common for row in rows[name]]] for name, sheet in sheets.items()}
    touched = [name for name, sheet in own.items() if not _is_untouched(data, sheet).all()]
    if len(touched) > 1:
        raise ValueError(
            f'{place}: the sheets "{_BY_JOB}" and "{_BY_MACHINE}" hold different schedules. '
            "Remove the one that is out of date."
        )
    machines, starts = sheets[_BY_MACHINE]["machine"], sheets[_BY_MACHINE]["start"]
    breaks = ((machines != machines.shift()) | (starts.diff() < 0)).sum()
    is_as_exported = breaks == machines.nunique() and len(starts) in (
        len(data.operations),
        len(rows[_BY_JOB]),
    )
    name = touched[0] if touched else _BY_JOB if is_as_exported else _BY_MACHINE
    message = f'{place}: its two schedules differ, and the sheet "{name}" is read.'
    warnings.warn(message, ReadingWarning, stacklevel=3)
    return sheets[name]


def _is_untouched(data: FlexibleData, table: pd.DataFrame) -> NDArray[np.bool_]:
    """Which rows have a machine, a start and an end that fit each other, as a decoder leaves them."""
    index, numbers, hours = operation_index(data), index_of(data.machines), machine_hours(data, 1e-5)
    pins = {int(operation): start for operation, start, _ in data.pins.tolist()}

    def fits(job: str, label: str, name: str, start: float, end: float) -> bool:
        if (operation := index.get((job, label))) is None or abs(pins.get(operation, np.inf) - start) < 1e-4:
            return True  # the shop has no say in these
        if (option := option_on(data, operation, numbers.get(name, -1))) is None:
            return False
        clock = hours[numbers[name]]
        return bool(
            abs(clock.next_open(start) - start) + abs(clock.after(start, data.duration[option]) - end) < 1e-4
        )

    return np.array([fits(*row) for row in table[[*COLUMNS, "end"]].itertuples(False, None)], bool)
