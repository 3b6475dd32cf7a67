"""A study's folder: its lock, and the runs in it."""

import json
import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from .series import Series

_SCRATCH = ".partial-run"


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keep other commands out of a folder.

    SQLite takes the operating system's own lock on every platform, and that ends with its process.
    """
    try:
        connection = sqlite3.connect(folder / ".lock", timeout=0.5, isolation_level=None)
    except sqlite3.Error as error:
        raise PermissionError(f"{folder} cannot be written to. Choose another folder.") from error
    with closing(connection):
        try:
            connection.execute("PRAGMA journal_mode = OFF")
            connection.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise OSError(f"{folder} cannot be locked ({error}). Choose another folder.") from error
            raise BlockingIOError(
                f"{folder} is in use by another command. Wait for it to end, or choose another folder."
            ) from None
        yield


def stored_runs(folder: Path, series: Series, runs: int) -> dict[int, dict[str, Any]]:
    """Return the run.json of each of the first `runs` that is stored whole, by the run's number."""
    found = {run: _description(folder / series.folder / str(run)) for run in range(1, runs + 1)}
    return {run: about for run, about in found.items() if about and about.get("seed") == series.seed(run)}


def store_run(folder: Path, series: Series, run: int, files: dict[str, bytes]) -> None:
    """Put a run's files in place in one step. The caller holds the lock."""
    home, scratch = folder / series.folder, folder / _SCRATCH
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir()
    for name, content in files.items():
        if not (name == "instance.json" and _share(home / "1" / name, scratch / name, content)):
            (scratch / Path(name).name).write_bytes(content)
    home.mkdir(parents=True, exist_ok=True)
    shutil.rmtree(home / str(run), ignore_errors=True)  # only what was found damaged is ever run again
    scratch.rename(home / str(run))


def _share(original: Path, copy: Path, content: bytes) -> bool:
    """Link to a file that has this content already, which saves its blocks and an inode."""
    with suppress(OSError):
        if original.read_bytes() == content:
            os.link(original, copy)
            return True
    return False


def _description(run: Path) -> dict[str, Any] | None:
    """Read run.json, unless a power cut or a broken copy has left a file of the run short."""
    try:
        about = dict(json.loads((run / "run.json").read_bytes()))
        tables = [(run / f"{name}.csv").read_bytes() for name in ("front", "history", "logbook")]
        whole = all(table.endswith(b"\n") for table in tables) and tables[0].count(b"\n") > about["points"]
        return about if whole and (run / "instance.json").stat().st_size else None
    except (FileNotFoundError, NotADirectoryError, KeyError, TypeError, ValueError):
        return None
