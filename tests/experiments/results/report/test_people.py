"""People, lots, modes and kept columns in the report, the picture and the workbook."""

import openpyxl
import pandas as pd
import pytest

from shopfront.analysis import plot_gantt
from shopfront.problems import FlexibleShop
from shopfront.problems.planning import Reasons, broken_rules, read_schedule
from tests.experiments.results.report.test_flexible_shop import cells
from tests.experiments.results.report.test_page import download, exported
from tests.experiments.samples import crew, quickly, replanned

# The welders do the lots from 0 to 6. P3 is back at 24, and paints fast with one of them until 26.
LANES = ["Bay 1", "Bay 2", "Cut + weld", "P1", "P3"]


@pytest.fixture(scope="module")
def result():
    return quickly(crew(), evaluations=200)


def test_the_report_has_lanes_loads_and_a_filter_for_people(show, result, tmp_path):
    page, helper = show(result), result.schedule(1)["resources"].iloc[-1].removesuffix(" + P3")
    assert page.locator("#lanes .name").all_text_contents() == LANES
    assert page.locator("#lanes .group").all_text_contents() == ["Early", "People"]
    assert page.locator("#picture g:not(#lit) > .piece").count() == 3 + 6
    welders = ["80%" if name == helper else "60%" for name in LANES[2:4]]
    assert page.locator("#loads .share").all_text_contents() == ["60%", "20%", *welders, "100%"]
    assert page.inner_text("#pools") == "Load of skills: Painter 100%, Welder 70%; of tools: Jig 0%"
    page.locator("#picture .piece.late").first.hover()
    tip = page.inner_text("#tip").splitlines()
    assert {"Job frame, lot 1, operation weld", "With P1 + Cut + weld", "customer: <i>Works"} <= set(tip)
    page.click("#rows summary")
    for person, jobs in [("P3", ["rail"]), ("Cut + weld", ["frame"] * 2 + ["rail"] * (helper != "P1"))]:
        page.select_option("#person", person)
        assert [row[0] for row in cells(page, "table")] == jobs
    assert "<i>Works" in cells(page, "table")[0]
    assert download(page) == exported(result, 1, tmp_path)
    page.uncheck("#people")
    assert page.locator("#lanes .name").all_text_contents() == LANES[:2]


def test_the_picture_has_them_too(result):
    ax = plot_gantt(result.schedule(1))
    assert [label.get_text() for label in ax.get_yticklabels()] == LANES
    assert len(ax.collections[0].get_paths()) == 3 + 6
    assert ax.child_axes[1].get_yticklabels()[-1].get_text() == "100%"


def test_the_workbook_has_a_page_for_each_person_and_reads_back(result, tmp_path):
    table, workbook = (result.export(1, tmp_path / name)[0] for name in ("plan.csv", "plan.xlsx"))
    lists = pd.read_excel(workbook, "By person")
    assert list(lists["person"].unique()) == LANES[2:]
    assert len(openpyxl.load_workbook(workbook)["By person"].row_breaks.brk) == 2
    assert lists[["lot", "quantity"]].to_numpy().tolist()[:2] == [[1, 3], [2, 3]]
    last = lists.iloc[-1]
    assert [last[name] for name in ("machine", "mode", "customer", "start")] == ["Bay 2", "fast", "=Yard", 24]
    loads = pd.read_excel(workbook, "Loads").set_index(["kind", "machine"])["load"]
    assert (loads["person", "P3"], loads["skill", "Welder"]) == pytest.approx((1, 0.7))
    for export in (table, workbook):
        assert not broken_rules(result.problem, read_schedule(result.problem, export))


def test_a_kept_column_never_replaces_one_of_ours(tmp_path):
    rows = pd.DataFrame({"job": ["a"], "machine": "M", "duration": 2, "End": "blue", "point": "x"})
    result = quickly(FlexibleShop.load(rows, keep="End,point"), evaluations=10)
    result.save(tmp_path)
    exported = pd.read_csv(result.export(1, tmp_path / "plan.csv")[0]).iloc[0]
    assert [exported[name] for name in ("end", "End (kept)", "point (kept)")] == [2, "blue", "x"]


def test_the_bottleneck_has_the_load_that_stands_beside_its_lane(show):
    result = replanned()
    page = show(result)
    assert page.locator("#loads .share").all_text_contents() == ["100%"]
    assert "from now on" in page.locator("#loads").text_content()
    # From 1.5 to 10 the machine is down for 3 hours, and has three operations left.
    loads = Reasons(result.problem, result.schedule(1)).loads.iloc[0]
    assert [loads[name] for name in ("operations", "run", "open", "since")] == [3, 5.5, 5.5, 1.5]
