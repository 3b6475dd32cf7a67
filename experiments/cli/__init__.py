"""The `shopfront` command. Each command imports what it needs when it runs, so that help is quick."""

import atexit
import gc
import os
import sys
import warnings
from typing import Annotated

import typer

from . import check, compare, evaluate, explain, listing, pick, report, reproduce, run, solve, template
from .arguments import ProblemOptional

app = typer.Typer(
    help="Find the trade-offs of a production schedule.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command("template")(template.command)
app.command("check", cls=ProblemOptional)(check.command)
app.command("solve", cls=ProblemOptional)(solve.command)
app.command("evaluate", cls=ProblemOptional)(evaluate.command)
app.command("pick")(pick.command)
app.command("compare")(compare.command)
app.command("run")(run.command)
app.command("report")(report.command)
app.command("reproduce")(reproduce.command)
app.command("explain")(explain.command)
app.command("list")(listing.command)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"shopfront {version('shopfront')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def _as_sentence(message: Warning | str, category: type[Warning], *_: object, **__: object) -> str:
    from ...problems.tables import ReadingWarning
    from ..results.terminal import printable

    return f"{'Warning' if issubclass(category, ReadingWarning) else 'Note'}: {printable(message)}\n"


def main() -> None:
    """Run the command line; a user's mistake is one message and the exit status 2."""
    warnings.formatwarning = _as_sentence
    # Commands draw into files. The user's backend may need a screen, or be Jupyter's and not installed here.
    os.environ["MPLBACKEND"] = "agg"
    # The libraries' many lasting objects need no sweeping, neither as they load nor at the exit.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    try:
        app(prog_name="shopfront")
    except (ValueError, OSError) as error:
        from ..results.terminal import say

        named = isinstance(error, OSError) and error.filename and error.strerror
        say(
            f"{error.filename}: {error.strerror}." if isinstance(error, OSError) and named else error,
            error=True,
        )
        sys.exit(2)
