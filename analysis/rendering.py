"""A figure as PNG and PDF, here or in another process, which needs to import no more than matplotlib."""

import io
import pickle
import warnings
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor
from contextlib import suppress
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager

_DPI = 160
Files = dict[str, bytes]  # by ending


def start_rendering(figure: Figure, executor: Executor | None, *, pdf: bool) -> Callable[[], Files]:
    """Render a figure as PNG and, if asked, as PDF. Return a function that waits for the files.

    What the executor cannot do, because the figure cannot be pickled or a process has died, is done here.
    """
    if executor is not None:
        with suppress(pickle.PicklingError, AttributeError, TypeError, BrokenExecutor):
            return _hand_over(figure, executor, pdf)
    files = _render(figure, pdf)
    return lambda: files


def _hand_over(figure: Figure, executor: Executor, pdf: bool) -> Callable[[], Files]:
    style = {key: matplotlib.rcParams[key] for key in matplotlib.rcParams if key != "backend"}
    packed = pickle.dumps((figure, style, fontManager.ttflist))
    future = executor.submit(_unpack_and_render, packed, pdf)

    def wait() -> Files:
        files, notes = _unpack_and_render(packed, pdf) if future.exception() else future.result()
        for note in notes:
            warnings.warn(note, stacklevel=1)
        return files

    return wait


def _unpack_and_render(packed: bytes, pdf: bool) -> tuple[Files, list[Warning | str]]:
    """Render with the sender's style and fonts, and keep the warnings, as of a missing glyph, for it."""
    figure, style, fonts = pickle.loads(packed)
    fontManager.ttflist = list(dict.fromkeys([*fontManager.ttflist, *fonts]))
    with matplotlib.rc_context(style), warnings.catch_warnings(record=True) as caught:
        return _render(figure, pdf), [note.message for note in caught]


def _render(figure: Figure, pdf: bool) -> Files:
    files = {"png": _saved(figure, "png")}
    if pdf:
        figure.set_layout_engine("none")  # the PNG has settled the layout, which is half the work
        with matplotlib.rc_context({"pdf.fonttype": 42}):  # publishers refuse Type 3 fonts
            files["pdf"] = _saved(figure, "pdf", metadata={"CreationDate": None})
    return files


def _saved(figure: Figure, kind: str, **options: Any) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=_DPI, **options)
    return buffer.getvalue()
