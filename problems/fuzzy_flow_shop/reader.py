"""Fuzzy flow shops from a matrix of fuzzy cells, a table of operations, or any crisp flow shop."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..references import bare_name, check_name
from ..shop.named import flow_shop_names
from ..shop.readers import read_flow_shop
from ..shop.readers.operations import SHEETS, fill_down, read_labels, sort_routes, warn_of_lists
from ..shop.readers.read import as_flow_shop, kept_of_routes
from ..shop.readers.routes import Routes
from ..tables import (
    DUE,
    DURATION,
    JOB,
    MACHINE,
    Column,
    Grid,
    ReadOptions,
    Source,
    Table,
    Tables,
    count,
    quote,
    read_job_terms,
    read_matrix,
    read_tables,
)
from ..tables.wording import listing
from .cells import looks_fuzzy, parse_fuzzy, trapezoid
from .data import FuzzyData
from .named import rega10
from .trapezoid import Trapezoid

A = Column("a", ("a1", "t1", "min", "minimum", "low", "lower", "optimistic"))
B = Column("b", ("a2", "t2", "mode", "mid", "middle", "likely", "most likely"))
C = Column("c", ("a3", "t3", "max", "maximum", "high", "upper", "pessimistic"))
D = Column("d", ("a4", "t4"))
HEIGHT = Column("w", ("height",))


def read_fuzzy_flow_shop(source: Source, **options: Any) -> FuzzyData:
    """Read a path, a name such as "rega10" or "ta001", a DataFrame, or a mapping of DataFrames."""
    settings, name = ReadOptions.of(options), bare_name(source)
    if name in flow_shop_names():
        return _read_crisp(source, options)
    if name:
        check_name(name, name == "rega10", ["rega6", "rega10", "ta001"], options)
        return replace(read_fuzzy_flow_shop(rega10()), name=name, reading="10 jobs, 3 machines")
    tables = read_tables(source, settings)
    fuzzy = [grid for grid in tables.candidates() if _has_fuzzy_cells(grid)]
    if tables.holding([JOB, MACHINE, A, B]):
        table = tables.main("operations", [JOB, MACHINE, A, B, C], synonyms=SHEETS)
        return _from_operations(tables, table, _corner_columns(table))
    if not fuzzy:
        return _read_crisp(source, options)
    if tables.holding([JOB, MACHINE, DURATION]):
        table = tables.main("operations", [JOB, MACHINE, DURATION], synonyms=SHEETS)
        cells, scale = table.parse(DURATION, partial(parse_fuzzy, table)), table.scale(DURATION)
        return _from_operations(tables, table, [_scaled(time, scale) for time in cells])
    matrix = read_matrix(tables.main_grid("times", "processing times", "durations", among=fuzzy))
    tables.read.append(matrix.table)
    matrix.note_route()
    scales = [matrix.table.scale(j) for j in matrix.columns]
    times = [list(map(_scaled, row, scales)) for row in matrix.parse(partial(parse_fuzzy, matrix.table))]
    routes = Routes([matrix.machines] * len(times), (), jobs=matrix.jobs, table=matrix.table)
    return _build(tables, routes, times)


def _scaled(time: Trapezoid, scale: float) -> Trapezoid:
    return time if scale == 1 else trapezoid([scale * corner for corner in time.corners], time.w)


def _has_fuzzy_cells(grid: Grid) -> bool:
    return any(looks_fuzzy(cell) for row in grid.rows for cell in row if not cell.isalnum())


def _read_crisp(source: Source, options: dict[str, Any]) -> FuzzyData:
    shop = read_flow_shop(source, **options)
    if len(shop.machines) > 3 and _are_corners(shop.machines[:3]):
        raise ValueError(
            f"{shop.name}: the columns {listing(shop.machines[:3])} look like corners of one fuzzy time. "
            "Write it in one cell, as (a, b, c), or give a row for each operation: job, machine, a, b, c."
        )
    times = shop.duration.reshape(len(shop.jobs), len(shop.machines))
    durations, reading = np.array([times] * 4), f"{shop.reading}, crisp times"
    return FuzzyData(
        shop.jobs,
        shop.machines,
        durations,
        np.ones_like(times),
        shop.release,
        shop.weight,
        shop.name,
        reading,
        shop.warnings,
        shop.kept,
    )


def _are_corners(headings: Sequence[str]) -> bool:
    """Tell whether three headings are like M1_a, M1_b and M1_c."""
    ends = [re.sub(r"^\D*\d+[\W_]*", "", heading) for heading in headings]
    return all(
        end != heading and corner.rank(end)
        for corner, end, heading in zip((A, B, C), ends, headings, strict=True)
    )


def _corner_columns(table: Table) -> list[Trapezoid]:
    """Read a, b, c and d; without the column d, or where it is empty, the number is a triangle."""
    corners = [table.times(column) for column in (A, B, C)]
    for column, default, read in ((D, np.nan, table.times), (HEIGHT, 1.0, table.numbers)):
        absent = table.find(column) is None
        corners.append(np.full(len(table), default) if absent else read(column, default=default))
    times = []
    for row, (a, b, c, d, height) in enumerate(np.column_stack(corners).tolist()):
        try:
            times.append(trapezoid([a, b, c] if np.isnan(d) else [a, b, c, d], height))
        except ValueError as error:
            job, machine = (table.cells[table.position(column)][row] for column in (JOB, MACHINE))
            raise table.error(row, None, f"job {quote(job)} on machine {quote(machine)}: {error}") from None
    return times


def _from_operations(tables: Tables, table: Table, times: Sequence[Trapezoid]) -> FuzzyData:
    fill_down(table)
    owners, machines = read_labels(table, JOB), read_labels(table, MACHINE)
    rows: dict[str, list[int]] = {}
    for row, job in enumerate(owners):
        rows.setdefault(job, []).append(row)
    table.notes.append(sort_routes(table, rows))
    routes = [[machines[row] for row in route] for route in rows.values()]
    places = [f"{table.grid.place}, {table.grid.line_name(table.lines[route[0]])}" for route in rows.values()]
    order = [row for route in rows.values() for row in route]
    found = as_flow_shop(Routes(routes, (), places, list(rows), table=table, owners=owners, rows=order))
    return _build(tables, found, [[times[row] for row in route] for route in rows.values()])


def _build(tables: Tables, found: Routes, times: Sequence[Sequence[Trapezoid]]) -> FuzzyData:
    jobs, machines = found.jobs or (), found.routes[0]
    terms = read_job_terms(tables, jobs, found.table, found.owners)
    warn_of_lists(tables.taken[0], machines)
    for table in tables.read:  # no fuzzy objective counts due dates
        table.used = {j: name for j, name in table.used.items() if name != DUE.name}
    numbers = np.array([[(*time.corners, time.w) for time in route] for route in times], np.float64)
    facts = [count(len(jobs), "job"), count(len(machines), "machine"), "fuzzy times"]
    given = {
        "release dates": terms.release > 0,
        "weights": terms.weight != 1,
    }
    return FuzzyData(
        jobs=tuple(jobs),
        machines=tuple(machines),
        durations=np.ascontiguousarray(numbers.transpose(2, 0, 1)[:4]),
        heights=numbers[:, :, 4].copy(),
        release=terms.release,
        weight=terms.weight,
        name=tables.name,
        kept=kept_of_routes(tables, found, jobs),
        reading=tables.describe(*facts, *(fact for fact, has in given.items() if has.any())),
        warnings=tables.warnings(),
    )
