"""A new xlsx workbook, for which a full disk is one plain error."""

import errno
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from openpyxl import Workbook

from ....toolboxes.files import write_whole


@contextmanager
def new_workbook(path: Path) -> Iterator[Any]:
    """Yield a write-only workbook, and save it at the end of the block.

    openpyxl keeps each sheet in a temporary file. If writing fails it leaves them open, and each would print
    a traceback when it is collected.
    """
    book: Any = Workbook(write_only=True)
    try:
        yield book
        for sheet in book.worksheets:
            sheet.close()
        book.save(content := io.BytesIO())
    except Exception as error:
        for sheet in book.worksheets:
            with suppress(Exception):
                sheet.close()
        # With lxml installed, the error is one of its own, with the text "IO_ENOSPC".
        code = getattr(error, "errno", None) or vars(errno).get(str(error).removeprefix("IO_"))
        if isinstance(code, int):
            raise OSError(code, os.strerror(code), str(path)) from None
        raise
    write_whole(path, content.getvalue())
