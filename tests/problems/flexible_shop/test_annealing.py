"""The annealing's seeds and best insertions, and the latest ends by which it prices due dates."""

import numpy as np
import pytest

from shopfront.problems.flexible_shop.engine.decoder import decode
from shopfront.problems.flexible_shop.engine.objectives import OVERRUN
from shopfront.problems.flexible_shop.engine.state import new_state
from shopfront.problems.flexible_shop.search.annealing import anneal
from shopfront.problems.flexible_shop.search.cost import Goals, overrun_cost
from shopfront.problems.flexible_shop.search.dispatching import PriorityRule, dispatch
from shopfront.problems.flexible_shop.search.moves import INSERT, INSERT_JOB, KINDS
from shopfront.problems.search.slots import new_context
from shopfront.problems.search.temperature import new_temperature
from shopfront.toolboxes.search.search import Search
from tests.problems.flexible_shop.shops import random_shop, random_solution, shop_of


def begin(shop, solution, moves=0, seed=0, progress=0.0):
    ones, budget = np.ones(len(shop.objectives)), np.array([0.0, moves, 0.0, progress])
    context = new_context(shop, Search(ones, ones, np.empty((0, len(ones))), budget, seed, 5))
    genes = np.array(shop.parse(solution), np.int32)
    decoded = decode(shop._shop, shop._chains, genes[None])
    goals = Goals(shop.data, shop._shop.rules, context, np.random.default_rng(seed))
    return context, genes, decoded, goals.along(decoded, -1.0)


def descend(shop, solution, kinds, moves, seed):
    """Make moves of some kinds and keep those that do no harm; return the genes and two costs of overrun."""
    context, genes, decoded, evaluator = begin(shop, solution, moves, seed)
    before, state = overrun_cost(decoded, evaluator), new_state(shop._shop, decoded)
    work_space = np.zeros((2, KINDS)), np.zeros(8, np.int32), new_temperature(1e-9, 1e-9, 1e-9)
    arrays = shop._shop.without_outset(), shop._chains, state
    anneal(*arrays, evaluator, np.array(kinds, np.int32), *work_space, context, genes)
    after = overrun_cost(decode(shop._shop, shop._chains, genes[None]), evaluator)
    return shop.new_individual(genes), before + state.totals.values[OVERRUN], after


def test_dispatching_gives_a_busy_tool_to_the_most_urgent_work_though_a_slow_machine_is_idle():
    """Each job is more urgent than the one before. Only J1 is taken before the others have arrived."""
    shop = shop_of(
        "makespan",
        operations="job,operation,machine,duration,needs;"
        + ";".join(f"J{k},1,Fast,10,Torch;J{k},1,Slow,40,Torch" for k in range(5)),
        jobs="job,release;" + ";".join(f"J{k},{k}" for k in range(5)),
        tools="tool,count;Torch,1",
    )
    genes = dispatch(shop._shop, shop._chains, PriorityRule(-np.arange(5.0), np.zeros(5), 0.0, 0.0, 0.0))
    assert shop.decode(shop.new_individual(genes))["start"].tolist() == [0, 10, 40, 30, 20]


@pytest.mark.parametrize("seed", range(5))
def test_insertions_put_the_shades_in_their_order(seed):
    """A change takes 10 for each step between two shades. Three of them leave no local optimum."""
    shades = [0, 7, 3]
    shop = shop_of(
        "total_setup_time",
        operations="job,machine,duration,family;" + ";".join(f"J{k},Paint,5,S{k}" for k in shades),
        changeovers="machine,from,to,time;"
        + ";".join(f"Paint,S{a},S{b},{10 * abs(a - b)}" for a in shades for b in shades if a != b),
    )
    assert shop.evaluate() == {"total_setup_time": 10 * (7 + 4)}
    assert shop.evaluate(descend(shop, None, [INSERT], 150, seed)[0]) == {"total_setup_time": 70}


@pytest.mark.parametrize("seed", range(5))
def test_a_whole_job_is_inserted_into_idle_time(seed):
    """The saw is idle until 4 and the drill until 9, which is just enough for the job that stands last."""
    shop = shop_of(
        "total_flow_time",
        operations="job,machine,duration;A,Saw,5;A,Drill,20;B,Saw,4;B,Drill,5",
        jobs="job,release;A,4;B,0",
    )
    assert shop.evaluate() == {"total_flow_time": 25 + 34}
    assert shop.evaluate(descend(shop, None, [INSERT_JOB], 60, seed)[0]) == {"total_flow_time": 25 + 9}


@pytest.mark.parametrize(("progress", "shifts", "cost"), [(0.0, True, 12), (0.75, True, 3), (0.0, False, 0)])
def test_with_shifts_each_operation_pays_for_the_working_time_by_which_it_is_late(progress, shifts, cost):
    """A's steps end after 7 and 10 hours of work. For noon on Monday they must end after 1 and 4.

    A is 22 hours late, so the jobs are 11 on average. Five mean durations are 50/3: the backlog is 33/83.
    """
    tables = {"shifts": "days,from,to;Mon-Fri,08:00,16:00"} if shifts else {}
    shop = shop_of(
        "total_tardiness",
        operations="job,machine,duration;B,Saw,5;A,Saw,2;A,Drill,3",
        jobs="job,due;B,;A,2027-03-01 12:00",
        settings="setting,value;start,2027-03-01;time_unit,hours",
        **tables,
    )
    *_, decoded, evaluator = begin(shop, None, progress=progress)
    assert overrun_cost(decoded, evaluator) == pytest.approx(cost * (1 - 33 / 83))


def test_the_overrun_that_is_kept_up_move_by_move_is_that_of_the_whole_schedule():
    priced = 0
    for seed in range(20):
        shop = random_shop(seed, objectives=("makespan", "total_tardiness"))
        if not shop.data.is_pinned.all():
            _, kept_up, whole = descend(shop, random_solution(shop, seed), range(KINDS), 100, seed)
            assert kept_up == pytest.approx(whole, abs=1e-6), seed
            priced += whole > 0
    assert priced > 10
