"""`explain`: from what the user gives to the explanation that suits the operator."""

from collections.abc import Sequence
from typing import Any

from ...problems import Problem
from ..solving.seeding import seeded
from .calling import OperatorError
from .chromosomes import choose_alphabet, read_parents
from .selection import Selection, make_population
from .subject import OperatorLike, Subject, find_subject
from .variation import Variation

_LONGEST = 250


def explain(
    operator: OperatorLike,
    *parents: Any,
    problem: Problem | None = None,
    representation: str | None = None,
    size: int = 8,
    seed: int | None = None,
    kind: str | None = None,
    **arguments: Any,
) -> Variation | Selection:
    """Run a crossover, a mutation or a selection, and show what it did.

    `operator` is a function, a name or "file.py:function", and `arguments` go to it. `parents` are
    written in labels, as "3 1 2" or a list. Without them they are drawn from the `problem`, or with
    `size` genes of a `representation`: "permutation", "repetition" or "vector".
    A selection chooses `k` of the `parents`, which are evaluated individuals or rows of objective
    values, or of `size` random ones. `kind` is "crossover", "mutation" or "selection", for an
    operator whose name and signature do not tell.
    """
    subject = find_subject(operator, kind, arguments)
    with seeded(seed) as seed:
        if subject.kind == "selection":
            return _explain_selection(subject, parents, problem, size, seed)
        if len(parents) not in (0, subject.arity):
            needed = "two parents" if subject.arity == 2 else "one parent"
            raise ValueError(
                f"{subject.name} is a {subject.kind}: give {needed} or none, not {len(parents)}."
            )
        if parents and problem is None:
            alphabet, genes = read_parents(subject, parents, representation)
        else:
            alphabet = choose_alphabet(subject, problem, representation, size)
            genes = [problem.parse(each).tolist() for each in parents] if problem else []
        if alphabet.genome.size > _LONGEST:
            raise ValueError(f"{alphabet.genome.size} genes are too many to show. Take at most {_LONGEST}.")
        with seeded(seed + 2):  # or the parents would be made of the numbers that the operator draws
            genes = genes or alphabet.draw(subject.arity)
        return Variation(subject, alphabet, genes, seed)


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
