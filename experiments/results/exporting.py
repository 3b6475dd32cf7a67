"""One schedule to hand out: as CSV, as a workbook and as a picture.

openpyxl and matplotlib load only when they are needed: they would add a second to every command.
"""

from pathlib import Path
from typing import Any

import pandas as pd

from ...analysis.schedules import kind_of
from ...toolboxes.files import naming
from .cells import FORMULA, tidy
from .files import csv_text, new_files
from .notes import notes_of
from .outcomes import outcome_texts
from .record import Record
from .sheets import sheets_of
from .units import Units

_PICTURES = (".png", ".pdf", ".svg")


def export(record: Record, point: int, schedule: pd.DataFrame, path: Path) -> list[Path]:
    """Write the one file that the ending of `path` names, or all that suit into the folder `path`."""
    if path.suffix.lower() in (".csv", ".xlsx", *_PICTURES):
        folder, names = path.parent, [path.name]
    elif path.suffix.lower() in (".xls", ".ods", ".tsv", ".txt", ".jpg", ".jpeg", ".html", ".json"):
        raise ValueError(
            f"{path}: a schedule is written as .csv, .xlsx, .png, .pdf or .svg, or into a folder."
        )
    else:
        folder, names = path, ["schedule.csv", "schedule.xlsx", *["schedule.png"] * bool(kind_of(schedule))]
    with new_files(folder, names) as scratch:
        for name in names:
            with naming(scratch / name):
                _write(record, point, schedule, scratch / name)
    return [folder / name for name in names]


def _write(record: Record, point: int, schedule: pd.DataFrame, file: Path) -> None:
    if file.suffix.lower() == ".csv":
        _write_csv(pd.DataFrame(schedule).join(notes_of(record.problem, schedule)), file)
    elif file.suffix.lower() == ".xlsx":
        from .workbook import write_workbook

        write_workbook(sheets_of(record, point, schedule), file)
    else:
        from .picture import write_picture

        warning = "" if record.feasible else " (infeasible)"
        write_picture(schedule, f"{record.instance}, point {point}{warning}", _scores(record, point), file)


def _scores(record: Record, point: int) -> str:
    units = Units.of(record.problem)
    values = (
        f"{units.words(name)} {units.value(name, record.front[name][point])}" for name in record.objectives
    )
    return ", ".join(
        [*values, *(f"{name} {text}" for name, (text,) in outcome_texts(record, [point]).items())]
    )


def _write_csv(schedule: pd.DataFrame, path: Path) -> None:
    def harmless(value: Any) -> Any:
        return f"'{value}" if isinstance(value, str) and FORMULA.match(value) else tidy(value)

    text = csv_text(schedule.map(harmless).rename(columns=harmless))
    # Without the mark, Excel reads UTF-8 as the local code page.
    path.write_text(text, encoding="ascii" if text.isascii() else "utf-8-sig", newline="")
