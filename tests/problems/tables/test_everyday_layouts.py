"""Layouts that students and planners write, each against its clean equivalent."""

import pytest

from shopfront import problems
from shopfront.problems.shop.readers import read_flow_shop, read_job_shop
from tests.problems.tables.files import routes_of, times_of, write

TIMES = [[7, 3, 9], [2, 8, 4], [6, 5, 11], [12, 4, 3]]
BY_MACHINE = list(zip(*TIMES, strict=True))


def lines(form, rows=TIMES):
    return "".join(form.format(*row, n=n) + "\n" for n, row in enumerate(rows, 1))


@pytest.mark.parametrize(
    "text",
    [
        *(
            size + "\n" + lines("{} {} {} {}", BY_MACHINE)
            for size in ("Jobs: 4\nMachines: 3", "4 jobs, 3 machines", "n = 4\nm = 3", "4 x 3", "4 3 41")
        ),
        "4 3 41\n" + lines("{} {} {}"),
        "4 3\n" + lines("{}\t{}\t{}"),
        "4 3\n" + lines("{} {} {}") + "EOF\n",
        *(
            lines(label + ",{},{},{},{}", BY_MACHINE)
            for label in ("M/C {n}", "Operation {n}", "Time on M{n}", "Machine {n} (min)")
        ),
        lines("M{n}: {} {} {} {}", BY_MACHINE),
        lines("Job {n}: {}, {}, {}"),
        lines("{n}.0,{}.0,{}.0,{}.0"),
        "Machine,Job,,,\n,1,2,3,4\n" + lines("{n},{},{},{},{}", BY_MACHINE),
        "S.No,Job,Cut,Weld,Paint\n" + lines("{n},J{n},{},{},{}"),
        "Job,M1,M2,M3,Rank\n" + lines("J{n},{},{},{},50"),
        "Job,Cut,Weld,Paint,Total processing time\n" + lines("J{n},{},{},{},50"),
        "Job,Cut,Weld,Paint\n" + lines("J{n},{},{},{}") + "Total (min),27,20,27\n",
        "Job,Machine,,\n,1,2,3\n" + lines("{n},{},{},{}"),
    ],
)
def test_matrices(tmp_path, text):
    assert times_of(read_flow_shop(write(tmp_path, text))) == TIMES


def test_times_that_happen_to_fit_the_size_stay_times(tmp_path):
    assert times_of(read_flow_shop(write(tmp_path, "2 3 4\n5 1 2\n3 3 1\n")))[0] == [2, 3, 4]


@pytest.mark.parametrize(
    "text",
    [
        "job,operation,machine,time\nA,O1_2,Mill,4\nA,O1_1,Saw,3\n",
        "job,operation,machine,time\nA,J1-O10,Mill,4\nA,J1-O9,Saw,3\n",
        "job_idx,op_idx,M/C,time required\nA,1,Mill,4\nA,0,Saw,3\n",
        "job,stage,machine,time\nA,2,Mill,4\nA,1,Saw,3\n",
        "job,time 1,machine 1,time 2,machine 2\nA,3,Saw,4,Mill\n",
        "job,machine 1,machine 2,time 1,time 2\nA,Saw,Mill,3,4\n",
    ],
)
def test_routes(tmp_path, text):
    assert routes_of(read_job_shop(write(tmp_path, text))) == {"A": [("Saw", 3), ("Mill", 4)]}


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        ("flow-shop", "Jobs: 5\nMachines: 3\n" + lines("{} {} {}"), "promises 5 jobs"),
        ("flow-shop", "j,k,p\n1,1,7\n1,2,3\n2,1,2\n2,2,8\n3,1,6\n3,2,5\n", "a row for each operation"),
        ("flow-shop", "job,Cut,Weld\nA,1,#REF!\nB,2,#REF!\n", 'line 2, column "Weld"'),
        ("job-shop", "job,machine,time\nA,Saw,3\nA,-,4\n", "line 3.*no machine"),
        ("fuzzy-flow-shop", "job,M1_a,M1_b,M1_c,M2_a,M2_b,M2_c\nA,1,2,3,4,5,6\nB,2,3,4,5,6,7\n", "corners"),
    ],
)
def test_refusals(tmp_path, kind, text, message):
    with pytest.raises(ValueError, match=message):
        problems.PROBLEMS[kind].read(write(tmp_path, text))


def test_corners_by_their_everyday_names(tmp_path):
    path = write(tmp_path, "job,machine,optimistic,most likely,pessimistic\nA,Saw,1,2,4\n")
    assert problems.PROBLEMS["fuzzy-flow-shop"].read(path).durations.ravel().tolist() == [1, 2, 2, 4]


def test_row_numbers_and_dates_are_no_attributes(tmp_path):
    path = write(tmp_path, "Unnamed: 0,batch,color,order date\n0,A,red,2026-01-02\n1,B,blue,2026-01-03\n")
    assert problems.PROBLEMS["setup-coordination"].read(path).attributes == ("color",)


def test_transport_as_a_matrix_and_parts_in_merged_cells(tmp_path):
    write(tmp_path, "part,operation,machine,time\nA,1,M1,3\n,2,M2,5\n", "operations.csv")
    write(tmp_path, "part,volume\nA,10\n", "parts.csv")
    write(tmp_path, "machine,capacity\nM1,99\nM2,99\nM3,99\n", "machines.csv")
    write(tmp_path, ",M1,M2,M3\nM1,-,3,\nM2,4,0,-\nM3,5,6,0\n", "transport.csv")
    data = problems.PROBLEMS["process-sequencing"].read(tmp_path)
    assert data.transport.tolist() == [[0, 3, -1], [4, 0, -1], [5, 6, 0]]
    assert data.part.tolist() == [0, 0]
