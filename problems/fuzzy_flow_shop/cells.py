"""Fuzzy numbers as people write them in a cell."""

import re
from collections.abc import Sequence

from ...toolboxes.text.cells import readings
from ..tables import Table, quote
from ..tables.dates import looks_like_date
from .trapezoid import Trapezoid

_SEVERAL = re.compile(r"[(\[{<] ?[-\d.].*[,; ].*|[\d.]+([,;] ?[\d.]+| [\d.]+){2,7}")
_FORMS = "Write (a, b, c, d), (a, b, c) or one number; with decimal commas, (1,5; 2; 3)."


def looks_fuzzy(cell: str) -> bool:
    """Tell whether a cell holds several numbers."""
    return _SEVERAL.fullmatch(cell) is not None and not readings(cell) and not looks_like_date(cell)


def parse_fuzzy(table: Table, cell: str) -> Trapezoid:
    """Read (a, b, c, d), (a, b, c) or a crisp number; a height follows a semicolon or a colon."""
    if not looks_fuzzy(cell):
        return Trapezoid.crisp(table.number(cell))
    text, height = cell.strip("()[]{}<> "), "1"
    if ":" in text or text.count(";") == 1:
        text, height = re.split(":" if ":" in text else ";", text, maxsplit=1)
    separator = ";" if ";" in text else "," if "," in text else None
    words = [word.strip() for word in text.split(separator)]
    is_unclear = separator == "," and ", " in text and re.search(r"\d,\d", text)
    is_cut = (cell[0] in "([{<") != (cell[-1] in ")]}>")
    if len(words) == 5 and height == "1":
        height = words.pop()
    if is_unclear or is_cut or len(words) not in (3, 4):
        raise ValueError(f"{quote(cell)} is not a fuzzy number. {_FORMS}")
    return trapezoid([table.number(word) for word in words], table.number(height.strip()))


def trapezoid(corners: Sequence[float], height: float) -> Trapezoid:
    """Make a fuzzy number of three or four corners."""
    if list(corners) != sorted(corners):
        written = ", ".join(f"{corner:.12g}" for corner in corners)
        raise ValueError(f"the fuzzy number ({written}) is out of order. Write it from least to greatest.")
    return Trapezoid(corners[0], corners[1], corners[-2], corners[-1], height)
