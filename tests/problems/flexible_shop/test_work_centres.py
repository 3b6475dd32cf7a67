"""The search on the queues of one work centre, against enumeration and against plain arithmetic."""

import itertools
import random

import numpy as np
import pytest

from shopfront import experiments
from shopfront.problems import FlexibleShop, check_schedule
from shopfront.problems.flexible_shop.plain_shops import plain_shop
from shopfront.problems.flexible_shop.search.move_mix import CHANGE, WORK, MoveMix
from shopfront.problems.flexible_shop.search.moves import EXCHANGE, RESTORE, SHIFT_JOB
from shopfront.problems.flexible_shop.search.work_centres import find_work_centres, search_work_centres
from shopfront.problems.search.slots import new_context
from shopfront.toolboxes.search.search import Search
from tests.problems.flexible_shop.shops import random_shop, shop_of
from tests.problems.searching import check_finds


def parallel_machines(seed, jobs, machines, objective):
    """Return a shop of one operation a job with a changeover between any two, and the numbers behind it."""
    rng = np.random.default_rng(seed)
    durations, setups = rng.integers(1, 30, (jobs, machines)), rng.integers(0, 25, (machines, jobs, jobs))
    due, weight = rng.integers(10, 25 * jobs // machines, jobs), rng.integers(0, 6, jobs)
    table, old, new = np.indices(setups.shape).reshape(3, -1)
    labels, first = [f"J{job}" for job in range(jobs)], np.arange(jobs + 1)
    data = plain_shop(
        labels,
        [f"M{machine}" for machine in range(machines)],
        first,
        first * machines,
        np.tile(np.arange(machines), jobs),
        duration=durations.ravel(),
        family=np.repeat(first[:-1], machines),
        families=tuple(labels),
        table=np.arange(machines),
        changeovers=np.column_stack((table, old, new, setups.ravel()))[old != new],
        due=due,
        weight=weight,
    )
    return FlexibleShop(data, objectives=objective), durations, setups, due, weight


def search_alone(shop, evaluations):
    genes, budget = shop.genome.random(), np.array([0.0, evaluations, 0.0, 0.0])
    context = new_context(shop, Search(np.ones(1), np.ones(1), np.empty((0, 1)), budget, 1, 5))
    centres = find_work_centres(shop.data, shop._shop)
    search_work_centres(shop.data, shop._shop, shop._chains, centres, genes, context)
    return shop.evaluate(shop.new_individual(genes))


@pytest.mark.kernels
@pytest.mark.parametrize("objective", ["makespan", "total_tardiness", "total_flow_time"])
@pytest.mark.parametrize("machines", [1, 3])
def test_it_finds_the_optimum_of_six_jobs(objective, machines):
    for seed in range(3):
        shop, durations, setups, due, weight = parallel_machines(seed, 6, machines, objective)
        least = np.inf
        for order in itertools.permutations(range(6)):
            for cuts in itertools.combinations_with_replacement(range(7), machines - 1):
                ends = [0] * 6
                for machine, (a, b) in enumerate(itertools.pairwise((0, *cuts, 6))):
                    for last, job in itertools.pairwise((None, *order[a:b])):
                        ends[job] = durations[job, machine]
                        ends[job] += 0 if last is None else ends[last] + setups[machine, last, job]
                late = [max(0, end - date) for end, date in zip(ends, due, strict=True)]
                sums = late if objective == "total_tardiness" else ends
                least = min(least, max(ends) if objective == "makespan" else weight @ sums)
        assert search_alone(shop, 60_000) == {objective: least}


def test_the_default_solver_leaves_far_shorter_changeovers_than_nsga2():
    shop = parallel_machines(1, 40, 3, "makespan")[0]
    ours, theirs = (
        experiments.solve(shop, name, evaluations=20_000, seed=1, progress=False)
        for name in ("memetic", "nsga2")
    )
    check_schedule(shop, ours.schedule(1))
    assert ours.front.at[1, "makespan"] < 0.9 * theirs.front.at[1, "makespan"]


def test_among_all_other_rules_what_it_offers_is_what_the_decoder_finds():
    rng, checked = random.Random(1), 0
    for seed in range(25):
        rules = ["changeovers", *rng.sample(["lags", "after", "tools", "shifts", "zeros", "now", "pins"], 4)]
        shop = random_shop(
            seed, jobs=6, rules=rules, objectives=("makespan", "total_tardiness", "total_cost")
        )
        if centres := find_work_centres(shop.data, shop._shop):

            def improve(genes, context, shop=shop, centres=centres):
                search_work_centres(shop.data, shop._shop, shop._chains, centres, genes, context)
                shop.genome.check(genes[None])

            checked += check_finds(shop, improve, seed)
    assert checked > 10


def test_a_work_centre_is_the_machines_with_changeovers_that_share_operations():
    shop = shop_of(
        operations="job,machine,duration,family;A,P1|P2,1,x;A,Saw,1,;B,P2|P3,1,y;B,Oven,1,y;C,P3,1,x",
        changeovers="machine,from,to,time;P1,*,*,2;P2,*,*,2;P3,*,*,3;Oven,*,*,1",
    )
    (centre,) = find_work_centres(shop.data, shop._shop)
    assert ([shop.machines[each] for each in centre.machines], centre.share) == (["P1", "P2", "P3"], 0.6)


def test_the_mix_favours_the_moves_that_change_the_cost_for_little_work_and_drops_none():
    mix = MoveMix(parallel_machines(1, 3, 1, "makespan")[0].data, restoring=False)
    before = np.bincount(mix.menu(), minlength=RESTORE + 1)
    mix.scores[WORK], mix.scores[WORK, SHIFT_JOB], mix.scores[CHANGE, [EXCHANGE, SHIFT_JOB]] = 100, 900, 50
    after = np.bincount(mix.menu(), minlength=RESTORE + 1)
    assert after[EXCHANGE] > 3 * after[SHIFT_JOB]
    assert ((after > 0) == (before > 0)).all()
    assert after[RESTORE] == 0
