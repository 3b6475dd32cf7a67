"""The choice of objectives: built-in ones by name, and the user's own functions of a schedule."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from numbers import Real

import pandas as pd

from ..toolboxes.checks import unknown
from ..toolboxes.jit import Floats, kernel

Objective = Callable[[pd.DataFrame], float]
Objectives = str | Iterable[str | Objective] | Mapping[str, str | Objective]

# Fronts and logbooks have columns of these names.
_RESERVED = {"point", "solution", "instance", "algorithm", "run", "gen", "evaluations", "seconds"}
_RESERVED |= {"front_size", "objectives", "weights", "new_points"}


def choose(objectives: Objectives, built_in: Sequence[str]) -> dict[str, int | Objective]:
    """Map each objective's name to its place among the built-in ones, or to the user's function."""
    chosen: dict[str, int | Objective] = {}
    for name, objective in _named(objectives):
        if name in chosen:
            raise ValueError(f'The objective "{name}" is given twice.')
        if callable(objective):
            check_own_name(name, built_in)
            chosen[name] = objective
        elif objective not in built_in:
            raise unknown("objective", objective, built_in)
        elif name != objective:
            raise ValueError(f'The built-in objective "{objective}" cannot be renamed to "{name}".')
        else:
            chosen[name] = built_in.index(objective)
    if not chosen:
        raise ValueError(f"Name at least one objective: {', '.join(built_in)}.")
    return chosen


def check_own_name(name: str, built_in: Sequence[str] = ()) -> None:
    """Refuse a name for a user's objective that a built-in one, or a column of results, already has."""
    if name in _RESERVED or name in built_in:
        raise ValueError(f'"{name}" is taken: give your own objective function another name.')


def listed_names(names: str | Iterable[str]) -> list[str]:
    """Return the names in a sequence, or in a text that separates them by commas."""
    if isinstance(names, str):
        return [name.strip() for name in names.split(",") if name.strip()]
    listed = list(names) if isinstance(names, Iterable) else [names]
    if not all(isinstance(name, str) for name in listed):
        raise ValueError(f'objectives must be names, such as ["makespan", "energy"], not {names!r}.')
    return listed


def _named(objectives: Objectives) -> list[tuple[str, str | Objective]]:
    if isinstance(objectives, Mapping):
        return [(str(name), objective) for name, objective in objectives.items()]
    if isinstance(objectives, str):
        objectives = listed_names(objectives)
    listed = [objectives] if callable(objectives) else objectives
    return [(_name(objective, place), objective) for place, objective in enumerate(listed, 1)]


def _name(objective: str | Objective, place: int) -> str:
    if not callable(objective):
        return str(objective)
    name = getattr(objective, "__name__", "")
    return name if name.isidentifier() else f"objective_{place}"


def call(name: str, objective: Objective, schedule: pd.DataFrame) -> float:
    """Apply the user's function to a schedule, and refuse anything but a finite number."""
    value = objective(schedule)
    if not isinstance(value, Real) or not math.isfinite(value):
        raise ValueError(f'The objective "{name}" returned {value!r}. It must return a finite number.')
    return float(value)


@kernel
def round_off(values: Floats) -> None:
    """Keep twelve significant digits, so that the order of a sum does not make two points out of one."""
    for row in range(values.shape[0]):
        for column in range(values.shape[1]):
            value = values[row, column]
            if value != math.floor(value) and 1e-200 < abs(value) < 1e11:
                scale = 10.0 ** (11 - math.floor(math.log10(abs(value))))
                values[row, column] = math.floor(value * scale + 0.5) / scale
