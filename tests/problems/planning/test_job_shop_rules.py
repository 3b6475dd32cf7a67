import pandas as pd
import pytest

from shopfront.problems import FlowShop, JobShop, check_schedule

SHOP = JobShop.from_arrays([["A", "B"], ["B", "A"]], [[2, 3], [4, 0]], release=[1, 0])
GOOD = [["1", 1, "A", 1, 3], ["1", 2, "B", 4, 7], ["2", 1, "B", 0, 4], ["2", 2, "A", 4, 4]]


def table(rows):
    return pd.DataFrame(rows, columns=["job", "operation", "machine", "start", "end"])


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        (GOOD[1:], "operation 1 is missing"),
        ([*GOOD, GOOD[0]], "occurs twice"),
        ([*GOOD, ["3", 1, "A", 9, 9]], "not part of the shop"),
        ([["1", 1, "B", 1, 3], *GOOD[1:]], 'runs on machine "B", not "A"'),
        ([["1", 1, "A", 1, 2], *GOOD[1:]], "takes 1, not 2"),
        ([["1", 1, "A", float("nan"), 3], *GOOD[1:]], "takes nan"),
        ([["1", 1, "A", 0, 2], *GOOD[1:]], "before the job is released"),
        ([*GOOD[:3], ["2", 2, "A", 3, 3]], "before the operation before it ends"),
        ([GOOD[0], ["1", 2, "B", 3, 6], *GOOD[2:]], 'overlap on machine "B"'),
        ([["1", 1, "A", 3, 5], ["1", 2, "B", 5, 8], *GOOD[2:]], 'overlap on machine "A"'),
    ],
)
def test_each_fault_is_named(rows, fault):
    check_schedule(SHOP, table(GOOD))
    with pytest.raises(ValueError, match=fault):
        check_schedule(SHOP, table(rows))


def test_no_job_overtakes_in_a_flow_shop():
    rows = [["1", 1, "1", 0, 1], ["1", 2, "2", 3, 4], ["2", 1, "1", 1, 2], ["2", 2, "2", 2, 3]]
    with pytest.raises(ValueError, match="overtakes"):
        check_schedule(FlowShop.from_arrays([[1, 1], [1, 1]]), table(rows))
