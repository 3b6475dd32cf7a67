"""Problems and results as HTML for Jupyter, with all of a user's text escaped."""

from collections.abc import Mapping
from decimal import Decimal
from html import escape
from typing import TYPE_CHECKING

import pandas as pd

if TYPE_CHECKING:
    from .problem import Problem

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


def problem_card(problem: "Problem") -> str:
    """Write what an instance is, what is minimised, and how large its search space is."""
    genome, count = problem.genome, problem.genome.count()
    known = getattr(problem, "best_known", {})
    facts = {
        "instance": problem.reading,
        "minimising": ", ".join(problem.objectives),
        "chromosome": f"{genome.representation}, {genome.size:,} genes",
        "chromosomes": f"{count:,}" if count < 10**9 else f"{Decimal(count):.1e}",
        "options": ", ".join(f"{key}={_cell(value)}" for key, value in problem.options.items()),
        "best known": ", ".join(f"{name} {_cell(value)}" for name, value in known.items()),
    }
    return card(f"{type(problem).__name__} {problem.name}", facts)


def _cell(value: object) -> str:
    text = str(value)
    if isinstance(value, float):
        text = f"{round(value, 4):.12g}" if abs(value) >= 1 else f"{value:.4g}"
    return text if len(text) <= 60 else f"{text[:59]}…"
