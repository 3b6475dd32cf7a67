"""What a CSV file and a workbook that are handed out both do to their cells."""

import re
from typing import Any

FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")  # text that a spreadsheet might run


def tidy(value: Any) -> Any:
    """Drop the rounding error of sums: nobody wants to read 0.30000000000000004."""
    return float(f"{value:.12g}") if isinstance(value, float) and not value.is_integer() else value
