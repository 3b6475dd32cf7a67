import random
from datetime import datetime

import numpy as np
import pandas as pd
import pytest

from shopfront.problems.shop.readers import read_flow_shop, read_job_shop
from tests.problems.tables.files import routes_of, write, write_workbook

ROUTES = {"A": [("Saw", 3), ("Mill", 2), ("Saw", 1)], "B": [("Mill", 4), ("Saw", 0)]}
NUMBERED = {"1": [("2", 5), ("1", 7), ("3", 4)], "2": [("1", 6), ("3", 8), ("2", 9)]}
CALENDAR = {"start": "2026-03-02 06:00", "time_unit": "hours"}


def lines(text):
    return text.replace(" / ", "\n") + "\n"


def read(folder, text, **options):
    return read_job_shop(write(folder, lines(text)), **options)


@pytest.mark.parametrize(
    "text",
    [
        "job,machine,duration / A,Saw,3 / B,Mill,4 / A,Mill,2 / B,Saw,0 / A,Saw,1",
        "Order No.,Work Centre,Processing Time (min) / A,Saw,3 / ,Mill,2 / ,saw,1 / B,MILL,4 / ,Saw,0",
        "JobID,Op,ResourceName,Hours / A,30,Saw,1 / A,5,Saw,3 / A,20,Mill,2 / B,2,Saw,0 / B,1,Mill,4",
        "job,operation,machine,time / A,O10,Saw,1 / A,O1,Saw,3 / A,O2,Mill,2 / B,O2,Saw,0 / B,O1,Mill,4",
        "job,order,machine,time / A,3,Saw,1 / A,1,Saw,3 / A,2,Mill,2 / B,2,Saw,0 / B,1,Mill,4",
        "job,order,machine,time / A,71,Saw,3 / A,71,Mill,2 / A,71,Saw,1 / B,72,Mill,4 / B,72,Saw,0",
        "part,operation,machine,time / A,cut,Saw,3 / A,face,Mill,2 / A,cut,Saw,1 / B,x,Mill,4 / B,y,Saw,0",
        "order,part,machine,time / A,x,Saw,3 / A,x,Mill,2 / A,x,Saw,1 / B,y,Mill,4 / B,y,Saw,0",
        "job,Machine 1,Time 1,Machine 2,Time 2,Machine 3,Time 3 / A,Saw,3,Mill,2,Saw,1 / B,Mill,4,Saw,0",
        "job machine time / A Saw 3 / A Mill 2 / A Saw 1 / B Mill 4 / B Saw 0",
    ],
)
def test_tables_of_operations(tmp_path, text):
    assert routes_of(read(tmp_path, text)) == ROUTES


@pytest.mark.parametrize(
    "text",
    [
        "2 3 / 2 5 1 7 3 4 / 1 6 3 8 2 9",
        "# a comment / Two jobs, three machines / 2 3 / 2 5 1 7 3 4 -1 -1 / 1 6 3 8 2 9 -1 -1",
        "2,3,,,, / 2,5,1,7,3,4 / 1,6,3,8,2,9",
        "2 5 1 7 3 4 / 1 6 3 8 2 9",
        "2 3 / Times / 5 7 4 / 6 8 9 / Machines / 2 1 3 / 1 3 2",
        "Machines / 2,1,3 / 1,3,2 / Processing times / 5,7,4 / 6,8,9",
        "2 3 / 5 7 4 / 6 8 9 / 2 1 3 / 1 3 2",
        "2 3 123456789 987654321 30 20 / 5 7 4 / 6 8 9 / 2 1 3 / 1 3 2",
    ],
)
def test_text_layouts(tmp_path, text):
    assert routes_of(read(tmp_path, text)) == NUMBERED


@pytest.mark.parametrize(
    ("routes", "times", "expected"),
    [
        ("2,1,3 / 1,3,2", "5,7,4 / 6,8,9", NUMBERED),
        ("job,1,2,3 / 2,1,3,2 / 1,2,1,3", "job,1,2,3 / 1,5,7,4 / 2,6,8,9", NUMBERED),
        ("Op1,Op2,Op3 / 2,1,3 / 1,3,2", "Op1,Op2,Op3 / 5,7,4 / 6,8,9", NUMBERED),
        ("job,op1,op2,op3 / A,Saw,Mill,Saw / B,Mill,Saw", "job,op1,op2,op3 / A,3,2,1 / B,4,0", ROUTES),
        ("job,a,b,c / 1,2,1,3 / 2,1,3,2", "job,M1,M2,M3 / 1,7,5,4 / 2,6,9,8", NUMBERED),
        ("job,M1,M2,M3 / 1,2,1,3 / 2,1,3,2", "job,M1,M2,M3 / 1,5,7,4 / 2,6,8,9", NUMBERED),
        ("A,Saw,Mill,Saw / B,Mill,Saw", "A,3,2,1 / B,4,0", ROUTES),
        (
            "job,1st,2nd / A,Mill,Saw / B,Saw",
            "job,Saw,Mill / A,1,2 / B,3",
            {
                "A": [("Mill", 2), ("Saw", 1)],
                "B": [("Saw", 3)],
            },
        ),
    ],
)
def test_routes_and_times_in_two_files_or_sheets(tmp_path, routes, times, expected):
    one, other = write(tmp_path, lines(routes), "a.csv"), write(tmp_path, lines(times), "b.csv")
    assert routes_of(read_job_shop(tmp_path)) == expected
    assert routes_of(read_job_shop(one, second_file=other)) == expected
    assert routes_of(read_job_shop(other, second_file="a.csv")) == expected
    times, routes = ([row.split(",") for row in text.split(" / ")] for text in (times, routes))
    path = write_workbook(
        tmp_path, **{"Processing Time": times, "Machines Sequence": routes, "About": [["x"]]}
    )
    assert routes_of(read_job_shop(path)) == expected


@pytest.mark.parametrize(
    ("times", "message"),
    [
        ("job,a,b / A,1,2", "routes for 2 jobs, but times for 1"),
        ("job,a,b / A,1,2 / B,3,", 'times.csv, line 3, column "b": the time is missing'),
        ("job,a,b / A,1,2 / C,3,4", 'line 3: job "C" has no route'),
    ],
)
def test_routes_and_times_must_agree(tmp_path, times, message):
    write(tmp_path, lines("job,a,b / A,1,2 / B,2,1"), "routes.csv")
    write(tmp_path, lines(times), "times.csv")
    with pytest.raises(ValueError, match=message):
        read_job_shop(tmp_path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 2 / 0 1 1 2 / 1 3 0 4", "line 3: line 1 promises 3 jobs"),
        ("2 2 / 0 1 1 2 / 1 3 0", "line 3: a machine or a time is missing"),
        ("3 2 / 0 1 1 2 / 1 3 0 4 / 0 5", "line 4: this job has 1 of 2 operations"),
        ("2 2 / 0 1 1 -2 / 1 3 0 4", 'line 2: "-2" is negative'),
        ("2 2 / 0 1 1 2 / 1 3 0 x", 'line 3: "x" is not a number'),
        ("2 2 / 0 1 1 2 / 1 3 7 4", "line 3: there is no machine 7"),
        ("2 2 / Times / 1 2 / 3 4 / Machines / 1 2", "line 6.*routes for 1 job"),
        ("2 2 / Times / 1 2 / 3 4", "line 4: no routes"),
        ("job,machine,duration / A,Saw,1 / A,,2", 'line 3, column "machine"'),
        ("job,machine,duration / A,Saw,1 / A,Mill,", 'line 3, column "duration"'),
        ("job,step,machine,duration / A,1,Saw,1 / A,1,Mill,2", 'line 3.*operation "1" twice'),
        ("job,step,machine,duration / A,,Saw,1 / A,2,Mill,2", 'line 2, column "step"'),
        ("job,machine,duration,due / A,Saw,1,5 / A,Mill,2,6", 'line 3, column "due".*another due'),
        ("job,step,machine,time / A,?,Saw,1 / A,2,Mill,2 / A,1,Oven,2", 'line 2, column "step"'),
        ("job,Saw,Mill / A,1,2", "second_file.*flow shop"),
        ("Zlecenie,Maszyna,Czas / A,Saw,1", "columns="),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, text, message):
    with pytest.raises(ValueError, match=message):
        read(tmp_path, text)


def test_columns_in_another_language(tmp_path):
    text = "Zlecenie;Krok;Maszyna;Czas;Termin / A;2;Piła;1,5;9 / A;1;Piec;2;9"
    shop = read(
        tmp_path, text, columns="job:Zlecenie,operation:Krok,machine:Maszyna,duration:Czas,due:Termin"
    )
    assert (routes_of(shop), shop.due.tolist()) == ({"A": [("Piec", 2), ("Piła", 1.5)]}, [9])


def test_a_table_of_jobs_gives_their_terms():
    operations = pd.DataFrame({"job": ["A", "B", "C"], "machine": [1, 2, 1], "duration": [1.5, 2, 3]})
    jobs = pd.DataFrame({"job": ["B", "A"], "release": [4, None], "due": [None, 8], "weight": [2, 3]})
    shop = read_job_shop({"operations": operations, "jobs": jobs})
    np.testing.assert_array_equal(
        [shop.release, shop.due, shop.weight], [[0, 4, 0], [8, np.nan, np.nan], [3, 2, 1]]
    )
    with pytest.raises(ValueError, match='table "jobs", row 1, column "job": job "B" has no operations'):
        read_job_shop({"operations": operations.drop(1), "jobs": jobs})


def test_one_instance_of_many_is_chosen_by_name_or_number(tmp_path):
    text = (
        "Two instances. / instance one / a 1x2 / 1 2 / 0 1 1 2 / +++++ / instance two / 1 2 / 1 3 0 4 / END"
    )
    with pytest.raises(ValueError, match=r'2 instances: "one", "two".*instance='):
        read(tmp_path, text)
    for wanted in ("TWO", 2, "2"):
        shop = read(tmp_path, text, instance=wanted)
        assert (shop.name, routes_of(shop)) == ("two", {"1": [("1", 3), ("0", 4)]})
    with pytest.raises(ValueError, match='no instance "3"'):
        read(tmp_path, text, instance=3)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("2026-03-03", "2026-03-13 14:30"),
        ("03.03.2026", "13.03.2026 14:30"),
        ("3/3/26", "3/13/26 2:30 PM"),
        ("3 Mar 2026", "March 13 2026 14:30:00"),
        ("18", "2026/03/13 14:30"),
        ("46084", "46094.604166666664"),
    ],
)
def test_due_dates_in_the_calendar(tmp_path, first, second):
    shop = read(tmp_path, f"job,machine,time,due / A,Saw,1,{first} / B,Saw,1,{second}", **CALENDAR)
    assert shop.due.tolist() == pytest.approx([18, 11 * 24 + 8.5])
    assert (shop.start, shop.time_unit) == ("2026-03-02T06:00:00", "hours")


def test_dates_need_a_calendar_and_an_order_of_day_and_month(tmp_path):
    text = "job,machine,time,due / A,Saw,1,03/04/2026"
    with pytest.raises(ValueError, match=r"line 2.*start=.*time_unit="):
        read(tmp_path, text)
    with pytest.raises(ValueError, match=r"line 2.*day_first=true"):
        read(tmp_path, text, **CALENDAR)
    assert read(tmp_path, text, day_first="true", **CALENDAR).due[0] == 32 * 24 - 6
    assert read(tmp_path, text, day_first=False, **CALENDAR).due[0] == 2 * 24 - 6
    with pytest.raises(ValueError, match="time_unit=minutes"):
        read(tmp_path, "job,machine,time (min) / A,Saw,1", **CALENDAR)


def test_a_release_before_the_start_is_at_once_and_a_due_date_overdue(tmp_path):
    rows = [
        ["job", "machine", "time", "release", "due"],
        ["A", 1, 1, datetime(2026, 2, 1), datetime(2026, 3, 2)],
    ]
    shop = read_job_shop(write_workbook(tmp_path, Plan=rows), **CALENDAR)
    assert (shop.release[0], shop.due[0]) == (0, -6)


@pytest.mark.parametrize("reader", [read_job_shop, read_flow_shop])
def test_a_damaged_file_is_read_or_refused_but_never_crashes(tmp_path, reader):
    samples = [
        "job,step,machine,time,due / A,1,Saw,3,9 / A,2,Mill,2,9 / B,1,Saw,4,2026-03-04 / B,2,Mill,1,",
        "instance a / 2 3 / 0 5 1 7 2 4 / 0 6 1 8 2 9 / instance b / 1 2 / 0 1 1 2",
        "2 3 123456789 5 4 / Times / 5 7 4 / 6 8 9 / Machines / 1 2 3 / 1 2 3",
        "Plan / Machine;A;B / M1;1,5;2 / M2;3;4 / due;5;6",
        "job,machine 1,time 1,machine 2,time 2 / A,Saw,3,Mill,2 / B,Saw,4,Mill,1",
    ]
    messages = []
    for _ in range(500):
        text = lines(random.choice(samples))
        for _ in range(random.randint(1, 3)):
            i = random.randrange(len(text) + 1)
            text = (
                text[:i] + random.choice(["", "", *'\n,; "#0-x(']) + text[i + random.choice([0, 1, 6, 99]) :]
            )
        try:
            reader(write(tmp_path, text), instance=1, **CALENDAR)
        except ValueError as error:
            messages.append((str(error), text))
    assert messages
    assert [pair for pair in messages if "shop.csv" not in pair[0]] == []
