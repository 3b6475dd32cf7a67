"""Mutation of chosen loci only: the slot `perturb(individual, loci, indpb)` and its general fallbacks."""

import random
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

from deap.base import Toolbox

from ..genomes import Genome, IntegerVector, Parts, Repetition
from ..individual import Individual
from ..loci import is_flat

Perturbation = Callable[[Individual, Sequence[int], float], tuple[Individual]]

_ATTEMPTS = 10


def perturbation(toolbox: Toolbox) -> Perturbation:
    """Return the toolbox's `perturb`, or else the fallback that suits its representation."""
    genome = getattr(toolbox, "genome", None)
    fallback: Perturbation = partial(_confine_mutation, toolbox)
    if isinstance(genome, Repetition | IntegerVector | Parts):
        fallback = partial(_perturb, genome, 0)
    return getattr(toolbox, "perturb", fallback)


def _perturb(
    genome: Genome, start: int, individual: Individual, loci: Sequence[int], indpb: float
) -> tuple[Individual]:
    """Perturb the genome that begins at `start`; a vector draws each locus anew with probability `indpb`."""
    if isinstance(genome, Parts):
        for name, piece in genome.slices.items():
            own = [locus for locus in loci if piece.start <= locus < piece.stop]
            _perturb(genome.parts[name], piece.start, individual, own, indpb)
    elif isinstance(genome, IntegerVector):
        draw = random.random
        for locus in loci:
            if draw() < indpb:
                individual[locus] = int(draw() * genome.choices.item(locus - start))
    else:
        _swap_among(individual, loci, indpb)
    return (individual,)


def _swap_among(individual: Individual, loci: Sequence[int], indpb: float) -> None:
    """Let each of the loci, with probability `indpb`, swap its gene with that of one of them."""
    for locus in loci:
        if random.random() < indpb:
            other = random.choice(loci)
            individual[locus], individual[other] = individual[other], individual[locus]


def _confine_mutation(
    toolbox: Toolbox, individual: Individual, loci: Sequence[int], indpb: float
) -> tuple[Individual]:
    """Let `mutate`, at its own rate, change a copy, and take over what it did at the loci.

    Nothing says what the genes mean. A mutant that only rearranges them may be an order, which a
    part of the change would corrupt; it serves only if it keeps the genes of the loci among them.
    A set, a tree or a mutant of another length cannot be taken apart at all, and is mutated as a whole.
    """
    if not is_flat(individual):
        return (toolbox.mutate(individual)[0],)
    genes = list(individual)
    for _ in range(_ATTEMPTS):
        mutant = toolbox.mutate(toolbox.clone(individual))[0]
        if len(mutant) != len(genes) or not is_flat(mutant):
            return (mutant,)
        mutated = list(mutant)
        changed = [locus for locus in loci if mutated[locus] != genes[locus]]
        closed = Counter(genes[locus] for locus in changed) == Counter(mutated[locus] for locus in changed)
        if closed or Counter(mutated) != Counter(genes):
            for locus in changed:
                individual[locus] = mutated[locus]
            break
    return (individual,)
