"""Mutation of chosen loci only: the slot `perturb(individual, loci, indpb)` and its general fallbacks."""

import random
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

from deap.base import Toolbox

from ..genomes import IntegerVector, Repetition
from ..individual import Individual

Perturbation = Callable[[Individual, Sequence[int], float], tuple[Individual]]

_ATTEMPTS = 10


def perturbation(toolbox: Toolbox) -> Perturbation:
    """Return the toolbox's `perturb`, or else the fallback that suits its representation."""
    genome = getattr(toolbox, "genome", None)
    fallback: Perturbation = partial(_confine_mutation, toolbox)
    if isinstance(genome, Repetition):
        fallback = _swap_among
    elif isinstance(genome, IntegerVector):
        fallback = partial(_redraw_among, genome)
    return getattr(toolbox, "perturb", fallback)


def _redraw_among(
    genome: IntegerVector, individual: Individual, loci: Sequence[int], indpb: float
) -> tuple[Individual]:
    """Draw the gene at each of the loci anew with probability `indpb`."""
    draw = random.random
    for locus in loci:
        if draw() < indpb:
            individual[locus] = int(draw() * genome.choices.item(locus))
    return (individual,)


def _swap_among(individual: Individual, loci: Sequence[int], indpb: float) -> tuple[Individual]:
    """Let each of the loci, with probability `indpb`, swap its gene with that of one of them."""
    for locus in loci:
        if random.random() < indpb:
            other = random.choice(loci)
            individual[locus], individual[other] = individual[other], individual[locus]
    return (individual,)


def _confine_mutation(
    toolbox: Toolbox, individual: Individual, loci: Sequence[int], indpb: float
) -> tuple[Individual]:
    """Let `mutate`, at its own rate, change a copy, and take over what it did at the loci.

    Nothing says what the genes mean. A mutant that only rearranges them may be an order, which a
    part of the change would corrupt; it serves only if it keeps the genes of the loci among them.
    """
    genes = list(individual)
    for _ in range(_ATTEMPTS):
        mutated = list(toolbox.mutate(toolbox.clone(individual))[0])
        changed = [locus for locus in loci if mutated[locus] != genes[locus]]
        closed = Counter(genes[locus] for locus in changed) == Counter(mutated[locus] for locus in changed)
        if closed or sorted(mutated) != sorted(genes):
            for locus in changed:
                individual[locus] = mutated[locus]
            break
    return (individual,)
