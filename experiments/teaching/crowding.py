"""Why NSGA-II's selection keeps one point of a rank and drops another: the crowding distances."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from numpy.typing import NDArray

from ...analysis.figures.style import COLOURS, INK, legend, plain, tidy
from .strips import tint

_KEPT, _DROPPED = COLOURS[:2]
_MOST_LABELS = 30


@dataclass(frozen=True)
class Crowding:
    """By individual: its objective values, its rank from 1, its crowding distance and its copies per call."""

    values: NDArray[np.float64]
    ranks: NDArray[np.intp]
    distances: NDArray[np.float64]
    chosen: NDArray[np.float64]

    @property
    def _contenders(self) -> NDArray[np.intp]:
        """The individuals of the last rank of which any is kept, the least crowded first."""
        members = np.flatnonzero(self.ranks == self.ranks[self.chosen > 0].max(initial=0))
        return members[np.lexsort((-self.chosen[members], -self.distances[members]))]

    @property
    def is_decisive(self) -> bool:
        """Whether whole ranks are always kept, and then only the least crowded of one more."""
        kept = self.chosen[self._contenders]
        if not np.isin(self.chosen, (0, 1)).all() or kept.all():
            return False
        better = self.ranks < self.ranks[self._contenders[0]]
        return bool(self.chosen[better].all() and (np.diff(kept) <= 0).all())

    def text(self, individual: int) -> str:
        """Write an individual's crowding distance."""
        return f"{self.distances[individual]:.2f}".replace("inf", "∞")

    def notes(self) -> list[str]:
        """Say what the distance is, and which individuals it causes to be dropped."""
        notes = [
            "The crowding distance sums, over the objectives, the gap between a point's two neighbours in "
            "its rank, as a share of the rank's range. It is infinite at the ends."
        ]
        if self.is_decisive:
            members = self._contenders
            dropped = [f"{each + 1} ({self.text(each)})" for each in members if not self.chosen[each]]
            notes.append(
                f"There is room for {len(members) - len(dropped)} of the {len(members)} individuals of rank "
                f"{self.ranks[members[0]]}, so those with the smallest distances are dropped: "
                f"{', '.join(dropped[:_MOST_LABELS])}."
            )
        return notes

    def figure(self, title: str, names: Sequence[str]) -> Figure:
        """Draw the points with the boxes between their neighbours, and the distances in the divided rank."""
        figure, (plane, bars) = plt.subplots(
            1, 2, figsize=(10.5, 4.2), layout="constrained", width_ratios=(3, 2)
        )
        figure.suptitle(plain(title), x=0.01, ha="left", fontsize="medium", fontweight="bold")
        handles = self._draw_points(plane)
        tidy(plane, x=names[0], y=names[1], grid=None).margins(0.12)
        plane.set_title("individual (crowding distance)", loc="left", fontsize="small")
        self._draw_distances(bars)
        legend(bars, handles)
        return figure

    def _draw_points(self, ax: Axes) -> dict[str, Any]:
        members, kept = self._contenders, self.chosen > 0
        rank = self.ranks[members[0]]
        kinds: dict[str, Any] = {
            "kept": (kept, {"color": _KEPT}),
            "dropped: too crowded": (~kept & (self.ranks == rank), {"color": _DROPPED, "marker": "X"}),
            "dropped: worse rank": (self.ranks > rank, {"color": tint(INK), "edgecolors": INK, "lw": 0.5}),
        }
        handles: dict[str, Any] = {
            name: ax.scatter(self.values[shown, 0], self.values[shown, 1], s=55, zorder=3, **look)
            for name, (shown, look) in kinds.items()
            if shown.any()
        }
        if self.values.shape[1] == 2:
            along = members[np.argsort(self.values[members, 0], kind="stable")]
            for before, point, after in zip(along, along[1:], along[2:], strict=False):
                size = self.values[after] - self.values[before]
                look: Any = {"edgecolor": _KEPT, "linestyle": ":"} if kept[point] else {"edgecolor": _DROPPED}
                box = ax.add_patch(Rectangle(self.values[before], *size, fill=False, linewidth=0.9, **look))
                handles.setdefault("box of its neighbours", box)
        for each, point in enumerate(self.values[:_MOST_LABELS]):
            label = f"{each + 1} ({self.text(each)})" if self.ranks[each] == rank else str(each + 1)
            ax.annotate(label, (point[0], point[1]), (5, 5), textcoords="offset points", size="small")
        return handles

    def _draw_distances(self, ax: Axes) -> None:
        members = self._contenders
        distances, kept = self.distances[members], self.chosen[members] > 0
        top = 1.25 * distances[np.isfinite(distances)].max(initial=0.1)
        bars = ax.bar(range(len(members)), distances.clip(max=top), color=np.where(kept, _KEPT, _DROPPED))
        is_labelled = len(members) <= _MOST_LABELS // 2
        ax.bar_label(bars, [self.text(each) if is_labelled else "" for each in members], size="small")
        ax.set_xticks(range(len(members)), [str(each + 1) if is_labelled else "" for each in members])
        ax.axvline(kept.sum() - 0.5, color=INK, linestyle="--", linewidth=1)
        tidy(ax, x=f"individuals of rank {self.ranks[members[0]]}", y="crowding distance", grid="y")
