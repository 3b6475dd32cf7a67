"""What a source holds that would change the plan, though the problem has not read it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from .cells import NOTHING
from .columns import DURATION, MACHINE, split_words
from .grid import Grid
from .header import cut_table, find_top
from .table import Table
from .wording import listing

FLEXIBLE = "flexible-shop"  # the problem that uses what a job shop and a flow shop cannot


class ReadingWarning(UserWarning):
    """An instance was read, but perhaps not as its author meant it."""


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


_MATTERS = (
    Matter("setups", "setup, changeover, make ready, rustzeit, rusten"),
    Matter(
        "counts of machines",
        "machine count, number of machine, no of machine, num machine, machines available, parallel, "
        "copies, capacity",
        neutral="1",
        use=', from a table "machines" with a column "count"',
    ),
    Matter(
        "quantities",
        "quantity, quantities, qty, pieces, pcs, units, count, amount, demand, volume, batch size, lot size, "
        "order size, menge, stuckzahl, anzahl, cantidad, quantite",
        neutral="1",
        use=', with the time for one piece headed "unit_time"',
    ),
    Matter(
        "alternative machines",
        "alternative, alternate, alt, eligible, backup",
        use=", as rows with the same job and operation",
    ),
    Matter(
        "priorities",
        "priority, priorities, prio, prioritat, urgency, urgent, rush",
        use=None,
        way_out='Where jobs have weights, a column "weight" gives them: the larger, the more urgent.',
    ),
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
        if any(table.header == other.header for other in read):
            return
        found += _left_out(table) if len(table.header) > 1 else []
    if found:
        names = " and ".join(dict.fromkeys(matter.name for matter in found))
        grid.warn(f"the plan leaves out this table, with its {names}.{_advice(found[0], wider)}", grid.name)


def _left_out(table: Table) -> dict[Matter, list[str]]:
    columns = [(table.header[j], table.cells[j]) for j in table.unused()] + list(table.left_out.items())
    lists_machines = not table.used and any(map(MACHINE.rank, table.header[:2]))
    found: dict[Matter, list[str]] = {}
    for heading, cells in columns:
        matter = matter_of(heading)
        if matter and matter.name == "quantities" and lists_machines:
            matter = matter_of("machine count")
        values = {cell.lower().removesuffix(".0") for cell in cells} if matter else set()
        if matter and values - NOTHING - {matter.neutral} and (len(values) > 1 or not matter.way_out):
            found.setdefault(matter, []).append(heading)
    return found


def _advice(matter: Matter, wider: str | None) -> str:
    if wider and matter.use is not None:
        return f" The problem {wider} uses them{matter.use}."
    return f" {matter.way_out}".rstrip()
