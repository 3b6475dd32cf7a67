"""Text to rows of cells, whatever separates the cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

from .cells import clean

_DECLARED = re.compile(r'\A"?sep=(.)"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
_GROUP = r'"[^"\n]*"|\([^()\n]*\)|\[[^][\n]*\]'
_WORD = re.compile(rf"(?:{_GROUP})(?!\S)|\S+")
_GAP = re.compile(r"\s{2,}|\t")
_LONE_DECIMAL = re.compile(r"(?<=\s)\d+,\d+(?!\S)|^\d+,\d+(?=\s+\S)")
_SPACED_NUMBERS = re.compile(r"(?=.*\d +\d{1,2}\b)[-\d.\s]+")


def without_declaration(text: str) -> tuple[str, str | None]:
    """Remove Excel's first line `sep=;`, and return the rest with the delimiter that it declares."""
    declared = _DECLARED.match(text)
    return (text[declared.end() :], declared[1]) if declared else (text, None)


def find_delimiter(text: str) -> str:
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


def split_at(
    delimiter: str, text: str, place: str, *, verbatim: bool = False
) -> Iterator[tuple[int, list[str]]]:
    """Yield the number and the cells of each row. The cells are cleaned, unless `verbatim` is set."""
    # A quote in a comment must not swallow the lines below it.
    text = re.sub(r"(?m)^(# |//).*", lambda comment: comment[0].replace('"', ""), text)
    reader = csv.reader(io.StringIO(text + "\n\0"), delimiter=delimiter, skipinitialspace=not verbatim)
    has_groups = "(" in text or "[" in text
    line = 1
    try:
        for row in reader:
            if row and row[-1].endswith("\0"):
                if row != ["\0"]:
                    raise csv.Error("a quote opens here and never closes")
                return
            cells = _join_groups(row, delimiter) if has_groups else row
            yield (
                line,
                [cell if verbatim or (cell.isalnum() and cell.isascii()) else clean(cell) for cell in cells],
            )
            line = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(
            f"{place}, line {line}: {error}. Check the quotes, and that the file is whole."
        ) from None


def _join_groups(row: list[str], delimiter: str) -> list[str]:
    """Put back together a cell such as (1, 2, 3) that was written without quotes."""
    cells: list[str] = []
    opened = None
    for cell in row:
        if re.fullmatch(r" *[(\[][-\d.,;: ]+", cell):
            opened = len(cells)
        cells.append(cell)
        if opened is not None and re.fullmatch(r" *[-\d.][^([]*[)\]] *", cell):
            cells[opened:], opened = [f"{delimiter} ".join(cells[opened:])], None
    return cells


def _is_aligned(lines: list[str]) -> bool:
    """Whether runs of spaces separate the columns, so that one space may be part of "Work centre"."""
    lines = [line.strip() for line in lines if line.strip()]
    spread = [line for line in lines if _GAP.search(line)]
    if any(re.search(r"(^|\s\s)[\d.,]+ [\d.,]+|[)\]] [(\[]", line) for line in spread):
        return False
    return len({len(_GAP.split(line)) for line in spread}) == 1 and 2 * len(spread) > len(lines) > 1


def _quote_numbered_labels(text: str) -> str:
    """Keep "Machine 1" and "Machine 2" whole. One "Job 1" alone is the corner of a header of numbers."""
    for word in ("job", "order", "machine", "stage"):
        if word in text[:60_000].lower():
            quoted, labels = re.subn(rf"(?<!\S)(?i:{word}) (\d+|[A-Z]):?(?!\S)", r'"\g<0>"', text)
            text = quoted if labels > 1 else text
    return text


def split_at_spaces(text: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the number and the cells of each line of a text whose cells are separated by spaces."""
    is_aligned = _is_aligned(text[:60_000].split("\n")[:200])
    lines = (text if is_aligned else _quote_numbered_labels(text)).split("\n")
    for number, line in enumerate(lines, 1):
        if is_aligned and re.search(r"[^\d\s]", line):
            yield number, [clean(cell) for cell in _GAP.split(line.strip())]
        elif line.isascii() and not re.search(r'["(\[]', line):
            yield number, line.split()
        else:
            yield number, [clean(word.strip('"')) for word in _WORD.findall(clean(line))]
