"""Lists that sweep a setting, and labels that tell the outcomes apart."""

import functools
import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .designs import combinations_of


def sweep(
    entry: Mapping[str, Any], design: object = "full"
) -> Iterator[tuple[dict[str, Any], dict[str, Any]]]:
    """Yield the entry for each combination of its lists' values in the design, and that combination."""
    lists = {key: values for key, values in entry.items() if isinstance(values, list | range)}
    for key, values in lists.items():
        if not values:
            raise ValueError(f'"{key}" is an empty list. List the values to try, or leave it out.')
    for combination in combinations_of([len(values) for values in lists.values()], design):
        swept = {key: lists[key][level] for key, level in zip(lists, combination, strict=True)}
        yield {**entry, **swept}, swept


@dataclass(frozen=True)
class Name:
    """What an instance or an algorithm is called, and `facts` to tell it from others so called."""

    stem: str
    swept: Mapping[str, Any]
    facts: Mapping[str, Any]

    @property
    def base(self) -> str:
        """The stem, with the name of a swept setting where its value would stand."""
        return functools.reduce(lambda stem, key: stem.replace(f"{{{key}}}", key), self.swept, self.stem)

    def label(self, extra: Sequence[str] = ()) -> str:
        """Put swept values where the stem has `{key}`; the others, and the extra facts, go in brackets."""
        label = self.stem
        shown = {key: self.facts[key] for key in extra if key in self.facts and key not in self.swept}
        for key, value in self.swept.items():
            if f"{{{key}}}" in label:
                label = label.replace(f"{{{key}}}", text_of(value))
            else:
                shown[key] = value
        details = ", ".join(f"{key}={text_of(value)}" for key, value in shown.items())
        return f"{label} ({details})" if details else label


def distinct_labels(names: Sequence[Name], what: str) -> list[str]:
    """Write each name, with the facts in which it differs from those that would read the same."""
    by_label = defaultdict(list)
    for name in names:
        by_label[name.label()].append(name)
    labels = [name.label(_differing(by_label[name.label()])) for name in names]
    for label, equal in itertools.groupby(sorted(labels)):
        if len(list(equal)) > 1:
            raise ValueError(f'Two {what} are called "{label}". Remove one, or give each its own label.')
    return labels


def text_of(value: Any) -> str:
    """Write a setting as a study file would, and a function by its name."""
    if isinstance(value, list | tuple):
        return "+".join(map(text_of, value))
    if callable(value):
        return getattr(getattr(value, "func", value), "__name__", type(value).__name__)
    return str(value).lower() if isinstance(value, bool) else str(value)


def _differing(names: Sequence[Name]) -> list[str]:
    keys = dict.fromkeys(key for name in names for key in name.facts)
    return [key for key in keys if len({text_of(name.facts.get(key)) for name in names}) > 1]
