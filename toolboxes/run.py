"""The bookkeeping that every loop shares."""

import math
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from deap.base import Toolbox
from deap.tools import HallOfFame, Logbook, Statistics

from .archive import ParetoArchive
from .budget import Budget
from .fitness import Infeasible, adopt, assign
from .individual import Individual
from .jit import clock
from .operators.catalogue import check_slots

Archive: TypeAlias = ParetoArchive | HallOfFame

# A loop that makes nothing new would never use up a budget in evaluations.
_IDLE_GENERATIONS = 1000
BOUND_SLACK = 2e-10  # the part that a sound bound gives away to rounding


class Run:
    """Evaluates, counts, keeps the front, writes the logbook and tests the budget for one loop.

    If the toolbox has an `observe` slot, it is called with the run at its start and after each
    generation. It may read `front`, `population`, `evaluations` and `progress`, and set `stop_reason`
    to end the run. A run with one objective also ends at the value that the slot `lower_bound` returns.

    Args:
        toolbox: One with `evaluate` and `map`.
        budget: When the run ends.
        stats: DEAP statistics, which are compiled into the logbook after each generation.
        halloffame: An archive or a DEAP hall of fame, which is offered all that is evaluated.
    """

    def __init__(
        self,
        toolbox: Toolbox,
        budget: Budget,
        stats: Statistics | None = None,
        halloffame: Archive | None = None,
    ) -> None:
        if not isinstance(budget, Budget):
            raise ValueError(f"budget must be a Budget, such as Budget(evaluations=10_000), not {budget!r}.")
        check_slots(toolbox)
        self.budget = budget
        serves_as_front = isinstance(halloffame, ParetoArchive) and not halloffame
        self.front = halloffame if serves_as_front and halloffame is not None else ParetoArchive()
        self.population: Sequence[Individual] = ()
        self.logbook = Logbook()
        self.evaluations = 0
        self.generation = 0
        self.stop_reason: str | None = None
        self._toolbox, self._stats = toolbox, stats
        self._halloffame = None if serves_as_front else halloffame
        self._observe = getattr(toolbox, "observe", lambda run: None)
        self._new_points: list[Sequence[float]] = []
        self._names: tuple[str, ...] = ()
        self._repeated: set[str] = set()  # fields of the statistics that the run records itself
        self._adopting = False
        getattr(stats, "fields", None)  # asking tells a FrontStatistics that a new run begins
        self._improved_in = self._evaluated_in = 0
        self._started = clock()
        self._notify()

    @property
    def seconds(self) -> float:
        """The time spent, compilation aside."""
        return clock() - self._started

    @property
    def evaluations_left(self) -> int:
        """How many evaluations the budget still allows."""
        return (self.budget.evaluations or sys.maxsize) - self.evaluations

    @property
    def seconds_left(self) -> float:
        """How much time the budget still allows."""
        return (self.budget.seconds or math.inf) - self.seconds

    @property
    def exhausted(self) -> bool:
        """Whether a step within a generation should stop evaluating."""
        return self.evaluations_left <= 0 or self.stop_reason is not None or self.seconds_left <= 0

    @property
    def progress(self) -> float:
        """The share of the budget that is spent, from 0 to 1, by whichever limit is nearest.

        A loop may steer by it. So a journal keeps what the loop reads, and replays it under any budget.
        """
        share = min(1.0, max(self._shares().values()))
        recall = getattr(getattr(self._toolbox.evaluate, "func", None), "recall_progress", None)
        return share if recall is None or self._observing else float(recall(share))

    def evaluate(self, individuals: Iterable[Individual]) -> list[Individual]:
        """Evaluate the individuals without a valid fitness, and offer all of them to the archives.

        Those that the budget does not reach are left out of the list that comes back.

        Args:
            individuals: The individuals, whose fitness is set in place.
        """
        individuals = list(individuals)
        pending = [each for each in individuals if not each.fitness.wvalues]
        if not self.front and individuals:
            self._adopting = 0 in individuals[0].fitness.weights
            for each in individuals:  # the caller's own values may be numpy's
                each.fitness.wvalues = tuple(map(float, each.fitness.wvalues))
        if self._adopting:
            adopt(individuals)
        done = self._assign(pending[: self.evaluations_left], individuals)
        self.spend(done)
        if done < len(pending):
            individuals = [each for each in individuals if each.fitness.valid]
        self._archive(individuals)
        return individuals

    def spend(self, evaluations: int) -> None:
        """Count evaluations that were made elsewhere, as a compiled local search makes its own.

        Args:
            evaluations: How many were made.
        """
        self.evaluations += evaluations
        if evaluations:
            self._evaluated_in = self.generation

    def next_generation(self, population: Sequence[Individual]) -> bool:
        """Record the generation that has just ended, and tell whether another may start.

        Args:
            population: The evaluated individuals that the generation ends with.
        """
        if not self.front:
            raise ValueError("The population is empty, or was not passed through Run.evaluate.")
        self.population = population
        self._record(population)
        self.stop_reason = self.stop_reason or self._limit_reached()
        self._notify()
        if self.stop_reason is None:
            self.generation += 1
        return self.stop_reason is None

    def _notify(self) -> None:
        self._observing = True
        self._observe(self)
        self._observing = False

    def _assign(self, pending: list[Individual], beside: list[Individual]) -> int:
        """Evaluate in order until the time is up, and return how many were reached."""
        # The batch form hangs on the evaluator, so it goes when a user replaces or decorates that slot.
        evaluate = self._toolbox.evaluate
        batch = getattr(getattr(evaluate, "func", None), "batch", None)
        if pending and batch is not None and getattr(self._toolbox.map, "func", None) is map:
            assign(pending, *batch(pending))
            return len(pending)
        handed = _Handed(pending)
        for done, returned in enumerate(self._toolbox.map(evaluate, handed) if pending else (), 1):
            values = _checked(returned, len(pending[0].fitness.weights))
            if isinstance(values, Infeasible) and not self._adopting:
                self._adopting = True
                adopt([*beside, *self.population, *self.front])
            pending[done - 1].fitness.values = values
            # What a pool has taken is being paid for, so it is awaited and kept.
            if done == handed.taken and self.seconds_left <= 0:
                return done
        return len(pending)

    def _archive(self, individuals: list[Individual]) -> None:
        entered = self.front.update(individuals)
        if entered:
            self._improved_in = self.generation
        if self.front.feasible:
            self._new_points += [each.fitness.values for each in entered]
        if self._halloffame is not None:
            self._halloffame.update(entered if isinstance(self._halloffame, ParetoArchive) else individuals)

    def _record(self, population: Sequence[Individual]) -> None:
        statistics = {} if self._stats is None else self._stats.compile(population)
        fitness = self.front[0].fitness
        if not self.logbook:
            numbered = [f"f{i + 1}" for i in range(len(fitness.weights))]
            self._names = tuple(getattr(fitness, "names", ()) or numbered)
            if {"objectives", "weights"} <= statistics.keys():  # of a FrontStatistics
                self._names = tuple(statistics["objectives"])
                self._repeated = {"objectives", "weights", "new_points", "front_size", *self._names}
        record: dict[str, Any] = {
            "gen": self.generation,
            "evaluations": self.evaluations,
            "seconds": self.seconds,
            "front_size": len(self.front),
        }
        for objective, best in enumerate(self.front.costs.argmin(axis=0).tolist()):
            record[self._names[objective]] = self.front[best].fitness.values[objective]
        record.update((name, value) for name, value in statistics.items() if name not in self._repeated)
        self.logbook.record(**record)
        # These go in afterwards, or DEAP would copy them into each chapter and print them there.
        if len(self.logbook) == 1:
            self.logbook.header = list(record)
            self.logbook[0].update(objectives=self._names, weights=tuple(fitness.weights))
        if self._new_points:
            self.logbook[-1]["new_points"], self._new_points = np.array(self._new_points, np.float64), []

    def _shares(self) -> dict[str, float]:
        spent = {
            "evaluations": self.evaluations,
            "generations": self.generation,
            "seconds": self.seconds,
            "stagnation": self.generation - self._improved_in,
        }
        limits = vars(self.budget).items()
        return {name: spent[name] / limit if limit else 1.0 for name, limit in limits if limit is not None}

    @cached_property
    def _bound(self) -> tuple[float]:
        """The weighted value that nothing can beat."""
        bound, weights = slot_of(self._toolbox, "lower_bound"), self.front[0].fitness.weights
        if not bound or len(weights) > 1:
            return (math.inf,)
        best = bound() * weights[0]
        return (best - BOUND_SLACK * abs(best),)

    def _limit_reached(self) -> str | None:
        if self.front.feasible and self.front[0].fitness.wvalues >= self._bound:
            return "optimal"
        for name, share in self._shares().items():
            if share >= 1:
                return name
        idle = self.generation - self._evaluated_in >= _IDLE_GENERATIONS
        return "stalled" if idle and self._shares().keys() == {"evaluations"} else None


def slot_of(toolbox: Toolbox, name: str) -> Callable[..., Any] | None:
    """Return an optional slot, unless it was written for an evaluator that has since been replaced."""
    slot, evaluator = getattr(toolbox, name, None), getattr(toolbox.evaluate, "func", None)
    return slot if getattr(slot, "evaluator", evaluator) is evaluator else None


class _Handed(list[Individual]):
    """Individuals for `toolbox.map`, which count how many of them it has taken."""

    taken = 0

    def __iter__(self) -> Iterator[Individual]:
        for place, individual in enumerate(super().__iter__(), 1):
            self.taken = max(self.taken, place)
            yield individual


def _checked(values: Any, count: int) -> tuple[float, ...]:
    """Return an evaluator's values as plain floats: numpy's may be arrays in disguise."""
    try:
        fits, finite = len(values) == count, all(map(math.isfinite, values))
    except (TypeError, OverflowError):
        fits = False
    if not fits:
        raise ValueError(f"toolbox.evaluate returned {values!r}, not a tuple of {count} objective values.")
    if not finite:
        raise ValueError(
            f"toolbox.evaluate returned {values!r}: objective values must be finite numbers. "
            "For a solution that breaks a constraint, return Infeasible(values, violation)."
        )
    floats = tuple(map(float, values))
    return Infeasible(floats, values.violation) if isinstance(values, Infeasible) else floats
