"""`shopfront explain`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .arguments import Seed, Settings, load_problem, parse_settings

if TYPE_CHECKING:
    from ...problems import Problem


def command(
    operator: Annotated[
        str,
        typer.Argument(
            metavar="OPERATOR",
            help='A listed operator, FILE.py:FUNCTION, MODULE:FUNCTION, "decoder" or an algorithm.',
        ),
    ],
    parents: Annotated[
        list[str] | None,
        typer.Argument(
            metavar='["3 1 2"]...',
            help="The parents, in labels; for a selection, each one's objective values. Random by default.",
        ),
    ] = None,
    problem: Annotated[
        tuple[str, str] | None,
        typer.Option(metavar="PROBLEM INSTANCE", help="Take chromosomes from this instance: job-shop ft06."),
    ] = None,
    representation: Annotated[
        str | None,
        typer.Option(help="permutation, repetition, vector, parts or real; or a part of the problem's."),
    ] = None,
    size: Annotated[
        int | None, typer.Option(help="Genes in a random parent, or individuals to select from.")
    ] = None,
    kind: Annotated[
        str | None, typer.Option(help="crossover, mutation or selection, if it is unclear.")
    ] = None,
    cuts: Annotated[
        str | None, typer.Option(metavar="3,7", help="Make the operator cut after these places.")
    ] = None,
    positions: Annotated[
        str | None, typer.Option(metavar="2,5", help="Make the operator draw these places, counting from 1.")
    ] = None,
    seed: Seed = None,
    settings: Settings = None,
    check: Annotated[bool, typer.Option("--check", help="Check the operator; exit 1 if it fails.")] = False,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Save the figure (.png, .svg, .pdf) or animation (.gif)."),
    ] = None,
) -> None:
    """Show what an operator, a decoder or an algorithm does."""
    from ...toolboxes import ALGORITHMS
    from .. import teaching
    from ..results.terminal import say

    arguments = parse_settings(settings)
    for key in arguments.keys() & {"operator", "algorithm", "problem", "size", "kind", "seed"}:
        raise ValueError(f"--set cannot set {key}. See `shopfront explain --help`.")
    given: dict[str, Any] = {"representation": representation, "size": size, "kind": kind}
    given |= {"cuts": _places("--cuts", cuts), "positions": _places("--positions", positions)}
    options: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
    whole = operator == "decoder" or operator in ALGORITHMS
    if whole and (options or check or len(parents or ()) > (operator == "decoder")):
        raise ValueError(f"{operator} takes --problem, --set, --seed and --out, and a decoder one solution.")
    shop = None
    if problem or whole:
        default = ("job-shop", "ft06") if operator == "decoder" else ("flow-shop", "ta001")
        others = [] if operator == "decoder" else [key.partition(".")[0] for key in arguments]
        shop, arguments = load_problem(*(problem or default), None, arguments, others)

    shown: Any
    if shop and operator == "decoder":
        shown = teaching.explain_decoder(shop, *parents or (), seed=seed)
    elif shop and whole:
        if out is None or out.suffix.lower() != ".gif":
            raise ValueError(f"{operator} is shown as an animation. Name its file: --out {operator}.gif")
        shown = teaching.animate(shop, operator, seed=seed, **arguments)
    elif check:
        if parents or out or size or cuts or positions:
            raise ValueError(
                "--check makes its own parents and no figure. Leave out parents, --size, --cuts, --positions "
                "and --out."
            )
        raise typer.Exit(_check(operator, shop, seed or 0, arguments | options))
    else:
        shown = teaching.explain(operator, *parents or (), problem=shop, seed=seed, **arguments | options)
    if operator not in ALGORITHMS:
        say(shown)
    if out is not None:
        shown.save(out)
        say(f"Wrote {out}.", error=True)


def _places(flag: str, text: str | None) -> list[int] | None:
    try:
        return None if text is None else [int(word) for word in text.replace(",", " ").split()]
    except ValueError:
        raise ValueError(f'{flag} takes whole numbers, such as 3,7, not "{text}".') from None


def _check(operator: str, problem: "Problem | None", seed: int, options: dict[str, Any]) -> int:
    from .. import teaching
    from ..results.terminal import say
    from ..teaching.subject import find_subject

    subject = find_subject(operator, options.pop("kind", None), options)
    options = {**options, "problem": problem, "seed": seed, "kind": subject.kind}
    verdict = teaching.check_operator(subject.function, **options)
    say(verdict)
    if verdict and subject.kind != "selection" and not verdict.real:
        shares = teaching.measure_inheritance(subject.function, **options).dropna(axis=1)
        say("\nWhat its children inherit:")
        say(shares.rename_axis(None).to_string(float_format="{:.2f}".format))
    return 0 if verdict else 1
