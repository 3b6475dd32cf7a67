"""Exports, reasons and replanning on random shops that mix all rules."""

import random
import warnings
from dataclasses import replace

import numpy as np
import pytest

from shopfront.experiments.solving.initial import starting_point
from shopfront.problems import FlexibleShop, ReadingWarning
from shopfront.problems.planning import Reasons, broken_rules, evaluate_schedule, read_schedule

from ..flexible_shop.shops import ALL, NEW_RULES, RULES, random_shop, random_solution

SEEDS = range(8)


def planned(seed):
    """A shop in which nothing has begun, and a schedule of it."""
    rng = random.Random(seed)
    rules = {rule for rule in (*RULES, *NEW_RULES) if rng.random() < 2 / 3} - {"now", "pins", "plan", "zeros"}
    shop = random_shop(seed, rules=rules, objectives=ALL)
    solution = random_solution(shop, seed)
    return shop, shop.decode(solution), shop.evaluate(solution)


def replanned(data, schedule):
    with warnings.catch_warnings(action="ignore", category=ReadingWarning):
        shop, (solution,) = starting_point(
            FlexibleShop(data, objectives=("plan_change", "makespan")), schedule
        )
    return shop, shop.decode(solution), shop.evaluate(solution)


@pytest.mark.parametrize("seed", SEEDS)
def test_an_export_has_its_values_and_a_reason_for_every_wait(seed, tmp_path):
    shop, schedule, values = planned(seed)
    schedule.to_csv(tmp_path / "plan.csv", index=False, float_format="%.12g")
    assert evaluate_schedule(shop, read_schedule(shop, tmp_path / "plan.csv")) == pytest.approx(values)
    reasons = Reasons(shop, schedule)
    assert (reasons.jobs >= 0).all(axis=None)
    assert not reasons.jobs["idle"].any()
    assert "idle" not in set(reasons.operations["cause"])


@pytest.mark.parametrize("seed", SEEDS)
def test_a_shop_that_is_unchanged_keeps_its_plan_at_any_now(seed):
    shop, plan, values = planned(seed)
    now = float(plan["start"].median())
    later, schedule, kept = replanned(replace(shop.data, now=now), plan)
    begun = plan["start"] < now - 1e-6
    assert sorted(later.data.pins[:, 0]) == plan.index[begun].tolist()
    assert schedule.loc[begun, ["start", "end"]].to_numpy() == pytest.approx(
        plan.loc[begun, ["start", "end"]].to_numpy()
    )
    assert kept["plan_change"] == 0
    assert replanned(shop.data, plan)[2]["makespan"] <= values["makespan"] + 1e-6


@pytest.mark.parametrize("seed", SEEDS)
def test_what_counts_as_done_keeps_the_rules_after_a_breakdown_that_was_entered_late(seed):
    shop, plan, _ = planned(seed)
    first = plan.loc[plan["start"].idxmin()]
    repair = [shop.machines.index(first["machine"]), first["start"] + 0.5, first["start"] + 4]
    broken = replace(shop.data, downtime=np.vstack([shop.data.downtime, repair]))
    _, schedule, values = replanned(replace(broken, now=float(plan["start"].quantile(0.7))), plan)
    assert values["plan_change"] == 0
    unpinned = FlexibleShop(broken)
    assert broken_rules(unpinned, schedule.drop(columns="setup_start")) == []
