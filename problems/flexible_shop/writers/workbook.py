"""Writing a shop's tables as the sheets of a workbook."""

import re
from collections.abc import Mapping, Sequence
from datetime import date, datetime, time
from pathlib import Path
from typing import Any

from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

from ...tables.limits import MAX_ROWS, check_limit
from ...tables.workbooks.writing import new_workbook
from .notes import NOTES, RARE_NOTES

Row = dict[str, Any]  # by heading; None, or no entry, is a blank cell
_KEPT = "Shown in the report and the exports. It changes no plan."
_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "hh:mm"}
_NEEDS_ESCAPE = re.compile(r"[\x00-\x1f]|_(?=x[0-9A-Fa-f]{4}_)")  # ECMA-376, part 1, 22.9.2.19


def write_tables(tables: Mapping[str, Sequence[Row]], path: Path, *, all_columns: bool = False) -> None:
    """Write the tables that have rows, with the notes on their headings.

    Args:
        tables: The rows of each table, by its name in `NOTES`.
        path: The xlsx file to write.
        all_columns: Whether to add the columns that no row has.
    """
    for name, rows in tables.items():
        check_limit(f'{path}, sheet "{name}"', len(rows), MAX_ROWS - 1, "rows")
    with new_workbook(path) as book:
        for name in filter(tables.get, dict.fromkeys([*NOTES, *RARE_NOTES])):
            usual, rows = NOTES.get(name, {}), tables[name]
            given = {heading for row in rows for heading, value in row.items() if value is not None}
            notes = RARE_NOTES.get(name, {}) | usual
            headings = [
                heading for heading in notes if heading in given or (all_columns and heading in usual)
            ]
            headings += [heading for heading in rows[0] if heading not in notes]
            sheet = book.create_sheet(name)
            sheet.freeze_panes = "A2"
            for number, heading in enumerate(headings, 1):
                width = max(len(str(row.get(heading))) for row in rows[:1000])
                sheet.column_dimensions[get_column_letter(number)].width = min(
                    max(9, width, len(heading)) + 2, 40
                )
            sheet.append([_heading(sheet, heading, notes.get(heading, _KEPT)) for heading in headings])
            for row in rows:
                sheet.append([_cell(sheet, row.get(heading)) for heading in headings])


def _heading(sheet: Any, text: str, note: str) -> Cell:
    cell = _cell(sheet, text) or WriteOnlyCell(sheet)
    cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="DDE6F0")
    cell.comment = Comment(note, "Shopfront", height=130, width=340)
    return cell


def _cell(sheet: Any, value: Any) -> Cell | None:
    if value is None or value == "":
        return None
    if isinstance(value, str):
        cell = WriteOnlyCell(sheet, _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", value))
        cell.data_type = "s"  # openpyxl takes "=1+1" for a formula
    elif isinstance(value, float):
        cell = WriteOnlyCell(sheet, repr(float(value)).removesuffix(".0"))
        cell.data_type = "n"  # openpyxl would drop the 17th digit
    else:
        cell = WriteOnlyCell(sheet, value)
        cell.number_format = _FORMATS.get(type(value), "General")
    return cell
