import csv
from dataclasses import fields
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from shopfront.problems import FlexibleShop, FlowShop, JobShop, check_schedule
from shopfront.problems.flexible_shop.readers import flexible_shop_names, read_flexible_shop
from shopfront.problems.shop.data import ShopData

from .shops import frames, random_solution

ROUTE = "job,machine,duration; A,Saw,3; A,Mill,2; B,Saw,4"
FAMILIES = "job,machine,duration,family; A,Saw,1,red; B,Saw,1,blue"
CALENDAR = "setting,value; start,2027-01-08 00:00; time_unit,hours"  # a Friday


def read(options=None, **tables):
    return read_flexible_shop(frames(**tables), **options or {})


def options_of(data):
    """Each operation's run time by machine."""
    found = {}
    for operation, machine, time in zip(data.operation_of, data.machine, data.duration, strict=True):
        key = data.jobs[data.job_of[operation]], data.operations[operation]
        found.setdefault(key, {})[data.machines[machine]] = time
    return found


def test_products_quantities_groups_counts_and_speeds():
    data = read(
        operations="product,operation,machine,duration,unit_time,quantity; Pin,20,Wash,3,,;"
        "Pin,10,Lathe,2,0.5,; Pin,10,Old 2,9,,; Cap,10,Old|Wash,,2,5; Unordered,10,Wash,1,,",
        jobs="job,product,quantity; 007,Pin,20; 008,cap,6",
        machines="machine,group,count,speed,rate; Old,Lathe,2,,1; New,Lathe,,2,5; Wash,,,,",
    )
    assert options_of(data) == {
        ("007", "10"): {"Old 1": 12, "Old 2": 9, "New": 6},
        ("007", "20"): {"Wash": 3},
        ("008", "10"): {"Old 1": 10, "Old 2": 10, "Wash": 10},
    }
    assert data.groups == ("Lathe", "Lathe", "Lathe", "")
    assert data.rate.tolist() == [1, 1, 5, 0]
    assert data.warnings == ()


@pytest.mark.parametrize("cell", ["M1|M2", "M1, M2", "[M1 M2]", "['M1', 'M2']", "(M1;M2)", "M1 | M2|M1"])
def test_lists_of_machines(cell):
    data = read_flexible_shop(pd.DataFrame({"job": ["A"], "machine": [cell], "duration": [2]}))
    assert options_of(data) == {("A", "1"): {"M1": 2, "M2": 2}}


@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("Order,Work Centre,Qty,Cycle Time,Setup Time", {}),
        ("order_id,machine_id,Order Quantity,minutes_per_unit,Setup (min)", {}),
        ("Job,Resource,Pieces,Run time (min/pc),Set-up", {}),
        ("a,b,c,d,e", {"columns": "job:a,machine:b,quantity:c,unit_time:d,setup:e"}),
    ],
)
def test_headings(header, options):
    data = read(options, operations=f"{header}; W1,Saw,40,2,7; W2,Saw,5,3,0")
    assert (data.duration.tolist(), data.setup.tolist(), data.warnings) == ([80, 15], [7, 0], ())


def test_times_are_converted_to_the_unit():
    data = read({"time_unit": "minutes"}, operations="job,machine,duration (h),setup (min); A,Saw,2,5")
    assert (data.duration[0], data.setup[0]) == (120, 5)


def test_jobs_alone_are_one_operation_each():
    data = read(jobs="job,quantity,family; A,60,red; B,40,", machines="machine,speed; L1,20; L2,10")
    assert options_of(data) == {("A", "1"): {"L1": 3, "L2": 6}, ("B", "1"): {"L1": 2, "L2": 4}}
    assert data.family.tolist() == [0, 0, -1, -1]
    assert read(jobs="job,duration,due; A,3,4; B,2,9").duration.tolist() == [3, 2]


def test_a_matrix_of_stages_with_its_machines():
    data = read(times="job,Cut,Sew,due; A,3,4,9; B,2,6,8", machines="machine,count; Cut,1; Sew,2")
    assert options_of(data)["B", "2"] == {"Sew 1": 6, "Sew 2": 6}
    assert data.due.tolist() == [9, 8]
    assert read(times="job,Cut,Sew; A,3,4", machines="stage,machines; Cut,1; Sew,2").machines == data.machines


def test_a_column_order_may_number_a_products_steps():
    data = read(routes="product,order,machine,time; P,2,S,1; P,1,M,4", orders="order,product; 1,P; 2,P")
    assert data.duration.tolist() == [4, 1, 4, 1]


def test_after_gives_exactly_the_predecessors():
    data = read(
        operations="job,operation,machine,duration,after; T,join,B,2,top|legs; T,top,S,4,; T,legs,L,6,"
    )
    assert data.operations == ("top", "legs", "join")
    assert data.arcs.tolist() == [[0, 2], [1, 2]]


def test_a_name_is_a_choice_unless_it_returns_to_its_machine():
    data = read(
        operations="job,task,machine,time; A,cut,S1,4; A,cut,S2,6; A,test,Q,1; A,drill,D,2; A,test,Q,3"
    )
    assert list(options_of(data).values()) == [{"S1": 4, "S2": 6}, {"Q": 1}, {"D": 2}, {"Q": 3}]


def test_a_matrix_of_changeovers_leads_from_row_to_column():
    matrix = read(operations=FAMILIES, changeovers=",red,blue; red,-,5; blue,2,")
    listed = read(operations=FAMILIES, changeovers="from,to,time; blue,red,2; red,blue,5")
    assert sorted(matrix.changeovers.tolist()) == sorted(listed.changeovers.tolist())
    assert FlexibleShop(matrix).evaluate("A B")["makespan"] == 7


def test_a_machine_takes_its_own_rows_or_else_its_groups():
    data = read(
        operations=ROUTE,
        machines="machine,group; Saw,Cut; Laser,Cut; Mill,",
        shifts="machine,days,from,to; ,Sat,7,12; Cut,Sun,22:00,06:00; Laser,Thursday,2:30 pm,24:00",
        downtime="machine,from,to; Cut,1,2; ,2027-01-09,2027-01-10",
        settings=CALENDAR,
    )
    assert data.shifts.tolist() == [[0, 70, 78], [1, 158.5, 168], [2, 31, 36]]
    assert data.downtime.tolist() == [[0, 1, 2], [1, 1, 2], [-1, 24, 48]]


def test_an_option_wins_over_a_setting_and_one_date_settles_all():
    tables = {"operations": ROUTE, "downtime": "from,to; 02/01/2027,13/01/2027"}
    settings = "setting,value; start,01/01/2027; Time unit,days; now,03/01/2027"
    assert read(**tables, settings=settings).now == 2
    data = read({"time_unit": "hours", "now": 5}, **tables, settings=settings)
    assert (data.now, data.downtime.tolist()) == (5, [[-1, 24, 288]])


def test_a_workbook_may_name_its_objectives():
    tables = frames(operations=ROUTE, settings="setting,value; objectives,max_workload")
    assert FlexibleShop.load(tables).objectives == ("max_workload",)
    assert FlexibleShop.load(tables, objectives="makespan").objectives == ("makespan",)


def test_tables_without_rows_change_nothing():
    headers = {
        "changeovers": "machine,from,to,time",
        "shifts": "days,from,to",
        "downtime": "from,to",
        "jobs": "job,due",
    }
    headers |= {"precedences": "before,after", "tools": "tool,count", "settings": "setting,value"}
    data = read(operations=ROUTE, progress="job,operation,machine,start,end", **headers)
    assert FlexibleShop(data).evaluate() == FlexibleShop(read(operations=ROUTE)).evaluate()


def test_progress_is_a_fact_even_on_another_machine():
    data = read(
        operations=ROUTE,
        machines="machine,speed; Saw,1; Mill,2",
        progress="job,operation,machine,start,end; A,1,Mill,-2,; B,1,Saw,0,1",
    )
    assert options_of(data)["A", "1"] == {"Mill": 1.5}
    np.testing.assert_equal(data.pins, [[0, -2, np.nan], [2, 0, 1]])


def test_pairs_that_cannot_occur_need_no_changeover():
    one_job = "job,machine,duration,family; A,Saw,1,a; A,Saw,1,b; A,Saw,1,c"
    read(operations=one_job, changeovers="from,to,time; a,b,1; b,c,1", machines="machine,family; Saw,a")
    read(operations=FAMILIES, changeovers="from,to,time; red,blue,1", precedences="before,after; A,B")


PROGRESS = "job,operation,machine,start,end;"
AFTER = "job,operation,machine,duration,after;"


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"operations": AFTER + "A,a,S,1,b; A,b,S,1,a"}, 'row ., column "after": .*circle: "a" before "b"'),
        ({"operations": AFTER + "A,a,S,1,c"}, 'row 1, column "after": operation "c" is not among'),
        ({"precedences": "before,after; A,B; B,A"}, 'precedences", row .*circle: "B" before "A" before "B"'),
        ({"precedences": "before,after; A,C"}, 'row 1, column "after": job "C" is not among the jobs'),
        ({"machines": "machine; Saw; Mills"}, 'row 2, column "machine": .* or group "Mill". Did you mean'),
        ({"machines": "machine,speed; Saw,1; Mill,0"}, 'row 2, column "speed": "Mill" has a speed of 0'),
        ({"machines": "machine,count; Saw,1.5; Mill,1"}, 'row 1, column "count": .*whole number'),
        ({"machines": "machine,count; Saw,2; Saw 2,1"}, 'row 2, .*another "Saw 2"'),
        ({"machines": "machine,count; Saw,1000000000; Mill,1"}, "limit is 10,000"),
        ({"jobs": "job,due; A,3; C,4"}, 'row 2, column "job": job "C" has no operations'),
        (
            {"operations": "product,machine,duration; Pin,S,1", "jobs": "job,product; A,Pin; B,Hub"},
            'row 2, column "product": product "Hub" has no route',
        ),
        (
            {"operations": "product,machine,unit_time; P,S,1", "jobs": "job,product,quantity; A,P,2; B,P,"},
            'row 1, column "unit_time": job "B" has no quantity',
        ),
        (
            {"operations": "job,machine,duration; A,S,1; B,S,"},
            'row 2, column "duration": job "B" has no time',
        ),
        ({"operations": "job,operation,machine,duration; A,1,S,1; A,1,S,2"}, "row 2, .*already, in row 1"),
        ({"operations": "job,machine,duration,needs; A,S,1,Jig"}, 'row 1, column "needs": tool "Jig" is not'),
        ({"operations": "job,duration; A,1; A,2"}, 'there is no column "machine"'),
        ({"tools": "tool,count; Jig,0"}, 'tools", row 1, column "count"'),
        (
            {"operations": FAMILIES, "changeovers": "from,to,time; red,blue,1"},
            'machine "Saw" has no changeover from "blue" to "red"',
        ),
        (
            {"operations": FAMILIES, "changeovers": "from,to,time; red,*,1; blue,*,1"}
            | {"machines": "machine,family; Saw,green"},
            'no changeover from "green" to "red"',
        ),
        ({"operations": FAMILIES, "changeovers": "from,to,time; *,*,1; *,*,2"}, "row 2: .*another time"),
        ({"shifts": "days,from,to; Mon,7,16"}, 'shifts": shifts need .* Set start and time_unit'),
        ({"shifts": "days,from,to; Mon,7,7", "settings": CALENDAR}, 'row 1, .*"Saw" no working time'),
        ({"shifts": "days,from,to; Moon,7,9", "settings": CALENDAR}, '"days": "Moon" does not name days'),
        ({"shifts": "days,from,to; Mon,7,25:00", "settings": CALENDAR}, '"25:00" is not a time of day'),
        ({"downtime": "machine,from,to; Oven,1,2"}, 'downtime", row 1, .*no machine or group "Oven"'),
        ({"downtime": "from,to; 2,2"}, 'row 1, column "to": this must come after'),
        (
            {"downtime": "from,to; 0,2099-01-01", "shifts": "days,from,to; Mon,7,9", "settings": CALENDAR},
            "limit of 520 weeks",
        ),
        ({"settings": "setting,value; strat,2027-01-01"}, 'row 1, .*Did you mean "start"'),
        ({"settings": "setting,value; now,2027-01-01"}, "now: .* Set start and time_unit"),
        ({"progress": PROGRESS + "A,3,Saw,0,"}, 'row 1, column "operation": operation "3" is not among'),
        ({"progress": PROGRESS + "A,1,Saw,0,; A,1,Saw,5,"}, "row 2, .*listed twice"),
        ({"progress": PROGRESS + "A,1,Saw,4,2"}, "row 1, .*the end lies before the start"),
        (
            {"progress": PROGRESS + "A,1,Saw,0,; B,1,Saw,2,"},
            r'row 2, .*"Saw" has job "A", operation 1 \(row 1\)',
        ),
        ({"progress": PROGRESS + "A,1,Saw,4,6; A,2,Mill,1,3"}, 'row 2, .*it follows job "A", operation 1'),
    ],
)
def test_bad_input_is_refused_by_place_and_name(tables, message):
    with pytest.raises(ValueError, match=message):
        read(**{"operations": ROUTE} | tables)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"jobs": "job,quantity; A,5; B,2"}, 'column "quantity" changes no time'),
        ({"jobs": "job,due,priority; A,5,1; B,2,2"}, 'the column "priority" of "jobs"'),
        ({"operations": "job,machine,duration,mould; A,S,1,T5"}, 'no table "tools"'),
        ({"operations": AFTER + "A,a,S,1,; A,b,S,1,"}, 'empty for "A"'),
        ({"changeovers": "from,to,time; *,*,1"}, "changeovers are not used"),
        ({"progress": PROGRESS + "A,2,Mill,0,2"}, "operation 1 before it is not listed"),
        ({"machines": "name,group; Saw,Cutting; Mill,Cutting."}, "look alike"),
        ({"settings": "setting,value; overtime,2"}, '"overtime" is not used'),
    ],
)
def test_what_looks_as_if_it_mattered_gets_a_warning(tables, message):
    (warning,) = read(**{"operations": ROUTE} | tables).warnings
    assert message in warning


@pytest.mark.parametrize(
    ("name", "text", "first"),
    [
        ("a.fjs", "2 2 1.5\n2 1 1 3 2 1 4 2 5\n1 1 2 6\n", 1),
        ("a.fjs", "2\t2\n2  1 0 3\n  2 0 4 1 5\n1 1 1 6\n", 0),
        ("a.txt", "2 2\n2 1 1 3 2 1 4 2 5\n1 1 2 6\n", 1),
    ],
)
def test_the_benchmarks_layout(tmp_path, name, text, first):
    (tmp_path / name).write_text(text)
    a, b = str(first), str(first + 1)
    assert list(options_of(read_flexible_shop(tmp_path / name)).values()) == [{a: 3}, {a: 4, b: 5}, {b: 6}]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2 2\n2 1 1 3\n1 1 2 6\n", "line 2: the numbers end"),
        ("2 2\n1 1 1 3 9\n1 1 2 6\n", "line 2: numbers are left over"),
        ("3 2\n1 1 1 3\n1 1 2 6\n", "promises 3 jobs, but there are 2"),
        ("2 2\n1 1 1 3\n1 1 3 6\n", "line 3: there is no machine 3"),
        ("1 2\n1 1 1 x\n", 'line 2: "x" is not a time'),
        ("1 2\n", "line 1: the numbers end"),
        ("999999999 2\n1 1 1 3\n", "too large"),
    ],
)
def test_a_damaged_benchmark_file(tmp_path, text, message):
    (tmp_path / "a.fjs").write_text(text)
    with pytest.raises(ValueError, match=message):
        read_flexible_shop(tmp_path / "a.fjs")


def test_a_workbook_without_the_further_rules_keeps_its_checksum():
    shop = FlexibleShop.load(Path(__file__).with_name("shop_without_people.xlsx"))
    assert shop.checksum == "addda2913cbe82080b70942ad751347327c93db7664c6edad185ee4df379609a"
    assert shop.evaluate() == {"makespan": 22072, "total_tardiness": 433202}
    assert not shop.warnings


def test_named_instances():
    assert len(flexible_shop_names()) == 20
    shop = FlexibleShop.load("MK10")
    assert (len(shop.jobs), len(shop.machines), len(shop.data.operations)) == (20, 15, 240)
    assert shop.best_known == {"makespan": 193}
    assert "Brandimarte 1993" in shop.reading
    with pytest.raises(FileNotFoundError, match='Did you mean "mk01"'):
        FlexibleShop.load("mk1")


def same(one, other, names):
    return all(np.array_equal(getattr(one, name), getattr(other, name), name == "due") for name in names)


def test_every_public_benchmark(shared):
    folder = shared / "data" / "flexible-shop"
    with (folder / "figures.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 317
    for row in rows:
        data = read_flexible_shop(folder / row["file"])
        for part in ("jobs", "machines", "operations"):
            assert len(getattr(data, part)) == int(row[part]), row["name"]
        if row["name"] in flexible_shop_names():
            named = read_flexible_shop(row["name"])
            assert same(data, named, ("machines", "first", "first_option", "machine", "duration"))
            assert named.best_known == (("makespan", int(row["best_makespan"])),)


@pytest.mark.filterwarnings("ignore::shopfront.problems.ReadingWarning")
def test_a_job_shop_or_a_flow_shop_has_the_same_numbers(shared):
    inputs, faults = shared / "inputs", shared / "inputs" / "faults" / "files"
    names = (
        "task-runtime",
        "scratch-sheet-wins.xlsx",
        "side-legend.csv",
        "jobs-keyed-by-row-id",
        "merged-due.xlsx",
    )
    job_shops = [
        *inputs.glob("job-*"),
        shared / "data/job-shop/instances/la01",
        *(faults / name for name in names),
    ]
    for kind, paths in (
        (JobShop, job_shops),
        (FlowShop, [*inputs.glob("flow-*"), faults / "reldue-block.txt"]),
    ):
        for path in paths:
            own, flexible = kind.read(path), read_flexible_shop(path)
            assert same(
                own, flexible, {field.name for field in fields(ShopData)} - {"reading", "warnings", "kept"}
            ), path
            assert own.kept == flexible.kept


@pytest.mark.parametrize(
    ("name", "values"), [("quantity-column.csv", [237, 522]), ("orders-and-routings", [104, 228])]
)
def test_files_that_a_job_shop_cannot_take(shared, name, values):
    shop = FlexibleShop.load(shared / "inputs/faults/files" / name, objectives="makespan,total_flow_time")
    assert list(shop.evaluate().values()) == values


@pytest.mark.filterwarnings("ignore:.*may all run at once")
def test_mcfaddens_shop_after_a_few_lines_of_pandas(shared):
    folder = shared / "data/flexible-shop/mcfadden"
    tasks = pd.read_csv(folder / "jobTasks.csv")
    tasks["family"] = tasks["Job"].astype(str) + "_" + tasks["Task"].astype(str)
    stages = tasks.groupby(["Job", "Sequence"])["Task"].agg(lambda each: "|".join(map(str, each)))
    tasks["after"] = [
        stages.get((job, stage - 1)) for job, stage in zip(tasks["Job"], tasks["Sequence"], strict=True)
    ]
    matrix = pd.read_csv(folder / "sequenceDependencyMatrix.csv", index_col=0)
    tables = {
        "operations": tasks.drop(columns="Sequence"),
        "machines": pd.read_csv(folder / "machineRunSpeed.csv"),
        "changeovers": matrix.clip(lower=0).T,
    }
    shop = FlexibleShop.load(tables)

    assert len(shop.data.operations) == 222
    assert options_of(shop.data)["0", "2"] == {"0": 23430 / 123, "1": 23430 / 58, "2": 23430 / 76}
    assert shop.data.changeovers[(shop.data.changeovers[:, 1:3] == (1, 2)).all(axis=1), 3].tolist() == [7]
    check_schedule(shop, shop.decode(random_solution(shop, 1)))
