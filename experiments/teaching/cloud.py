"""The explanation of a real-valued operator: the cloud of children around their parents."""

import random
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from ...analysis.figures.style import COLOURS, INK, axes, legend, plain, tidy
from .calling import OperatorError, vary
from .explanation import Explanation, aligned
from .reals import Reals
from .subject import Subject

_CHILDREN = 2000
_TAIL = 0.5  # per cent of the children at each end, which would squeeze the rest into a dot
_SHADES = " .:+#"
_COLUMNS, _ROWS = 57, 19  # of the picture in a terminal
_CHILD = COLOURS[2]


class Cloud(Explanation):
    """`parents` and the `children` of many calls on them, as arrays with a column for each gene."""

    def __init__(self, subject: Subject, alphabet: Reals, parents: list[Any], seed: int) -> None:
        self._box, arguments = alphabet.genome, subject.arguments(alphabet.genome)
        seeds = [random.getrandbits(32) for _ in range(_CHILDREN // subject.arity)]
        calls = [vary(subject, parents, each, arguments).children for each in seeds]
        children = [child for of_call in calls for child in of_call]
        for child in children:
            if len(child) != self._box.size or not np.isfinite(child).all():
                raise OperatorError(
                    f"{subject.name} made a child that cannot be shown: {alphabet.fault(child)}."
                )
        self.seed, self.parents, self.children = seed, np.array(parents), np.array(children)
        given = ", ".join(f"{name}={value!r:.24}" for name, value in arguments.items())
        self.title = f"{subject.name}{f' ({given})' * bool(given)}, seed {seed}"
        self._names = ["parent"] if subject.arity == 1 else ["parent A", "parent B"]
        self.notes = [f"{len(children):,} children of {len(calls):,} calls.", *self._findings(calls)]
        if outside := sum(alphabet.fault(child) is not None for child in children):
            self.notes.append(f"{outside:,} children lie beyond low or up.")

    @property
    def table(self) -> pd.DataFrame:
        """A row for each child, and a column for each gene."""
        genes = [f"gene {place + 1}" for place in range(self._box.size)]
        return pd.DataFrame(self.children, pd.RangeIndex(1, len(self.children) + 1, name="child"), genes)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the first two genes of parents and children, or the histogram of a single gene.

        Args:
            ax: The Axes to draw in; by default those of a new figure.

        Returns:
            The Axes.
        """
        ax = axes(ax, 6.4, 4.4)
        handles = self._scatter(ax) if self._box.size > 1 else self._histogram(ax, 0, "vertical")
        tidy(ax, x="gene 1", y="gene 2" if self._box.size > 1 else "children", title=self.title, grid=None)
        if len(ax.figure.axes) == 1:
            legend(ax, handles)
        return ax

    def figure(self) -> Figure:
        """Draw the cloud, with each gene's histogram along its axis."""
        figure = plt.figure(figsize=(6.4, 5.6 if self._box.size > 1 else 3.6), layout="constrained")
        if self._box.size == 1:
            self.plot(figure.add_subplot())
            return figure
        grid = figure.add_gridspec(2, 2, width_ratios=(4, 1), height_ratios=(1, 4))
        ax = tidy(figure.add_subplot(grid[1, 0]), x="gene 1", y="gene 2", grid=None)
        above, beside = figure.add_subplot(grid[0, 0], sharex=ax), figure.add_subplot(grid[1, 1], sharey=ax)
        self._histogram(above, 0, "vertical")
        self._histogram(beside, 1, "horizontal")
        corner = figure.add_subplot(grid[0, 1])
        legend(corner, self._scatter(ax), left=0)
        for each in (above, beside, corner):
            each.set_axis_off()
        figure.suptitle(plain(self.title, 70), x=0.01, ha="left", fontsize="medium", fontweight="bold")
        return figure

    def _span(self, gene: int) -> tuple[float, float]:
        ends = [*np.percentile(self.children[:, gene], [_TAIL, 100 - _TAIL]), *self.parents[:, gene]]
        margin = 0.1 * (max(ends) - min(ends)) or 0.5
        return min(ends) - margin, max(ends) + margin

    def _scatter(self, ax: Axes) -> dict[str, Any]:
        x, y = self.children.T[:2]
        handles: dict[str, Any] = {"children": ax.scatter(x, y, 9, _CHILD, alpha=0.35, lw=0)}
        for name, parent, colour, marker in zip(self._names, self.parents, COLOURS, "os", strict=False):
            handles[name] = ax.scatter(
                parent[0], parent[1], 90, colour, marker=marker, edgecolor="white", zorder=3
            )
        frames = {"their box": (*self.parents[:, :2], ":")} if len(self.parents) == 2 else {}
        (left, right), (bottom, top) = self._span(0), self._span(1)
        low, up = self._box.low[:2], self._box.up[:2]
        if self._box.bounded and ((low > (left, bottom)) | (up < (right, top))).any():
            frames["bounds"] = (low, up, "-")
        for name, (one, other, style) in frames.items():
            frame = Rectangle(one, *(other - one), fill=False, edgecolor=INK, linestyle=style, linewidth=0.9)
            handles[name] = ax.add_patch(frame)
        ax.set(xlim=(left, right), ylim=(bottom, top))
        return handles

    def _histogram(self, ax: Axes, gene: int, orientation: Any) -> dict[str, Any]:
        bars: Any = ax.hist(
            self.children[:, gene],
            50,
            range=self._span(gene),
            color=_CHILD,
            alpha=0.6,
            orientation=orientation,
        )[2]
        line = ax.axvline if orientation == "vertical" else ax.axhline
        parents = zip(self._names, self.parents[:, gene], COLOURS, strict=False)
        return {"children": bars[0], **{name: line(at, color=colour) for name, at, colour in parents}}

    def _findings(self, calls: list[list[Any]]) -> list[str]:
        notes, children, parents = [], self.children, self.parents
        if len(parents) == 2:
            inside = ((children >= parents.min(axis=0)) & (children <= parents.max(axis=0))).all(axis=1)
            notes.append(f"{inside.mean():.0%} lie in the box that the parents span.")
            spread = 1e-9 * np.abs(children).max()
            if all(
                np.allclose(np.mean(of_call, axis=0), parents.mean(axis=0), 0, spread) for of_call in calls
            ):
                notes.append("The children of each call have the mean of their parents.")
        else:
            steps = np.linalg.norm(children - parents, axis=1)
            notes.append(
                f"Half lie within {np.median(steps):.3g} of the parent, and all within {steps.max():.3g}."
            )
        if copies := (children[:, None] == parents).all(axis=2).any(axis=1).mean():
            notes.append(f"{copies:.1%} are copies of a parent.")
        genes = "the first two genes, and " * (self._box.size > 2)
        return [*notes, f"The picture shows {genes}at least the middle {100 - 2 * _TAIL:g}% of each gene."]

    def _lines(self) -> list[str]:
        children = self.children
        columns = [
            *self.parents,
            children.mean(axis=0),
            children.std(axis=0),
            children.min(axis=0),
            children.max(axis=0),
        ]
        kept = (children[:, None] == self.parents).any(axis=1).mean(axis=0)
        rows = [
            [gene + 1, *(f"{column[gene]:.3g}" for column in columns), f"{kept[gene]:.0%}"]
            for gene in range(self._box.size)
        ]
        header = ["gene", *self._names, "mean", "deviation", "least", "most", "unchanged"]
        return [*self._sketch(), "", *aligned([header, *rows], left=())]

    def _sketch(self) -> list[str]:
        """Shade each cell of a small picture by the children in it."""
        flat = self._box.size == 1
        spans = [(-1.0, 1.0) if flat else self._span(1), self._span(0)]

        def count(points: Any) -> Any:
            heights = np.zeros(len(points)) if flat else points[:, 1]
            return np.histogram2d(heights, points[:, 0], (1 if flat else _ROWS, _COLUMNS), spans)[0][::-1]

        counts = count(self.children)
        cells = np.array(list(_SHADES))[
            np.ceil(np.sqrt(counts / counts.max()) * (len(_SHADES) - 1)).astype(int)
        ]
        for letter, parent in zip("AB" if len(self.parents) == 2 else "P", self.parents, strict=True):
            cells[count(parent[None]) > 0] = letter
        ticks = (
            {} if flat else {0: f"{spans[0][1]:.3g}", _ROWS // 2: "gene 2", _ROWS - 1: f"{spans[0][0]:.3g}"}
        )
        rows = [[ticks.get(row, ""), "|" + "".join(line)] for row, line in enumerate(cells)]
        left, right = (f"{each:.3g}" for each in spans[1])
        scale = f"{left:<10}{'gene 1':^{_COLUMNS - 19}}{right:>10}"
        return aligned([*rows, ["", "+" + "-" * _COLUMNS], ["", scale]], left=(1,))
