"""A matrix whose rows are operations and whose columns are the machines that could do them."""

import re
from collections import defaultdict

from ..cells import NOTHING, to_cell
from ..columns import JOB, OPERATION, Column
from ..grid import Grid
from ..header import counts_up, cut_table, named_header
from ..matrix import machine_columns, read_matrix
from ..table import Table
from .benchmarks import Rows

STEP = Column(OPERATION.name, (*OPERATION.synonyms, "step", "sequence", "seq"))
# "O2_1" and "J2-O1"; "p0201"; "O21"
_JOB_AND_STEP = (r"\D*(\d+)\D+(\d+)\D*", r"\D*(\d+)(\d\d)", r"\D*(\d+)(\d)")


def alternatives(grid: Grid) -> dict[str, Rows]:
    """A row for each job or operation, and a column for each machine; 0, a dash or nothing is "cannot"."""
    tops = [top for column in (JOB, STEP) if (top := named_header(grid, [column], within=False)) is not None]
    if tops and grid.options.rows != "machines" and len(grid.rows[min(tops)]) > 1:
        table = cut_table(grid, min(tops), has_header=True)
        jobs, steps = _jobs_and_steps(table)
        machines = {j: table.header[j] for j in machine_columns(table)}
    else:
        matrix = read_matrix(grid)
        table, machines = matrix.table, dict(zip(matrix.columns, matrix.machines, strict=True))
        jobs, steps = _split_labels(table, list(matrix.jobs))
    for j in machines:
        table.cells[j] = ["" if cell.lower() in {*NOTHING, "x", "inf"} else cell for cell in table.cells[j]]
    times = {name: table.times(j, default=0).tolist() for j, name in machines.items()}
    labels = ("", JOB.name, STEP.name)
    others = [j for j, name in enumerate(table.header) if name and table.used.get(j, "other") not in labels]
    others = [j for j in others if j or not table.is_transposed]
    operations = [["job", "operation", "machine", "duration", *(table.header[j] for j in others)]]
    for i, (job, step) in enumerate(zip(jobs, steps, strict=True)):
        if not (able := [name for name in times if times[name][i]]):
            raise table.error(i, None, "no machine can do this. Give one of them a time above 0.")
        rest = [table.cells[j][i] for j in others]
        operations += [[job, step, name, to_cell(times[name][i]), *rest] for name in able]
    table.used |= {j: table.used.get(j, "passed on") for j in others}
    table.guessed -= set(others)
    grid.source.read.append(table)
    return {"operations": operations}


def _jobs_and_steps(table: Table) -> tuple[list[str], list[str]]:
    """The job and the operation of each row. A job's name holds for the empty cells below it."""
    if (step := table.find(STEP)) is not None and table.find(JOB) is None:
        return _split_labels(table, table.labels(step, unique=True))
    cells = table.cells[table.position(JOB)]
    for i in range(1, len(cells)):
        cells[i] = cells[i] or cells[i - 1]
    jobs = table.labels(JOB)
    return jobs, [str(i + 1) for i in range(len(jobs))] if step is None else table.labels(step)


def _split_labels(table: Table, labels: list[str]) -> tuple[list[str], list[str]]:
    """Labels such as O21 as job and operation, if each job's operations then count up; else as jobs."""
    for form in _JOB_AND_STEP:
        found = [match.groups() for label in labels if (match := re.fullmatch(form, label))]
        routes = defaultdict(list)
        for job, step in found:
            routes[job].append(str(int(step)))
        if len(labels) == len(found) > len(routes) and all(map(counts_up, routes.values())):
            table.notes.append(f"{labels[-1]} taken as operation {found[-1][1]} of job {found[-1][0]}")
            return [job for job, _ in found], [step for _, step in found]
    if STEP.name in table.used.values():
        heading = table.header[table.position(STEP)]
        table.grid.warn('each operation is planned as a job of its own. Add a column "job".', heading)
    return labels, ["1"] * len(labels)
