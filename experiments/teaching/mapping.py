"""The mapping of the partially matched crossover (PMX)."""

from deap.tools import cxPartialyMatched

from ...toolboxes import Permutation
from ...toolboxes.operators.partially_matched import mapped_child
from .chromosomes import Alphabet, Genes
from .cuts import find_segment
from .origins import Origin
from .replays import Replays
from .subject import Subject


def find_mapping(subject: Subject, alphabet: Alphabet, replays: Replays) -> slice | None:
    """Return the segment if the operator is DEAP's PMX, or makes the textbook's children in every replay."""
    if subject.kind != "crossover" or not isinstance(alphabet.genome, Permutation):
        return None
    # With fewer than two genes outside the segment, any crossover that exchanges it would pass for PMX.
    if (segment := find_segment(replays)) is None or segment[1] - segment[0] > alphabet.genome.size - 2:
        return None
    is_pmx = subject.function is cxPartialyMatched or all(
        sorted(children) == sorted([mapped_child(a, b, *segment), mapped_child(b, a, *segment)])
        for (a, b), children in zip(replays.parents.tolist(), replays.children.tolist(), strict=True)
    )
    return slice(*segment) if is_pmx else None


def textbook_child(parents: list[Genes], own: int, segment: slice) -> tuple[Genes, list[Origin]]:
    """Return the textbook's child of parent number `own`, and where each of its genes comes from."""
    child = mapped_child(parents[own], parents[1 - own], segment.start, segment.stop)
    origins = []
    for place, gene in enumerate(child):
        if segment.start <= place < segment.stop:
            origins.append(Origin("copied", 1 - own, place))
        else:
            source = parents[own].index(gene)
            origins.append(Origin("copied" if source == place else "mapped", own, source))
    return child, origins
