import pandas as pd
import pytest

from shopfront.problems import FlowShop, JobShop, check_schedule, exhaustive_front
from tests.problems.shops import draw_solution, random_shop, values_of


@pytest.mark.kernels
def test_the_decoder_is_valid_and_agrees_with_plain_python():
    for seed in range(150):
        shop = random_shop(FlowShop, seed)
        solution, ends = draw_solution(shop), {}
        durations, free = shop.data.duration.reshape(len(shop.jobs), -1), [0] * len(shop.machines)
        for job in shop.parse(solution):
            time = shop.data.release[job]
            for machine, duration in enumerate(durations[job]):
                time = free[machine] = ends[job, machine] = max(time, free[machine]) + duration
        schedule = shop.schedule(solution)
        check_schedule(shop, schedule)
        assert schedule["end"].tolist() == pytest.approx([ends[key] for key in sorted(ends)])
        assert shop.evaluate(solution) == pytest.approx(values_of(shop, schedule))


def test_rega6_has_another_optimum_than_the_printed_one():
    shop = FlowShop.load("rega6", objectives="makespan")
    assert exhaustive_front(shop).loc[1].tolist() == [425, "1 3 5 4 6 2"]
    assert shop.evaluate("3 5 4 6 2 1") == {"makespan": 500}


def test_a_frame_and_arrays_give_one_shop():
    frame = pd.DataFrame({"job": ["a", "b"], "saw": [1, 2], "drill": [3, 4]})
    arrays = FlowShop.from_arrays([[1, 3], [2, 4]], jobs=["a", "b"], machines=["saw", "drill"])
    assert FlowShop.load(frame).checksum == arrays.checksum


def test_rounding_makes_no_job_late():
    shop = FlowShop.from_arrays([[0.1, 0.2]], due=[0.3], objectives="makespan,tardy_jobs")
    assert shop.evaluate() == {"makespan": 0.3, "tardy_jobs": 0}


def test_jobs_with_routes_of_their_own_are_refused():
    with pytest.raises(ValueError, match="Read it as a job shop"):
        FlowShop(JobShop.load("ft06").data)
