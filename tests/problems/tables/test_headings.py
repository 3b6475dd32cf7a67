"""Longer headings, units, legends and the choice among sheets."""

import pandas as pd
import pytest

from shopfront import problems
from shopfront.problems.shop.readers import read_flow_shop, read_job_shop
from shopfront.problems.tables import DUE, DURATION, JOB, MACHINE, RELEASE, WEIGHT
from shopfront.problems.tables.columns import stated_unit
from tests.problems.tables.files import routes_of, times_of, write, write_workbook

ROUTES = {"A": [("Saw", 3), ("Mill", 2)], "B": [("Saw", 4), ("Mill", 1)]}
ROWS = [["A", "Saw", 3], ["A", "Mill", 2], ["B", "Saw", 4], ["B", "Mill", 1]]


def lines(text):
    return text.replace(" / ", "\n") + "\n"


@pytest.mark.parametrize(
    ("column", "headings"),
    [
        (JOB, "Customer Order No;Manufacturing order;SalesOrderId"),
        (MACHINE, "Primary Work Centre;CNC machine;Machine used;Name of machine"),
        (DURATION, "Task Runtime;Run time per piece (min);Duration of task;Run (h);Std. time;Machine hours"),
        (RELEASE, "Job Release Date;Order arrival;Time of arrival"),
        (DUE, "Job Due Date;Customer deadline;Requested delivery date;Date of delivery;order_due_time"),
        (
            None,
            "Setup time;Setup duration;Lead time;Start time;Part weight;Delivery address;Machine cost;"
            "Number of machines;Previous machine;Actual delivery date;Machine available;Order quantity",
        ),
    ],
)
def test_a_longer_heading_is_about_one_column(column, headings):
    for heading in headings.split(";"):
        kinds = (JOB, MACHINE, DURATION, RELEASE, DUE, WEIGHT)
        found = [kind for kind in kinds if kind.rank(heading) or kind.is_within(heading)]
        assert found == ([column] if column else []), heading


def test_a_longer_heading_serves_only_alone_and_after_a_plain_one(tmp_path):
    shop = read_job_shop(write(tmp_path, lines("job,machine,Task runtime,time / A,Saw,9,3")))
    assert times_of(shop) == [[3]]
    with pytest.raises(ValueError, match='"Task runtime", "Std duration" could be the duration'):
        read_job_shop(write(tmp_path, lines("job,machine,Task runtime,Std duration / A,Saw,9,3")))
    shop = read_flow_shop(write(tmp_path, lines("job,Band machine,Drill machine,Job Due Date / A,9,3,20")))
    assert (times_of(shop), shop.due.tolist()) == ([[9, 3]], [20])


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        *((heading, "minutes") for heading in ("Cut (min)", "minutes_per_unit", "Run [min/pc]", "SetupMins")),
        *((heading, "hours") for heading in ("Hours", "time_h", "Due in hours", "Paint (h)")),
        *((heading, None) for heading in ("M1", "Line H", "Second", "min", "Pieces per hour", "Min time")),
    ],
)
def test_the_unit_in_a_heading(heading, unit):
    assert stated_unit(heading) == unit


@pytest.mark.parametrize(
    "text",
    [
        "job,machine,time (min),due (h) / A,Saw,30,2.5 / A,Oven,90,",
        "job,machine,time,due / ,,[min],[h] / A,Saw,30,2.5 / A,Oven,90,",
        "job,Saw (min),Oven (h),Due (hours) / A,30,1.5,2.5",
        "job,machine 1,time 1 (min),machine 2,time 2 (s),due (h) / A,Saw,30,Oven,5400,2.5",
        "machine,J1 / M1 (min),30 / M2 (h),1.5 / due (h),2.5",
    ],
)
def test_columns_in_different_units_are_converted(tmp_path, text):
    shop = read_flow_shop(write(tmp_path, lines(text)))
    assert (times_of(shop), shop.due.tolist()) == ([[30, 90]], [150])
    assert "converted to minutes" in shop.reading


def test_units_in_the_other_problems():
    plant = problems.ProcessSequencing.read(
        {
            "operations": pd.DataFrame({"part": "A", "operation": 1, "machine": "M", "time (min)": [3]}),
            "parts": pd.DataFrame({"part": ["A"], "volume": [5]}),
            "machines": pd.DataFrame({"machine": ["M", "N"], "capacity (h)": [2, 1]}),
            "transport": pd.DataFrame({"from": ["M"], "to": ["N"], "time (s)": [30]}),
        }
    )
    assert (plant.capacity.tolist(), plant.transport[0, 1]) == ([120, 60], 0.5)
    frame = pd.DataFrame({"job": ["A"], "Saw (min)": ["(1, 2, 3)"], "Oven (h)": ["(1, 2, 3)"]})
    assert problems.FuzzyFlowShop.read(frame).durations[3].tolist() == [[3, 180]]


@pytest.mark.parametrize(
    "text",
    [
        "job,machine,time,,Key,Is / A,Saw,3,,S,saw / ,,,,M,mill / A,Mill,2 / B,Saw,4 / B,Mill,1 / ,,,,D,die",
        "job,machine,time,,Machine,Hall / A,Saw,3,,Saw,1 / A,Mill,2,,Mill,2 / B,Saw,4 / B,Mill,1",
        "Machine,Hall,,job,machine,time / Saw,1,,A,Saw,3 / Mill,2,,A,Mill,2 / ,,,B,Saw,4 / ,,,B,Mill,1",
        "job,machine,time / A,Saw,3,,Legend / A,Mill,2,,1,urgent / B,Saw,4 / B,Mill,1 / ,,,,2,later",
        "job,,machine,,time / A,,Saw,,3 / ,,Mill,,2 / B,,Saw,,4 / ,,Mill,,1",
        "job,Saw,Mill,,Code,Rate / A,3,2,,Saw,40 / B,4,1",
        "job,Saw,Mill,,Code,Rate / A,3,2,,Saw,40 / B,4,1,,Mill,50 / ,,,,Oven,60 / ,,,,Press,70",
    ],
)
def test_a_legend_beside_the_table_is_no_part_of_it(tmp_path, text):
    assert routes_of(read_flow_shop(write(tmp_path, lines(text)))) == ROUTES


def test_columns_beyond_a_gap_may_belong_to_the_table(tmp_path):
    shop = read_job_shop(write(tmp_path, lines("job,machine,time,,note,due / A,Saw,3,,soon,9 / A,Mill,2")))
    assert shop.due.tolist() == [9]
    shop = read_job_shop(write(tmp_path, lines("job,machine,time,,job,due / A,Saw,3,,B,9 / B,Mill,2")))
    assert '"due"' in shop.warnings[0]


def test_a_table_with_the_right_name_wins_over_a_scratch_sheet(tmp_path):
    scratch = [["job", "machine", "duration"], ["X", "Saw", 1]]
    path = write_workbook(tmp_path, Sheet1=scratch, tasks=[["Job ID", "Machine ID", "Task Runtime"], *ROWS])
    assert routes_of(read_job_shop(path)) == ROUTES
    path = write_workbook(tmp_path, Sheet1=scratch, tasks=[["Job ID", "Machine ID", "Czas"], *ROWS])
    with pytest.raises(ValueError, match='sheet "tasks": there is no column "duration"'):
        read_job_shop(path)
    assert routes_of(read_job_shop(path, columns="duration:Czas")) == ROUTES


def test_the_fault_is_named_in_the_table_that_nearly_fits(tmp_path):
    write(tmp_path, lines("job,grade / A,1 / B,2"), "jobs.csv")
    write(tmp_path, lines("job,machine,Czas / A,Saw,3 / A,Mill,2 / B,Saw,4"), "tasks.csv")
    with pytest.raises(ValueError, match=r'tasks\.csv: there is no column "duration"'):
        read_job_shop(tmp_path)


def test_a_table_of_jobs_under_other_labels(tmp_path):
    write(tmp_path, lines("job,machine,time / 1,Saw,3 / 2,Saw,4"), "operations.csv")
    write(tmp_path, lines("Id,Job No,due / 2,W-8,5 / 1,W-7,9"), "jobs.csv")
    assert read_job_shop(tmp_path).due.tolist() == [9, 5]
    write(tmp_path, lines("Job No,due / W-8,2 / W-7,1"), "jobs.csv")
    with pytest.raises(ValueError, match=r'do not match.*"W-8", "W-7".*"1", "2"'):
        read_job_shop(tmp_path)
    assert read_job_shop(tmp_path, ignore="jobs").jobs == ("1", "2")
    write(tmp_path, lines("order,product,due / W-8,2,5 / W-7,2,9"), "jobs.csv")
    with pytest.raises(ValueError, match=r"orders for the products.*flexible-shop"):
        read_job_shop(tmp_path)
