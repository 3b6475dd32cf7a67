"""The standard layout: a row for each job, of machines and times in turn."""

import re

from ...tables import DURATION, JOB, MACHINE, Grid, Tables, count, quote
from ...tables.cells import is_whole
from ...tables.header import counts_up, cut_table, filled, find_top
from ...tables.size import Size, is_numbers
from .routes import Routes

_FACT = "rows are jobs, as pairs of machine and time"


def holds_pairs(grid: Grid, size: Size | None) -> bool:
    """Whether the rows are twice as wide as the size line says, or else each names every machine once."""
    rows = [filled(row) for row in grid.rows[:50]]
    if size:
        return (
            size.seed is None
            and len(rows[0]) == 2 * size.machines
            and is_whole(rows[0][0])
            and (len(grid.rows) != size.machines or len(rows[0]) != size.jobs)
        )
    rows = [row for row in rows if is_numbers(row)]
    if grid.options.rows or grid.header is not None or len(rows) < 2 or len(rows[0]) < 4 or find_top(grid)[1]:
        return False
    return all(
        len(row) % 2 == 0 and counts_up(sorted(row[::2], key=lambda cell: cell.zfill(9))) for row in rows
    )


def read_pairs(grid: Grid, size: Size | None) -> Routes:
    """Read rows of numbers, with machines numbered from 0 or from 1."""
    table = cut_table(grid, 0 if size else find_top(grid)[0], has_header=False)
    body = grid.part(i for i, line in enumerate(grid.lines) if table.lines[0] <= line <= table.lines[-1])
    rows = [filled(row) for row in body.rows]
    routes, times = [], []
    for i, row in enumerate(rows):
        while row[-2:] == ["-1", "-1"]:  # some collections end or pad a route so
            del row[-2:]
        if len(row) % 2 or not row:
            raise body.error(
                i,
                "a machine or a time is missing from the pairs. Check that the line is whole.",
            )
        if bad := [cell for cell in row[::2] if not is_whole(cell)]:
            raise body.error(i, f"{quote(bad[0])} is not a machine number. Write a machine, then its time.")
        routes.append([str(int(cell)) for cell in row[::2]])
        try:
            times.append([table.number(cell) for cell in row[1::2]])
        except ValueError as error:
            raise body.error(i, str(error)) from None
    machines = _check_size(body, size, routes) if size else None
    places = [f"{grid.place}, {body.row_name(i)}" for i in range(len(rows))]
    return Routes(routes, times, places, machines=machines, facts=(_FACT, *table.notes))


def _check_size(grid: Grid, size: Size, routes: list[list[str]]) -> list[str]:
    """Hold the routes to the size line, and give the machines' labels."""
    if len(routes) != size.jobs:
        raise grid.error(
            min(len(routes) - 1, size.jobs),
            f"{size.line} promises {count(size.jobs, 'job')}, but there are {len(routes)}. "
            "Check that the file is whole, or mend the size line.",
        )
    # Routes may differ in length, but a lone short one at the end is what a cut file looks like.
    is_lone = {len(route) for route in routes[:-1]} == {size.machines}
    if is_lone and len(routes[-1]) < size.machines and grid.rows[-1][-1] != "-1":
        raise grid.error(
            -1,
            f"this job has {len(routes[-1])} of {size.machines} operations. Check that the file is "
            "whole; if the route is this short, end it with -1 -1.",
        )
    return numbered_machines(grid, size, routes)


def numbered_machines(grid: Grid, size: Size, routes: list[list[str]]) -> list[str]:
    """The labels 0 to m - 1, or 1 to m, whichever the routes use. The grid has a row for each route."""
    first = 0 if any("0" in route for route in routes) else 1
    machines = [str(first + k) for k in range(size.machines)]
    known = set(machines)
    for i, route in enumerate(routes):
        if stray := [machine for machine in route if machine not in known]:
            raise grid.error(
                i,
                f"there is no machine {stray[0]}, as {size.line} promises {first} to {machines[-1]}. "
                "Mend the route or the size line.",
            )
    return machines


def _paired_columns(header: list[str]) -> list[tuple[int, int]]:
    """Each column of machines with its column of times: by their numbers, or else side by side."""
    words = [re.sub(r"\d+|\b(op|operation|step)(?![a-z])", "", heading.lower()) for heading in header[:500]]
    numbered = [j for j in range(len(words)) if re.search(r"\d", header[j])]
    machines, times = ([j for j in numbered if kind.rank(words[j])] for kind in (MACHINE, DURATION))
    if len(machines) == len(times) > 1:
        return list(zip(machines, times, strict=True))
    return [
        (j, j + 1) for j in range(len(words) - 1) if MACHINE.rank(words[j]) and DURATION.rank(words[j + 1])
    ]


def read_headed_pairs(tables: Tables, grid: Grid) -> Routes | None:
    """Read a table headed job, machine 1, time 1, machine 2, time 2, ..., if the grid is one."""
    top = next((i for i, row in enumerate(grid.rows[:-1][:20]) if len(_paired_columns(row)) > 1), None)
    if top is None:
        return None
    table = cut_table(grid, top, has_header=True)
    steps: list[list[tuple[str, float]]] = [[] for _ in range(len(table))]
    for j, k in _paired_columns(table.header):
        times = table.times(k, default=-1).tolist()
        for i, (machine, time) in enumerate(zip(table.texts(j), times, strict=True)):
            if bool(machine) != (time >= 0) or not (machine or steps[i]):
                raise table.error(
                    i, k if machine else j, "this cell is empty. Give both the machine and its time."
                )
            if machine:
                steps[i].append((machine, time))
    tables.take(grid, "operations")
    tables.read.append(table)
    return Routes(
        routes=[[machine for machine, _ in job] for job in steps],
        times=[[time for _, time in job] for job in steps],
        places=[f"{grid.place}, {grid.line_name(line)}" for line in table.lines],
        jobs=None if table.find(JOB) is None else table.labels(JOB, unique=True),
        table=table,
        facts=(_FACT,),
    )
