"""The individual: a compact sequence of integer genes with a fitness."""

from array import array
from collections.abc import Iterable, Sequence
from copy import deepcopy
from itertools import repeat
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from .fitness import Fitness
from .jit import Ints

if TYPE_CHECKING:
    _Genes = array[int]
else:
    _Genes = array  # not subscriptable before Python 3.12
_GENE = np.dtype(np.int32)
_get, _set = array.__getitem__, array.__setitem__
_new: Any = array.__new__
_blank = object.__new__


class Individual(_Genes):
    """Integer genes from 0, with a `fitness`.

    Operators may treat it as a list: a slice is a list and takes one. Kernels read its memory in
    place, and a copy costs a microsecond, which is most of our lead over lists and `deepcopy`.

    Args:
        genes: Whole numbers, which are copied.
        fitness: A DEAP fitness, which is kept.
    """

    __slots__ = ("__dict__", "fitness")
    fitness: Fitness

    def __new__(cls, genes: Iterable[int], fitness: Fitness) -> Self:
        """Copy the genes and keep the fitness."""
        source = genes.astype(np.int32).tobytes() if isinstance(genes, np.ndarray) else genes
        self: Self = _new(cls, "i", source)
        self.fitness = fitness
        return self

    def __getitem__(self, index: Any) -> Any:
        return _get(self, index).tolist() if type(index) is slice else _get(self, index)

    def __setitem__(self, index: Any, value: Any) -> None:
        _set(self, index, array("i", value) if type(index) is slice else value)

    def __eq__(self, other: object) -> bool:
        return self.tolist() == other if isinstance(other, list) else super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __repr__(self) -> str:
        return repr(self.tolist())

    def copy(self, memo: object = None) -> Self:
        """Return a copy with its own genes and fitness; other attributes are shared, not copied.

        Args:
            memo: Ignored.
        """
        twin = self._twin()
        twin.__dict__.update(self.__dict__)
        return twin

    __copy__ = copy

    def __deepcopy__(self, memo: dict[int, Any] | None = None) -> Self:
        twin = self._twin()
        if self.__dict__:
            memo = {} if memo is None else memo
            memo[id(self)] = twin
            twin.__dict__.update(deepcopy(self.__dict__, memo))
        return twin

    def _twin(self) -> Self:
        twin: Self = _new(type(self), "i", self)
        twin.fitness = self.fitness.__deepcopy__(None)
        return twin

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return type(self), (self.tolist(), self.fitness), vars(self)


def in_place(individual: Any) -> Ints:
    """Return the genes of an `Individual`, or of any `array` of ints, without copying them."""
    return np.frombuffer(individual, _GENE)


def new_individual(fitness: type[Fitness], genes: Iterable[int]) -> Individual:
    """Make an individual that has not been evaluated."""
    return Individual(genes, fitness())


def with_genes(parents: Sequence[Individual], genes: Ints, changed: Sequence[bool]) -> list[Individual]:
    """Copy the parents; each that has `changed` gets its row of genes and loses its fitness."""
    rows = genes.view(f"V{genes.strides[0]}").ravel().tolist()  # the bytes of each
    children = list(map(_new, repeat(Individual), repeat("i"), rows))
    for parent, child, is_new in zip(parents, children, changed, strict=True):
        child.fitness = _blank(type(parent.fitness)) if is_new else parent.fitness.__deepcopy__(None)
        if parent.__dict__:
            child.__dict__.update(deepcopy(parent.__dict__))
    return children


def gene_matrix(individuals: Sequence[Sequence[int]], size: int) -> Ints:
    """Stack the genes into a new matrix, a row for each individual."""
    for length in set(map(len, individuals)) - {size}:
        raise ValueError(f"An individual has {length} genes where {size} are needed.")
    rows: Any = individuals if set(map(type, individuals)) == {Individual} else list(map(_pack, individuals))
    return np.frombuffer(bytearray().join(rows), np.int32).reshape(len(rows), size)


def _pack(genes: Sequence[int]) -> "array[int]":
    try:
        return array("i", list(genes))
    except (TypeError, OverflowError) as error:
        raise ValueError(f"Genes must be small whole numbers: {error}.") from None
