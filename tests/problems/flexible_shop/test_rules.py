"""The rules for people, hours and flow, on shops that can be timed on paper, and against PyJobShop."""

import random
from dataclasses import dataclass, fields, replace

import numpy as np
import pyjobshop
import pytest

from shopfront import experiments, toolboxes
from shopfront.problems import FlexibleShop, check_schedule, exhaustive_front
from shopfront.problems.flexible_shop.data import FlexibleData
from shopfront.problems.flexible_shop.engine.bounds import lower_bound
from tests.problems.flexible_shop.shops import random_shop, shop_of
from tests.problems.searching import points

MONDAY = "setting,value;start,2027-02-01 00:00;time_unit,hours"


def times(shop, solution=None, columns=("start", "end")):
    schedule = shop.schedule(solution)
    check_schedule(shop, schedule)
    return [tuple(row) for row in schedule[list(columns)].to_numpy().tolist()]


def test_work_goes_on_only_while_the_machine_and_the_whole_crew_are_there():
    shop = shop_of(
        operations="job,machine,duration,setup,needs;A,Bay,5,1,2 weld",
        people="person,skills;P1,weld;P2,weld",
        shifts="machine,days,from,to;Bay,daily,07:00,20:00;P1,daily,05:00,13:00;P2,daily,09:00,18:00",
        settings=MONDAY,
    )
    assert times(shop, columns=("setup_start", "start", "end", "resources")) == [(9, 10, 24 + 11, "P1 + P2")]


def test_a_crew_that_never_meets_gives_way_to_one_that_does():
    shop = shop_of(
        operations="job,machine,duration,needs;A,Bay,3,2 weld",
        people="person,skills,group;P1,weld,early;P2,weld,late;P3,weld,late",
        shifts="machine,days,from,to;early,daily,04:00,12:00;late,daily,12:00,20:00",
        settings=MONDAY,
    )
    assert shop.genome.count() == 9
    for genes in shop.genome:
        assert times(shop, shop.new_individual(genes), ("end", "resources")) == [(15, "P2 + P3")]


def test_overtime_lets_a_crew_meet_that_otherwise_never_does():
    shop = shop_of(
        operations="job,machine,duration,needs;A,Bay,3,weld + fit;B,Bay,2,",
        people="person,skills;P1,weld;P2,fit",
        shifts="machine,days,from,to;P1,daily,00:00,04:00;P2,daily,12:00,20:00;P2,2027-02-01,00:00,04:00",
        settings=MONDAY,
    )
    assert times(shop, "A B") == [(0, 3), (3, 5)]
    assert '"A/1" fits only into dated shifts' in shop.why_infeasible("B A")


def test_a_run_that_may_not_pause_waits_for_a_long_enough_stretch_but_its_setup_pauses():
    shop = shop_of(
        operations="job,machine,duration,setup,interruptible;A,Kiln,6,0,;B,Kiln,7,3,false",
        shifts="days,from,to;daily,08:00,16:00",
        settings=MONDAY,
    )
    assert times(shop, "A B", ("setup_start", "start", "end")) == [(8, 8, 14), (14, 24 + 9, 24 + 16)]


def test_a_plan_that_outruns_the_roster_says_so():
    def shop(duration):
        shifts = "days,from,to;2027-02-01..2027-02-02,08:00,12:00"
        return shop_of(operations=f"job,machine,duration;A,Saw,{duration}", shifts=shifts, settings=MONDAY)

    assert times(shop(8)) == [(8, 36)]
    assert "outruns the roster, which ends at 36" in shop(9).why_infeasible("A")


@pytest.mark.parametrize(("second", "expected"), [(24, (2 + 1 + 3, 30)), (4, (12 - 3, 13))])
def test_a_successor_overlaps_but_never_runs_out_of_pieces(second, expected):
    shop = shop_of(
        operations=f"job,machine,duration,quantity,transfer,lag;A,Saw,8,20,5,1;A,Mill,{second},20,,",
        transport="from,to,time;Saw,Mill,3",
    )
    assert times(shop) == [(0, 8), expected]
    assert lower_bound(shop.data) == expected[1]


def test_only_the_first_of_a_row_of_lots_needs_a_setup():
    shop = shop_of(
        operations="job,machine,unit_time,setup;A,Saw,1,5;B,Saw,1,0", jobs="job,quantity,max_lot;A,7,3;B,1,"
    )
    assert times(shop, "A A B A") == [(5, 8), (8, 10), (16, 18), (10, 11)]


def test_a_machine_pays_for_waiting_only_while_it_is_open_and_between_its_first_and_last_work():
    shop = shop_of(
        "total_cost",
        operations="job,machine,mode,duration,rate;A,Saw,,2,;B,Saw,fast,1,30",
        jobs="job,release;A,9;B,34",
        machines="machine,rate,idle_rate;Saw,10,0.5",
        shifts="days,from,to;daily,08:00,16:00",
        settings=MONDAY,
    )
    assert shop.evaluate("A B") == {"total_cost": 2 * 10 + 30 + (5 + 2) * 0.5}


def test_the_bound_counts_the_people_with_a_skill():
    rows = ";".join(f"J{job},M{job},6,{1 + job % 2} weld" for job in range(6))
    people = "person,skills;P1,weld;P2,weld;P3,weld;P4,paint"
    assert lower_bound(shop_of(operations=f"job,machine,duration,needs;{rows}", people=people).data) == 18


def test_a_word_may_name_the_mode_and_the_people_or_leave_them_to_the_decoder():
    shop = shop_of(
        operations="job,machine,mode,duration,needs;A,Bay,,4,weld;B,Rig,,4,weld",
        people="person,skills;P+1,weld;P2,weld",
    )
    assert times(shop, "A+P+1 B@Rig+P+1") == [(0, 4), (4, 8)]
    assert times(shop, "A+P2 B", ("end", "resources")) == [(4, "P2"), (4, "P+1")]
    with pytest.raises(ValueError, match="P9"):
        shop.parse("A/1@Bay+P9 B")
    with pytest.raises(ValueError, match="does not need"):
        shop.parse("A+P2+P+1 B")


def test_two_hundred_people_cost_a_gene_for_each_place_in_a_crew_and_no_more():
    people = ";".join(f"P{k},weld" for k in range(200))
    rows = ";".join(f"J{job},M{job},5,8 weld" for job in range(25))
    shop = shop_of(
        "makespan", operations=f"job,machine,duration,needs;{rows}", people=f"person,skills;{people}"
    )
    assert (shop.genome.parts["people"].size, len(shop._shop.rules.candidates)) == (25 * 8, 200)
    result = experiments.solve(shop, evaluations=20_000, seed=1, progress=False)
    assert (result.front.at[1, "makespan"], result.stop_reason) == (5, "optimal")


def test_a_new_field_changes_no_checksum_while_it_has_its_default():
    @dataclass(frozen=True, eq=False, kw_only=True)
    class Extended(FlexibleData):
        ovens: int = 0

    shop = FlexibleShop.load("kacem1")
    data = Extended(**{each.name: getattr(shop.data, each.name) for each in fields(shop.data)})
    assert shop.with_data(data).checksum == shop.checksum != shop.with_data(replace(data, ovens=1)).checksum
    assert shop.with_data(replace(data, transfer=np.ones(len(data.machine)))).checksum == shop.checksum


@pytest.mark.parametrize("seed", range(6))
def test_the_least_makespan_with_people_tools_and_lags_is_pyjobshops(seed):
    rng, model, rows = random.Random(seed), pyjobshop.Model(), []
    machines, jig = [model.add_machine() for _ in range(3)], model.add_renewable(2)
    people, skills = [model.add_machine() for _ in range(3)], {"weld": (0, 1), "fit": (1, 2), "P0": (0,)}
    for job in range(4):
        before, lag = None, 0
        for step in range(2):
            release = rng.choice([0, 0, 4 + step])
            task = model.add_task(earliest_start=release)
            if before is not None:
                model.add_end_before_start(before, task, lag)
            before, lag = task, rng.randint(0, 3)
            for machine in rng.sample(range(3), rng.randint(1, 2)):
                duration, parts, jigs = (
                    rng.randint(1, 9),
                    rng.sample(list(skills), rng.randint(1, 2)),
                    rng.randint(0, 2),
                )
                needs = " + ".join(parts + [f"{jigs} jig"] * (jigs > 0))
                rows.append(f"J{job},{step},M{machine},{duration},{lag},{release},{needs}")
                for crew in {frozenset((a, b)) for a in skills[parts[0]] for b in skills[parts[-1]]}:
                    if len(crew) == len(parts):
                        held = [machines[machine], *(people[each] for each in crew), jig]
                        model.add_mode(task, held, duration, [0] * (len(held) - 1) + [jigs])
    shop = shop_of(
        "makespan",
        operations=";".join(["job,operation,machine,duration,lag,release,needs", *rows]),
        people="person,skills;P0,weld;P1,weld|fit;P2,fit",
        tools="tool,count;jig,2",
    )
    proven = model.solve(display=False, num_workers=1)
    result = experiments.solve(shop, evaluations=40_000, seed=1, progress=False)
    check_schedule(shop, result.schedule(1))
    assert proven.status == pyjobshop.SolveStatus.OPTIMAL
    assert lower_bound(shop.data) <= result.front.at[1, "makespan"] == proven.objective


def test_the_small_cases_with_people_by_enumeration_and_by_the_default_solver(shared):
    folder = shared / "inputs" / "people"
    for line in (folder / "expected.csv").read_text().splitlines()[1:]:
        name, *objectives, front = line.split(",")
        shop = FlexibleShop.load(folder / name, objectives=objectives)
        expected = [tuple(map(float, point.split(";"))) for point in front.split()]
        found = experiments.solve(shop, evaluations=20_000, seed=1, progress=False).front
        assert points(exhaustive_front(shop)) == points(found) == expected, name


@pytest.mark.parametrize("representation", ["operation-based", "gap-filling"])
def test_every_algorithm_takes_a_shop_with_people(representation):
    data = random_shop(2, rules=["people", "teams", "crews", "shifts", "setups"]).data
    for name in toolboxes.ALGORITHMS:
        objectives = "makespan" if name == "rega" else "makespan,total_tardiness"
        shop = FlexibleShop(data, objectives=objectives, representation=representation)
        result = experiments.solve(shop, name, evaluations=400, seed=1, progress=False)
        check_schedule(shop, result.schedule(1))
        assert "people" in shop.genome.parts
        assert shop.evaluate(result.front.at[1, "solution"])["makespan"] == result.front.at[1, "makespan"]


@pytest.mark.parametrize(("busy", "free"), [("P1", "P2"), ("P2", "P1")])
def test_a_person_whom_a_pin_holds_is_not_taken_for_free(busy, free):
    shop = shop_of(
        now=1,
        operations="job,machine,duration,needs;X,Rig,90,weld;A,Bay,3,weld;A,Mill,1,;B,Bay,20,",
        people="person,skills;P1,weld;P2,weld",
        progress=f"job,operation,machine,start,resources;X,1,Rig,0,{busy};A,2,Mill,12,",
    )
    assert times(shop, "A B", ("end", "resources"))[1] == (4, free)
    assert '"A/1" is not done' in shop.why_infeasible("B A")


def test_a_pin_keeps_no_one_free_for_a_changeover_that_cannot_come_before_it():
    shop = shop_of(
        operations="job,machine,duration,family,needs;A,M1,2,dark,;B,M1,2,light,P1;C,M2,3,,P1",
        people="person;P1",
        changeovers="from,to,time;dark,light,900000;light,dark,1",
        progress="job,operation,machine,start;B,1,M1,70",
    )
    assert times(shop, "A C") == [(73, 75), (70, 72), (0, 3)]


def test_a_roster_does_not_bind_a_machine_that_it_does_not_name():
    shop = shop_of(
        operations="job,machine,duration,interruptible;A,Saw,2,;A,Kiln,30,false",
        shifts="machine,days,from,to;Saw,2027-02-01,08:00,16:00",
        settings=MONDAY,
    )
    assert times(shop) == [(8, 10), (10, 40)]
    assert shop.why_infeasible("A A") is None


def test_the_predecessor_of_a_pin_may_overlap_it():
    def shop(other):
        operations = f"job,machine,duration,quantity,transfer;A,M1,20,10,1;A,M2,20,10,;B,M1,{other},1,"
        return shop_of(operations=operations, progress="job,operation,machine,start;A,2,M2,9")

    assert shop(7).why_infeasible("B A") is None
    assert times(shop(7), "B A")[0] == (7, 27)
    assert shop(8).why_infeasible("B A") is not None


def test_the_bound_knows_that_a_lot_spares_the_setup_of_another_mode():
    shop = shop_of(
        "makespan",
        operations="job,operation,machine,mode,unit_time,setup;A,1,Saw,slow,9,0;A,1,Saw,fast,1,80",
        jobs="job,quantity,max_lot;A,3,2",
    )
    assert lower_bound(shop.data) <= points(exhaustive_front(shop))[0][0] == 9 + 2


def test_a_run_of_many_weeks_in_common_hours_is_timed_at_once():
    shop = shop_of(
        operations=f"job,machine,duration,needs;A,Bay,{3 * 10**10 + 4},P1",
        people="person;P1",
        shifts="machine,days,from,to;Bay,daily,06:00,14:00;P1,Mon-Fri,08:00,18:00",
        settings=MONDAY,
    )
    assert shop.evaluate()["makespan"] == 168 * 10**9 + 8 + 4
