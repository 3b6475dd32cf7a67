"""The tables `jobs` and `operations` of a shop. Each job gets its own route, with speeds applied."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np

from ...shop.readers.route_order import STEPS
from ...tables import DUE, RELEASE, WEIGHT, Column
from ...tables.columns import is_harmless
from ..data import NONE, FlexibleData
from ..readers import columns as c
from .cells import Cells, label, unless
from .workbook import Row


class RouteWriter:
    """Makes the rows of jobs and operations. The lots of a job become one route again."""

    def __init__(self, data: FlexibleData, cells: Cells) -> None:
        self._data, self._cells, self._pinned = data, cells, set(data.pins[:, 0].tolist())
        self._operation_of = data.operation_of
        names = ("mode_label", "mode_rate", "transfer", "uninterrupted", "need", "operation_release")
        self._column = {name: data.column(name).tolist() for name in names}
        self._lots = np.maximum(data.column("lot")[data.first[1:] - 1], 1).tolist()
        self._predecessors, self._needs = defaultdict(list), defaultdict(list)
        for before, after in data.arcs.tolist():
            self._predecessors[after].append(before)
        for need, kind, which, count in data.needs.tolist():
            name = (data.tools, data.skills, data.people)[kind][which]
            self._needs[need].append(name if count == 1 else f"{count} {name}")
        self.kept = {unread_heading(heading): texts for heading, texts in data.kept}
        self._may_join = not any("|" in name for name in data.machines)

    def tables(self) -> dict[str, list[Row]]:
        """Return the rows of both tables."""
        data, routes = self._data, [self._route(job) for job in range(len(self._data.jobs))]
        labels = [[data.operations[lots[0]] for lots in route] for route in routes]
        are_numbered = all(map(_count_up, labels))
        are_chains = all(
            self._predecessors[lots[0]] == ([lots[0] - 1] if step else [])
            for route in routes
            for step, lots in enumerate(route)
        )
        operations = []
        for job, route in zip(data.jobs, routes, strict=True):
            for step, lots in enumerate(route, 1):
                after = "|".join(data.operations[before] for before in self._predecessors[lots[0]])
                own = {"job": job, "operation": data.operations[lots[0]]}
                order = {"sequence": None if are_numbered else step, "after": None if are_chains else after}
                own |= {heading: texts[lots[0]] for heading, texts in self.kept.items()}
                operations += [own | order | row for row in self._operation_rows(lots)]
        return {"jobs": [self._job_row(*each) for each in enumerate(routes)], "operations": operations}

    def _route(self, job: int) -> list[range]:
        """Return each step of a job as its operations, one in each lot."""
        first, stop = self._data.first[job : job + 2].tolist()
        length = (stop - first) // self._lots[job]
        return [range(operation, stop, length) for operation in range(first, first + length)]

    def _job_row(self, job: int, route: list[range]) -> Row:
        data, moment = self._data, self._cells.moment
        has_release = data.release[job] or any(self._column["operation_release"][lots[0]] for lots in route)
        row = {
            "job": data.jobs[job],
            "release": moment(data.release[job]) if has_release else None,
            "due": moment(data.due[job]),
            "weight": unless(data.weight[job], 1),
        }
        return row | _lot_columns([data.quantity[lots].tolist() for lots in route]) if len(data.lot) else row

    def _operation_rows(self, lots: range) -> Iterator[Row]:
        """Return a row for each mode. Modes that differ only in their machine share one."""
        data, column = self._data, self._column
        same: dict[tuple[int, ...], list[int]] = {}  # the modes that the lots have in common
        # A pinned lot has lost its other modes, and may be on a machine that is not on the route.
        for operation in sorted(lots, key=lambda each: (each in self._pinned, -each)):
            for mode in range(*data.first_option[operation : operation + 2]):
                key = data.machine[mode], data.tool[mode], column["need"][mode], column["mode_label"][mode]
                if key in same or operation not in self._pinned or self._pinned.issuperset(lots):
                    same.setdefault(key, []).append(mode)
        quantity, release = math.fsum(data.quantity[lots]), column["operation_release"][lots[0]]
        own = {
            "quantity": unless(quantity if len(lots) == 1 else round(quantity, 9), math.nan),
            "release": self._cells.moment(release) if release else None,
        }
        for row, alike in groupby(same.values(), key=self._mode_row):
            machines = [data.machine[modes[0]] for modes in alike]
            for each in [machines] if self._may_join else ([machine] for machine in machines):
                yield own | row | {"machine": self._cells.names(each, by_group=False)}

    def _mode_row(self, modes: list[int]) -> Row:
        """Return the cells of one mode, given as it is in each lot that has it."""
        data, column, mode = self._data, self._column, modes[0]
        sizes = data.quantity[self._operation_of[modes]].tolist()
        fixed, each = _line(sizes, data.duration[modes].tolist())
        shares = [column["transfer"][mode] for mode in modes]
        pieces = [round(share * size, 9) for share, size in zip(shares, sizes, strict=True) if share < 1]
        need = column["need"][mode]
        return {
            "mode": label(data.mode_labels, column["mode_label"][mode]),
            "duration": fixed,
            "unit_time": each or (None if math.isnan(sizes[0]) else ""),  # tells that quantities are meant
            "setup": unless(data.setup[mode], 0),
            "family": label(data.families, data.family[mode]),
            "lag": unless(data.lag[mode], 0),
            "needs": label(data.tools, data.tool[mode]) if need == NONE else " + ".join(self._needs[need]),
            "rate": unless(column["mode_rate"][mode], math.nan),
            "interruptible": "false" if column["uninterrupted"][mode] else None,
            "transfer": pieces[0] if pieces else None,
        }


def unread_heading(heading: str) -> str:
    """Return a kept column's heading, changed if a table of operations would have it read."""
    ours = [each for each in (*vars(c).values(), *STEPS, RELEASE, DUE, WEIGHT) if isinstance(each, Column)]
    is_read = not is_harmless(heading) and any(each.rank(heading) for each in ours)
    return f"Kept {heading}" if is_read else heading


def _count_up(labels: list[str]) -> bool:
    """Return whether labels are whole numbers, each larger than the one before."""
    are_numbers = all(each.isdecimal() and len(each) < 12 for each in labels)
    return are_numbers and all(int(a) < int(b) for a, b in pairwise(labels))


def _line(sizes: list[float], durations: list[float]) -> tuple[float, float]:
    """Return the fixed time and the time for one piece that give lots of these sizes these durations."""
    (few, short), (many, long) = min(pairs := list(zip(sizes, durations, strict=True))), max(pairs)
    if not many > few:
        return short, 0.0
    each = max(round((long - short) / (many - few), 12), 0.0)
    return max(round(short - few * each, 10), 0.0), each


def _lot_columns(quantities: list[list[float]]) -> Row:
    """Return a `quantity` and a `max_lot` that cut a job into lots like these, given for each operation."""
    sizes = max(quantities, key=lambda each: (each[0] > 0, round(each[0] - each[-1], 9) == 1))
    if not sizes[0] >= 0:
        return {}
    if len(sizes) > 1:  # an operation with a quantity of its own has a multiple of the job's pieces
        piece = sizes[0] - sizes[-1] or (1 if sizes[0].is_integer() else sizes[0])
        sizes = (
            [round(size / piece, 9) for size in sizes] if round(sizes[0] / piece, 6).is_integer() else sizes
        )
    return {"quantity": round(math.fsum(sizes), 9), "max_lot": max(math.ceil(sizes[0]), 1)}
