"""The table with a row for each operation."""

import re
from collections.abc import Sequence

from ....toolboxes.text.cells import readings
from ...tables import DURATION, FLEXIBLE, JOB, MACHINE, Column, Grid, Table, Tables, quote
from ...tables.cells import is_whole
from ...tables.columns import spelling
from ...tables.layouts import unknown_layout
from ...tables.wording import listing
from .route_order import STEPS, RouteOrder
from .routes import Routes

COLUMNS = (JOB, MACHINE, DURATION)
SHEETS = ("routings", "routes", "tasks", "steps", "ops")


def read_operations(tables: Tables) -> Routes:
    """Read job, machine and duration, with routes in row order or by a column of operation numbers."""
    table = tables.main("operations", COLUMNS, synonyms=SHEETS)
    fill_down(table)
    owners, machines = read_labels(table, JOB), read_labels(table, MACHINE)
    for i, machine in enumerate(machines):
        if machine.lower() in ("-", "–", "—", "n/a"):
            raise table.error(i, MACHINE, "this operation has no machine. Name one, or remove the row.")
    _check_machine_column(table, machines)
    check_unit(table, DURATION)
    durations = table.times(DURATION).tolist()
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
        rows=[i for route in rows.values() for i in route],
        facts=(f"{len(table)} operations" if len(table) > 1 else "1 operation", order),
    )


def _check_machine_column(table: Table, machines: list[str]) -> None:
    """A column "Machines" may hold whole routes, or how many there are of the work centre beside it."""
    heading = table.header[table.position(MACHINE)]
    if spelling(heading) != "machines":
        return
    if any(
        re.search(r"\d\D+\d+\D+\d", cell) and not readings(cell) and ":" not in cell
        for cell in table.texts(DURATION)
    ):
        raise unknown_layout(table.grid.place, "It has the times of a whole route in one cell")
    others = [table.header[j] for j in table.unused() if MACHINE.rank(table.header[j])]
    if others and all(map(is_whole, machines)):
        table.grid.warn(
            f"the numbers in column {quote(heading)} are taken as the machines' names. If they count "
            f'machines, set columns="machine:{others[0]}".',
            others[0],
        )
        table.used[table.header.index(others[0])] = "group"  # this warning names it already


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


def check_unit(table: Table, column: Column) -> None:
    """Refuse a `time_unit` that is not the unit of the durations, which is what the option stands for."""
    stated, time_unit = table.unit(column), table.grid.options.time_unit
    if stated and time_unit and stated != time_unit and ":" not in table.texts(column)[0]:
        raise ValueError(
            f"{table.grid.place}: column {table.heading(table.position(column))} is in {stated}, "
            f"but time_unit is {time_unit}. Set time_unit={stated}."
        )


def sort_routes(table: Table, rows: dict[str, list[int]]) -> str:
    """Put each job's rows in the order of their operation numbers, and say what gave the order."""
    machines, order = table.texts(MACHINE), RouteOrder(table, table.texts(JOB))
    names = [
        j
        for j in table.unread()
        if any(kind.rank(table.header[j], table.grid.options.headings) is not None for kind in STEPS)
    ]
    if order.column is None:
        _warn_of_repeated_names(table, names, rows, machines)
    table.used |= dict.fromkeys(names[:1], "operation name")
    for job, route in rows.items() if order.column is not None else ():
        steps = order.steps(route)
        route[:] = [step[0] for step in steps]
        for a, b, *_ in (step for step in steps if step[1:]):
            way_out = (
                "Give each its own number, or remove one."
                if machines[a] == machines[b]
                else f"If either machine can do it, read the file as the problem {FLEXIBLE}; "
                "if both must, give each its own number."
            )
            twice = f"job {quote(job)} has operation {quote(table.cells[order.column or 0][b])} twice."
            raise table.error(b, order.column, f"{twice} {way_out}")
    return order.fact


def _warn_of_repeated_names(
    table: Table, columns: list[int], rows: dict[str, list[int]], machines: list[str]
) -> None:
    """A job's operation of one name on two machines is most likely a choice between them."""
    for j in columns:
        for job, route in rows.items():
            first: dict[str, str] = {}
            for name, machine in ((table.cells[j][i], machines[i]) for i in route):
                if name and first.setdefault(name, machine) != machine:
                    table.grid.warn(
                        f"job {quote(job)} has operation {quote(name)} on {quote(first[name])} and on "
                        f"{quote(machine)}, and the plan does both in turn. The problem {FLEXIBLE} takes "
                        "such rows as alternatives.",
                        table.header[j],
                    )
                    return


def warn_of_lists(grid: Grid, machines: Sequence[str]) -> None:
    """Warn of a machine such as "M1|M2". Other marks part a list only if its members look like machines."""
    known = {machine.casefold() for machine in machines}
    for label in machines:
        members = [member.strip("[]{}()'\" ") for member in re.split("[|,;/+&]| or ", label.casefold())]
        are_machines = known.intersection(members) or all(member[-1:].isdigit() for member in members)
        if len(members) > 1 and (are_machines or re.search(r"[|\[{]| or |[,;].*[A-Z]", label)):
            grid.warn(
                f"{quote(label)} is planned as one machine of that name. The problem {FLEXIBLE} takes "
                'a list such as "M1|M2" as alternatives.',
                "alternatives",
            )
            return
