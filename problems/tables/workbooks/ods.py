"""OpenDocument spreadsheets."""

import re
from collections.abc import Iterator
from datetime import datetime
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from ....toolboxes.text.cells import clean
from ....toolboxes.text.labels import is_error_value
from ..cells import ErrorValue, Uncomputed, to_cell
from ..grid import Grid
from .sheet import Book, Sheet

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_GAPS = {f"{_TEXT}{name}" for name in ("s", "tab", "line-break")}
_DURATION = re.compile(r"(-?)P(?:0Y0M)?(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def read_ods(archive: ZipFile, book: Book) -> Iterator[Grid]:
    """The grids of the sheets."""
    hidden, sheet, row = set(), None, 1
    with archive.open("content.xml") as file:
        for event, element in iterparse(file, ("start", "end")):
            if element.tag == f"{_TABLE}table":
                if event == "start":
                    is_visible = element.get(f"{_TABLE}style-name") not in hidden
                    sheet, row = book.sheet(element.get(f"{_TABLE}name", ""), is_visible), 1
                elif sheet:
                    yield sheet.grid()
            elif event == "start":
                continue
            elif element.tag == f"{_TABLE}table-row":
                rows = range(row, row := row + _number(element, "rows-repeated"))
                if sheet:
                    _put_row(sheet, rows, element)
                element.clear()
            elif element.tag == f"{_TABLE}null-date" and (day := element.get(f"{_TABLE}date-value")):
                book.day_zero = datetime.fromisoformat(day)
            elif element.tag == f"{_STYLE}style" and any(
                e.get(f"{_TABLE}display") == "false" for e in element
            ):
                hidden.add(element.get(f"{_STYLE}name"))


def _number(element: Element, of: str) -> int:
    return int(element.get(f"{_TABLE}number-{of}", 1))


def _put_row(sheet: Sheet, rows: range, element: Element) -> None:
    column = 1
    for cell in element:
        columns = range(column, column := column + _number(cell, "columns-repeated"))
        if cell.tag != f"{_TABLE}table-cell" or not (text := _value(cell, sheet.book)):
            continue  # the empty rest of a sheet is one cell, repeated a billion times
        height, width = _number(cell, "rows-spanned"), _number(cell, "columns-spanned")
        for i in rows:
            for j in columns:
                sheet.put(i, j, text)
                if height * width > 1:
                    sheet.merge(range(i, i + height), range(j, j + width))


def _value(cell: Element, book: Book) -> str:
    kind, paragraphs = cell.get(f"{_OFFICE}value-type"), cell.findall(f"{_TEXT}p")
    shown = clean(" ".join(map(_text, paragraphs)))
    if cell.get(f"{_CALC}value-type") == "error" or is_error_value(shown):
        return ErrorValue(shown or "#VALUE!")
    if kind in ("float", "percentage", "currency") and (value := cell.get(f"{_OFFICE}value")):
        is_padded = re.fullmatch(r"0\d+", shown) and int(shown) == float(value)
        return shown if is_padded else to_cell(float(value))
    if kind == "date":
        return to_cell(datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"]))
    if kind == "time" and (length := _DURATION.fullmatch(cell.attrib[f"{_OFFICE}time-value"])):
        days, hours, minutes, seconds = (float(length[1] + (part or "0")) for part in length.groups()[1:])
        return book.number(days + hours / 24 + minutes / 1440 + seconds / 86_400, "hms")
    if kind != "string" and not paragraphs and (formula := cell.get(f"{_TABLE}formula")):
        return Uncomputed(formula.removeprefix("of:"))
    return shown or clean(cell.get(f"{_OFFICE}string-value", ""))


def _text(element: Element) -> str:
    inner = ((" " if child.tag in _GAPS else _text(child)) + (child.tail or "") for child in element)
    return (element.text or "") + "".join(inner)
