"""The solutions that a run starts from, in the forms in which people have them."""

import csv
import io
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, cast

import numpy as np
import pandas as pd

from ...problems import FlexibleShop, JobShop, Problem
from ...problems.planning import read_schedule
from ...problems.planning.reading import is_schedule
from ...problems.planning.shops import is_shop
from ...problems.problem import Solution
from ...problems.solutions import split
from ...toolboxes import Individual
from ...toolboxes.text.code_pages import decode
from ..results.result import Result
from .earlier_plans import from_schedule, is_related, present_schedule, with_present_plan

Plan = Solution | Result | pd.DataFrame | os.PathLike[str]
Initial = Plan | Iterable[Plan]

_LARGEST_FILE = 200_000_000


def starting_point(problem: Problem, initial: Initial | None) -> tuple[Problem, list[Individual]]:
    """Return the problem to solve, which for a flexible shop holds the present plan, and the known solutions.

    The present plan is the first schedule among `initial`, or the balanced point of the first result. The
    first of the solutions is the present order, timed again.
    """
    plans = _plans(problem, initial)
    if not isinstance(problem, FlexibleShop):
        return problem, [each for plan in plans for each in _read(problem, plan)]
    plans.sort(key=lambda plan: not isinstance(plan, Result | pd.DataFrame))
    if plans and isinstance(plans[0], Result | pd.DataFrame):
        problem = with_present_plan(problem, present_schedule(problem, plans[0]))
    known = [each for plan in plans for each in _read(problem, plan)]
    if "plan_change" in problem.objectives and not len(problem.data.plan):
        if not known:
            raise ValueError(
                'The objective "plan_change" needs a present plan. Give a schedule or an earlier result '
                "as initial (--initial)."
            )
        return starting_point(problem, [problem.decode(known[0]), *map(problem.format, known[1:])])
    return problem, known


def known_solutions(problem: Problem, initial: Initial | None) -> list[Individual]:
    """Turn sequences, schedules, files, results and lists of them into checked individuals."""
    return [individual for plan in _plans(problem, initial) for individual in _read(problem, plan)]


def _plans(problem: Problem, initial: Initial | None) -> list[Plan]:
    """List the plans, with results and schedules read from their files."""
    if initial is None:
        return []
    one = isinstance(initial, str | Individual | Result | pd.DataFrame | os.PathLike)
    plans: list[Any] = [initial] if one else list(cast(Iterable[Plan], initial))
    labels = set(problem.labels)
    if plans and all(
        isinstance(each, int | np.integer) or (isinstance(each, str) and each in labels) for each in plans
    ):
        plans = [plans]  # one solution, as a list of its labels
    return [opened for plan in plans for opened in _open(problem, plan)]


def _open(problem: Problem, plan: Plan) -> list[Plan]:
    if isinstance(plan, pd.DataFrame):
        return [read_schedule(problem, plan, ends=True)]
    if not (isinstance(plan, os.PathLike) or (isinstance(plan, str) and os.path.exists(plan))):
        return [plan]
    path = Path(plan)
    if not (path / "run.json").exists() and (unfinished := sorted(path.glob("unfinished-front*.csv"))):
        return list(unfinished)
    if path.is_dir() or path.name == "run.json":
        return [Result.load(path if path.is_dir() else path.parent)]
    return [read_schedule(problem, path, ends=True) if is_shop(problem) and is_schedule(path) else path]


def _read(problem: Problem, plan: Plan) -> list[Individual]:
    if isinstance(plan, Result):
        return _from_result(problem, plan)
    if isinstance(plan, pd.DataFrame):
        return [from_schedule(problem, plan)]
    if isinstance(plan, os.PathLike):
        return _from_file(problem, Path(plan))
    try:
        return [_from_text(problem, plan) if isinstance(plan, str) else _parse(problem, plan)]
    except ValueError as error:
        if isinstance(plan, str) and len(plan.split()) == 1 and "," not in plan:
            raise ValueError(f'The initial plan "{plan}" is no file or folder, and no sequence.') from None
        raise ValueError(f"The initial plan does not fit {problem.name}. {error}") from None


def _from_result(problem: Problem, result: Result) -> list[Individual]:
    earlier, points = result.problem, result.front.index
    if isinstance(problem, FlexibleShop):
        points = points[np.argsort(points != result.pick(), kind="stable")]
    texts = result.front["solution"][points]
    try:
        if (
            isinstance(earlier, JobShop)
            and earlier.representation != "operation-based"
            and _by_operation(problem)
        ):
            return [problem.parse(_operations(earlier, text)) for text in texts]
        return [problem.parse(text) for text in texts]
    except ValueError as error:
        if is_related(problem, result):  # the shop has changed since
            return [from_schedule(problem, result.schedule(point)) for point in points]
        raise ValueError(
            f"The earlier result, of {result.instance}, does not fit {problem.name}. {error}"
        ) from None


def _from_file(problem: Problem, path: Path) -> list[Individual]:
    if path.stat().st_size > _LARGEST_FILE:
        raise ValueError(f"{path} is too large for a plan: the limit is {_LARGEST_FILE // 10**6} MB.")
    text = decode(path.read_bytes(), str(path), None)[0]
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    lines = [line for line in lines if line[0] != "#" or line.replace(",", " ").split()[0] in problem.labels]
    heading = lines[0].casefold() if lines and lines[0] not in problem.labels else ""
    try:
        if heading.startswith("point,") and heading.endswith(",solution"):  # a front.csv
            front = pd.read_csv(io.StringIO("\n".join(lines)), dtype=str, keep_default_na=False)
            return [problem.parse(text) for text in front.iloc[:, -1]]
        return [_from_text(problem, "\n".join(lines[heading in (problem.noun, "order", "sequence") :]))]
    except (ValueError, csv.Error) as error:
        if path.name == "front.csv" and (path.parent / "run.json").exists():  # the shop may have changed
            return _from_result(problem, Result.load(path.parent))
        raise ValueError(f"{path} holds no plan for {problem.name}. {error}") from None


def _from_text(problem: Problem, text: str) -> Individual:
    """Read labels with spaces between them, or else with line ends, commas, semicolons or tabs."""
    known = set(problem.labels)
    lines = text.splitlines()
    readings = (
        [cell.strip() for row in csv.reader(lines, delimiter=mark) for cell in row if cell.strip()]
        for mark in ",;\t"
    )
    # The spaces of a long solution would make one cell of it, beyond what `csv` reads.
    short = max(map(len, lines), default=0) < csv.field_size_limit()
    best = max([lines, *(readings if short else ())], key=lambda words: sum(word in known for word in words))
    fitting = sum(word in known for word in best)
    spaced = fitting < len(best) and fitting <= sum(word in known for word in text.split())
    return _parse(problem, split(text) if spaced else best)


def _parse(problem: Problem, solution: Solution) -> Individual:
    """Parse a solution, or a plain order of jobs where a solution would name each operation."""
    if isinstance(solution, Individual):
        return problem.parse(solution)
    words = split(solution)
    plain = len(words) < problem.genome.size and len(words) <= len(problem.labels) + 1
    if plain and isinstance(problem, JobShop) and _by_operation(problem):
        words = _operations(JobShop(problem.data, objectives="makespan", representation="job-based"), words)
    return problem.parse(words)


def _by_operation(problem: Problem) -> bool:
    return isinstance(problem, JobShop) and problem.representation == "operation-based"


def _operations(shop: JobShop, solution: Solution) -> list[str]:
    """Write a schedule as its jobs' labels in the order in which their operations start."""
    return list(shop.schedule(solution).sort_values(["start", "end", "operation"])["job"])
