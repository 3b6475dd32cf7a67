"""The groups into which a study's tables and box plots put its instances."""

from collections.abc import Mapping
from typing import Any

from ...analysis.groups import group_of
from .entries import Case
from .sweeps import text_of

_MANY_INSTANCES = 20


def groups_of(cases: Mapping[str, Case], chosen: Any) -> dict[str, str] | None:
    """Map each instance's label to its group, or return None for no groups.

    `chosen` is a study's `groups`. Without it, the entries' `group` decides, and else the size if the
    instances are many.
    """
    if isinstance(chosen, Mapping):
        return group_of(cases, chosen)
    if chosen is None and any("group" in case.properties for case in cases.values()):
        return {label: text_of(case.properties.get("group", label)) for label, case in cases.items()}
    if chosen is None and len(cases) > _MANY_INSTANCES:
        return {label: case.properties.get("size", label) for label, case in cases.items()}
    if chosen is None or chosen == "instance":
        return None
    keys = chosen if isinstance(chosen, list | tuple) and chosen else [chosen]
    for label, case in cases.items():
        if lacking := [key for key in keys if not isinstance(key, str) or key not in case.properties]:
            raise ValueError(
                f'groups: the instance {label} has no "{lacking[0]}". Choose from: '
                f"{', '.join(case.properties)}."
            )
    return {
        label: ", ".join(_text(key, case.properties[key]) for key in keys) for label, case in cases.items()
    }


def _text(key: str, value: Any) -> str:
    return text_of(value) if isinstance(value, str) or key == "group" else f"{key}={text_of(value)}"
