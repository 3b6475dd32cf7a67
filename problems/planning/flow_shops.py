"""A flow shop with setups, no waiting, blocking or factories, seen as a flexible shop."""

from dataclasses import dataclass, fields, replace

import numpy as np

from ..flexible_shop.data import FlexibleData
from ..flexible_shop.plain_shops import as_flexible
from ..flow_shop.data import FlowShopData


@dataclass(frozen=True, eq=False, kw_only=True)
class FlowVariant(FlexibleData):
    """Each operation has a mode in each factory, whose machines are numbered one factory after another."""

    stages: tuple[str, ...]  # the labels of one factory's machines, as a schedule has them
    no_wait: bool
    blocking: bool


def factories_of(data: FlexibleData) -> int:
    """Return the number of a shop's factories, which is 1 for all but flow shops."""
    return len(data.machines) // len(stages_of(data))


def stages_of(data: FlexibleData) -> tuple[str, ...]:
    """Return the labels that a schedule's column `machine` may hold."""
    return data.stages if isinstance(data, FlowVariant) else data.machines


def machine_label(stage: str, factory: object) -> str:
    """Return the label of a machine of one of several factories."""
    return f"{stage} in factory {factory}"


def as_variant(shop: FlowShopData) -> FlowVariant:
    """Return the flexible shop that allows all schedules of a flow shop, with the rules that it lacks."""
    data, stages, factories = as_flexible(shop), len(shop.machines), shop.factories
    if shop.has_setups:
        pairs = np.nonzero(shop.setups.transpose(2, 0, 1))
        data = replace(
            data,
            families=tuple(map(str, range(len(shop.setups)))),
            family=np.repeat(shop.family, stages),
            first_family=np.full(stages, len(shop.setups) - 1),
            table=np.arange(stages, dtype=np.int32),
            changeovers=np.column_stack((*pairs, shop.setups.transpose(2, 0, 1)[pairs])),
        )
    given = {each.name: getattr(data, each.name) for each in fields(data)}
    if factories > 1:
        by_mode = ("duration", "setup", "family", "lag", "tool")
        given |= {name: np.repeat(given[name], factories) for name in by_mode}
        given |= {name: np.tile(given[name], factories) for name in ("rate", "first_family", "table")}
        given |= {
            "machines": tuple(machine_label(each, f + 1) for f in range(factories) for each in shop.machines),
            "groups": data.groups * factories,
            "machine": (shop.machine[:, None] + stages * np.arange(factories)).ravel(),
            "first_option": data.first_option * factories,
        }
    return FlowVariant(**given, stages=shop.machines, no_wait=shop.no_wait, blocking=shop.blocking)
