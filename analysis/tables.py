"""DataFrames as CSV, Markdown and LaTeX. Text in a cell stays text in each."""

import os
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..toolboxes.files import write_whole

PAPER_TABLES = ("comparison", "coverage-comparison", "hypervolume", "hypervolume-tests", "main-effects")
"""The names of the tables that a study writes in all three formats."""
_LATEX = str.maketrans(
    {sign: "\\" + sign for sign in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}"}
    | {"–": "--", "∞": r"$\infty$", "±": r"$\pm$", "−": "$-$", "×": r"$\times$"}
)
_FORMULA = r"'*[=+\-@\t\r]"


def cell(value: Any) -> str:
    """A value as a reader wants it: four significant digits, and a dash for what is undefined."""
    if pd.isna(value) is True:
        return "–"
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if not isinstance(value, float | np.floating):
        return " ".join(str(value).split())
    if 1000 <= abs(float(value)) < 1e15:
        return f"{value:.1f}".removesuffix(".0")
    return f"{value:.4g}".replace("inf", "∞")


class Cell(str):
    """The text of a cell in a table of results: a `figure`, which may be `bold`, and a `mark` after it."""

    figure: str
    mark: str
    bold: bool
    numbers: dict[str, Any]  # what it shows, at full precision

    def __new__(cls, figure: str, mark: str = "", *, bold: bool = False, **numbers: Any) -> "Cell":
        """Join the figure and the mark."""
        self = super().__new__(cls, f"{figure} {mark}".rstrip())
        self.figure, self.mark, self.bold, self.numbers = figure, mark, bold, numbers
        return self


def cells(table: pd.DataFrame) -> tuple[list[str], list[list[Cell]], list[bool]]:
    """Return the header, the rows as text, and which columns hold numbers. An index is a column."""
    table = _flat(table)
    values = list(table.itertuples(index=False, name=None))
    rows = [[value if isinstance(value, Cell) else Cell(cell(value)) for value in row] for row in values]
    numeric = [
        dtype.kind in "iuf" or any(isinstance(row[place], Cell) for row in values[:1])
        for place, dtype in enumerate(table.dtypes)
    ]
    return [cell(name) for name in table.columns], rows, numeric


def marked_up(text: Cell, escape: Callable[[str], str], bold: str) -> str:
    """Write a cell in a markup language, whose pattern for `bold` text holds `%s`."""
    figure = escape(text.figure)
    return f"{bold % figure if text.bold else figure} {escape(text.mark)}".rstrip()


def to_markdown(table: pd.DataFrame) -> str:
    """Write a table in Markdown, with numbers rounded for reading.

    Args:
        table: Any DataFrame. The best values of a `comparison_table` are set in bold.

    Returns:
        A pipe table.
    """
    header, rows, numeric = cells(table)
    # An underscore inside a word is no markup, and names are full of them.
    escape = partial(re.compile(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])").sub, r"\\\g<0>")
    lines = [[marked_up(text, escape, "**%s**") for text in row] for row in [map(Cell, header), *rows]]
    lines.insert(1, ["---:" if right else "---" for right in numeric])
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def to_latex(table: pd.DataFrame) -> str:
    """Write a table in LaTeX, with numbers rounded for reading.

    Args:
        table: Any DataFrame. The best values of a `comparison_table` are set in bold.

    Returns:
        A `tabular` with the rules of the booktabs package.
    """
    header, rows, numeric = cells(table)
    head, *body = (
        " & ".join(marked_up(text, lambda part: part.translate(_LATEX), r"\textbf{%s}") for text in row)
        + r" \\"
        for row in [map(Cell, header), *rows]
    )
    if 0 < (summary := first_summary_row(rows)) < len(rows):
        body.insert(summary, r"\midrule")
    begin = r"\begin{tabular}{" + "".join("r" if right else "l" for right in numeric) + "}"
    return "\n".join([begin, r"\toprule", head, r"\midrule", *body, r"\bottomrule", r"\end{tabular}", ""])


def first_summary_row(rows: list[list[Cell]]) -> int:
    """Return where the rows that sum up a `comparison_table` begin, or 0 for any other table."""
    return max((place for place, row in enumerate(rows, 1) if any(text.numbers for text in row)), default=0)


def to_csv(table: pd.DataFrame) -> str:
    """The table at full precision. Text that a spreadsheet would run as a formula gets an apostrophe."""
    numbers: Any = table.details if hasattr(type(table), "details") else table
    table = _flat(numbers).rename(columns=_guard)
    for name in table.columns[[dtype.kind == "O" for dtype in table.dtypes]]:
        table[name] = table[name].map(_guard)
    return table.to_csv(index=False, lineterminator="\n")


def unguard(text: str) -> str:
    """Take back the apostrophe that `to_csv` added."""
    return text[1:] if re.match("'" + _FORMULA, text) else text


def write_table(table: pd.DataFrame, path: str | os.PathLike[str]) -> Path:
    """Write a table to a file.

    Args:
        table: Any DataFrame. Of a `comparison_table`, a CSV file holds the `details`.
        path: The file, whose ending chooses the format: `.csv`, `.md` or `.tex`.

    Returns:
        The path.
    """
    formats = {".csv": to_csv, ".md": to_markdown, ".tex": to_latex}
    ending = Path(path).suffix.lower()
    if ending not in formats:
        raise ValueError(f"{path}: the ending names no table format. Use .csv, .md or .tex.")
    return write_whole(path, formats[ending](table))


def _guard(value: Any) -> Any:
    return "'" + value if isinstance(value, str) and re.match(_FORMULA, value) else value


def _flat(table: pd.DataFrame) -> pd.DataFrame:
    if isinstance(table.columns, pd.MultiIndex):
        table = table.set_axis([" ".join(map(str, names)).strip() for names in table.columns], axis=1)
    row_numbers = table.index.name is None and table.index.dtype.kind in "iu"
    return table if row_numbers else table.reset_index(allow_duplicates=True)
