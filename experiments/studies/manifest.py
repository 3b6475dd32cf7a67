"""study.json: which stored runs make up the study. Every later release must read what this one writes."""

import dataclasses
import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...toolboxes.files import write_whole
from .series import Series

FORMAT = 1
MANIFEST = "study.json"


@dataclass(frozen=True)
class Manifest:
    """The study that was last run in a folder: each series, in the order of the tables, and its `runs`."""

    runs: int
    series: list[Series]
    groups: dict[str, str] | None = None  # by instance
    control: str | None = None

    def write(self, folder: Path) -> None:
        """Replace the folder's manifest."""
        content = {"format": FORMAT, **dataclasses.asdict(self)}
        write_whole(folder / MANIFEST, json.dumps(content, indent=2) + "\n")

    @staticmethod
    def read(folder: Path) -> "Manifest":
        """Read the folder's manifest."""
        path = folder / MANIFEST
        if not path.is_file():
            raise FileNotFoundError(f"{folder} holds no study: it has no {MANIFEST}.")
        try:
            content = json.loads(path.read_text("utf-8"))
            if content["format"] <= FORMAT:
                series = [_series(each) for each in content["series"]]
                return Manifest(int(content["runs"]), series, content.get("groups"), content.get("control"))
        except (KeyError, TypeError, ValueError) as error:
            raise ValueError(
                f"{path} is damaged, or is not a study's. Move it away and run the study again, "
                "which keeps the stored runs."
            ) from error
        raise ValueError(f"{folder} has format {content['format']}, from a later release. Upgrade Shopfront.")

    def changes_since(self, earlier: "Manifest") -> Iterator[tuple[Series, list[str]]]:
        """Yield each series whose labels stood for something else, with the names of what has changed."""
        before = {(each.instance, each.algorithm): each for each in earlier.series}
        for series in self.series:
            old = before.get((series.instance, series.algorithm), series)
            if old.folder != series.folder:
                yield series, _differences(old.identity, series.identity)


def _series(content: dict[str, Any]) -> Series:
    return Series(**{field.name: content[field.name] for field in dataclasses.fields(Series)})


def _differences(old: dict[str, Any], new: dict[str, Any]) -> list[str]:
    changed = []
    for key in {**old, **new}:
        before, now = old.get(key), new.get(key)
        if isinstance(before, dict) and isinstance(now, dict):
            changed += _differences(before, now)
        elif before != now:
            changed.append(key)
    return changed
