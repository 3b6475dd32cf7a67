"""A study before it starts: instances x algorithms x sweeps x runs."""

import os
import tomllib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

from ...toolboxes import Budget
from ...toolboxes.checks import check_whole, unknown
from .entries import LIMITS, Case, Variant, cases_of, variants_of
from .grouping import groups_of
from .job import Job
from .series import Series, plan_series
from .sweeps import distinct_labels

_KEYS = ("problems", "algorithms", "runs", "seed", *LIMITS, "initial", "groups", "control")


class Study:
    """Every algorithm on every instance, `runs` times. The arguments are the keys of a study file.

    In an entry that is a dict, a list sweeps its key, and a tuple is a single value. The attributes
    `instances` and `algorithms` hold the labels that the tables will use.

    Args:
        problems: Each entry is a `Problem`, a DEAP toolbox or a function that returns one, or a dict with
            `problem` (one of these, a name or a class) and any of `instances`, `objectives`, `label`,
            `group`, `initial`, the problem's options and a budget of its own.
        algorithms: Each entry is a name, a loop, or a dict with `algorithm` and any of `label`,
            `representation`, the settings that `solve` takes, and `design`: "orthogonal" runs its sweep as an
            orthogonal array.
        runs: The number of runs of each algorithm on each instance.
        seed: The seed from which those of the runs are derived.
        evaluations: The limit on a run's evaluations. Every limit may be a product of numbers and sizes,
            such as "100 * jobs * machines".
        generations: The limit on its generations.
        seconds: The limit on its time.
        stagnation: The limit on generations in a row that add nothing to the front.
        initial: The solutions that every algorithm starts from: what `solve` takes, a path with `{instance}`
            in it, a dict by instance name, a function of the problem, or "constructive" for those of the
            problem's own heuristic.
        groups: How the report groups the instances: by "size", by a size such as "jobs", by a key of their
            entries, by a list of these, by a dict from label to group, or not at all with "instance".
        control: The label of the algorithm that the report tests the others against; by default the first.
    """

    def __init__(
        self,
        problems: Iterable[Any],
        algorithms: Iterable[Any],
        *,
        runs: int = 30,
        seed: int = 1,
        evaluations: int | str | None = None,
        generations: int | str | None = None,
        seconds: float | str | None = None,
        stagnation: int | str | None = None,
        initial: Any = None,
        groups: str | Sequence[str] | Mapping[str, Any] | None = None,
        control: str | None = None,
        _home: Path = Path(),
    ) -> None:
        check_whole(1, runs=runs)
        check_whole(0, seed=seed)
        given = zip(LIMITS, (evaluations, generations, seconds, stagnation), strict=True)
        limits: dict[str, Any] = {name: limit for name, limit in given if limit is not None}
        if numbers := {name: limit for name, limit in limits.items() if not isinstance(limit, str)}:
            Budget(**numbers)
        self.runs, self.seed = int(runs), int(seed)
        self._cases: list[Case] = []
        self._variants: list[Variant] = []
        for number, entry in enumerate(_entries(algorithms, "algorithms"), 1):
            with _place(f"[[algorithms]] entry {number}"):
                self._variants += variants_of(entry)
        for number, entry in enumerate(_entries(problems, "problems"), 1):
            with _place(f"[[problems]] entry {number}"):
                self._cases += cases_of(entry, limits, initial, _home)
        self.instances = tuple(distinct_labels([each.name for each in self._cases], "instances"))
        self.algorithms = tuple(distinct_labels([each.name for each in self._variants], "algorithms"))
        if control is not None and control not in self.algorithms:
            raise unknown("control", control, self.algorithms)
        self._control = control
        self._groups = groups_of(dict(zip(self.instances, self._cases, strict=True)), groups)
        self._plan()

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Read a study file.

        Args:
            path: The TOML file. The paths in it start from its folder.

        Returns:
            The study, with its instances read and its settings checked.
        """
        path = Path(path)
        if not path.is_file():
            raise FileNotFoundError(f"{path}: there is no such file. Name a study's TOML file.")
        with _place(str(path)):
            try:
                content = tomllib.loads(path.read_text("utf-8-sig"))
            except UnicodeDecodeError:
                raise ValueError("It is not UTF-8 text. Name a study's TOML file, saved as UTF-8.") from None
            except tomllib.TOMLDecodeError as error:
                raise ValueError(f"It is not valid TOML: {error}.") from None
            for key in content:
                if key not in _KEYS:
                    raise unknown("key", key, _KEYS)
            return cls(
                content.pop("problems", []), content.pop("algorithms", []), _home=path.parent, **content
            )

    def __repr__(self) -> str:
        return (
            f"<Study: {len(self.instances)} instances x {len(self.algorithms)} algorithms x {self.runs} runs>"
        )

    def _plan(self) -> list[tuple[Series, Job]]:
        """Describe every series as of now: in a notebook, the user's code may change after `__init__`."""
        planned = []
        for instance, case in zip(self.instances, self._cases, strict=True):
            for algorithm, variant in zip(self.algorithms, self._variants, strict=True):
                with _place(f"{algorithm} on {instance}"):
                    planned.append(plan_series(instance, case, algorithm, variant, self.seed))
        return planned


def _entries(given: Any, key: str) -> list[Any]:
    single = isinstance(given, str | Mapping) or not isinstance(given, Iterable)
    entries = [given] if single else list(given)
    if not entries:
        raise ValueError(f"The study has no {key}. Add at least one [[{key}]] entry.")
    return entries


@contextmanager
def _place(place: str) -> Iterator[None]:
    """Say where a mistake was found."""
    try:
        yield
    except (ValueError, FileNotFoundError) as error:
        kind = ValueError if isinstance(error, ValueError) else FileNotFoundError
        raise kind(f"{place}: {error}") from None
