"""Writing files whole or not at all, and tables as CSV."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...toolboxes.files import draft_in, naming

_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')  # some spreadsheets split at semicolons and tabs
_PADDING = b"\xff"  # occurs in no UTF-8 text
_BYTES_AT_ONCE = 2**18


def check_free(folder: Path, names: Sequence[str]) -> None:
    """Refuse a folder that cannot be made, or in which any of these files would be replaced."""
    nearest = next(each for each in (folder, *folder.absolute().parents) if each.exists())
    if not nearest.is_dir():
        raise NotADirectoryError(f"{nearest} is a file, not a folder. Choose another folder.")
    if not os.access(nearest, os.W_OK):
        raise PermissionError(f"{nearest} cannot be written to. Choose another folder.")
    for name in names:
        if (folder / name).exists():
            raise FileExistsError(
                f"{folder / name} already exists. Choose another place, or remove the old files."
            )


@contextmanager
def new_files(folder: Path, names: Sequence[str]) -> Iterator[Path]:
    """Yield a scratch folder whose files move into `folder` once all are written, in the order of `names`."""
    check_free(folder, names)
    try:
        with draft_in(folder if folder.exists() else folder.parent) as scratch:
            scratch.mkdir()
            yield scratch
            check_free(folder, names)
            if not folder.exists():
                scratch.rename(folder)
            for name in names:
                if (scratch / name).exists():
                    (scratch / name).rename(folder / name)
    except OSError as error:
        name = Path(error.filename or "").name
        with naming(folder / name if name in names else folder / names[0] if len(names) == 1 else folder):
            raise


def csv_text(table: pd.DataFrame, *, header: bool = True) -> str:
    """Write a table without its index. Numbers read back exactly, and whole ones have no ".0"."""
    rows = zip(*(_cells(column.to_numpy()) for _, column in table.items()), strict=True)
    names = [map(_cell, table.columns)] if header else []
    return "".join([",".join(row) + "\n" for row in (*names, *rows)])


def write_long_csv(table: pd.DataFrame, path: Path) -> None:
    """Write what `csv_text` would, for millions of rows: each distinct value is formatted only once."""
    endings = [","] * (table.shape[1] - 1) + ["\n"]
    columns = [_coded(column, ending) for (_, column), ending in zip(table.items(), endings, strict=True)]
    line = np.dtype([("", cells.dtype) for cells, _ in columns])
    step = max(1, _BYTES_AT_ONCE // line.itemsize)
    with naming(path), path.open("wb") as file:
        file.write(csv_text(table[:0]).encode())
        for first in range(0, len(table), step):
            lines = np.empty(min(step, len(table) - first), line)
            for field, (cells, codes) in zip(line.names or (), columns, strict=True):
                lines[field] = cells.take(codes[first : first + step])
            file.write(lines.tobytes().translate(None, _PADDING))


def _coded(column: "pd.Series[Any]", ending: str) -> tuple[NDArray[np.bytes_], NDArray[Any]]:
    """Return a column's distinct cells, padded to one width, and the place of each row's among them."""
    codes, distinct = _factorise(column)
    cells = [(cell + ending).encode() for cell in (*_cells(distinct), "")]  # code -1 is a missing value
    width = 1 << (max(map(len, cells)) - 1).bit_length()  # numpy copies a power of two fastest
    return np.array([cell.ljust(width, _PADDING) for cell in cells]), codes


def _factorise(column: "pd.Series[Any]") -> tuple[NDArray[Any], NDArray[Any]]:
    if isinstance(column.dtype, pd.CategoricalDtype):
        return column.cat.codes.to_numpy(), column.cat.categories.to_numpy()
    values = np.asarray(column)
    if values.dtype.kind in "if" and len(values) and values.min() >= 0 and values.max() < len(values) // 8:
        codes = values.astype(np.min_scalar_type(int(values.max())))
        if (codes == values).all():  # small whole numbers are their own codes
            return codes, np.arange(int(values.max()) + 1)
    codes, distinct = pd.factorize(values, size_hint=1024)
    return codes.astype(np.int32), distinct


def _cells(values: NDArray[Any]) -> list[str]:
    if values.dtype.kind == "M":
        return [
            text.replace("NaT", "").replace("T", " ") for text in np.datetime_as_string(values, "s").tolist()
        ]
    return [_cell(value) for value in (values.tolist() if values.dtype.kind != "m" else pd.Index(values))]


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return "" if value != value else str(value + 0.0).removesuffix(".0")
    text = "" if value is None or value is pd.NA else str(value)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
