"""Solutions as text: labels separated by spaces, quoted as a shell would where needed.

Bars divide a genome's parts. The first has the labels, the others numbers from 1: `A B A | 2 1 1`.
"""

import re
import shlex
from collections.abc import Iterable, Sequence

import numpy as np

from ..toolboxes.checks import unknown
from ..toolboxes.genomes import Genome, IntegerVector, Parts, Repetition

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


def numbers(genome: Genome) -> list[str]:
    """Label the genes with numbers from 1."""
    if isinstance(genome, Parts):
        return numbers(next(iter(genome.parts.values())))
    count = len(genome.counts) if isinstance(genome, Repetition) else 0
    count = int(genome.choices.max()) if isinstance(genome, IntegerVector) else count
    return [str(number) for number in range(1, count + 1)]


def write(genes: Sequence[int], words: Sequence[str], genome: Genome) -> str:
    """Write genes as text, given the quoted labels."""
    if not isinstance(genome, Parts):
        return " ".join([words[gene] for gene in genes])
    return " | ".join(
        write(genes[genome.slices[name]], numbers(part) if place else words, part)
        for place, (name, part) in enumerate(genome.parts.items())
    )


def read(words: Sequence[str], labels: Sequence[str], genome: Genome, noun: str) -> list[int]:
    """Turn the words of a solution into genes."""
    if isinstance(genome, Repetition):
        return order_of(words, labels, genome, noun)
    if isinstance(genome, Parts):
        return _read_parts(words, labels, genome, noun)
    for word in words:
        if word not in labels:
            raise ValueError(f"In the solution: {unknown(noun, word, labels)}")
    return list(map(labels.index, words))


def _read_parts(words: Sequence[str], labels: Sequence[str], genome: Parts, noun: str) -> list[int]:
    bars = [piece.start + place - 1 for place, piece in enumerate(genome.slices.values())][1:]
    if len(words) != genome.size + len(bars) or any(words[bar] != "|" for bar in bars):
        sizes = " | ".join(f"{part.size} for {name}" for name, part in genome.parts.items())
        raise ValueError(f'The solution needs these numbers of words, with " | " between the parts: {sizes}.')
    genes = []
    for place, (name, part) in enumerate(genome.parts.items()):
        own = words[genome.slices[name].start + place :][: part.size]
        genes += (
            read(own, numbers(part), part, f"value for {name}") if place else read(own, labels, part, noun)
        )
    return genes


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
