"""The tables of a schedule's workbook."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...analysis.schedules import TIMES, kind_of, lateness, machine_order
from ...problems import FlexibleShop, Problem
from ...problems.planning import Reasons
from ...problems.planning.shops import data_of
from ...problems.shop.calendar import to_date_array
from .findings import Findings, findings_of
from .record import Record, scores
from .schedules import machine_loads

_MOMENTS = ("due", "old_start", "start", "old_end", "end")


class Sheet(NamedTuple):
    """A table, and how it is shown."""

    table: pd.DataFrame
    page_by: str | None = None  # a column each of whose values starts a new printed page
    unprinted: int = 0  # so many columns at the end
    shares: tuple[str, ...] = ()  # columns that are shown as percentages


def sheets_of(record: Record, point: int, schedule: pd.DataFrame) -> dict[str, Sheet]:
    """Return the sheets that suit a point's schedule, by title."""
    problem, kind = record.problem, kind_of(schedule)
    facts: dict[Any, Any] = {
        "instance": record.instance,
        "point": point,
        **scores(record).loc[point].to_dict(),
    }
    if record.infeasibility:
        facts["infeasible"] = record.infeasibility
    table = schedule
    if kind == "gantt" and (due := schedule.attrs.get("due")):
        late_by = schedule["job"].map(lateness(schedule, due)).fillna(0.0)
        table = schedule.assign(due=schedule["job"].map(due), job_late_by=late_by)
    if kind in (None, "batches"):
        sheets = {"Sequence" if kind else "Schedule": Sheet(table)}
    elif kind == "loads":
        queues = _by_machine(table)
        totals = queues.groupby("machine", sort=False).agg({"workload": "sum", "capacity": "first"})
        sheets = {"By part": Sheet(table), "By machine": Sheet(queues), "Loads": Sheet(totals.reset_index())}
    elif isinstance(problem, FlexibleShop):
        loads = Sheet(machine_loads(problem, schedule).reset_index(), shares=("load",))
        sheets = {"By job": Sheet(table), "By machine": _work_lists(problem, table), "Loads": loads}
    else:
        sheets = {"By job": Sheet(table), "By machine": Sheet(_by_machine(table), page_by="machine")}
    if findings := findings_of(record):
        reasons = findings.reasons(schedule)
        facts |= {
            "bottleneck": str(reasons.bottleneck),
            "lower bound": findings.gap(float(schedule["end"].max())),
        }
        if len(findings.late_anyway):
            facts["late even in an empty shop"] = ", ".join(findings.late_anyway["job"])
        sheets |= _explaining(findings, reasons, schedule)
    rows = [*facts.items(), *(("warning", each) for each in (problem.warnings if problem else ()))]
    return {**sheets, "Summary": Sheet(pd.DataFrame(rows, columns=["name", "value"]))}


def _explaining(findings: Findings, reasons: Reasons, schedule: pd.DataFrame) -> dict[str, Sheet]:
    tables = {}
    if isinstance(findings.shop, FlexibleShop):
        tables["Reasons"] = reasons.jobs.reset_index()
    if findings.has_present_plan:
        tables["Moved"], tables["Late or saved"] = findings.changes(schedule)
    return {title: Sheet(_with_dates(findings.shop, table)) for title, table in tables.items()}


def _with_dates(shop: Problem, table: pd.DataFrame) -> pd.DataFrame:
    """Add a column of dates for each column of moments that lacks one, if the shop has a calendar."""
    data, dates = data_of(shop), {}
    for name in _MOMENTS:
        if data.start and data.time_unit and len(table) and name in table and f"{name}_date" not in table:
            column = to_date_array(table[name].fillna(0.0).to_numpy(float), data.start, data.time_unit)
            dates[f"{name}_date"] = pd.Series(column, table.index).where(table[name].notna())
    return table.assign(**dates)


def _by_machine(schedule: pd.DataFrame) -> pd.DataFrame:
    times = [name for name in ("start", "end", "start_b", "end_b") if name in schedule]
    rank = {machine: place for place, machine in enumerate(machine_order(schedule))}
    queues = schedule.sort_values(
        ["machine", *times],
        key=lambda each: each.map(rank) if each.name == "machine" else each,
        kind="stable",
    )
    return queues[["machine", *schedule.columns.drop("machine")]]


def _work_lists(shop: FlexibleShop, schedule: pd.DataFrame) -> Sheet:
    """List for each machine what to make, how many, with what, when, and where the work goes next."""
    data, machines = shop.data, schedule["machine"].to_numpy(object)
    machine = pd.Index(data.machines).get_indexer(pd.Index(machines))
    option = np.flatnonzero(data.machine == machine[data.operation_of])
    onward: list[dict[str, None]] = [{} for _ in machines]
    for before, after in data.arcs.tolist():
        onward[before][machines[after]] = None
    about: dict[str, Any] = {
        "group": np.array(data.groups, object)[machine],
        "quantity": data.quantity,
        "family": np.array([*data.families, ""], object)[data.family[option]],
        "tool": np.array([*data.tools, ""], object)[data.tool[option]],
        "next_machine": np.array([", ".join(each) for each in onward], object),
    }
    table = schedule.assign(
        **{name: each for name, each in about.items() if (pd.notna(each) & (each != "")).any()}
    )
    times, numbers = [*TIMES, "next_machine", "due"], []
    if data.start and data.time_unit:  # the dates are printed, and the numbers stand beside the page
        times, numbers = [*(f"{name}_date" for name in TIMES), "next_machine", "due_date"], [*TIMES, "due"]
    order = [
        "machine",
        "group",
        "job",
        "operation",
        "quantity",
        "family",
        "tool",
        *times,
        "job_late_by",
        *numbers,
    ]
    table = _by_machine(_with_dates(shop, table))
    table = table[[name for name in order if name in table]]
    return Sheet(table, page_by="machine", unprinted=sum(name in table for name in numbers))
