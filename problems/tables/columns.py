"""Columns by name, whatever their spelling, and the ones that most problems share."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

from .dates import UNITS

_SUFFIXES = {"id", "ids", "no", "nr", "num", "number", "name", "code", "index", "idx", "ref", "in", *UNITS}
_BRACKETS = re.compile(r"\(.*?\)|\[.*?\]")
_TOTAL = re.compile(r"(grand)?(totals?|sum|average)(of)?(processing)?(times?)?|makespan|summe|gesamt")
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])")


def spelling(text: str) -> str:
    """Text without case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold()))) or text


@lru_cache(maxsize=4096)
def stem(heading: str) -> str:
    """The heart of a heading: "job" for "Job_ID", "duration" for "Duration (min)"."""
    words = re.findall(r"[^\W_]+", _CAMEL_CASE.sub(" ", _BRACKETS.sub(" ", heading[:200])))
    while len(words) > 1 and len(words[-1]) > 1 and words[-1].casefold() in _SUFFIXES:
        words.pop()
    return spelling("".join(words) or heading)


def is_row_number(heading: str) -> bool:
    """Whether a heading is that of a running number: "S.No", or the "Unnamed: 0" that pandas leaves."""
    return re.fullmatch(r"(s|sl|sr|serial)(no|number)|unnamed0", spelling(heading)) is not None


def is_total(label: str) -> bool:
    """Whether a row or a column of this name sums up the others."""
    return _TOTAL.fullmatch(stem(label)) is not None


def stated_unit(heading: str) -> str | None:
    """The time unit in a heading such as "Duration (min)"."""
    words = re.findall(r"[a-z]+", heading.lower())
    return UNITS.get(words[-1]) if words else None


@dataclass(frozen=True)
class Column:
    """A column that a reader wants.

    Attributes:
        name: Its name in the manual and in the `columns` option.
        synonyms: Other headings. Case, spaces, plurals, units and endings such as "id" need no entry.
        label: Whether it names things, so that of two fitting headings the first serves if it
            tells the rows apart as well as the second.
    """

    name: str
    synonyms: tuple[str, ...] = ()
    label: bool = False

    @cached_property
    def _ranks(self) -> dict[str, int]:
        names = [*((synonym, 3) for synonym in self.synonyms), (self.name, 2)]
        endings = ("", "s", "id", "no", "nr", "number", "name", "h")
        return {spelling(name) + ending: rank for name, rank in names for ending in endings}

    def rank(self, heading: str, headings: Mapping[str, str] | None = None) -> int | None:
        """How well a heading fits, from 0 for the user's own word to 3 for a synonym; None if not."""
        if headings and heading:
            named = [name for name, theirs in headings.items() if spelling(theirs) == spelling(heading)]
            if named:
                return 0 if self.name in named else None
        return 1 if heading.casefold() == self.name else self._ranks.get(stem(heading))


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


JOB = Column(
    "job",
    _words("order, work order, production order, shop order, wo, part, product, item, lot, batch, auftrag"),
    label=True,
)
MACHINE = Column(
    "machine",
    _words(
        "resource, work centre, work center, workstation, station, equipment, stage, mach, m/c, wc, "
        "assigned machine, machine required, maschine, maquina, mesin"
    ),
    label=True,
)
DURATION = Column(
    "duration",
    _words(
        "time, processing time, process time, proc time, processing, run time, operation time, op time, "
        "processing duration, time required, estimated time, "
        "machining time, cycle time, pt, hours, hrs, minutes, mins, seconds, days, dauer"
    ),
)
OPERATION = Column("operation", _words("op, task, operation index, activity"))
RELEASE = Column(
    "release",
    _words(
        "release date, release time, released, ready, ready time, ready date, arrival, arrival time, "
        "arrival date, earliest start, available, available from"
    ),
)
DUE = Column("due", _words("due date, due time, due by, deadline, delivery, delivery date, promised date"))
WEIGHT = Column("weight", _words("importance, tardiness weight, job weight, priority weight"))
