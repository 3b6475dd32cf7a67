import pandas as pd
import pytest

from shopfront.experiments.solving.initial import known_solutions
from shopfront.problems import FlowShop, check_schedule, exhaustive_front, planning
from tests.problems.flow_shop.variants import COMBINATIONS, name_of, random_variant

TIMES = pd.DataFrame({"job": ["A", "B", "C"], "Cut": [3, 2, 1], "Dye": [6, 5, 2]})
SETUPS = pd.DataFrame({"from": ["*"], "to": ["*"], "time": [2]})


@pytest.mark.parametrize("rules", COMBINATIONS, ids=name_of)
def test_decoded_schedules_are_valid_scored_explained_and_read_back(rules):
    for seed in range(6):
        shop = random_variant(seed, 2 + seed, **rules)[0]
        individual = shop.new_individual(shop.genome.random())
        schedule, values = shop.schedule(individual), shop.evaluate(individual)
        for table in (schedule, planning.read_schedule(shop, schedule.sample(frac=1, random_state=seed))):
            assert planning.evaluate_schedule(shop, table) == pytest.approx(values)
        assert shop.evaluate(known_solutions(shop, schedule)[0]) == pytest.approx(values)
        reasons = planning.Reasons(shop, schedule)
        assert reasons.jobs["idle"].tolist() == pytest.approx([0] * len(shop.jobs), abs=1e-6)
        assert "idle" not in set(reasons.operations["cause"])
        if seed < 3:
            assert planning.makespan_bound(shop) <= exhaustive_front(shop)["makespan"].min() + 1e-9


@pytest.mark.parametrize(
    ("options", "fault"),
    [
        (
            {"no_wait": True},
            'job "B", operation 2 starts at 9, but the operation before it ends at 5, and no',
        ),
        ({"blocking": True}, 'starts at 5, but job "B", operation 1 blocks machine "Cut" until 9'),
        ({"setups": True}, 'job "B", operation 1 needs a setup of 2 on machine "Cut", but has 0'),
        ({"factories": 2}, 'no column "factory"'),
    ],
)
def test_the_plain_shops_schedule_breaks_each_rule(options, fault):
    shop = FlowShop.load({"times": TIMES, "changeovers": SETUPS} if "setups" in options else TIMES, **options)
    with pytest.raises(ValueError, match=fault):
        check_schedule(shop, FlowShop.load(TIMES).schedule("A B C"))


def test_a_blocked_machine_cannot_be_set_up():
    tables = {"times": TIMES, "changeovers": SETUPS}
    schedule = FlowShop.load(tables, setups=True).schedule("A B C")
    schedule.loc[4, ["setup_start", "start", "end"]] = 9, 11, 12  # just as B leaves for the next machine
    assert planning.broken_rules(FlowShop.load(tables, setups=True, blocking=True), schedule) == [
        'row 4: job "C", operation 1 is set up at 9, but job "B", operation 1 blocks machine "Cut" until 11.'
    ]


def test_a_job_keeps_to_one_factory_that_exists():
    shop = FlowShop.load(TIMES, factories=2)
    schedule = shop.schedule("A B | C")
    with pytest.raises(ValueError, match="runs in factory 2, but its job begins in factory 1"):
        check_schedule(shop, schedule.assign(factory=[1, 1, 1, 2, 2, 2]))
    with pytest.raises(ValueError, match='runs on machine "Cut in factory 3", not one of'):
        check_schedule(shop, schedule.assign(factory=[1, 1, 1, 1, 3, 3]))
    with pytest.raises(ValueError, match='overlap on machine "Cut in factory 1"'):
        check_schedule(shop, schedule.assign(factory=1))


def test_the_schedule_of_one_line_starts_a_search_with_several():
    shop = FlowShop.load(TIMES, factories=2)
    assert shop.format(known_solutions(shop, FlowShop.load(TIMES).schedule("C A B"))[0]) == "C B | A"


@pytest.mark.parametrize(
    ("rule", "chain"),
    [
        ("blocking", ["A1 ", "A2 predecessor", "B2 machine", "C1 blocking", "C2 predecessor"]),
        (
            "no_wait",
            ["A1 ", "A2 predecessor", "B1 no_wait", "C1 machine", "C2 predecessor"],
        ),
    ],
)
def test_the_critical_chain_passes_through_the_rule(rule, chain):
    shop = FlowShop.load(TIMES.assign(Cut=[3, 2, 7]), **{rule: True})
    rows = planning.Reasons(shop, shop.schedule("A B C")).chain("C")
    assert (rows["job"] + rows["operation"].astype(str) + " " + rows["cause"]).tolist() == chain
