"""A small shop in a workbook, with every table and a note on each column, for a planner to overwrite."""

from datetime import date, datetime, time
from pathlib import Path
from typing import Any

from .writers.notes import NOTES
from .writers.workbook import Row, write_tables

__all__ = ["NOTES", "write_template"]


def _march(day: int, hour: int, minute: int = 0) -> datetime:
    return datetime(2027, 3, day, hour, minute)


def _rows(headings: str, *rows: tuple[Any, ...]) -> list[Row]:
    """Return rows by their headings. A row may leave out its last cells."""
    return [dict(zip(headings.split(), row, strict=False)) for row in rows]


_TABLES = {
    "jobs": _rows(
        "job product quantity family release due weight max_lot",
        ("A-101", "Shaft", 40, "grey", None, _march(2, 9), 1),
        ("A-102", "Frame", 10, "red", None, _march(2, 16), 1),
        ("A-103", "Shaft", 25, "red", _march(1, 10), _march(1, 15), 3),
        ("A-104", "Frame", 16, "grey", None, _march(1, 16), 2, 8),
        ("A-105", None, 10, None, None, _march(3, 12), 1),
    ),
    "operations": [
        *_rows(
            "product operation after machine duration unit_time setup family lag transfer",
            ("Shaft", 10, None, "Saw", None, 1, 10, "bar"),
            ("Shaft", 20, "10", "Lathes", 5, 6, 30, "shaft", None, 20),
            ("Shaft", 30, "20", "Paint", None, 1, None, None, 120),
        ),
        *_rows(
            "product operation after machine unit_time quantity setup family lag needs interruptible",
            ("Frame", 10, None, "Saw", 8, None, 10, "tube"),
            ("Frame", 20, None, "New lathe", 2, 40, 20, "bush"),
            ("Frame", 30, "10|20", "Weld", 15, None, 25, "frame", 30, "Jig + Welder"),
            ("Frame", 40, "30", "Paint", 4, None, None, None, 120, None, "false"),
        ),
        *_rows(
            "job operation machine mode duration unit_time setup needs rate",
            ("A-105", 10, "Bench", "alone", 20, 9, None, "Fitter"),
            ("A-105", 10, "Bench", "as a pair", 20, 5, None, "2 Fitter", 0.8),
            ("A-105", 10, "Weld", None, 20, 6, 15, "Welder"),
        ),
    ],
    "machines": _rows(
        "machine group count speed family rate idle_rate",
        ("Saw", None, None, None, "bar", 0.5),
        ("Old lathe", "Lathes", None, 1, None, 0.8),
        ("New lathe", "Lathes", None, 1.5, None, 1.6),
        ("Weld", None, 2, None, None, 0.9),
        ("Paint", None, None, None, "grey", 1.2, 0.3),
        ("Bench", None, None, None, None, 0.4),
    ),
    "people": _rows(
        "person skills group", ("P1", "Welder|Fitter"), ("P2", "Welder", "Late"), ("P3", "Fitter")
    ),
    "tools": _rows("tool count", ("Jig", 1)),
    "transport": _rows("from to time", ("Lathes", "Paint", 15), ("*", "Paint", 5)),
    "changeovers": _rows("machine from to time", ("Paint", "red", "grey", 45), ("Paint", "*", "*", 20)),
    "shifts": _rows(
        "machine days from to",
        (None, "Mon-Fri", time(7), time(16)),
        ("Lathes", "Mon-Fri", time(6), time(18)),
        ("Late", "Mon-Fri", time(10), time(18)),
    ),
    "overtime": _rows("machine days from to", ("Weld|Paint", date(2027, 3, 1), time(16), time(18))),
    "downtime": _rows(
        "machine days from to",
        (None, "Mon-Fri", time(12), time(12, 30)),
        ("P3", date(2027, 3, 3)),
        ("New lathe", None, _march(2, 6), _march(2, 9)),
    ),
    "precedences": _rows("before after lag", ("A-101", "A-105"), ("A-102", "A-105", 60)),
    "progress": _rows(
        "job operation machine start end", ("A-101", 10, "Saw", _march(1, 7), _march(1, 7, 40))
    ),
    "settings": _rows(
        "setting value", ("start", _march(1, 0)), ("time_unit", "minutes"), ("now", _march(1, 8))
    ),
}


def write_template(path: Path) -> None:
    """Write the small shop as an xlsx workbook."""
    write_tables(_TABLES, path, all_columns=True)
