import pytest

from shopfront.experiments.results.report import details
from shopfront.experiments.results.units import Units
from shopfront.problems import FlexibleShop, JobShop
from shopfront.problems.planning import Reasons
from tests.experiments.results.report.test_page import download, exported, shuffled
from tests.experiments.samples import WORKS_PLAN, orders, quickly, with_solutions, works


@pytest.fixture(scope="module")
def result():
    return with_solutions(quickly(works(), evaluations=100), [WORKS_PLAN])


def cells(page, table):
    return page.eval_on_selector_all(
        f"#{table} tbody tr", "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
    )


def point_at(page, job, machine):
    """Point at a job's bar on a machine, and return the lines of its tip."""
    for piece in page.locator("#picture g:not(#lit) > .piece").all():
        piece.hover(position={"x": 3, "y": 3})
        lines = page.inner_text("#tip").splitlines()
        if lines[0].startswith(f"Job {job},") and lines[1] == f"Machine {machine}":
            return piece, lines
    pytest.fail(f"{job} has no bar on {machine}")


def test_work_centres_setups_pauses_and_loads(show, result, tmp_path):
    page = show(result)
    assert page.locator("#lanes .name").all_text_contents() == ["Saw", "Lathe 2", "Lathe 10", "Oven"]
    assert page.locator("#lanes .group").all_text_contents() == ["Cutting", "Lathe", ""]
    assert page.get_attribute("path.setup", "d").count("z") == 4
    assert page.get_attribute("path.closed", "d").count("z") == 9
    assert page.get_attribute("path.down", "d").count("z") == 1
    # Of 19 open hours, the saw loses one to its repair.
    shares = [f"{share:.0%}" for share in (11 / 18, 11 / 19, 5 / 19, 0)]
    assert page.locator("#loads .share").all_text_contents() == shares
    assert point_at(page, "gear", "Saw")[1][2:6] == [
        "Setup from Mon 2026-03-02 08:00",
        "Start Mon 2026-03-02 09:00",
        "End Mon 2026-03-02 13:00",
        "Pauses for 1 h for downtime",
    ]
    assert download(page) == exported(result, 1, tmp_path)


def test_a_click_tells_where_a_jobs_time_went(show, result):
    page = show(result)
    reasons = Reasons(result.problem, result.schedule(1))
    assert page.is_hidden("#story")
    piece = point_at(page, "=hub", "Lathe 2")[0]
    piece.click(position={"x": 3, "y": 3})
    shown = page.eval_on_selector_all(
        "#parts span", "all => all.map(each => [each.dataset.part, each.children[1].textContent])"
    )
    parts = reasons.jobs.loc["=hub"].drop("flow_time")
    assert dict(shown) == parts[parts > 0].map(Units("hours").duration).to_dict()
    chain = reasons.chain("=hub")[["job", "operation", "machine"]].to_numpy().tolist()
    assert [row[:3] for row in cells(page, "chain")] == chain[::-1]
    assert cells(page, "chain")[0][-1] == "its tool"
    assert page.locator("#lit .other").count() == sum(job != "=hub" for job, *_ in chain) > 0
    piece.click(position={"x": 3, "y": 3})
    assert page.is_hidden("#story")


def test_the_bottleneck_the_bound_and_hopeless_jobs(show, result):
    page = show(result)
    bottleneck, gap = page.locator("#findings li").all_text_contents()
    assert bottleneck == str(Reasons(result.problem, result.schedule(1)).bottleneck)
    assert "above the best possible" in gap
    assert page.inner_text("#hopeless summary") == "Late even in an empty shop: gear"


def test_what_moved_in_a_job_shop_and_the_job_stays_chosen(show):
    shop = JobShop.from_arrays([[0], [0], [0]], [[4], [2], [1]], jobs=["a", "b", "c"], due=[4, 2, 9])
    page = show(with_solutions(quickly(shop, evaluations=100, initial="a b c"), ["b a c"]))
    assert sorted(row[:2] for row in cells(page, "fates")) == [["a", "became late"], ["b", "saved"]]
    assert sorted(row[0] for row in cells(page, "moved")) == ["a", "b", "c"]
    assert "moves 3 operations, 0 to another machine" in page.inner_text("#changes")
    assert "The makespan of 7 is the best possible." in page.inner_text("#findings")
    page.select_option("#job", "b")
    assert "ends at 2, on time" in page.inner_text("#fate")
    page.click("#present")
    assert "ends at 6, 4 late" in page.inner_text("#fate")
    assert page.is_hidden("#moved")


def test_points_without_reasons_say_so(show, monkeypatch):
    monkeypatch.setattr(details, "MOST_EXPLAINED", 0)
    result = with_solutions(quickly(orders()), shuffled(orders(), 6))
    page = show(result)
    page.select_option("#job", "Shaft")
    for point in result.front.index:
        page.evaluate("document.getElementById('front').focus()")
        page.keyboard.press("Home" if point == 1 else "ArrowRight")
        explained = point in (result.pick(), *result.front[list(result.objectives)].idxmin())
        assert page.is_visible("#story") == explained
        assert ("explains only some points" in page.inner_text("#findings")) != explained


def test_a_new_plan_is_set_against_the_table_that_was_given(show):
    shop = works()
    present = shop.schedule(WORKS_PLAN).query("job != 'axle'")
    objectives = ["plan_change", "total_flow_time"]
    result = quickly(FlexibleShop(shop.data, objectives=objectives), initial=present)
    page = show(result)
    page.focus("#front")
    page.keyboard.press("End")
    assert len(cells(page, "moved")) == result.front["plan_change"].max() > 0
    better = result.front[result.front["total_flow_time"] < result.initial.at[1, "total_flow_time"]]
    assert f"Point {better.index[0]} beats the present order" in page.inner_text("#comparison")
