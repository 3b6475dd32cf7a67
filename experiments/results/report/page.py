"""The page: its text, and the data from which its scripts draw."""

import os
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
import pandas as pd

from ....analysis.files import write_whole
from ....analysis.schedules import LATE
from ..present import Present, compare
from ..result import Result
from ..schedules import all_schedules, decode_all
from ..terminal import printable
from .schedules import PRESENT, describe_schedules

_SCRIPTS = ("draw", "unpack", "front", "pictures", "schedule", "choice")
_STEPS_SHOWN = 400


def write_report(
    result: Result, path: str | os.PathLike[str], *, schedules: pd.DataFrame | None = None
) -> None:
    """Write a result's page. `schedules` saves decoding where `all_schedules(result)` is at hand."""
    table = all_schedules(result) if schedules is None else schedules
    present = compare(result)
    if present and result.problem is not None:
        own = decode_all(result.problem, pd.Series({PRESENT: present.solution}))
        table = pd.concat([table, own], ignore_index=True)
    objectives = list(result.objectives)
    data = {
        "objectives": objectives,
        "points": result.front[objectives].to_numpy().tolist(),
        "balanced": result.pick(),
        "initial": result.initial[objectives].to_numpy().tolist(),
        "present": present and present.values,
        "penalised": bool(present and not present.feasible and result.feasible),
        "convergence": _convergence(result),
        "schedules": describe_schedules(result, table),
    }
    write_whole(path, _render(result, present, data))


def _convergence(result: Result) -> dict[str, Any]:
    """The generations in which a best value changed, thinned to what a chart can show."""
    names = ("evaluations", *result.objectives)
    history = np.array([result.logbook.select(name) for name in names], float).T
    # Values from before the first feasible solution are penalties, which would flatten the rest.
    history = history[next((row for row, record in enumerate(result.logbook) if "new_points" in record), 0) :]
    changed = np.flatnonzero(np.diff(history[:, 1:], axis=0).any(axis=1)) + 1
    rows = np.unique([0, *changed[:: 1 + len(changed) // _STEPS_SHOWN], *changed[-1:], len(history) - 1])
    return {"evaluations": history[rows, 0].tolist(), "best": history[rows, 1:].T.tolist()}


def _render(result: Result, present: Present | None, data: dict[str, Any]) -> str:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True, trim_blocks=True
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    problem = result.problem
    limits = {name: limit for name, limit in vars(result.budget).items() if limit is not None}
    settings = {"seed": result.seed, **limits, **(problem.options if problem else {}), **result.settings}
    return templates.get_template("page.html").render(
        result=result,
        title=printable(result.instance),
        reading=printable(problem.reading) if problem else "",
        present=present,
        settings=settings,
        kept=len(set(data["schedules"]["points"]) - {PRESENT}),
        late=LATE,
        data=data,
        scripts=_SCRIPTS,
    )
