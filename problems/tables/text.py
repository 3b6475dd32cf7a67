"""Text files to grids, whatever separates their cells."""

import re
from pathlib import Path

from ...toolboxes.text.code_pages import decode
from ...toolboxes.text.splitting import find_delimiter, split_at, split_at_spaces, without_declaration
from .grid import Grid
from .limits import MAX_CELLS, MAX_ROWS, check_limit
from .options import ReadOptions


def read_text(content: bytes, path: Path, options: ReadOptions) -> Grid:
    """Split a CSV, TSV or plain text file into cells."""
    place = str(path)
    text, notes = decode(content, place, options.encoding)
    check_limit(place, text.count("\n"), MAX_ROWS, "lines")
    text, declared = without_declaration(text)
    delimiter = options.delimiter or declared or find_delimiter(text)
    if delimiter == " ":
        check_limit(place, _count_words(text), MAX_CELLS, "cells")
        rows = split_at_spaces(text)
    else:
        check_limit(place, text.count(delimiter), MAX_CELLS, "cells")
        rows = split_at(delimiter, _with_one_delimiter(text, delimiter), place)
    return Grid(path.stem, place, options, delimiter=delimiter, notes=notes).fill(rows).drop_comments()


def _with_one_delimiter(text: str, delimiter: str) -> str:
    """Part a size line "20 5" too, and the labels of a file whose every line is like "Job 1: 7, 3, 9"."""
    text = re.sub(r"\A(\s*\d+) +(\d+) *(?=\n)", lambda size: delimiter.join(size.groups()), text)
    mark = re.escape(delimiter)
    label = re.compile(rf"(?m)^([^\W\d][^:\n{mark}]*):(?= *[\d.]+ *{mark})")
    if label.match(text) and all(label.match(line) for line in text.split("\n") if line.strip()):
        return label.sub(lambda match: match[1] + delimiter, text)
    return text


def _count_words(text: str) -> int:
    step = 1_000_000  # a piece at a time, so that a file beyond the limit takes no memory
    return sum(len(text[i : i + step].split()) for i in range(0, len(text), step))
