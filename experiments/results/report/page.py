"""The page: its text, and the data from which its scripts draw."""

import json
import os
from datetime import datetime
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
import pandas as pd

from ....analysis.schedules import BLOCKED, CLOSED, DOWN, LATE, SETUP
from ....toolboxes.files import write_whole
from ..choosing import pick
from ..findings import Findings, findings_of
from ..outcomes import outcomes
from ..present import PLAN, Present, compare
from ..record import Record, scores
from ..schedules import decode_all
from ..terminal import printable, reading_lines
from ..units import Units
from .details import describe_reasons, points_to_explain
from .schedules import PRESENT, describe_schedules

_SCRIPTS: tuple[str, ...] = (
    "draw",
    "units",
    "tables",
    "address",
    "unpack",
    "front",
    "limits",
    "timeline",
    "shop_floor",
)
_SCRIPTS += ("pictures", "diagram", "rows", "reasons", "schedule", "choice")
_STEPS_SHOWN = 400


def write_report(record: Record, path: str | os.PathLike[str], table: pd.DataFrame) -> None:
    """Write a result's page, given the schedules of its points as `decode_all` returns them."""
    present = compare(record)
    if present and record.problem is not None:
        own = decode_all(record.problem, pd.Series({PRESENT: present.solution}))
        table = pd.concat([table, own], ignore_index=True)
    objectives = list(record.objectives)
    essential = {PRESENT, pick(scores(record)), *map(int, scores(record).idxmin())}
    findings = findings_of(record)
    sentences, details = (
        describe_reasons(
            findings, table, points_to_explain(table, essential, with_changes=present is not None)
        )
        if findings
        else ({}, {})
    )
    schedules = describe_schedules(record, table, essential | set(sentences), len(json.dumps(details)))
    data = {
        **_describe_units(Units.of(record.problem), objectives),
        "outcomes": outcomes(record.problem, table).to_dict("index"),
        "points": record.front[objectives].to_numpy().tolist(),
        "balanced": pick(scores(record)),
        "initial": record.initial[objectives].to_numpy().tolist(),
        "present": present and present.values,
        "presentName": present.name if present else PLAN,
        "penalised": bool(present and not present.feasible and record.feasible),
        "convergence": _convergence(record),
        "schedules": schedules,
        "details": details,
        "findings": sentences,
        "lateAnyway": findings.late_anyway.to_dict("records") if findings else [],
    }
    write_whole(path, _render(record, present, findings, data))


def _describe_units(units: Units, objectives: list[str]) -> dict[str, Any]:
    """Name the objectives, and give time 0 in seconds since 1970."""
    zero = units.date(0)
    start = zero and (zero - datetime(1970, 1, 1)).total_seconds()
    names = {"words": units.words, "label": units.label, "unit": units.unit, "isTime": units.is_time}
    return {
        "time": {"seconds": units.seconds, "symbol": units.symbol, "start": start},
        "objectives": [{"name": each, **{key: of(each) for key, of in names.items()}} for each in objectives],
    }


def _convergence(record: Record) -> dict[str, Any]:
    """The generations in which a best value changed, thinned to what a chart can show."""
    names = ("evaluations", *record.objectives)
    history = np.array([record.logbook.select(name) for name in names], float).T
    # Values from before the first feasible solution are penalties, which would flatten the rest.
    history = history[next((row for row, each in enumerate(record.logbook) if "new_points" in each), 0) :]
    changed = np.flatnonzero(np.diff(history[:, 1:], axis=0).any(axis=1)) + 1
    rows = np.unique([0, *changed[:: 1 + len(changed) // _STEPS_SHOWN], *changed[-1:], len(history) - 1])
    return {"evaluations": history[rows, 0].tolist(), "best": history[rows, 1:].T.tolist()}


def _render(record: Record, present: Present | None, findings: Findings | None, data: dict[str, Any]) -> str:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True, trim_blocks=True
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    problem = record.problem
    limits = {name: limit for name, limit in vars(record.budget).items() if limit is not None}
    settings = {"seed": record.seed, **limits, **(problem.options if problem else {}), **record.settings}
    return templates.get_template("page.html").render(
        result=record,
        title=printable(record.instance),
        reading=reading_lines(printable(problem.reading), width=200) if problem else [],
        warnings=list(map(printable, problem.warnings if problem else ())),
        present=present,
        findings=findings,
        settings=settings,
        kept=len(set(data["schedules"]["points"]) - {PRESENT}),
        late=LATE,
        setup=SETUP,
        blocked=BLOCKED,
        closed=CLOSED,
        down=DOWN,
        data=data,
        scripts=_SCRIPTS,
    )
