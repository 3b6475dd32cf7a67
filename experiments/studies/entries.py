"""The entries of a study, with their sweeps expanded: its cases (instances) and its variants (algorithms)."""

import dataclasses
import functools
import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from ...problems import PROBLEMS, Problem
from ...toolboxes import Budget
from ...toolboxes.algorithms.algorithm import Loop
from ...toolboxes.checks import unknown
from ..solving.configuration import Solvable, find_algorithm
from ..solving.plain_toolbox import PlainToolbox, is_toolbox
from .job import CONSTRUCTIVE
from .sizes import budget_of, size_label, sizes_of
from .sweeps import Name, sweep

LIMITS = tuple(field.name for field in dataclasses.fields(Budget))
_LISTS_BY_NATURE = {"objectives", "ignore"}  # it takes a list of lists to sweep these


@dataclass(frozen=True)
class Case:
    """An instance under one choice of objectives, options and budget.

    `reload` loads it with further options. `initial` is what its runs start from, as `solve` takes it, or
    `CONSTRUCTIVE`. `properties` are its sizes and the keys of its entry, by which it can be grouped.
    """

    name: Name
    problem: Solvable
    budget: Budget
    reload: Callable[..., Problem] | None
    initial: Any
    properties: dict[str, Any]

    def represented(self, representation: str | None) -> Solvable:
        """Return the problem with the representation that an algorithm asks for, if it asks."""
        if representation is None:
            return self.problem
        if self.reload is None:
            raise ValueError("A loaded problem keeps its representation. Give its class and its instances.")
        return self.reload(representation=representation)


@dataclass(frozen=True)
class Variant:
    """An algorithm with one value for each of its settings."""

    name: Name
    algorithm: str | Loop
    settings: dict[str, Any]
    representation: str | None


def cases_of(entry: Any, limits: Mapping[str, Any], initial: Any, home: Path) -> Iterator[Case]:
    """Load the instances of an entry; `limits` and `initial` are the study's, and paths start from `home`."""
    rest = _table(entry, "problem", "job-shop")
    given, label = rest.pop("problem"), _label(rest)
    given = PlainToolbox(given) if is_toolbox(given) else given
    if isinstance(given, Solvable):
        sources, keys = [None], ["problem", "label", "group", "initial", *LIMITS]
    else:
        given = _problem_class(given)
        keys = [
            "problem",
            "instances",
            "objectives",
            "label",
            "group",
            "initial",
            *LIMITS,
            *given.option_names(),
        ]
    for key in rest:
        if key not in keys:
            raise unknown("key", key, keys)
    if not isinstance(given, Solvable):
        sources = _sources(rest.pop("instances", []))
    initial = rest.pop("initial", initial)
    group = {"group": rest.pop("group")} if "group" in rest else {}
    for key in rest.keys() & _LISTS_BY_NATURE:
        if isinstance(rest[key], list) and not any(isinstance(each, list | tuple) for each in rest[key]):
            rest[key] = tuple(rest[key])
    if "second_file" in rest:
        rest["second_file"] = _located(rest["second_file"], home)

    for source in sources:
        for options, swept in sweep(rest):
            own_limits = {key: options.pop(key) for key in LIMITS if key in options} or limits
            if not own_limits:
                raise ValueError("It has no budget. Set evaluations, generations or seconds, here or on top.")
            if isinstance(given, Solvable):
                problem, reload = given, None
            else:
                reload = functools.partial(given.load, _located(source, home), **options)
                problem = reload()
            facts: dict[str, Any] = {
                "problem": getattr(problem, "kind", None),
                "objectives": problem.objectives,
            }
            facts |= {**(options if reload else getattr(problem, "options", {})), **own_limits}
            facts |= {"file": source} if isinstance(source, str | os.PathLike) else {}
            stem = _stem(label, problem.name, several=len(sources) > 1)
            sizes = sizes_of(problem)
            properties = ({"size": size_label(sizes)} if sizes else {}) | sizes | facts | group
            yield Case(
                Name(stem, swept, {} if label else facts),
                problem,
                budget_of(own_limits, sizes),
                reload,
                _initial_for(problem, initial, home),
                properties | ({"label": label} if label else {}),
            )


def variants_of(entry: Any) -> Iterator[Variant]:
    """Expand the sweeps of an algorithm's entry."""
    rest = _table(entry, "algorithm", "nsga2")
    algorithm, label = rest.pop("algorithm"), _label(rest)
    if not isinstance(algorithm, str) and not callable(algorithm):
        raise ValueError(f"algorithm must be one name, not {algorithm!r}. Give each algorithm its own entry.")
    name, known = find_algorithm(algorithm)
    # TOML reads `mutate.indpb = 0.1` as a table.
    for slot in [key for key in rest if isinstance(rest[key], Mapping) and key not in known.parameters]:
        rest |= {f"{slot}.{argument}": value for argument, value in rest.pop(slot).items()}
    design = "full" if "design" in known.parameters else rest.pop("design", "full")
    for settings, swept in sweep(rest, design):
        facts = {} if label else dict(settings)
        representation = settings.pop("representation", None)
        yield Variant(Name(label or name, swept, facts), algorithm, settings, representation)


def _table(entry: Any, key: str, example: str) -> dict[str, Any]:
    table = dict(entry) if isinstance(entry, Mapping) else {key: entry}
    if key not in table:
        raise ValueError(f'It names no {key}. Add a line such as {key} = "{example}".')
    return table


def _label(table: dict[str, Any]) -> str | None:
    label = table.pop("label", None)
    if label is not None and not (isinstance(label, str) and label.strip()):
        raise ValueError(f"label must be some text in quotes, not {label!r}.")
    return label


def _stem(label: str | None, instance: str, *, several: bool) -> str:
    if label is None:
        return instance
    if several and "{instance}" not in label:
        return f"{instance} {label}"
    return label.replace("{instance}", instance)


def _problem_class(given: Any) -> type[Problem]:
    if isinstance(given, type) and issubclass(given, Problem):
        return given
    if not isinstance(given, str) or given not in PROBLEMS:
        raise unknown("problem", given, PROBLEMS)
    return PROBLEMS[given]


def _sources(instances: Any) -> list[Any]:
    sources = list(instances) if isinstance(instances, list | tuple) else [instances]
    if not sources or not all(isinstance(s, str | os.PathLike | pd.DataFrame | Mapping) for s in sources):
        raise ValueError('It needs a list of names or files, such as instances = ["la01", "orders.csv"].')
    return sources


def _initial_for(problem: Solvable, initial: Any, home: Path) -> Any:
    """Return what the runs on one instance start from, with paths located."""
    if isinstance(initial, Mapping):
        if problem.name not in initial:
            raise ValueError(f'initial has no key "{problem.name}". Give each instance its solutions, or [].')
        initial = initial[problem.name]
    if callable(initial):
        return initial(problem)
    if type(initial) is list:
        return [_initial_for(problem, each, home) if isinstance(each, str) else each for each in initial]
    if not isinstance(initial, str | os.PathLike) or initial == CONSTRUCTIVE:
        return initial
    path = home / os.path.expanduser(str(initial).replace("{instance}", problem.name))
    return path if os.path.exists(path) or "{instance}" in str(initial) else initial


def _located(source: Any, home: Path) -> Any:
    """Start a path from `home`, and leave a name such as la01 as it is."""
    if not isinstance(source, str | os.PathLike):
        return source
    path = Path(source).expanduser()
    return home / path if (home / path).exists() or path.suffix or len(path.parts) > 1 else source
