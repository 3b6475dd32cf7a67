import random
from dataclasses import fields

import numpy as np
import openpyxl
import pandas as pd
import pytest

from shopfront.problems.flexible_shop.readers import read_flexible_shop
from shopfront.problems.flexible_shop.template import write_template
from shopfront.problems.flexible_shop.writers import write_shop

from .shops import NEW_RULES, RULES, frames, random_tables


def assert_round_trip(data, folder):
    """Every field that the checksum covers comes back, and only the run times of lots may be rounded."""
    write_shop(data, folder / "clean.xlsx")
    again = read_flexible_shop(folder / "clean.xlsx")
    for name in {field.name for field in fields(data)} - {"name", "reading", "warnings", "best_known"}:
        if name == "duration" and data.lot.max(initial=0) > 1:
            np.testing.assert_allclose(again.duration, data.duration, atol=1e-9)
        else:
            np.testing.assert_equal(getattr(again, name), getattr(data, name), err_msg=name)
    return again


@pytest.mark.parametrize("seed", range(25))
def test_random_shops_come_back(tmp_path, seed):
    rng = random.Random(seed)
    rules = {rule for rule in RULES + NEW_RULES if rng.random() < (0.3, 0.9)[seed % 2]}
    data = read_flexible_shop(random_tables(rng, rules, jobs=4, machines=rng.randint(1, 4), steps=3))
    assert len(assert_round_trip(data, tmp_path).warnings) <= len(data.warnings)


def test_progress_and_now_come_back(tmp_path):
    tables = frames(
        operations="job,operation,machine,mode,duration,unit_time,needs; A,1,Saw|Mill,slow,1,2,Welder;"
        "A,1,Saw,fast,1,1,Welder + Jig; B,1,Mill,careful,4,,P2; B,1,Mill,,3,,",
        jobs="job,quantity,max_lot; A,8,3",
        people="person,skills; P1,Welder; P2,Welder",
        tools="tool,count; Jig,2",
        progress="job,operation,lot,machine,mode,resources,start,end; A,1,2,Saw,fast,P2 + Jig 2,1,;"
        "B,1,,Mill,,,-2.5,0",
    )
    again = assert_round_trip(read_flexible_shop(tables, now=2), tmp_path)
    assert (len(again.pins), len(again.pinned_resources), again.now) == (2, 1, 2)


def test_the_template_and_a_benchmark_come_back(tmp_path):
    write_template(tmp_path / "template.xlsx")
    for source in (tmp_path / "template.xlsx", "mk01", "ft06"):
        again = assert_round_trip(read_flexible_shop(source), tmp_path)
        assert not again.warnings
        assert "ignored" not in again.reading


@pytest.mark.parametrize("order", ["10.5,4", "11,4", "12,4", "3,4", "0,4", "7,1"])
def test_lots_come_back_where_operations_have_quantities_of_their_own(tmp_path, order):
    tables = frames(
        operations="job,machine,duration,unit_time,quantity,transfer; A,Saw,2,0.5,42,3; A,Mill,,3,,",
        jobs=f"job,quantity,max_lot; A,{order}",
    )
    if order != "0,4":
        assert_round_trip(read_flexible_shop(tables), tmp_path)
    tables["operations"] = tables["operations"][1:]
    assert_round_trip(read_flexible_shop(tables), tmp_path)


def test_labels_stay_text_and_routes_keep_their_order(tmp_path):
    rows = {"job": "=1+1", "sequence": [1, 2, 3], "operation": ["30", "007", "_x1200_"], "duration": 1 / 3}
    data = read_flexible_shop(pd.DataFrame(rows | {"machine": ["Saw", "Saw", "1.0"]}))
    assert assert_round_trip(data, tmp_path).operations == ("30", "007", "_x1200_")
    assert openpyxl.load_workbook(tmp_path / "clean.xlsx")["jobs"]["A2"].data_type == "s"


def test_dates_with_a_time_zone_come_back(tmp_path):
    tables = frames(
        operations="job,machine,duration,due; A,Saw,3,2027-01-09T12:00+00:00",
        shifts="days,from,to; Sat-Mon,00:00,24:00; 2027-01-12,22:00,02:00",
        settings="setting,value; start,2027-01-08T06:00+01:00; time_unit,minutes",
    )
    assert_round_trip(read_flexible_shop(tables), tmp_path)


def test_people_with_the_numbers_of_machines_keep_their_own_hours(tmp_path):
    tables = frames(
        operations="job,machine,duration,needs; A,1,3,2; A,2,3,1",
        people="person; 1; 2",
        shifts="machine,person,days,from,to; 1,,Mon,6,14; ,2,Mon,6,14; ,1,Tue,7,9",
        downtime="person,from,to; 1,2,3",
        settings="setting,value; start,2027-01-08; time_unit,hours",
    )
    again = assert_round_trip(read_flexible_shop(tables), tmp_path)
    assert (again.shifts[:, 0].tolist(), again.hours[:, 1].tolist()) == ([0], [2, 3, 2])
