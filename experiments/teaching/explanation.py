"""What all explanations share: a table, a text and a figure, in a terminal, a notebook or a file."""

import base64
import html
import io
import os
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.figure import Figure
from rich.cells import cell_len

from ...toolboxes.files import write_whole
from ..results.terminal import printable

_FORMATS = (".png", ".svg", ".pdf")


class Explanation(ABC):
    """What was observed. Print it, `save` its figure, or leave it as the last line of a notebook's cell."""

    title: str
    notes: list[str]

    @property
    @abstractmethod
    def table(self) -> pd.DataFrame:
        """The observations."""

    @abstractmethod
    def figure(self) -> Figure:
        """Draw the observations in a new figure."""

    @abstractmethod
    def _lines(self) -> list[str]:
        """Write the observations for a terminal."""

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the figure to a file.

        Args:
            path: A .png, .svg or .pdf file, which is replaced if it exists.
        """
        suffix = Path(path).suffix.lower()
        if suffix not in _FORMATS:
            raise ValueError(f"{path}: this figure is saved as {', '.join(_FORMATS)}. Choose such a name.")
        write_whole(path, self._image(suffix[1:], dpi=150))

    def _image(self, form: str, dpi: int) -> bytes:
        figure, buffer = self.figure(), io.BytesIO()
        figure.savefig(buffer, format=form, dpi=dpi, bbox_inches="tight")
        plt.close(figure)
        return buffer.getvalue()

    def __repr__(self) -> str:
        return printable("\n".join([self.title, "", *self._lines(), "", *self.notes]).rstrip())

    def _repr_html_(self) -> str:
        notes = "<br>".join(map(html.escape, self.notes))
        return f"{image_tag(self._image('png', dpi=100), 'png', self.title)}<p>{notes}</p>"


def image_tag(image: bytes, form: str, description: str) -> str:
    """Embed an image in HTML."""
    source = f"data:image/{form};base64,{base64.b64encode(image).decode()}"
    return f'<img alt="{html.escape(description)}" src="{source}">'


def aligned(rows: Iterable[Sequence[object]], *, left: Sequence[int] = (0,)) -> list[str]:
    """Set rows in columns, which align to the right unless they are among `left`."""
    cells = [[printable(cell).replace("\n", " ") for cell in row] for row in rows]
    widths = [max(cell_len(row[i]) for row in cells if i < len(row)) for i in range(max(map(len, cells)))]

    def pad(column: int, cell: str) -> str:
        gap = " " * (widths[column] - cell_len(cell))
        return cell + gap if column in left else gap + cell

    return ["  ".join(pad(*each) for each in enumerate(row)).rstrip() for row in cells]
