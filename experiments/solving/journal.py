"""A journal of evaluations, from which a run that was killed is resumed. See docs/formats.md."""

import json
import os
import time
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

FORMAT = 1
_OPENING = b'{"journal": '
_SYNC_SECONDS = 1.0
Entry = dict[str, Any]


class Journal:
    """A file with a line that describes the run, and then a line for each evaluation, by its number.

    Lines are only ever added. One that is incomplete or damaged is skipped, and its evaluation made again.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        self.about: dict[str, Any] = {}
        self._entries: dict[int, Entry] = {}
        self._progress: dict[int, float] = {}
        self._unwritten = b""
        self._synced = time.monotonic()
        if self.path.is_dir():
            raise IsADirectoryError(f"{self.path} is a folder. Name a file for the journal.")
        if self.path.exists():
            self._read()

    def begin(self, about: Mapping[str, Any]) -> None:
        """Refuse a journal of another run. Nothing is written before the first new evaluation."""
        about = json.loads(json.dumps({"journal": FORMAT, **about}))
        if not self._entries:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self.path.write_bytes(b"")
            self.about, self._unwritten, self._progress = about, _line(about), {}
            return
        changed = [key for key in self.about if self.about[key] != about.get(key)]
        if settings := [key for key in changed if key not in ("evaluator", "variables")]:
            what = "; ".join(f"{key} was {self.about[key]}, not {about.get(key)}" for key in settings)
            raise ValueError(
                f"{self.path} is the journal of other settings: {what}. Use those, or a new file."
            )
        if "evaluator" in changed:
            raise ValueError(
                f"{self.path} is the journal of another problem or evaluator. Use a new file. If the values "
                'in it still hold, remove "evaluator" from its first line.'
            )
        if changed:
            warnings.warn(
                f"Variables that the evaluator refers to have changed since {self.path} was begun. "
                "It is replayed all the same: if they bear on the values, use a new file.",
                stacklevel=2,
            )

    def recall(self, number: int, genes: str) -> Entry | None:
        """Return the evaluation of this number, which must be of these genes, or None if it is new."""
        entry = self._entries.pop(number, None)
        if entry is None or entry["genes"] == genes:
            return entry
        if entry.get(
            "stopping"
        ):  # a run that is being stopped may evaluate other genes than one that goes on
            return None
        raise ValueError(
            f"{self.path} is the journal of another run: its evaluation {number:,} is of other genes. "
            "Use the same seed, settings and budget, or a new file. Operators must draw from `random` or "
            "`numpy.random` only."
        )

    def progress(self, reading: int, share: float) -> float:
        """Return the run's progress as it was at this reading; a new one is `share`, or the last if more."""
        if reading not in self._progress:
            self._progress[reading] = max(share, self._progress.get(reading - 1, 0.0))
            self._unwritten += _line({"reading": reading, "progress": self._progress[reading]})
        return self._progress[reading]

    def add(self, entry: Entry) -> None:
        """Append an evaluation. It is written at once, and synced to the disk at most once a second."""
        with self.path.open("ab") as file:
            file.write(self._unwritten + _line(entry))
            self._unwritten = b""
            if time.monotonic() > self._synced + _SYNC_SECONDS:
                file.flush()
                os.fsync(file.fileno())
                self._synced = time.monotonic()

    def _read(self) -> None:
        with self.path.open("rb") as file:
            line = file.readline()
            if not line.endswith(b"\n") and _OPENING.startswith(line[: len(_OPENING)]):
                return
            self.about = _parse(line)
            if not isinstance(self.about.get("journal"), int):
                raise ValueError(f"{self.path} is no journal, and is left as it is. Name a new file.")
            if self.about["journal"] > FORMAT:
                raise ValueError(f"{self.path} is from a later release. Upgrade Shopfront.")
            for line in file:
                entry = _parse(line)
                if entry.keys() >= {"n", "genes", "values"}:
                    self._entries[entry["n"]] = entry
                elif entry.keys() >= {"reading", "progress"}:
                    self._progress[entry["reading"]] = entry["progress"]
            self._unwritten = b"" if line.endswith(b"\n") else b"\n"


def _line(content: Mapping[str, Any]) -> bytes:
    return json.dumps(content).encode() + b"\n"


def _parse(line: bytes) -> dict[str, Any]:
    try:
        content = json.loads(line)
    except ValueError:
        return {}
    return content if isinstance(content, dict) else {}
