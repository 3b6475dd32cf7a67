"""What the labels of a matrix show: whether its first column names the rows, and what the rows are."""

import re
from collections.abc import Sequence
from itertools import pairwise

from .cells import is_whole, looks_numeric
from .columns import DUE, JOB, MACHINE, RELEASE, WEIGHT, Column, spelling
from .header import counts_up, filled
from .size import Size
from .table import Table

CORNER = Column(
    "corner",
    (
        *("id", "no", "nr", "number", "name", "index", "label", "#"),
        *(f"{a}/{b}" for a in ("job", "order", "part") for b in ("machine", "operation", "step", "op")),
        *("jobs/machines", "jobs/operations", "machine/job", "machines/jobs"),
    ),
)
_AROUND = re.compile(r"^(processing )?time (on|at) | ?(\(\D*\)|:)$", re.IGNORECASE)
_STAGE = Column(MACHINE.name, (*MACHINE.synonyms, "operation", "process", "step"))


def _numbered(label: str) -> tuple[str, str]:
    """A label as a word and what tells it from its siblings: ("Job", "A"), ("M", "12")."""
    match = re.fullmatch(r"(\D+?)[\W_]*(\d+)|(.+)[\W_](\w)", _AROUND.sub("", label[:80]))
    return (match[1] or match[3], match[2] or match[4]) if match else ("", "")


def is_named_like(kind: Column, labels: Sequence[str]) -> bool:
    """Whether the labels are "Machine 1", "Machine 2" or M1, M2, and likewise for jobs."""
    if not labels:
        return False
    words, marks = zip(*map(_numbered, labels), strict=True)
    if {word.lower() for word in words} == {kind.name[0]}:
        return all(map(is_whole, marks)) and max(map(int, marks)) <= max(2 * len(labels), 99)
    return all(word and kind.rank(word) is not None for word in set(words))


def _is_term(label: str) -> bool:
    return any(column.rank(label) or column.is_within(label) for column in (RELEASE, DUE, WEIGHT))


def has_row_labels(table: Table, size: Size | None) -> bool:
    """Whether the first column names the rows. A column of numbers that might is asked about."""
    options, heading, cells = table.grid.options, table.header[0], table.cells[0]
    if options.row_labels is not None:
        return options.row_labels
    if any(column.rank(heading, options.headings) is not None for column in (JOB, MACHINE, CORNER)):
        return True
    if JOB.is_within(heading):
        return True
    if _is_term(heading) or is_named_like(MACHINE, [heading]) or is_named_like(JOB, [heading]):
        return False
    if 2 * sum(map(looks_numeric, filled(cells))) < len(filled(cells)) or (any(table.header) and not heading):
        return True
    if any(JOB.rank(other, options.headings) is not None for other in table.header):
        return False
    if size:
        width = sum(not _is_term(other) for other in table.header)
        return (len(table), width - 1) in ((size.jobs, size.machines), (size.machines, size.jobs))
    return len(table.cells) > 1 and _holds_job_numbers(table)


def _holds_job_numbers(table: Table) -> bool:
    cells, has_header = [cell.removesuffix(".0") for cell in table.cells[0]], any(table.header)
    if not all(map(is_whole, cells)) or len(set(cells)) < len(cells):
        return False
    numbers = [int(cell) for cell in cells]
    steps = {b - a for a, b in pairwise(numbers)}
    is_run = counts_up(cells) or (steps == {1} and numbers[0] > 99)
    if any(len(cell) > 2 and cell[0] == "0" for cell in cells) or (is_run and len(cells) > 3 - has_header):
        table.notes.append(
            f"column {table.heading(0)} taken as labels (set row_labels=false if it holds times)"
        )
        return True
    others = [int(cell) for column in table.cells[1:] for cell in column[:200] if is_whole(cell)]
    stands_out = min(numbers) > 5 * max([*others, 19]) and bool(others)
    rises = len(cells) > 5 and min(steps) > 0
    if stands_out or rises or (is_run and len(cells) > 2 - has_header):
        raise ValueError(
            f"{table.grid.place}: column {table.heading(0)} could hold job numbers or times. "
            "Set row_labels=true or row_labels=false."
        )
    return False


def rows_are_machines(table: Table, size: Size | None) -> tuple[bool, bool]:
    """Whether the rows are machines, and whether that is certain. The first column is labels.

    The option and the labels make it certain. A size line does not, since some put the machines first.
    """
    options = table.grid.options
    if options.rows:
        return options.rows == "machines", True
    rows = [label for label in table.cells[0] if not _is_term(label)]
    columns = [label for label in table.header[1:] if not _is_term(label)]
    if size and size.seed is not None:
        return True, True
    votes = is_named_like(_STAGE, rows) + is_named_like(JOB, columns) + (len(rows) < len(table))
    votes -= (
        is_named_like(JOB, rows) + is_named_like(MACHINE, columns) + (len(columns) < len(table.header) - 1)
    )
    corner = re.split(r"[/\\]", table.header[0])[0]
    names_machines = MACHINE.rank(corner, options.headings) is not None
    names_jobs = JOB.rank(corner, options.headings) is not None
    if not votes and size and size.jobs != size.machines and len(columns) in (size.jobs, size.machines):
        are_machines = len(columns) == size.jobs and len(rows) != size.jobs
        return are_machines, names_machines if are_machines else names_jobs
    if votes == 1 and names_jobs and spelling(corner) != "job" and not counts_up(columns):
        raise ValueError(
            f"{table.grid.place}: the corner says that the rows are jobs, the labels that they are "
            "machines. Set rows=jobs or rows=machines."
        )
    return votes > 0 or (votes == 0 and names_machines), bool(votes) or names_machines or names_jobs
