"""Cells are text. This is how values become cells, and cells numbers."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, time, timedelta
from numbers import Integral, Real

from ...toolboxes.text.cells import clean, readings
from ...toolboxes.text.labels import is_error_value
from .limits import MAX_NUMBER
from .wording import quote

NOTHING = {"", "-", "–", "—", "n/a", "na", "nan", "none", "null"}  # what people write in an optional cell
_NUMERIC = re.compile(r"[-+−(\[{<' ]*[.,]?\d[-+\d .,．;:/'’()\[\]{}>eE]*")


class StoredNumber(str):
    """A cell that its source held as a number, so that its point is a decimal point for certain."""


class Uncomputed(str):
    """The formula of a workbook's cell that holds no value for it."""


class ErrorValue(str):
    """The text of a cell that its workbook marks as an error, in whichever language."""


def fault_of(cell: str) -> str | None:
    """Why a cell can be neither a label nor a number, if that is so."""
    if isinstance(cell, Uncomputed):
        return (
            f"the formula {quote(cell)} was never computed. Open the workbook in a spreadsheet program, "
            "recalculate it and save it."
        )
    if isinstance(cell, ErrorValue) or is_error_value(cell):
        return f"{quote(cell)} is a spreadsheet's error. Mend the formula, or type the value."
    return None


def to_cell(value: object) -> str:
    """The text of a value from a workbook, a DataFrame or an array."""
    if isinstance(value, str):
        return clean(value)
    if value is None or isinstance(value, bool):
        return "" if value is None else str(value)
    if type(value) is not float and isinstance(value, int | Integral):
        return str(value)
    if isinstance(value, float | Real):
        return StoredNumber(repr(float(value)).removesuffix(".0"))
    if isinstance(value, timedelta):
        minutes, rest = divmod(abs(value), timedelta(minutes=1))
        seconds = f"{rest.total_seconds():09.6f}".rstrip("0").rstrip(".")
        return f"{'-' * (value < timedelta())}{minutes // 60}:{minutes % 60:02}:{seconds}"
    if isinstance(value, date | time):
        return value.isoformat().removesuffix("T00:00:00")
    return clean(str(value))


def looks_numeric(cell: str) -> bool:
    """Whether a cell is made of numbers rather than words: 7, 7,5 or (1, 2, 3)."""
    return cell.isdecimal() or _NUMERIC.fullmatch(cell) is not None


def is_whole(cell: str) -> bool:
    """Whether a cell is a whole number without a sign, of a length that a count or an order number has."""
    return cell.isdecimal() and len(cell) < 40


def shown_decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that cells such as 7,5 prove to be in use."""
    typed = {cell for cell in cells if not cell.isdecimal() and not isinstance(cell, StoredNumber)}
    return {mark for cell in typed if len(marks := readings(cell)) == 1 for mark in marks}


def index_of(labels: Sequence[str]) -> dict[str, int]:
    """Map each label to its place, also in lower case, and 1 also as 1.0, which spreadsheets make of it."""
    places = {label: place for place, label in enumerate(labels)}
    twins = {twin: place for label, place in places.items() if (twin := number_twin(label))}
    return twins | {label.casefold(): place for label, place in places.items()} | places


def number_twin(label: str) -> str | None:
    """The label "1.0" for "1", and "1" for "1.0"."""
    whole = label.removesuffix(".0")
    return None if not whole.isdecimal() else f"{label}.0" if whole == label else whole


def check_range(value: float, cell: str, *, negative: bool) -> float:
    """Refuse a number that no schedule can use."""
    if value < 0 and not negative:
        raise ValueError(f"{quote(cell)} is negative. Write 0 or more.")
    if not abs(value) <= MAX_NUMBER:
        raise ValueError(f"{quote(cell)} is beyond the limit of {MAX_NUMBER:,.0f}. Use a larger unit.")
    return value
