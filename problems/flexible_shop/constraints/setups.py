"""Setups and changeovers: the time that a machine needs before an operation, given the one before it."""

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, unsigned
from ...tables.limits import check_limit
from ..data import MAX_CHANGEOVERS, NONE, FlexibleData
from .lots import is_next_lot
from .rule import Rule, RuleArrays, RuleTables


@inner
def setup_time(rules: RuleArrays, last: int, mode: int) -> float:
    """Return the setup and changeover that a mode needs directly after another on its machine."""
    if is_next_lot(rules.lots, last, mode):
        return 0.0
    before, own = rules.modes[unsigned(last)], rules.modes[unsigned(mode)]
    spared = (own.family == before.family) & (own.family != NONE)
    return float((0.0 if spared else own.setup) + rules.changeovers[unsigned(before.row + own.column)])


def changeover_matrices(data: FlexibleData, machine: Ints, family: Ints) -> tuple[Floats, Ints, Ints, Floats]:
    """Return all matrices end to end, and for each pair of machine and family its row and column in them.

    Each table of changeovers becomes a dense matrix among the families that meet on its machines.
    The time from one pair to another on its machine stands at the one's row plus the other's column.
    The last array has the longest changeover into each pair.
    """
    matrices, offset, pairs = [np.zeros(1)], 1, 0
    rows, columns = np.zeros((2, len(machine)), np.int32)
    longest, table_of = np.zeros(len(machine)), data.table[machine]
    for table in np.unique(table_of[table_of != NONE]).tolist():
        members = np.flatnonzero(table_of == table)
        families, index = np.unique(family[members], return_inverse=True)
        pairs += int((families != NONE).sum()) ** 2
        check_limit(data.name, pairs, MAX_CHANGEOVERS, "pairs of families")
        matrix = _matrix(data.changeovers[data.changeovers[:, 0] == table], families)
        rows[members], columns[members] = offset + index * len(families), index
        longest[members] = matrix.max(axis=0)[index]
        matrices.append(matrix.ravel())
        offset += matrix.size
    return np.concatenate(matrices), rows, columns, longest


def _matrix(listed: Floats, families: Ints) -> Floats:
    """Write the rules from the most general to the exact pairs, so that the more exact one wins."""
    pairs = listed[:, 1:3].astype(np.int32)
    relevant = (np.isin(pairs, families) | (pairs == NONE)).all(axis=1)
    times, (any_from, any_to) = listed[relevant, 3], (pairs[relevant] == NONE).T
    source, target = np.searchsorted(families, pairs[relevant]).T
    matrix = np.full((len(families), len(families)), times[any_from & any_to].max(initial=0.0))
    matrix[:, target[any_from & ~any_to]] = times[any_from & ~any_to]
    matrix[source[~any_from & any_to]] = times[~any_from & any_to, None]
    np.fill_diagonal(matrix, 0.0)
    exact = ~any_from & ~any_to
    matrix[source[exact], target[exact]] = times[exact]
    matrix[families == NONE] = matrix[:, families == NONE] = 0.0
    return matrix


def _machines(data: FlexibleData) -> Ints:
    return np.union1d(np.flatnonzero(data.table != NONE), data.machine[data.setup > 0])


def _add_arrays(tables: RuleTables) -> None:
    data = tables.data
    family = np.concatenate((data.family, np.full(len(tables.closed), NONE), data.first_family))
    changeovers, row, column, longest = changeover_matrices(data, tables.modes["machine"], family)
    tables.modes.update(setup=tables.by_mode(data.setup), family=family, row=row, column=column)
    tables.arrays["changeovers"] = changeovers
    tables.shared["longest_setup"] = tables.modes["setup"] + longest


RULE = Rule(
    is_used=lambda data: len(_machines(data)),
    always_compiled=True,
    in_graph=True,
    add_arrays=_add_arrays,
    machines=lambda tables: _machines(tables.data),
    times=lambda data: (data.setup, data.changeovers),
    fields={"setup": 0.0, "total_setup": 0.0},  # the total includes the pins that the operation let go first
    reads_on_machine=("mode",),
    reads_in_job=(),
    adds_up=("total_setup",),
)
