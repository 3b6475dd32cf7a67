"""The table `progress` with people, lots, modes, and work that remains."""

import pytest

from shopfront.problems.planning import broken_rules, work_status

from ..flexible_shop.shops import shop_of
from .test_clauses import BY_LOT, BY_MODE, LOTS, MODES, OVERLAP, PEOPLE, TEAMS, WHEN, WHO, rows
from .test_present import LINE, LINE_PLAN, begun

LEFT = "job,operation,machine,start,end,time left,pieces left; "


@pytest.mark.parametrize(
    ("tables", "progress", "now", "expected"),
    [
        (PEOPLE, WHO + "A,1,S,1,P2; B,1,T,6,", 2, "A1 S 1..5 P1 + P2; B1 T 6..9 P2"),
        (PEOPLE, WHEN + "A,1,S,1; B,1,T,2", 2, "A1 S 1..5 P1 + P3; B1 T 2..5 P2"),
        (PEOPLE, LEFT + "A,1,S,0,2,,", 3, "A1 S 0..2"),
        (TEAMS, WHEN + "A,1,S,15", 16, "A1 S 15..40 P2"),
        (TEAMS, LEFT + "A,1,S,7,,3,", 13, "A1 S 7..32 P1"),
        (OVERLAP, LEFT + "B,1,U,0,,,3; B,2,V,3,,,7", 9, "B1 U 0..12; B2 V 3..23"),
        (LOTS, BY_LOT + "A,1,2,S,3", 4, "A1 S 3..6"),
        (MODES, BY_MODE + "A,1,S,Fast,1", 2, "A1 S 1..5"),
    ],
)
def test_rows_become_pins(tables, progress, now, expected):
    assert begun(shop_of(now=now, progress=progress, **tables).data) == expected


@pytest.mark.parametrize(
    ("tables", "progress", "message"),
    [
        (PEOPLE, WHO + "A,1,S,1,P1 + P2; B,1,T,2,P2", 'but person "P2" has job "A"'),
        (
            PEOPLE,
            WHO + "A,1,S,1,P1 + P2; B,1,T,2,",
            'job "B", operation 1 needs "Painter", and too few are free',
        ),
        (PEOPLE, WHO + "B,1,T,2,P22", 'column "resources": "P22" is no person'),
        (LOTS, WHEN + "A,1,S,3", 'job "A" is cut into 2 lots'),
        (LOTS, BY_LOT + "A,1,3,S,3", "number from 1 to 2"),
        (MODES, WHEN + "A,1,S,1", 'has the modes "slow", "fast"'),
        (MODES, LEFT + "B,1,S,1,,,2", "has no quantity"),
        (OVERLAP, LEFT + "A,1,S,1,,,9", "has only 8 pieces"),
        (OVERLAP, LEFT + "A,1,S,1,6,2,", "give only one of"),
        (OVERLAP, LEFT + "A,1,S,5,,2,", "starts after now"),
    ],
)
def test_rows_that_cannot_be_are_refused_by_name(tables, progress, message):
    with pytest.raises(ValueError, match=message):
        shop_of(now=3, progress=progress, **tables)


def test_a_schedule_keeps_the_people_of_its_pins():
    shop = shop_of(now=2, progress=WHO + "A,1,S,1,P1 + P3", **PEOPLE)
    schedule = WHO + "A,1,S,1,P3 + P1 + Jig 1; B,1,T,2,P2; C,1,U,2,Jig 2"
    assert broken_rules(shop, rows(schedule)) == []
    assert 'its progress says "P1 + P3"' in broken_rules(shop, rows(schedule.replace("P3", "P2")))[0]


def test_the_status_of_each_row():
    shop = shop_of(now=5, operations=LINE, progress=WHEN + "A,1,Cut,0; B,1,Cut,3; B,2,Box,6")
    assert work_status(shop, rows(LINE_PLAN)[::-1]).tolist() == ["pinned", "running", "planned", "done"]
