import json
from datetime import timedelta
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from shopfront.experiments import solve
from shopfront.problems import FlexibleShop, ReadingWarning
from shopfront.problems.flexible_shop.template import NOTES, write_template
from shopfront.problems.planning import read_schedule

SAMPLE = Path(__file__).parents[3] / "examples" / "shop.xlsx"


@pytest.fixture(scope="module")
def week(tmp_path_factory):
    """A folder with the template and a schedule's exports, and that schedule's values."""
    folder = tmp_path_factory.mktemp("week")
    write_template(folder / "shop.xlsx")
    result = solve(FlexibleShop.load(folder / "shop.xlsx"), "nsga2", evaluations=300, seed=1)
    for name in ("plan.csv", "plan.xlsx"):
        result.export(1, folder / name)
    return folder, result.front.loc[1, list(result.objectives)].to_dict()


def test_the_template_has_every_table_with_notes_and_is_read_whole(shopfront):
    assert shopfront("template shop.xlsx").status == 0
    book = openpyxl.load_workbook("shop.xlsx")
    assert book.sheetnames == list(NOTES)
    assert all(sheet.max_row > 1 and all(cell.comment for cell in sheet[1]) for sheet in book)
    for shop in map(FlexibleShop.load, ("shop.xlsx", SAMPLE)):
        assert not shop.warnings
        assert "ignored" not in shop.reading
    assert "already exists" in shopfront("template shop.xlsx").err
    assert ".xlsx" in shopfront("template shop.csv").err


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_an_export_has_the_values_of_its_point(shopfront, week, name):
    folder, values = week
    done = shopfront("evaluate --json", folder / "shop.xlsx", "--schedule", folder / name)
    assert (done.status, json.loads(done.out)["objectives"]) == (0, values)


def test_dates_alone_in_any_order(shopfront, week):
    folder, values = week
    rows = pd.read_csv(folder / "plan.csv")[
        ["job", "operation", "machine", "start_date", "lot", "mode", "resources"]
    ]
    headings = ["Order", "Op", "Machine", "Start", "Lot", "Mode", "People"]
    rows[::-1].set_axis(headings, axis=1).to_csv("mine.csv", sep=";", index=False)
    done = shopfront("evaluate --json --schedule mine.csv", folder / "shop.xlsx")
    assert json.loads(done.out)["objectives"] == pytest.approx(values)


@pytest.mark.filterwarnings("ignore:.*differ")
def test_every_broken_rule_is_named_by_its_row(shopfront, week):
    rows = pd.read_csv(week[0] / "plan.csv")
    rows.loc[1, "start"], rows.loc[4, "machine"] = 430, "Bench"
    rows.drop(index=14).to_csv("edited.csv", index=False)
    done = shopfront("evaluate --schedule edited.csv", week[0] / "shop.xlsx")
    assert done.status == 1
    for words in ('row 3: job "A-101", operation 20 starts at 430', "row 6: ", '"Bench", not', "is missing"):
        assert words in done.out


@pytest.mark.filterwarnings("ignore:.*differ")
@pytest.mark.parametrize("title", ["By job", "By machine"])
@pytest.mark.parametrize(("column", "week_later"), [("start", 7 * 1440), ("start_date", timedelta(7))])
def test_an_edit_counts_in_either_sheet_and_either_column(shopfront, week, title, column, week_later):
    book = openpyxl.load_workbook(week[0] / "plan.xlsx")
    header, *rows = book[title].rows
    place = {cell.value: j for j, cell in enumerate(header)}
    next(row for row in rows if row[place["job"]].value == "A-105")[place[column]].value += week_later
    book.save("edited.xlsx")
    done = shopfront("evaluate --json --schedule edited.xlsx", week[0] / "shop.xlsx")
    assert json.loads(done.out)["objectives"]["makespan"] > 7 * 1440


def test_a_job_shops_schedule_with_labels_that_a_spreadsheet_changed(shopfront):
    Path("shop.csv").write_text("job,machine,duration\n007,Saw,2\n007,Mill,3\n=B,Saw,1\n")
    Path("plan.csv").write_text("job,machine,start\n7,mill,5\n7,Saw,1\n'=B,Saw,0\n")
    done = shopfront("evaluate job-shop shop.csv --schedule plan.csv --json")
    assert json.loads(done.out)["objectives"] == {"makespan": 8, "total_flow_time": 9}


def test_a_schedule_against_the_present_plan(shopfront, week):
    shop, plan = week[0] / "shop.xlsx", week[0] / "plan.xlsx"
    done = shopfront("evaluate --json --objectives plan_change", shop, "--schedule", plan, "--initial", plan)
    assert json.loads(done.out)["objectives"] == {"plan_change": 0}


def test_a_start_that_is_moved_into_the_night_is_seen(week):
    shop, rows = FlexibleShop.load(week[0] / "shop.xlsx"), pd.read_csv(week[0] / "plan.csv")
    rows.loc[0, "start"] -= 60
    with pytest.warns(ReadingWarning, match='from row 1, and column "start" is read'):
        assert read_schedule(shop, rows)["start"].tolist() == rows["start"].tolist()


def test_an_earlier_plan_keeps_its_dates_when_the_shops_start_moves(week):
    shop = FlexibleShop.load(week[0] / "shop.xlsx", start="2027-02-28")
    moved, rows = read_schedule(shop, week[0] / "plan.xlsx", ends=True), pd.read_csv(week[0] / "plan.csv")
    assert moved[["start", "end"]].to_numpy() == pytest.approx(rows[["start", "end"]].to_numpy() + 1440)
