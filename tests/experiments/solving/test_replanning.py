import pandas as pd
import pytest

from shopfront.experiments import solve
from shopfront.experiments.solving.initial import starting_point
from shopfront.problems import FlowShop, JobShop, ReadingWarning, check_schedule
from shopfront.problems.planning import Changes
from tests.problems.flexible_shop.shops import ALL, RULES, random_shop, random_solution, shop_of

ROUTES = "job,machine,duration; A,S,2; A,M|N,3; B,S,4; B,M|N,1"
CALM = ("plan_change", "makespan")


def plan(*rows):
    return pd.DataFrame(rows, columns=["job", "operation", "machine", "start"])


PLAN = plan(("B", 1, "S", 0), ("A", 1, "S", 4), ("B", 2, "N", 4), ("A", 2, "N", 6))


def started(problem, initial):
    shop, (solution, *_) = starting_point(problem, initial)
    schedule = shop.decode(solution)
    check_schedule(shop, schedule)
    return shop, shop.evaluate(solution), schedule.set_index(["job", "operation"])


def test_an_unchanged_shop_keeps_its_plan_and_its_values():
    for seed in range(20):
        shop = random_shop(
            seed, rules=set(RULES) - {"plan", "zeros", "pins"}, objectives=(*ALL, "plan_change")
        )
        solution = random_solution(shop, seed)
        values, before = started(shop, shop.decode(solution))[1], shop.evaluate(solution)
        assert values["plan_change"] == 0
        assert values["total_flow_time"] <= before["total_flow_time"] + 1e-9, seed


def test_jobs_were_added_removed_and_changed():
    shop = shop_of(CALM, operations="job,machine,duration; A,S,7; A,M,3; B,S,4; B,M|N,1; C,S,1")
    shop, values, schedule = started(shop, pd.concat([PLAN, plan(("Gone", 1, "S", 9))], ignore_index=True))
    assert schedule["start"].tolist() == [4, 11, 0, 4, 11]
    assert values["plan_change"] == 1  # A has lost its second machine
    assert "a present plan of 4 operations, 1 new, 1 no longer in the shop" in shop.reading


def test_a_new_step_comes_before_the_planned_one_that_waits_for_it():
    shop = shop_of(CALM, operations="job,operation,machine,duration; A,0,M,1; A,1,S,2; B,1,S,2")
    assert started(shop, plan(("A", 1, "S", 0), ("B", 1, "S", 2)))[2]["start"].tolist() == [0, 1, 3]


def test_what_the_plan_began_before_now_has_run_as_planned():
    broken = shop_of(CALM, now=5, operations=ROUTES, downtime="machine,from,to; S,5,8")
    shop, values, schedule = started(broken, PLAN)
    assert schedule["end"].tolist() == [9, 12, 4, 5]
    assert (len(shop.data.pins), values["plan_change"]) == (3, 0)
    assert "the 3 that it starts before now taken to have run as planned" in shop.reading


def test_a_machine_that_is_gone_keeps_what_it_has_done():
    with pytest.warns(ReadingWarning, match='job "A", operation 2 before now.* can no longer finish it'):
        _, values, schedule = started(shop_of(CALM, now=7, operations=ROUTES.replace("|N", "")), PLAN)
    assert schedule[["machine", "start"]].to_numpy().tolist() == [["S", 4], ["M", 7], ["S", 0], ["N", 4]]
    assert values["plan_change"] == 1


def test_progress_wins_over_the_plan_with_a_warning():
    shop = shop_of(CALM, now=5, operations=ROUTES, progress="job,operation,machine,start; A,1,S,1")
    with pytest.warns(ReadingWarning, match='job "B", operation 1 and 1 more .* set progress=amend'):
        shop, _, schedule = started(shop, PLAN)
    assert (len(shop.data.pins), schedule["start"].tolist()) == (1, [1, 10, 5, 9])


def test_the_front_runs_from_the_present_plan_to_the_best_one(tmp_path):
    result = solve(shop_of(CALM, operations=ROUTES), "nsga2", evaluations=600, seed=1, initial=PLAN)
    assert result.front[list(CALM)].to_numpy().tolist() == [[0, 9], [3, 7]]
    result.save(tmp_path / "week")
    stored = type(result).load(tmp_path / "week")
    assert len(Changes(stored.problem, stored.schedule(2)).moved) == 3


def test_an_earlier_result_with_a_rush_order_and_another_start():
    def settings(day):
        return f"setting,value; start,2027-01-0{day}; time_unit,days"

    monday = solve(
        shop_of("makespan", operations=ROUTES, settings=settings(4)), "nsga2", evaluations=300, seed=1
    )
    later = shop_of(CALM, now=1, operations=ROUTES + "; Rush,S,1", settings=settings(6))
    _, values, schedule = started(later, monday)
    assert schedule.loc[[("A", "1"), ("B", "1"), ("Rush", "1")], "start"].tolist() == [-2, 0, 4]
    assert values["plan_change"] == 0


def test_a_killed_run_and_a_front_of_another_order_book(tmp_path):
    result = solve(shop_of(operations=ROUTES), "nsga2", evaluations=300, seed=1)
    result.front.to_csv(tmp_path / "unfinished-front.csv")
    shop, known = starting_point(result.problem, tmp_path)
    assert list(map(shop.format, known)) == result.front["solution"].tolist()
    result.save(tmp_path / "week")
    more = shop_of(operations=ROUTES + "; C,S,1")
    assert started(more, tmp_path / "week" / "front.csv")[2].loc[("C", "1"), "start"] == 6


def test_plan_change_needs_a_plan():
    shop = shop_of(CALM, operations=ROUTES)
    with pytest.raises(ValueError, match="needs a present plan"):
        solve(shop, evaluations=10)
    assert started(shop, "B A B@N A@N")[1] == {"plan_change": 0, "makespan": 9}
    with pytest.raises(ValueError, match="none of the operations"):
        starting_point(shop, plan(("X", 1, "S", 0)))


def test_a_job_shop_and_a_flow_shop_take_a_schedule():
    shop = JobShop.from_arrays([["S", "N"], ["S", "N"], ["S"]], [[2, 3], [4, 1], [1]], jobs=["A", "B", "C"])
    assert started(shop, PLAN)[2]["start"].tolist() == [4, 6, 0, 4, 6]
    line = FlowShop.from_arrays([[2, 3], [4, 1]])
    assert line.format(starting_point(line, line.schedule("2 1"))[1][0]) == "2 1"
