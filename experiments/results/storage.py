"""A result on disk. Every later release must read what this one writes: see docs/formats.md."""

import dataclasses
import json
import platform
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from deap.tools import Logbook

from ...problems import PROBLEMS, Problem
from ...problems.plain import plain
from ...toolboxes import Budget
from ...toolboxes.files import naming
from .files import csv_text, new_files, write_long_csv
from .plain_report import write_plain_report
from .record import Record
from .report import write_report
from .schedules import is_built_in

FORMAT = 1
_TOOLBOX = "deap-toolbox"  # in place of a kind of problem
# run.json goes last: a folder that has it holds a whole result.
FILES = (
    "front.csv",
    "schedules.csv",
    "logbook.csv",
    "history.csv",
    "instance.json",
    "report.html",
    "run.json",
)
# Before 3.1, pandas reads the last digit of a number rightly only when asked to.
_PANDAS = tuple(map(int, pd.__version__.split(".")[:2]))
_EXACT: dict[str, Any] = {"float_precision": "round_trip"} if _PANDAS < (3, 1) else {}
_AS_THEY_ARE = (
    "instance",
    "algorithm",
    "settings",
    "seed",
    "evaluations",
    "seconds",
    "stop_reason",
    "infeasibility",
)


def save_result(
    record: Record,
    folder: Path,
    *,
    report: bool = False,
    schedules: pd.DataFrame | None = None,
    origin: Path | None = None,
) -> None:
    """Write a result and, with `report`, its page and the `schedules` of its points, if it has such.

    `origin` is the folder that it was loaded from, which alone describes a problem that is not at hand.
    """
    with new_files(folder, FILES) as scratch:
        _write(scratch / "front.csv", csv_text(record.front.reset_index()))
        _write(scratch / "logbook.csv", csv_text(_generations(record.logbook)))
        _write(scratch / "history.csv", csv_text(_history(record)))
        if record.problem is not None:
            _write(scratch / "instance.json", json.dumps(record.problem.state()))
        elif record.from_toolbox:
            _write(scratch / "instance.json", json.dumps({"weights": plain(record.logbook[0]["weights"])}))
        description = _description(record, origin)
        if schedules is not None:
            description |= _write_derived(record, schedules, scratch)
        elif report:
            write_plain_report(record, scratch / "report.html")
        _write(scratch / "run.json", json.dumps(description, indent=2) + "\n")


def load_fields(folder: Path) -> dict[str, Any]:
    """Read a result, as the fields of a `Record`."""
    if not (folder / "run.json").is_file():
        raise FileNotFoundError(f"{folder} holds no result: it has no run.json.")
    try:
        run = json.loads((folder / "run.json").read_text("utf-8"))
        if run["format"] > FORMAT:
            raise NotImplementedError
        objectives = run["objectives"]
        front = _points(_columns(folder / "front.csv", text=["solution"]), objectives)
        if len(front) != run["points"]:
            raise ValueError(f"front.csv has {len(front)} points, not {run['points']}")
        from_toolbox = run["problem"] == _TOOLBOX
        weights = _state(folder)["weights"] if from_toolbox else [-1.0] * len(objectives)
        return dict(
            problem=_problem(folder, run),
            from_toolbox=from_toolbox,
            front=front,
            initial=_points(
                {name: [each[name] for each in run["initial"]] for name in front.columns}, objectives
            ),
            logbook=_logbook(folder, objectives, weights),
            budget=Budget(**run["budget"]),
            **{name: run[name] for name in _AS_THEY_ARE},
        )
    except NotImplementedError:
        raise ValueError(
            f"{folder} has format {run['format']}, from a later release. Upgrade Shopfront."
        ) from None
    except (KeyError, TypeError, ValueError, IndexError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise ValueError(f"{folder} holds a damaged result: {cause}") from error


def stored_schedules(folder: Path | None) -> pd.DataFrame:
    """Read the schedules of a result whose problem cannot be rebuilt."""
    if folder is None or not (folder / "schedules.csv").exists():
        raise ValueError(
            "This result is of a problem of your own: pass its solution to that problem's schedule()."
        )
    run = json.loads((folder / "run.json").read_text("utf-8"))
    text, dates = run["schedule_labels"], run["schedule_dates"]
    missing = {name: [""] for name in pd.read_csv(folder / "schedules.csv", nrows=0) if name not in text}
    return _read(folder / "schedules.csv", text=text, parse_dates=dates, na_values=missing)


@cache
def versions() -> dict[str, str]:
    """Name the versions on which a result depends."""
    libraries = ("shopfront", "deap", "numpy", "numba", "moocore")
    return {"python": platform.python_version(), **{name: version(name) for name in libraries}}


def _description(record: Record, origin: Path | None) -> dict[str, Any]:
    problem = record.problem
    if problem is None and origin is not None:
        return dict(json.loads((origin / "run.json").read_text("utf-8")))
    about: dict[str, Any] = {"problem": _TOOLBOX, "checksum": None, "reading": "", "options": {}}
    if problem is not None:
        kind = problem.kind if is_built_in(problem) or problem.kind not in PROBLEMS else Problem.kind
        about.update(
            problem=kind, checksum=problem.checksum, reading=problem.reading, options=problem.options
        )
    return {
        "format": FORMAT,
        "versions": versions(),
        **plain(about),
        "objectives": record.objectives,
        "budget": plain(dataclasses.asdict(record.budget)),
        **{name: getattr(record, name) for name in _AS_THEY_ARE},
        "feasible": record.feasible,
        "points": len(record.front),
        "initial": record.initial.to_dict("records"),
    }


def _problem(folder: Path, run: dict[str, Any]) -> Problem | None:
    if run["problem"] not in PROBLEMS:
        return None
    kind, state = PROBLEMS[run["problem"]], _state(folder)
    problem = kind.from_state(state)
    # A function is not stored: a user's own objective stays a column of the front.
    built_in = [name for name in run["objectives"] if name in problem.built_in]
    if built_in and tuple(built_in) != problem.objectives:
        problem = kind.from_state(state, objectives=built_in)
    problem.options = run["options"]
    return problem


def _state(folder: Path) -> Any:
    return json.loads((folder / "instance.json").read_text("utf-8"))


def _points(columns: Mapping[str, Sequence[Any]], objectives: list[str]) -> pd.DataFrame:
    values: dict[str, Any] = {name: np.array(columns[name], np.float64) for name in objectives}
    values["solution"] = pd.Series(columns["solution"], dtype="str").array
    return pd.DataFrame(values, pd.RangeIndex(1, len(columns["solution"]) + 1, name="point"), copy=False)


def _generations(logbook: Logbook) -> pd.DataFrame:
    table = pd.DataFrame({name: logbook.select(name) for name in logbook.header})
    return table.round({"seconds": 6})


def _history(record: Record) -> pd.DataFrame:
    changes = [each for each in record.logbook if "new_points" in each]
    points = np.concatenate(
        [np.empty((0, len(record.objectives))), *(each["new_points"] for each in changes)]
    )
    counts = [len(each["new_points"]) for each in changes]
    when = {name: np.repeat([each[name] for each in changes], counts) for name in ("gen", "evaluations")}
    return pd.DataFrame({**when, **dict(zip(record.objectives, points.T, strict=True))})


def _logbook(folder: Path, objectives: list[str], weights: list[float]) -> Logbook:
    generations, history = _columns(folder / "logbook.csv"), _columns(folder / "history.csv")
    generations |= {name: list(map(float, generations[name])) for name in objectives}
    logbook = Logbook()
    logbook.header = list(generations)
    logbook.extend(
        dict(zip(generations, row, strict=True)) for row in zip(*generations.values(), strict=True)
    )
    logbook[0].update(objectives=tuple(objectives), weights=tuple(weights))
    entry_of = {entry["gen"]: entry for entry in logbook}
    changed, first_rows = np.unique(history["gen"], return_index=True)
    groups = np.split(np.array([history[name] for name in objectives], np.float64).T, first_rows)[1:]
    for generation, points in zip(changed.tolist(), groups, strict=True):
        entry_of[generation]["new_points"] = points
    return logbook


def _write_derived(record: Record, schedules: pd.DataFrame, folder: Path) -> dict[str, list[str]]:
    """Write the schedules and the report; return the columns whose type a CSV file does not tell."""
    write_long_csv(schedules, folder / "schedules.csv")
    write_report(record, folder / "report.html", schedules)
    kinds = {str(name): column.dtype.kind for name, column in schedules.items()}
    return {
        "schedule_labels": [name for name, kind in kinds.items() if kind == "O"],
        "schedule_dates": [name for name, kind in kinds.items() if kind == "M"],
    }


def _write(path: Path, text: str) -> None:
    with naming(path):
        path.write_text(text, encoding="utf-8", newline="")


def _columns(path: Path, *, text: Sequence[str] = ()) -> dict[str, list[Any]]:
    return {str(name): column.tolist() for name, column in _read(path, text=text).items()}


def _read(path: Path, *, text: Sequence[str] = (), **options: Any) -> pd.DataFrame:
    table: pd.DataFrame = pd.read_csv(
        path, dtype=dict.fromkeys(text, "str"), keep_default_na=False, **_EXACT, **options
    )
    return table
