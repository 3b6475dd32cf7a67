"""A job shop as a table of routes and a table of times: two sheets, two files or two blocks."""

import re
from dataclasses import replace

from ...tables import JOB, MACHINE, Column, Grid, Matrix, Tables, count, quote, read_matrix
from ...tables.cells import NOTHING, is_whole, looks_numeric
from ...tables.header import counts_up, cut_table, filled, find_top
from ...tables.orientation import CORNER, is_named_like
from ...tables.size import Size, split_size
from ...tables.table import Table
from ...tables.terms import is_only_jobs
from .pairs import numbered_machines
from .routes import Routes

ROUTES = (
    "routes",
    "routings",
    "machines",
    "machine sequences",
    "machines sequences",
    "machine orders",
    "sequences",
    "resources",
)
TIMES = ("times", "processing times", "durations", "process times", "operation times")
_ROUTES, _TIMES = (Column(names[0], tuple(name[:-1] for name in names)) for names in (ROUTES, TIMES))


def find_two_grids(tables: Tables, *, trust_names: bool) -> tuple[Grid, Grid] | None:
    """The grids of routes and of times, told apart by their names or else by what they hold.

    Beside a flow shop's times a sheet "Machines" is more likely a list of them, so names are not trusted.
    """
    routes, times = (tables.named(*ROUTES), tables.named(*TIMES)) if trust_names else ([], [])
    if len(routes) == len(times) == 1 and routes != times:
        return routes[0], times[0]
    grids = [grid for grid in tables.free() if not is_only_jobs(grid) and len(grid.rows[-1]) > 1]
    grids = [grid for grid in grids if grid.name.lower() != "readme"]
    if len(grids) != 2 or tables.options.sheet is not None or not _are_alike(*grids):
        return None
    for one, other in (grids, grids[::-1]):
        if (routes, times) in (([one], []), ([], [other])):
            return one, other
    return tell_apart(*grids)


def _are_alike(one: Grid, other: Grid) -> bool:
    """Whether two grids have one shape, but for a header and labels."""
    rows = [len(grid.rows) - find_top(grid)[0] for grid in (one, other)]
    return abs(rows[0] - rows[1]) < 2 and abs(len(one.rows[-1]) - len(other.rows[-1])) < 2


def tell_apart(one: Grid, other: Grid) -> tuple[Grid, Grid] | None:
    """Two grids as routes and times, if just one of them looks like routes."""
    if _looks_like_routes(one) == _looks_like_routes(other):
        return None
    return (one, other) if _looks_like_routes(one) else (other, one)


def _looks_like_routes(grid: Grid) -> bool:
    """Whether the rows hold names, or each the numbers of all machines, after any label."""
    rows = [filled(row) for row in grid.rows[len(grid.rows) > 1 :][-20:]]
    if not any(looks_numeric(cell) for row in rows[-2:] for cell in row[1:]):
        return True
    return any(
        all(counts_up(sorted(row[j:], key=lambda cell: cell.zfill(9))) for row in rows) for j in (0, 1)
    )


def split_blocks(grid: Grid, size: Size | None) -> tuple[Grid, Grid] | None:
    """The blocks of routes and of times in one grid: under Taillard's captions, or one after the other."""
    captions = {i: " ".join(filled(row)) for i, row in enumerate(grid.rows) if len(row) < 4}
    routes, times = (
        next((i for i in captions if kind.rank(captions[i])), None) for kind in (_ROUTES, _TIMES)
    )
    end = len(grid.rows)
    if routes is not None and times is not None:
        blocks = [grid.part(range(a + 1, b if b > a else end)) for a, b in ((routes, times), (times, routes))]
        if not all(block.rows for block in blocks):
            raise grid.error(
                max(routes, times), "a block of numbers is missing here. Check that the file is whole."
            )
        return blocks[0], blocks[1]
    if size and end == 2 * size.jobs and all(len(filled(row)) == size.machines for row in grid.rows):
        return tell_apart(grid.part(range(size.jobs)), grid.part(range(size.jobs, end)))
    return None


def read_two_tables(tables: Tables, route_grid: Grid, time_grid: Grid, size: Size | None = None) -> Routes:
    """Pair each cell of the routes with its time: by place, or by machine where the times name theirs."""
    if size:  # Taillard's job shops, unlike his flow shops, have a row for each job
        time_grid = replace(time_grid, options=replace(time_grid.options, rows="jobs"))
    matrix = read_matrix(time_grid, size)
    matrix.table.notes[0] = matrix.table.notes[0].partition(" (")[0]  # the routes show what the rows are
    table, jobs, rows = _route_table(route_grid if size else split_size(route_grid)[1], matrix)
    columns = [j for j in table.unused() if table.header[j] or not any(table.header)]
    if len(columns) > len(matrix.columns) and any(table.header):  # remarks, unlike steps, have no number
        columns = [
            j for j in columns if table.header[j] in matrix.machines or re.search(r"\d", table.header[j])
        ]
    cells = [table.texts(j) for j in columns]
    routes = [[column[i] for column in cells if column[i].lower() not in NOTHING] for i in rows]
    by_machine = _times_by_machine(matrix, table, routes)
    durations = [matrix.table.times(j, default=-1).tolist() for j in matrix.columns]
    times = []
    for job, route in enumerate(routes):
        steps = [by_machine[machine] for machine in route] if by_machine else range(len(route))
        given = [k for k, column in enumerate(durations) if column[job] >= 0]
        if len(route) > len(durations) and not by_machine:
            raise table.error(
                rows[job], None, f"this route is longer than its {len(durations)} times. Mend either."
            )
        if missing := [k for k in steps if k not in given]:
            raise matrix.table.error(job, matrix.columns[missing[0]], "the time is missing. Fill it in.")
        if not route or any(durations[k][job] > 0 and k not in steps for k in given):
            raise table.error(
                rows[job],
                None,
                f"{count(len(route), 'machine')} for {count(len(given), 'time')}. Complete the route.",
            )
        times.append([durations[k][job] for k in steps])
    tables.read += [matrix.table, table]
    return Routes(
        routes,
        times,
        places=[f"{route_grid.place}, {route_grid.line_name(table.lines[i])}" for i in rows],
        jobs=jobs,
        machines=numbered_machines(route_grid, size, routes) if size and is_whole(routes[0][0]) else None,
        table=matrix.table,
        facts=(f"routes with their times {'by machine' if by_machine else 'in the same order'}",),
    )


def _route_table(grid: Grid, matrix: Matrix) -> tuple[Table, list[str], list[int]]:
    """The table of routes, the jobs' labels, and each job's row. Its shape follows from the times'."""
    jobs = list(matrix.jobs)
    top, has_header = find_top(grid, [CORNER, JOB])
    if not grid.header:
        rows = len(grid.rows) - top
        has_header = rows > len(jobs) if rows == len(jobs) or any(matrix.table.header) else has_header
    table = cut_table(grid, top, has_header)
    if len(table) != len(jobs):
        raise grid.error(
            -1,
            f"there are routes for {count(len(table), 'job')}, but times for {len(jobs)}. "
            "Check that both tables are whole.",
        )
    has_labels = len(table.cells) > len(matrix.columns) or any(
        kind.rank(table.header[0]) for kind in (CORNER, JOB)
    )
    if not has_labels:
        return table, jobs, list(range(len(jobs)))
    labels = table.labels(0, unique=True)
    if not any(matrix.table.cells[0]):
        return table, labels, list(range(len(jobs)))
    row_of = {label.casefold(): i for i, label in enumerate(labels)} | {
        label: i for i, label in enumerate(labels)
    }
    for i, job in enumerate(jobs):
        if job not in row_of and job.casefold() not in row_of:
            raise matrix.table.error(
                i, None, f"job {quote(job)} has no route in {grid.place}. Use the same labels."
            )
    return table, jobs, [row_of[job if job in row_of else job.casefold()] for job in jobs]


def _times_by_machine(matrix: Matrix, table: Table, routes: list[list[str]]) -> dict[str, int]:
    """Each machine's column of times, if the times are headed by machines and the routes are not."""
    visited = {machine for route in routes for machine in route}
    columns = {name: k for k, name in enumerate(matrix.machines) if not is_whole(name)}
    if is_named_like(MACHINE, matrix.machines):
        columns |= {re.sub(r"\D", "", name): k for name, k in columns.items()}  # "Machine 2" is a route's 2
    return columns if visited <= set(columns) and not set(matrix.machines) <= set(table.header) else {}
