"""A series: the runs of one algorithm on one instance, and all that decides their results."""

import dataclasses
import re
from dataclasses import dataclass
from typing import Any, cast

from ...problems import Problem
from ...problems.functions import FunctionProblem
from ...problems.plain import plain
from ...toolboxes import ALGORITHMS
from ..solving.configuration import Solvable, configure
from ..solving.fingerprint import Fingerprint, digest, is_own
from ..solving.initial import starting_point
from ..solving.plain_toolbox import PlainToolbox
from .entries import Case, Variant
from .job import CONSTRUCTIVE, Job
from .sweeps import text_of

# Settings that release 0.1.0 lacked. At these values they change no result, and so no folder's name.
_ADDED = {"mutate_heirs": True, "every_tie": False, "keep_repeats": False, "strict_dominance": False}


@dataclass(frozen=True, kw_only=True)
class Series:
    """What the manifest says of a series. `instance` and `algorithm` are labels.

    `base` is the algorithm's label without the `swept` settings. `identity` holds all that decides
    the results, and `folder` is named after its digest: so different settings never share a folder.
    """

    instance: str
    algorithm: str
    base: str
    swept: dict[str, Any]
    identity: dict[str, Any]
    folder: str

    @property
    def maximises(self) -> dict[str, bool]:
        """Tell of each objective whether more is better."""
        names = self.identity["objectives"]
        weights = self.identity.get("weights", [-1] * len(names))
        return {name: weight > 0 for name, weight in zip(names, weights, strict=True)}

    def seed(self, run: int) -> int:
        """Derive a run's seed from the study's seed, the instance's content and the run's number."""
        return int(digest([self.identity["seed"], self.identity["instance"], run])[:12], 16)


def plan_series(instance: str, case: Case, algorithm: str, variant: Variant, seed: int) -> tuple[Series, Job]:
    """Check that an algorithm and its settings suit an instance, and describe their runs."""
    problem = case.represented(variant.representation)
    own: dict[str, Any]
    if isinstance(problem, PlainToolbox):
        # Its label counts, since two toolboxes may differ only inside an object of some library.
        problem = PlainToolbox(problem.given, instance)
        own, about = (
            {"problem": (problem.given, problem.toolbox)},
            {"instance": instance, "weights": problem.weights},
        )
    else:
        own = {
            "problem": problem
            if is_own(type(problem).__module__) or isinstance(problem, FunctionProblem)
            else None,
            "objectives": list(problem.own_objectives.values()),
        }
        about = {"instance": cast(Problem, case.problem).checksum}
    problem, initial = _starting_point(problem, case)
    configuration = configure(problem, variant.algorithm, variant.settings)
    if initial == CONSTRUCTIVE and not (
        isinstance(problem, Problem) and hasattr(configuration.toolbox, "construct")
    ):
        raise ValueError(
            f'initial = "{CONSTRUCTIVE}": this problem has no constructive heuristic. Give solutions.'
        )
    fingerprint = Fingerprint(deap=isinstance(problem, PlainToolbox))
    own |= {
        "loop": variant.algorithm if callable(variant.algorithm) else None,
        "settings": [each for _, each in sorted(variant.settings.items()) if not _is_simple(each)],
    }
    identity = {
        "name": problem.name,
        **about,
        "representation": variant.representation,
        "objectives": problem.objectives,
        "algorithm": configuration.algorithm,
        "settings": configuration.settings,
        "budget": {key: limit for key, limit in dataclasses.asdict(case.budget).items() if limit is not None},
        "seed": seed,
        "code": digest(fingerprint.of(own)) if any(own.values()) else None,
    }
    if initial:
        # A flexible shop's checksum then includes its present plan.
        start = [fingerprint.of(initial), problem.checksum if isinstance(problem, Problem) else None]
        identity["initial"] = CONSTRUCTIVE if initial == CONSTRUCTIVE else digest(start)
    identity = plain(identity)
    added = (_ADDED if configuration.algorithm in ALGORITHMS else {}).items()
    deciding = identity | {
        "settings": dict(each for each in configuration.settings.items() if each not in added)
    }
    series = Series(
        instance=instance,
        algorithm=algorithm,
        base=variant.name.base,
        swept={key: each if _is_simple(each) else text_of(each) for key, each in variant.name.swept.items()},
        identity=identity,
        folder=f"runs/{_safe(problem.name)}-{_safe(configuration.algorithm)}-{digest(deciding)}",
    )
    return series, Job(
        problem, variant.algorithm, variant.settings, case.budget, fingerprint.modules, initial
    )


def _starting_point(problem: Solvable, case: Case) -> tuple[Solvable, list[Any] | str]:
    """Read and check the initial solutions here, so that the workers need no files."""
    if case.initial is None or (isinstance(case.initial, str) and case.initial == CONSTRUCTIVE):
        return problem, case.initial or []
    solutions: list[Any]
    if isinstance(problem, PlainToolbox):
        solutions = problem.known_solutions(case.initial)
    else:
        problem, known = starting_point(problem, case.initial)
        solutions = [problem.format(each) for each in known]
    if len(solutions) > (case.budget.evaluations or len(solutions)):
        raise ValueError(f"{len(solutions)} initial solutions need a budget of at least as many evaluations.")
    return problem, solutions


def _is_simple(value: Any) -> bool:
    return value is None or isinstance(value, str | int | float)


def _safe(name: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", name.lower())[:40].strip("-") or "unnamed"
