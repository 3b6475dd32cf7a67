"""Labels in users' files that are not what they seem. The readers of tables and of fronts share this."""

import re
import unicodedata
from collections.abc import Iterable

# Excel's and LibreOffice's, in any language: #N/A, #REF!, #DIV/0!, #NAME?, #NV, #¡VALOR!, Err:502
_ERROR = re.compile(r"#(N/[AD]|NV|Н/Д|[¡¿]?[^\W\da-z]{3,}(/0)?[!?])|Err:\d{3}")


def is_error_value(cell: str) -> bool:
    """Tell whether a cell is what a spreadsheet shows for a formula that failed."""
    return _ERROR.fullmatch(cell) is not None


def lookalikes(labels: Iterable[str]) -> tuple[str, str] | None:
    """Return two labels that differ only in the width of their characters or by a last full stop."""
    first: dict[str, str] = {}
    for label in dict.fromkeys(labels):
        twin = first.setdefault(unicodedata.normalize("NFKC", label).rstrip(".。").casefold(), label)
        if twin.casefold() != label.casefold():
            return twin, label
    return None
