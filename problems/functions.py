"""A problem made of a user's function of one chromosome."""

import inspect
from collections.abc import Callable, Sequence
from functools import lru_cache
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from deap.base import Toolbox

from ..toolboxes.genomes import Genome, IntegerVector, Parts
from ..toolboxes.individual import Individual
from ..toolboxes.jit import Floats, Ints, inner
from ..toolboxes.jit.user_code import as_argument, store, try_to_compile, uncached_kernel
from . import solutions
from .objectives import check_own_name, listed_names
from .plain import plain
from .problem import Problem
from .search.annealing import Annealing, copy_genes, new_annealing, next_candidates
from .search.context import SearchContext
from .search.slots import register_general_search

Function = Callable[..., Any]


def from_function(
    evaluate: Function,
    genome: Genome,
    *,
    objectives: str | Sequence[str],
    data: Any = (),
    violation: Function | None = None,
    schedule: Function | None = None,
    labels: Sequence[object] | None = None,
    name: str | None = None,
) -> Problem:
    """Make a problem of a function that evaluates one chromosome.

    The function is compiled by numba, with bounds checks, and gets a compiled local search. If it cannot be
    compiled, a warning gives the line and the cause, and it runs in Python.

    Args:
        evaluate: Called as `evaluate(genes, *data)` with an array of genes, which count from 0. It returns
            a number to minimise, or a tuple with one for each objective.
        genome: A `Permutation`, `Repetition`, `IntegerVector` or `Parts` of `shopfront.toolboxes`.
        objectives: A name for each value that `evaluate` returns.
        data: A tuple of further arguments: numbers and arrays. Lists and tables of numbers become arrays.
        violation: Called like `evaluate`. It returns how far a chromosome breaks the constraints, or 0.
        schedule: Called like `evaluate`, but never compiled. It returns a DataFrame, or what makes one. With
            the columns `job`, `machine`, `start` and `end`, reports draw a Gantt chart.
        labels: What the genes of the first part are called in a solution's text; by default 1, 2, ...
        name: The instance's name in results and studies; by default the function's.

    Returns:
        A problem that `solve`, studies and the teaching tools take like any other.
    """
    if not isinstance(genome, Genome) or not genome.size:
        raise ValueError(f"genome must have genes, such as toolboxes.Permutation(20), not {genome!r}.")
    names = listed_names(objectives)
    for each in names:
        check_own_name(each)
    if labels is not None:
        labels, needed = list(map(str, labels)), len(solutions.numbers(genome))
        if len(labels) != needed or len(set(labels)) != needed:
            raise ValueError(f"labels must be {needed} different names, one for each value of a gene.")
    data = tuple(map(as_argument, data if isinstance(data, tuple) else (data,)))
    given: dict[str, Any] = {"evaluate": evaluate, "violation": violation, "schedule": schedule}
    functions = {role: each for role, each in given.items() if each is not None or role == "evaluate"}
    for role, function in functions.items():
        _check_signature(role, function, len(data))
    name = name or getattr(evaluate, "__name__", "instance").strip("<>")
    return FunctionProblem(functions, genome, data, built_in=names, labels=labels, name=name)


def _check_signature(role: str, function: Any, count: int) -> None:
    if not callable(function):
        raise ValueError(f"{role} must be a function of the genes and the data, not {function!r}.")
    try:
        inspect.signature(function).bind(*range(1 + count))
    except TypeError as error:
        raise ValueError(
            f"{role} is called with the genes and the {count} items of data, but: {error}. "
            "Give data as a tuple with an item for each argument after the genes."
        ) from None


class FunctionProblem(Problem):
    """What `from_function` returns. `functions` holds the user's functions by the name of their argument."""

    def __init__(
        self, functions: dict[str, Function], genome: Genome, data: tuple[Any, ...], **options: Any
    ) -> None:
        super().__init__(genome, **options)
        self.functions, self.data = functions, data
        genes = np.array(next(iter(genome)), np.int32)
        self._compiled = {}
        for role in [role for role in functions if role != "schedule"]:
            self._call_in_python(role, genes)  # its own errors are plainer than the compiler's
            self._compiled[role] = try_to_compile(functions[role], (genes, *data), stacklevel=3)
        self._working_data = self._copy_of_data()
        self.evaluate_all(genes[None])

    @property
    def is_compiled(self) -> bool:
        """Whether the objectives and the violation run as compiled code."""
        return all(self._compiled.values())

    @property
    def code(self) -> dict[str, Any]:
        """Each function as it runs: a compiled one holds the global values of the time it was compiled."""
        return {role: self._compiled.get(role) or function for role, function in self.functions.items()}

    def measure(self, genes: Ints) -> Floats:
        """Return the function's values for each row."""
        return self._call("evaluate", genes)

    def violation(self, genes: Ints) -> Floats | None:
        """Return each row's violation, or None if the problem has no function for it."""
        return self._call("violation", genes)[:, 0].clip(min=0.0) if "violation" in self.functions else None

    def decode(self, individual: Individual) -> pd.DataFrame:
        """Return the table of the `schedule` function; without one, a row for each gene."""
        genes = self.gene_matrix([individual])[0]
        if "schedule" in self.functions:
            table = self.functions["schedule"](genes, *self._copy_of_data())
            try:
                return pd.DataFrame(table)
            except (TypeError, ValueError) as error:
                raise ValueError(f"schedule must return a DataFrame, or what makes one: {error}") from None
        parts = self.genome.parts if isinstance(self.genome, Parts) else {"genes": self.genome}
        sizes = [part.size for part in parts.values()]
        words = [self.labels[gene] for gene in genes[: sizes[0]]] + [
            str(1 + gene) for gene in genes[sizes[0] :]
        ]
        positions = np.concatenate([np.arange(1, size + 1) for size in sizes])
        table = pd.DataFrame({"part": np.repeat(list(parts), sizes), "position": positions, "gene": words})
        return table if len(parts) > 1 else table.drop(columns="part")

    def register(self, toolbox: Toolbox) -> None:
        """Fill a toolbox; a compiled function gets the local search in compiled form, on all cores."""
        super().register(toolbox)
        if self.is_compiled:
            register_general_search(toolbox, self, self._improve)

    def state(self) -> dict[str, Any]:
        """Return the genome, the data and the names of the functions, as JSON can hold them."""
        parts = self.genome.parts.values() if isinstance(self.genome, Parts) else [self.genome]
        genome = [[type(part).__name__, _sizes(part)] for part in parts]
        return dict(
            plain({"genome": genome, "labels": self.labels, "data": self.data, "functions": self.functions})
        )

    @property
    def _evaluates_quickly(self) -> bool:
        return self.is_compiled

    def _improve(self, genes: Ints, context: SearchContext) -> None:
        state = new_annealing(self.genome, genes, context)
        search = _search_loop(self._compiled["evaluate"], self._compiled.get("violation", _no_violation))
        try:
            search(state, context, self._copy_of_data())
        except Exception:
            self._call_all_in_python(state.candidates[0])
            raise
        if not np.isfinite(state.values.sum() + state.violations.sum()):
            self._call_all_in_python(state.candidates[0])

    def _call(self, role: str, genes: Ints) -> Floats:
        """Apply one of the functions to each row. Where compiled code fails, Python gives the line."""
        values = np.full((len(genes), self._count(role)), np.nan)
        if self._compiled[role]:
            try:
                _row_loop(self._compiled[role])(np.array(genes, np.int32), self._working_data, values)
            except Exception:
                self._call_in_python(role, genes[np.isnan(values).any(axis=1).argmax()])
                raise
        for row in np.flatnonzero(~np.isfinite(values).all(axis=1)):
            values[row] = self._call_in_python(role, genes[row], self._working_data)
        return values

    def _call_all_in_python(self, genes: Ints) -> None:
        for role in self._compiled:
            self._call_in_python(role, genes)

    def _call_in_python(self, role: str, genes: Ints, data: tuple[Any, ...] | None = None) -> list[float]:
        function = getattr(self.functions[role], "py_func", self.functions[role])
        result = function(genes.copy(), *(self._copy_of_data() if data is None else data))
        values = list(result) if isinstance(result, tuple | list) or np.ndim(result) else [result]
        is_number = [isinstance(each, Real | np.bool_) and np.isfinite(float(each)) for each in values]
        if len(values) != self._count(role) or not all(is_number):
            wanted = f"a finite number for each of {', '.join(self.built_in)}"
            raise ValueError(
                f"{role} returned {result!r} for the genes {np.array2string(genes, threshold=30)}. "
                f"It must return {wanted if role == 'evaluate' else 'one finite number'}."
            )
        return values

    def _count(self, role: str) -> int:
        return len(self.built_in) if role == "evaluate" else 1

    def _copy_of_data(self) -> tuple[Any, ...]:
        """Copy the arrays, since a function may use one as scratch space while other threads run it too."""
        return tuple(each.copy() if isinstance(each, np.ndarray) else each for each in self.data)


def _sizes(part: Genome) -> Any:
    return part.choices if isinstance(part, IntegerVector) else getattr(part, "counts", part.size)


@inner
def _no_violation(*_: Any) -> float:
    return 0.0


@lru_cache(maxsize=64)
def _row_loop(function: Any) -> Any:
    """Compile a loop that applies a compiled function to each row of genes."""

    def apply(genes: Ints, data: Any, values: Floats) -> None:
        for row in range(len(genes)):
            store(function(genes[row], *data), values[row])

    return uncached_kernel(apply)


@lru_cache(maxsize=64)
def _search_loop(evaluate: Any, violation: Any) -> Any:
    """Compile the search's loop around two compiled functions, which may overwrite the genes they get."""

    def search(state: Annealing, context: SearchContext, data: Any) -> None:
        candidate, values, violations = state.candidates[0], state.values[0], state.violations
        genes = np.empty_like(candidate)
        while next_candidates(state, context):
            copy_genes(candidate, genes)
            store(evaluate(genes, *data), values)
            copy_genes(candidate, genes)
            violations[0] = violation(genes, *data)

    return uncached_kernel(search)
