"""The table with a row for each operation."""

import re
from itertools import pairwise
from statistics import mode

from ...tables import DURATION, JOB, MACHINE, OPERATION, Column, Table, Tables, quote
from ...tables.columns import stated_unit
from ...tables.wording import listing
from .routes import Routes

COLUMNS = (JOB, MACHINE, DURATION)
_SHEETS = ("routings", "routes", "tasks", "steps", "ops")
# Any of these may give the order along a route, and any may hold something else, such as "Drilling".
_STEPS = (
    Column(OPERATION.name, ("sequence", "seq", "operation sequence", "op seq", "operation order", "step")),
    Column(OPERATION.name, ("sequence order", "op order", "task order", "routing step", "process step")),
    OPERATION,
)
_MAYBE_STEPS = Column(OPERATION.name, ("order", "position", "pos", "stage", "process"))
_PARTS = re.compile(r"(?<=\d)(?:[-_]|[-_ ]?op?)(?=\d)")  # what parts the numbers of "O2_1" and "J2-O1"


def read_operations(tables: Tables) -> Routes:
    """Read job, machine and duration, with routes in row order or by a column of operation numbers."""
    table = tables.main("operations", COLUMNS, synonyms=_SHEETS)
    fill_down(table)
    owners, machines = read_labels(table, JOB), read_labels(table, MACHINE)
    for i, machine in enumerate(machines):
        if machine.lower() in ("-", "–", "—", "n/a"):
            raise table.error(i, MACHINE, "this operation has no machine. Name one, or remove the row.")
    _check_unit(table)
    durations = table.numbers(DURATION).tolist()
    rows: dict[str, list[int]] = {}
    for i, job in enumerate(owners):
        rows.setdefault(job, []).append(i)
    order = sort_routes(table, rows)
    return Routes(
        routes=[[machines[i] for i in route] for route in rows.values()],
        times=[[durations[i] for i in route] for route in rows.values()],
        places=[
            f"{table.grid.place}, {table.grid.line_name(table.lines[route[0]])}" for route in rows.values()
        ],
        jobs=list(rows),
        table=table,
        owners=owners,
        facts=(f"{len(table)} operations" if len(table) > 1 else "1 operation", order),
    )


def fill_down(table: Table, column: Column = JOB) -> None:
    """Where each job is named just once, as merged cells leave it, the name holds for the rows below."""
    cells = table.cells[table.position(column)]
    names = [cell for cell in cells if cell]
    if cells[0] and len(set(names)) == len(names) < len(cells):
        for i in range(1, len(cells)):
            cells[i] = cells[i] or cells[i - 1]
        table.notes.append(f"rows without a {column.name} belong to the {column.name} above")


def read_labels(table: Table, column: Column) -> list[str]:
    """Labels in their first spelling: "saw" is the "Saw" above, though "a" is not "A"."""
    labels = table.labels(column)
    first: dict[str, str] = {}
    same = {label: first.setdefault(label.casefold() if len(label) > 1 else label, label) for label in labels}
    if respelt := [label for label in same if same[label] != label]:
        table.notes.append(f"{listing(respelt, 3)} taken as {listing([same[label] for label in respelt], 3)}")
    return [same[label] for label in labels]


def _check_unit(table: Table) -> None:
    heading, time_unit = table.header[table.position(DURATION)], table.grid.options.time_unit
    stated = stated_unit(heading)
    if stated and time_unit and stated != time_unit and ":" not in table.texts(DURATION)[0]:
        raise ValueError(
            f"{table.grid.place}: column {quote(heading)} is in {stated}, but time_unit is {time_unit}. "
            f"Set time_unit={stated}."
        )


def sort_routes(table: Table, rows: dict[str, list[int]]) -> str:
    """Put each job's rows in the order of their operation numbers, and say what gave the order."""
    if (column := _step_column(table)) is None:
        return "routes in row order"
    table.used[column] = OPERATION.name
    prefix = _prefix(table.cells[column])
    steps = table.parse(
        column, lambda cell: [table.number(part) for part in _PARTS.split(cell.lower().removeprefix(prefix))]
    )
    for job, route in rows.items():
        route.sort(key=steps.__getitem__)
        for a, b in pairwise(route):
            if steps[a] == steps[b]:
                raise table.error(
                    b,
                    column,
                    f"job {quote(job)} has operation {quote(table.cells[column][b])} twice. Give each its "
                    f"own number, or set ignore={table.heading(column)} to take the rows in their order.",
                )
    return f"routes in the order of column {table.heading(column)}"


def _prefix(cells: list[str]) -> str:
    """What stands before the number in "Op 10"."""
    return mode([re.split(r"\d", cell.lower())[0] for cell in cells[:200] if cell] or [""])


def _are_numbered(cells: list[str]) -> bool:
    form = re.compile(re.escape(_prefix(cells)) + r"\d[\d.,e+]*")
    return 2 * sum(form.fullmatch(_PARTS.sub("", cell.lower())) is not None for cell in cells) > sum(
        map(bool, cells)
    )


def _step_column(table: Table) -> int | None:
    headings, owners = table.grid.options.headings, table.texts(JOB)
    for kind in (*_STEPS, _MAYBE_STEPS):
        ranks = {j: kind.rank(table.header[j], headings) for j in table.unused()}
        for j in sorted((j for j in ranks if ranks[j] is not None), key=lambda j: ranks[j] != 0):
            fits = kind is not _MAYBE_STEPS or len(set(zip(owners, table.cells[j], strict=True))) == len(
                table
            )
            if ranks[j] == 0 or (fits and _are_numbered(table.cells[j])):
                return j
    return None
