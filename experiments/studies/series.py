"""A series: the runs of one algorithm on one instance, and all that decides their results."""

import dataclasses
import re
from dataclasses import dataclass
from typing import Any

from ...problems.plain import plain
from ..solving.plan import make_plan
from .entries import Case, Variant
from .fingerprint import Fingerprint, digest, is_own
from .job import Job
from .sweeps import text_of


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

    def seed(self, run: int) -> int:
        """Derive a run's seed from the study's seed, the instance's content and the run's number."""
        return int(digest([self.identity["seed"], self.identity["instance"], run])[:12], 16)


def plan_series(instance: str, case: Case, algorithm: str, variant: Variant, seed: int) -> tuple[Series, Job]:
    """Check that an algorithm and its settings suit an instance, and describe their runs."""
    problem = case.represented(variant.representation)
    plan = make_plan(problem, variant.algorithm, variant.settings)
    fingerprint = Fingerprint()
    own = {
        "problem": problem if is_own(type(problem).__module__) else None,
        "objectives": [each for each in problem._chosen.values() if callable(each)],
        "loop": variant.algorithm if callable(variant.algorithm) else None,
        "settings": [each for _, each in sorted(variant.settings.items()) if not _is_simple(each)],
    }
    identity = {
        "name": problem.name,
        "instance": case.problem.checksum,
        "representation": variant.representation,
        "objectives": problem.objectives,
        "algorithm": plan.algorithm,
        "settings": plan.settings,
        "budget": {key: limit for key, limit in dataclasses.asdict(case.budget).items() if limit is not None},
        "seed": seed,
        "code": digest(fingerprint.of(own)) if any(own.values()) else None,
    }
    identity = plain(identity)
    series = Series(
        instance=instance,
        algorithm=algorithm,
        base=variant.name.base,
        swept={key: each if _is_simple(each) else text_of(each) for key, each in variant.name.swept.items()},
        identity=identity,
        folder=f"runs/{_safe(problem.name)}-{_safe(plan.algorithm)}-{digest(identity)}",
    )
    return series, Job(problem, variant.algorithm, variant.settings, case.budget, fingerprint.modules)


def _is_simple(value: Any) -> bool:
    return value is None or isinstance(value, str | int | float)


def _safe(name: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", name.lower())[:40].strip("-") or "unnamed"
