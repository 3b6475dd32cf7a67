"""From any source to a flexible shop: by name, or by finding which tables it has."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...shop import named as classics
from ...shop.readers import read_flow_shop, read_job_shop
from ...shop.readers.instances import check_single, size_lines
from ...shop.readers.read import instance_name, read_any_routes, with_calendar
from ...tables import (
    Kept,
    ReadOptions,
    Source,
    Table,
    Tables,
    count,
    gather_kept,
    read_job_terms,
    read_tables,
)
from ...tables.advice import columns_option
from ...tables.cells import looks_numeric
from ...tables.layouts import KNOWN_LAYOUTS
from ...tables.matrix import operations_option
from ...tables.wording import listing, quote
from ..data import DATED_SHIFT, DOWNTIME, WEEKLY_BREAK, WEEKLY_SHIFT, FlexibleData
from ..messages import moment
from ..plain_shops import as_flexible, plain_shop
from . import sheets
from .changeovers import CHANGEOVERS, with_changeovers
from .durations import read_durations, read_families
from .fjs import read_fjs
from .hours import read_hours
from .interruption import read_interruption
from .lots import cut_lots
from .machines import Machines
from .modes import read_mode_labels, renumbered, without_unworkable_modes
from .named import flexible_shop_names, named_flexible_shop
from .needs import need_fields
from .orders import Routing, order_book, plain_routing, table_routing
from .overlap import read_overlap
from .owners import Owners
from .precedences import read_precedences
from .progress import amends_plan, with_progress
from .rates import read_rates
from .releases import read_releases
from .resources import Resources
from .times import read_now
from .transport import TRANSPORT, read_transport
from .work import Work


def read_flexible_shop(
    source: Source,
    *,
    now: object = None,
    interruptible: object = None,
    progress: object = None,
    **options: Any,
) -> FlexibleData:
    """Read a flexible shop from a path, a name such as "mk01", a DataFrame, or a mapping of DataFrames.

    Args:
        source: The tables, or the name of a benchmark.
        now: A time or a date before which nothing new starts.
        interruptible: Whether runs may pause, for operations that do not say.
        progress: "complete" if the table of that name lists all work that has begun, which is the default, or
            "amend" if it lists only what differs from the present plan.
        **options: The fields of `ReadOptions`. Each option wins over the same setting in the source.

    Returns:
        The shop's numbers and labels, with a line on how they were read, and any warnings.
    """
    settings = ReadOptions.of(options)
    names = [*flexible_shop_names(), *classics.flow_shop_names(), *classics.job_shop_names()]
    if name := instance_name(source, names, "flexible shop", []):
        if name in flexible_shop_names():
            data = with_calendar(named_flexible_shop(name), settings)
        else:
            read = read_job_shop if name in classics.job_shop_names() else read_flow_shop
            data = replace(as_flexible(read(name, **options)), best_known=())
        return data if now is None else replace(data, now=read_now(now, settings), best_known=())
    tables = read_tables(source, settings)
    own = {"now": now, "interruptible": interruptible, "progress": progress}
    return _read_tables(tables, sheets.read_settings(tables, options | own))


def _read_tables(tables: Tables, settings: dict[str, Any]) -> FlexibleData:
    side, now = sheets.side_tables(tables), settings.get("now")
    if (grid := sheets.transport_grid(tables)) is not None:
        side["transport"] = TRANSPORT.open(tables, grid)
    if (grid := sheets.changeover_grid(tables)) is not None:
        side["changeovers"] = CHANGEOVERS.open(tables, grid)
    families = sheets.family_order(tables)
    resources = Resources(side.get("people"), side.get("tools"))
    routing, jobs = _read_routing(tables, side.get("machines"), resources)
    sheets.settle_day_first(tables, now)
    book, listed = order_book(routing, jobs)
    work, machines = Work(tables.place, routing, book, jobs, listed), routing.machines
    cut_lots(work)
    fields = work.fields | resources.fields | {"machines": machines.labels, "groups": tuple(machines.groups)}
    fields |= read_families(work, families)
    for read in (read_overlap, read_durations, read_rates, read_mode_labels):
        fields |= read(work)
    fields |= read_interruption(work, settings.get("interruptible"))
    if routing.needs is not None:
        fields |= need_fields(routing.needs, work.row, work.machine, resources)
    fields |= _read_terms(tables, work)
    fields |= read_hours(side, Owners(machines, resources, np.unique(work.machine).tolist()))
    if "precedences" in side:
        fields |= read_precedences(side["precedences"], work.jobs)
    if "transport" in side:
        fields |= read_transport(side["transport"], machines)
    if now is not None:
        fields["now"] = read_now(now, tables.options)
    fields |= {"amends_plan": amends_plan(settings.get("progress")), "day_first": tables.options.day_first}
    data = plain_shop(**fields, name=tables.name, time_unit=tables.options.time_unit)
    if "progress" in side:
        data = with_progress(data, side["progress"], machines)
    data = renumbered(without_unworkable_modes(data, work))
    if "changeovers" in side:
        data = with_changeovers(data, side["changeovers"], machines)
    data = replace(data, kept=_kept(tables, work))
    reading = tables.describe(*_facts(data, routing))
    return replace(
        data,
        reading=reading,
        objectives=settings.get("objectives"),
        warnings=tables.warnings(kinds=sheets.absent_kinds(side)),
    )


def _read_terms(tables: Tables, work: Work) -> dict[str, Any]:
    """Return the releases, due dates and weights, and the calendar time of time 0."""
    routing, jobs = work.routing, work.jobs_table
    has_terms = (
        routing.table is not jobs and set(routing.of_jobs) <= set(work.jobs) and not routing.of_products
    )
    main, are_own = routing.table if has_terms else None, work.table is not None
    terms = read_job_terms(tables, work.jobs, main, routing.owners, listed=jobs, releases=not are_own)
    fields = {"release": terms.release, "due": terms.due, "weight": terms.weight, "start": terms.start}
    return fields | read_releases(work) if are_own else fields


def _read_routing(
    tables: Tables, machines: Table | None, resources: Resources
) -> tuple[Routing, Table | None]:
    """Find the layout of the routes. Return them, and the table of jobs if there is one."""
    # The captions of benchmark files speak of jobs, machines and times too.
    if not any(map(size_lines, tables.candidates())):
        operations = sheets.operations_table(tables)
        jobs = sheets.jobs_table(tables, alone=operations is None)
        if (table := jobs if operations is None else operations) is not None:
            check_single(tables)
            return table_routing(table, jobs, machines, resources), jobs
    return _plain_layout(tables, machines), sheets.jobs_table(tables)


def _plain_layout(tables: Tables, machines: Table | None) -> Routing:
    """Read a benchmark's file, any layout of a job shop, or a matrix of jobs by stages."""
    for grid in tables.candidates():
        if tables.options.layout is None and (found := read_fjs(grid)):
            check_single(tables)
            tables.take(grid, "operations")
            return plain_routing(None, found[1], Machines(machines, found[0]), grid.place)
    routes = read_any_routes(tables)
    if routes.is_matrix and routes.table is not None and tables.options.layout is None:
        _check_matrix(routes.table, routes.routes[0], machines)
    choices = [
        [[pair] for pair in zip(*job, strict=True)] for job in zip(routes.routes, routes.times, strict=True)
    ]
    names = routes.machines or list(dict.fromkeys(name for route in routes.routes for name in route))
    routing = plain_routing(routes.jobs, choices, Machines(machines, names), tables.place)
    return replace(routing, facts=routes.facts, table=routes.table, owners=routes.owners)


def _check_matrix(table: Table, machines: Sequence[str], listed: Table | None) -> None:
    """Any block of numbers can be read as a flow shop, so say that this one was, and what else it may be."""
    if listed is not None:
        known = Machines(listed, ())
        for name in (name for name in machines if name in table.header and name not in known):
            raise ValueError(
                f"{table.grid.place}: there is no machine or group {quote(name)}, though this is taken as a "
                "matrix with a column for each. Add it to the machines, leave it out with ignore, or say "
                f"what it is, as in {columns_option([(table.grid, 'quantity', name)])}."
            )
        return
    others = KNOWN_LAYOUTS
    if not any(map(looks_numeric, machines)):
        others = f"If each row is an operation on a machine that it names, set {operations_option(table)}."
    table.grid.guess(
        "layout",
        f"this is taken as a flow shop's matrix, in which each job passes the machines {listing(machines)} "
        "in turn. If that is meant, set layout=flow-shop, or name that problem. If the machines are choices, "
        f"set layout=alternatives. {others}",
    )


def _kept(tables: Tables, work: Work) -> Kept:
    """Return the columns to carry through. An operation has a row for each of its modes."""
    modes = work.fields["first_option"]
    return gather_kept(
        tables.read,
        work.jobs,
        work.fields["first"],
        work.table,
        lambda k: work.row[modes[k] : modes[k + 1]].tolist(),
    )


def _facts(data: FlexibleData, routing: Routing) -> list[str]:
    """What the reading says of a shop: its size, and each rule that it uses."""
    choices = int((np.diff(data.first_option) > 1).sum())
    kinds, choice = data.hours[:, 0], "modes" if data.mode_labels or len(data.need) else "machines"
    facts = [count(len(data.jobs), "job"), count(len(data.machines), "machine")]
    facts.append(
        count(len(data.operations), "operation") + f" ({choices} with a choice of {choice})" * (choices > 0)
    )
    facts += routing.facts
    terms = {"release dates": data.release > 0, "due dates": ~np.isnan(data.due), "weights": data.weight != 1}
    facts += [f"{term} for {'all' if has.all() else has.sum()}" for term, has in terms.items() if has.any()]
    rules = {
        "setups": data.setup.any(),
        "changeovers": len(data.changeovers),
        "lags": data.lag.any(),
        "transport": len(data.transport),
        "overlap": len(data.transfer),
        count(len(set(zip(data.job_of, data.lot, strict=False))), "lot"): len(data.lot),
        "releases of operations": len(data.operation_release),
        "runs that may not pause": len(data.uninterrupted),
        "idle rates": len(data.idle_rate),
        "shifts": len(data.shifts) or WEEKLY_SHIFT in kinds,
        "dated shifts": DATED_SHIFT in kinds,
        "breaks": WEEKLY_BREAK in kinds,
        "downtime": len(data.downtime) or DOWNTIME in kinds,
        count(len(data.precedences), "precedence"): len(data.precedences),
        count(len(data.tools), "tool"): len(data.tools),
        "1 person" if len(data.people) == 1 else f"{len(data.people)} people": len(data.people),
        f"{count(len(data.pins), 'operation')} in progress or done": len(data.pins),
        f"in {data.time_unit} from {str(data.start).replace('T', ' ')}": data.start,
        f"now is {moment(data, data.now)}": data.now,
    }
    return facts + [rule for rule, is_used in rules.items() if is_used]
