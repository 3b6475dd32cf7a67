import pytest

from shopfront.problems import JobShop, check_schedule
from tests.problems.shops import draw_solution, random_shop, values_of


def routes_of(shop):
    data = shop.data
    steps = list(zip(data.machine.tolist(), data.duration.tolist(), strict=True))
    return [steps[data.first[job] : data.first[job + 1]] for job in range(len(shop.jobs))]


def by_operations(shop, genes):
    routes, starts = routes_of(shop), [[] for _ in shop.jobs]
    ready, free = list(shop.data.release), [0] * len(shop.machines)
    for job in genes:
        machine, duration = routes[job][len(starts[job])]
        starts[job].append(max(ready[job], free[machine]))
        ready[job] = free[machine] = starts[job][-1] + duration
    return starts


def by_jobs(shop, genes):
    starts, busy = [[] for _ in shop.jobs], [[] for _ in shop.machines]
    for job in genes:
        ready = shop.data.release[job]
        for machine, duration in routes_of(shop)[job]:
            tries = sorted([ready, *(end for _, end in busy[machine] if end > ready)])
            start = next(
                t for t in tries if all(t + duration <= a + 1e-9 or b <= t + 1e-9 for a, b in busy[machine])
            )
            starts[job].append(start)
            ready = start + duration
            busy[machine].append((start, ready))
    return starts


def by_priorities(shop, genes):
    routes, starts = routes_of(shop), [[] for _ in shop.jobs]
    ready, free = list(shop.data.release), [0] * len(shop.machines)
    while waiting := [job for job in genes if len(starts[job]) < len(routes[job])]:
        possible = {job: max(ready[job], free[routes[job][len(starts[job])][0]]) for job in waiting}
        job = min(waiting, key=lambda job: round(possible[job], 9))
        machine, duration = routes[job][len(starts[job])]
        starts[job].append(possible[job])
        ready[job] = free[machine] = possible[job] + duration
    return starts


@pytest.mark.kernels
@pytest.mark.parametrize(
    ("representation", "plain"),
    [("operation-based", by_operations), ("job-based", by_jobs), ("priority-list", by_priorities)],
)
def test_a_decoder_is_valid_and_agrees_with_plain_python(representation, plain):
    for seed in range(150):
        shop = random_shop(JobShop, seed, representation=representation)
        solution = draw_solution(shop)
        schedule = shop.schedule(solution)
        check_schedule(shop, schedule)
        expected = [start for job in plain(shop, shop.parse(solution)) for start in job]
        assert schedule["start"].tolist() == pytest.approx(expected)
        assert shop.evaluate(solution) == pytest.approx(values_of(shop, schedule))


def test_figure_1_of_esquivel_et_al():
    shop = JobShop.from_arrays([[2, 1], [1, 2], [2, 1]], [[4, 2], [3, 8], [7, 3]], objectives="makespan")
    assert shop.evaluate("3 2 1 2 1 3") == {"makespan": 19}
    assert shop.schedule("3 2 1 2 1 3").loc[1].tolist() == ["1", 2, "1", 11, 13]


@pytest.mark.parametrize(("name", "due"), [("la02", 917), ("la30", 1897)])
def test_a_named_shop_is_due_at_1_4_times_its_optimum(name, due):
    shop = JobShop.load(name)
    assert set(shop.data.due) == {due}
    assert shop.objectives == ("makespan", "mean_absolute_deviation")


@pytest.mark.parametrize(
    ("options", "second"),
    [
        ({}, "total_flow_time"),
        ({"due": [3]}, "total_tardiness"),
        ({"due_factor": 2}, "total_tardiness"),
        ({"due_date": 3}, "mean_absolute_deviation"),
    ],
)
def test_default_objectives_follow_the_due_dates(options, second):
    assert JobShop.from_arrays([[1]], [[2]], **options).objectives == ("makespan", second)
