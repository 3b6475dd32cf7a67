"""Tables as the sheets of a workbook, fit to print. Text stays text."""

import re
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break

from ...problems.tables.workbooks.writing import new_workbook
from .cells import FORMULA, tidy
from .sheets import SheetContent

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # Excel reads _x1200_ as one letter
_DATE = "ddd yyyy-mm-dd hh:mm"
_MOST_LETTERS, _MOST_PAGE_BREAKS = 32_767, 1023  # that Excel takes in a cell, and in a sheet


def write_workbook(sheets: Mapping[str, SheetContent], path: Path) -> None:
    """Write each table under its title, with a heading that stays in view and filters."""
    with new_workbook(path) as book:
        for title, sheet in sheets.items():
            _fill(book.create_sheet(title), sheet)


def _fill(page: Any, sheet: SheetContent) -> None:
    columns = [[*map(_content, [str(name), *values.tolist()])] for name, values in sheet.table.items()]
    _lay_out(page, sheet, columns)
    formats = [(sheet.formats or {}).get(str(name)) for name in sheet.table]
    rows = zip(*columns, strict=True)
    page.append([_cell(page, name, font=Font(bold=True)) for name in next(rows)])
    for row in rows:
        page.append([_cell(page, content, form) for content, form in zip(row, formats, strict=True)])


def _lay_out(page: Any, sheet: SheetContent, columns: list[list[Any]]) -> None:
    for place, contents in enumerate(columns, 1):
        width = max(len(str(content)) for content in set(contents))
        page.column_dimensions[get_column_letter(place)].width = min(60, width + 4)
    last_row = len(sheet.table) + 1
    page.freeze_panes, page.print_title_rows = "A2", "1:1"
    page.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{last_row}"
    page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0
    page.sheet_properties.pageSetUpPr.fitToPage = page.print_options.gridLines = True
    if sheet.unprinted:
        page.print_area = f"A1:{get_column_letter(len(columns) - sheet.unprinted)}{last_row}"
    if sheet.page_by:
        codes = pd.factorize(sheet.table[sheet.page_by])[0]
        for row in np.flatnonzero(np.diff(codes))[:_MOST_PAGE_BREAKS].tolist():
            page.row_breaks.append(Break(row + 2))


def _content(value: Any) -> Any:
    if isinstance(value, str):
        return _LIKE_AN_ESCAPE.sub("_x005F_", _NOT_IN_XML.sub("\ufffd", value))[:_MOST_LETTERS] or None
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return None
    if isinstance(value, datetime):
        return pd.Timestamp(value).to_pydatetime().replace(tzinfo=None)
    if isinstance(value, int | float) and abs(value) != float("inf"):
        return tidy(value)
    return _content(str(value))


def _cell(page: Any, content: Any, form: str | None = None, font: Font | None = None) -> Any:
    """Return the content as it is where openpyxl does right by it, which is much quicker."""
    risky = isinstance(content, str) and (content.startswith("#") or FORMULA.match(content))
    if isinstance(content, datetime):
        form = _DATE + ":ss" * bool(content.second)
    if not (risky or form or font):
        return content
    cell = WriteOnlyCell(page)
    if form:
        cell.number_format = form
    if font:
        cell.font = font
    cell.value = content
    if risky:
        cell.data_type = "s"  # openpyxl takes "=1+1" for a formula, and "#N/A" for an error
        cell.quotePrefix = True  # and so would Excel, once the cell is edited
    return cell
