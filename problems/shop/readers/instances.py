"""Choosing one instance of a file that holds many, as OR-Library's and Taillard's do."""

import re

from ...tables import Grid, Tables, count, quote
from ...tables.cells import is_whole
from ...tables.header import filled
from ...tables.size import is_numbers, may_be_size
from ...tables.wording import listing, suggestion
from ..named import taillard_name

_HEADING = re.compile(r"instance (\S+)", re.IGNORECASE)


def choose_instance(grid: Grid) -> tuple[Grid, str | None]:
    """The rows of the instance that the option `instance` picks, and its name if it has its own."""
    starts, wanted = size_lines(grid), grid.options.instance
    if len(starts) < 2:
        name = _name(grid, starts[0]) if starts else None
        _check_only(grid.place, wanted, grid.name, name or "")
        return (_block(grid, starts[0], len(grid.rows)) if starts and name else grid), name
    names = [_name(grid, start) or f"{grid.name}-{k}" for k, start in enumerate(starts, 1)]
    k = _position(grid, names)
    return _block(grid, starts[k], [*starts, len(grid.rows)][k + 1]), names[k]


def check_single(tables: Tables) -> None:
    """Refuse the option `instance` for tables, which hold one."""
    _check_only(tables.place, tables.options.instance, tables.name)


def _check_only(place: str, wanted: str | int | None, *names: str) -> None:
    if wanted is not None and str(wanted).lower() not in ("1", *map(str.lower, names)):
        raise ValueError(
            f"{place}: it holds one instance, and no {quote(wanted)}. "
            "Leave the option instance out; a sheet or a folder's file is chosen with sheet."
        )


def size_lines(grid: Grid) -> list[int]:
    """Size lines: each follows text or a whole instance, and wider rows or a caption follow it."""
    starts: list[int] = []
    for i, row in enumerate(grid.rows[:-1]):
        if not may_be_size(row):
            continue
        below = grid.rows[i + 1]
        after_text = i == 0 or not is_numbers(grid.rows[i - 1])
        after_instance = bool(starts) and i - starts[-1] > int(filled(grid.rows[starts[-1]])[0])
        is_taillard = len(filled(row)) > 2 and not is_numbers(below)
        is_wider = is_numbers(below) and len(filled(below)) > 2 == len(filled(row))
        if (after_text or after_instance) and (is_taillard or is_wider):
            starts.append(i)
    return starts


def _name(grid: Grid, start: int) -> str | None:
    for row in reversed(grid.rows[max(start - 3, 0) : start]):
        if match := _HEADING.fullmatch(" ".join(filled(row))):
            return match[1]
    counts = [int(cell) for cell in filled(grid.rows[start])]
    return taillard_name(*counts[:3]) if len(counts) > 2 else None


def _block(grid: Grid, start: int, end: int) -> Grid:
    """An instance's rows, without the words that lead to the next one."""
    while end > start + 1 and not is_whole(filled(grid.rows[end - 1])[0]):
        end -= 1
    return grid.part(range(start, end))


def _position(grid: Grid, names: list[str]) -> int:
    wanted = grid.options.instance
    lowered = [name.lower() for name in names]
    if wanted is not None and str(wanted).lower() in lowered:
        return lowered.index(str(wanted).lower())
    if is_whole(str(wanted)) and 1 <= int(str(wanted)) <= len(names):
        return int(str(wanted)) - 1
    fault = "it" if wanted is None else f"there is no instance {quote(wanted)}. The file"
    raise ValueError(
        f"{grid.place}: {fault} holds {count(len(names), 'instance')}: {listing(names, 10)}. "
        f"Choose one by name or number, as in instance={names[0]} or instance=1."
        + ("" if wanted is None else suggestion(str(wanted), names))
    )
