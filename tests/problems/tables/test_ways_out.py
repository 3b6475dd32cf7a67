"""Each piece of advice, followed to the letter, ends in the right plan."""

import re

import pandas as pd
import pytest

from shopfront.experiments import Result, solve
from shopfront.problems import FlexibleShop, FlowShop, FuzzyFlowShop, JobShop
from shopfront.problems.tables.limits import MAX_JOBS, TooLargeError
from tests.problems.tables.files import write, write_workbook

HOURS = "setting,value; start,2027-03-01 00:00; time_unit,hours"
SAW = "job,machine,duration; A,Saw,8"


def saved(folder, **tables):
    for name, text in tables.items():
        write(folder, text.replace("; ", "\n") + "\n", f"{name}.csv")
    return folder if len(tables) > 1 else folder / f"{name}.csv"


def complaints(path, **options):
    try:
        return " ".join(FlexibleShop.read(path, **options).warnings)
    except ValueError as error:
        return str(error)


def followed(path, option, **options):
    """The shop after pasting the first value that is advised for an option, until nothing is left to say."""
    for _ in range(3):
        if not (said := complaints(path, **options)):
            return FlexibleShop.load(path, objectives="makespan", **options)
        quoted, bare = re.search(rf'\b{option}=(?:"(.*?)"|([\w:-]+))', said).groups()
        options[option] = quoted or bare
    pytest.fail(said)


@pytest.mark.parametrize(
    ("option", "tables", "makespan"),
    [
        (
            "columns",
            {
                "operations": "job,machine,duration,family; A,Kiln,3,red; B,Kiln,4,blue",
                "changeovers": "From shade,To shade,Czas; red,blue,20; blue,red,9",
            },
            27,
        ),
        (
            "columns",
            {"plan": "Ordre,Poste,Temps; A,Saw,3; A,Mill,2; B,Saw,4; B,Mill,1; C,Saw,1; C,Mill,1"},
            9,
        ),
        ("columns", {"plan": "Sales order,machine,Task runtime; A,Saw,3; A,Mill,2"}, 5),
        ("columns", {"plan": "job,machine,Time (shifts); A,Saw,3"}, 3),
        ("columns", {"plan": "job,machine,unit_time,Qty (1000); A,Saw,3,2"}, 6),
        ("columns", {"plan": "job,Wo,duration; A,Saw,3; A,Mill,2"}, 5),
        (
            "columns",
            {
                "routes": "product,machine,Pieces per hour; Cap,Press,30",
                "orders": "order,part,qty; A,Cap,120",
            },
            4,
        ),
        ("columns", {"orders": "order,Area,due; A,90,9", "machines": "machine,speed; Loom,30"}, 3),
        ("tables", {"operations": SAW, "repairs": "machine,from,to; Saw,2,5"}, 11),
        ("ignore", {"operations": SAW, "machines": "machine,Hall,x; Saw,a,b", "duration": "a,b; x,y"}, 8),
        ("ignore", {"operations": SAW, "downtime": "from,to,job; 2,5,B"}, 11),
        ("keep", {"operations": "job,machine,duration,Drawing; A,Saw,8,D-1"}, 8),
        ("layout", {"times": "job,Cut,Weld; A,3,2; B,4,1"}, 8),
        ("layout", {"times": "job,step,Old,New; A,1,3,; A,2,,2"}, 5),
        ("time_format", {"plan": "job,machine,Time (min); A,Saw,45:30"}, 45.5),
        ("time_format", {"operations": "job,machine,time; A,Saw,1:30", "settings": HOURS}, 1.5),
        ("time_unit", {"plan": "job,machine,time; A,Saw,1h 30m; A,Mill,20 min"}, 110),
        ("day_numbers", {"operations": SAW, "jobs": "job,release; A,46448.5", "settings": HOURS}, 44),
        ("day_numbers", {"operations": SAW, "jobs": "job,release; A,20270303", "settings": HOURS}, 56),
        ("day_numbers", {"operations": SAW, "downtime": "from,to; 46447,47000", "settings": HOURS}, 13280),
    ],
)
def test_advice_leads_to_the_right_plan(tmp_path, option, tables, makespan):
    path = saved(tmp_path, **tables)
    assert complaints(path)
    assert followed(path, option).evaluate()["makespan"] == makespan


def test_each_guess_is_made_once_for_the_whole_source(tmp_path):
    path = saved(tmp_path, plan="job,machine,setup,Time (min); A,Saw,2:30,45:00")
    data = FlexibleShop.read(path)
    assert (data.setup[0], data.duration[0], len(data.warnings)) == (2.5, 45, 1)
    assert FlexibleShop.read(path, time_format="h:mm").setup[0] == 150
    path.unlink()
    path = saved(tmp_path, operations=SAW, jobs="job,release,due; A,46448,46449", settings=HOURS)
    assert len(FlexibleShop.read(path).warnings) == 1
    assert FlexibleShop.read(path, day_numbers=False).due[0] == 46449


@pytest.mark.parametrize(
    "heading", ["Pieces per hour", "Qty/h", "units (per min)", "max wait time", "Wait (max)"]
)
def test_a_rate_is_no_quantity_and_a_longest_wait_no_lag(tmp_path, heading):
    data = FlexibleShop.read(saved(tmp_path, plan=f"job,machine,unit_time,{heading}; A,Saw,2,30"))
    assert (data.duration[0], data.lag[0]) == (2, 0)
    assert f'leaves out the column "{heading}"' in data.warnings[0]


@pytest.mark.parametrize("name", ["Line", "Batch", "MC", "Stage", "Part"])
@pytest.mark.parametrize("rows", ["machine,count; Cut,1; {},2", "machine,group,count; Cut,,; {},G,2"])
def test_a_machine_is_no_header_whatever_it_is_called(tmp_path, name, rows):
    data = FlexibleShop.read(saved(tmp_path, jobs="job,duration; A,4", machines=rows.format(name)))
    assert (data.machines, data.warnings) == (("Cut", f"{name} 1", f"{name} 2"), ())


@pytest.mark.parametrize(
    ("tables", "makespan"),
    [
        ({"jobs": "job,duration,family; A,1,1.0; B,1,2.0", "changeovers": "from,to,time; 1,2,7; *,*,1"}, 9),
        ({"plan": "job,operation,machine,duration,after; A,10,Saw,8,; A,20,Mill,3,10.0"}, 11),
        ({"plan": "job,operation,machine,duration; A,K2,Saw,2; A,K1,Mill,2; B,Z1,Saw,1"}, 5),
        (
            {"operations": SAW, "downtime": "from,to; 2027-03-01 04:00,2027-03-01 24:00", "settings": HOURS},
            28,
        ),
        ({"operations": SAW, "shifts": "days,from,to; Mon-Fri,0600,1300", "settings": HOURS}, 31),
        ({"operations": SAW, "shifts": "days,hours; 1-5,6-13", "settings": HOURS}, 31),
        ({"operations": "job,machine,duration; A,Saw,90 min; A,Mill,2", "settings": HOURS}, 3.5),
        (
            {
                "jobs": "job,duration (min),family; A,1,x; B,1,y",
                "changeovers": "from (h),x,y; x,0,0.5; y,1,0",
            },
            32,
        ),
        (
            {
                "operations": "job,machine,quantity; A,Saw,15",
                "machines": "machine,Speed (pcs/h); Saw,30",
                "settings": "setting,value; time_unit,minutes",
            },
            30,
        ),
        ({"plan": "2 2; 0 5; 1 2 0 1 1 4"}, 10),
    ],
)
def test_everyday_spellings_load(tmp_path, tables, makespan):
    shop = FlexibleShop.load(saved(tmp_path, **tables))
    assert (shop.evaluate()["makespan"], shop.warnings) == (makespan, ())


FOREIGN = {
    "Plan": [["Nr", "Platz", "Zeit", "Farbe"], ["A", "Saw", 3, "red"]],
    "Stops": [["Platz", "Ab", "Zeit"], ["Saw", 1, 5]],
}
NAMES = "job:Nr,machine:Platz,operations.duration:Zeit,downtime.from:Ab,downtime.to:Zeit"


@pytest.mark.parametrize(
    "sheet",
    [
        None,
        [
            ["table", "column", "heading"],
            *(["operations", None, "Plan"], ["downtime", None, "Stops"], [None, "keep", "Farbe"]),
            *([None, "job", "Nr"], [None, "machine", "Platz"], ["operations", "duration", "Zeit"]),
            *(["downtime", "from", "Ab"], ["downtime", "to", "Zeit"]),
        ],
        [["operations", "Plan"], ["downtime", "Stops"], ["keep", "Farbe"]]
        + [pair.split(":") for pair in NAMES.split(",")],
    ],
)
def test_one_heading_may_mean_two_things_in_two_tables(tmp_path, sheet):
    options = {"tables": "operations:Plan,downtime:Stops", "columns": NAMES, "keep": "Farbe"}
    path = write_workbook(tmp_path, **FOREIGN | ({"columns": sheet} if sheet else {}))
    shop = FlexibleShop.load(path, **({} if sheet else options))
    assert (shop.evaluate()["makespan"], shop.warnings, list(shop.kept_columns())) == (7, (), ["Farbe"])


def test_a_sheet_that_only_describes_the_columns_is_not_taken_for_names(tmp_path):
    rows = [["job", "machine", "duration"], ["A", "Saw", 3]]
    path = write_workbook(tmp_path, plan=rows, columns=[["column", "meaning"], ["job", "the order"]])
    assert 'leaves out the table "columns"' in complaints(path)


@pytest.mark.parametrize(
    ("options", "fault"),
    [
        ({"tables": "downtime:repair work"}, 'no table "repair work".*Did you mean "repairs"'),
        ({"tables": "downtimes2:repairs"}, "no such table is read"),
        ({"keep": "Colour"}, 'no column "Colour"'),
        ({"columns": "operations.colour:duration"}, "duration"),
    ],
)
def test_a_slip_in_an_option_is_refused(tmp_path, options, fault):
    with pytest.raises(ValueError, match=fault):
        FlexibleShop.read(saved(tmp_path, operations=SAW, repairs="from,to; 1,2"), **options)


def test_sheets_of_one_name_go_by_their_files(tmp_path):
    for name, rows in (("operations", [SAW.split("; ")[0], "A,Saw,8"]), ("downtime", ["from,to", "2,5"])):
        write_workbook(tmp_path, Tabelle1=[row.split(",") for row in rows]).rename(tmp_path / f"{name}.xlsx")
    assert FlexibleShop.load(tmp_path).evaluate()["makespan"] == 11


@pytest.mark.parametrize("kind", [FlexibleShop, JobShop, FlowShop, FuzzyFlowShop])
def test_kept_columns_follow_the_schedule_and_change_no_checksum(kind):
    times = ["(1, 2, 3)"] * 4 if kind is FuzzyFlowShop else [1, 2, 3, 4]
    plain = {
        "operations": pd.DataFrame(
            {"job": [*"ABAB"], "step": [2, 2, 1, 1], "machine": [*"NNMM"], "time": times}
        ),
        "jobs": pd.DataFrame({"job": ["B", "A"], "weight": [2, 1]}),
    }
    more = {
        "operations": plain["operations"].assign(Drawing=["a2", "b2", "a1", None]),
        "jobs": plain["jobs"].assign(Customer=["=Mill", "007"]),
    }
    shop = kind.load(more, keep="drawing")
    assert shop.schedule()[["job", "machine"]].sum(axis=1).tolist() == ["AM", "AN", "BM", "BN"]
    expected = {"Drawing": ["a1", "a2", "", "b2"], "Customer": ["007", "007", "=Mill", "=Mill"]}
    assert shop.kept_columns().to_dict("list") == expected
    assert (shop.checksum, shop.warnings) == (kind.load(plain).checksum, ())
    assert kind.load(plain).kept_columns().shape == (4, 0)


def test_kept_columns_survive_in_a_stored_result(tmp_path):
    shop = JobShop.load(saved(tmp_path, plan="job,machine,duration,Part name; A,Saw,3,Pin; B,Saw,2,Cap"))
    solve(shop, "nsga2", evaluations=20, seed=1).save(tmp_path / "run")
    assert Result.load(tmp_path / "run").problem.kept_columns()["Part name"].tolist() == ["Pin", "Cap"]


def test_too_many_jobs_are_refused_before_their_routes_are_read():
    jobs = pd.DataFrame({"job": range(MAX_JOBS + 1), "machine": "Saw", "duration": "?"})
    with pytest.raises(TooLargeError, match="100,001 jobs"):
        FlexibleShop.read(jobs)
