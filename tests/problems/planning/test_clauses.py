"""Each further rule of the flexible shop, on a schedule that just keeps it and on one that just breaks it."""

import re

import pytest

from shopfront.problems.planning import Reasons, broken_rules, evaluate_schedule

from ..flexible_shop.shops import frames, shop_of

CALENDAR = "setting,value; start,2027-03-01 00:00; time_unit,hours"  # a Monday
PEOPLE = {
    "operations": "job,machine,duration,setup,needs; A,S,4,1,2 Welder + Jig; B,T,3,,Painter; C,U,2,,Jig",
    "people": "person,skills; P1,Welder; P2,Welder|Painter; P3,Welder",
    "tools": "tool,count; Jig,2",
}
TEAMS = {
    "operations": "job,machine,duration,setup,needs; A,S,9,1,Turner",
    "people": "person,skills,group; P1,Turner,Early; P2,Turner,Late",
    "shifts": "machine,days,from,to; ,daily,06:00,22:00; Early,daily,06:00,14:00; Late,daily,14:00,22:00",
    "settings": CALENDAR,
}
POOL = {
    "operations": "job,machine,duration,needs; A,S,10,Operator; B,T,10,Operator",
    "tools": "tool,count; Operator,2",
    "shifts": "machine,days,from,to,count; Operator,daily,06:00,14:00,2; Operator,daily,14:00,22:00,1",
    "settings": CALENDAR,
}
FURNACE = {
    "operations": "job,machine,duration,setup,interruptible,release; A,S,6,2,false,11",
    "shifts": "days,from,to; daily,07:00,16:00",
    "settings": CALENDAR,
}
OVERLAP = {
    "operations": "job,machine,unit_time,transfer,lag; A,S,1,2,1; A,T,0.5,,; B,U,1,2,1; B,V,2,,",
    "jobs": "job,quantity; A,8; B,8",
}
LOTS = {
    "operations": "job,machine,unit_time,setup; A,S,1,3; B,S,1,1",
    "jobs": "job,quantity,max_lot; A,7,4; B,1,",
}
MODES = {
    "operations": "job,operation,machine,mode,duration,setup,rate; A,1,S,slow,6,1,; A,1,S,fast,4,1,5;"
    "B,1,S,,1,,",
    "machines": "machine,rate,idle_rate; S,2,0.5",
    "downtime": "from,to; 7,9",
}
FLOW = {
    "operations": "job,machine,duration,lag,release; A,S,2,1,; A,T,1,,; B,U,1,,; B,U,1,,15",
    "transport": "from,to,time; *,*,3",
    "precedences": "before,after,lag; A,B,2",
}
ROSTER = {
    "operations": "job,machine,duration; A,S,5",
    "shifts": "days,from,to; 2027-03-01..2027-03-02,08:00,12:00",
    "settings": CALENDAR,
}
WHO, WHEN = "job,operation,machine,start,resources; ", "job,operation,machine,start; "
BY_LOT, BY_MODE = "job,operation,lot,machine,start; ", "job,operation,machine,mode,start; "
CREWS = WHO + "A,1,S,1,P1 + P2 + Jig 1; B,1,T,5,P2; C,1,U,0,Jig 2"
HANDED = WHEN + "A,1,S,0; A,2,T,6; B,1,U,0; B,2,V,3"
MOVED = WHEN + "A,1,S,0; A,2,T,6; B,1,U,9; B,2,U,15"


def rows(text):
    return frames(plan=text)["plan"].astype({"start": float})


@pytest.mark.parametrize(
    ("tables", "good", "makespan", "old", "new", "fault"),
    [
        (PEOPLE, CREWS, 8, "T,5", "T,4", 'job "B".* and job "A", operation 1 both hold person "P2" at 4'),
        (PEOPLE, CREWS, 8, "5,P2", "5,P3", 'needs "Painter", but has "P3"'),
        (PEOPLE, CREWS, 8, "P1 + P2", "P1 + P1", r'needs ".*2 Welder.*", but has "P1 \+ P1'),
        (PEOPLE, CREWS, 8, "5,P2", "5,P2 + P3", 'needs "Painter", but has'),
        (PEOPLE, CREWS, 8, "5,P2", "5,", "but has nobody"),
        (PEOPLE, CREWS, 8, "5,P2", "5,P9", '"P9" is no person'),
        (PEOPLE, CREWS, 8, "Jig 2", "Jig 1", 'both hold tool "Jig 1"'),
        (TEAMS, WHO + "A,1,S,7,P1", 32, "P1", "P2", 'person "P2" is away until 14'),
        (TEAMS, WHO + "A,1,S,15,P2", 40, "15", "14.5", "needs a setup of 1 .* but has 0.5"),
        (POOL, WHO + "A,1,S,6,Operator 1; B,1,T,6,Operator 2", 32, "T,6", "T,15", '"Operator 2" is away'),
        (FURNACE, WHEN + "A,1,S,31", 37, "31", "11", "would pause for 15, but is not interruptible"),
        (OVERLAP, HANDED, 19, "T,6", "T,5.5", "would run out of pieces: .* arrives at 9"),
        (OVERLAP, HANDED, 19, "V,3", "V,2.5", "before the lag after the transfer batch of .* ends at 3"),
        (LOTS, BY_LOT + "B,1,1,S,1; A,1,1,S,5; A,1,2,S,9", 12, "S,1;", "S,13;", None),
        (LOTS, BY_LOT + "A,1,1,S,3; B,1,1,S,8; A,1,2,S,12", 15, "12", "11", "lot 2 needs a setup of 3"),
        (MODES, BY_MODE + "A,1,S,fast,1; B,1,S,,5", 6, "fast", "slow", "overlap"),
        (MODES, BY_MODE + "A,1,S,fast,1; B,1,S,,5", 6, "fast", "", 'no mode. Write one of "fast", "slow"'),
        (MODES, BY_MODE + "A,1,S,fast,1; B,1,S,,5", 6, "fast", "turbo", 'runs in mode "turbo"'),
        (FLOW, MOVED, 16, "T,6", "T,5", "before the transport after the operation before it ends at 6"),
        (FLOW, MOVED, 16, "U,9", "U,8", 'before the lag after job "A", operation 2 ends at 9'),
        (FLOW, MOVED, 16, "U,15", "U,14", "before it is released at 15"),
        (ROSTER, WHEN + "A,1,S,11", 36, "11", "11.5", "after the roster ends at 36"),
    ],
)
def test_a_rule_just_kept_and_just_broken(tables, good, makespan, old, new, fault):
    shop = shop_of("makespan", **tables)
    assert evaluate_schedule(shop, rows(good)) == {"makespan": makespan}
    faults = broken_rules(shop, rows(good.replace(old, new)))
    assert bool(faults) == bool(fault)
    assert not fault or re.search(fault, faults[0]), faults


def test_without_a_column_of_resources_free_ones_are_taken():
    shop = shop_of(**PEOPLE)
    assert broken_rules(shop, rows(WHEN + "A,1,S,1; B,1,T,2; C,1,U,0")) == []  # P2 is spared for painting
    assert evaluate_schedule(shop_of("makespan", **TEAMS), rows(WHEN + "A,1,S,15")) == {"makespan": 40}
    short = shop_of(**PEOPLE | {"people": "person,skills; P1,Welder; P2,Welder|Painter"})
    assert "but has nobody" in broken_rules(short, rows(WHEN + "A,1,S,1; B,1,T,2; C,1,U,0"))[0]


def test_the_cost_of_modes_and_of_waiting():
    shop = shop_of("total_cost", **MODES)
    # The machine waits from 5 to 12, and is down for two of those hours.
    assert evaluate_schedule(shop, rows(BY_MODE + "A,1,S,fast,1; B,1,S,,12")) == {"total_cost": 25 + 2 + 2.5}
    assert evaluate_schedule(shop, rows(BY_MODE + "A,1,S,slow,1; B,1,S,,9")) == {"total_cost": 14 + 2}


@pytest.mark.parametrize(
    ("tables", "schedule", "job", "parts", "causes"),
    [
        (PEOPLE, CREWS, "B", {"running": 3, "person": 5}, ["", "person", ""]),
        (TEAMS, WHO + "A,1,S,15,P2", "A", {"running": 9, "setup": 1, "closed": 30}, ["shift"]),
        (
            FURNACE,
            WHEN + "A,1,S,31",
            "A",
            {"running": 6, "setup": 2, "closed": 15, "stretch": 3},
            ["stretch"],
        ),
        (OVERLAP, HANDED, "A", {"running": 10}, ["", "predecessor"] * 2),
        (FLOW, MOVED, "A", {"running": 3, "lag": 1, "transport": 3}, None),
        (
            FLOW,
            MOVED,
            "B",
            {"running": 2, "predecessor": 9, "release": 5},
            ["", "transport", "predecessor", "release"],
        ),
        (
            MODES,
            BY_MODE + "A,1,S,slow,1; B,1,S,,9",
            "B",
            {"running": 1, "machine": 7, "downtime": 2},
            ["", "downtime"],
        ),
    ],
)
def test_the_reasons_name_each_rule(tables, schedule, job, parts, causes):
    reasons = Reasons(shop_of(**tables), rows(schedule))
    assert {name: time for name, time in reasons.jobs.loc[job].drop("flow_time").items() if time} == parts
    assert causes in (None, reasons.operations["cause"].tolist())


def test_a_job_waits_for_a_skill_which_may_be_the_bottleneck():
    reasons = Reasons(shop_of(**PEOPLE), rows(CREWS))
    assert reasons.chain("B")[["job", "waited_for"]].to_numpy().tolist() == [["A", ""], ["B", "Painter"]]
    assert reasons.bottleneck[:4] == ("skill", "Painter", 1, 1)


def test_a_breakdown_is_not_a_night_or_a_break():
    downtime = "days,from,to; daily,12:00,13:00; 2027-03-01,14:00,18:00"
    shop = shop_of(**FURNACE | {"operations": "job,machine,duration; A,S,8", "downtime": downtime})
    jobs = Reasons(shop, rows(WHEN + "A,1,S,7")).jobs
    assert jobs.loc["A", ["flow_time", "closed", "downtime"]].tolist() == [33, 7 + 1 + 15, 2]
