"""Solutions as text: labels separated by spaces, quoted as a shell would where needed."""

import re
import shlex
from collections.abc import Iterable, Sequence

import numpy as np

from ..toolboxes.checks import unknown
from ..toolboxes.genomes import Repetition

_NEEDS_QUOTES = re.compile(r"""[\s'"\\]|^$""")


def quote(label: str) -> str:
    """Quote a label if splitting would otherwise change it."""
    return shlex.quote(label) if _NEEDS_QUOTES.search(label) else label


def split(solution: str | Iterable[object]) -> list[str]:
    """Turn a solution, as text or as a sequence of labels, into a list of labels."""
    if not isinstance(solution, str):
        return [str(label) for label in solution]
    if not any(mark in solution for mark in "'\"\\"):
        return solution.split()
    try:
        return shlex.split(solution)
    except ValueError as error:
        raise ValueError(f"The solution cannot be split into labels: {error}.") from None


def order_of(words: Sequence[str], labels: Sequence[str], genome: Repetition, noun: str) -> list[int]:
    """Turn labels into genes, and refuse an order in which a label is unknown, missing or too frequent."""
    gene_of = {label: gene for gene, label in enumerate(labels)}
    try:
        genes = list(map(gene_of.__getitem__, words))
    except KeyError as error:
        raise ValueError(f"In the solution: {unknown(noun, error.args[0], labels)}") from None
    seen = np.bincount(np.array(genes, np.intp), minlength=len(labels)).tolist()
    faults = [
        f'{noun} "{label}" ' + (f"occurs {_times(found)}, not {_times(needed)}" if found else "is missing")
        for label, found, needed in zip(labels, seen, genome.counts.tolist(), strict=True)
        if found != needed
    ]
    if faults:
        more = f"; and {len(faults) - 3} more" if len(faults) > 3 else ""
        raise ValueError(f"The solution is no {genome.representation}: {'; '.join(faults[:3])}{more}.")
    return genes


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count} times"
