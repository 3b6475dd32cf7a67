"""Text files to grids, whatever separates their cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from .cells import clean
from .decoding import decode
from .grid import Grid
from .limits import MAX_CELLS, MAX_ROWS, check_limit
from .options import ReadOptions

_DECLARED = re.compile(r'\A"?sep=(.)"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
_GROUP = r'"[^"\n]*"|\([^()\n]*\)|\[[^][\n]*\]'
_WORD = re.compile(rf"(?:{_GROUP})(?!\S)|\S+")
_LONE_DECIMAL = re.compile(r"(?<=\s)\d+,\d+(?!\S)|^\d+,\d+(?=\s+\S)")
_SPACED_NUMBERS = re.compile(r"(?=.*\d +\d{1,2}\b)[-\d.\s]+")


def read_text(content: bytes, path: Path, options: ReadOptions) -> Grid:
    """Split a CSV, TSV or plain text file into cells."""
    place = str(path)
    text, notes = decode(content, place, options.encoding)
    check_limit(place, text.count("\n"), MAX_ROWS, "lines")
    declared = _DECLARED.match(text)
    text = text[declared.end() :] if declared else text
    delimiter = options.delimiter or (declared[1] if declared else _find_delimiter(text))
    if delimiter == " ":
        check_limit(
            place, len(text[: 2 * MAX_CELLS + 2].split(maxsplit=MAX_CELLS)), MAX_CELLS, "cells or more"
        )
        rows = _split_at_spaces(text)
    else:
        check_limit(place, text.count(delimiter), MAX_CELLS, "cells")
        rows = _split_at(delimiter, text, place)
    return Grid(path.stem, place, options, delimiter=delimiter, notes=notes).fill(rows).drop_comments()


def _find_delimiter(text: str) -> str:
    """The mark that splits the most lines into equally many cells; spaces if none does."""
    sample = [line for line in text[:60_000].split("\n") if line.strip()]
    sample = [line for line in sample if not re.match(r"\s*(#\s|//)", line)] or sample
    lines = [_LONE_DECIMAL.sub("0", re.sub(_GROUP, "x", line)) for line in sample]
    counts = {mark: Counter(line.count(mark) for line in lines if mark in line) for mark in "\t;|,"}
    # Routes differ in length, so lines that hold the mark at all count too.
    best = max(counts, key=lambda mark: max(counts[mark].values(), default=0) / 2 + counts[mark].total())
    if best == "," and counts[";"].total() >= counts[","].total():
        best = ";"
    marked = counts[best].total()
    spaced = sum(_SPACED_NUMBERS.fullmatch(line) is not None for line in lines)
    return best if marked > spaced and 4 * marked > len(lines) else " "


def _split_at(delimiter: str, text: str, place: str) -> Iterator[tuple[int, list[str]]]:
    # A quote in a comment must not swallow the lines below it.
    text = re.sub(r"(?m)^(# |//).*", lambda comment: comment[0].replace('"', ""), text)
    reader = csv.reader(io.StringIO(text + "\n\0"), delimiter=delimiter, skipinitialspace=True)
    has_groups = "(" in text or "[" in text
    line = 1
    try:
        for row in reader:
            if row and row[-1].endswith("\0"):
                if row != ["\0"]:
                    raise csv.Error("a quote opens here and never closes")
                return
            cells = _join_groups(row, delimiter) if has_groups else row
            yield line, [cell if cell.isalnum() and cell.isascii() else clean(cell) for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(
            f"{place}, line {line}: {error}. Check the quotes, and that the file is whole."
        ) from None


def _join_groups(row: list[str], delimiter: str) -> list[str]:
    """Put back together a cell such as (1, 2, 3) that was written without quotes."""
    cells: list[str] = []
    for cell in row:
        if cells and re.fullmatch(r"[(\[][-\d.,; ]+", cells[-1]):
            cells[-1] += f"{delimiter} {cell}"
        else:
            cells.append(cell)
    return cells


def _split_at_spaces(text: str) -> Iterator[tuple[int, list[str]]]:
    lines = text.split("\n")
    # In aligned columns, two spaces separate and one belongs to a name such as "Work centre".
    aligned = re.compile(r"\s{2,}|\t")
    sample = [line.strip() for line in lines[:200] if aligned.search(line.strip())]
    is_aligned = len({len(aligned.split(line)) for line in sample}) == 1 and len(sample) > 1
    is_aligned = is_aligned and not any(
        re.search(r"(^|\s\s)[\d.,]+ [\d.,]+|[)\]] [(\[]", line) for line in sample
    )
    is_aligned = is_aligned and 2 * len(sample) > sum(bool(line.strip()) for line in lines[:200])
    for number, line in enumerate(lines, 1):
        if is_aligned and re.search(r"[^\d\s]", line):
            yield number, [clean(cell) for cell in aligned.split(line.strip())]
        elif line.isascii() and not re.search(r'["(\[]', line):
            yield number, line.split()
        else:
            yield number, [clean(word.strip('"')) for word in _WORD.findall(clean(line))]
