import json

import numpy as np
import pandas as pd
import pytest

from shopfront.problems import FlexibleShop, FlowShop, ReadingWarning
from tests.problems.flow_shop.variants import COMBINATIONS, name_of, plain_schedule, random_variant
from tests.problems.shops import values_of

TIMES = pd.DataFrame({"job": ["A", "B", "C"], "Cut": [3, 2, 4], "Dye": [1, 5, 2]})
COLOURS = pd.DataFrame({"from": ["red", "blue"], "to": ["blue", "red"], "time": [4, 9]})
FAMILIES = ["red", "blue", "red"]


@pytest.mark.kernels
@pytest.mark.kernels
@pytest.mark.parametrize("rules", COMBINATIONS, ids=name_of)
def test_every_combination_agrees_with_plain_python(rules):
    for seed in range(12):
        shop, setups = random_variant(seed, 1 + seed % 6, **rules)
        solution = shop.format(shop.new_individual(shop.genome.random()))
        schedule, expected = shop.schedule(solution), plain_schedule(shop, setups, solution)
        applies = {"factory": shop.data.factories > 1, "setup_start": rules["setups"], "start": True}
        applies |= {"end": True, "leave": "blocking" in rules}
        columns = [name for name in applies if applies[name]]
        assert list(schedule) == ["job", "operation", "machine", *columns]
        np.testing.assert_allclose(schedule[columns], expected[columns], atol=1e-9)
        assert shop.evaluate(solution) == pytest.approx(values_of(shop, expected))
        again = FlowShop.from_state(json.loads(json.dumps(shop.state())), objectives=shop.objectives)
        assert (again.checksum, again.evaluate(solution)) == (shop.checksum, shop.evaluate(solution))


def test_options_that_are_off_change_nothing():
    plain = FlowShop.load("ta001")
    off = FlowShop.load("ta001", setups=False, no_wait=False, blocking=False, factories=1)
    assert (off.state(), off.built_in) == (plain.state(), plain.built_in)
    assert plain.state().keys().isdisjoint({"family", "setups", "no_wait", "blocking", "factories"})


def test_a_variant_of_a_named_instance_has_its_own_checksum_and_no_published_value():
    shops = [FlowShop.load("ta001", **rule) for rule in ({}, {"no_wait": True}, {"factories": 2})]
    assert len({shop.checksum for shop in shops}) == 3
    assert [bool(shop.best_known) for shop in shops] == [True, False, False]
    assert shops[2].reading.endswith(", 2 factories")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"factories": 0}, "factories must be a whole number of at least 1, not 0"),
        ({"factories": 1.5}, "factories must be a whole number"),
        ({"factories": 4}, "factories=4 is more than its 3 jobs"),
        ({"no_wait": True, "blocking": True}, "no_wait or blocking, not both"),
        ({"blocking": "often"}, "blocking is a switch"),
        ({"setups": "often"}, "setups is a switch"),
        ({"setups": True}, 'needs a table "changeovers"'),
    ],
)
def test_bad_options_are_refused_by_name(options, message):
    with pytest.raises(ValueError, match=message):
        FlowShop.load(TIMES, **options)


def test_bad_setups_are_refused_by_name():
    with pytest.raises(ValueError, match="ta001 has no setups"):
        FlowShop.load("ta001", setups=True)
    with pytest.raises(ValueError, match='machine "Cut" has no changeover from "blue" to "red"'):
        FlowShop.load({"times": TIMES.assign(family=FAMILIES), "changeovers": COLOURS[:1]}, setups=True)
    with pytest.raises(ValueError, match='from job "2" to job "1" on machine "1" is missing'):
        FlowShop.from_arrays([[1], [2]], setups=[[None, 1], [None, None]])
    with pytest.raises(ValueError, match="a matrix of 2 by 2 numbers"):
        FlowShop.from_arrays([[1], [2]], setups=[[0, 1], [2]])
    state = FlowShop.from_arrays([[1], [2]], setups=[[0, 1], [2, 0]]).state()
    with pytest.raises(ValueError, match='"setups" does not fit'):
        FlowShop.from_state(state | {"family": [0, 7]})


def test_changeovers_may_be_between_families_or_between_jobs():
    by_job = pd.DataFrame({"from": ["A", "B", "C"], "A": [0, 9, 0], "B": [4, 0, 4], "C": [0, 9, 0]})
    numbered = COLOURS.assign(**{"from": [1, 2], "to": [2, 1]})
    sources = [
        {"times": TIMES.assign(family=FAMILIES), "changeovers": COLOURS},
        {"times": TIMES.assign(family=[1, 2, 1]), "changeovers": numbered},
        {"times": TIMES, "jobs": TIMES[["job"]].assign(family=FAMILIES), "changeovers": COLOURS},
        {"times": TIMES, "changeovers": by_job},
        {"times": TIMES.assign(family=FAMILIES), "changeovers": by_job},
    ]
    for source in sources:
        shop = FlowShop.load(source, setups=True, objectives="makespan,total_setup_time")
        assert shop.evaluate("A B C") == {"makespan": 25, "total_setup_time": 26}


def test_setups_are_those_of_the_flexible_shop():
    operations = TIMES.melt("job", var_name="machine", value_name="duration")
    tables = {
        "operations": operations.assign(setup=[1, 2, 3, 0, 2, 6], family=[*FAMILIES, "red", "", "blue"]),
        "machines": pd.DataFrame({"machine": ["Cut", "Dye"], "family": ["blue", "red"]}),
        "changeovers": pd.concat([COLOURS, COLOURS.assign(machine="Dye", time=[2, 3])]),
    }
    flow, flexible = FlowShop.load(tables, setups=True), FlexibleShop.load(tables)
    for order in ("ABC", "ACB", "BCA", "CAB"):
        times = ["setup_start", "start", "end"]
        expected = flexible.schedule([job for job in order for _ in range(2)])
        np.testing.assert_allclose(flow.schedule(list(order))[times], expected[times])


def test_setups_without_the_option_get_a_warning_that_names_it():
    with pytest.warns(ReadingWarning, match="changeovers.*Set setups=true"):
        shop = FlowShop.load({"times": TIMES, "changeovers": COLOURS})
    assert shop.checksum == FlowShop.load(TIMES).checksum


def test_a_table_of_settings_gives_variants_and_an_option_wins():
    settings = pd.DataFrame({"setting": ["factories", "No wait"], "value": [3, "yes"]})
    assert FlowShop.load({"times": TIMES, "settings": settings}).data.variants == [
        "no waiting",
        "3 factories",
    ]
    assert FlowShop.load({"times": TIMES, "settings": settings}, factories=1).data.variants == ["no waiting"]
    with pytest.raises(ValueError, match=r"settings.*factories must be a whole number"):
        FlowShop.load({"times": TIMES, "settings": settings.assign(value=[0, "yes"])})


def test_bars_divide_the_factories():
    shop = FlowShop.load(TIMES, factories=2)
    assert shop.format(shop.parse()) == "A C | B"  # each job where it is complete first
    assert shop.format(shop.parse("A@9 B C")) == "A@9 C | B"
    assert shop.schedule("| A B C")["factory"].tolist() == [2] * 6
    with pytest.raises(ValueError, match="3 lists of jobs for 2 factories"):
        shop.parse("A | B | C")
    odd = FlowShop.from_arrays([[1], [2]], jobs=["|", "x"], factories=2)
    assert odd.format(odd.parse()) == "| || x"


def test_a_hold_delays_the_whole_job_without_waiting_and_blocks_otherwise():
    assert FlowShop.load(TIMES, no_wait=True).schedule("A@10 B C")["start"].tolist()[:2] == [7, 10]
    assert FlowShop.load(TIMES, blocking=True).schedule("A@10 B C")["start"].tolist()[:3] == [0, 10, 10]


def test_a_published_file_with_setups_is_timed_as_its_rule_says(shared):
    path = shared / "data" / "families" / "sdst-flow-shop" / "sdst100_ta011.txt"
    jobs, machines, *numbers = map(int, path.read_text().split())
    times = np.reshape(numbers[: jobs * machines], (jobs, machines))
    setups, ends = np.reshape(numbers[jobs * machines :], (machines, jobs, jobs)), [0] * machines
    for job, k in np.ndindex(jobs, machines):
        ready = ends[k] + setups[k, job - 1, job] if job else 0
        ends[k] = max(ready, ends[k - 1] if k else 0) + times[job, k]
    assert FlowShop.load(path, layout="sdst-flow-shop", setups=True).evaluate()["makespan"] == ends[-1]
