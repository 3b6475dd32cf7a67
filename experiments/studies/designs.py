"""Which combinations of levels a sweep runs: all, or the rows of an orthogonal array."""

import itertools
import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...toolboxes.checks import unknown

Combinations = list[tuple[int, ...]]


def combinations_of(levels: Sequence[int], design: object = "full") -> Combinations:
    """List the combinations to run, as the number of each setting's level, counting from 0.

    `levels` says how many each setting has. `design` is "full", "orthogonal" for the smallest array of
    Taguchi's that fits, or the name of one, such as "L18".
    """
    if design == "full":
        return list(itertools.product(*map(range, levels)))
    import pydoe  # type: ignore[import-untyped]  # it takes a second to load

    arrays = [pydoe.get_orthogonal_array(name) for name in pydoe.list_orthogonal_arrays()]
    arrays.sort(key=len)
    designs = ["full", "orthogonal", *dict.fromkeys(f"L{len(array)}" for array in arrays)]
    if design not in designs:
        raise unknown("design", design, designs)
    everything = math.prod(levels)
    if design == "orthogonal":
        fitting = [array for array in arrays if len(array) < everything]
    else:
        fitting = [array for array in arrays if design == f"L{len(array)}"]
    for balanced in (True, False):
        for array in fitting:
            if rows := _assigned(array, levels, balanced=balanced):
                return rows
    if design == "orthogonal" and everything <= len(arrays[-1]):
        return combinations_of(levels)
    raise ValueError(
        f'design = "{design}": no such array takes settings with {", ".join(map(str, levels))} levels. '
        'Sweep two to five levels of each setting with design = "orthogonal", or leave the design out.'
    )


def _assigned(array: NDArray[np.int64], levels: Sequence[int], *, balanced: bool) -> Combinations:
    """Give each setting a column of the array. Return nothing if they do not fit, or if rows would repeat.

    A column may have more levels than its setting, which then repeats some. The columns stay orthogonal,
    and are `balanced` if every level is repeated equally often.
    """
    rows = np.zeros((len(array), len(levels)), dtype=int)
    free = dict(enumerate((array.max(axis=0) + 1).tolist()))
    for setting in sorted(range(len(levels)), key=lambda each: -levels[each]):
        count = levels[setting]
        if count == 1:
            continue
        choices = []
        for column, available in free.items():
            if available >= count and not (balanced and available % count):
                rows[:, setting] = array[:, column] % count
                choices.append((available, -len(np.unique(rows, axis=0)), column))
        if not choices:
            return []
        column = min(choices)[-1]
        rows[:, setting] = array[:, column] % count
        del free[column]
    distinct = sorted(set(map(tuple, rows.tolist())))
    return distinct if len(distinct) == len(array) else []
