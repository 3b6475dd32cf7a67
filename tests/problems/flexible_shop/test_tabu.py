from collections import defaultdict
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from shopfront.experiments import solve
from shopfront.problems import exhaustive_front
from shopfront.problems.disjunctive import makespan
from shopfront.problems.flexible_shop.search.as_graph import is_exact
from shopfront.problems.flexible_shop.search.tabu import FlexibleTabu
from shopfront.problems.search.context import seed_thread
from tests.problems.flexible_shop.shops import random_shop, random_solution, shop_of

ARCS = ("lags", "after", "precedences", "precedence_lags", "operation_releases", "transport", "transfer")
QUEUES = ("setups", "changeovers", "tools", "people", "crews", "modes", "lots")


def start(seed, rules, jobs=6):
    shop = random_shop(seed, jobs=jobs, machines=4, steps=4, rules=rules, objectives="makespan")
    seed_thread(seed)
    return (
        shop,
        FlexibleTabu(shop.data, shop._shop, shop._chains),
        shop.gene_matrix([random_solution(shop, seed)])[0],
    )


def steps(count):
    return np.array([0.0, count, 0.0, 0.0])


def longest_paths(shop, graph, assignment):
    """Each operation's end and tail in the shop's own unit, from nothing but the modes and the queues."""
    size, mode, rules = len(graph.order), assignment.mode.tolist(), shop.constraints
    duration, arcs = shop.duration[mode], []
    release, setup = np.repeat(shop.release - shop.release.min(), np.diff(shop.first)), np.zeros(size)
    stride, queues = 1 << size.bit_length(), defaultdict(list)
    for operation in graph.order.tolist():
        own = rules and rules.modes[mode[operation]]
        held = (
            [operation + stride * (1 + k) for k in range(own["last_demand"] - own["first_demand"])]
            if rules
            else []
        )
        for slot, entry in enumerate(held):
            demand = rules.demands[own["first_demand"] + slot]
            assert assignment.queue[entry] in rules.members[demand["first_member"] : demand["last_member"]]
        for queue in [shop.machine[mode[operation]], *assignment.queue[held]]:
            assert operation not in queues[queue]
            queues[queue].append(operation)
    if rules is None:
        arcs = [(k - 1, k, 0.0) for k in range(size) if k not in shop.first]
    else:
        release = rules.release
        for machine in set(shop.machine[mode].tolist()):
            before = rules.modes[len(shop.machine) + machine]
            for operation in queues[machine]:
                own = rules.modes[mode[operation]]
                if own["lots"] != before["lots"]:
                    setup[operation] = rules.changeovers[before["row"] + own["column"]]
                    setup[operation] += 0 if own["family"] == before["family"] >= 0 else own["setup"]
                before = own
        for before, after, wait, within_job in rules.arcs.tolist():
            one, other = rules.modes[mode[before]], rules.modes[mode[after]]
            travel = rules.transport[one["location"], other["location"]]
            travel *= shop.machine[mode[before]] != shop.machine[mode[after]]
            overlap = one["overlap"] * min(duration[before], duration[after])
            arcs.append((before, after, wait + one["lag"] + within_job * (travel - overlap)))
    arcs += [(one, other, setup[other]) for queue in queues.values() for one, other in pairwise(queue)]

    @cache
    def end(node):
        arrivals = [end(one) + lag for one, other, lag in arcs if other == node]
        return duration[node] + max([release[node], setup[node], *arrivals])

    @cache
    def tail(node):
        return duration[node] + max([0, *(lag + tail(other) for one, other, lag in arcs if one == node)])

    return [end(node) for node in range(size)], [tail(node) for node in range(size)]


def assert_timed(tabu, graph, assignment):
    (ends, tails), scale = longest_paths(tabu._shop, graph, assignment), tabu.search._ticks.scale
    assert graph.ends[: len(ends)] / scale == pytest.approx(ends, abs=1e-3)
    assert graph.tails[: len(ends)] / scale == pytest.approx(tails, abs=1e-3)


@pytest.mark.parametrize("rules", [(), ARCS, QUEUES, (*ARCS, *QUEUES, "zeros", "fractions")])
def test_after_every_step_the_times_are_the_longest_paths(rules):
    orders = set()
    for seed in range(8):
        _, tabu, genes = start(seed, rules)
        schedule = tabu.read(genes)
        for count in range(30):  # one seed gives one walk, so each search is the last one and a further step
            seed_thread(seed)
            graph, assignment, *_ = tabu.search._search(schedule, steps(count), 0.0)
            assert_timed(tabu, graph, assignment)
            orders.add((graph.order.tobytes(), assignment.mode.tobytes()))
    assert len(orders) > 80


@pytest.mark.parametrize(("faster", "taken"), [(2, "Drill"), (11, "Lathe")])
def test_an_operation_off_the_critical_path_goes_to_a_faster_machine_that_has_room(faster, taken):
    """The press alone sets the makespan of 20. The drill is busy for 10 of it."""
    shop = shop_of(
        "makespan",
        operations=f"job,operation,machine,duration;A,1,Press,20;B,1,Drill,10;C,1,Lathe,19;C,1,Drill,{faster}",
    )
    tabu, genes = (
        FlexibleTabu(shop.data, shop._shop, shop._chains),
        shop.parse("A/1@Press B/1@Drill C/1@Lathe"),
    )
    seed_thread(1)
    _, assignment, *_ = tabu.search._search(tabu.read(shop.gene_matrix([genes])[0]), steps(30), 0.0)
    assert shop.machines[shop.data.machine[assignment.mode[2]]] == taken


def test_a_mode_that_takes_more_than_the_slack_is_left_out():
    """Only the slow saw, which takes 3 more than the fast one, lets both jobs end by 8."""
    shop = shop_of("makespan", operations="job,operation,machine,duration;A,1,Fast,5;A,1,Slow,8;B,1,Fast,6")
    tabu = FlexibleTabu(shop.data, shop._shop, shop._chains)
    given = tabu.read(shop.gene_matrix([shop.parse("A/1@Fast B/1@Fast")])[0])
    assert tabu.slack(11).tolist() == [6, 5]
    for makespan_to_beat, machine in ((7, "Fast"), (100, "Slow")):
        found = tabu.search.improve(given, steps(20), slack=tabu.slack(makespan_to_beat))
        assert shop.machines[shop.data.machine[found.mode[0]]] == machine


def test_after_every_move_of_whole_jobs_the_times_are_the_longest_paths(monkeypatch):
    anneal, orders = makespan.anneal_jobs, set()

    def step_by_step(graph, assignment, rules, space, temperatures, shares, budget, bound):
        for _ in range(15):
            anneal(graph, assignment, rules, space, 20 * temperatures, np.array([0.0, 1.0]), steps(1), bound)
            assert_timed(tabu, graph, assignment)
            assert np.count_nonzero(np.diff(space.job[graph.order])) == space.job.max()
            orders.add(graph.order.tobytes())

    monkeypatch.setattr(makespan, "anneal_jobs", step_by_step)
    for seed in range(8):
        _, tabu, genes = start(seed, {*ARCS, *QUEUES} - {"precedences", "precedence_lags"})
        tabu.search.reorder_jobs(tabu.read(genes), steps(100), 0.0, np.inf)
    assert len(orders) > 40


def test_the_decoder_gives_the_makespan_that_the_search_found():
    for seed in range(25):
        shop, tabu, genes = start(seed, {*ARCS, *QUEUES, "now", "fractions"} - {"tools", "crews"})
        assert is_exact(shop.data)
        before, found = shop.measure(genes[None])[0, 0], tabu.search.improve(tabu.read(genes), steps(300))
        tabu.write(found, genes)
        claimed = shop.data.now + tabu.search._search(found, steps(0), 0.0)[-1] / tabu.search._ticks.scale
        assert shop.measure(genes[None])[0, 0] == pytest.approx(claimed, abs=1e-3)
        assert claimed <= before + 1e-3


@pytest.mark.parametrize("seed", range(10))
def test_the_default_solver_finds_the_least_makespan_under_all_rules_of_the_graph(seed):
    shop = random_shop(
        seed, jobs=3, steps=2, rules={*ARCS, "setups", "changeovers", "tools"}, objectives="makespan"
    )
    result = solve(shop, evaluations=5000, seed=seed, progress=False)
    assert result.front.at[1, "makespan"] == pytest.approx(exhaustive_front(shop)["makespan"].min())


def test_with_hours_and_pins_the_graph_gives_valid_chromosomes():
    gains = []
    for seed in range(12):
        shop, tabu, genes = start(seed, {*ARCS, *QUEUES, "now", "pins", "shifts", "downtime"})
        assert not is_exact(shop.data)
        before = shop.measure(genes[None])[0, 0]
        tabu.write(tabu.search.improve(tabu.read(genes), steps(300)), genes)
        shop.genome.check(genes[None])
        gains.append(before - shop.measure(genes[None])[0, 0])
    assert np.mean(np.array(gains) > 0) > 0.6
