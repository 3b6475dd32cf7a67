"""The explanation of a selection: how often it chooses each individual."""

import copy
import random
from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib.pyplot as plt
import moocore
import numpy as np
import pandas as pd
from deap.base import Toolbox
from deap.tools import selNSGA2, selTournamentDCD
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...analysis.figures.style import COLOURS, INK, legend, plain, tidy
from ...problems import Problem
from ...toolboxes import Individual, Permutation, fitness_class, sel_crowded_tournament, sel_nsga2
from ...toolboxes.checks import check_whole
from ...toolboxes.fitness import costs
from ...toolboxes.operators.crowding import ranks_and_distances
from ..results.terminal import number
from .calling import OperatorError, call
from .crowding import Crowding
from .explanation import Explanation, aligned
from .strips import tint
from .subject import Subject

_TRIALS = 2000
_BY_CROWDING = (sel_nsga2, selNSGA2, sel_crowded_tournament, selTournamentDCD)


class Selection(Explanation):
    """How many of the `k` chosen are each individual, on average over many calls."""

    def __init__(self, subject: Subject, population: list[Any], k: int | None, seed: int) -> None:
        self.seed, self.k = seed, max(1, len(population) // 2) if k is None else k
        check_whole(1, k=self.k)
        arguments = subject.arguments(Permutation(len(population)))
        trials = max(100, min(_TRIALS, 10 * _TRIALS // len(population)))
        counts = np.zeros(len(population))
        for trial_seed in [random.getrandbits(32) for _ in range(trials)]:
            np.add.at(counts, select(subject, numbered(population), self.k, trial_seed, arguments), 1)
        fitness = population[0].fitness
        self._names = list(getattr(fitness, "names", ())) or [
            f"f{i + 1}" for i in range(len(fitness.weights))
        ]
        self._values = np.array([each.fitness.values for each in population])
        points = costs(population)
        # Each column twice, since moocore ranks no single objective.
        self._ranks = np.unique(moocore.pareto_rank(np.hstack([points, points])), return_inverse=True)[1] + 1
        self._chosen = counts / trials
        self.title = f"{subject.name} choosing {self.k} of {len(population)}, seed {seed}"
        self.notes = [
            f"Copies per call, in {trials:,} calls; chance gives each {self.k / len(population):.2f}.",
            "No individual dominates those of rank 1.",
        ]
        self._crowding = self._crowding_of(subject, population)
        if self._crowding:
            self.notes += self._crowding.notes()
        if not np.isclose(self._chosen.sum(), self.k):
            self.notes.append(f"It returned {self._chosen.sum():.3g} individuals a call, not {self.k}.")

    @property
    def table(self) -> pd.DataFrame:
        """A row for each individual: its objectives, its Pareto `rank`, and how often it is `chosen`.

        A selection that goes by the `crowding` distance has that column too.
        """
        index = pd.RangeIndex(1, len(self._values) + 1, name="individual")
        table = pd.DataFrame(self._values, index, self._names).assign(rank=self._ranks, chosen=self._chosen)
        return table.assign(crowding=self._crowding.distances) if self._crowding else table

    def figure(self) -> Figure:
        """Draw a bar for each individual and, with two objectives or more, where it lies."""
        if self._crowding and self._crowding.is_decisive:
            return self._crowding.figure(self.title, self._names)
        panels = min(2, len(self._names))
        figure, grid = plt.subplots(
            1, panels, figsize=(1.5 + 4 * panels, 3.6), layout="constrained", squeeze=False
        )
        figure.suptitle(plain(self.title), x=0.01, ha="left", fontsize="medium", fontweight="bold")
        self._draw_bars(grid[0, -1])
        if panels == 2:
            self._draw_points(grid[0, 0])
        return figure

    def _crowding_of(self, subject: Subject, population: list[Any]) -> Crowding | None:
        """Return the crowding distances if the selection uses them, or is the user's and seems to."""
        if len(self._names) < 2:
            return None
        crowding = Crowding(self._values, self._ranks, ranks_and_distances(population)[1], self._chosen)
        applies = subject.function in _BY_CROWDING if subject.listed else crowding.is_decisive
        return crowding if applies else None

    def _draw_bars(self, ax: Axes) -> None:
        places, first = np.arange(1, len(self._chosen) + 1), self._ranks == 1
        handles: dict[str, Any] = {"rank 1": ax.bar(places[first], self._chosen[first], color=COLOURS[0])}
        if not first.all():
            handles["dominated"] = ax.bar(places[~first], self._chosen[~first], color=tint(INK))
        handles["chance"] = ax.axhline(self.k / len(places), color=INK, linestyle="--", linewidth=1)
        if len(places) <= 20:
            alone = len(self._names) == 1
            ax.set_xticks(
                places, [f"{i}\n({number(self._values[i - 1, 0])})" if alone else str(i) for i in places]
            )
        legend(tidy(ax, x="individual", y="copies per call", grid="y"), handles)

    def _draw_points(self, ax: Axes) -> None:
        colours = [COLOURS[0] if rank == 1 else tint(INK) for rank in self._ranks]
        areas = 12 + 260 * self._chosen / (self._chosen.max() or 1)
        ax.scatter(self._values[:, 0], self._values[:, 1], areas, colours, edgecolors=INK, linewidths=0.5)
        for label, (point, area) in enumerate(zip(self._values[:30], areas, strict=False), 1):
            gap = 2 + area**0.5 / 2.8
            text = f"{label} ({self._crowding.text(label - 1)})" if self._crowding else str(label)
            ax.annotate(text, (point[0], point[1]), (gap, gap), textcoords="offset points", size="small")
        tidy(ax, x=self._names[0], y=self._names[1]).margins(0.13)
        if self._crowding:
            ax.set_title("individual (crowding distance)", loc="left", fontsize="small")

    def _lines(self) -> list[str]:
        header, rows = (
            ["individual", *self._names, "rank", *["crowding"] * bool(self._crowding), "chosen"],
            [],
        )
        for i, chosen in enumerate(self._chosen):
            crowding = [self._crowding.text(i)] if self._crowding else []
            bar = "#" * round(20 * chosen / (self._chosen.max() or 1))
            rows.append(
                [i + 1, *map(number, self._values[i]), self._ranks[i], *crowding, f"{chosen:.2f}", bar]
            )
        return aligned([header, *rows], left=(len(header),))


def select(
    subject: Subject, population: list[Any], k: int, seed: int, arguments: Mapping[str, Any]
) -> list[int]:
    """Call a selection on a `numbered` population, and return the numbers of those it chose."""
    returned = call(subject, [population, k], seed, arguments)
    try:
        return [each.number_in_population for each in returned]
    except (TypeError, AttributeError):
        raise OperatorError(
            f"{subject.name} returned {returned!r:.80}, not a list of the individuals."
        ) from None


def numbered(population: Sequence[Any]) -> list[Any]:
    """Copy the individuals, each with its number and with the crowding distance that DEAP may ask for."""
    copies = [copy.deepcopy(each) for each in population]
    # moocore ranks no single objective.
    distances = (
        ranks_and_distances(copies)[1] if len(copies[0].fitness.weights) > 1 else np.zeros(len(copies))
    )
    for place, each in enumerate(copies):
        each.number_in_population, each.fitness.crowding_dist = place, float(distances[place])
    return copies


def make_population(
    given: Sequence[Any], problem: Problem | None, size: int, objectives: int = 2
) -> list[Any]:
    """Take evaluated individuals, a problem's solutions or rows of values to minimise; or draw `size`."""
    check_whole(2, size=size)
    if given and all(hasattr(each, "fitness") and each.fitness.valid for each in given):
        return list(given)
    if problem is not None:
        toolbox = Toolbox()
        problem.register(toolbox)
        population = [problem.parse(each) for each in given] or toolbox.population(n=size)
        for each in population:
            each.fitness.values = toolbox.evaluate(each)
        return population
    columns = [random.sample(range(1, 3 * size), size) for _ in range(objectives)]
    points = _read_points(given) if given else sorted(zip(*columns, strict=True))
    fitness = fitness_class([-1] * len(points[0]))
    return [Individual([place], fitness(tuple(point))) for place, point in enumerate(points)]


def _read_points(given: Sequence[Any]) -> list[Any]:
    rows = [each.replace(",", " ").split() if isinstance(each, str) else each for each in given]
    try:
        points = np.array(rows, float).reshape(len(rows), -1)
    except (TypeError, ValueError):
        points = np.empty((0, 0))
    if not points.size or not np.isfinite(points).all() or any(hasattr(each, "fitness") for each in given):
        raise ValueError(
            'A selection takes evaluated individuals, or the objective values of each: "3 8", "5 4".'
        )
    return list(points.tolist())
