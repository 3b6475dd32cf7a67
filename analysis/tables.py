"""DataFrames as CSV, Markdown and LaTeX. Text in a cell stays text in each."""

import os
import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..toolboxes.files import write_whole

_LATEX = str.maketrans(
    {sign: "\\" + sign for sign in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}"}
    | {"–": "--", "∞": r"$\infty$", "±": r"$\pm$"}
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


def cells(table: pd.DataFrame) -> tuple[list[str], list[list[str]], list[bool]]:
    """The header, the rows as text, and which columns hold numbers. An index of labels becomes a column."""
    table = _flat(table)
    rows = [[cell(value) for value in row] for row in table.itertuples(index=False, name=None)]
    return [cell(name) for name in table.columns], rows, [dtype.kind in "iuf" for dtype in table.dtypes]


def to_markdown(table: pd.DataFrame) -> str:
    """The table as a Markdown pipe table."""
    header, rows, numeric = cells(table)
    # An underscore inside a word is no markup, and names are full of them.
    markup = re.compile(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])")
    lines = [[markup.sub(r"\\\g<0>", text) for text in row] for row in [header, *rows]]
    lines.insert(1, ["---:" if right else "---" for right in numeric])
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def to_latex(table: pd.DataFrame) -> str:
    """The table as a LaTeX `tabular` with the rules of the booktabs package."""
    header, rows, numeric = cells(table)
    head, *body = (" & ".join(text.translate(_LATEX) for text in row) + r" \\" for row in [header, *rows])
    begin = r"\begin{tabular}{" + "".join("r" if right else "l" for right in numeric) + "}"
    return "\n".join([begin, r"\toprule", head, r"\midrule", *body, r"\bottomrule", r"\end{tabular}", ""])


def to_csv(table: pd.DataFrame) -> str:
    """The table at full precision. Text that a spreadsheet would run as a formula gets an apostrophe."""
    table = _flat(table).rename(columns=_guard)
    for name in table.columns[[dtype.kind == "O" for dtype in table.dtypes]]:
        table[name] = table[name].map(_guard)
    return table.to_csv(index=False, lineterminator="\n")


def unguard(text: str) -> str:
    """Take back the apostrophe that `to_csv` added."""
    return text[1:] if re.match("'" + _FORMULA, text) else text


def write_table(table: pd.DataFrame, path: str | os.PathLike[str]) -> Path:
    """Write a table as CSV, Markdown or LaTeX, by the path's ending: `.csv`, `.md` or `.tex`."""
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
