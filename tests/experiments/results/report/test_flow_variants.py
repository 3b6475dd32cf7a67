import pandas as pd

from shopfront.analysis import plot_gantt
from shopfront.problems import FlowShop, planning
from tests.experiments.results.report.test_page import chosen, download, exported
from tests.experiments.samples import quickly, with_solutions

TIMES = pd.DataFrame({"job": list("ABCD"), "Cut": [3, 2, 1, 4], "Dye": [6, 5, 2, 1]})
SETUPS = pd.DataFrame({"from": ["*"], "to": ["*"], "time": [1]})


def result_with_every_column():
    options = {"setups": True, "blocking": True, "factories": 2, "start": "2026-03-02", "time_unit": "hours"}
    shop = FlowShop.load({"times": TIMES, "changeovers": SETUPS}, **options)
    return with_solutions(quickly(shop, evaluations=200), ["A B C | D"])


def test_the_page_has_lanes_for_each_factory_and_marks_blocked_machines(show, tmp_path):
    result = result_with_every_column()
    page = show(result)
    assert page.locator("#lanes .group").all_text_contents() == ["Factory 1", "Factory 2"]
    assert page.locator("#lanes .name").all_text_contents() == ["Cut", "Dye"] * 2
    assert page.get_attribute("path.blocked", "d").count("M") == 2
    assert download(page) == exported(result, chosen(page), tmp_path)


def test_the_chart_and_the_workbook_go_by_factory(tmp_path):
    result = result_with_every_column()
    ax = plot_gantt(result.schedule(1))
    assert [label.get_text() for label in ax.get_yticklabels()] == ["Cut", "Dye"] * 2
    assert {"setup", "blocked"} <= {text.get_text() for text in ax.get_legend().get_texts()}
    [path] = result.export(1, tmp_path / "plan.xlsx")
    queues = pd.read_excel(path, "By machine")
    assert queues[["factory", "machine", "job"]].astype(str).sum(axis=1).tolist() == [
        *("1CutA", "1CutB", "1CutC", "1DyeA", "1DyeB", "1DyeC", "2CutD", "2DyeD")
    ]
    schedule = planning.read_schedule(result.problem, path)
    assert planning.evaluate_schedule(result.problem, schedule) == {"makespan": 18, "total_flow_time": 47}
