"""What a source refers to: an instance by its name, and a label of one table from another."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from .tables import Column, Source, Table, quote
from .tables.cells import index_of as index_of
from .tables.wording import suggestion


def bare_name(source: Source) -> str | None:
    """Return the source in lower case if it can only be a name; a file or a folder of that name wins."""
    if not isinstance(source, str | os.PathLike):
        return None
    path = Path(source).expanduser()
    is_data = path.is_file() or (path.is_dir() and not (path / "run.json").exists())
    return None if is_data or path.suffix or len(path.parts) > 1 else os.fspath(source).lower()


def check_name(name: str, known: bool, names: Sequence[str], options: Mapping[str, Any]) -> None:
    """Refuse a name that is not known, and options that only a file could use."""
    if not known:
        hint = suggestion(name, names) or f" Try {', '.join(names)}."
        raise FileNotFoundError(f"There is no file {quote(name)}, and no instance of that name.{hint}")
    for option, value in options.items():
        if value is not None:
            raise ValueError(
                f"{name} is a named instance, and the option {option} is for files. Leave it out."
            )


def look_up(table: Table, column: Column, labels: Sequence[str], noun: str, home: str) -> list[int]:
    """Return the place among `labels` of each cell, whatever its case; `home` names the labels' table."""
    index, places = index_of(labels), []
    for row, label in enumerate(table.labels(column)):
        place = index.get(label, index.get(label.casefold()))
        if place is None:
            hint = suggestion(label, labels[:2000]) or " Add it there, or remove this row."
            raise table.error(row, column, f"{noun} {quote(label)} is not among the {home}.{hint}")
        places.append(place)
    return places


def positive_numbers(table: Table, column: Column) -> list[float]:
    """Return a column of numbers by which an objective divides."""
    numbers = table.numbers(column)
    if (numbers < 1e-9).any():
        row = int((numbers < 1e-9).argmax())
        raise table.error(row, column, f"a {column.name} must be above 0. Mend it, or remove the row.")
    return [float(number) for number in numbers]
