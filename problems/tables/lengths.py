"""Lengths of time that are written with a colon or with their units: 1:30, 90 min, 1h 30m."""

import re

from .columns import stated_unit
from .dates import SECONDS, UNITS
from .grid import Grid
from .wording import quote

_COLON = re.compile(r"(-?)(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_PART = re.compile(r"(\d{1,12}(?:[.,](?!\d{3}\b)\d+)?) ?([a-z]+)\.? ?")
_FORMATS = {"hours": "h:mm", "minutes": "m:ss"}


def written_units(cell: str) -> list[tuple[float, str]]:
    """The numbers and units of a cell such as "1h 30m" or "1h30", and none of any other cell."""
    text = re.sub(r"(?<=\dh)([0-5]\d)$", r"\1m", cell.lower())
    parts = _PART.findall(text)
    if _PART.sub("", text) or not all(word in UNITS for _, word in parts):
        return []
    return [(float(number.replace(",", ".")), UNITS[word]) for number, word in parts]


def length_of(cell: str, grid: Grid) -> float | None:
    """Such a length in the unit of the instance, or None if the cell is written in another way."""
    unit = grid.options.time_unit or next(iter(grid.units), None)
    if parts := written_units(cell):
        if unit is None:
            raise ValueError(
                f"{quote(cell)} is not a number like the others. Say what those count, as in "
                "time_unit=minutes, or write digits alone."
            )
        return sum(number * SECONDS[name] for number, name in parts) / SECONDS[unit]
    if not (match := _COLON.fullmatch(cell)):
        return None
    if unit is None:
        raise ValueError(f"{quote(cell)} is hours and minutes. Set time_unit=minutes, or another unit.")
    seconds = float(match[2]) * 3600 + int(match[3]) * 60 + float((match[4] or "0").replace(",", "."))
    if match[4] is None and _time_format(cell, grid) == "m:ss":
        seconds /= 60
    return (-seconds if match[1] else seconds) / SECONDS[unit]


def _time_format(cell: str, grid: Grid) -> str:
    """What 45:00 means in all of the source: minutes and seconds if it stands under "(min)" anywhere."""
    if grid.options.time_format is not None:
        return grid.options.time_format
    source = grid.source
    if source.time_format is None:
        stated = {_FORMATS.get(unit) for each in source.grids for unit in _units_above_colons(each)} - {None}
        if len(stated) > 1:
            raise ValueError(
                f"times such as {quote(cell)} stand under both hours and minutes. "
                "Set time_format=h:mm or time_format=m:ss."
            )
        source.time_format = "m:ss" if "m:ss" in stated else "h:mm"
        (taken, meaning), (other, other_meaning) = sorted(
            [("h:mm", "hours and minutes"), ("m:ss", "minutes and seconds")],
            key=lambda each: each[0] != source.time_format,
        )
        grid.guess(
            "time_format",
            f"times such as {quote(cell)} are taken as {meaning}. If that is meant, set "
            f"time_format={taken}; for {other_meaning}, time_format={other}.",
        )
    return source.time_format


def _units_above_colons(grid: Grid) -> set[str]:
    """The units in the headings of the columns that hold cells such as 45:00."""
    columns = {
        j
        for row in grid.rows
        for j, cell in enumerate(row)
        if cell.count(":") == 1 and _COLON.fullmatch(cell)
    }
    return {unit for row in grid.rows[:60] for j in columns if row[j:] and (unit := stated_unit(row[j]))}
