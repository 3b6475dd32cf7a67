"""`shopfront evaluate`."""

import json
from typing import Annotated

import typer

from .arguments import Instance, Kind, ObjectiveNames, Settings, load_problem, parse_settings


def command(
    kind: Kind,
    instance: Instance,
    solution: Annotated[
        str | None,
        typer.Option(metavar='"1 3 2"', help="Labels separated by spaces; the file's order by default."),
    ] = None,
    objectives: ObjectiveNames = None,
    settings: Settings = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Print the objective values of one solution."""
    from ..results.terminal import number, say, say_table

    problem, _ = load_problem(kind, instance, objectives, parse_settings(settings))
    description = problem.describe(solution)
    infeasibility = problem.why_infeasible(problem.parse(solution))
    say(f"{problem.name}: {problem.reading}", error=as_json)
    if as_json:
        say(
            json.dumps(
                description | ({"feasible": False, "infeasibility": infeasibility} if infeasibility else {})
            )
        )
    else:
        if solution is None:
            say("This is the file's order, not optimised. Give --solution, or search with shopfront solve.")
        values = description["objectives"].items()
        say_table(("objective", "value"), [(name, number(value)) for name, value in values], left=True)
    if infeasibility:
        say(f"This solution is infeasible. {infeasibility}", error=as_json)
