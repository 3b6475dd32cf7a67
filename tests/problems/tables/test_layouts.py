import gzip

import pytest

from shopfront.problems import FlexibleShop, FlowShop, JobShop
from shopfront.problems.tables import LAYOUTS

WT_SDS = """Problem Instance: 1
Problem Size: 2
Begin Problem Specification
Process Times:
4
6
Weights:
2
3
Duedates:
5
9
Setup Times:
-1 0 1
-1 1 2
0 1 7
1 0 3
End Problem Specification
"""
# By layout: a file, a solution, and its makespan worked out by hand.
SAMPLES = {
    "alternatives": ("Part,Old,New\nA,4,-\nB,5,2\n", "A@Old B@New", 4),
    "assembly-dag": ("# two parts\n3 2 2\n0 2\n1 2\n1 0 5\n2 0 9 1 3\n1 1 2\n", "1/0@0 1/1@1 1/2@1", 7),
    "hybrid-flow-shop": ("2\n2\n2 1\n5 1\n4 2\n", '"1@1 1" "2@1 2" 2 1', 7),
    "large-job-shop": ("2 2\n0 3 1 2 0 1 -1 -1\n1 4 -1 -1\n", "2 1 1 1", 7),
    "no-wait-blocking-flow-shop": ("2\n3\n1 2 3\n4 5 6\n", "1 1 1 2 2 2", 16),
    "parallel-machines-setups": (
        "2 2 1\n2\n0 3 1 9\n0 4 1 8\nSSD\nM0\n0 2\n5 0\nM1\n0 1\n1 0\n",
        "1@0 0@0",
        12,
    ),
    "sdst-flow-shop": ("2\n2\n3 4\n5 1\n0 2\n9 0\n0 6\n9 0\n", "1 1 2 2", 14),
    "single-machine-setups": (WT_SDS, "1 0", 15),
    "single-machine-tardiness": ("job,duration,weight,due\n1,3,1,2\n2,4,2,9\n", "1 2", 7),
}


def written(tmp_path, text, name="shop.txt"):
    (tmp_path / name).write_text(text)
    return tmp_path / name


@pytest.mark.parametrize("layout", SAMPLES)
def test_a_layout_gives_its_shop_also_gzipped(tmp_path, layout):
    text, solution, makespan = SAMPLES[layout]
    shop = FlexibleShop.load(written(tmp_path, text), layout=layout, objectives="makespan")
    assert shop.evaluate(solution) == {"makespan": makespan}
    assert not shop.warnings
    (tmp_path / "shop.txt.gz").write_bytes(gzip.compress(text.encode()))
    unzipped = FlexibleShop.load(tmp_path / "shop.txt.gz", layout=layout)
    assert (unzipped.checksum, unzipped.name) == (shop.checksum, "shop")


def test_the_number_of_operators_is_an_option(tmp_path):
    path = written(tmp_path, "2 2\n0 3 1 2\n1 4 0 1\n")
    for operators, makespan in ((1, 10), (2, 6)):
        shop = FlexibleShop.load(path, layout="job-shop-operators", operators=operators)
        assert shop.evaluate("1 2 1 2")["makespan"] == makespan
    with pytest.raises(ValueError, match="Set operators="):
        FlexibleShop.load(path, layout="job-shop-operators")


def test_the_rows_of_a_flow_shop_are_jobs_whatever_its_shape(tmp_path):
    shop = FlowShop.load(written(tmp_path, "2\n2\n1 7\n2 3\n"), layout="no-wait-blocking-flow-shop")
    assert shop.data.duration.tolist() == [1, 7, 2, 3]


@pytest.mark.parametrize(
    ("text", "jobs", "operations"),
    [
        ("Operation,M1,M2\nO11,3,0\nO12,2,5\nO21,0,4\n", ("1", "2"), ("1", "2", "1")),
        (",M1,M2\np0101,3,0\np0102,2,5\np0201,0,4\n", ("01", "02"), ("01", "02", "01")),
        ("Job,Step,M1,M2,Due\nA,10,3,,9\n,20,2,5,\nB,10,-,4,7\n", ("A", "B"), ("10", "20", "10")),
        ("3 2\n3 0\n2 5\n0 4\n", ("1", "2", "3"), ("1", "1", "1")),
        ("Machine,A,B,C\nM1,3,2,0\nM2,0,5,4\n", ("A", "B", "C"), ("1", "1", "1")),
    ],
)
def test_alternatives_take_jobs_and_steps_from_the_labels(tmp_path, text, jobs, operations):
    data = FlexibleShop.read(written(tmp_path, text), layout="alternatives")
    assert (data.jobs, data.operations, data.warnings) == (jobs, operations, ())
    assert (data.duration.tolist(), data.machine.tolist()) == ([3, 2, 5, 4], [0, 0, 1, 1])
    assert "Due" not in text or data.due.tolist() == [9, 7]


@pytest.mark.parametrize(
    ("layout", "text", "fault"),
    [
        ("sdst-flow-shop", "2\n1\n3\n4\n0 1\n2\n", "line 6: the file ends where a time should follow"),
        ("no-wait-blocking-flow-shop", "1\n2\n3 4\n5 6\n", 'line 4: the instance is complete before "5"'),
        ("no-wait-blocking-flow-shop", "1\n2\n3 -4\n", 'line 3: "-4" is negative'),
        ("assembly-dag", "2 1 1\n0 2\n1 0 3\n1 0 4\n", 'line 2: "2" is not a.* operation from 0 to 1'),
        ("alternatives", "Job,M1,M2\nA,1,2\nB,0,-\n", "line 3: no machine can do this"),
        ("sdst", "1\n1\n3\n0\n", "is unknown.*" + ", ".join(LAYOUTS)),
    ],
)
def test_a_fault_is_named_by_its_line(tmp_path, layout, text, fault):
    with pytest.raises(ValueError, match=fault):
        FlexibleShop.read(written(tmp_path, text), layout=layout)


@pytest.mark.parametrize("text", ['{"jobs": [[1, 2]]}', "2 2\n1 2 3\n4\n5 6 7 8 9\n1 1 1 1 1 1 1\n"])
@pytest.mark.parametrize("kind", [FlexibleShop, JobShop, FlowShop])
def test_the_message_for_an_unknown_layout_names_the_known_ones(tmp_path, kind, text):
    with pytest.raises(ValueError, match="layout is unknown") as caught:
        kind.read(written(tmp_path, text))
    assert all(name in str(caught.value) for name in LAYOUTS)
    assert ("JSON" in str(caught.value)) == text.startswith("{")
