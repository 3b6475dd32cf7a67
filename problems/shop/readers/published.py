"""The two published layouts of flow shops with due dates."""

from ...tables import DUE, RELEASE, WEIGHT, Grid, Table, Tables, count
from ...tables.cells import is_whole
from ...tables.header import counts_up, cut_table, filled
from ...tables.limits import check_shop_size
from ...tables.size import is_numbers
from .routes import Routes


def split_reldue(tables: Tables, grid: Grid) -> tuple[Grid, Table | None]:
    """A grid less its block `Reldue`, and that block as a table of the jobs' terms.

    Its rows give release, due date, and the weights of earliness and of tardiness; -1 is none.
    """
    at = next(
        (i for i, row in enumerate(grid.rows) if i and row[0].lower() == "reldue" and not row[1:]), None
    )
    if at is None:
        return grid, None
    block = grid.part([])
    block.fill([(grid.lines[at], [RELEASE.name, DUE.name, "earliness", WEIGHT.name])])
    for i in range(at + 1, len(grid.rows)):
        if len(row := filled(grid.rows[i])) != 4:
            raise grid.error(i, "a row of the block Reldue has four numbers, as in -1 15 -1 2. Mend it.")
        block.fill([(grid.lines[i], ["-" if cell == "-1" else cell for cell in row])])
    table = cut_table(block, 0, has_header=True)
    if set(table.cells[2]) <= {"-"}:
        table.position(2)  # nothing is left out
    table.notes.append("a block Reldue")
    tables.read.append(table)
    return grid.part(range(at)), table


def read_paradiseo(tables: Tables, grid: Grid) -> Routes | None:
    """ParadisEO's layout, a line each: jobs, machines, a seed; then each job's number, due date and times."""
    if len(grid.rows) < 6 or not all(map(is_numbers, grid.rows)):
        return None
    rows = [filled(row) for row in grid.rows]
    if not all(len(row) == 1 for row in rows[:5]) or not all(is_whole(row[0]) for row in rows[:4]):
        return None
    jobs, machines = int(rows[0][0]), int(rows[1][0])
    labels = [" ".join(row) for row in rows[3::3]]
    if machines < 2 or len(rows[5]) != machines or not counts_up(labels):
        return None
    check_shop_size(grid.place, jobs, machines, jobs * machines)
    if len(rows) != 3 + 3 * jobs:
        raise grid.error(
            -1,
            f"{grid.row_name(0)} promises {count(jobs, 'job')}, each with its number, its due date and "
            f"its times on three lines, but {len(rows) - 3} lines follow. Check that the file is whole.",
        )
    for i in range(4, len(rows)):
        if len(rows[i]) != (expected := machines if i % 3 == 2 else 1):
            raise grid.error(i, f"this line should have {count(expected, 'number')}. Check that it is whole.")
    route = [str(k) for k in range(1, machines + 1)]
    times = cut_table(grid.part(range(5, len(rows), 3)), 0, has_header=False)
    dates = cut_table(grid.part(range(4, len(rows), 3)), 0, has_header=False)
    dates.header = [DUE.name]
    tables.read.append(dates)
    durations = list(zip(*(times.numbers(k).tolist() for k in range(machines)), strict=True))
    return Routes([route] * jobs, durations, jobs=labels, table=dates, facts=("ParadisEO's layout",))
