"""A shop's times as whole, positive ticks, which make ties exact and the tests for cycles sound."""

from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, Ints
from ...toolboxes.jit.records import records
from .rules import GraphRules
from .shop import Constraints, GraphShop


class Ticks(NamedTuple):
    """The times of a shop, counted from `origin`, with `scale` ticks to its unit of time."""

    origin: float
    scale: float
    rounded_up: int  # how many durations of 0 ticks became 1
    duration: Ints
    release: Ints
    delivery: Ints
    rules: GraphRules | None


def in_ticks(shop: GraphShop) -> Ticks:
    """Choose the finest ticks with which no path overflows, and in which whole times stay whole."""
    origin = float(shop.release.min()) if shop.constraints is None else 0.0
    scale = 2**30 / (_horizon(shop) - origin or 1.0)
    scale = np.floor(scale) or scale
    exact, release, delivery = (
        _ticks(each, scale) for each in (shop.duration, shop.release - origin, shop.delivery)
    )
    duration = np.maximum(exact, 1)
    rules = None if shop.constraints is None else _rules(shop, shop.constraints, scale, duration)
    return Ticks(origin, scale, int(np.count_nonzero(exact == 0)), duration, release, delivery, rules)


def _ticks(times: Floats, scale: float) -> Ints:
    return np.rint(times * scale).astype(np.int32)


def _rules(shop: GraphShop, constraints: Constraints, scale: float, duration: Ints) -> GraphRules:
    modes, size = constraints.modes, len(constraints.release)
    arcs = constraints.arcs[np.argsort(constraints.arcs["after"], kind="stable")]
    outgoing, nodes = np.argsort(arcs["before"], kind="stable").astype(np.int32), np.arange(size + 1)
    operations = records(
        release=np.append(_ticks(constraints.release, scale), 0),
        first_in=np.searchsorted(arcs["after"], nodes),  # in `arcs`; the last is excluded
        last_in=np.searchsorted(arcs["after"], nodes + 1),
        first_out=np.searchsorted(arcs["before"][outgoing], nodes),  # likewise in `outgoing`
        last_out=np.searchsorted(arcs["before"][outgoing], nodes + 1),
        setup=0,  # after its present predecessor on the machine
        queues=1,  # in how many it stands in its present mode
    )
    columns = {name: modes[name] for name in modes.dtype.names}
    columns |= {name: _ticks(modes[name], scale) for name in ("setup", "lag")}
    operation = np.repeat(np.arange(size), np.diff(shop.first_mode))
    lags, more = modes["lag"][: len(operation)], (0, len(modes) - len(operation))
    has_setups = modes["setup"].any() or constraints.changeovers.any() or modes["lag"][len(lags) :].any()
    return GraphRules(
        operations,
        records(
            before=arcs["before"],
            after=arcs["after"],
            wait=_ticks(arcs["wait"], scale),
            within_job=arcs["within_job"],
            lag=0,  # in the present modes of both
        ),
        outgoing,
        records(**columns, duration=np.pad(duration, more), machine=np.pad(shop.machine, more)),
        _ticks(constraints.changeovers, scale),
        _ticks(constraints.transport, scale),
        constraints.demands,
        constraints.members,
        stride=1 << size.bit_length(),
        reinserts=bool(has_setups or len(constraints.demands) or shop.shares_machines),
        lags_vary=bool(
            constraints.transport.any()
            or modes["overlap"].any()
            or (lags != lags[shop.first_mode[operation]]).any()
        ),
        has_pools=bool(constraints.demands["alike"].any()),
    )


def _horizon(shop: GraphShop) -> float:
    """Return a time by which any schedule without needless waiting ends."""
    constraints, modes = shop.constraints, len(shop.duration)
    if constraints is None:
        longest, more = shop.duration, shop.release.max() + shop.delivery.max()
    else:
        longest = shop.duration + constraints.modes["setup"][:modes] + constraints.modes["lag"][:modes]
        longest = longest + constraints.changeovers.max() + constraints.transport.max()
        more = (
            constraints.release.max()
            + constraints.arcs["wait"].sum()
            + constraints.modes["lag"][modes:].max()
        )
    return float(np.maximum.reduceat(longest, shop.first_mode[:-1]).sum() + more)
