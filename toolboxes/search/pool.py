"""Running a generation's local searches side by side, each within its part of the budget."""

import math
import random
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property, partial
from typing import Any

import numpy as np
from deap.base import Toolbox

from ..checks import check_whole
from ..individual import Individual
from ..jit import Floats, clock
from ..loci import comparable
from ..operators.catalogue import is_listed
from ..run import Run, slot_of
from .climb import climb
from .directions import ENDS, ranges, spread_directions
from .precompile import precompiling
from .search import ELAPSED, USED, Search

Task = Callable[[Search], list[Individual]]

_TICK = 0.002  # seconds between two updates of the running searches' meters
_LONGEST_SEARCH = 2.0  # seconds; a long run gains more from further generations than from longer searches
_DEFAULT_DEPTH = 20_000  # evaluations of one search, where the budget has neither evaluations nor seconds
_MOST_WORK = 50_000_000  # evaluations times genes of one search: some tenths of a second
_MOST_SEARCHES = 64
_MOST_KEPT = 400
_IDLE_GENERATIONS = 20


def _local_search(toolbox: Toolbox) -> Callable[..., Any] | None:
    """Return the slot `improve`, unless it calls a user's `measure` and the user has their own mutation.

    That mutation may keep to rules that the general moves would break, so hill climbing uses it instead.
    """
    improve = slot_of(toolbox, "improve")
    return None if getattr(improve, "calls_user_code", False) and not is_listed(toolbox.mutate) else improve


class SearchPool:
    """Runs a problem's local searches on threads, and counts and archives what they find in a run.

    A search's arguments never depend on the number of workers, unless the budget is in seconds.

    Args:
        run: The loop's `Run`. It must have evaluated a population before a search starts.
        toolbox: Its optional slots `improve` and `construct` are the searches. Without `improve`,
            individuals climb by `mutate`.
        rounds: Each call of `improve` or `construct` may spend the budget divided by this.
        workers: The number of threads. A user's `measure` gets one, for it may not be thread-safe.
    """

    def __init__(self, run: Run, toolbox: Toolbox, *, rounds: int = 10, workers: int = 1) -> None:
        check_whole(1, rounds=rounds, workers=workers)
        self._run, self._toolbox, self._improve = run, toolbox, _local_search(toolbox)
        self._is_serial = getattr(self._improve, "calls_user_code", False)
        self._workers = 1 if self._is_serial else workers
        self._rounds = run.budget.generations or rounds
        self._idle = 0

    def preparing(self, population: Sequence[Individual]) -> AbstractContextManager[None]:
        """Enclose the first evaluations; if they have to compile, a second core compiles the searches.

        Args:
            population: The first population, of which one individual serves as a sample for compiling.
        """
        slots = self._improve, slot_of(self._toolbox, "construct")
        if self._workers == 1 or not population or not all(hasattr(slot, "evaluator") for slot in slots):
            return nullcontext()
        return precompiling(*slots, population[0])

    def directions(self, size: int) -> Floats:
        """Draw directions: rows with a share for each objective, which sum to 1.

        Args:
            size: The number of directions wanted. There are more where that keeps all workers busy or the
                budget in evaluations is large, and no more than `affordable`.
        """
        improve, budget = self._improve, self._run.budget
        if improve and budget.evaluations is not None:
            size = max(size, min(self._allowance()[0] // self._deepest, _MOST_SEARCHES))
        elif improve and budget.seconds is not None:
            size = math.ceil(size / self._workers) * self._workers
        objectives = self._run.front.costs.shape[1]
        return spread_directions(min(size, self.affordable), objectives, getattr(improve, "ends", ENDS))

    @property
    def ranges(self) -> Floats:
        """What each objective is divided by, so that the shares of a direction mean the same for all."""
        return ranges(self._run.front.costs - getattr(self._improve, "origin", 0.0))

    def construct(self, directions: Floats) -> list[Individual]:
        """Build a solution for each direction, if the problem knows how.

        Args:
            directions: A row for each solution, with a share for each objective.
        """
        construct = slot_of(self._toolbox, "construct")
        return self._perform([construct] * len(directions), directions) if construct else []

    def improve(self, individuals: Sequence[Individual], directions: Floats) -> list[Individual]:
        """Search from each individual in its direction, and return the best that each search met.

        These are evaluated, and in no set order. There are fewer if the budget is too small for all.

        Args:
            individuals: The solutions from which the searches start.
            directions: A row for each individual, with a share for each objective.
        """
        if len(individuals) != len(directions):
            raise ValueError(
                f"Give a direction for each of {len(individuals)} individuals, not {len(directions)}."
            )
        if self._improve and self._run.evaluations_left >= self._depth:
            return self._perform([partial(self._improve, each) for each in individuals], directions)
        evaluations, seconds = self._allowance()
        weights = directions / self.ranges
        return climb(individuals, weights, self._run, self._toolbox, min(evaluations, 2000), seconds)

    @cached_property
    def _genes(self) -> int:
        return len(comparable(self._run.front[0]))

    @property
    def _deepest(self) -> int:
        """The evaluations of a search that is long enough; a larger budget buys more searches."""
        return max(_MOST_WORK // self._genes, 2 * self._depth)

    @property
    def _depth(self) -> int:
        """The fewest evaluations with which a search is of use; a small budget buys fewer searches."""
        return 4 * self._genes + 20

    @property
    def affordable(self) -> int:
        """The most searches that a generation should have; `improve.seconds` is the time that one needs."""
        if getattr(self._improve, "general", False) and self._run.front.costs.shape[1] == 1:
            # One objective gains most from one long annealing, which each generation continues.
            is_timed = self._run.budget.evaluations is None and self._run.budget.seconds is not None
            return self._workers if is_timed or self._is_serial else 2
        needed = getattr(self._improve, "seconds", 0.0)
        if not needed or self._run.budget.seconds is None:
            return sys.maxsize
        # A single direction could leave one half of the front without a seed, and then far behind.
        least = min(self._run.front.costs.shape[1], 2)
        return max(self._workers * max(1, int(self._run.budget.seconds / self._rounds / needed)), least)

    def _allowance(self) -> tuple[int, float]:
        """Return the evaluations and the seconds of one generation."""
        budget, left = self._run.budget, self._run.evaluations_left
        seconds = min((budget.seconds or math.inf) / self._rounds, self._run.seconds_left)
        if budget.evaluations is not None:
            share = budget.evaluations // self._rounds
            share = share if budget.generations else min(share, _MOST_SEARCHES * self._deepest)
            return min(left, max(share, 2 * self._depth)), seconds
        return (left if budget.seconds else 8 * _DEFAULT_DEPTH), seconds

    def _perform(self, tasks: Sequence[Task], directions: Floats) -> list[Individual]:
        run = self._run
        evaluations, seconds = self._allowance()
        if run.exhausted:
            return []
        count = min(len(tasks), max(1, evaluations // self._depth))
        chosen = random.sample(range(len(tasks)), count)
        tasks, each = [tasks[place] for place in chosen], evaluations // len(chosen)
        keep = min(_MOST_KEPT, 1 + each // 10)  # set aside, since its solutions go through toolbox.evaluate
        front = run.front.costs if run.front.feasible else run.front.costs[:0]
        span = self.ranges
        meter = np.array([0.0, each - keep, 0.0, run.progress])
        searches = [
            Search(row, row / span, front, meter.copy(), random.getrandbits(32), keep)
            for row in directions[chosen]
        ]
        turns = math.ceil(len(tasks) / self._workers)
        finds = self._in_threads(tasks, searches, seconds / turns)
        used = sum(int(search.meter[USED]) for search in searches)
        run.spend(used)
        # Searches that find no move to make, as at a proven optimum, would take for ever over a large budget.
        endless = run.budget.seconds is None and run.budget.generations is None
        self._idle = self._idle + 1 if endless and used < evaluations / 100 else 0
        if self._idle == _IDLE_GENERATIONS:
            run.stop_reason = run.stop_reason or "stalled"
        best = [found[0] for found in finds if found]
        run.evaluate([*best, *(other for found in finds for other in found[1:keep])])
        return [each for each in best if each.fitness.valid]

    def _in_threads(
        self, tasks: Sequence[Task], searches: Sequence[Search], seconds: float
    ) -> list[list[Individual]]:
        """Run the tasks; kernels cannot read a clock, so this thread writes the time into their meters."""
        run = self._run
        seconds = min(seconds, _LONGEST_SEARCH) if math.isfinite(seconds) else seconds
        started: list[tuple[Search, float]] = []

        def perform(task: Task, search: Search) -> list[Individual]:
            started.append((search, clock()))
            return [] if search.meter[ELAPSED] >= 1 else task(search)

        with ThreadPoolExecutor(self._workers) as threads:
            try:
                futures = [threads.submit(perform, *each) for each in zip(tasks, searches, strict=True)]
                while wait(futures, _TICK).not_done and not run.exhausted:
                    for search, since in started:
                        search.meter[ELAPSED] = (clock() - since) / seconds
            finally:
                for search in searches:
                    search.meter[ELAPSED] = 1.0
        return [future.result() for future in futures]
