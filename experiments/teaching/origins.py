"""Where each gene of a child came from. A rule is claimed only if it holds in every replay."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .chromosomes import Genes
from .replays import Cube, Replays

Mask = NDArray[np.bool_]


class Origin(NamedTuple):
    """How a gene got to its place, from which parent, and from which place there, where these are known.

    Replays prove "copied", "ordered" and "mapped". "same" says only that a parent (both, if none is named)
    has this gene at this place, and "other" that none has. A mutation's are "kept", "moved" or "changed".
    """

    how: str
    parent: int | None = None
    place: int | None = None


def crossover_origins(
    parents: list[Genes], child: Genes, replays: Replays | None, number: int
) -> list[Origin]:
    """Trace the genes of child `number` to its parents."""
    origins = [_compare(parents, place, gene) for place, gene in enumerate(child)]
    if replays is None:
        return origins
    children = replays.children[:, number]
    same = children[:, None] == replays.parents
    copies = inherited_places(replays.parents, children)
    free = _free(copies, children)
    if not copies:
        copies, free = _copied_genes(replays.parents, children)
    if same.any(axis=1).all():  # each gene keeps its place in one parent or the other, as in CX
        origins = [each if each.parent is None else each._replace(how="copied") for each in origins]
    elif copies and (donor := _order_donor(replays.parents, children, free)) is not None:
        origins = [Origin("ordered", donor, _only_place(parents[donor], gene)) for gene in child]
    return [copies.get(place, origin) for place, origin in enumerate(origins)]


def mutation_origins(parent: Genes, child: Genes, replays: Replays | None, *, order: bool) -> list[Origin]:
    """Trace the genes of a mutant. In an `order`, a gene that left just one place can only come from it."""
    copies = _copied_places(replays.parents, replays.children[:, 0]) if replays else {}
    left = [None if child[place : place + 1] == [gene] else gene for place, gene in enumerate(parent)]
    origins = []
    for place, gene in enumerate(child):
        source = place if parent[place : place + 1] == [gene] else _only_place(left, gene) if order else None
        source = copies[place].place if place in copies else source
        origins.append(
            Origin("changed") if source is None else Origin("kept" if source == place else "moved", 0, source)
        )
    return origins


def inherited_places(parents: Cube, children: Cube) -> dict[int, Origin]:
    """Find the places that a crossover copies, as opposed to those that it fills in afterwards.

    On repeated genes a filling always begins with its donor's next genes, which only look like copies.
    """
    copies = _copied_places(parents, children)
    if len(copies) == children.shape[1] or len({each.parent for each in copies.values()}) < 2:
        return copies
    readings = [{place: each for place, each in copies.items() if each.parent != donor} for donor in (0, 1)]
    fitting = [
        reading
        for donor, reading in enumerate(readings)
        if _order_donor(parents[:, [donor]], children, _free(reading, children)) is not None
    ]
    return fitting[0] if len(fitting) == 1 else {}


def _free(copies: dict[int, Origin], children: Cube) -> Mask:
    return np.tile([place not in copies for place in range(children.shape[1])], (len(children), 1))


def _compare(parents: list[Genes], place: int, gene: int) -> Origin:
    holders = [number for number, parent in enumerate(parents) if parent[place : place + 1] == [gene]]
    return Origin("same", holders[0] if len(holders) == 1 else None, place) if holders else Origin("other")


def _only_place(genes: Sequence[int | None], gene: int) -> int | None:
    return genes.index(gene) if genes.count(gene) == 1 else None


def _copied_places(parents: Cube, children: Cube) -> dict[int, Origin]:
    """Find the places that always receive the gene of one place of one parent."""
    copies = {}
    for place in range(children.shape[1]):
        sources = np.argwhere((parents == children[:, place, None, None]).all(axis=0)).tolist()
        if len(sources) == 1:
            copies[place] = Origin("copied", *sources[0])
    return copies


def _copied_genes(parents: Cube, children: Cube) -> tuple[dict[int, Origin], Mask]:
    """Find the genes that always keep their places in one parent, and the places that they leave free."""
    copies: dict[int, Origin] = {}
    free = np.ones(children.shape, bool)
    for gene in set(children[0].tolist()):
        held = children == gene
        for parent in np.flatnonzero(((parents == gene) == held[:, None]).all(axis=(0, 2))).tolist():
            copies |= {place: Origin("copied", parent, place) for place in np.flatnonzero(held[0]).tolist()}
            free &= ~held
    return copies, free


def _order_donor(parents: Cube, children: Cube, free: Mask) -> int | None:
    """Find the one parent whose order fills the free places, from the start or from behind a segment."""
    starts = {0, *np.flatnonzero(free[0] & ~np.roll(free[0], 1)).tolist()}
    donors = {
        parent
        for parent in range(parents.shape[1])
        for write in starts
        for read in {0, write}
        if all(
            _is_subsequence(np.roll(child, -write)[np.roll(places, -write)], np.roll(donor, -read))
            for donor, child, places in zip(parents[:, parent], children, free, strict=True)
        )
    }
    return donors.pop() if len(donors) == 1 else None


def _is_subsequence(genes: Cube, donor: Cube) -> bool:
    rest = iter(donor.tolist())
    return all(gene in rest for gene in genes.tolist())
