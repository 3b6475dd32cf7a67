"""Cut points, as far as replays can prove them. Cut `c` lies between the places `c` - 1 and `c`."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .calling import OperatorError
from .chromosomes import Alphabet, make_genome
from .origins import inherited_places
from .replays import Replays, observe
from .subject import Subject

_LONG, _MOST_NUMBERS, _FEW_REPLAYS = 40, 8, 20


def find_cuts(subject: Subject, alphabet: Alphabet, replays: Replays | None) -> tuple[int, ...]:
    """Return the cuts inside the chromosome, if this is an operator that cuts."""
    borders = find_borders(replays) if replays else ()
    return borders if borders and _cuts_in_pieces(subject, alphabet.genome.representation) else ()


def find_borders(replays: Replays) -> tuple[int, ...]:
    """Find the borders between stretches that the operator treats differently in every replay."""
    stretch = _stretches(replays)
    return tuple((np.flatnonzero(stretch[1:] != stretch[:-1]) + 1).tolist())


def find_segment(replays: Replays) -> tuple[int, int] | None:
    """Return the cuts around the one stretch that is changed, exchanged or kept, if there is just one.

    Unlike `find_cuts`, this includes a cut at an end of the chromosome.
    """
    stretch = _stretches(replays).astype(int)
    places = np.flatnonzero(stretch == (1 if stretch.max() == 1 or stretch.min() == 0 else 0))
    is_whole = len(places) and len(places) == places[-1] + 1 - places[0]
    return (int(places[0]), int(places[-1]) + 1) if is_whole else None


def _stretches(replays: Replays) -> NDArray[Any]:
    """Label the places alike that the operator treats alike: 1 where it changes or exchanges genes."""
    same = replays.children[:, :1] == replays.parents  # the first child against each parent
    written = replays.written[:, 0]
    always = np.asarray(written.all(axis=0))
    # DEAP's PMX disturbs its own segment, so only the places that it assigns to give the segment away.
    traced = always.any() and (written | same[:, 0]).all()
    stretch = always if traced and not always.all() else _copied_from(replays)
    if replays.parents.shape[1] == 1:
        # The middle of a reversed segment stays where it is, and still belongs to the segment.
        stretch = np.maximum.accumulate(stretch) & np.maximum.accumulate(stretch[::-1])[::-1]
    return stretch


def _copied_from(replays: Replays) -> NDArray[Any]:
    """Mark the places that a mutation changes, or number the parent that a crossover copies each from."""
    parents, children = replays.parents, replays.children[:, 0]
    if parents.shape[1] == 1:
        return np.asarray((children != parents[:, 0]).any(axis=0))
    copies = inherited_places(parents, children)
    return np.array([copies[place].parent if place in copies else -1 for place in range(children.shape[1])])


def _cuts_in_pieces(subject: Subject, representation: str) -> bool:
    """Tell cuts from a mask or from single places that happen to be neighbours, on long chromosomes.

    An operator that cuts draws a few numbers, makes no more borders than that, and moves whole stretches.
    """
    alphabet = Alphabet(make_genome(representation, _LONG))
    moves_stretches = False
    for seed in range(8):
        parents = alphabet.draw(subject.arity)
        for count in (_FEW_REPLAYS, None):  # a few are mostly enough; coincidences only add borders
            try:
                _, draws, replays = observe(subject, alphabet, parents, seed, count)
            except OperatorError:
                return False
            numbers = sum(each.count for each in draws)
            if replays is None or numbers > _MOST_NUMBERS:
                return False
            if alphabet.fault(replays.children[0, 0].tolist()) and -1 in _copied_from(replays):
                return False  # a repair that has gone wrong may have overwritten the segment
            if len(find_borders(replays)) <= numbers:
                changed = (replays.children[:, 0] != replays.parents[:, 0]).any(axis=0)
                moves_stretches |= bool(changed.sum() > numbers)
                break
        else:
            return False
    return moves_stretches
