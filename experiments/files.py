"""Writing files whole or not at all, and tables as CSV."""

import os
import shutil
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd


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
                f"{folder} already holds a result ({name}). Choose another folder, or remove it."
            )


@contextmanager
def new_files(folder: Path, names: Sequence[str]) -> Iterator[Path]:
    """Yield a scratch folder whose files move into `folder` once all are written, in the order of `names`."""
    check_free(folder, names)
    home = folder if folder.exists() else folder.parent
    scratch = home / f".partial-{uuid.uuid4().hex}"
    scratch.mkdir(parents=True)
    try:
        yield scratch
        check_free(folder, names)
        if not folder.exists():
            scratch.rename(folder)
        for name in names:
            if (scratch / name).exists():
                (scratch / name).rename(folder / name)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def csv_text(table: pd.DataFrame, *, header: bool = True) -> str:
    """Write a table without its index, and with no ".0" in a column of whole numbers."""
    floats = table.select_dtypes("float")
    whole = [
        name for name, column in floats.items() if (np.abs(column) < 2**53).all() and (column % 1 == 0).all()
    ]
    return table.astype(dict.fromkeys(whole, "int64")).to_csv(index=False, header=header, lineterminator="\n")
