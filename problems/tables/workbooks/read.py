"""Any workbook, within the limits on size."""

import io
import zipfile
from collections.abc import Iterator
from pathlib import Path

from ..grid import Grid
from ..limits import MAX_UNPACKED_BYTES, check_limit
from ..options import ReadOptions
from .ods import read_ods
from .sheet import Book
from .xls import read_xls
from .xlsx import read_xlsx

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    """Whether a file begins as an xlsx, ods or xls workbook does."""
    return content.startswith((_ZIP, _OLE))


def read_workbook(content: bytes, path: Path, options: ReadOptions) -> list[Grid]:
    """The visible sheets of a workbook, with formulas as their last computed values."""
    try:
        book = Book(str(path), options)
        return [*_sheets(content, book), *book.hidden]
    except Exception as error:  # a damaged file fails in the archive, its XML or its records, in many ways
        if isinstance(error, ValueError) and str(error).startswith(str(path)):
            raise
        fault = (
            "this is no xlsx or ods workbook, or it is damaged or cut short"
            if content.startswith(_ZIP)
            else "this is a workbook with a password, or an old xls workbook that is damaged"
        )
        raise ValueError(f"{path}: {fault}. Save it again as plain xlsx or CSV.") from error


def _sheets(content: bytes, book: Book) -> Iterator[Grid]:
    if content.startswith(_OLE):
        yield from read_xls(content, book)
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(part.file_size for part in archive.infolist())
        check_limit(book.place, size, MAX_UNPACKED_BYTES, "bytes unpacked")
        yield from (read_ods if "content.xml" in archive.namelist() else read_xlsx)(archive, book)
