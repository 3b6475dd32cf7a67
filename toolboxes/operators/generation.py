"""DEAP's `varAnd`, in which each operator that has a form for a whole generation is called just once."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from deap.algorithms import varAnd
from deap.base import Toolbox

from ..individual import Individual, gene_matrix, with_genes
from ..jit import Ints, uniforms
from .catalogue import listed_operator
from .parts import cx_parts, mut_parts, vary_part
from .scaling import Places

Batch = Callable[[Ints, Places], None]


def vary(parents: Sequence[Individual], toolbox: Toolbox, cxpb: float, mutpb: float) -> list[Individual]:
    """Cross and mutate copies of the parents, as DEAP's `varAnd` does, but a whole generation at a time.

    Args:
        parents: Individuals, which are left as they are. The first mates with the second, and so on.
        toolbox: One with `mate`, `mutate` and `clone`. Listed operators run compiled, any other one by one.
        cxpb: The probability that a couple is crossed.
        mutpb: The probability that a child is mutated.

    Returns:
        A child for each parent. Those that were crossed or mutated have no valid fitness.
    """
    mate, mutate = batch_form(toolbox.mate), batch_form(toolbox.mutate)
    if not (mate or mutate) or not _fit_a_matrix(parents, toolbox):
        return list(varAnd(parents, toolbox, cxpb, mutpb))
    if mate is None:
        parents = varAnd(parents, toolbox, cxpb, 0.0)
    try:
        genes = gene_matrix(parents, len(parents[0]))
    except ValueError:  # their lengths differ
        return list(varAnd(parents, toolbox, cxpb if mate else 0.0, mutpb))
    draws = uniforms(2 * len(genes))
    changed = draws[: len(genes)] < (mutpb if mutate else 0.0)
    mutants = changed.nonzero()[0]
    if mate:
        firsts = 2 * (draws[len(genes) + 1 :: 2] < cxpb).nonzero()[0]
        mate(genes, firsts)
        changed[firsts] = changed[1:][firsts] = True
    if mutate:
        mutate(genes, mutants)
    children = with_genes(parents, genes, changed.tolist())
    return children if mutate else list(varAnd(children, toolbox, 0.0, mutpb))


def batch_form(slot: Any) -> Batch | None:
    """Return a slot's form for a whole generation, if it has one; a decorated operator has none."""
    operator, keywords = listed_operator(slot), getattr(slot, "keywords", {})
    if operator is None or getattr(slot, "args", None):
        return None
    if operator.function in (cx_parts, mut_parts):
        operators = {name: each for name, each in keywords.items() if name != "genome"}
        forms = {name: batch_form(each) for name, each in operators.items()}
        if not any(forms.values()):
            return None
        arity = 2 if operator.function is cx_parts else 1
        forms = {
            name: form or partial(_row_by_row, name, operators[name], arity) for name, form in forms.items()
        }
        return partial(
            _part_by_part, [(keywords["genome"].slices[name], form) for name, form in forms.items()]
        )
    return operator.batch and partial(operator.batch, **{**operator.defaults, **keywords})


def _part_by_part(forms: list[tuple[slice, Any]], genes: Ints, rows: Places) -> None:
    for piece, form in forms:
        form(genes[:, piece], rows)


def _row_by_row(name: str, operator: Callable[..., Any], arity: int, genes: Ints, rows: Places) -> None:
    """Apply an operator that has no batch form to one part's columns, as lists."""
    for row in rows.tolist():
        genes[row : row + arity] = vary_part(name, operator, genes[row : row + arity].tolist())


def _fit_a_matrix(parents: Sequence[Individual], toolbox: Toolbox) -> bool:
    """Tell whether the parents are our individuals, and cloned in our way."""
    cloned = getattr(toolbox.clone, "func", None) in (Individual.__deepcopy__, Individual.copy)
    return cloned and len(parents) > 0 and type(parents[0]) is Individual
