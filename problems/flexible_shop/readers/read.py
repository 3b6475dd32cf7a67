"""From any source to a flexible shop: by name, or by finding which tables it has."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...shop import named as classics
from ...shop.readers import read_flow_shop, read_job_shop
from ...shop.readers.instances import check_single, size_lines
from ...shop.readers.read import instance_name, read_any_routes, with_calendar
from ...tables import ReadOptions, Source, Table, Tables, count, read_job_terms, read_tables
from ..data import FlexibleData
from ..messages import moment
from ..plain_shops import as_flexible, plain_shop
from . import columns as c
from . import sheets
from .cells import Names, refuse_circle
from .changeovers import changeover_table, with_changeovers
from .fjs import read_fjs
from .machines import Machines
from .named import flexible_shop_names, named_flexible_shop
from .orders import Routing, order_book, plain_routing, table_routing
from .progress import with_progress
from .times import read_downtime, read_now, read_shifts
from .work import Work


def read_flexible_shop(source: Source, *, now: object = None, **options: Any) -> FlexibleData:
    """Read a flexible shop from a path, a name such as "mk01", a DataFrame, or a mapping of DataFrames.

    `now` is a time or a date before which nothing new starts. The other options are the fields of
    `ReadOptions`. Each wins over the same setting in the source.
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
    chosen = sheets.read_settings(tables, {**options, "now": now})
    return _read_tables(tables, chosen.get("now"), chosen.get("objectives"))


def _read_tables(tables: Tables, now: object, objectives: str | None) -> FlexibleData:
    side = sheets.side_tables(tables)
    grid = sheets.changeover_grid(tables)
    changeovers = None if grid is None else changeover_table(tables, grid)
    routing, jobs = _read_routing(tables, side.get("machines"))
    sheets.settle_day_first(tables, now)
    book, listed = order_book(routing, jobs)
    work = Work(tables.place, routing, book)
    work.read(jobs, listed, side.get("tools"))
    has_terms = routing.table is not jobs and set(routing.of_jobs) <= set(book) and not routing.of_products
    terms = read_job_terms(
        tables, list(book), routing.table if has_terms else None, routing.owners, listed=jobs
    )
    fields: dict[str, Any] = work.fields | {
        "release": terms.release,
        "due": terms.due,
        "weight": terms.weight,
    }
    if "precedences" in side:
        fields["precedences"] = _read_precedences(side["precedences"], list(book))
    if "shifts" in side:
        fields["shifts"] = read_shifts(side["shifts"], routing.machines)
    if "downtime" in side:
        has_shifts = bool(fields.get("shifts"))
        fields["downtime"] = read_downtime(side["downtime"], routing.machines, has_shifts=has_shifts)
    if now is not None:
        fields["now"] = read_now(now, tables.options)
    data = plain_shop(**fields, name=tables.name, start=terms.start, time_unit=tables.options.time_unit)
    if "progress" in side:
        data = with_progress(data, side["progress"], routing.machines)
    if changeovers is not None:
        data = with_changeovers(data, changeovers, routing.machines)
    reading = tables.describe(*_facts(data, routing))
    return replace(data, reading=reading, objectives=objectives, warnings=tables.warnings())


def _read_routing(tables: Tables, machines: Table | None) -> tuple[Routing, Table | None]:
    """Find the layout of the routes. Return them, and the table of jobs if there is one."""
    # The captions of benchmark files speak of jobs, machines and times too.
    if not any(map(size_lines, tables.candidates())):
        operations = sheets.operations_table(tables)
        jobs = sheets.jobs_table(tables, alone=operations is None)
        if (table := jobs if operations is None else operations) is not None:
            check_single(tables)
            return table_routing(table, jobs, machines), jobs
    return _plain_layout(tables, machines), sheets.jobs_table(tables)


def _plain_layout(tables: Tables, machines: Table | None) -> Routing:
    """Read a benchmark's file, any layout of a job shop, or a matrix of jobs by stages."""
    for grid in tables.candidates():
        if found := read_fjs(grid):
            check_single(tables)
            tables.taken.append(grid)
            return plain_routing(None, found[1], Machines(machines, found[0]), grid.place)
    routes = read_any_routes(tables)
    choices = [
        [[pair] for pair in zip(*job, strict=True)] for job in zip(routes.routes, routes.times, strict=True)
    ]
    names = routes.machines or list(dict.fromkeys(name for route in routes.routes for name in route))
    routing = plain_routing(routes.jobs, choices, Machines(machines, names), tables.place)
    return replace(routing, facts=routes.facts, table=routes.table, owners=routes.owners)


def _read_precedences(table: Table, jobs: list[str]) -> list[tuple[int, int]]:
    names = Names("job", "jobs", jobs)
    for column in (c.BEFORE, c.AFTER):
        table.labels(column)
    ends = zip(table.parse(c.BEFORE, names.places), table.parse(c.AFTER, names.places), strict=True)
    rows = {(a, b): row for row, (befores, afters) in enumerate(ends) for a in befores for b in afters}
    refuse_circle(table, c.AFTER, rows, jobs.__getitem__)
    return sorted(rows)


def _facts(data: FlexibleData, routing: Routing) -> list[str]:
    """What the reading says of a shop: its size, and each rule that it uses."""
    choices = int((np.diff(data.first_option) > 1).sum())
    facts = [count(len(data.jobs), "job"), count(len(data.machines), "machine")]
    facts.append(
        count(len(data.operations), "operation") + f" ({choices} with a choice of machines)" * (choices > 0)
    )
    facts += routing.facts
    terms = {"release dates": data.release > 0, "due dates": ~np.isnan(data.due), "weights": data.weight != 1}
    facts += [f"{term} for {'all' if has.all() else has.sum()}" for term, has in terms.items() if has.any()]
    rules = {
        "setups": data.setup.any(),
        "changeovers": len(data.changeovers),
        "lags": data.lag.any(),
        "shifts": len(data.shifts),
        "downtime": len(data.downtime),
        count(len(data.precedences), "precedence"): len(data.precedences),
        count(len(data.tools), "tool"): len(data.tools),
        f"{count(len(data.pins), 'operation')} in progress or done": len(data.pins),
        f"in {data.time_unit} from {str(data.start).replace('T', ' ')}": data.start,
        f"now is {moment(data, data.now)}": data.now,
    }
    return facts + [rule for rule, is_used in rules.items() if is_used]
