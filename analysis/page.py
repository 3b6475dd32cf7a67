"""One self-contained HTML page of sentences, tables and figures."""

import base64
import os
import re
from collections.abc import Callable
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

import jinja2
import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..toolboxes.files import write_whole
from .rendering import Files, start_rendering
from .tables import cells, first_summary_row

_PIXELS_PER_INCH = 80  # on screen: two figures of the usual size fit side by side


class Page:
    """A self-contained HTML page, built from top to bottom. All text is escaped, and figures are embedded.

    Args:
        title: The page's title.
        figures: A folder in which each figure is also saved as PNG and PDF.
        executor: A pool of processes that renders the figures side by side. Their files are there once the
            page is rendered.
    """

    def __init__(
        self, title: str, *, figures: str | os.PathLike[str] | None = None, executor: Executor | None = None
    ) -> None:
        self._title = title
        self._folder = None if figures is None else Path(figures)
        self._blocks: list[dict[str, Any]] = []
        self._figures: set[str] = set()
        self._executor = executor
        self._unfinished: list[tuple[dict[str, Any], Callable[[], Files]]] = []

    def lead(self, *paragraphs: str) -> None:
        """Add the main findings, set off from the rest.

        Args:
            *paragraphs: Plain text.
        """
        self._add("lead", paragraphs=paragraphs)

    def heading(self, text: str) -> None:
        """Start a section.

        Args:
            text: Its heading.
        """
        self._add("heading", text=text, anchor=f"section-{len(self._blocks)}")

    def text(self, *paragraphs: str) -> None:
        """Add running text.

        Args:
            *paragraphs: Plain text.
        """
        self._add("text", paragraphs=paragraphs)

    def table(self, table: pd.DataFrame, *, caption: str = "Table", folded: bool = False) -> None:
        """Add a table.

        Args:
            table: Any DataFrame. Its numbers are rounded for reading.
            caption: The line above it.
            folded: Whether it opens only on a click.
        """
        header, rows, numeric = cells(table)
        content = {"header": header, "rows": rows, "numeric": numeric, "summary": first_summary_row(rows)}
        self._add("table", **content, caption=caption, folded=folded)

    def figure(self, drawing: Axes | Figure, name: str, *, caption: str = "") -> None:
        """Add a figure, and close it.

        Args:
            drawing: The figure, or Axes in it.
            name: The name of its files, without an ending.
            caption: The line below it.
        """
        figure = drawing.get_figure(root=True)
        assert figure is not None
        plt.close(figure)
        wait = start_rendering(figure, self._executor, pdf=self._folder is not None)
        width = round(figure.get_figwidth() * _PIXELS_PER_INCH)
        self._add("figure", name=self._file_name(name), caption=caption, width=width)
        self._unfinished.append((self._blocks[-1], wait))
        if self._executor is None:
            self._finish_figures()

    def html(self, markup: str) -> None:
        """Add HTML as it is.

        Args:
            markup: The HTML, in which the caller has escaped any text.
        """
        self._add("html", markup=markup)

    def render(self) -> str:
        """Return the page as HTML."""
        self._finish_figures()
        loader = jinja2.FileSystemLoader(Path(__file__).parent)
        templates = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True)
        return templates.get_template("page.html").render(title=self._title, blocks=self._blocks)

    def write(self, path: str | os.PathLike[str]) -> Path:
        """Write the page, and remove the figure files that only the page it replaces showed.

        Args:
            path: The HTML file.

        Returns:
            The path.
        """
        path = Path(path)
        earlier = path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""
        write_whole(path, self.render())
        if self._folder is not None:
            for name in set(re.findall(r'<figure data-figure="([\w-]+)">', earlier)) - self._figures:
                for ending in ("png", "pdf"):
                    (self._folder / f"{name}.{ending}").unlink(missing_ok=True)
        return path

    def _add(self, kind: str, **content: Any) -> None:
        self._blocks.append({"kind": kind, **content})

    def _finish_figures(self) -> None:
        for block, wait in self._unfinished:
            files = wait()
            block["png"] = base64.b64encode(files["png"]).decode()
            if self._folder is not None:
                for ending, content in files.items():
                    write_whole(self._folder / f"{block['name']}.{ending}", content)
        self._unfinished.clear()

    def _file_name(self, name: str) -> str:
        """A name that is safe on every file system and that no other figure of the page has."""
        stem = re.sub(r"[^a-z0-9_]+", "-", name.lower()).strip("-")[:80] or "figure"
        name, number = stem, 1
        while name in self._figures:
            number += 1
            name = f"{stem}-{number}"
        self._figures.add(name)
        return name
