"""Problems and results as HTML for Jupyter, with all of a user's text escaped."""

from collections.abc import Mapping
from decimal import Decimal
from html import escape

import pandas as pd

from ..toolboxes.genomes import Genome

# Jupyter would set a label between dollar signs as mathematics, but for these classes.
_NO_MATHEMATICS = "tex2jax_ignore mathjax_ignore"
_LEFT = 'style="text-align: left"'


def card(title: str, facts: Mapping[str, object], table: pd.DataFrame | None = None) -> str:
    """Write a title, the facts that are not empty, and at most twelve rows of a table."""
    rows = "".join(
        f"<tr><th {_LEFT}>{escape(name)}</th><td {_LEFT}>{escape(str(value))}</td></tr>"
        for name, value in facts.items()
        if value not in (None, "")
    )
    below = ""
    if table is not None:
        below = table.map(_cell).to_html(max_rows=12, show_dimensions=len(table) > 12, border=0)
    return (
        f'<div class="{_NO_MATHEMATICS}"><strong>{escape(title)}</strong><table>{rows}</table>{below}</div>'
    )


def search_space(genome: Genome) -> dict[str, str]:
    """Say what a chromosome is, and how many there are."""
    count = genome.count()
    return {
        "chromosome": f"{genome.representation}, {genome.size:,} genes",
        "chromosomes": f"{count:,}" if count < 10**9 else f"{Decimal(count):.1e}",
    }


def listing(values: Mapping[str, object], joint: str) -> str:
    """Write each name and its value, shortened, with `joint` between the two."""
    return ", ".join(f"{name}{joint}{_cell(value)}" for name, value in values.items())


def _cell(value: object) -> str:
    text = str(value)
    if isinstance(value, float):
        text = f"{round(value, 4):.12g}" if abs(value) >= 1 else f"{value:.4g}"
    return text if len(text) <= 60 else f"{text[:59]}…"
