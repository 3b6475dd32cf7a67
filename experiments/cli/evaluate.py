"""`shopfront evaluate`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .arguments import Instance, Kind, ObjectiveNames, Settings, load_problem, parse_settings

if TYPE_CHECKING:
    from ...problems import Problem


def command(
    kind: Kind,
    instance: Instance,
    solution: Annotated[
        str | None,
        typer.Option(metavar='"1 3 2"', help="Labels separated by spaces; the file's order by default."),
    ] = None,
    schedule: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="A table of job, operation, machine and start, to check and score."
        ),
    ] = None,
    initial: Annotated[
        str | None, typer.Option(metavar="PLAN", help="The present plan, for the objective plan_change.")
    ] = None,
    objectives: ObjectiveNames = None,
    settings: Settings = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Print the objective values of one solution or schedule; exit with 1 if a schedule breaks a rule."""
    from ..results.terminal import say, say_reading

    if solution is not None and schedule is not None:
        raise ValueError("Give --solution or --schedule, not both.")
    problem, _ = load_problem(kind, instance, objectives, parse_settings(settings))
    if initial is not None or "plan_change" in problem.objectives:
        from ..solving.initial import starting_point

        problem = starting_point(problem, initial)[0]
    if schedule is not None:
        _evaluate_schedule(problem, schedule, as_json)
        return
    description = problem.describe(solution)
    infeasibility = problem.why_infeasible(problem.parse(solution))
    say_reading(problem.name, problem.reading, error=as_json)
    if solution is None and not as_json:
        say("This is the file's order, not optimised. Give --solution, or search with shopfront solve.")
    _show(
        problem,
        description | ({"feasible": False, "infeasibility": infeasibility} if infeasibility else {}),
        as_json,
    )
    if infeasibility:
        say(f"This solution is infeasible. {infeasibility}", error=as_json)


def _evaluate_schedule(problem: "Problem", path: Path, as_json: bool) -> None:
    from ...problems import FlexibleShop
    from ...problems.planning import broken_rules, evaluate_schedule, read_schedule
    from ...problems.tables import count
    from ..results.terminal import say, say_reading
    from ..solving.earlier_plans import with_present_plan

    schedule = read_schedule(problem, path)
    if isinstance(problem, FlexibleShop) and not len(problem.data.plan):
        data = problem.data
        if (data.now or (data.start and schedule["start"].min() < 0)) and (
            data.amends_plan or not len(data.pins)
        ):
            problem = with_present_plan(problem, schedule)  # what lies before now is history
    say_reading(problem.name, problem.reading, error=as_json)
    sizes = {name: value for name, value in problem.describe().items() if name != "objectives"}
    if not (faults := broken_rules(problem, schedule)):
        say(f"{path} keeps every rule.", error=as_json)
        _show(problem, sizes | {"objectives": evaluate_schedule(problem, schedule)}, as_json)
        return
    if as_json:
        say(json.dumps(sizes | {"feasible": False, "broken_rules": faults}))
    say(f"{path} breaks {count(len(faults), 'rule')}:", error=as_json)
    for fault in faults:
        say(f"  {fault}", error=as_json)
    raise typer.Exit(1)


def _show(problem: "Problem", description: dict[str, Any], as_json: bool) -> None:
    from ..results.terminal import number, say, say_table
    from ..results.units import Units

    if as_json:
        say(json.dumps(description))
    else:
        units, values = Units.of(problem), description["objectives"].items()
        say_table(
            ("objective", "value"),
            [(units.heading(name), number(value)) for name, value in values],
            left=True,
        )
