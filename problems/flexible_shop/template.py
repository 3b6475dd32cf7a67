"""A small shop in a workbook, with every table and a note on each column, for a planner to overwrite."""

from collections.abc import Mapping, Sequence
from datetime import datetime, time
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill

_MOMENT = "A date with its time of day, or a number of time units since the start."
_WHOSE = "A machine or a group; blank for all. A machine takes its own rows, else its group's, else the rest."
NOTES = {
    "jobs": {
        "job": "Needed: the order's name or number.",
        "product": "The product whose route the job follows. Blank if the operations name the job itself.",
        "quantity": "The number of pieces, which multiplies unit_time.",
        "family": "What machines are set up for, such as a colour. An operation's own family wins.",
        "release": f"The earliest start. {_MOMENT}",
        "due": f"When the job should be complete; blank if it does not matter. {_MOMENT}",
        "weight": "How much its lateness and its flow time count; blank is 1.",
    },
    "operations": {
        "product": "The product whose route this row belongs to. Give a product or a job.",
        "job": "For a route that only one job follows.",
        "operation": "Its number or name. Rows with the same one are alternatives.",
        "machine": "Needed: a machine, a group, or a list such as Saw|Laser. One of them does the work.",
        "duration": "The run time that does not depend on the quantity.",
        "unit_time": "The run time for each piece. Both times are divided by the machine's speed.",
        "quantity": "The number of pieces, if it is not the job's.",
        "setup": "The time to set the machine up. It is spared directly after the same family.",
        "family": "What the machine is set up for, if it is not the job's family.",
        "lag": "Cooling, drying or transport afterwards. It takes no machine, and runs through nights.",
        "needs": "A tool, of which one unit is held from the setup to the end of the run.",
        "after": "The operations that this one waits for, such as 10|20; blank for none. "
        "Delete this column, and each waits for the one before it.",
    },
    "machines": {
        "machine": "Needed: its name.",
        "group": "Its work centre. Other tables may name the group for all its machines.",
        "count": "How many there are: 2 makes Saw 1 and Saw 2. Blank is 1.",
        "speed": "2 halves the run times, but not the setups. Blank is 1.",
        "family": "What it is set up for at the start.",
        "rate": "Money or energy for each time unit in setup or at work, for the objective total_cost.",
    },
    "changeovers": {
        "machine": _WHOSE,
        "from": "Needed: the family that the machine leaves; * is any other.",
        "to": "Needed: the family that comes next; * is any other.",
        "time": "Needed: the time that is added to the setup. The most exact row wins.",
    },
    "shifts": {
        "machine": f"{_WHOSE} With none, it always works.",
        "days": "Needed: Mon-Fri, or Sat|Sun.",
        "from": "Needed: the time of day at which work begins.",
        "to": "Needed: when it ends. A shift that passes midnight belongs to the day on which it begins.",
    },
    "downtime": {
        "machine": "A machine or a group; blank for the whole shop.",
        "from": f"Needed: when the holiday or repair begins. {_MOMENT}",
        "to": "Needed: when work can go on. A whole day ends at 00:00 of the next.",
    },
    "precedences": {
        "before": "Needed: a job that must be complete, such as a part.",
        "after": "Needed: the job that waits for it, such as the assembly.",
    },
    "tools": {
        "tool": "Needed: a mould, a fixture or a kind of worker, as the column needs names it.",
        "count": "Needed: how many there are.",
    },
    "progress": {
        "job": "Needed: the job of work that is done, running or pinned. Delete the row if there is none.",
        "operation": "Needed: its operation.",
        "machine": "Needed: the one machine that does it.",
        "start": f"Needed: the first moment of work. {_MOMENT}",
        "end": "The last moment of work, if it is known.",
    },
    "settings": {
        "setting": "start is the date of time 0. time_unit is what a time of 1 is: seconds, minutes, hours "
        "or days. now is the moment before which nothing new begins. objectives may list what to minimise.",
        "value": "An option on the command line wins over the value here.",
    },
}


def _march(day: int, hour: int, minute: int = 0) -> datetime:
    return datetime(2027, 3, day, hour, minute)


_ROWS: dict[str, list[tuple[Any, ...]]] = {
    "jobs": [
        ("A-101", "Shaft", 40, "grey", None, _march(2, 9), 1),
        ("A-102", "Frame", 10, "red", None, _march(2, 16), 1),
        ("A-103", "Shaft", 25, "red", _march(1, 10), _march(1, 15), 3),
        ("A-104", "Frame", 16, "grey", None, _march(1, 16), 2),
        ("A-105", None, 10, None, None, _march(3, 12), 1),
    ],
    "operations": [
        ("Shaft", None, 10, "Saw", None, 1, None, 10, "bar", None, None, None),
        ("Shaft", None, 20, "Lathes", 5, 6, None, 30, "shaft", None, None, "10"),
        ("Shaft", None, 30, "Paint", None, 1, None, None, None, 120, None, "20"),
        ("Frame", None, 10, "Saw", None, 8, None, 10, "tube", None, None, None),
        ("Frame", None, 20, "New lathe", None, 2, 40, 20, "bush", None, None, None),
        ("Frame", None, 30, "Weld", None, 15, None, 25, "frame", 30, "Welder", "10|20"),
        ("Frame", None, 40, "Paint", None, 4, None, None, None, 120, None, "30"),
        (None, "A-105", 10, "Bench", 20, 9, None, None, None, None, None, None),
        (None, "A-105", 10, "Weld", 20, 6, None, 15, None, None, "Welder", None),
    ],
    "machines": [
        ("Saw", None, None, None, "bar", 0.5),
        ("Old lathe", "Lathes", None, 1, None, 0.8),
        ("New lathe", "Lathes", None, 1.5, None, 1.6),
        ("Weld", None, 2, None, None, 0.9),
        ("Paint", None, None, None, "grey", 1.2),
        ("Bench", None, None, None, None, 0.4),
    ],
    "changeovers": [("Paint", "red", "grey", 45), ("Paint", "*", "*", 20)],
    "shifts": [
        (None, "Mon-Fri", time(7), time(12)),
        (None, "Mon-Fri", time(12, 30), time(16)),
        ("Lathes", "Mon-Fri", time(6), time(18)),
    ],
    "downtime": [("New lathe", _march(2, 6), _march(2, 9))],
    "precedences": [("A-101", "A-105"), ("A-102", "A-105")],
    "tools": [("Welder", 1)],
    "progress": [("A-101", 10, "Saw", _march(1, 7), _march(1, 7, 40))],
    "settings": [("start", _march(1, 0)), ("time_unit", "minutes"), ("now", _march(1, 8))],
}
_FORMATS = {datetime: "yyyy-mm-dd hh:mm", time: "hh:mm"}


def write_template(path: Path) -> None:
    """Write the small shop as an xlsx workbook."""
    write_tables({name: [tuple(NOTES[name]), *rows] for name, rows in _ROWS.items()}, path)


def write_tables(tables: Mapping[str, Sequence[Sequence[Any]]], path: Path) -> None:
    """Write a shop's tables, each as its header and its rows, with the notes on the headings."""
    book = Workbook()
    book.remove(book.worksheets[0])
    for name, rows in tables.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for heading, *cells in sheet.columns:
            heading.font, heading.fill = Font(bold=True), PatternFill("solid", fgColor="DDE6F0")
            heading.comment = Comment(NOTES[name][heading.value], "Shopfront", height=110, width=320)
            for cell in cells:
                cell.number_format = _FORMATS.get(type(cell.value), "General")
            width = max(len(str(cell.value)) for cell in (heading, *cells))
            sheet.column_dimensions[heading.column_letter].width = max(11, width + 2)
        sheet.freeze_panes = "A2"
    book.save(path)
