"""The two instances of Meloni, Naso and Turchiano (their Tables I and III)."""

import pandas as pd

# For each shape, the colours in which it is made. Batches are numbered shape by shape.
_COLORS = {
    "meloni9": ("123", "34", "235", "1"),
    "meloni26": ("123", "34", "235", "1345", "14", "345", "235", "345", "16", "3"),
}
NAMES = tuple(_COLORS)


def named_batches(name: str) -> pd.DataFrame:
    """Return the table of batches of a named instance."""
    pairs = [(f"S{shape}", f"C{color}") for shape, colors in enumerate(_COLORS[name], 1) for color in colors]
    rows = [(batch, *pair) for batch, pair in enumerate(pairs, 1)]
    return pd.DataFrame(rows, columns=["batch", "shape", "color"])
