"""The explanation of a decoder: the schedule as it grows, gene by gene."""

import os
import random
from collections.abc import Iterator, Sequence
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
from ...toolboxes import Individual, Parts, Repetition
from ..results.terminal import number
from ..solving.seeding import seeded
from .animation import MOST_FRAMES, Animation, spread, to_gif
from .chromosomes import alphabet_of
from .explanation import Explanation, aligned
from .strips import tint

_PANELS, _REPLAYS = 9, 200


def explain_decoder(
    problem: Problem, solution: Solution | None = None, *, seed: int | None = None
) -> "Decoding":
    """Show how a problem's decoder builds a schedule, gene by gene.

    Args:
        problem: One whose genome is an order, or has an order among its parts, and whose schedule has the
            columns `job`, `machine`, `start` and `end`.
        solution: The solution to decode; by default a random one.
        seed: The seed of the random solution.

    Returns:
        An explanation to print, `save` or show in a notebook, with an `animation`.
    """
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
        order, labels = _order_part(problem)
        schedule = _timed(problem, individual)
        machines = list(getattr(problem, "machines", ()))
        used = sorted(schedule["machine"].unique(), key=lambda name: (len(str(name)), str(name)))
        self._machines = machines if set(used) <= set(machines) else used
        self._colours = palette([*getattr(problem, "jobs", labels), *schedule["job"].astype(str)])
        self._genes = [labels[gene] for gene in individual[order]]
        if isinstance(problem, FlexibleShop):
            schedule.insert(0, "step", _flexible_steps(problem, individual, schedule))
            del self._genes[schedule["step"].max() :]
        else:
            schedule.insert(0, "step", _steps(self._genes, labels, schedule))
        schedule["settled"] = _settled(problem, individual, schedule, order.start, len(self._genes))
        if not isinstance(problem, FlexibleShop):  # whose decoder does go gene by gene
            schedule["settled"] &= ~_waits_for_later_gene(schedule)
        self._table = schedule.sort_values(["step", "operation"], ignore_index=True)
        representation = getattr(problem, "representation", problem.kind)
        self.title = f"The {representation} decoder on {problem.name}"
        self.notes = [f"Solution: {problem.format(individual)}"]
        if isinstance(problem.genome, Parts) and not isinstance(problem, FlexibleShop):
            name = next(name for name, places in problem.genome.slices.items() if places == order)
            self.notes.append(f"The steps follow the part {name}; the other parts hold throughout.")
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
        """Write the figure or the animation to a file.

        Args:
            path: A .png, .svg or .pdf file for the figure, or a .gif for the animation.
        """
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


def _order_part(problem: Problem) -> tuple[slice, Sequence[str]]:
    """Return the places of the order that the decoder goes through, and the labels of its genes."""
    for places, part in alphabet_of(problem.genome, problem.labels).pieces():
        if isinstance(part.genome, Repetition):
            labels = part.labels or solutions.numbers(part.genome)
            return slice(places.start, places.start + part.genome.size), labels
    raise ValueError(
        f"{problem.kind} puts no jobs on a time axis in an order. Take a job shop or a flow shop."
    )


def _timed(problem: Problem, individual: Individual) -> pd.DataFrame:
    schedule = problem.decode(individual)
    for time in ("start", "end"):
        if f"{time}_a" in schedule:
            schedule[time] = schedule[[f"{time}_{corner}" for corner in "abcd"]].mean(axis=1)
    if lacking := [name for name in ("job", "machine", "start", "end") if name not in schedule]:
        raise ValueError(
            f'{problem.kind} puts no jobs on a time axis: its schedule has no column "{lacking[0]}". '
            "Take a problem whose schedule has job, machine, start and end."
        )
    if "operation" not in schedule:
        schedule["operation"] = schedule.groupby("job")["start"].rank(method="first").astype(int)
    if isinstance(problem, FlexibleShop) and "lot" in schedule:  # as in its solutions
        schedule["operation"] += schedule["lot"].map(lambda lot: f"[{lot}]" if lot else "")
    if "factory" in schedule and schedule["factory"].notna().all():  # each has machines of the same names
        schedule["machine"] = schedule["factory"].astype(str) + ": " + schedule["machine"].astype(str)
    return schedule[["job", "operation", "machine", "start", "end"]].reset_index(drop=True)


def _steps(genes: list[str], labels: Sequence[str], schedule: pd.DataFrame) -> list[int]:
    """Return the place of each operation's gene in the order."""
    places = {label: [i + 1 for i, gene in enumerate(genes) if gene == label] for label in labels}
    jobs = schedule["job"].astype(str)
    if not set(jobs) <= set(labels):  # a schedule of the user's may name the jobs by their genes, from 0
        jobs = jobs.map({str(gene): label for gene, label in enumerate(labels)})
    if jobs.isna().any():
        raise ValueError(f"The schedule's jobs are not those of the order: {', '.join(labels[:5])}, ...")
    # A job's k-th gene stands for its k-th operation, and its last gene for all that remain.
    is_numbered = pd.api.types.is_numeric_dtype(schedule["operation"])
    counts = schedule.groupby("job")["operation" if is_numbered else "start"].rank(method="first").astype(int)
    return [places[job][min(count, len(places[job])) - 1] for job, count in zip(jobs, counts, strict=True)]


def _flexible_steps(problem: Problem, individual: Individual, schedule: pd.DataFrame) -> list[int]:
    """Do so for the order of a flexible shop. A pinned operation has no gene, and is there from step 0."""
    words = enumerate(solutions.split(problem.format(individual)), 1)
    # A word is job/operation@resources, and a label may hold an @ too.
    places = {word[:at]: place for place, word in words for at, sign in enumerate(word) if sign == "@"}
    return [places.get(name, 0) for name in schedule["job"] + "/" + schedule["operation"]]


def _waits_for_later_gene(schedule: pd.DataFrame) -> NDArray[np.bool_]:
    """Find the operations that wait for a later gene's operation to end, and for nothing else."""
    job, machine, step = (schedule[name].to_numpy() for name in ("job", "machine", "step"))
    follows = np.isclose(schedule["start"].to_numpy()[:, None], schedule["end"].to_numpy())
    follows &= (job[:, None] == job) | (machine[:, None] == machine)
    later = step[:, None] < step
    released = (
        schedule["operation"].to_numpy() == schedule["operation"].min()
    )  # it may be waiting for its release instead
    return np.asarray((follows & later).any(axis=1) & ~(follows & ~later).any(axis=1) & ~released)


def _settled(
    problem: Problem, individual: Individual, schedule: pd.DataFrame, first: int, size: int
) -> "pd.Series[bool]":
    """Decode again with the rest of the order shuffled, and see which of the earlier operations move."""
    settled = pd.Series(True, schedule.index)
    by_operation = schedule.set_index(["job", "operation"]).index
    for replay in range(_REPLAYS):
        step, other = 1 + replay * size // _REPLAYS, individual.copy()
        rest = slice(first + step, first + size)
        other[rest] = random.sample(other[rest], size - step)
        starts = _timed(problem, other).set_index(["job", "operation"])["start"].reindex(by_operation)
        settled &= (schedule["step"] > step) | np.isclose(starts.to_numpy(), schedule["start"])
    return settled
