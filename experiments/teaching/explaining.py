"""`explain`: from what the user gives to the explanation that suits the operator."""

import inspect
from collections.abc import Sequence
from typing import Any

from ...problems import Problem
from ...toolboxes.genomes import Genome
from ..solving.seeding import seeded
from .calling import OperatorError
from .chromosomes import choose_alphabet, problem_genes, read_parents
from .cloud import Cloud
from .places import Places
from .reals import is_declared_real, makes_fractions, real_parents, words_of
from .selection import Selection, make_population
from .subject import OperatorLike, Subject, find_subject
from .variation import Variation

_SIZE, _LONGEST = 8, 250


def explain(
    operator: OperatorLike,
    *parents: Any,
    problem: Problem | None = None,
    representation: str | Genome | None = None,
    size: int | None = None,
    seed: int | None = None,
    kind: str | None = None,
    cuts: int | Sequence[int] | None = None,
    positions: int | Sequence[int] | None = None,
    **arguments: Any,
) -> Variation | Cloud | Selection:
    """Run a crossover, a mutation or a selection, and show what it did.

    A real-valued operator is called many times, and shown as the cloud of children around their parents.

    Args:
        operator: A function, the name of one, or "file.py:function".
        *parents: The parents in labels, as "3 1 2" or a list; random ones by default. For a selection,
            evaluated individuals or rows of objective values.
        problem: Take the chromosomes and their labels from this instance.
        representation: "permutation", "repetition", "vector", "parts", "real" or a genome. With a problem
            whose genome has parts, it may name one.
        size: The number of genes of a random parent, or of random individuals to select from.
        seed: The seed of `random`; by default a new one, which is shown.
        kind: "crossover", "mutation" or "selection", if the operator's name and signature do not tell.
        cuts: Where the operator is to cut, as the number of genes to the left of each cut.
        positions: The places that it is to draw, counting from 1: those that a mutation changes, or from
            and to which it moves a gene, or those that a crossover's first child copies from parent A.
        **arguments: The operator's own; for a selection also `k`, the number to choose.

    Returns:
        An explanation to print, `save` or show in a notebook, with the observations as its `table`.
    """
    subject = find_subject(operator, kind, arguments)
    chosen = {name: each for name, each in (("cuts", cuts), ("positions", positions)) if each is not None}
    if (
        chosen.keys() & inspect.signature(subject.function).parameters.keys()
    ):  # the operator takes them itself
        subject, chosen = find_subject(operator, kind, arguments | chosen), {}
    with seeded(0 if seed is None and chosen else seed) as seed:
        if chosen and (subject.kind == "selection" or is_declared_real(subject, representation)):
            raise ValueError(f"{subject.name} has no cuts or positions to choose. Leave them out.")
        if subject.kind == "selection":
            return _explain_selection(subject, parents, problem, _SIZE if size is None else size, seed)
        if len(parents) not in (0, subject.arity):
            needed = "two parents" if subject.arity == 2 else "one parent"
            raise ValueError(
                f"{subject.name} is a {subject.kind}: give {needed} or none, not {len(parents)}."
            )
        length = len(words_of(parents[0])) if parents else size
        if problem is None and _is_real(subject, representation, length):
            _check_length(length or 0)
            return Cloud(*real_parents(subject, parents, 2 if size is None else size), seed)
        if parents and problem is None:
            named = representation.representation if isinstance(representation, Genome) else representation
            alphabet, genes = read_parents(subject, parents, named)
        else:
            alphabet = choose_alphabet(subject, problem, representation, _SIZE if size is None else size)
            genes = [problem_genes(problem, alphabet, each) for each in parents] if problem else []
        _check_length(max(part.genome.size for _, part in alphabet.pieces()))
        with seeded(seed + 2):  # or the parents would be made of the numbers that the operator draws
            genes = genes or alphabet.draw(subject.arity)
        if not chosen:
            return Variation(subject, alphabet, genes, seed)
        places = Places.of(chosen, alphabet)
        return Variation(
            subject, alphabet, genes, places.find_seed(subject, alphabet, genes, seed), places.cuts
        )


def _is_real(subject: Subject, representation: object, length: object) -> bool:
    if is_declared_real(subject, representation):
        return True
    size = length if isinstance(length, int) and 0 < length <= _LONGEST else _SIZE
    return representation is None and "genome" not in subject.given and makes_fractions(subject, size)


def _check_length(size: int) -> None:
    if size > _LONGEST:
        raise ValueError(f"{size} genes are too many to show. Take at most {_LONGEST}.")


def _explain_selection(
    subject: Subject, given: Sequence[Any], problem: Problem | None, size: int, seed: int
) -> Selection:
    arguments = dict(subject.given)
    k = arguments.pop("k", None)
    subject = find_subject(subject.function, subject.kind, arguments)
    if len(given) == 1 and isinstance(given[0], list):
        given = given[0]
    try:
        return Selection(subject, make_population(given, problem, size), k, seed)
    except OperatorError:
        if given or problem:
            raise
    # Some selections, such as a roulette, take one objective only.
    return Selection(subject, make_population((), None, size, objectives=1), k, seed)
