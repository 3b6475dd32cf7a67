"""From any source to a shop: by name, or by finding which layout its tables have."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from itertools import accumulate
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from ...tables import (
    DURATION,
    FLEXIBLE,
    JOB,
    MACHINE,
    Grid,
    Kept,
    ReadOptions,
    Source,
    Tables,
    count,
    gather_kept,
    quote,
    read_matrix,
    read_tables,
)
from ...tables.cells import looks_numeric
from ...tables.columns import names_a_rule
from ...tables.limits import check_shop_size
from ...tables.size import Size, is_numbers, split_size
from ...tables.terms import calendar_start, is_only_jobs, read_job_terms
from ...tables.wording import listing, suggestion
from .. import named
from ..data import ShopData
from .advice import name_missing_column, no_routes, slips_only
from .arrays import build_shop
from .instances import check_single, choose_instance, size_lines
from .operations import COLUMNS, SHEETS, read_operations, warn_of_lists
from .pairs import holds_pairs, read_headed_pairs, read_pairs
from .published import read_paradiseo, split_reldue
from .routes import Routes
from .two_tables import TIMES, find_two_grids, read_two_tables, split_blocks

Data = TypeVar("Data", bound=Any)  # a dataclass with a name, a start and a time unit


def read_job_shop(source: Source, **options: Any) -> ShopData:
    """Read a job shop from a path, a name such as "la02", a DataFrame, or a mapping of DataFrames.

    The options are the fields of `ReadOptions`.
    """
    settings = ReadOptions.of(options)
    if name := instance_name(source, named.job_shop_names(), "job shop", named.flow_shop_names()):
        return with_calendar(named.named_job_shop(name), settings)
    tables = read_tables(source, settings)
    return described(tables, built(tables, _read_routes(tables, _job_shop_grid, trust_names=True)))


def read_flow_shop(source: Source, **options: Any) -> ShopData:
    """Read a flow shop from a path, a name such as "ta001", a DataFrame, or a mapping of DataFrames.

    The options are the fields of `ReadOptions`.
    """
    settings = ReadOptions.of(options)
    if name := flow_shop_name(source):
        return with_calendar(named.named_flow_shop(name), settings)
    tables = read_tables(source, settings)
    return described(tables, built(tables, flow_shop_routes(tables)))


def flow_shop_name(source: Source) -> str | None:
    """The named flow shop that the source stands for, if any."""
    return instance_name(source, named.flow_shop_names(), "flow shop", named.job_shop_names())


def flow_shop_routes(tables: Tables) -> Routes:
    """Read any layout of a flow shop."""
    return as_flow_shop(_read_routes(tables, _flow_shop_grid, trust_names=False))


def read_any_routes(tables: Tables) -> Routes:
    """Read any layout of a job shop, or else the matrix of a flow shop."""
    return _read_routes(tables, _any_grid, trust_names=True)


def instance_name(source: Source, names: list[str], kind: str, other_names: list[str]) -> str | None:
    """The named instance that the source stands for. A file of that name wins."""
    if not isinstance(source, str | os.PathLike):
        return None
    text = os.fspath(source)
    path = Path(text).expanduser()
    if text.lower() in names and not path.is_file():
        return text.lower()
    if text and (path.exists() or path.suffix or len(path.parts) > 1):
        return None
    but_for_zeros = [
        name for name in names if re.sub(r"(?<=\D)0+", "", name) == re.sub(r"(?<=\D)0+", "", text)
    ]
    hint = (
        suggestion(text.lower(), but_for_zeros or names) or f" The names run from {names[0]} to {names[-1]}."
    )
    if text.lower() in other_names:
        hint = f" It is a {'flow shop' if kind == 'job shop' else 'job shop'}.{hint}"
    raise FileNotFoundError(f"There is no file {quote(text)}, and no {kind} of that name.{hint}")


def with_calendar(shop: Data, options: ReadOptions) -> Data:
    """A named instance with the calendar of the options, of which no other applies to it."""
    for field in fields(options):
        if getattr(options, field.name) is not None and field.name not in ("start", "time_unit", "day_first"):
            raise ValueError(
                f"{shop.name} is a named instance, and the option {field.name} is for files. Leave it out."
            )
    start = calendar_start(options)
    return replace(shop, start=start.isoformat() if start else None, time_unit=options.time_unit)


def _read_routes(
    tables: Tables, read_other: Callable[[Tables, Grid, Size | None], Routes], *, trust_names: bool
) -> Routes:
    """Try the layouts that both shops share, and leave the rest to `read_other`."""
    # The captions of benchmark files speak of jobs, machines and times too.
    if holding := [grid for grid in tables.holding(COLUMNS) if not size_lines(grid)]:
        check_single(tables)
        return (len(holding) == 1 and read_headed_pairs(tables, holding[0])) or read_operations(tables)
    if two_grids := find_two_grids(tables, trust_names=trust_names):
        check_single(tables)
        for each, role in zip(two_grids, ("routes", "times"), strict=True):
            tables.take(each, role)
        return read_two_tables(tables, *two_grids)
    names = (*TIMES, "operations")
    whole = tables.main_grid(*names, *(() if tables.named(*names) else SHEETS), among=_grids_of_times(tables))
    grid, name = choose_instance(whole)
    if name:
        tables.name = name
        whole.notes.append(f"instance {quote(name)}")
    if routes := read_paradiseo(tables, grid):
        return routes
    grid, terms = split_reldue(tables, grid)
    size, grid = split_size(grid)
    if blocks := split_blocks(grid, size):
        return read_two_tables(tables, *blocks, size)
    with slips_only(grid, size):
        if holds_pairs(grid, size):
            routes = read_pairs(grid, size)
        else:
            routes = read_headed_pairs(tables, grid) or read_other(tables, grid, size)
    if terms is not None and len(terms) != len(routes.routes):
        raise ValueError(
            f"{grid.place}: the block Reldue has {count(len(terms), 'row')} for "
            f"{count(len(routes.routes), 'job')}. Check that the file is whole."
        )
    return routes if terms is None else replace(routes, table=terms)


def _grids_of_times(tables: Tables) -> list[Grid]:
    """The grids that may be the main one: not a page of remarks, a list of due dates or a table of setups."""
    grids = tables.candidates()
    numeric = [grid for grid in grids if sum(any(map(looks_numeric, row)) for row in grid.rows[:200]) > 1]
    likely = [grid for grid in numeric if not is_only_jobs(grid)] or numeric
    return [grid for grid in likely if not names_a_rule(grid.name)] or likely


def _job_shop_grid(tables: Tables, grid: Grid, size: Size | None) -> Routes:
    if (
        size
        and size.seed is None
        and is_numbers(grid.rows[0])
        and set(map(len, grid.rows)) != {size.machines}
    ):
        return read_pairs(grid, size)
    raise no_routes(grid, size)


def _any_grid(tables: Tables, grid: Grid, size: Size | None) -> Routes:
    """Rows of several even lengths are routes, not a matrix."""
    widths = set(map(len, grid.rows))
    are_routes = (
        size and is_numbers(grid.rows[0]) and len(widths) > 1 and not any(width % 2 for width in widths)
    )
    return (_job_shop_grid if are_routes else _flow_shop_grid)(tables, grid, size)


def _flow_shop_grid(tables: Tables, grid: Grid, size: Size | None) -> Routes:
    name_missing_column(grid, [[JOB, MACHINE], [MACHINE, DURATION], [JOB, DURATION]])
    matrix = read_matrix(grid, size)
    tables.read.append(matrix.table)
    matrix.note_route()
    routes = [matrix.machines] * len(matrix.jobs)
    return Routes(
        routes,
        matrix.numbers().tolist(),
        jobs=matrix.jobs,
        table=matrix.table,
        is_matrix=size is None or size.seed is None,
    )


def as_flow_shop(shop: Routes) -> Routes:
    """Make sure that every job visits every machine once, in one order."""
    line = max(shop.routes, key=len)
    for j, (route, place) in enumerate(zip(shop.routes, shop.places, strict=False)):
        if route == line and len(set(route)) == len(route):
            continue
        job = quote(shop.jobs[j] if shop.jobs else j + 1)
        if [machine for machine in dict.fromkeys(line) if machine in route] != route:
            raise ValueError(
                f"{place}: job {job} visits {listing(route)}, but in a flow shop all jobs take one route "
                "and none returns. Read it as a job shop."
            )
        if skipped := [machine for machine in line if machine not in route]:
            raise ValueError(
                f"{place}: job {job} has no time on machine {quote(skipped[0])}. "
                "Write 0 if it skips that machine, or read the file as a job shop."
            )
    return replace(shop, machines=line)


def built(tables: Tables, found: Routes) -> ShopData:
    """The shop of these routes, with the jobs' release dates, due dates and weights."""
    machines = len({machine for route in found.routes for machine in route})
    check_shop_size(tables.place, len(found.routes), machines, sum(map(len, found.routes)))
    jobs = found.jobs or [str(j) for j in range(1, len(found.routes) + 1)]
    terms = read_job_terms(tables, jobs, found.table, found.owners)
    shop = build_shop(found.routes, found.times, found.machines, jobs, terms.release, terms.due, terms.weight)
    tables.taken[0].warn_of_lookalikes(shop.machines)
    warn_of_lists(tables.taken[0], shop.machines)
    facts = [shop.reading, *found.facts]
    given = {
        "release dates": terms.release > 0,
        "due dates": ~np.isnan(terms.due),
        "weights": terms.weight != 1,
    }
    facts += [f"{term} for {'all' if has.all() else has.sum()}" for term, has in given.items() if has.any()]
    if terms.start:
        facts.append(f"in {tables.options.time_unit} from {terms.start.replace('T', ' ')}")
    return replace(
        shop,
        name=tables.name,
        reading=", ".join(facts),
        start=terms.start,
        time_unit=tables.options.time_unit,
        kept=kept_of_routes(tables, found, jobs),
    )


def kept_of_routes(tables: Tables, found: Routes, jobs: Sequence[str]) -> Kept:
    """The columns to carry through, for the operations of these routes."""
    first, table = [0, *accumulate(map(len, found.routes))], found.table if found.rows else None
    return gather_kept(tables.read, jobs, first, table, lambda operation: [found.rows[operation]])


def described(tables: Tables, shop: Data, advice: str = "") -> Data:
    """The shop with the reader's notes and warnings, once all its tables and columns are read."""
    advice += f" The problem {FLEXIBLE} reads more, such as quantities, setups and shifts."
    return replace(
        shop, reading=tables.describe(shop.reading), warnings=tables.warnings(advice=advice.strip())
    )
