"""The representations: which chromosomes are valid, and how to draw, count and list them."""

import itertools
import math
import random
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import ClassVar

import numpy as np

from .jit import Ints, kernel, unsigned


class Genome(ABC):
    """The set of valid chromosomes of a problem."""

    representation: ClassVar[str]
    size: int

    @abstractmethod
    def random(self) -> Ints:
        """Draw a chromosome, each as likely as any other."""

    @abstractmethod
    def count(self) -> int:
        """Count the chromosomes."""

    @abstractmethod
    def __iter__(self) -> Iterator[tuple[int, ...]]:
        """List the chromosomes in lexicographic order."""

    @abstractmethod
    def _first_invalid(self, genes: Ints) -> int:
        """Return the first row of a matrix that is not a chromosome, or -1."""

    def check(self, genes: Ints) -> None:
        """Refuse a matrix with an invalid row, since kernels do not check their bounds.

        Args:
            genes: A matrix with a chromosome in each row.
        """
        if genes.shape[1:] != (self.size,):
            raise ValueError(
                f"The genes must be a matrix of {self.size} columns, not of shape {genes.shape}."
            )
        row = self._first_invalid(genes)
        if row >= 0:
            shown = " ".join(map(str, genes[row, :20])) + (" ..." if self.size > 20 else "")
            raise ValueError(
                f"The chromosome {shown} is no valid {self.representation} of this problem. "
                "Genes count from 0; an operator that made it does not suit the representation."
            )


class Repetition(Genome):
    """Orders of the genes 0, 1, ... in which gene `g` occurs `counts[g]` times.

    Args:
        counts: For each gene, how often it occurs.
    """

    representation = "permutation with repetition"

    def __init__(self, counts: Iterable[int]) -> None:
        self.counts = np.fromiter(counts, np.int32)
        self._sorted = np.repeat(np.arange(len(self.counts), dtype=np.int32), self.counts)
        self.size = len(self._sorted)

    def random(self) -> Ints:
        """Shuffle the genes."""
        return _generator().permutation(self._sorted)

    def count(self) -> int:
        """Return the multinomial coefficient."""
        return math.factorial(self.size) // math.prod(map(math.factorial, self.counts.tolist()))

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        # Narayana's step from one order to the next, which skips the repeats of equal genes.
        genes = self._sorted.tolist()
        while True:
            yield tuple(genes)
            pivot = next((i for i in range(self.size - 2, -1, -1) if genes[i] < genes[i + 1]), -1)
            if pivot < 0:
                return
            larger = next(i for i in range(self.size - 1, pivot, -1) if genes[i] > genes[pivot])
            genes[pivot], genes[larger] = genes[larger], genes[pivot]
            genes[pivot + 1 :] = genes[:pivot:-1]

    def _first_invalid(self, genes: Ints) -> int:
        """Find a row in which a gene is unknown or occurs too often."""
        return _first_miscounted(genes, self.counts)


class Permutation(Repetition):
    """Orders of the genes 0 to `size` - 1.

    Args:
        size: The number of genes.
    """

    representation = "permutation"

    def __init__(self, size: int) -> None:
        super().__init__([1] * size)

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return itertools.permutations(range(self.size))


class IntegerVector(Genome):
    """Vectors whose gene at locus `i` lies between 0 and `choices[i]` - 1.

    Args:
        choices: For each gene, the number of its values.
    """

    representation = "integer vector"

    def __init__(self, choices: Iterable[int]) -> None:
        self.choices = np.fromiter(choices, np.int32)
        self.size = len(self.choices)

    def random(self) -> Ints:
        """Draw each gene on its own."""
        return _generator().integers(self.choices, dtype=np.int32)

    def count(self) -> int:
        """Multiply the choices."""
        return int(math.prod(self.choices.tolist()))

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return itertools.product(*map(range, self.choices))

    def _first_invalid(self, genes: Ints) -> int:
        """Find a row with a gene out of its range."""
        return _first_out_of_range(genes, self.choices)


class Parts(Genome):
    """Several genomes end to end, such as `Parts(order=Repetition(...), machines=IntegerVector(...))`.

    `parts` gives each name's genome, and `slices` its place in the chromosome.

    Args:
        **parts: A `Permutation`, `Repetition` or `IntegerVector` under each name.
    """

    representation = "genome of parts"

    def __init__(self, **parts: Genome) -> None:
        if not parts:
            raise ValueError("Parts needs at least one part, as in Parts(order=Permutation(5)).")
        self.parts, self.slices, self.size = parts, dict[str, slice](), 0
        for name, part in parts.items():
            if name in ("genome", "individual", "ind1", "ind2", "toolbox", "slot", "operator") or "." in name:
                raise ValueError(f'Operators could not take a part called "{name}": give it another name.')
            if not isinstance(part, Repetition | IntegerVector) or not part.size:
                raise ValueError(
                    f'The part "{name}" must be a Permutation, Repetition or IntegerVector with genes.'
                )
            self.slices[name] = slice(self.size, self.size + part.size)
            self.size += part.size

    def random(self) -> Ints:
        """Draw each part on its own."""
        return np.concatenate([part.random() for part in self.parts.values()])

    def count(self) -> int:
        """Multiply the parts' counts."""
        return math.prod(part.count() for part in self.parts.values())

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return _joined(*self.parts.values())

    def _first_invalid(self, genes: Ints) -> int:
        """Find a row with an invalid part."""
        rows = [part._first_invalid(genes[:, self.slices[name]]) for name, part in self.parts.items()]
        return min((row for row in rows if row >= 0), default=-1)


def _joined(first: Genome, *others: Genome) -> Iterator[tuple[int, ...]]:
    # Unlike `itertools.product`, this does not list each genome in full before it starts.
    return (head + tail for head in first for tail in _joined(*others)) if others else iter(first)


def _generator() -> np.random.Generator:
    return np.random.default_rng(random.getrandbits(64))


@kernel
def _first_out_of_range(genes: Ints, choices: Ints) -> int:
    for row in range(len(genes)):
        valid = True
        for place in range(len(choices)):
            valid &= (genes[row, place] >= 0) & (genes[row, place] < choices[place])
        if not valid:
            return row
    return -1


@kernel
def _first_miscounted(genes: Ints, counts: Ints) -> int:
    left = np.empty_like(counts)
    for row in range(len(genes)):
        for gene in range(len(counts)):
            left[gene] = counts[gene]
        for place in range(genes.shape[1]):
            gene = unsigned(genes[row, place])
            if gene >= unsigned(len(counts)) or left[gene] == 0:
                return row
            left[gene] -= 1
    return -1
