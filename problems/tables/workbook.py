"""Workbooks to grids."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .cells import to_cell
from .grid import Grid
from .limits import MAX_CELLS, MAX_ROWS, MAX_UNPACKED_BYTES, check_limit
from .options import ReadOptions
from .wording import quote

_FORMULA_WITHOUT_VALUE = re.compile(rb"</f>(<v ?/>|<v></v>)?</c>")


def read_workbook(content: bytes, path: Path, options: ReadOptions) -> list[Grid]:
    """The visible sheets of an xlsx workbook, with formulas as their last computed values."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles and extensions, which hold no data
            return _read_sheets(content, path, options, _inspect(archive, str(path)))
    except Exception as error:  # a damaged archive fails in the zip, XML or openpyxl layer, in many ways
        if isinstance(error, ValueError) and str(error).startswith(str(path)):
            raise
        raise ValueError(
            f"{path}: this is no xlsx workbook, or it is damaged or cut short. Save it again as xlsx or CSV."
        ) from error


def _inspect(archive: zipfile.ZipFile, place: str) -> bool:
    """Refuse a workbook beyond the limits, and say whether it has formulas that were never computed."""
    check_limit(
        place, sum(part.file_size for part in archive.infolist()), MAX_UNPACKED_BYTES, "bytes unpacked"
    )
    sheets = [archive.read(name) for name in archive.namelist() if "worksheets/" in name]
    check_limit(place, sum(sheet.count(b"<c") for sheet in sheets), MAX_CELLS, "cells")
    return any(_FORMULA_WITHOUT_VALUE.search(sheet) for sheet in sheets)


def _read_sheets(content: bytes, path: Path, options: ReadOptions, uncomputed: bool) -> list[Grid]:
    from openpyxl import load_workbook

    values = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    formulas = load_workbook(io.BytesIO(content), read_only=True) if uncomputed else None
    grids = []
    for sheet in values.worksheets:
        if sheet.sheet_state == "visible" or sheet.title == options.sheet:
            grid = Grid(sheet.title, f"{path}, sheet {quote(sheet.title)}", options)
            rows = _rows(sheet, formulas[sheet.title] if formulas else None, grid.place)
            grids.append(grid.fill(rows).drop_comments())
    return grids


def _rows(sheet: Any, formulas: Any, place: str) -> Iterator[tuple[int, list[str]]]:
    """The sheet's cells. A formula without a value shows as its text, so that it is not taken for empty."""
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong
    if formulas is not None:
        formulas.reset_dimensions()
    written = formulas.values if formulas is not None else None
    for number, row in enumerate(sheet.rows, 1):
        check_limit(place, number, MAX_ROWS, "rows or more")
        texts = next(written) if written else ()
        if row:
            cells = [_text(cell) for cell in row]
            for j, text in enumerate(texts):
                if not cells[j] and row[j].data_type == "n":
                    cells[j] = to_cell(text)
            yield number, cells


def _text(cell: Any) -> str:
    value = cell.value
    if type(value) is int and cell.has_style and re.fullmatch("00+", cell.number_format):
        return str(value).zfill(len(cell.number_format))  # the user sees 007
    return to_cell(value)
