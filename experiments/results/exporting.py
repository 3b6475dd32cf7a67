"""One schedule to hand out: as CSV, as a workbook and as a picture."""

import re
import warnings
from pathlib import Path
from typing import Any

import pandas as pd

from ...analysis.schedules import kind_of, lateness, machine_order
from .files import csv_text, new_files
from .record import Record
from .terminal import number

_PICTURES = (".png", ".pdf", ".svg")
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_WIDE_FONTS = {"Arial Unicode MS", "Malgun Gothic", "Microsoft YaHei", "Noto Sans CJK JP", "Yu Gothic"}
_NO_FONT = "The picture lacks a font for some letters of the labels. The report and the workbook show them."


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
    values = {name: record.front[name][point] for name in record.objectives}
    with new_files(folder, names) as scratch:
        for file in (scratch / name for name in names):
            if file.suffix.lower() == ".csv":
                _write_csv(schedule, file)
            elif file.suffix.lower() == ".xlsx":
                about = {"instance": record.instance, "point": point, **values}
                _write_workbook(_sheets(schedule, about, record.infeasibility), file)
            else:
                scores = ", ".join(
                    f"{name.replace('_', ' ')} {number(value)}" for name, value in values.items()
                )
                warning = "" if record.feasible else " (infeasible)"
                _write_picture(schedule, f"{record.instance}, point {point}{warning}", scores, file)
    return [folder / name for name in names]


def _tidy(value: Any) -> Any:
    """Drop the rounding error of sums: nobody wants to read 0.30000000000000004."""
    return float(f"{value:.12g}") if isinstance(value, float) and not value.is_integer() else value


def _write_csv(schedule: pd.DataFrame, path: Path) -> None:
    def harmless(value: Any) -> Any:
        return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else _tidy(value)

    text = csv_text(schedule.map(harmless).rename(columns=harmless))
    # Without the mark, Excel reads UTF-8 as the local code page.
    path.write_text(text, encoding="ascii" if text.isascii() else "utf-8-sig", newline="")


def _sheets(
    schedule: pd.DataFrame, about: dict[Any, Any], infeasibility: str | None
) -> dict[str, pd.DataFrame]:
    kind = kind_of(schedule)
    if kind == "gantt" and (due := schedule.attrs.get("due")):
        late_by = schedule["job"].map(lateness(schedule, due)).fillna(0.0)
        schedule = schedule.assign(due=schedule["job"].map(due), job_late_by=late_by)
    if kind in (None, "batches"):
        sheets = {"Sequence" if kind else "Schedule": schedule}
    else:
        times = [name for name in ("start", "end", "start_b", "end_b") if name in schedule]
        rank = {machine: place for place, machine in enumerate(machine_order(schedule))}
        by_machine = schedule.sort_values(
            ["machine", *times],
            key=lambda each: each.map(rank) if each.name == "machine" else each,
            kind="stable",
        )
        by_machine = by_machine[["machine", *schedule.columns.drop("machine")]]
        sheets = {"By part" if kind == "loads" else "By job": schedule, "By machine": by_machine}
        if kind == "loads":
            totals = by_machine.groupby("machine", sort=False).agg({"workload": "sum", "capacity": "first"})
            sheets["Loads"] = totals.reset_index()
    facts = [*about.items(), *([("infeasible", infeasibility)] if infeasibility else [])]
    return {**sheets, "Summary": pd.DataFrame(facts, columns=["name", "value"])}


def _write_workbook(sheets: dict[str, pd.DataFrame], path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, table in sheets.items():
        sheet = book.create_sheet(title)
        for column, (name, values) in enumerate(table.items(), 1):
            contents = [str(name), *map(_content, values.tolist())]
            for row, content in enumerate(contents, 1):
                cell = sheet.cell(row, column, content)
                if isinstance(content, str):
                    cell.data_type = "s"  # openpyxl takes "=1+1" for a formula, and "#N/A" for an error
                    if _FORMULA.match(content):
                        cell.quotePrefix = True  # and so would Excel, once the cell is edited
            heading = sheet.cell(1, column)
            heading.font = Font(bold=True)
            width = max(len(str(content)) for content in contents)
            sheet.column_dimensions[heading.column_letter].width = min(60, width + 4)
        sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
        sheet.auto_filter.ref = sheet.dimensions
    book.save(path)


def _content(value: Any) -> Any:
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return None
    if isinstance(value, pd.Timestamp):
        return value.tz_localize(None).to_pydatetime()
    if isinstance(value, int | float) and abs(value) != float("inf"):
        return _tidy(value)
    return _NOT_IN_XML.sub("\ufffd", str(value))


def _write_picture(schedule: pd.DataFrame, title: str, scores: str, path: Path) -> None:
    import matplotlib.pyplot as plt
    from matplotlib.font_manager import get_font_names

    from ...analysis.figures.schedule import plot_schedule
    from ...analysis.figures.style import plain

    fonts = [*plt.rcParams["font.family"], *sorted(_WIDE_FONTS.intersection(get_font_names()))]
    with plt.rc_context({"font.family": fonts}), warnings.catch_warnings(record=True) as caught:
        ax = plot_schedule(schedule, title=title)
        figure = ax.get_figure(root=True)
        assert figure is not None
        figure.supxlabel(plain(scores, 140), fontsize="medium")
        plt.close(figure)
        figure.savefig(path, dpi=170)
    # matplotlib warns once for each letter that it lacks.
    for note in {_NO_FONT if "Glyph" in str(each.message) else str(each.message) for each in caught}:
        warnings.warn(note, stacklevel=4)
