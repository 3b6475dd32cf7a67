"""The tables of people, needs and modes."""

import pandas as pd
import pytest

from shopfront.problems.flexible_shop.data import MAX_PEOPLE, NONE
from shopfront.problems.flexible_shop.readers import read_flexible_shop

from .shops import frames

PEOPLE = "person,skills,group; P1,Welder|C++,Early; P2,welder,early; P3,,"
TOOLS = "tool,count; Jig,2; 2 Ton crane,1; Mould 7,1"


def read(options=None, **tables):
    return read_flexible_shop(frames(**tables), **options or {})


def needing(cell, heading="needs", **tables):
    operations = pd.DataFrame({"job": ["A"], "machine": "Saw", "duration": 1, heading: cell})
    return read_flexible_shop(
        {"operations": operations} | frames(**{"people": PEOPLE, "tools": TOOLS} | tables)
    )


def needs_of(data, mode=0):
    if data.tool[mode] != NONE:
        return {data.tools[data.tool[mode]]: 1}
    names, rows = (data.tools, data.skills, data.people), data.needs.tolist()
    return {names[kind][which]: n for need, kind, which, n in rows if need == data.column("need")[mode]}


@pytest.mark.parametrize(
    ("cell", "parts"),
    [
        ("Mould 7 + 2 Welder", {"Mould 7": 1, "Welder": 2}),
        ("jig,P3", {"Jig": 1, "P3": 1}),
        ("Welder+Welder", {"Welder": 2}),
        ("2 welders; 2 x Jig", {"Welder": 2, "Jig": 2}),
        ("2 Ton crane", {"2 Ton crane": 1}),
        ("C++ + 1 2 Ton crane", {"C++": 1, "2 Ton crane": 1}),
        ("['Jig', 'P1']", {"Jig": 1, "P1": 1}),
        ("-", {}),
    ],
)
def test_the_parts_of_a_need(cell, parts):
    assert needs_of(needing(cell)) == parts


def test_one_unit_of_one_tool_is_no_crew():
    data = read(operations="job,machine,duration,needs; A,Saw,1,1 Jig; B,Saw,1,", tools=TOOLS)
    assert data.tool.tolist() == [0, NONE]
    assert not data.names_resources


def test_equal_needs_share_a_number_and_teams_one_spelling():
    rows = "job,machine,duration,needs; A,Saw,1,Jig+Welder; B,Saw,1,P1; C,Saw,1,welder + jig"
    data = read(operations=rows, tools=TOOLS, people=PEOPLE)
    assert data.need.tolist() == [0, 1, 0]
    assert (data.teams, data.skills) == (("Early", "Early", ""), ("Welder", "C++"))
    assert data.has_skill.tolist() == [[0, 0], [0, 1], [1, 0]]


def test_synonyms_and_a_column_of_skills_beside_one_of_tools():
    data = read(
        routings="Order,Work centre,Time,Tool,Required skill; A,Saw,1,Jig,Sawing",
        staff="Name,Qualifications,Team; P1,Sawing,Day",
        fixtures="Fixture,Quantity; Jig,1",
    )
    assert (needs_of(data), data.teams, data.warnings) == ({"Jig": 1, "Sawing": 1}, ("Day",), ())


def test_a_list_of_the_staff_changes_no_shop_that_needs_nobody():
    assert read(operations="job,machine,duration; A,Saw,1", staff="name; P1").people == ()
    (warning,) = read(operations="job,machine,duration; A,Saw,1", people="name; P1").warnings
    assert "the people change nothing" in warning


def test_alternatives_share_a_machine_by_mode_or_by_needs():
    data = read(
        operations="job,operation,machine,mode,needs,duration,power; A,1,Mills,slow,,6,; A,1,Mills,fast,,4,3;"
        "A,1,New,fast,P1,2,5; A,1,New,fast,P2,3,0",
        machines="machine,group,rate,idle power; Old,Mills,1,; New,Mills,2,0.5",
        people=PEOPLE,
    )
    rates = [None if pd.isna(rate) else rate for rate in data.mode_rate]
    modes = zip(
        data.machine, (data.mode_labels[k] for k in data.mode_label), data.duration, rates, strict=True
    )
    assert list(modes) == [
        (0, "slow", 6, None),
        (1, "slow", 6, None),
        (0, "fast", 4, 3),
        (1, "fast", 2, 5),
        (1, "fast", 3, 0),
    ]
    assert (data.rate.tolist(), data.idle_rate.tolist()) == ([1, 2], [0, 0.5])


@pytest.mark.parametrize(
    ("cell", "tables", "message"),
    [
        ("Jig + Painter", {}, 'row 1, column "needs": nobody has the skill "Painter"'),
        ("2 Weldr", {}, 'skill "Weldr".*Did you mean "Welder"'),
        ("3 Welder", {}, 'row 1, .*3 people with the skill "Welder" at once, and only 2 have it'),
        ("Jig + 2 Jig", {}, '3 units of "Jig" at once, and the shop has 2 units'),
        ("2 P1", {}, '"P1" is one person'),
        ("0 Welder", {}, "asks for none"),
        ("P1|P2", {}, "reads as a choice"),
        ("Welder", {"tools": "tool,count; Welder,1"}, "both a tool and a skill"),
        ("P1", {"tools": "tool,count; P1,1"}, 'people", row 1, .*"P1" is a tool too'),
        ("P1", {"people": "person; P1; P1"}, 'row 2, .*"P1" appears twice'),
        ("33 Clamp", {"tools": "tool,count; Clamp,40"}, "the limits are 8 and 32"),
        ("+".join("abcdefghi"), {"people": "person;" + ";".join("abcdefghi")}, "9 parts"),
        ("P1", {"people": "person" + "".join(f";P{k}" for k in range(MAX_PEOPLE + 1))}, "limit is 2,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_needs_that_cannot_be_met_are_refused_by_place_and_name(cell, tables, message):
    with pytest.raises(ValueError, match=message):
        needing(cell, **tables)


def test_every_small_shop_with_a_further_rule_is_read_whole(shared):
    folders = [path for path in (shared / "inputs" / "people").iterdir() if path.is_dir()]
    assert len(folders) == 10
    for data in map(read_flexible_shop, folders):
        assert not data.warnings
        assert "ignored" not in data.reading
