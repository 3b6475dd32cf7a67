"""The timing rules of a flexible shop, one in each file."""

from . import (
    calendars,
    common_hours,
    crews,
    energy,
    lags,
    lots,
    overlap,
    pins,
    precedence_lags,
    precedences,
    present_plan,
    releases,
    resources,
    setups,
    transport,
)

# A rule may use the columns of those before it.
RULES = (
    precedences.RULE,
    precedence_lags.RULE,
    releases.RULE,
    lags.RULE,
    setups.RULE,
    lots.RULE,
    resources.RULE,
    calendars.RULE,
    common_hours.RULE,
    crews.RULE,
    pins.RULE,
    overlap.RULE,
    transport.RULE,
    energy.RULE,
    present_plan.RULE,
)
