"""A schedule's picture as a file."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.font_manager import get_font_names

from ...analysis.figures.schedule import plot_schedule
from ...analysis.figures.style import plain

_WIDE_FONTS = {"Arial Unicode MS", "Malgun Gothic", "Microsoft YaHei", "Noto Sans CJK JP", "Yu Gothic"}
_NO_FONT = "The picture lacks a font for some letters of the labels. The report and the workbook show them."


def write_picture(schedule: pd.DataFrame, title: str, scores: str, path: Path) -> None:
    """Draw the picture that suits a schedule, with its objectives' values below."""
    with fonts_for_labels():
        ax = plot_schedule(schedule, title=title)
        figure = ax.get_figure(root=True)
        assert figure is not None
        figure.supxlabel(plain(scores, 140), fontsize="medium")
        plt.close(figure)
        figure.savefig(picture := io.BytesIO(), format=path.suffix[1:].lower(), dpi=170)
    path.write_bytes(picture.getvalue())


@contextmanager
def fonts_for_labels() -> Iterator[None]:
    """Draw with the installed fonts for East Asian letters too, and warn only once of missing letters."""
    fonts = [*plt.rcParams["font.family"], *sorted(_WIDE_FONTS.intersection(get_font_names()))]
    with plt.rc_context({"font.family": fonts}), warnings.catch_warnings(record=True) as caught:
        yield
    for note in {_NO_FONT if "Glyph" in str(each.message) else str(each.message) for each in caught}:
        warnings.warn(note, stacklevel=7)
