"""`shopfront template`."""

from pathlib import Path
from typing import Annotated

import typer

from .shell import command_line


def command(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="The workbook to write.")] = Path("shop.xlsx"),
) -> None:
    """Write a small flexible shop as a workbook, with every table and a note on each column."""
    from ...problems.flexible_shop.template import write_template
    from ..results.files import new_files
    from ..results.terminal import say

    if path.suffix.lower() != ".xlsx":
        raise ValueError(f"{path}: the template is a workbook. Give it a name that ends in .xlsx.")
    with new_files(path.parent, [path.name]) as scratch:
        write_template(scratch / path.name)
    say(
        f"Wrote {path}. Point at a heading to read its note, put in your own rows, and delete the sheets "
        f"that you do not need.\nThen: {command_line('solve', path)}"
    )
