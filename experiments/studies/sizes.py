"""The sizes of an instance, and budgets that are products of them."""

import math
import re
from collections.abc import Mapping, Sized
from typing import Any

from ...problems import Problem
from ...toolboxes import Budget, Repetition
from ..solving.configuration import Solvable

_NUMBER = r"(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_FACTOR = rf"\s*({_NUMBER}|[a-z]+)\s*"


def sizes_of(problem: Solvable) -> dict[str, int]:
    """Count those of `jobs`, `machines`, `operations`, `factories` and `genes` that an instance has."""
    if not isinstance(problem, Problem):
        return {}
    data = getattr(problem, "data", None)
    # What stands for jobs and operations in the problems that have other words for them.
    ordered = problem.labels if isinstance(problem.genome, Repetition) else None
    found: dict[str, Any] = {
        "jobs": getattr(data, "parts", ordered),
        "operations": getattr(data, "duration", None),
    }
    for name in ("jobs", "machines", "operations", "factories"):
        found[name] = getattr(problem, name, getattr(data, name, found.get(name)))
    counts = {name: len(each) if isinstance(each, Sized) else each for name, each in found.items()}
    return {name: count for name, count in counts.items() if isinstance(count, int)} | {
        "genes": problem.genome.size
    }


def size_label(sizes: Mapping[str, int]) -> str | None:
    """Write the size as papers do, "20×5" for 20 jobs and 5 machines; else the number of genes, if known."""
    shown = [sizes[name] for name in ("jobs", "machines") if name in sizes] or [sizes.get("genes", 0)]
    return "×".join(map(str, shown)) if sizes else None


def budget_of(limits: Mapping[str, Any], sizes: Mapping[str, int]) -> Budget:
    """Make the budget of an instance. A limit may be text such as "0.03 * jobs * machines"."""
    return Budget(
        **{
            name: _product(name, limit, sizes) if isinstance(limit, str) else limit
            for name, limit in limits.items()
        }
    )


def _product(name: str, text: str, sizes: Mapping[str, int]) -> Any:
    if not re.fullmatch(rf"{_FACTOR}(?:[*/]{_FACTOR})*", text):
        raise ValueError(
            f'{name} = {text!r:.80} is no product. Join numbers and sizes with * or /, as in "0.03 * jobs * '
            f'machines".'
        )
    value = 1.0
    for operator, word in re.findall(rf"([*/]){_FACTOR}", f"*{text}"):
        if word.isalpha() and word not in sizes:
            known = f"Its sizes are: {', '.join(sizes)}." if sizes else "Give it a number as its budget."
            kind = "a number" if name == "seconds" else "a whole number"
            raise ValueError(
                f'{name} must be {kind} or a product of sizes, and the instance has no size "{word}". {known}'
            )
        factor = sizes[word] if word.isalpha() else float(word.replace("_", ""))
        value = value * factor if operator == "*" else value / factor if factor else math.inf
    if not math.isfinite(value):
        raise ValueError(f'{name} = "{text}" is no finite number.')
    return round(value, 6) if name == "seconds" else round(value)
