"""Columns that change no plan, and are carried through to the report and the exports."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import TypeAlias

from .columns import JOB, MACHINE, OPERATION, is_harmless
from .table import Table

Kept: TypeAlias = tuple[tuple[str, tuple[str, ...]], ...]  # headings, each with a text for each operation


def kept_positions(table: Table) -> list[int]:
    """The columns that the option `keep` names, and the harmless ones that hold something."""
    options, labels = table.grid.options, (JOB.name, OPERATION.name, MACHINE.name, "")
    return [
        j
        for j, heading in enumerate(table.header)
        if table.is_among(j, options.kept)
        or (
            is_harmless(heading)
            and any(table.cells[j])
            and table.used.get(j) not in labels
            and not table.is_among(j, options.ignored)
        )
    ]


def gather_kept(
    tables: Sequence[Table],
    jobs: Sequence[str],
    first: Sequence[int],
    operations: Table | None = None,
    rows_of: Callable[[int], Sequence[int]] = lambda operation: (),
) -> Kept:
    """The kept columns of the table of operations and of the tables that list jobs, by operation.

    Args:
        tables: The tables that were read.
        jobs: The labels of the jobs.
        first: Job j has the operations first[j] to first[j + 1] - 1.
        operations: The table with a row for each operation, if there is one.
        rows_of: The rows of an operation in that table. Where they differ, their texts are joined.
    """
    found: list[tuple[Table, str, list[str]]] = []
    for table in tables:
        table.can_keep = table is operations or bool(table.jobs)
        for j in kept_positions(table) if table.can_keep else ():
            cells = [str(cell) for cell in table.cells[j]]
            if table is operations:
                texts = [
                    ", ".join(dict.fromkeys(filter(None, (cells[row] for row in rows_of(operation)))))
                    for operation in range(first[-1])
                ]
            else:
                of_job = dict(zip(table.jobs, cells, strict=True))
                texts = [of_job.get(job, "") for k, job in enumerate(jobs) for _ in range(*first[k : k + 2])]
            table.kept.add(j)
            found.append((table, table.name_of(j), texts))
    uses = Counter(heading for _, heading, _ in found)
    return tuple(
        (heading if uses[heading] == 1 else f"{heading} ({table.grid.name})", tuple(texts))
        for table, heading, texts in found
    )
