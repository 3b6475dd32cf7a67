"""The explanation of a decoder: the schedule as it grows, gene by gene."""

import os
import random
from collections.abc import Iterator
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ...analysis.figures.style import INK, palette, plain, tidy
from ...problems import FlexibleShop, Problem, solutions
from ...problems.problem import Solution
from ...toolboxes import Individual, Repetition
from ..results.terminal import number
from ..solving.seeding import seeded
from .animation import MOST_FRAMES, Animation, spread, to_gif
from .explanation import Explanation, aligned
from .strips import tint

_PANELS, _REPLAYS = 9, 200


def explain_decoder(
    problem: Problem, solution: Solution | None = None, *, seed: int | None = None
) -> "Decoding":
    """Show how a shop's decoder builds the schedule of a solution, or of a random one, gene by gene."""
    if not isinstance(problem, Problem):
        raise ValueError(f'Give a problem, such as JobShop.load("ft06"), not {problem!r}.')
    with seeded(seed):
        individual = problem.parse(solution)
        if solution is None:
            individual[:] = problem.genome.random().tolist()
        return Decoding(problem, individual)


class Decoding(Explanation):
    """The operations that each gene stands for, at the times that the real decoder gave them."""

    def __init__(self, problem: Problem, individual: Individual) -> None:
        if isinstance(problem, FlexibleShop):  # its text lists the operations as they are decoded
            individual = problem.parse(problem.format(individual))
        schedule = _timed(problem, individual)
        self._machines = list(getattr(problem, "machines", schedule["machine"].unique()))
        self._colours = palette(getattr(problem, "jobs", problem.labels))
        trace = _flexible_steps if isinstance(problem, FlexibleShop) else _steps
        self._genes, steps = trace(problem, individual, schedule)
        schedule.insert(0, "step", steps)
        schedule["settled"] = _settled(problem, individual, schedule, len(self._genes))
        if not isinstance(problem, FlexibleShop):  # whose decoder does go gene by gene
            schedule["settled"] &= ~_held_up(schedule)
        self._table = schedule.sort_values(["step", "operation"], ignore_index=True)
        representation = getattr(problem, "representation", problem.kind)
        self.title = f"The {representation} decoder on {problem.name}"
        self.notes = [f"Solution: {problem.format(individual)}"]
        if not schedule["settled"].all():
            self.notes.append(
                "This decoder reads the whole chromosome at once: the times of the operations "
                "marked * (hatched) also depend on later genes."
            )
        if "start" not in problem.decode(individual):
            self.notes.append("Each fuzzy time is shown as the mean of its four corners.")

    @property
    def table(self) -> pd.DataFrame:
        """The schedule by `step`, the place of the gene; `settled` unless later genes were seen to matter."""
        return self._table.copy()

    def figure(self) -> Figure:
        """Draw the schedule after each gene, or after nine of them."""
        steps = spread(len(self._genes), _PANELS)
        columns = min(3, len(steps))
        rows = -(-len(steps) // columns)
        size = (3.6 * columns, 0.3 + rows * (0.85 + 0.25 * len(self._machines)))
        figure = plt.figure(figsize=size, layout="constrained")
        figure.suptitle(plain(self.title), x=0.01, ha="left", fontsize="medium", fontweight="bold")
        for panel, step in enumerate(steps, 1):
            self._draw(figure.add_subplot(rows, columns, panel), step + 1)
        return figure

    def animation(self) -> Animation:
        """Show the steps one after the other."""
        return Animation(self.title, to_gif(self._frames(), 700), self.table)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the figure to a .png, .svg or .pdf file, or the animation to a .gif."""
        if Path(path).suffix.lower() == ".gif":
            self.animation().save(path)
        else:
            super().save(path)

    def _frames(self) -> Iterator[Figure]:
        figure = Figure((7, 1.2 + 0.4 * len(self._machines)), dpi=90, layout="constrained")
        ax = figure.add_subplot()
        for step in spread(len(self._genes), MOST_FRAMES):
            ax.clear()
            self._draw(ax, step + 1)
            yield figure

    def _draw(self, ax: Axes, step: int) -> None:
        shown, horizon = self._table[self._table["step"] <= step], self._table["end"].max() or 1
        for row in shown.to_dict("records"):
            y, colour, new = (
                self._machines.index(row["machine"]),
                self._colours[str(row["job"])],
                row["step"] == step,
            )
            length, hatch = row["end"] - row["start"], None if row["settled"] else "///"
            fill = colour if new else tint(colour)
            ax.barh(y, length, 0.75, row["start"], color=fill, edgecolor="white", linewidth=0.5, hatch=hatch)
            if length > horizon * 0.03 * len(str(row["job"])):
                box = {"facecolor": fill, "linewidth": 0, "pad": 0.5}
                ink, middle = "white" if new else INK, row["start"] + length / 2
                ax.text(
                    middle, y, plain(row["job"]), color=ink, ha="center", va="center", size="small", bbox=box
                )
        ax.set(xlim=(0, horizon), ylim=(len(self._machines) - 0.5, -0.5))
        ax.set_yticks(range(len(self._machines)), [plain(name) for name in self._machines], size="small")
        read = ["…"] * (step > 6) + self._genes[max(0, step - 6) : step - 1] + [f"[{self._genes[step - 1]}]"]
        tidy(ax, x="time", grid="x").set_title(
            plain(f"gene {step}:  {' '.join(read)}", 40), loc="left", size="medium"
        )

    def _lines(self) -> list[str]:
        rows = [
            [
                *(row[key] for key in ("step", "job", "operation", "machine")),
                number(row["start"]),
                number(row["end"]),
            ]
            + ([] if row["settled"] else ["*"])
            for row in self._table.to_dict("records")
        ]
        return aligned([["gene", "job", "operation", "machine", "start", "end"], *rows], left=())


def _timed(problem: Problem, individual: Individual) -> pd.DataFrame:
    schedule = problem.decode(individual)
    for time in ("start", "end"):
        if f"{time}_a" in schedule:
            schedule[time] = schedule[[f"{time}_{corner}" for corner in "abcd"]].mean(axis=1)
    columns = ["job", "operation", "machine", "start", "end"]
    ordered = isinstance(problem, FlexibleShop) or isinstance(problem.genome, Repetition)
    if not ordered or not set(columns) <= set(schedule.columns):
        raise ValueError(f"{problem.kind} puts no jobs on a time axis. Take a job shop or a flow shop.")
    return schedule[columns].copy()


def _steps(problem: Problem, individual: Individual, schedule: pd.DataFrame) -> tuple[list[str], list[int]]:
    """Return the genes' labels, and the place of each operation's gene."""
    genes = [problem.labels[gene] for gene in individual]
    places = {label: [i + 1 for i, gene in enumerate(genes) if gene == label] for label in problem.labels}
    # A job's k-th gene stands for its k-th operation, and its last gene for all that remain.
    pairs = zip(schedule["job"].astype(str), schedule["operation"], strict=True)
    return genes, [places[job][min(operation, len(places[job])) - 1] for job, operation in pairs]


def _flexible_steps(
    problem: Problem, individual: Individual, schedule: pd.DataFrame
) -> tuple[list[str], list[int]]:
    """Do so for the order of a flexible shop. A pinned operation has no gene, and is there from step 0."""
    places = {word: place for place, word in enumerate(solutions.split(problem.format(individual)), 1)}
    words = schedule["job"] + "/" + schedule["operation"] + "@" + schedule["machine"]
    return [problem.labels[gene] for gene in individual[: len(places)]], [
        places.get(word, 0) for word in words
    ]


def _held_up(schedule: pd.DataFrame) -> NDArray[np.bool_]:
    """Find the operations that wait for a later gene's operation to end, and for nothing else."""
    job, machine, step = (schedule[name].to_numpy() for name in ("job", "machine", "step"))
    follows = np.isclose(schedule["start"].to_numpy()[:, None], schedule["end"].to_numpy())
    follows &= (job[:, None] == job) | (machine[:, None] == machine)
    later = step[:, None] < step
    released = schedule["operation"].to_numpy() == 1  # it may be waiting for its release instead
    return np.asarray((follows & later).any(axis=1) & ~(follows & ~later).any(axis=1) & ~released)


def _settled(
    problem: Problem, individual: Individual, schedule: pd.DataFrame, size: int
) -> "pd.Series[bool]":
    """Decode again with the rest of the order shuffled, and see which of the earlier operations move."""
    settled = pd.Series(True, schedule.index)
    by_operation = schedule.set_index(["job", "operation"]).index
    for replay in range(_REPLAYS):
        step, other = 1 + replay * size // _REPLAYS, individual.copy()
        other[step:size] = random.sample(other[step:size], size - step)
        starts = _timed(problem, other).set_index(["job", "operation"])["start"].reindex(by_operation)
        settled &= (schedule["step"] > step) | np.isclose(starts.to_numpy(), schedule["start"])
    return settled
