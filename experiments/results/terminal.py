"""Text for a terminal, in which a user's labels stay plain text."""

import re
import sys
from collections.abc import Iterable, Sequence

from rich.cells import cell_len
from rich.console import Console

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_FACT = re.compile(r'(?:"[^"]*"|\([^()]*\)|(?!, ).)+')  # up to a comma outside quotes and brackets
_NEW_TOPIC = re.compile(r"from |in [a-z]+ from |a present plan")


def stderr() -> Console:
    """Return a console for progress bars."""
    return Console(stderr=True, markup=False, emoji=False, highlight=False, force_jupyter=False)


def printable(text: object) -> str:
    """Spell out the control characters that a terminal would obey."""
    return _CONTROL.sub(lambda found: ascii(found.group())[1:-1], str(text))


def say(text: object = "", *, error: bool = False) -> None:
    """Print a line, on standard error if asked, whatever the terminal's encoding."""
    stream = sys.stderr if error else sys.stdout
    encoding = getattr(stream, "encoding", None) or "utf-8"
    print(printable(text).encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)


def reading_lines(reading: str, lead: str = "", width: int = 96) -> list[str]:
    """Break a problem's `reading` into short lines: after `lead` its size, then rules, time and source."""
    first, *facts = [fact.strip() for fact in _FACT.findall(reading)] or [""]
    lines, is_size = [lead + first], True
    for fact in facts:
        was_size, is_size = is_size, is_size and fact[:1].isdigit()
        if was_size != is_size or _NEW_TOPIC.match(fact):
            lines.append(fact)
        elif len(lines[-1]) + len(fact) + 2 > width:
            lines[-1:] = f"{lines[-1]},", fact
        else:
            lines[-1] += f", {fact}"
    return lines


def say_reading(name: str, reading: str, *, error: bool = False) -> None:
    """Print an instance's name, and how it was read."""
    say("\n  ".join(reading_lines(reading, f"{name}: ")), error=error)


def number(value: float) -> str:
    """Write a value with no more decimals than a reader needs."""
    return f"{value:.2f}".rstrip("0").rstrip(".") if abs(value) >= 1000 else f"{value:.6g}"


def say_table(header: Sequence[str], rows: Iterable[Sequence[object]], *, left: bool = False) -> None:
    """Print a table without wrapping or cutting any cell; columns align to the right unless `left`."""
    lines = [[printable(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True)]
        say(
            "  ".join(
                cell + gap if left else gap + cell for cell, gap in zip(line, gaps, strict=True)
            ).rstrip()
        )
