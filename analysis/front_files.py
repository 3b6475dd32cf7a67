"""A CSV file of fronts, as other tools and spreadsheets save it."""

import io
import re
import warnings
from pathlib import Path

import pandas as pd

from ..toolboxes.text.code_pages import decode
from ..toolboxes.text.labels import is_error_value, lookalikes
from .tables import unguard

_SEPARATORS = ",;\t"
_TEXTS = ("instance", "algorithm", "solution")
_TOP = 50  # lines in which the header is looked for


def read_fronts(path: Path) -> pd.DataFrame:
    """Read the cells as text, with the rows numbered as a spreadsheet does."""
    if not path.is_file():
        raise FileNotFoundError(f"{path}: there is no such file. Name a CSV file of fronts.")
    cells, separator = _cells(path)
    cells = _without_legend(cells.fillna(""))
    names = _names(list(cells.iloc[0]), f"{path}, row {cells.index[0]}")
    table: pd.DataFrame = cells.iloc[1:].set_axis(names, axis=1)
    table = table.mask(table == "").loc[table.map(str.strip).ne("").any(axis=1)]
    if len(table) > 1 and _is_totals(table.iloc[:, 0]):
        warnings.warn(f"{path}, row {table.index[-1]} was left out as a row of totals.", stacklevel=2)
        table = table.iloc[:-1].copy()
    texts = [name for name in table.columns if name.lower() in _TEXTS]
    for name in texts:
        table[name] = table[name].map(unguard, na_action="ignore")
    for name in table.columns:
        if name.lower() in ("instance", "algorithm", "run"):
            _check_labels(table[name].dropna(), path)
    if separator != "," and len(table):
        table.update(_with_decimal_points(table.drop(columns=texts)))
    return pd.DataFrame(table)


def _cells(path: Path) -> tuple[pd.DataFrame, str]:
    """The rows from the header on, and their separator."""
    text, notes = decode(path.read_bytes(), str(path), way_out="save it as UTF-8 CSV")
    for note in notes:
        warnings.warn(f"{path} was {note}.", stacklevel=2)
    above, separator = _find_header(text.split("\n", _TOP)[:_TOP])
    rest = text.split("\n", above)[-1]
    # Labels keep their spaces, as ours must, unless the header shows that the file pads its cells.
    is_padded = re.search(f" {separator}|{separator} ", rest.partition("\n")[0]) is not None
    try:
        cells = pd.read_csv(
            io.StringIO("\n" * above + rest),  # a title's stray quote is gone, but its line still counts
            sep=separator,
            header=None,
            skiprows=above,
            skip_blank_lines=False,
            skipinitialspace=is_padded,
            dtype=str,  # or the instance "001" would become 1
            na_filter=False,  # or the algorithm "NA" would vanish
        )
    except ValueError as error:
        raise ValueError(f"{path}: {str(error).strip()}. Save the fronts as CSV, a row a point.") from None
    cells.index += above + 1
    return cells.apply(lambda column: column.str.strip()) if is_padded else cells, separator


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


def _find_header(lines: list[str]) -> tuple[int, str]:
    """The number of lines above the header (titles, comments and Excel's `sep=`), and the separator."""
    content = {i: line for i, line in enumerate(lines) if not re.match(r'"?(# |sep=)|[\s,;]*$', line)}
    if not content:
        return 0, ","
    separator = max(
        _SEPARATORS, key=lambda mark: (sum(mark in line for line in content.values()), mark != ",")
    )
    wide = (i for i, line in content.items() if separator in line.rstrip(f" {separator}"))
    return next(wide, min(content)), separator


def _names(header: list[str], place: str) -> list[str]:
    if all(pd.notna(pd.to_numeric(name.replace(",", "."), errors="coerce")) for name in header):
        raise ValueError(f"{place}: numbers stand in place of the header. Name the objectives there.")
    names = [unguard(name.strip()) or f"Unnamed: {j}" for j, name in enumerate(header)]
    if twice := [name for name in names if names.count(name) > 1]:
        raise ValueError(f'{place}: two columns are called "{twice[0]}". Rename one.')
    return names


def _with_decimal_points(numbers: pd.DataFrame) -> pd.DataFrame:
    """Turn decimal commas into points, if some comma cannot be one of thousands and no cell has a point."""
    cells = pd.Series(numbers.to_numpy().ravel(), dtype=object).dropna().astype(str)
    commas = cells[cells.str.fullmatch(r"[-+]?\d+,\d+([eE][-+]?\d+)?")]
    if commas.str.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}").all() or cells.str.contains(r"\d\.\d").any():
        return numbers
    return numbers.replace(r"^([-+]?\d+),(?=\d)", r"\1.", regex=True)
