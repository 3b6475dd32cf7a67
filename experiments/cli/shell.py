"""Commands as the user can paste them into their own shell."""

import os
import re
import shlex


def command_line(*words: object) -> str:
    """Return a `shopfront` command with its arguments quoted for the shell of this system."""
    # Git Bash and its relatives run on Windows too, and say so in SHELL.
    quote = _quote_for_windows if _is_windows() and "sh" not in os.environ.get("SHELL", "") else shlex.quote
    return " ".join(["shopfront", *(quote(str(word)) for word in words)])


def _is_windows() -> bool:
    return os.name == "nt"


def _quote_for_windows(word: str) -> str:
    """Use double quotes, which both cmd and PowerShell take; cmd has no single ones."""
    if re.fullmatch(r"[\w.:=/\\-]+", word):
        return word
    return '"' + re.sub(r'(\\*)("|$)', lambda end: end[1] * 2 + end[2] * 2, word) + '"'
