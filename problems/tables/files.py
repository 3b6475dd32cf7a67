"""Files and folders to grids."""

import gzip
import io
import re
import zlib
from collections import Counter
from dataclasses import replace
from pathlib import Path

from .columns import spelling
from .grid import Grid
from .layouts import unknown_layout
from .limits import MAX_FILE_BYTES, MAX_FILES, check_limit
from .options import ReadOptions
from .text import read_text
from .wording import suggestion
from .workbooks import is_workbook, read_workbook

_SUFFIXES = {".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm"}
_ORIGINALS = {".xls", ".ods"}  # often kept beside their copies in the formats above
_SCRATCH = re.compile(r"(sheet|tabelle|feuil|hoja|foglio|blad|list|arkusz|scratch|temp|tmp|test|old)\d*")
_JSON = re.compile(rb'(\xef\xbb\xbf)?[\s[]*\{\s*"[^"\n]*"\s*:')


def read_path(path: Path, options: ReadOptions) -> list[Grid]:
    """The grids of a file, or of the files in a folder."""
    if not path.exists():
        beside = [other.name for other in path.parent.glob("*")]
        raise FileNotFoundError(f"{path}: there is no such file or folder.{suggestion(path.name, beside)}")
    if not path.is_dir():
        return _read_file(path, options)
    files = sorted(
        file
        for file in path.iterdir()
        if file.suffix.lower() in _SUFFIXES | _ORIGINALS
        and file.is_file()
        and not file.name.startswith((".", "~$"))
    )
    if not files:
        raise ValueError(
            f"{path}: this folder holds no CSV, TSV or txt file and no workbook. Name a file instead."
        )
    check_limit(str(path), len(files), MAX_FILES, "files")
    check_limit(str(path), sum(file.stat().st_size for file in files), MAX_FILE_BYTES, "bytes")
    copies = {file.stem for file in files if file.suffix.lower() in _SUFFIXES}
    grids = [
        (file, grid)
        for file in files
        for grid in _read_file(file, options)
        if file.suffix.lower() in _SUFFIXES or copies.isdisjoint((file.stem, grid.name))
    ]
    # A sheet goes by its file's name if it is called as another file's, or is the only one and "Sheet1".
    sheets = Counter(file for file, grid in grids if grid.rows)
    names = Counter(grid.name for _, grid in grids if grid.rows)
    for file, grid in grids:
        if grid.rows and (names[grid.name] > 1 or (sheets[file] == 1 and is_scratch(grid.name))):
            name = file.stem if sheets[file] == 1 else f"{file.stem} {grid.name}"
            grid.former_names, grid.name = (name, grid.name), name
    # An empty sheet is usual, but an empty file is what a failed export leaves.
    empty = {f"{file}: there is no data in it.": (file.stem,) for file in dict(grids) if not sheets[file]}
    for _, grid in grids:
        grid.warnings |= empty
    return [grid for _, grid in grids]


def is_scratch(name: str) -> bool:
    """Whether a table has a name such as "Sheet1" or "temp", which says nothing."""
    return _SCRATCH.fullmatch(spelling(name)) is not None


def _read_file(path: Path, options: ReadOptions) -> list[Grid]:
    check_limit(str(path), path.stat().st_size, MAX_FILE_BYTES, "bytes")
    with path.open("rb") as file:
        content = file.read(MAX_FILE_BYTES + 1)  # a pipe does not know its size
    check_limit(str(path), len(content), MAX_FILE_BYTES, "bytes or more")
    name = path
    if content.startswith(b"\x1f\x8b"):
        content, name = _unzipped(content, path), path.with_suffix("")
    if content.startswith(b"version https://git-lfs"):
        raise ValueError(
            f"{path}: this is a Git LFS pointer, not the data. Fetch the file with `git lfs pull`."
        )
    if is_workbook(content):
        return read_workbook(content, path, options)
    if _JSON.match(content):
        raise unknown_layout(str(path), "This is JSON, whose tables must be saved as CSV or as a workbook")
    return [replace(read_text(content, path, options), name=name.stem)]


def _unzipped(content: bytes, path: Path) -> bytes:
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise ValueError(f"{path}: this gzipped file is damaged. Check that it is whole.") from None
    check_limit(str(path), len(content), MAX_FILE_BYTES, "bytes or more")
    return content
