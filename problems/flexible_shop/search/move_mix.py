"""How often the annealing tries each kind of move, by the change of cost that it has made per unit of work.

That is the quality factor of Hustin (1988). It favours neither moves that are always accepted since they
change nothing, nor large ones that are always refused.
"""

import numpy as np

from ....toolboxes.jit import Ints
from ..data import FlexibleData
from .moves import (
    FOLLOW_JOB,
    INSERT,
    INSERT_JOB,
    INSERT_RUN,
    KINDS,
    RESTORE,
    SHIFT,
    SHIFT_JOB,
    SWAP_JOBS,
)

CHANGE, WORK = range(2)
_ENTRIES = 128  # of a menu
_EVEN = 0.4  # the share of the moves that are drawn whatever their kind has done
_MEMORY = 0.9  # what is left of the scores after each new menu


class MoveMix:
    """The shares of the kinds of move in one search.

    `scores` has two rows, to which the annealing adds for each kind the CHANGE of the cost by its accepted
    moves, and the WORK of all its moves. The greater the `backlog`, from 0 to 1, the more of the moves are
    of whole jobs.
    """

    def __init__(self, data: FlexibleData, *, restoring: bool, backlog: float = 0.0) -> None:
        self.scores, self._shares = np.zeros((2, KINDS)), np.ones(KINDS)
        self._shares[[SHIFT, INSERT, INSERT_JOB]] = 2.0, 3.0, 2.0 + 3 * backlog
        self._shares[[SHIFT_JOB, SWAP_JOBS, FOLLOW_JOB]] = 0.4 + 2 * backlog  # these take long to time
        self._shares[[RESTORE, INSERT_RUN]] = restoring, len(data.changeovers) > 0
        self._shares /= self._shares.sum()

    def menu(self) -> Ints:
        """Return a list with each kind as often as its share asks, and discount the scores so far."""
        quality = self._shares * self.scores[CHANGE] / (self.scores[WORK] + 1.0)
        earned = quality / quality.sum() if quality.any() else self._shares
        self.scores *= _MEMORY
        shares = _EVEN * self._shares + (1 - _EVEN) * earned
        return np.repeat(np.arange(KINDS, dtype=np.int32), np.ceil(_ENTRIES * shares).astype(int))
