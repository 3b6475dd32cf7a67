import numpy as np
import pandas as pd
import pytest

from shopfront.problems.shop.readers import read_flow_shop
from tests.problems.tables.files import times_of, write, write_workbook

TIMES = [[8, 3, 9], [2, 7, 4], [6, 5, 1], [5, 2, 12]]
PLAIN = "8 3 9/2 7 4/6 5 1/5 2 12"
NAMED = "A,8,3,9/B,2,7,4/C,6,5,1/D,5,2,12"
NUMBERED = "1,8,3,9/2,2,7,4/3,6,5,1/4,5,2,12"


def read(folder, lines, **options):
    return read_flow_shop(write(folder, lines.replace("/", "\n").replace("\\", "/")), **options)


@pytest.mark.parametrize(
    "lines",
    [
        PLAIN,
        NAMED,
        NUMBERED,
        f"4 3/{PLAIN}",
        f"4/3/{PLAIN}",
        f"My shop, week 12/jobs machines/4 3/Processing times/{PLAIN}",
        f"Time of each job on each machine/{PLAIN}",
        f"Saw Mill Paint/{PLAIN}",
        f"4,3,,/job,Saw,Mill,Paint/{NAMED}",
        f"4,3/{NUMBERED}",
        f"4,3/{NAMED}",
        f"Week,12/,Saw,Mill,Paint/{NAMED}",
        f"Plant,North/Job,1,2,3/{NAMED}",
        f",0,1,2/{NUMBERED}",
        f",1,2,3/{NAMED}",
        f"Job\\Machine,1,2,3/{NUMBERED}",
        f"Commande,Scie,Tour,Four/{NUMBERED}",
        f"job,Saw,Station,Paint/{NAMED}",
        f"4 jobs 3 machines/{PLAIN}",
        "Order,Product,Saw,Mill,Paint/A,x,8,3,9/B,x,2,7,4/C,y,6,5,1/D,x,5,2,12",
        "job,Saw,Mill,Paint/Order,8,3,9/(1,2,7,4/NA,6,5,1/=1+1,5,2,12",
        f"Week 12/{PLAIN}",
        f"#,Saw,Mill,Paint/{NUMBERED}",
        f"M1,M2,M3/{NAMED}",
        "  M1 M2 M3/" + NAMED.replace(",", " "),
        "Job Machine 1 Machine 2 Machine 3/" + NAMED.replace(",", " "),
        "Job 1 8 3 9/Job 2 2 7 4/Job 3 6 5 1/Job 4 5 2 12",
        "Job    Band saw  Mill  Paint/Job A  8  3  9/Job B  2  7  4/Job C  6  5  1/Job D  5  2  12",
        "4\t3/8\t3\t9\t/2\t7\t4/6\t5\t1/5\t2\t12",
        "4 3/8 2 6 5/3 7 5 2/9 4 1 12",
        "4 3 123456789 40 30/8 2 6 5/3 7 5 2/9 4 1 12",
        "M1,8,2,6,5/M2,3,7,5,2/M3,9,4,1,12",
        ",J1,J2,J3,J4/Saw,8,2,6,5/Mill,3,7,5,2/Paint,9,4,1,12",
        "Machine,A,B,C,D,Total,Remarks/Saw,8,2,6,5,21,new/Mill,3,7,5,2,17,/Paint,9,4,1,12,26,old",
        "A,B,C,D,Machine/8,2,6,5,Saw/3,7,5,2,Mill/9,4,1,12,Paint",
        "J1,J2,J3,J4/8,2,6,5/3,7,5,2/9,4,1,12",
        "Work centre,A,B,C,D/Saw,8,2,6,5/Mill,3,7,5,2/Paint,9,4,1,12",
        "Job,1,2,3,4/Machine 1,8,2,6,5/Machine 2,3,7,5,2/Machine 3,9,4,1,12",
        "4 3/0 8 1 3 2 9/0 2 1 7 2 4/0 6 1 5 2 1/0 5 1 2 2 12",
        "4 3/1\t8 2\t3 3\t9/1\t2 2\t7 3\t4/1\t6 2\t5 3\t1/1\t5 2\t2 3\t12",
        "0 8 1 3 2 9/0 2 1 7 2 4/0 6 1 5 2 1/0 5 1 2 2 12",
        "No,Order,Who,Saw,Mill,Paint,Total/1,A,x,8,3,9,20/2,B,y,2,7,4,13/3,C,,6,5,1,12/4,D,z,5,2,12,19",
        "Who,Job,Saw,Mill,Paint,Notes/x,A,8,3,9/y,B,2,7,4,2 coats/x,C,6,5,1/z,D,5,2,12",
        f"job,Saw,Mill,Paint/{NAMED}/Total,21,17,26",
        "job,machine,time/" + "/".join(f"{j},M{k},{TIMES[j][k]}" for k in range(3) for j in range(4)),
    ],
)
def test_every_layout_gives_the_same_matrix(tmp_path, lines):
    assert times_of(read(tmp_path, lines)) == TIMES


@pytest.mark.parametrize(
    ("lines", "times"),
    [
        ("5", [[5]]),
        ("5 3 4", [[5, 3, 4]]),
        ("5/3/4", [[5], [3], [4]]),
        ("job,Saw/A,5", [[5]]),
        ("1 1/5", [[5]]),
        ("3 1/5/3/4", [[5], [3], [4]]),
        ("1 3/5 3 4", [[5, 3, 4]]),
        ("3 2/1 5/2 6/3 7", [[1, 5], [2, 6], [3, 7]]),
        ("4 7/1 5/2 6", [[4, 7], [1, 5], [2, 6]]),
        ("Saw,Mill/2,2/5,1/4,6", [[2, 2], [5, 1], [4, 6]]),
        ("1 2 3/4 5 6", [[1, 2, 3], [4, 5, 6]]),
        ("M1,M2/1,5/2,6/3,0/4,8", [[1, 5], [2, 6], [3, 0], [4, 8]]),
        ("7,5 3,5 1/2 4,25 6", [[7.5, 3.5, 1], [2, 4.25, 6]]),
        ("7,5;3,5;1/2;4,25;6", [[7.5, 3.5, 1], [2, 4.25, 6]]),
        ("job,10,20/A,1,2/B,3,4", [[1, 2], [3, 4]]),
    ],
)
def test_small_matrices_lose_no_row_or_column(tmp_path, lines, times):
    assert times_of(read(tmp_path, lines)) == times


@pytest.mark.parametrize(
    ("lines", "option", "value", "shape"),
    [
        ("1 5 6/2 7 8/3 4 9", "row_labels", True, (3, 2)),
        ("Ordre,Scie,Tour/4711,5,6/3809,7,8", "row_labels", "false", (2, 3)),
        ("0,1,2/5,6,7/8,9,4", "header", "yes", (2, 3)),
        ("5 2/4 6/7 1", "size_line", False, (3, 2)),
        ("Part,Saw,Mill,Oven/M1,4,5,6/M2,7,8,9", "rows", "jobs", (2, 3)),
    ],
)
def test_what_is_ambiguous_is_asked_about(tmp_path, lines, option, value, shape):
    with pytest.raises(ValueError, match=f"{option}="):
        read(tmp_path, lines)
    assert np.shape(times_of(read(tmp_path, lines, **{option: value}))) == shape


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("4 3/8 3 9/2 7 4", "line 1: the size line promises 4 jobs on 3 machines"),
        ("4 3/8 3 9/2 7 4/6 5 1/5 2", "line 5, column 3: the number is missing"),
        ("4 3/8 3/2 7 4/6 5 1/5 2 1", "line 2, column 3: the number is missing"),
        ("8,,9/2,7,4/6,5,1", "line 1, column 2: the number is missing"),
        ("8,x,9/2,7,4/6,5,1", 'line 1, column 2: "x" is not a number'),
        ("A,x,9/B,7,4/C,5,1", 'line 1, column 2: "x" is not a number'),
        ("4 3", "nothing follows"),
        ("0 3/1 2 3", "no shop"),
        ("2000000000 500/1 2 3", "line 1: too large"),
        ("2000000000 2000000000/1 2", "line 1: too large"),
        ("job,Saw,Mill/A,2h,3/B,4h,5", 'line 2, column "Saw": "2h"'),
        ("job,Saw,Mill/A,1,-3/B,4,5", 'line 2, column "Mill": "-3" is negative'),
        ("job,Saw,Mill/A,1,/B,4,5", 'line 2, column "Mill": the number is missing'),
        ("job,Saw,Mill/A,1,3/B,4,5/C", 'line 4, column "Saw": the number is missing'),
        ("machine,A,B/Saw,1,2/Mill,x,4", 'line 3, column "A": "x"'),
        ("job,Saw,Mill/A,1,3/A,4,5", 'line 3, column "job": "A" appears twice'),
        ("job,Saw,Saw/A,1,3/B,4,5", '"Saw" appears twice'),
        ("2 2/0 1 1 2/1 3 0 4", "line 3.*job shop"),
        ("2 2/0 1 1 2/0 3", "line 3: this job has 1 of 2"),
        ("job,machine,time/A,Saw,1/A,Mill,2/B,Saw,3", 'line 4: job "B" has no time on machine "Mill"'),
        ("job,machine,Zeitbedarf/A,1,1/A,2,2", 'no column "duration"'),
        ("Dear all,/here is the plan.", "shop.csv"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, lines, message):
    with pytest.raises(ValueError, match=message):
        read(tmp_path, lines)


@pytest.mark.parametrize(
    "lines",
    [
        "Order,Saw,Deadline,Mill,Weight,Release date/007,1,9,2,2,/010,3,,4,,5",
        ",007,010/Saw,1,3/Mill,2,4/due,9,/weight,2,/release,,5",
    ],
)
def test_labels_and_terms_come_with_the_matrix(tmp_path, lines):
    shop = read(tmp_path, lines)
    assert (shop.jobs, shop.machines, times_of(shop)) == (("007", "010"), ("Saw", "Mill"), [[1, 2], [3, 4]])
    np.testing.assert_array_equal([shop.release, shop.due, shop.weight], [[0, 5], [9, np.nan], [2, 1]])


def test_the_reading_tells_what_was_decided(tmp_path):
    shop = read(tmp_path, "job,Saw,Mill,Margin,notes/A,1,2,30,x/B,3,4,40,y", ignore="margin")
    assert shop.reading == (
        '2 jobs, 2 machines, rows are jobs, machines in the order "Saw", "Mill", '
        '"notes" kept, column "Margin" ignored'
    )


def test_the_matrix_is_found_among_other_sheets(tmp_path):
    path = write_workbook(
        tmp_path,
        About=[["Read me"], ["Times are minutes"]],
        Plan=[["Line 2"], [], [None, "Order", "Saw", "Mill"], [None, "A", 1, 2], [None, "B", 3, 4]],
        Dates=[["Order", "Due"], ["B", 9], ["A", 7]],
    )
    shop = read_flow_shop(path)
    assert (times_of(shop), shop.due.tolist()) == ([[1, 2], [3, 4]], [7, 9])


def test_data_frames():
    named = pd.DataFrame(TIMES, columns=["Saw", "Mill", "Paint"], index=list("ABCD"))
    with_column = named.rename_axis("job").reset_index()
    for frame in (pd.DataFrame(TIMES), named, with_column, with_column.set_axis([9, 4, 7, 1])):
        assert times_of(read_flow_shop(frame)) == TIMES
    assert read_flow_shop(named).jobs == read_flow_shop(with_column).jobs == tuple("ABCD")
    assert times_of(read_flow_shop(named.T, rows="machines")) == TIMES
    assert times_of(read_flow_shop(pd.DataFrame([[2, 2], [1, 5], [3, 4]]))) == [[2, 2], [1, 5], [3, 4]]
    with pytest.raises(ValueError, match='row 3, column "Paint": the number is missing'):
        read_flow_shop(named.where(named > 1))


def test_random_matrices_come_back_as_written(tmp_path):
    rng = np.random.default_rng(1)
    for _ in range(150):
        jobs, machines = rng.integers(1, 9, size=2)
        times = rng.integers(0, 99, size=(jobs, machines)) / rng.choice([1, 4])
        frame = pd.DataFrame(
            times, [f"J{j + 1}" for j in range(jobs)], [f"M{k + 1}" for k in range(machines)]
        )
        separator, decimal = rng.choice([",.", ";,", "\t.", " ."])
        frame = frame.T if rng.random() < 0.5 else frame
        frame.to_csv(tmp_path / "shop.csv", sep=separator, decimal=decimal, float_format="%g")
        assert times_of(read_flow_shop(tmp_path / "shop.csv")) == times.tolist()
        np.savetxt(tmp_path / "shop.txt", times, "%g", header=f"{jobs} {machines}", comments="")
        assert times_of(read_flow_shop(tmp_path / "shop.txt")) == times.tolist()
