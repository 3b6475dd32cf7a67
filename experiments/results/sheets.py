"""The tables of a schedule's workbook."""

import itertools
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...analysis.schedules import TIMES, kind_of, lateness, machine_order, names_in
from ...problems import FlexibleShop
from ...problems.planning.timetable import Timetable
from .findings import Findings, findings_of
from .lanes import loads_of
from .notes import notes_of
from .record import Record, scores
from .units import Units

_MOMENTS = ("due", "old_start", "start", "old_end", "end")


class SheetContent(NamedTuple):
    """A table, and how it is shown."""

    table: pd.DataFrame
    page_by: str | None = None  # a column each of whose values starts a new printed page
    unprinted: int = 0  # so many columns at the end
    formats: Mapping[str, str] | None = None  # Excel's number formats, by column


def sheets_of(record: Record, point: int, schedule: pd.DataFrame) -> dict[str, SheetContent]:
    """Return the sheets that suit a point's schedule, by title."""
    problem, kind, units = record.problem, kind_of(schedule), Units.of(record.problem)
    facts: dict[Any, Any] = {"instance": record.instance, "point": point}
    facts |= scores(record).loc[point].to_dict() | _meanings(record, point, units)
    if record.infeasibility:
        facts["infeasible"] = record.infeasibility
    table, notes = schedule, notes_of(problem, schedule)
    if kind == "gantt" and (due := schedule.attrs.get("due")):
        late_by = lateness(schedule, due)
        facts["late jobs"] = len(late_by)
        table = table.assign(due=table["job"].map(due), job_late_by=table["job"].map(late_by).fillna(0.0))
        if units.time_unit:
            table["job_is"] = table["job_late_by"].map(units.lateness)
    if kind == "gantt" and units.start:
        facts["last job ends"] = units.date(schedule["end"].max())
    table = table.assign(**{str(name): column for name, column in notes.items()})
    if kind in (None, "batches"):
        sheets = {"Sequence" if kind else "Schedule": SheetContent(table)}
    elif kind == "loads":
        queues = _by_machine(table)
        totals = queues.groupby("machine", sort=False).agg({"workload": "sum", "capacity": "first"})
        sheets = {
            "By part": SheetContent(table),
            "By machine": SheetContent(queues),
            "Loads": SheetContent(totals.reset_index()),
        }
    elif isinstance(problem, FlexibleShop):
        sheets = {"By job": SheetContent(table), **_work_lists(problem, table, list(map(str, notes)))}
        sheets["Loads"] = _loads(problem, schedule)
    else:
        sheets = {
            "By job": SheetContent(table),
            "By machine": SheetContent(_by_machine(table), page_by="machine"),
        }
    if findings := findings_of(record):
        sheets |= _explaining(findings, schedule, facts)
    rows = [*facts.items(), *(("warning", each) for each in (problem.warnings if problem else ()))]
    return {**sheets, "Summary": SheetContent(pd.DataFrame(rows, columns=["name", "value"]))}


def _meanings(record: Record, point: int, units: Units) -> dict[str, str]:
    """Give the time unit, and each objective that needs it once more: in words, with its unit."""
    meanings = {"time unit": units.time_unit} if units.time_unit else {}
    for name in record.objectives:
        if units.unit(name) or units.is_weighted(name):
            meanings[f"{name} means"] = (
                f"{units.words(name)} of {units.value(name, record.front[name][point])}"
            )
    return meanings


def _explaining(findings: Findings, schedule: pd.DataFrame, facts: dict[Any, Any]) -> dict[str, SheetContent]:
    """Return the sheets of reasons and changes, and add their conclusions to the `facts`."""
    reasons, units, sheets = findings.reasons(schedule), Units.of(findings.shop), {}
    facts["bottleneck"] = str(reasons.bottleneck)
    facts["lower bound"] = findings.gap(float(schedule["end"].max()))
    if len(findings.late_anyway):
        facts["late even in an empty shop"] = ", ".join(findings.late_anyway["job"])
    if isinstance(findings.shop, FlexibleShop):
        sheets["Reasons"] = SheetContent(
            reasons.jobs.reset_index(), formats=_in_time_unit(reasons.jobs, units)
        )
    if findings.has_present_plan:
        moved, jobs = (SheetContent(_with_dates(each, units)) for each in findings.changes(schedule))
        sheets |= {"Moved": moved, "Late or saved": jobs}
        facts["late or saved against"] = f"the {findings.present_name}"
    return sheets


def _loads(shop: FlexibleShop, schedule: pd.DataFrame) -> SheetContent:
    loads, people = loads_of(shop, schedule), schedule.attrs.get("people", {}).get("groups", {})
    groups = {("machine", name): group for name, group in schedule.attrs["groups"].items()}
    groups |= {(kind, name): team for name, team in people.items() for kind in ("person", "unit")}
    rank, keys = dict(zip(groups, itertools.count())), list(zip(loads["kind"], loads["name"], strict=True))
    loads["group"] = [groups.get(key, "") for key in keys]
    loads = loads.iloc[np.argsort([rank.get(key, len(rank)) for key in keys], kind="stable")]
    columns = ["name", "group", "operations", "setup", "run", "open", "load"]
    columns += ["kind"] * (loads["kind"].nunique() > 1) + ["since"] * bool(loads["since"].any())
    formats = _in_time_unit(("setup", "run", "open", "since"), Units.of(shop)) | {"load": "0%"}
    return SheetContent(loads[columns].rename(columns={"name": "machine"}), formats=formats)


def _in_time_unit(columns: Iterable[Any], units: Units) -> dict[str, str]:
    return dict.fromkeys(columns, f'General" {units.symbol}"') if units.symbol else {}


def _with_dates(table: pd.DataFrame, units: Units) -> pd.DataFrame:
    """Add a column of dates for each column of moments that lacks one, if the shop has a calendar."""
    undated = [name for name in _MOMENTS if name in table and f"{name}_date" not in table]
    return table.assign(
        **{f"{name}_date": units.dates(table[name]) for name in undated if units.start and len(table)}
    )


def _by_machine(schedule: pd.DataFrame) -> pd.DataFrame:
    queues = _by_lane(schedule, "machine", machine_order(schedule))
    if "factory" not in schedule:
        return queues
    return queues.sort_values("factory", kind="stable")[["factory", *queues.columns.drop("factory")]]


def _by_lane(schedule: pd.DataFrame, column: str, order: Iterable[Any]) -> pd.DataFrame:
    """Sort rows by a column whose values have a given order, and then by time. That column comes first."""
    times = [name for name in ("start", "end", "start_b", "end_b") if name in schedule]
    rank = {label: place for place, label in enumerate(order)}
    queues = schedule.sort_values(
        [column, *times], key=lambda each: each.map(rank) if each.name == column else each, kind="stable"
    )
    return queues[[column, *schedule.columns.drop(column)]]


def _work_lists(shop: FlexibleShop, schedule: pd.DataFrame, notes: list[str]) -> dict[str, SheetContent]:
    """List for each machine and each person what to make, with what, when, and where the work goes next."""
    units, people = Units.of(shop), schedule.attrs.get("people", {}).get("groups", {})
    table = _with_dates(schedule.assign(**_instructions(shop, schedule)), units)
    what = ["machine", "group", "job", "lot", "operation", "mode", *notes, "quantity", "family", "tool"]
    times, unprinted = [*TIMES, "next_machine", "due"], ["job_late_by"] * ("job_is" in table)
    if units.start:  # the dates are printed, and the numbers stand beside the page
        times = [*(f"{name}_date" for name in TIMES), "next_machine", "due_date"]
        unprinted += [name for name in (*TIMES, "due") if name in table]
    printed = [*what, "resources", *times, "job_is" if "job_is" in table else "job_late_by"]
    table = table[[name for name in dict.fromkeys(printed + unprinted) if name in table]]
    sheets = {"By machine": SheetContent(_by_machine(table), "machine", len(unprinted))}
    if people:
        crews = {cell: names_in(cell, people) for cell in table["resources"].unique()}
        shares = table.assign(person=table["resources"].astype(object).map(crews)).explode("person")
        shares = shares[shares["person"].isin(people)].drop(columns="group", errors="ignore")
        sheets["By person"] = SheetContent(_by_lane(shares, "person", people), "person", len(unprinted))
    return sheets


def _instructions(shop: FlexibleShop, schedule: pd.DataFrame) -> dict[str, Any]:
    """Return those columns that the shop has of `group`, `quantity`, `family`, `tool` and `next_machine`."""
    data, machines = shop.data, schedule["machine"].to_numpy(object)
    machine = pd.Index(data.machines).get_indexer(pd.Index(machines))
    mode = Timetable(data, schedule).array("mode")
    onward: list[dict[str, None]] = [{} for _ in machines]
    for before, after in data.arcs.tolist():
        onward[before][machines[after]] = None
    columns: dict[str, Any] = {
        "group": np.array(data.groups, object)[machine],
        "quantity": data.quantity,
        "family": np.array([*data.families, ""], object)[data.family[mode]],
        "tool": np.array([*data.tools, ""], object)[data.tool[mode]],
        "next_machine": np.array([", ".join(each) for each in onward], object),
    }
    if "resources" in schedule:  # which names the tools too
        del columns["tool"]
    return {name: each for name, each in columns.items() if (pd.notna(each) & (each != "")).any()}
