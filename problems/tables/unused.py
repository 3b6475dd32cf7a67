"""What a source holds that would change the plan, though the problem has not read it."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from .cells import NOTHING
from .columns import DURATION, MACHINE, spelling, split_words
from .grid import Grid
from .header import cut_table, find_top
from .table import Table
from .wording import ignoring, listing

FLEXIBLE = "flexible-shop"  # the problem that uses what a job shop and a flow shop cannot


class ReadingWarning(UserWarning):
    """An instance was read, but perhaps not as its author meant it."""

    def __init__(self, message: str) -> None:
        super().__init__(message)


@dataclass(frozen=True)
class Matter:
    """Something that changes a plan, and the words by which a heading or a table's name shows it."""

    name: str
    words: str
    neutral: str = "0"  # the value that changes nothing
    use: str | None = ""  # what a wider problem needs to use it; None if it would not
    way_out: str = ""  # what else to do

    def is_named_in(self, heading: str) -> bool:
        """Whether a heading has one of the words. A sentence is no heading."""
        words = split_words(heading)
        runs = {"".join(words[i:j]) for j in range(len(words[:7]) + 1) for i in range(j)}
        return len(words) < 7 and any(
            {word, f"{word}s"} & runs for word in self.words.replace(" ", "").split(",")
        )


_SETUPS = Matter("setups", "setup, changeover, make ready, rustzeit, rusten")
_COUNTS = Matter(
    "counts of machines",
    "machine count, number of machine, no of machine, num machine, machines available, parallel, copies, "
    "capacity, instances",
    neutral="1",
    use=', from a table "machines" with a column "count"',
)
_QUANTITIES = Matter(
    "quantities",
    "quantity, quantities, qty, pieces, pcs, units, count, amount, demand, volume, batch size, lot size, "
    "order size, menge, stuckzahl, anzahl, cantidad, quantite",
    neutral="1",
    use=', with the time for one piece headed "unit_time"',
)
_ALTERNATIVES = Matter(
    "alternative machines",
    "alternative, alternate, alt, eligible, backup",
    use=", as rows with the same job and operation",
)
PRIORITIES = Matter(
    "priorities",
    "priority, priorities, prio, prioritat, urgency, urgent, rush",
    use=None,
    way_out='Where jobs have weights, a column "weight" gives them: the larger, the more urgent.',
)
_MATTERS = (
    _SETUPS,
    _COUNTS,
    _QUANTITIES,
    PRIORITIES,
    _ALTERNATIVES,
    Matter("release or due dates", "due, deadline, release, delivery date, earliest start", "", use=None),
    Matter("precedences", "predecessor, successor, precedence, depends on, dependency, dependencies"),
    Matter(
        "waiting times", "lag, wait time, waiting time, queue time, move time, transport time, transfer time"
    ),
    Matter("working hours", "shifts, downtime, holiday, calendar"),
    Matter("speeds", "speed, efficiency", neutral="1"),
    Matter("tools", "tools, needs"),
)


def matter_of(heading: str) -> Matter | None:
    """What a heading or the name of a table speaks of, if that would change a plan."""
    return next((matter for matter in _MATTERS if matter.is_named_in(heading)), None)


def warn_of_columns(table: Table, wider: str | None) -> None:
    """Warn of the columns that matter and were not read."""
    for matter, headings in _left_out(table).items():
        said = f"column{'s' * (len(headings) > 1)} {listing(headings)}"
        advice = _advice(matter, wider)
        if wider and DURATION.name not in table.used.values() and "" in table.used.values():
            advice = advice.replace(" uses them", " uses them, given a row for each operation")
        table.grid.warn(f"the plan leaves out the {matter.name} in {said}.{advice}", *headings)


def warn_of_table(grid: Grid, read: Sequence[Table], wider: str | None) -> None:
    """Warn of a table that matters and was not read, unless it is another week of one that was."""
    found = [matter for matter in [matter_of(grid.name)] if matter and len(grid.rows) > 1]
    with suppress(ValueError):  # it is no table
        table = cut_table(grid, find_top(grid)[0], has_header=True)
        if len(table.header) > 1 and all(table.header != other.header for other in read):
            found += _left_out(table)
    if found:
        names = " and ".join(dict.fromkeys(matter.name for matter in found))
        grid.warn(f"the plan leaves out this table, with its {names}.{_advice(found[0], wider)}", grid.name)


def warn_of_strangers(grid: Grid, jobs: Sequence[str], machines: Sequence[str]) -> None:
    """Any numbers in a matrix are times, but those under "Setup Cut" are hardly meant as a machine's."""
    ends = [job for job in {*jobs[:2], *jobs[-2:]} if matter_of(job) in (_SETUPS, _COUNTS, _QUANTITIES)]
    for kind, labels in (("machine", machines), ("job", sorted(ends))):
        if found := {label: matter.name for label in labels if (matter := matter_of(label))}:
            way_out = f"Leave them out with {ignoring(list(found))}" if kind == "machine" else "Remove them"
            grid.warn(
                f"the {' and '.join(dict.fromkeys(found.values()))} in {listing(list(found))} are planned as "
                f"{kind}s. {way_out}, or give the problem {FLEXIBLE} a row for each operation.",
                f"{kind} names",
            )


def _left_out(table: Table) -> dict[Matter, list[str]]:
    columns = [(table.header[j], table.cells[j]) for j in table.unused()] + list(table.left_out.items())
    lists_machines = not table.used and any(map(MACHINE.rank, table.header[:1]))
    found: dict[Matter, list[str]] = {}
    for heading, cells in columns[lists_machines:]:
        matter = matter_of(heading)
        if lists_machines and (
            matter is _QUANTITIES or spelling(heading) in ("number", "machines", "available")
        ):
            matter = _COUNTS
        if DURATION.name in table.used.values() and re.fullmatch(r"machine[s\d]", spelling(heading)):
            matter = _COUNTS if spelling(heading) == "machines" else _ALTERNATIVES
        if matter and _makes_a_difference(matter, cells):
            found.setdefault(matter, []).append(heading)
    return found


def _makes_a_difference(matter: Matter, cells: list[str]) -> bool:
    values = {cell.lower().removesuffix(".0") for cell in cells}
    if matter is PRIORITIES:
        return len(values) > 1
    given = values - NOTHING - {matter.neutral}
    return any(value[0].isdigit() or value[0] in "=#" or matter.neutral != "1" for value in given)


def _advice(matter: Matter, wider: str | None) -> str:
    if wider and matter.use is not None:
        return f" The problem {wider} uses them{matter.use}."
    return f" {matter.way_out}".rstrip()
