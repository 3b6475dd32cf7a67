"""The report as a planner uses it: units, limits, the address, tables, a touch screen and paper."""

import dataclasses
import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest

from shopfront.experiments.results.report import page as report_page
from shopfront.experiments.results.units import Units
from shopfront.problems import FlexibleShop, JobShop
from tests.experiments.results.report.test_flexible_shop import cells
from tests.experiments.results.report.test_page import chosen, download, exported
from tests.experiments.results.test_units import DURATIONS
from tests.experiments.samples import WORKS_PLAN, quickly, replanned, with_solutions, works


@pytest.fixture(scope="module")
def plan():
    return with_solutions(quickly(works(), evaluations=100), [WORKS_PLAN])


@pytest.fixture(scope="module")
def five():
    """Five points from (100, 900) to (500, 100), all with the same schedule of two jobs."""
    shop = JobShop.from_arrays([[0], [0]], [[230], [50]], jobs=["a", "b"], due=[30, 900], weight=[3, 1])
    clock = {"start": "2027-03-05T06:00:00", "time_unit": "minutes"}
    result = quickly(
        JobShop.from_state(shop.state() | clock, objectives="makespan,total_tardiness"), evaluations=100
    )
    front = {"makespan": [100.0, 110, 120, 200, 500], "total_tardiness": [900.0, 800, 700, 300, 100]}
    points = pd.RangeIndex(1, 6, name="point")
    return dataclasses.replace(result, front=pd.DataFrame(front, points).assign(solution="a b"))


def place_of(page, point):
    return float(page.get_attribute(f'[data-point="{point}"]', "cx"))


def test_units_weights_late_jobs_and_the_last_day(show, five):
    page = show(five)
    assert {"makespan (min)", "weighted total tardiness (min)"} <= set(
        page.locator("#front text").all_text_contents()
    )
    assert page.locator(".value").all_inner_texts() == ["200 min", "300 min"]
    assert page.inner_text("#outcome") == "1 job late · last job ends Fri 2027-03-05 10:40"
    assert "a 3 h 20 min late" in page.inner_text("#key")
    page.hover('[data-point="5"]', force=True)
    assert page.inner_text("#tip").splitlines()[3:] == ["1 job late", "last job ends Fri 2027-03-05 10:40"]


def test_the_page_writes_lengths_of_time_as_python_does(browser):
    folder, page = Path(report_page.__file__).parent, browser.new_page()
    scripts = "".join((folder / f"{name}.js").read_text("utf-8") for name in ("draw", "units"))
    page.set_content('<p id="data"></p>')
    for unit, time, text in DURATIONS:
        units = Units(unit)
        data = f'{{"time": {{"seconds": {units.seconds}, "symbol": "{units.symbol}"}}}}'
        page.evaluate("text => document.getElementById('data').textContent = text", data)
        assert page.evaluate(f"() => {{ {scripts}; return duration({time}); }}") == text
    page.close()


def test_limits_rescale_the_front_and_are_never_broken_in_silence(show, five):
    page = show(five)
    spread = place_of(page, 3) - place_of(page, 1)
    page.get_by_label("makespan at most").fill("120")
    assert (chosen(page), page.locator("#front .point").count()) == (3, 3)
    assert place_of(page, 3) - place_of(page, 1) > 10 * spread
    page.click('[data-point="1"]', force=True)
    page.click("#balanced")
    assert (chosen(page), page.inner_text("#bounds")) == (3, "")
    page.get_by_label("tardiness at most").fill("650")
    assert page.inner_text("#bounds").startswith(
        "No point has weighted total tardiness at most 650 min together with makespan at most 120 min: "
        "the least is 700 min."
    )
    page.click("#clear")
    assert page.locator("#front .point").count() == 5
    page = show(five, "#point=5&at_most.makespan=120")
    assert page.inner_text("#bounds") == "Point 5 breaks your limit: makespan at most 120 min."


def test_reload_and_back_keep_the_point_and_the_limits(show, five):
    page = show(five, "#point=99&day=x&job=nobody&at_most.makespan=soon")
    assert chosen(page) == five.pick()
    page.get_by_label("makespan at most").press_sequentially("120")
    page.click("#previous")
    page.reload()
    page.wait_for_selector("#chosen:not(:empty)")
    assert (chosen(page), page.get_by_label("makespan at most").input_value()) == (2, "120")
    for point, limit in [(3, "120"), (five.pick(), "")]:
        page.go_back()
        page.wait_for_selector(f'#front[aria-valuenow="{point}"]')
        assert page.get_by_label("makespan at most").input_value() == limit


def test_arrow_keys_in_a_table_leave_the_point_alone(show, five):
    page = show(five)
    page.select_option("#job", "b")
    for inside in ("#chain", "#chain th button >> nth=0"):
        page.focus(inside)
        page.keyboard.press("ArrowLeft")
        assert chosen(page) == five.pick()


def test_a_tip_goes_away_on_a_touch_screen(show, five):
    page = show(five)
    page.clock.install()
    for dismiss in (lambda: page.tap("h1"), lambda: page.clock.run_for(5000)):
        page.locator("#picture g:not(#lit) > .piece").first.tap()
        assert page.is_visible("#tip")
        dismiss()
        assert page.is_hidden("#tip")


def test_a_machines_day_is_found_and_tables_sort(show, plan):
    page = show(plan)
    page.click("#rows summary")
    page.click('#table th button:text-is("machine")')
    assert [row[2] for row in cells(page, "table")] == ["Lathe 2"] * 2 + ["Lathe 10"] + ["Saw"] * 3
    for _ in range(2):
        page.click('#table th button:text-is("start")')
    assert [row[0] for row in cells(page, "table")] == list(plan.schedule(1).sort_values("start")["job"])[
        ::-1
    ]
    page.select_option("#machine", "Saw")
    page.select_option("#day", label="Tue 2026-03-03")
    page.reload()
    page.wait_for_selector("#table td")
    assert [row[:2] for row in cells(page, "table")] == [["=hub", "cut"]]


def test_closed_hours_fold_away_and_labels_stand_on_working_hours(show, plan):
    page = show(plan)
    on_closed = """() => [...document.querySelectorAll('#picture .label')].filter((label) =>
        document.querySelector('path.closed').isPointInFill(
            new DOMPoint(label.getAttribute('x'), label.getAttribute('y')))).length"""
    first_cut = page.locator("#picture .piece.late").first
    folded = float(first_cut.get_attribute("width"))
    page.uncheck("#fold")
    # Of the plan's 51 hours, two nights of 16 shrink to a twentieth.
    assert folded / float(first_cut.get_attribute("width")) == pytest.approx(51 / (19 + 1.6))
    assert page.locator("#picture .label").count() > 3
    assert page.evaluate(on_closed) == 0


def test_a_replanned_point_is_compared_with_one_plan_throughout(show, tmp_path):
    result = replanned()
    page = show(result)
    said = page.inner_text("#comparison")
    assert "The present plan, with its old times, ends at Mon 2027-03-01 07:00 with 0 late jobs." in said
    assert "timed again for the shop as it is now, ends at Mon 2027-03-01 10:00 with 2 late jobs." in said
    assert "Against the present order, timed again, point 1 makes 0 jobs late and saves 1." in said
    assert "than the present order, timed again" in page.inner_text("#values")
    assert "present plan" not in page.inner_text(".decide").lower()
    assert download(page) == exported(result, 1, tmp_path)


def test_on_paper_bars_stand_beside_their_machines_and_tables_are_whole(show, tmp_path):
    if not shutil.which("pdftotext"):
        pytest.skip("reading the printed page needs pdftotext on PATH")
    rows = [(f"J{job}", f"M{job % 9}", 90 if job < 9 else 0.1) for job in range(520)]
    shop = FlexibleShop.load(pd.DataFrame(rows, columns=["job", "machine", "duration"]))
    page = show(with_solutions(quickly(shop, evaluations=100), [shop.format(shop.parse())]))
    page.click("#rows summary")
    page.locator("#zoom").fill("3")
    page.wait_for_selector("#table .more")
    page.pdf(path=tmp_path / "paper.pdf")
    command = ["pdftotext", "-layout", tmp_path / "paper.pdf", "-"]
    lines = [line.split() for line in subprocess.check_output(command, text=True).splitlines()]
    assert all([f"M{job}", f"J{job}"] in [line[:2] for line in lines] for job in range(9))
    assert {(job, "1", machine) for job, machine, _ in rows} <= {tuple(line[:3]) for line in lines}
    assert page.is_visible("#table .more")
