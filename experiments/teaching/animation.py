"""Animations as GIFs, and the one of a population that approaches its front."""

import io
import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from deap.tools import Statistics
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from PIL import Image

from ...analysis.figures.style import COLOURS, INK, legend, tidy
from ...problems import Problem
from ...toolboxes import Budget
from ...toolboxes.algorithms.algorithm import Loop
from ...toolboxes.files import write_whole
from ...toolboxes.jit import Floats
from ..solving.configuration import configure
from ..solving.seeding import seeded
from .explanation import image_tag

MOST_FRAMES = 40


@dataclass(frozen=True, repr=False)
class Animation:
    """A GIF, which plays in a notebook, and the `table` of what it shows."""

    title: str
    gif: bytes
    table: pd.DataFrame

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the animation.

        Args:
            path: A .gif file.
        """
        if Path(path).suffix.lower() != ".gif":
            raise ValueError(f"{path}: an animation is saved as .gif. Choose such a name.")
        write_whole(path, self.gif)

    def __repr__(self) -> str:
        return f"<Animation of {self.title}>"

    def _repr_html_(self) -> str:
        return image_tag(self.gif, "gif", self.title)


def animate(
    problem: Problem,
    algorithm: str | Loop = "nsga2",
    *,
    generations: int = 40,
    reference: pd.DataFrame | ArrayLike | None = None,
    seed: int | None = None,
    **settings: Any,
) -> Animation:
    """Run an algorithm, and show its population in the first two objectives, generation by generation.

    Args:
        problem: One with at least two objectives.
        algorithm: The name of an algorithm, or a loop of your own that uses `toolboxes.Run`.
        generations: How many to run. A long run is shown in 40 frames.
        reference: The true or best-known front, to draw as the goal; by default this run's last front.
        seed: The run's seed.
        **settings: The algorithm's, as for `solve`.

    Returns:
        An animation to `save` or show in a notebook.
    """
    configuration = configure(problem, algorithm, settings)
    names = list(problem.objectives)
    if len(names) < 2:
        raise ValueError(f"An animation of a front needs two objectives; the problem has only {names[0]}.")
    goal = None if reference is None else _points(reference, names)
    # Evaluated afresh, since some algorithms let an individual inherit an estimate of its fitness.
    stats = Statistics(lambda individual: list(problem.evaluate(individual).values()))
    stats.register("population", np.array)
    fronts: dict[int, Any] = {}
    configuration.toolbox.register("observe", lambda run: fronts.update({run.generation: run.front.costs}))
    with seeded(seed) as seed:
        population, budget = (
            configuration.toolbox.population(n=configuration.population),
            Budget(generations=generations),
        )
        _, logbook = configuration.loop(
            population,
            configuration.toolbox,
            budget=budget,
            stats=stats,
            halloffame=None,
            **configuration.parameters,
        )
    if not fronts or "population" not in logbook[0]:
        raise ValueError(
            f"{configuration.algorithm} cannot be watched: it must hand its stats to a toolboxes.Run."
        )
    populations = {record["gen"]: record["population"] for record in logbook}
    title = f"{configuration.algorithm} on {problem.name}, seed {seed}"
    table = pd.concat(
        {gen: pd.DataFrame(points, columns=names) for gen, points in populations.items()}, names=["gen"]
    )
    frames = _frames(title, names, populations, fronts, goal)
    return Animation(title, to_gif(frames, 200), table.reset_index("gen").reset_index(drop=True))


def to_gif(frames: Iterable[Figure], milliseconds: int) -> bytes:
    """Photograph a figure each time that it is yielded; the last frame stays a while."""
    images = []
    for figure in frames:
        canvas = FigureCanvasAgg(figure)
        canvas.draw()  # type: ignore[no-untyped-call]
        figure.set_layout_engine("none")  # or the axes would jitter
        images.append(Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"))  # type: ignore[no-untyped-call]
    buffer, durations = io.BytesIO(), [milliseconds] * (len(images) - 1) + [2000]
    images[0].save(buffer, "GIF", save_all=True, append_images=images[1:], duration=durations, loop=0)
    return buffer.getvalue()


def spread(count: int, most: int) -> list[int]:
    """Choose at most `most` of `count` steps, evenly, with the first and the last."""
    return sorted(set(np.linspace(0, count - 1, min(count, most)).round().astype(int).tolist()))


def _points(front: pd.DataFrame | ArrayLike, names: list[str]) -> Floats:
    named = isinstance(front, pd.DataFrame) and set(names) <= set(front.columns)
    try:
        return np.array(pd.DataFrame(front)[names] if named else front, float).reshape(len(front), len(names))  # type: ignore[arg-type]
    except (TypeError, ValueError):
        raise ValueError(f"reference must be a table with a column for each of {', '.join(names)}.") from None


def _frames(
    title: str,
    names: list[str],
    populations: dict[int, Floats],
    fronts: dict[int, Floats],
    goal: Floats | None,
) -> Iterable[Figure]:
    figure = Figure((7, 4), dpi=90, layout="constrained")
    ax, generations = figure.add_subplot(), list(populations)
    target = fronts[generations[-1]] if goal is None else goal
    ax.update_datalim(np.concatenate([*populations.values(), *fronts.values()])[:, :2])
    (crowd,) = ax.plot([], [], "o", color=COLOURS[0], alpha=0.4, markersize=5, markeredgewidth=0)
    (best,) = ax.plot([], [], "o", color=COLOURS[1], markersize=5)
    (aim,) = ax.plot(
        target[:, 0], target[:, 1], "o", color=INK, fillstyle="none", markersize=9, markeredgewidth=0.7
    )
    legend(
        ax,
        {
            "population": crowd,
            "front so far": best,
            "final front" if goal is None else "reference front": aim,
        },
    )
    for step in spread(len(generations), MOST_FRAMES):
        gen = generations[step]
        crowd.set_data(populations[gen][:, :2].T)
        best.set_data(fronts[gen][:, :2].T)
        tidy(ax, x=names[0], y=names[1], title=f"{title}: generation {gen}")
        yield figure
