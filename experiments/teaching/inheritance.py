"""How much of its parents' position, order and adjacency a child inherits."""

import random
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from ...problems import Problem
from ...toolboxes import Repetition
from ...toolboxes.checks import check_whole
from ...toolboxes.genomes import Genome
from ..solving.seeding import seeded
from .calling import vary
from .chromosomes import Alphabet, Genes, choose_alphabet
from .reals import is_declared_real
from .subject import OperatorLike, Subject, find_subject

_COLUMNS = ["position", "order", "adjacency"]


def measure_inheritance(
    *operators: OperatorLike,
    problem: Problem | None = None,
    representation: str | Genome | None = None,
    size: int = 20,
    trials: int = 300,
    seed: int = 0,
    kind: str | None = None,
    **arguments: Any,
) -> pd.DataFrame:
    """Measure how much the children of random parents inherit.

    A repeated gene counts as its first, second, ... occurrence. An integer vector has only `position`.
    In a genome of parts, `order` and `adjacency` are those of the first order.

    Args:
        *operators: Crossovers and mutations, each as for `explain`.
        problem: Take the chromosomes and their labels from this instance.
        representation: "permutation", "repetition", "vector", "parts", "real" or a genome. With a problem
            whose genome has parts, it may name one.
        size: The number of genes, unless a problem or a genome sets it.
        trials: The number of calls of each operator.
        seed: The seed of `random`.
        kind: "crossover", "mutation" or "selection", if the operator's name and signature do not tell.
        **arguments: The operators' own.

    Returns:
        A row for each operator, and rows for chance. `position` is the share of a child's genes that stand
        where a parent has them. `order` is the share of the pairs of genes, of those that all parents put in
        one order, that the child puts so too. `adjacency` is the share of its neighbours that are neighbours
        in a parent, either way round.
    """
    subjects = [find_subject(operator, kind, arguments) for operator in operators]
    if not subjects or any(each.kind == "selection" for each in subjects):
        raise ValueError("Inheritance is measured for crossovers and mutations: give one or more.")
    if any(is_declared_real(each, representation) for each in subjects):
        raise ValueError("Real numbers inherit no position or order: `explain` shows their children.")
    check_whole(1, trials=trials)
    alphabet = choose_alphabet(subjects[0], problem, representation, size)
    names, rows, chance = [], [], {}
    for subject in subjects:
        with seeded(seed):
            families = [alphabet.draw(subject.arity + 1) for _ in range(trials)]
            names.append(subject.name)
            rows.append(
                _mean([inherited_shares(alphabet, *each) for each in _breed(subject, alphabet, families)])
            )
        unrelated = [inherited_shares(alphabet, family[1:], family[0]) for family in families]
        chance[f"chance ({'two parents' if subject.arity == 2 else 'one parent'})"] = _mean(unrelated)
    return pd.DataFrame([*rows, *chance.values()], pd.Index([*names, *chance], name="operator"), _COLUMNS)


def _breed(
    subject: Subject, alphabet: Alphabet, families: list[list[Genes]]
) -> list[tuple[list[Genes], Genes]]:
    arguments = subject.arguments(alphabet.genome)
    bred = []
    for (_, *parents), seed in zip(families, [random.getrandbits(32) for _ in families], strict=True):
        for child in vary(subject, parents, seed, arguments).children:
            if fault := alphabet.fault(child):
                raise ValueError(
                    f"{subject.name} made a child that is no valid {alphabet.genome.representation}: "
                    f"{fault}. check_operator shows the smallest such case."
                )
            bred.append((parents, child))
    return bred


def inherited_shares(alphabet: Alphabet, parents: list[Genes], child: Genes) -> tuple[float, float, float]:
    """Return the shares of position, order and adjacency that a child has from these parents."""
    position = float((np.array(parents) == child).any(axis=0).mean())
    orders = [places for places, part in alphabet.pieces() if isinstance(part.genome, Repetition)]
    if not orders or len(child[orders[0]]) < 2:
        return position, np.nan, np.nan
    child, parents = child[orders[0]], [parent[orders[0]] for parent in parents]
    # Where each occurrence of each gene stands, in the child and then in the parents.
    places = np.argsort([child, *parents], axis=1, kind="stable")
    before = places[:, :, None] < places[:, None, :]
    genes = np.sort(child)
    agreed = before[1:].all(axis=0) & (genes[:, None] != genes)
    order = before[0][agreed].mean() if agreed.any() else np.nan
    own, *inherited = (
        {frozenset(pair) for pair in pairwise(row)} for row in np.argsort(places, axis=1).tolist()
    )
    return position, order, len(own & set().union(*inherited)) / len(own)


def _mean(shares: Sequence[tuple[float, float, float]]) -> list[float]:
    return pd.DataFrame(shares).mean().tolist()
