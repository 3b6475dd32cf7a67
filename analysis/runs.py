"""The points of one run, read from a DEAP logbook, individuals, an array or a result of pymoo."""

from collections.abc import Iterable, Mapping, Sequence, Sized
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from deap.base import Fitness
from deap.tools import HallOfFame, Logbook, MultiStatistics, Statistics

from .dominance import Points, is_nondominated
from .recording import default_names, feasible_values, objective_names

_MOST_OBJECTIVES = 20
_HOW_TO_RECORD = (
    "Pass a new analysis.FrontStatistics() as `stats` to DEAP's loop, or in a loop of your own call "
    "logbook.record(front=[ind.fitness.values for ind in population], nevals=...)."
)


@dataclass(frozen=True)
class RunPoints:
    """The objective values that a run found, a row a point.

    `weights` are DEAP's, if the source knows them. `spent` holds the evaluations that had been made when each
    point was found, if the source knows them; a last row of NaN then marks the end of the run.
    """

    values: Points
    names: tuple[str, ...]
    weights: tuple[float, ...] | None = None
    spent: Points | None = None


def read_run(data: Any, field: str | None) -> RunPoints | None:
    """Return the points of `data` if it is a single run, and None if it holds several or is none."""
    if isinstance(data, Logbook):
        if (run := _from_logbook(data, field)) is None:
            fields = ", ".join(_fields(data)) or "none"
            raise ValueError(f"The logbook records no points; its fields are: {fields}. {_HOW_TO_RECORD}")
        return run
    if all(hasattr(data, name) for name in ("F", "opt", "history")):
        return _from_pymoo(data)
    if isinstance(data, list | tuple) and _is_output_of_a_loop(data):
        return _from_output(data, field)
    if (run := _points_in(data)) is not None and run.weights is None:
        _check_array(run.values)
    return run


def is_sequence(data: Any) -> bool:
    """Tell whether `data` has a length and numbered items, and is no text or table."""
    if isinstance(data, np.ndarray):
        return data.ndim > 0
    other = isinstance(data, str | bytes | Mapping | pd.DataFrame | pd.Series)
    return not other and isinstance(data, Sized) and hasattr(data, "__getitem__")


def _is_point(item: Any) -> bool:
    return is_sequence(item) and len(item) > 0 and pd.api.types.is_number(item[0])


def _points_in(items: Any) -> RunPoints | None:
    """Read individuals of DEAP or pymoo, fitnesses, or rows of numbers. Anything else gives None."""
    items = list(items) if isinstance(items, set | frozenset) else items
    if not is_sequence(items):
        return None
    if len(items) == 0:
        return RunPoints(np.empty((0, 0)), ())
    if isinstance(items[0], Fitness) or hasattr(items[0], "fitness"):
        fitnesses = [getattr(each, "fitness", each) for each in items]
        return RunPoints(feasible_values(fitnesses), objective_names(fitnesses[0]), fitnesses[0].weights)
    if hasattr(items[0], "F") and hasattr(items[0], "feas"):
        values = np.array([each.F for each in items], dtype=float)[[bool(each.feas) for each in items]]
        values = values[np.isfinite(values).all(axis=1)]
        return RunPoints(values, default_names(values.shape[1]), (-1,) * values.shape[1])
    if not _is_point(items[0]):
        return None
    if any(not _is_point(item) or len(item) != len(items[0]) for item in items):
        raise ValueError("The points of a front differ in length. Give each a value for every objective.")
    return RunPoints(np.asarray(items, dtype=float), default_names(len(items[0])))


def _check_array(values: Points) -> None:
    """Refuse an array whose rows may be something else than points."""
    rows, columns = values.shape
    if columns > max(rows, _MOST_OBJECTIVES):
        raise ValueError(
            f"An array of shape {values.shape} could be {rows} points of {columns} objectives, or {columns} "
            "points with a row for each objective. For the first pass a DataFrame; for the second, its "
            "transpose."
        )
    if columns > 2 and rows > 3:
        last, steps = values[:, -1], np.diff(values[:, -1])
        counts_runs = last[0] == 1 and 1 < last[-1] <= rows / 2 and np.isin(steps, (0, 1)).all()
        if counts_runs and not is_nondominated(values).all():
            raise ValueError(
                "The last column of an array could be an objective, or number the runs, as after "
                'moocore.read_datasets. Pass a DataFrame, and if it numbers the runs, call it "run".'
            )


def _is_output_of_a_loop(items: Sequence[Any]) -> bool:
    """Tell whether these are a population, a logbook, a hall of fame or statistics, at most one of each."""

    def kind(item: Any) -> type | None:
        known = next(
            (k for k in (Logbook, HallOfFame, Statistics, MultiStatistics) if isinstance(item, k)), None
        )
        return known or (list if isinstance(item, list) and item and hasattr(item[0], "fitness") else None)

    kinds = [kind(item) for item in items[:5]]
    return len(kinds) > 1 and None not in kinds and len(set(kinds)) == len(items)


def _from_output(items: Sequence[Any], field: str | None) -> RunPoints | None:
    """Read what a loop returns: by its logbook if that records points, and otherwise by its individuals."""
    logbook = next((item for item in items if isinstance(item, Logbook)), None)
    logged = None if logbook is None else _from_logbook(logbook, field)
    populations = [item for item in items if isinstance(item, list | HallOfFame) and item is not logbook]
    if isinstance(items, list) and len(populations) + (logged is not None) > 1:
        raise ValueError(
            "A list of a population and a logbook or a hall of fame could be one run, or several. "
            "For one run pass a tuple, as DEAP's loops return it; for several, pass only logbooks or only "
            "populations."
        )
    final = _points_in([individual for population in populations for individual in population])
    if logged is None or final is None:
        return final
    if logged.weights is None and len(logged.names) == len(final.names):
        return replace(logged, names=final.names, weights=final.weights)
    # Rows of another length than the fitness are no objective values.
    return logged if logged.weights is not None or not final.names or field is not None else final


def _from_pymoo(result: Any) -> RunPoints:
    steps = [(each.opt, each.evaluator.n_eval) for each in result.history or ()]
    if not steps:
        return _points_in(result.opt) or RunPoints(np.empty((0, 0)), ())
    return _joined([_points_in(optimum) for optimum, _ in steps], [spent for _, spent in steps])


def _from_logbook(logbook: Logbook, field: str | None) -> RunPoints | None:
    """Read the named field, else the record of `FrontStatistics`, else the only field that holds points."""
    first = logbook[0] if logbook else {}
    is_ours = "weights" in first and all(isinstance(name, str) for name in first.get("objectives", [None]))
    fields = _fields(logbook)
    named = [name for name in fields if field in (name, name.rpartition(".")[2])]
    if is_ours and not named:
        names = tuple(first["objectives"])
        new = [RunPoints(np.asarray(each.get("new_points", ())), names, first["weights"]) for each in logbook]
        return _joined(new, _evaluations(logbook, is_ours=True))
    if field is not None and not named:
        raise ValueError(f'The logbook has no field "{field}". Choose from: {", ".join(fields)}.')
    candidates = named or [name for name, entries in fields.items() if _holds_points(entries)]
    if len(candidates) > 1 and field not in candidates:
        raise ValueError(
            f"The logbook's points could be those of {' or of '.join(candidates)}. "
            f'Choose with as_fronts(data, field="{candidates[0]}"), or likewise with as_history.'
        )
    if not candidates:
        return None
    name = field if field in candidates else candidates[0]
    entries = fields[name]
    # An archive that was recorded without a copy shows its last state in every record.
    last = {id(entry): place for place, entry in enumerate(entries) if is_sequence(entry)}
    current = [entry if last.get(id(entry), place) == place else None for place, entry in enumerate(entries)]
    return _joined([_entry(each, name) for each in current], _evaluations(logbook, is_ours=False))


def _fields(logbook: Logbook) -> dict[str, list[Any]]:
    """Map each field to its entry in every record. A field of a chapter is called "chapter.field"."""
    names = dict.fromkeys(name for record in logbook for name in record)
    fields = {name: logbook.select(name) for name in names}
    for title, chapter in logbook.chapters.items():
        fields |= {f"{title}.{name}": each for name, each in _fields(chapter).items() if name not in names}
    return fields


def _holds_points(entries: Iterable[Any]) -> bool:
    entry = next((each for each in entries if is_sequence(each) and len(each)), None)
    try:
        return entry is not None and _points_in(_flattened(entry)) is not None
    except ValueError:
        return False


def _flattened(entry: Any) -> Any:
    """Join the fronts into which `sortNondominated` divides a population."""
    is_nested = is_sequence(entry) and len(entry) and isinstance(entry[0], list) and len(entry[0])
    return (
        [each for front in entry for each in front]
        if is_nested and hasattr(entry[0][0], "fitness")
        else entry
    )


def _entry(entry: Any, field: str) -> RunPoints | None:
    """Read a record's points. A single individual or number is one point."""
    if entry is None:
        return None
    if hasattr(entry, "fitness") or (_is_point(entry) and len(entry) == 1):
        return _points_in([entry])
    if (run := _points_in([[entry]] if pd.api.types.is_number(entry) else _flattened(entry))) is None:
        raise ValueError(
            f'The logbook\'s field "{field}" holds {entry!r:.40}, which could be one point, or a statistic '
            f"of "
            f"each objective. Record a list of points. {_HOW_TO_RECORD}"
        )
    return run


def _evaluations(logbook: Logbook, *, is_ours: bool) -> Points:
    """Return the evaluations made by the end of each record, or NaN if they were not recorded."""
    name = next((name for name in ("evaluations", "nevals", "evals") if name in logbook[0]), "")
    counts = np.array([record.get(name, np.nan) for record in logbook], dtype=float)
    # DEAP counts each generation's evaluations. A count that rises in every record is a running total.
    rises = name != "nevals" and len(counts) > 2 and (np.diff(counts) > 0).all()
    return counts if rises or (is_ours and name == "evaluations") else counts.cumsum()


def _joined(generations: Sequence[RunPoints | None], spent: Any) -> RunPoints:
    """Join the points of all generations, and mark the end of the run."""
    first = next((each for each in generations if each and each.names), RunPoints(np.empty((0, 0)), ()))
    width = len(first.names)
    if any(each and each.names and len(each.names) != width for each in generations):
        raise ValueError("The logbook's points differ in length. Give each a value for every objective.")
    blocks = [each.values if each and each.values.size else np.empty((0, width)) for each in generations]
    values = np.concatenate([*blocks, np.full((1, width), np.nan)], dtype=float)
    counts = np.repeat([*spent, spent[-1]], [*map(len, blocks), 1])
    # A population holds many points for many generations.
    new = ~pd.DataFrame(values).duplicated().to_numpy() if width else np.ones(len(values), dtype=bool)
    return replace(first, values=values[new], spent=counts[new])
