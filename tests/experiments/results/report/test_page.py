import dataclasses
import io
import random
from itertools import pairwise

import pandas as pd
import pytest
from deap.tools import Logbook

from shopfront.analysis.schedules import label_colours
from shopfront.experiments.results.report import schedules
from shopfront.problems import PROBLEMS, FlowShop, JobShop
from tests.experiments.samples import AWKWARD, ORDERS, Queue, awkward_shop, orders, quickly, with_solutions


@pytest.fixture(scope="module")
def result():
    shop = JobShop.load("la02")
    return quickly(shop, initial=shop.jobs, evaluations=6000)


def chosen(page):
    return int(page.get_attribute("#front", "aria-valuenow"))


def download(page):
    with page.expect_download() as started:
        page.click("#download")
    return started.value.path().read_bytes()


def exported(result, point, folder):
    return result.export(point, folder / f"{point}.csv")[0].read_bytes()


def shuffled(problem, count):
    genes = problem.format(problem.parse()).split()
    return [" ".join(random.sample(genes, len(genes))) for _ in range(count)]


def test_keys_and_clicks_move_the_schedule(show, result, tmp_path):
    page = show(result)
    assert chosen(page) == result.pick()
    page.keyboard.press("Tab")
    for key, point in [("Home", 1), ("ArrowLeft", 1), ("ArrowRight", 2), ("End", len(result.front))]:
        page.keyboard.press(key)
        assert chosen(page) == point
    page.click('[data-point="2"]', force=True)
    assert chosen(page) == 2
    shown = [float(text.replace(",", "")) for text in page.locator("output").all_inner_texts()]
    assert shown == pytest.approx(list(result.front.iloc[1, :2]))
    assert download(page) == exported(result, 2, tmp_path)


def test_hover_colours_and_late_jobs(show):
    result = with_solutions(quickly(orders()), shuffled(orders(), 2))
    page = show(result)
    due = dict(zip(result.problem.jobs, result.problem.data.due, strict=True))
    for point, button in [(1, "#previous"), (2, "#next")]:
        page.click(button)
        schedule = result.schedule(point)
        late = schedule.groupby("job")["end"].transform("max") > schedule["job"].map(due)
        assert page.locator(".piece.late").count() == late.sum() > 0
        row = schedule[schedule["job"] == "Shaft"].iloc[0]
        page.locator(f'.piece[fill="{label_colours(due)["Shaft"]}"]').first.hover()
        expected = ["Job Shaft, operation 1", "Machine Saw", f"Start {row.start:,g}", f"End {row.end:,g}"]
        assert page.inner_text("#tip").splitlines()[:4] == expected


def test_bounds_choose_as_pick_does(show):
    result = quickly(awkward_shop())
    page = show(result)
    for bound in result.front["total_tardiness"]:
        page.get_by_label("total tardiness at most").fill(str(bound))
        assert chosen(page) == result.pick(at_most={"total_tardiness": bound})
    page.get_by_label("makespan at most").fill("1")
    with pytest.raises(ValueError, match="the least is") as refusal:
        result.pick(at_most={"makespan": 1})
    assert page.inner_text("#bounds").split(". ")[0] == str(refusal.value).split(". ")[0]


def test_the_present_plan(show, result):
    page = show(result)
    gain = result.initial.at[1, "makespan"] - result.front.at[result.pick(), "makespan"]
    assert f"{gain:g} better" in page.inner_text("#values")
    assert f"{gain:g} better" in page.inner_text("#comparison")
    assert page.locator("#front .present").count() == 1
    page.click("#present")
    starts = pd.read_csv(io.BytesIO(download(page)))["start"]
    assert list(starts) == list(result.problem.schedule(result.initial.at[1, "solution"])["start"])


def test_labels_stay_text(show, tmp_path):
    result = quickly(awkward_shop())
    page = show(result)
    page.click("#rows summary")
    page.wait_for_selector("#table td")
    assert page.locator("#table td:first-child").all_text_contents()[::4] == list(AWKWARD)
    assert page.locator("#lanes text").all_text_contents() == list(result.problem.machines)
    assert page.locator("img, b").count() == 0
    assert download(page) == exported(result, result.pick(), tmp_path)


def test_a_flow_shop_with_waiting_and_empty_operations(show, tmp_path):
    shop = FlowShop.from_arrays([[0, 2, 1], [0, 0, 3], [2, 0, 0], [0, 0, 0]], release=[0, 0, 1, 0])
    result = with_solutions(quickly(shop), ["4 2@1.5 1 3", "3 1@9 4 2"])
    page = show(result)
    for point, button in [(1, "#previous"), (2, "#next")]:
        page.click(button)
        assert download(page) == exported(result, point, tmp_path)


def test_one_objective_and_dates(show, tmp_path):
    result = quickly(orders(objectives="makespan", start="2026-03-02 06:00", time_unit="minutes"))
    page = show(result)
    assert {"Mon 2026-03-02", "08:00"} <= set(page.locator("#picture text").all_text_contents())
    assert page.locator("#convergence .line").count() == 1
    assert download(page) == exported(result, 1, tmp_path)


@pytest.mark.parametrize(
    ("kind", "instance", "pieces_a_row"),
    [
        ("fuzzy-flow-shop", "rega10", 1),
        ("setup-coordination", "meloni9", 2),
        ("process-sequencing", "m4o20", 1),
    ],
)
def test_the_other_problems(show, tmp_path, kind, instance, pieces_a_row):
    result = quickly(PROBLEMS[kind].load(instance))
    page = show(result)
    assert page.locator(".piece").count() == pieces_a_row * len(result.schedule(1))
    page.locator(".piece").last.hover()
    assert page.is_visible("#tip")
    shown, expected = download(page), exported(result, result.pick(), tmp_path)
    pd.testing.assert_frame_equal(pd.read_csv(io.BytesIO(shown)), pd.read_csv(io.BytesIO(expected)))


def test_a_problem_of_the_users_gets_a_table(show, tmp_path):
    result = quickly(Queue())
    page = show(result)
    tickets = page.locator("#table td:first-child").all_text_contents()
    assert tickets == list(result.schedule(result.pick())["ticket"])
    assert download(page) == exported(result, result.pick(), tmp_path)


@pytest.mark.parametrize(("kind", "instance"), [(JobShop, "ta71"), (FlowShop, "ta111")])
def test_large_fronts_are_whole_and_small(show, tmp_path, kind, instance):
    shop = kind.load(instance)
    result = with_solutions(quickly(shop, evaluations=100), shuffled(shop, 200))
    page = show(result)
    assert (tmp_path / "report.html").stat().st_size < 10**7
    assert page.locator("#thinned").count() == 0
    assert download(page) == exported(result, result.pick(), tmp_path)


def test_points_that_are_left_out_are_owned_up_to(show, monkeypatch):
    monkeypatch.setattr(schedules, "MOST_BYTES", 4000)
    result = with_solutions(quickly(orders()), shuffled(orders(), 200))
    page = show(result)
    hollow = page.eval_on_selector_all(".hollow", "dots => dots.map(dot => Number(dot.dataset.point))")
    assert f"{200 - len(hollow)} of the 200 points" in page.inner_text("#thinned")
    assert not {result.pick(), result.front["makespan"].idxmin()} & set(hollow)
    assert page.locator(".piece").count() == len(pd.read_csv(ORDERS))


def test_convergence_leaves_out_the_random_start_and_keeps_its_labels_apart(show):
    result = quickly(orders(objectives="makespan"))
    logbook = Logbook()
    for evaluations, makespan in [(100, 90_000), (2_000_000, 530), (5_000_000, 520), (12_000_000, 520)]:
        logbook.record(evaluations=evaluations, makespan=makespan)
    page = show(dataclasses.replace(result, logbook=logbook))
    for width in (1280, 360):
        page.set_viewport_size({"width": width, "height": 900})
        page.wait_for_function("document.querySelector('#convergence svg').clientWidth < innerWidth")
        labels = page.eval_on_selector_all(
            "#convergence text", "all => all.map(each => [each.textContent, each.getBoundingClientRect()])"
        )
        assert {"520", "530", "10M", "makespan, from 90,000 at the start"} <= {text for text, _ in labels}
        across = [box for text, box in labels if text == "0" or text.endswith("M")]
        assert all(left["right"] < right["left"] for left, right in pairwise(across))


def test_a_readers_warnings_stand_at_the_top(show, tmp_path):
    (tmp_path / "shop.csv").write_text("job,machine,duration,quantity <i>\na,m,1,100\nb,m,2,5\n")
    with pytest.warns(UserWarning, match="quantity"):
        shop = JobShop.load(tmp_path / "shop.csv")
    page = show(quickly(shop, evaluations=100))
    assert page.locator("header ~ .notice").all_text_contents() == [f"Warning. {shop.warnings[0]}"]
    assert page.locator(".notice").bounding_box()["y"] < page.locator("#front").bounding_box()["y"]
