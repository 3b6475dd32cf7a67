"""The tables of shifts, overtime, breaks and downtime."""

import pytest

from shopfront.problems.flexible_shop.readers import read_flexible_shop

from .shops import frames

SHOP = {
    "operations": "job,machine,duration,needs; A,Saw,1,Welder; A,Mill,1,Pool",
    "machines": "machine,group; Saw,Cut; Mill,",
    "people": "person,skills,group; P1,Welder,Early; P2,Welder,Early; P3,Welder,",
    "tools": "tool,count; Pool,3; Jig,1",
    "settings": "setting,value; start,2027-03-01 00:00; time_unit,hours",  # a Monday
}
WEEK = "machine,days,from,to; ,Mon,6,22"


def read(**tables):
    return read_flexible_shop(frames(**SHOP | tables))


def spans(data, name, kind, unit=0):
    return sorted(map(tuple, getattr(data.hours_of(data.owners.index(name), unit), kind).tolist()))


def test_own_rows_win_over_the_teams_and_those_over_blank_ones():
    data = read(shifts="resource,days,from,to; ,Mon,6,22; Early,Mon,6,14; P2,Mon-Tue,8,12")
    assert {name: spans(data, name, "weekly") for name in data.owners} == {
        **{name: [(6, 22)] for name in ("Saw", "Mill", "P3")},
        **{name: [] for name in ("Pool", "Jig")},
        "P1": [(6, 14)],
        "P2": [(8, 12), (32, 36)],
    }


def test_a_tools_rows_count_its_units():
    data = read(shifts="machine,days,from,to,count; Pool,Mon,6,14,; Pool,Mon,14,22,1; Pool,Tue,6,14,0")
    assert [spans(data, "Pool", "weekly", unit) for unit in (0, 2)] == [[(6, 14), (14, 22)], [(6, 14)]]


def test_columns_for_groups_and_people_name_owners_too():
    data = read(shifts="group,person,days,from,to; Cut,,Mon,6,14; Early,,Mon,7,9; Early,P2,Mon,8,9")
    found = [spans(data, name, "weekly") for name in ("Saw", "Mill", "P1", "P2")]
    assert found == [[(6, 14)], [], [(7, 9)], [(8, 9)]]


@pytest.mark.parametrize(
    "tables",
    [
        {"shifts": WEEK + "; Saw,2027-03-06..2027-03-07,22:00,02:00"},
        {"shifts": WEEK + "; Saw,06/03/2027 - 07/03/2027,22,2", "jobs": "job,due; A,25/03/2027"},
        {"shifts": WEEK, "overtime": "machine,date,start,end; Cut,2027-03-06|2027-03-07,10 pm,2 am"},
        {"shifts": WEEK, "overtime": "machine,from,to; Saw,2027-03-06 22:00,2027-03-07 02:00; Saw,166,170"},
    ],
)
def test_dated_rows_add_hours_and_displace_none(tables):
    data = read(**tables)
    assert (spans(data, "Saw", "weekly"), spans(data, "Saw", "dated")) == (
        [(6, 22)],
        [(142, 146), (166, 170)],
    )
    assert (spans(data, "P1", "dated"), data.warnings) == ([], ())


def test_weekdays_in_the_overtime_add_hours_every_week():
    data = read(shifts=WEEK, overtime="machine,days,from,to; Saw,Sat,7,12")
    assert spans(data, "Saw", "weekly") == [(6, 22), (127, 132)]


def test_dated_rows_alone_are_the_roster_of_machines_and_people():
    data = read(shifts="date,start_time,end_time; 2027-03-02,2027-03-02T06:00:00,2027-03-02T14:00:00")
    assert [spans(data, name, "dated") for name in ("Mill", "P3", "Jig")] == [[(30, 38)], [(30, 38)], []]
    assert data.roster_end == 38


@pytest.mark.parametrize(
    ("tables", "downtime"),
    [
        ({"downtime": "days; 2027-03-02"}, [(24, 48)]),
        ({"downtime": "from,to; 2027-03-02,"}, [(24, 48)]),
        ({"downtime": "from,to; 2027-03-02,2027-03-02"}, [(24, 48)]),
        ({"downtime": "from,to; 2027-03-02,2027-03-04"}, [(24, 72)]),
        ({"downtime": "days; 2027-03-02..2027-03-04"}, [(24, 96)]),
        ({"downtime": "machine,date,from,to; Saw,2027-03-03,08:00,12:00"}, [(56, 60)]),
        (
            {"holidays": "Date,Description; 2027-03-02,Fair", "maintenance": "from,to; 1,2"},
            [(1, 2), (24, 48)],
        ),
    ],
)
def test_whole_days_and_dated_downtime(tables, downtime):
    assert spans(read(**tables), "Saw", "downtime") == downtime


@pytest.mark.parametrize(
    ("tables", "count"),
    [
        ({"downtime": "days,from,to; Mon-Fri,12:00,12:30"}, 5),
        ({"breaks": "from,to; 12:00,12:30"}, 7),
        ({"breaks": "from,to; 12,12.30"}, 7),
        ({"shifts": "days,kind,from,to; Mon,Day,7,16; Mon,Lunch break,12:00,12:30"}, 1),
    ],
)
def test_weekly_breaks(tables, count):
    data = read(**tables)
    for name in ("Saw", "P1"):
        assert spans(data, name, "breaks") == [(24 * day + 12, 24 * day + 12.5) for day in range(count)]
        assert (12, 12.5) not in spans(data, name, "weekly")


def test_absences_by_name_are_those_of_people_alone():
    tables = {"vacations": "Name,Date; P2,2027-03-02"}
    data = read(**tables)
    assert [name for name in data.owners if spans(data, name, "downtime")] == ["P2"]
    plain = read_flexible_shop(frames(operations="job,machine,duration; A,Saw,1", **tables))
    assert not len(plain.downtime)


def test_a_tool_that_is_listed_as_an_idle_machine_too_gets_its_hours():
    data = read(machines="machine; Saw; Mill; Pool", shifts="machine,days,from,to; Pool,Mon,0600,1430")
    assert data.hours_of(len(data.owners) - 2).weekly.tolist() == [[6, 14.5]]


def test_the_downtime_of_a_team_or_a_tool_stops_no_machine():
    data = read(downtime="resource,from,to; Early|Jig,3,5")
    assert [name for name in data.owners if spans(data, name, "downtime")] == ["P1", "P2", "Jig"]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (
            {"shifts": "machine,days,from,to; ,Mon-Fri,7,15; Mill,Sat,7,12"},
            '"Mill" works only on the days of row 2',
        ),
        ({"downtime": "from,to; 12:00,13:00"}, "falls on the first day alone"),
        ({"shifts": WEEK + "; Jig,2027-03-06,7,12"}, 'added for "Jig" change nothing'),
        (
            {"holidays": "from,to; 2027-03-02,2027-03-02; 2027-03-04,2027-03-05"},
            "midnight that begins the second",
        ),
        (
            {"tools": "tool,count; Pool,3; Saw,1", "shifts": WEEK + "; Saw,Mon,7,9"},
            '"Saw" is taken as the machine',
        ),
    ],
)
def test_hours_that_may_not_be_meant_get_a_warning(tables, message):
    (warning,) = read(**tables).warnings
    assert message in warning


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"shifts": WEEK + "; Erly,Mon,6,14"}, 'row 2, column "machine": .*"Erly".*Did you mean "Early"'),
        (
            {"shifts": "machine,days,from,to,count; Pool,Mon,6,14,4"},
            'column "count": "Pool" has only 3 units',
        ),
        ({"shifts": "machine,days,from,to,count; Pool,Mon,6,14,1; P1,Mon,6,14,2"}, "row 2, .*only a tool"),
        ({"shifts": WEEK + "; ,2027-03-07..2027-03-06,6,14"}, 'row 2, column "days": .*the earlier first'),
        ({"shifts": WEEK + "; ,2027-02-30,6,14"}, 'row 2, column "days": "2027-02-30" is not a date'),
        ({"shifts": WEEK + "; ,,6,14"}, 'row 2, column "days": the days are missing'),
        ({"absences": "person,date; P9,2027-03-02"}, 'row 1, column "person": .*"P9"'),
        ({"shifts": "from,to; 6,14"}, 'there is no column "days"'),
        ({"shifts": "days,from,to; 2027-03-01..9999-01-01,6,14"}, "longer than 520 weeks"),
        ({"shifts": WEEK, "overtime": "days,from,to; 2040-01-01,6,14"}, 'overtime", row 1: .*520 weeks'),
        ({"downtime": "days,from,to; Mon,12:00,"}, 'row 1, column "to": "" is not a time of day'),
        ({"downtime": "from,to; 2027-03-02 08:00,"}, 'row 1, column "to": the time is missing'),
        ({"holidays": "date; 2027-03-02", "settings": "setting,value"}, "Set start and time_unit"),
    ],
)
def test_bad_hours_are_refused_by_place(tables, message):
    with pytest.raises(ValueError, match=message):
        read(**tables)


APART = "machine,days,from,to; Saw,Mon,6,14; Mill,Mon,14,22; Early|P3,Mon,14,22"
ROW = "job,machine,duration,needs,interruptible; A,Mill,1,,; B,"


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("Saw,1,Welder,", '"Saw" and the people and tools that it needs are never there together'),
        ("Mill,1,3 Welder + P1,", "too few people or tools"),
        ("Saw|Mill,9,,false", "any of its 2 alternatives.*may not pause.*at most 8 at a stretch"),
    ],
)
def test_an_operation_that_can_never_be_worked_is_refused_by_its_row(row, cause):
    with pytest.raises(
        ValueError, match=f'"operations", row 2: job "B", operation 1 cannot be done.*{cause}'
    ):
        read(operations=ROW + row, shifts=APART)


def test_an_alternative_that_can_never_be_worked_is_left_out():
    data = read(operations=ROW + "Saw|Mill,1,Welder,", shifts=APART)
    assert data.machine.tolist() == [1, 1]
    assert "1 alternative left out" in data.reading
