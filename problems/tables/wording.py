"""Pieces of messages."""

import difflib
from collections.abc import Iterable, Sequence


def quote(text: object) -> str:
    """A user's text in quotes, short and without control characters."""
    whole = str(text)
    shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in whole[:60])
    return f'"{shown}..."' if len(whole) > 60 else f'"{shown}"'


def listing(texts: Sequence[object], most: int = 8) -> str:
    """The first few texts, quoted."""
    rest = f" and {len(texts) - most} more" if len(texts) > most else ""
    return ", ".join(quote(text) for text in texts[:most]) + rest


def count(number: int, noun: str) -> str:
    """A number with its noun: "1 job", "28 jobs"."""
    return f"{number} {noun}{'' if number == 1 else 's'}"


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that proposes the nearest choice, or nothing when none is near."""
    nearest = difflib.get_close_matches(word, list(choices), n=1)
    return f" Did you mean {quote(nearest[0])}?" if nearest else ""
