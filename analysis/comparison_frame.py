"""The DataFrame that holds a table of results, and how a notebook shows it."""

import html

import pandas as pd

from .tables import cells, first_summary_row, marked_up, to_latex, to_markdown


class ComparisonTable(pd.DataFrame):
    """What `comparison_table` returns: a DataFrame of text, whose cells also know their numbers."""

    @property
    def _constructor(self) -> type["ComparisonTable"]:
        return ComparisonTable

    @property
    def caption(self) -> str:
        """What the cells, the marks and the last rows mean."""
        return str(self.attrs.get("caption", ""))

    @property
    def details(self) -> pd.DataFrame:
        """A row for each cell of results, with its `runs`, `mean`, `std`, `best`, `mark` and `p_holm`."""
        return pd.DataFrame([each.numbers for each in self.to_numpy().flat if getattr(each, "numbers", None)])

    def to_markdown(self) -> str:  # type: ignore[override]
        """Return the table in Markdown, as `analysis.to_markdown` does."""
        return to_markdown(self)

    def to_latex(self) -> str:  # type: ignore[override]
        """Return the table in LaTeX, as `analysis.to_latex` does."""
        return to_latex(self)

    def _repr_html_(self) -> str:
        header, rows, _ = cells(self)
        lines = ["<tr>" + "".join(f"<th>{_html(name)}</th>" for name in header) + "</tr>"]
        summary = first_summary_row(rows)
        for place, row in enumerate(rows):
            rule = ' style="border-top: 1px solid"' if place == summary else ""
            texts = (marked_up(text, _html, "<b>%s</b>") for text in row)
            lines.append(f"<tr{rule}>" + "".join(f"<td>{text}</td>" for text in texts) + "</tr>")
        table = f"<thead>{lines[0]}</thead><tbody>{''.join(lines[1:])}</tbody>"
        caption = f"<p>{_html(self.caption)}</p>"
        return f'<table class="dataframe" style="white-space: nowrap">{table}</table>{caption}'


def _html(text: str) -> str:
    return html.escape(text).replace("$", "<span>$</span>")  # a notebook would set $...$ as mathematics
