"""What a present plan is taken to have begun by now."""

import pytest

from shopfront.problems import FlexibleShop, ReadingWarning
from shopfront.problems.flexible_shop.lookup import Lookup
from shopfront.problems.flexible_shop.readers import read_flexible_shop
from shopfront.problems.planning import read_schedule
from shopfront.problems.planning.present import with_plan

from ..flexible_shop.shops import frames
from .test_clauses import BY_LOT, CALENDAR, FURNACE, LOTS, OVERLAP, PEOPLE, WHEN, WHO

LINE = "job,machine,duration; A,Cut,3; A,Box,1; B,Cut,3; B,Box,1"
LINE_PLAN = WHEN + "A,1,Cut,0; A,2,Box,3; B,1,Cut,3; B,2,Box,6"
DATED = "job,operation,machine,start,end,start_date,end_date; "
DATED += "A,1,Cut,0,3,2027-03-01 00:00,2027-03-01 03:00; A,2,Box,3,4,2027-03-01 03:00,2027-03-01 04:00;"
DATED += "B,1,Cut,3,6,2027-03-01 03:00,2027-03-01 06:00; B,2,Box,6,7,2027-03-01 06:00,2027-03-01 07:00"


def replanned(plan, tables, **options):
    shop = FlexibleShop(read_flexible_shop(frames(**tables), **options))
    return with_plan(shop.data, read_schedule(shop, frames(plan=plan)["plan"], ends=True))


def begun(data):
    """Each pin as its job and operation, its machine, start and end, and whom it holds."""
    shop, found = Lookup(data), []
    for operation, (start, end) in sorted(shop.pins.items()):
        (mode,), held = shop.modes(operation), shop.pinned_resources[operation]
        if end != end:
            end = shop.hours().common(shop.machine[mode], held).after(start, shop.duration[mode])
        name = data.jobs[shop.job_of[operation]] + data.operations[operation]
        found.append(
            f"{name} {data.machines[shop.machine[mode]]} {start:g}..{end:g} {shop.needs.names(held)}"
        )
    return "; ".join(map(str.strip, found))


@pytest.mark.parametrize(
    ("changes", "now", "expected", "warning"),
    [
        ({}, 5, "A1 Cut 0..3; A2 Box 3..4; B1 Cut 3..6", None),
        ({"downtime": "machine,from,to; Cut,2,9"}, 7, "A1 Cut 0..10", 'job "A", operation 2 and 2 more'),
        ({"downtime": "machine,from,to; Cut,2,4"}, 7, "A1 Cut 0..5; A2 Box 5..6; B1 Cut 5..8", 'job "B"'),
        ({"jobs": "job,release; B,4"}, 5, "A1 Cut 0..3; A2 Box 3..4; B1 Cut 4..7", None),
        ({"transport": "from,to,time; *,*,1"}, 5, "A1 Cut 0..3; A2 Box 4..5; B1 Cut 3..6", None),
        ({"precedences": "before,after,lag; A,B,0.5"}, 5, "A1 Cut 0..3; A2 Box 3..4; B1 Cut 4.5..7.5", None),
        ({"machines": "machine,count; Cut,3; Box,1"}, 2, "A1 Cut 1 0..3", None),
        ({"machines": "machine,speed; Cut,0.75; Box,1"}, 5, "A1 Cut 0..4; A2 Box 4..5; B1 Cut 4..8", None),
        (
            {"operations": LINE.replace("A,Box", "A,Dry,2; A,Box")},
            5,
            "A1 Cut 0..3; B1 Cut 3..6",
            "operation 3",
        ),
        ({"operations": LINE.replace("A,Cut,3;", "")}, 5, "A1 Box 3..4; B1 Cut 3..6", None),
    ],
)
def test_what_is_taken_to_have_run_is_timed_again(changes, now, expected, warning):
    data = replanned(LINE_PLAN, {"operations": LINE} | changes, now=now)
    assert begun(data) == expected
    assert [warning in each for each in data.warnings] == [True] * bool(warning)


@pytest.mark.parametrize("route", ["A,Box,1; A,Cut,3", "A,Box,1; A,Cut,1; A,Cut,2; A,Box,1"])
def test_steps_that_cannot_be_told_apart_are_refused_once_they_have_begun(route):
    tables = {"operations": LINE.replace("A,Cut,3; A,Box,1", route)}
    assert len(replanned(LINE_PLAN, tables).plan) == 4
    with pytest.raises(ValueError, match='has begun job "A", but its route has other steps'):
        replanned(LINE_PLAN, tables, now=1)


def test_progress_may_only_amend_the_plan():
    tables = {"operations": LINE, "progress": "job,operation,machine,start,end; A,1,Cut,0,4"}
    assert begun(data := replanned(LINE_PLAN, tables, now=6)) == "A1 Cut 0..4"
    assert "progress=amend" in data.warnings[0]
    data = replanned(LINE_PLAN, tables | {"settings": "setting,value; progress,amend"}, now=6)
    assert (begun(data), data.warnings) == ("A1 Cut 0..4; A2 Box 4..5; B1 Cut 4..7", ())
    tables["progress"] = "job,operation,machine,start; B,1,Cut,0"  # it went first
    assert begun(replanned(LINE_PLAN, tables, now=5, progress="amend")) == "A1 Cut 3..6; B1 Cut 0..3"
    with pytest.raises(ValueError, match="complete or amend"):
        replanned(LINE_PLAN, tables, progress="some")


def test_a_plans_dates_count_before_its_numbers():
    tables = {"operations": LINE, "settings": CALENDAR}
    moved = replanned(DATED, tables, start="2027-03-01 05:00", now="2027-03-01 05:00")
    assert begun(moved) == "A1 Cut -5..-2; A2 Box -2..-1; B1 Cut -2..1"
    assert replanned(DATED, tables, time_unit="minutes").plan[:, 2].tolist() == [0, 180, 180, 360]
    with pytest.warns(ReadingWarning, match='1 row, from row 4, and column "start_date"'):
        edited = replanned(
            DATED.replace("7,2027-03-01 06", "7,2027-03-01 09"), tables, start="2027-03-01 02:00"
        )
    assert edited.plan[:, 2].tolist() == [-2, 1, 1, 7]


def test_dates_are_read_as_the_shops_are():
    plan = WHEN + "A,1,Cut,02.03.2027 00:00"
    tables = {"operations": LINE, "settings": CALENDAR + "; day_first,true"}
    assert replanned(plan, tables).plan[0, 2] == 24
    assert replanned(DATED, tables, start="2027-03-01 00:00+02:00").plan[:, 2].tolist() == [0, 3, 3, 6]
    unset = frames(operations=LINE, settings=CALENDAR)
    assert FlexibleShop.load(frames(**tables)).checksum == FlexibleShop.load(unset).checksum


def test_people_keep_their_work_and_free_ones_do_the_rest():
    named = WHO + "A,1,S,1,P2 + P3 + Jig 2; B,1,T,5,P2"
    assert begun(replanned(named, PEOPLE, now=6)) == "A1 S 1..5 P2 + P3; B1 T 5..8 P2"
    ill = PEOPLE | {"downtime": "resource,from,to; P3,2,4"}
    assert begun(replanned(named, ill, now=6)) == "A1 S 1..7 P2 + P3"
    unnamed = WHEN + "A,1,S,1; B,1,T,2"
    assert begun(replanned(unnamed, PEOPLE, now=3)) == "A1 S 1..5 P1 + P3; B1 T 2..5 P2"
    short = PEOPLE | {"people": "person,skills; P1,Welder; P2,Welder|Painter"}
    assert begun(replanned(unnamed, short, now=6)) == "A1 S 1..5 P1 + P2; B1 T 5..8 P2"


def test_people_keep_their_hours_when_a_former_machine_is_taken_back():
    tables = PEOPLE | {"downtime": "resource,from,to; P2,4,6"}
    assert begun(replanned(WHO + "C,1,Sold,0,; B,1,T,2,P2", tables, now=3)) == "B1 T 2..7 P2; C1 Sold 0..2"


def test_labels_that_a_spreadsheet_changed_are_matched_and_unknown_ones_are_named():
    data = replanned(WHO + "A,1.0,s,1,p1 + P7; C,1,Sold,0,", PEOPLE)
    assert data.plan[:, :2].tolist() == [[2, 3], [0, 0]]
    assert '"Sold", "P7" of that plan not found in the shop' in data.reading


def test_a_tool_is_held_by_no_more_operations_than_it_has_units():
    tables = {"operations": "job,machine,duration,needs; A,S,3,Jig; B,T,2,Jig; C,U,2,Jig"}
    data = replanned(WHEN + "A,1,S,0; B,1,T,0; C,1,U,1", tables | {"tools": "tool,count; Jig,2"}, now=3)
    assert begun(data) == "A1 S 0..3; B1 T 0..2; C1 U 2..4"


def test_overlap_lots_and_unbroken_runs_in_what_has_begun():
    assert begun(replanned(WHEN + "A,1,S,0; A,2,T,4", OVERLAP, now=7)) == "A1 S 0..8; A2 T 6..10"
    assert begun(replanned(BY_LOT + "A,1,2,S,3; A,1,1,S,6", LOTS, now=7)) == "A1 S 6..10; A1 S 3..6"
    assert begun(replanned(WHEN + "A,1,S,11", FURNACE, now=32)) == "A1 S 31..37"
    with pytest.raises(ValueError, match="cut into lots now"):
        replanned(WHEN + "A,1,S,3", LOTS, now=4)
