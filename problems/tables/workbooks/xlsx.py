"""Office Open XML workbooks, Transitional and Strict, which differ in their namespaces and dates."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from ....toolboxes.text.cells import clean
from ..cells import ErrorValue, Uncomputed, to_cell
from ..dates import DAY_ZERO_1904
from ..grid import Grid
from .sheet import Book, Sheet

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_YES = ("1", "true")
# The formats that a workbook need not spell out, as far as they are dates and times (ECMA-376, 18.8.30).
_BUILT_IN = {str(k): "ymd" for k in (*range(14, 18), 22, *range(27, 37), *range(50, 59))} | {
    str(k): "hms" for k in (*range(18, 22), 32, 33, 45, 46, 47)
}


def read_xlsx(archive: ZipFile, book: Book) -> Iterator[Grid]:
    """The grids of the worksheets."""
    # The names of parts ignore case (ECMA-376, part 2), and some programs write them with backslashes.
    archive.NameToInfo.update({_part_name(part.filename): part for part in archive.infolist()})
    main = next(path for kind, path in _links(archive, "").values() if kind == "officeDocument")
    root, links = fromstring(archive.read(main)), _links(archive, main)
    parts = dict(links.values())
    if _is_set(root, "workbookPr", "date1904"):
        book.day_zero = DAY_ZERO_1904
    strings = _elements(archive, parts["sharedStrings"], "si") if "sharedStrings" in parts else ()
    formats = _formats(fromstring(archive.read(parts["styles"]))) if "styles" in parts else []
    cells = _Cells(book, list(map(_text, strings)), formats, _is_set(root, "calcPr", "fullCalcOnLoad"))
    for entry in root.iterfind("{*}sheets/{*}sheet"):
        kind, path = links.get(next((v for key, v in entry.items() if key.endswith("}id")), ""), ("", ""))
        sheet = book.sheet(entry.attrib["name"], entry.get("state", "visible") == "visible")
        if sheet and kind == "worksheet":
            cells.fill(sheet, _elements(archive, path, "row", "mergeCell"))
            yield sheet.grid()


def _part_name(path: str) -> str:
    return path.replace("\\", "/").lower()


def _links(archive: ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the path of each part that this one refers to, by its key."""
    folder, name = posixpath.split(part)
    links = {}
    for link in fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels"))):
        path = posixpath.normpath(posixpath.join(folder, _part_name(link.attrib["Target"]))).lstrip("/")
        if path in archive.NameToInfo or link.attrib["Type"].endswith("/worksheet"):
            links[link.attrib["Id"]] = posixpath.basename(link.attrib["Type"]), path
    return links


def _is_set(root: Element, tag: str, flag: str) -> bool:
    return any(element.get(flag) in _YES for element in root.iterfind(f"{{*}}{tag}"))


def _elements(archive: ZipFile, path: str, *tags: str) -> Iterator[Element]:
    """A part's elements of these kinds, one at a time and with no namespace in any tag."""
    with archive.open(path) as file:
        for _, element in iterparse(file):
            element.tag = element.tag.rpartition("}")[2]
            if element.tag in tags:
                yield element
                element.clear()


def _formats(styles: Element) -> list[str]:
    """By style: its format of numbers."""
    own = {form.get("numFmtId"): form.get("formatCode", "") for form in styles.iterfind("{*}numFmts/*")}
    keys = [style.get("numFmtId", "0") for style in styles.iterfind("{*}cellXfs/*")]
    return [own.get(key, _BUILT_IN.get(key, "")) for key in keys]


def _text(string: Element) -> str:
    """A string with all its runs, but not the guide to its pronunciation."""
    runs = (part.text if part.tag == "t" else part.findtext("t") for part in string if part.tag != "rPh")
    return _unescaped("".join(run or "" for run in runs))


def _unescaped(text: str) -> str:
    if "_x" in text:
        text = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return clean(text)


def _place(reference: str) -> tuple[int, int]:
    """The row and the column of a cell such as "AB12"."""
    letters, column = reference.rstrip("0123456789"), 0
    for letter in letters[:4].upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(reference[len(letters) :]), column


@dataclass
class _Cells:
    """What it takes to understand the cells of a workbook."""

    book: Book
    strings: list[str]
    formats: list[str]
    awaits_calculation: bool  # as the programs that write formulas without computing them declare

    def fill(self, sheet: Sheet, elements: Iterator[Element]) -> None:
        """Put in the rows and merged ranges. Such programs leave no value for a formula, or 0 for all."""
        row, zeros, is_computed = 0, [], not self.awaits_calculation
        for element in elements:
            if element.tag == "mergeCell":
                corners = element.attrib["ref"].split(":")
                (top, left), (bottom, right) = _place(corners[0]), _place(corners[-1])
                sheet.merge(range(top, bottom + 1), range(left, right + 1))
                continue
            row, column = int(float(element.get("r", row + 1))), 0
            for cell in element.findall("c"):
                column = _place(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
                value, formula = cell.findtext("v"), cell.findtext("f")
                text = self._value(cell, value)
                if formula is not None:
                    if not (text or (cell.get("t") == "str" and value is not None)):
                        text = Uncomputed(f"={formula}")
                    elif value in ("0", ""):
                        zeros.append((row, column, formula))
                    else:
                        is_computed = True
                sheet.put(row, column, text)
        for row, column, formula in [] if is_computed else zeros:
            sheet.put(row, column, Uncomputed(f"={formula}"))

    def _value(self, cell: Element, value: str | None) -> str:
        kind, style = cell.get("t") or "n", int(cell.get("s") or 0)
        form = self.formats[style] if style < len(self.formats) else ""
        if (string := cell.find("is")) is not None:
            return _text(string)
        if not value:
            return ""
        match kind:
            case "n":
                return self.book.number(int(value) if value.isdecimal() else float(value), form)
            case "s":
                return self.strings[int(value)]
            case "b":
                return str(value in _YES)
            case "e":
                return ErrorValue(value)
            case "d":
                return self._date(value, form)
        return _unescaped(value)

    def _date(self, value: str, form: str) -> str:
        """A Strict workbook writes a long duration as a date in 1900."""
        from openpyxl.utils.datetime import from_ISO8601, to_excel

        moment = from_ISO8601(value)
        if isinstance(moment, date) and moment.year < self.book.day_zero.year + 3:
            days = to_excel(moment, self.book.day_zero)  # type: ignore[no-untyped-call]
            return self.book.number(days, form or "ymd")
        return to_cell(moment)
