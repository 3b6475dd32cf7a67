import re
from itertools import pairwise

import pandas as pd
import pytest

from shopfront.problems import FlexibleShop, check_schedule
from shopfront.problems.planning import broken_rules, evaluate_schedule
from shopfront.problems.planning.present import with_plan

from ..flexible_shop.shops import ALL, random_shop, random_solution, shop_of

TABLES = {
    "operations": "job,machine,duration,setup,family,lag,needs; A,Saw,3,1,red,2,Jig; A,Mill|Drill,2,,,,;"
    "B,Saw,4,1,blue,,; C,Drill,2,1,,,Jig; D,Mill,1,,,,",
    "jobs": "job,release,due,weight; B,10,12,2",
    "machines": "machine,rate; Saw,2; Mill,1; Drill,0",
    "changeovers": "machine,from,to,time; Saw,*,*,1; Saw,red,blue,2",
    "shifts": "machine,days,from,to; Saw,daily,06:00,16:00",
    "downtime": "machine,from,to; Mill,30,40",
    "precedences": "before,after; A,D",
    "tools": "tool,count; Jig,1",
    "settings": "setting,value; start,2027-01-08 00:00; time_unit,hours",
}
GOOD = {
    ("A", 1): ("Saw", 7),
    ("A", 2): ("Mill", 12),
    ("B", 1): ("Saw", 13),
    ("C", 1): ("Drill", 1),
    ("D", 1): ("Mill", 14),
}


def table(changes=None):
    rows = [(*key, *value) for key, value in (GOOD | (changes or {})).items()]
    return pd.DataFrame(rows, columns=["job", "operation", "machine", "start"])


def test_the_values_of_a_schedule_by_hand():
    values = evaluate_schedule(shop_of(ALL, **TABLES), table())
    # B pauses from 16:00 until 06:00.
    assert list(values.values()) == [31, 14 + 2 * 21 + 3 + 15, 19, 38, 19, 1, 5, 12, 7, 2 * 11 + 3]


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({("A", 2): ("Saw", 60)}, 'row 1: .*machine "Saw", not one of "Mill", "Drill"'),
        ({("A", 2): ("Mill", 11)}, "row 1: .*before the lag after the operation before it ends at 12"),
        ({("B", 1): ("Saw", 12)}, 'row 2: .*needs a setup of 3 on machine "Saw", but has 2 after job "A"'),
        ({("B", 1): ("Saw", 16)}, r"row 2: .*closed until 30 \(Sat 2027-01-09 06:00\)"),
        ({("A", 1): ("Saw", 6), ("C", 1): ("Drill", 20)}, "row 0: .*needs a setup of 1 .*but has 0"),
        ({("C", 1): ("Drill", 10)}, 'row 3: .*needs tool "Jig" at 9 .*job "A", operation 1 holds its 1 unit'),
        ({("D", 1): ("Mill", 3)}, 'row 4: .*before job "A", operation 2 ends at 14'),
        ({("D", 1): ("Mill", 35)}, 'row 4: .*machine "Mill" is closed until 40'),
    ],
)
def test_each_rule_is_named_by_its_row(changes, fault):
    shop = shop_of(**TABLES)
    (text,) = broken_rules(shop, table(changes))
    assert re.match(fault, text), text
    with pytest.raises(ValueError, match="breaks a rule"):
        evaluate_schedule(shop, table(changes))


def test_an_earlier_setup_is_legal_but_holds_its_machine_and_tool():
    shop = shop_of(**TABLES)
    assert broken_rules(shop, table().assign(setup_start=[3, 12, 10, 0, 14])) == []
    assert "needs tool" in broken_rules(shop, table().assign(setup_start=[2, 12, 10, 0, 14]))[0]
    assert "is set up at 9" in broken_rules(shop, table().assign(setup_start=[6, 12, 9, 0, 14]))[0]


def test_pins_are_kept_and_never_faulted_but_new_work_makes_room():
    progress = "job,operation,machine,start; B,1,Saw,13; C,1,Drill,0"  # with no time for its setup
    shop = shop_of(**TABLES, progress=progress, now=1)
    kept = {("C", 1): ("Drill", 0)}
    assert broken_rules(shop, table(kept)) == []
    assert "its progress says 0" in broken_rules(shop, table())[0]
    assert 'ends too late for job "B"' in broken_rules(shop, table(kept | {("A", 1): ("Saw", 8)}))[0]
    assert "overlap" in broken_rules(shop, table(kept | {("A", 1): ("Saw", 14)}))[0]
    assert "before now" in broken_rules(shop_of(**TABLES, now=2), table())[0]


def plain_values(data, schedule):
    """The objectives from the table and their definitions alone."""
    rules = {tuple(rule): time for *rule, time in data.changeovers.tolist()}
    values = dict.fromkeys(("total_setup_time", "total_cost", "plan_change"), 0)
    planned = {name: [int(o) for o, m, *_ in data.plan if m == k] for k, name in enumerate(data.machines)}
    loads = []
    for machine, name in enumerate(data.machines):
        queue = (
            schedule[schedule["machine"] == name].sort_values(["start", "end", "setup_start"]).index.tolist()
        )
        old, setups, load, own = data.first_family[machine], 0, 0, data.table[machine]
        for operation in queue:
            (option,) = ((data.operation_of == operation) & (data.machine == machine)).nonzero()[0]
            new = data.family[option]
            setups += 0 if old == new >= 0 else data.setup[option]
            keys = [(old, new)] if old == new else [(old, new), (old, -1), (-1, new), (-1, -1)]
            setups += next(
                (rules[own, *key] for key in keys if (own, *key) in rules and min(old, new) >= 0), 0
            )
            old, load = new, load + data.duration[option]
        loads.append(load)
        values["total_setup_time"] += setups
        values["total_cost"] += data.rate[machine] * (setups + load)
        shared = [operation for operation in queue if operation in data.plan[:, 0]]
        values["plan_change"] += len(set(pairwise([None, *shared])) - set(pairwise([None, *planned[name]])))
    ends = schedule.groupby("job")["end"].max()[list(data.jobs)].to_numpy()
    late = (ends - data.due).round(9).clip(min=0)
    return values | {
        "makespan": ends.max(),
        "total_flow_time": data.weight @ (ends - data.release),
        "mean_absolute_deviation": data.weight @ abs(ends - data.due) / data.weight.sum(),
        "total_tardiness": data.weight @ late,
        "max_tardiness": late.max(),
        "tardy_jobs": (late > 0).sum(),
        "total_workload": sum(loads),
        "max_workload": max(loads),
    }


@pytest.mark.parametrize("first", range(0, 80, 20))
def test_the_decoder_keeps_every_rule_and_its_values_are_the_schedules(first):
    for seed in range(first, first + 20):
        shop = random_shop(seed)
        solution = random_solution(shop, seed)
        schedule, values = shop.decode(solution), shop.evaluate(solution)
        check_schedule(shop, schedule)
        plain = plain_values(shop.data, schedule)
        assert values == pytest.approx({name: plain[name] for name in values}), seed
        assert values == pytest.approx(evaluate_schedule(shop, schedule.iloc[::-1, [0, 1, 2, 4]])), seed


def test_no_operation_of_a_decoded_schedule_could_start_earlier():
    rules = {"setups", "changeovers", "lags", "after", "precedences", "shifts", "downtime", "now"}
    for seed in range(8):
        shop = random_shop(seed, rules=rules)
        schedule = shop.decode(random_solution(shop, seed))[["job", "operation", "machine", "start"]]
        for row in schedule.index:
            earlier = schedule.assign(start=schedule["start"] - 0.5 * (schedule.index == row))
            assert broken_rules(shop, earlier), (seed, row)


def test_operations_of_no_length_are_taken_in_an_order_that_keeps_the_rules():
    shop = shop_of(
        "total_setup_time", operations="job,machine,duration,family,setup; A,S,0,red,9; B,S,0,red,4"
    )
    both = pd.DataFrame({"job": ["A", "B"], "operation": 1, "machine": "S", "start": 4})
    assert evaluate_schedule(shop, both) == {"total_setup_time": 4}
    shop = shop_of(operations="job,machine,duration; A,S,0; B,S,0", precedences="before,after; B,A")
    shop = FlexibleShop(with_plan(shop.data, both), objectives="plan_change")
    assert evaluate_schedule(shop, both) == shop.evaluate("B A") == {"plan_change": 0}
