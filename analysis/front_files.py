"""Text files of fronts, as spreadsheets, jMetal and moocore write them."""

import csv
import re
import warnings
from collections import Counter
from pathlib import Path

import pandas as pd

from ..toolboxes.text.code_pages import decode
from ..toolboxes.text.labels import is_error_value, lookalikes
from ..toolboxes.text.splitting import find_delimiter, split_at, split_at_spaces, without_declaration
from .dominance import is_nondominated
from .recording import default_names
from .tables import unguard

_TEXTS = ("instance", "algorithm", "solution")
_NUMBER = re.compile(r"\s*[-+]?((\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?|inf(inity)?|nan)\s*", re.IGNORECASE)
_COMMENT = re.compile(r'\s*"?#(?!N/A|[A-Z]{3})')
_HEADER_WITHIN = 50  # lines

Rows = dict[int, list[str]]  # the cells of the lines that are not empty, by line number


def read_fronts(path: Path) -> pd.DataFrame:
    """Read the cells of a file as text, indexed by line number.

    A file without a header gets the columns f1, f2, ... Where empty lines separate runs, `run` is added.
    """
    if not path.is_file():
        raise FileNotFoundError(f"{path}: there is no such file. Name a text file of fronts.")
    rows, delimiter = _rows(path)
    first = min(rows)
    numbers = [cell for cell in rows[first] if _NUMBER.fullmatch(cell)]
    # A heading may be a whole number, but beside a fraction a word is a fault in the first point.
    has_header = len(numbers) < len(rows[first]) and not re.search(r"\d[.,]\d", " ".join(numbers))
    if has_header:
        table = _below_header(rows, path)
    else:
        if (
            delimiter != " "
            and len(rows[first]) > 1
            and rows[first] == list(map(str, range(len(rows[first]))))
        ):
            raise ValueError(
                f"{path}, row {first} could be a point, or the column numbers that pandas writes as a "
                f"header. For a point, put a header above it; otherwise name the objectives in its place."
            )
        rows = {line: cells for line, cells in rows.items() if not _COMMENT.match(cells[0])}
        table = _cells(rows, len(rows[first]), path).set_axis(default_names(len(rows[first])), axis=1)
    table = table.mask(table == "")
    texts = [name for name in table.columns if name.lower() in _TEXTS]
    for name in texts:
        table[name] = table[name].map(unguard, na_action="ignore")
    for name in table.columns:
        if name.lower() in ("instance", "algorithm", "run"):
            _check_labels(table[name].dropna(), path)
    if delimiter != "," and len(table):
        table.update(_with_decimal_points(table.drop(columns=texts)))
    return _with_runs(table, texts, path, has_header=has_header)


def _rows(path: Path) -> tuple[Rows, str]:
    """Return the rows from the header or the first point on, and their delimiter."""
    text, notes = decode(path.read_bytes(), str(path), way_out="save it as UTF-8 CSV")
    for note in notes:
        warnings.warn(f"{path} was {note}.", stacklevel=2)
    text, declared = without_declaration(text)
    delimiter = declared or _delimiter(text)
    above = _lines_above_table(text.split("\n", _HEADER_WITHIN)[:_HEADER_WITHIN], delimiter)
    text = text.split("\n", above)[-1]
    # Labels keep their spaces, as ours must, unless the first line shows that the file pads its cells.
    is_padded = any(padding in text.partition("\n")[0] for padding in (f" {delimiter}", f"{delimiter} "))
    text = "\n" * above + text
    limit = csv.field_size_limit(max(len(text), csv.field_size_limit()))  # a large shop's solution is long
    try:
        if delimiter == " ":
            lines = list(split_at_spaces(text))
        else:
            lines = list(split_at(delimiter, text, str(path), verbatim=not is_padded))
    finally:
        csv.field_size_limit(limit)
    rows = {line: _trimmed(cells) for line, cells in lines if "".join(cells).strip()}
    if not rows:
        raise ValueError(f"{path} is empty. Save the fronts as CSV, a row a point.")
    first = min(rows)
    if delimiter == " " and len(rows) > 1 and all(len(cells) == 1 for cells in list(rows.values())[1:]):
        is_heading = not all(map(_NUMBER.fullmatch, rows[first]))
        rows[first] = [" ".join(rows[first])] if is_heading else rows[first]  # such as "total cost"
    return rows, delimiter


def _delimiter(text: str) -> str:
    """Find the delimiter. Lines such as "55,3 1 2" have a comma and a solution, if a header has it too."""
    delimiter, first = find_delimiter(text), text.lstrip().partition("\n")[0]
    return "," if delimiter == " " and re.search(r'(?i),\s*"?solution', first) else delimiter


def _lines_above_table(lines: list[str], delimiter: str) -> int:
    """Count the titles, comments and empty lines at the top."""
    content = {i: line for i, line in enumerate(lines) if not re.match(r'\s*"?#(\s|$)|[\s,;]*$', line)}
    if delimiter == " ":
        widths = {i: len(line.split()) for i, line in content.items() if not _COMMENT.match(line)}
        usual = Counter(reversed(widths.values())).most_common(1)
        titles = [i for i in widths if widths[i] != usual[0][0] and not _NUMBER.match(content[i])]
        # A heading may have several words, so the line just above the first point is no title.
        starts = (i for i in widths if i not in titles or _NUMBER.match(content.get(i + 1, "")))
    else:
        starts = (
            i
            for i, line in content.items()
            if delimiter in line.rstrip(f" {delimiter}") or _NUMBER.fullmatch(line)
        )
    return next(starts, min(content, default=0))


def _trimmed(cells: list[str]) -> list[str]:
    while not cells[-1].strip():
        cells.pop()
    return cells


def _cells(rows: Rows, width: int, path: Path) -> pd.DataFrame:
    for line, cells in rows.items():
        if len(cells) > width:
            raise ValueError(
                f"{path}, line {line} has {len(cells)} cells, but the table has {width} columns. "
                "Give each point a line, and each objective a column."
            )
    padded = [cells + [""] * (width - len(cells)) for cells in rows.values()]
    return pd.DataFrame(padded, index=list(rows), columns=range(width), dtype=object)


def _below_header(rows: Rows, path: Path) -> pd.DataFrame:
    """Return the table whose first row is its header, without a legend beside it or totals below it."""
    header = rows[min(rows)]
    # Beyond an empty column there may be a legend that has no heading.
    is_apart = all(not "".join(cells[len(header) : len(header) + 1]) for cells in rows.values())
    cells = _without_legend(_cells(rows, max(map(len, rows.values())) if is_apart else len(header), path))
    names = [unguard(name.strip()) or f"Unnamed: {j}" for j, name in enumerate(cells.iloc[0])]
    if twice := [name for name in names if names.count(name) > 1]:
        raise ValueError(f'{path}, row {min(rows)}: two columns are called "{twice[0]}". Rename one.')
    table: pd.DataFrame = cells.iloc[1:].set_axis(names, axis=1)
    table = table.loc[table.ne("").any(axis=1)]
    if len(table) > 1 and _is_totals(table.iloc[:, 0]):
        warnings.warn(f"{path}, row {table.index[-1]} was left out as a row of totals.", stacklevel=2)
        return table.iloc[:-1]
    return table


def _with_runs(table: pd.DataFrame, texts: list[str], path: Path, *, has_header: bool) -> pd.DataFrame:
    """Number the runs that empty lines or comments separate, unless a column does."""
    blocks = table.index.to_series().diff().ne(1).cumsum()
    if blocks.nunique() < 2 or table.columns.str.lower().isin(["run", "seed"]).any():
        return table
    if not has_header:
        return table.assign(run=blocks)
    # Under a header, empty lines may also be mere layout: after every row, or within a single front.
    labels = [table[name] for name in texts if name.lower() != "solution"]
    runs = blocks.groupby(labels).rank(method="dense") if labels else blocks
    values = table.drop(columns=texts).apply(pd.to_numeric, errors="coerce").dropna(axis=1)
    if blocks.is_unique or runs.max() == 1 or values.empty or is_nondominated(values.to_numpy(float)).all():
        return table
    warnings.warn(f"{path}: its empty lines were taken to separate runs. If not, remove them.", stacklevel=2)
    return table.assign(run=runs)


def _without_legend(cells: pd.DataFrame) -> pd.DataFrame:
    """Words beyond an empty column, under no heading of ours, are no part of the table."""
    is_empty = (cells == "").all()
    blocks = [cells[block.index] for _, block in is_empty[~is_empty].groupby(is_empty.cumsum())]
    for block in blocks[1:]:
        has_words = block.iloc[1:].map(lambda cell: re.match(r"[^\W\d]", cell) is not None).any(axis=None)
        if has_words and not block.iloc[0].str.lower().isin(_TEXTS).any():
            cells = cells.drop(columns=block.columns)
    return cells


def _is_totals(first_column: "pd.Series[str]") -> bool:
    """Whether the last row, and no other, is called a total."""
    is_total = first_column.str.fullmatch(r"(?i)\s*(grand )?(totals?|sum):?\s*", na=False)
    return bool(is_total.iloc[-1] and is_total.sum() == 1)


def _check_labels(labels: "pd.Series[str]", path: Path) -> None:
    if (errors := labels[labels.map(is_error_value).astype(bool)]).size:
        raise ValueError(
            f'{path}, row {errors.index[0]}, column "{labels.name}": "{errors.iloc[0]}" is a '
            "spreadsheet's error. Mend the formula, or type the value."
        )
    if twins := lookalikes(labels):
        warnings.warn(f'{path}: "{twins[0]}" and "{twins[1]}" look alike, but count as two.', stacklevel=3)


def _with_decimal_points(numbers: pd.DataFrame) -> pd.DataFrame:
    """Turn decimal commas into points, if some comma cannot be one of thousands and no cell has a point."""
    cells = pd.Series(numbers.to_numpy().ravel(), dtype=object).dropna().astype(str)
    commas = cells[cells.str.fullmatch(r"[-+]?\d+,\d+([eE][-+]?\d+)?")]
    if commas.str.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}").all() or cells.str.contains(r"\d\.\d").any():
        return numbers
    return numbers.replace(r"^([-+]?\d+),(?=\d)", r"\1.", regex=True)
