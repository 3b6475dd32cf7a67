"""The options that settle what a file leaves open."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from datetime import date
from functools import cached_property
from typing import Any, Self

from .dates import unit_name
from .wording import quote, suggestion

_YES_OR_NO = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_CHOICES: dict[str, Mapping[str, object]] = {
    "rows": {"jobs": "jobs", "machines": "machines"},
    "decimal": {"point": ".", "comma": ",", ".": ".", ",": ",", "dot": "."},
    "delimiter": {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "pipe": "|"}
    | {mark: mark for mark in ",;\t |"},
    "header": _YES_OR_NO,
    "row_labels": _YES_OR_NO,
    "size_line": _YES_OR_NO,
    "day_first": _YES_OR_NO,
    "day_numbers": _YES_OR_NO,
    "time_format": {"h:mm": "h:mm", "m:ss": "m:ss", "hh:mm": "h:mm", "mm:ss": "m:ss"},
}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How to read an instance. None leaves a choice to the reader, and each option has a text form.

    Attributes:
        layout: The name of a published layout, or "alternatives" for a matrix whose columns are choices.
        operators: How many operators the layout "job-shop-operators" has, as its files do not say.
        instance: Which instance of a file that holds many, by name or by number from 1.
        sheet: The main sheet of a workbook, or file of a folder, by name or by number from 1.
        second_file: One more file of the same instance: the times to go with routes, or the jobs.
        columns: What the file calls our columns, as a mapping or "job:Auftrag,shifts.from:Beginn".
        tables: What the source calls our tables, as a mapping or "downtime:repairs".
        keep: Columns of the jobs or operations to show in the report and the exports, as a list or text.
        ignore: Columns and tables to leave out, and warnings to silence, as a list or "cost,colour".
        rows: Whether the rows of a matrix are "jobs" or "machines".
        header: Whether the first row of a matrix names its columns.
        row_labels: Whether the first column of a matrix names its rows.
        size_line: Whether the first line of numbers gives the numbers of jobs and machines.
        encoding: The encoding of a text file, such as "cp1250".
        delimiter: "comma", "semicolon", "tab", "pipe" or "space".
        decimal: The decimal mark, "point" or "comma".
        start: The calendar time of time 0, such as "2026-03-02 06:00".
        time_unit: What a duration of 1 stands for: "seconds", "minutes", "hours", "days" or "weeks".
        day_first: Whether 01/02/2026 is the first of February.
        day_numbers: Whether numbers such as 46100, from a workbook, and 20260325 stand for dates.
        time_format: Whether 45:00 is "h:mm" or "m:ss".
    """

    instance: str | int | None = None
    sheet: str | int | None = None
    second_file: str | os.PathLike[str] | None = None
    columns: Mapping[str, str] | str | None = None
    ignore: Sequence[str] | str | None = None
    rows: str | None = None
    header: bool | None = None
    row_labels: bool | None = None
    size_line: bool | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    start: str | date | None = None
    time_unit: str | None = None
    day_first: bool | None = None
    tables: Mapping[str, str] | str | None = None
    keep: Sequence[str] | str | None = None
    day_numbers: bool | None = None
    time_format: str | None = None
    layout: str | None = None
    operators: int | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, _choose(name, value, choices))
        if self.time_unit is not None:
            object.__setattr__(self, "time_unit", unit_name(self.time_unit))
        if self.operators is not None and self.layout is None:
            raise ValueError("The option operators needs layout=job-shop-operators.")

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> Self:
        """Build from keyword arguments; an unknown one is a ValueError that suggests the nearest."""
        known = [field.name for field in fields(cls)]
        for name in options:
            if name not in known:
                hint = suggestion(name, known) or f" The options are {', '.join(known)}."
                raise ValueError(f"There is no option {quote(name)}.{hint}")
        return cls(**options)

    @cached_property
    def headings(self) -> dict[str, str]:
        """`columns` as a mapping from our names to the file's."""
        return _pairs("columns", self.columns, "job:Auftrag,machine:Maschine")

    @cached_property
    def table_names(self) -> dict[str, str]:
        """`tables` as a mapping from our names to the source's."""
        return _pairs("tables", self.tables, "downtime:repairs")

    @cached_property
    def ignored(self) -> list[str]:
        """`ignore` as a list."""
        return _items(self.ignore)

    @cached_property
    def kept(self) -> list[str]:
        """`keep` as a list."""
        return _items(self.keep)

    def with_names(self, other: "ReadOptions") -> Self:
        """These options with the other's `columns`, `tables`, `keep` and `ignore` too. Their own win."""
        claimed = {*self.headings.values(), *self.ignored}
        headings = {ours: theirs for ours, theirs in other.headings.items() if theirs not in claimed}
        return replace(
            self,
            columns=headings | self.headings,
            tables=other.table_names | self.table_names,
            keep=[*other.kept, *self.kept],
            ignore=[*(each for each in other.ignored if each not in claimed), *self.ignored],
        )


def _pairs(name: str, value: object, example: str) -> dict[str, str]:
    if isinstance(value, Mapping):
        pairs = [[str(ours), str(theirs)] for ours, theirs in value.items()]
    else:
        pairs = [item.split(":" if ":" in item else "=", 1) for item in _items(value)]
    if any(len(pair) != 2 for pair in pairs):
        raise ValueError(f'{name}={quote(value)} is not a list of pairs. Write it as {name}="{example}".')
    return {ours.strip().lower(): theirs.strip() for ours, theirs in pairs}


def _items(value: object) -> list[str]:
    if value is None:
        return []
    items = value if isinstance(value, list | tuple) else str(value).split(",")
    return [str(item).strip() for item in items if str(item).strip()]


def _choose(name: str, value: object, choices: Mapping[str, object]) -> object:
    if (text := str(value).lower()) not in choices:
        words = " or ".join([word for word in choices if word.isalpha()] or list(choices)[:2])
        raise ValueError(f"{name}={quote(value)} is not understood. Write {words}.")
    return choices[text]
