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
_RATE = re.compile(r"(?:\bper |/ ?)([a-z]+)\W*$")
_UNIT = re.compile(r"[(\[] ?(?:in )?([a-z]+)\.?(?: ?/.*| per .*)?[)\]]|\b([a-z]+)\.?(?: ?/[a-z ]+| per .*)?$")


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


# Any other word, such as "time" or "delivery", counts in a longer heading only after whose or which it is.
_TELLING = _words("job, order, machine, resource, duration, runtime, due, deadline, quantity, qty")
_WHOSE = _words(
    "job, order, task, operation, op, step, part, product, item, machine, batch, lot, piece, pc, unit, "
    "customer, production, manufacturing, work, run, process, routing"
)
_WHICH = _words(
    "planned, standard, std, estimated, est, expected, average, nominal, required, requested, needed, "
    "promised, target, assigned, used, primary, each"
)
# With one of these a heading is about something else: "Setup duration", "Previous machine".
_OTHER = _words(
    "setup, set, changeover, wait, waiting, queue, transport, move, idle, lag, lead, total, actual, "
    "previous, next, parent, alternative, alternate, alt, backup"
)
_HARMLESS = _words("name, description, remark, note, comment, customer")
# A table or a machine with one of these in its name is likely to hold something other than processing times.
_RULES = _words(
    "setup, set up, changeover, quantity, qty, count, number of, lag, wait, waiting, transport, speed, "
    "shift, downtime, holiday, calendar, precedence, due, release"
)


def spelling(text: str) -> str:
    """Text without case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold()))) or text


def split_words(heading: str) -> list[str]:
    """The words of a heading in their plain spelling, less what stands in brackets."""
    text = _CAMEL_CASE.sub(" ", _BRACKETS.sub(" ", heading[:200]))
    return [spelling(word) for word in re.findall(r"[^\W_]+", text)]


def _without_endings(words: list[str]) -> list[str]:
    while len(words) > 1 and len(words[-1]) > 1 and words[-1] in _SUFFIXES:
        words = words[:-1]
    return words


@lru_cache(maxsize=4096)
def stem(heading: str) -> str:
    """The heart of a heading: "job" for "Job_ID", "duration" for "Duration (min)"."""
    return "".join(_without_endings(split_words(heading))) or spelling(heading)


@lru_cache(maxsize=4096)
def _subject_last(heading: str) -> list[str]:
    """A heading's words with what it is about at the end: "task duration" for "Duration of task, planned"."""
    words = _without_endings(split_words(re.sub(r"(?i)/ ?(?=pc|piece|unit)", " per ", heading)))
    words = [word for word in words if word not in _WHICH or word == words[0]]
    for k, word in enumerate(words):
        if word in ("of", "for", "on", "per") and k and words[0] not in ("no", "nr", "num", "number"):
            return words[k + 1 :] + words[:k]
    return [] if "of" in words else words


def is_harmless(heading: str) -> bool:
    """Whether a column only describes its row: "Customer" or "Part name", but not "Operator name"."""
    words = [word.removesuffix("s") for word in split_words(heading)]
    if words[:1] == ["customer"]:
        words = _without_endings(words)
    return bool(words) and words[-1] in _HARMLESS and set(words[:-1]) <= set(_WHOSE)


def names_a_rule(name: str) -> bool:
    """Whether a name such as "Setup times" or "Machine count" speaks of a rule, and not of run times."""
    text = f" {' '.join(split_words(name))} "
    return any(f" {word}{ending} " in text for word in _RULES for ending in ("", "s"))


def rate_unit(heading: str) -> str | None:
    """The unit of time of a rate such as "Pieces per hour" or "Output (pcs/h)"; None for other headings."""
    match = _RATE.search(_CAMEL_CASE.sub(" ", heading[:200]).replace("_", " ").lower())
    return UNITS.get(match[1]) if match else None


def bracketed(heading: str) -> str:
    """What a heading has in brackets."""
    return " ".join(_BRACKETS.findall(heading[:200]))


def is_row_number(heading: str) -> bool:
    """Whether a heading is that of a running number: "S.No", or the "Unnamed: 0" that pandas leaves."""
    return re.fullmatch(r"(s|sl|sr|serial)(no|number)|unnamed0", spelling(heading)) is not None


def is_total(label: str) -> bool:
    """Whether a row or a column of this name sums up the others."""
    return _TOTAL.fullmatch(stem(label)) is not None


def stated_unit(heading: str) -> str | None:
    """The time unit in a heading such as "Duration (min)", "run_h" or "minutes per piece"."""
    text = _CAMEL_CASE.sub(" ", heading[:200]).replace("_", " ").lower()
    for match in _UNIT.finditer(text):
        word = match[1] or match[2]
        # "Line H" and "Second" are names.
        is_clear = match[1] or (
            DURATION.rank(text[:-2]) if len(word) == 1 else text != word or word[-1] == "s"
        )
        if word in UNITS and is_clear:
            return UNITS[word]
    return None


@dataclass(frozen=True)
class Column:
    """A column that a reader wants.

    Attributes:
        name: Its name in the manual and in the `columns` option.
        synonyms: Other headings. Case, spaces, plurals, units and endings such as "id" need no entry.
        label: Whether it names things, so that of two fitting headings the first serves if it
            tells the rows apart as well as the second.
        unlike: Words with which a longer heading is not this column: "Part weight" is no job's weight.
        is_count: Whether it counts things, so that a rate such as "Pieces per hour" is not this column.
    """

    name: str
    synonyms: tuple[str, ...] = ()
    label: bool = False
    unlike: tuple[str, ...] = ()
    is_count: bool = False

    @cached_property
    def _ranks(self) -> dict[str, int]:
        names = [*((synonym, 3) for synonym in self.synonyms), (self.name, 2)]
        endings = ("", "s", "id", "no", "nr", "number", "name", "h")
        return {spelling(name) + ending: rank for name, rank in names for ending in endings}

    def rank(self, heading: str, headings: Mapping[str, str] | None = None) -> int | None:
        """How well a heading fits, from 0 for the user's own word to 3 for a synonym; None if not."""
        if headings and heading:
            named = [name for name, theirs in headings.items() if spelling(theirs) == spelling(heading)]
            if named:  # the column is read as if it had our name
                return 0 if self.name in named else self.rank(named[0])
        rank = 1 if heading.casefold() == self.name else self._ranks.get(stem(heading))
        rank = rank or self._ranks.get(spelling(heading))  # "Cost per hour" ends in no unit of its own
        if rank and self._is_ruled_out(heading):
            return None
        return None if rank and self.label and stated_unit(_BRACKETS.sub("", heading)) else rank

    def is_within(self, heading: str) -> bool:
        """Whether a longer heading is about this column: "Job Due Date", "Run time per piece", "Run (h)"."""
        words, unit = _subject_last(heading), stated_unit(heading)
        if not 0 < len(words) < 7 or self._is_ruled_out(heading):
            return False
        if not {*_OTHER, *self.unlike}.isdisjoint(set(words) - self._own_words):
            return False
        return any(
            "".join(phrase[k:]) in self._ranks
            and (len(phrase) - k > 1 or phrase[k] in _TELLING or set(phrase[:k]) <= {*_WHOSE, *_WHICH})
            for phrase in ([words] if not unit else [] if self.label else [words, [*words, unit]])
            for k in range(len(phrase))
        )

    def _is_ruled_out(self, heading: str) -> bool:
        """Whether a heading's unit shows that it is something else: "Weight (kg)", "Pieces/h"."""
        if self.is_count and rate_unit(heading):
            return True
        return bool(self.unlike) and not set(self.unlike).isdisjoint(
            re.findall(r"\w+", bracketed(heading).lower())
        )

    @cached_property
    def _own_words(self) -> set[str]:
        return {word for name in (self.name, *self.synonyms) for word in split_words(name)}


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
    unlike=("machine", "resource"),
)
DUE = Column("due", _words("due date, due time, due by, deadline, delivery, delivery date, promised date"))
WEIGHT = Column(
    "weight",
    _words("importance, tardiness weight, job weight, priority weight"),
    unlike=_words("part, product, item, piece, pc, unit, batch, lot, machine, kg, g, t, lb, lbs"),
)
