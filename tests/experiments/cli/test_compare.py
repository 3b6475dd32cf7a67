from pathlib import Path

from shopfront.problems import FlowShop, JobShop
from tests.experiments.samples import Queue, quickly, with_solutions


def store(folder, durations, *, order="<b> a c", time_unit="minutes", objectives="makespan,total_tardiness"):
    """One machine does three jobs from Monday 08:00. They are due at 09:00, 10:00 and 20:00."""
    factor = {"minutes": 1, "hours": 60}[time_unit]
    shop = JobShop.from_arrays(
        [[0]] * 3,
        [[each / factor] for each in durations],
        jobs=["<b>", "a", "c"],
        due=[each / factor for each in (60, 120, 720)],
        weight=[1, 2, 1],
        objectives=objectives,
    )
    shop = JobShop.from_state(
        shop.state() | {"start": "2027-03-01T08:00:00", "time_unit": time_unit}, objectives=objectives
    )
    with_solutions(quickly(shop, evaluations=100), [order]).save(folder)


def lines(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def test_objectives_late_jobs_and_each_end(shopfront):
    store("today", [60, 260, 30])
    store("faster", [90, 30, 30], time_unit="hours")
    run = shopfront("compare today faster")
    assert run.status == 0
    assert {
        "makespan (min) 350 150, 200 better (57.1%)",
        "total_tardiness (weighted, min) 400 30, 370 better (92.5%)",
        "late jobs 1 of 3 1 of 3",
        "last job ends Mon 2027-03-01 13:50 Mon 2027-03-01 10:30",
        'Against today, faster saves 1 late job ("a") and makes 1 job late ("<b>").',
        "a Mon 2027-03-01 10:00 Mon 2027-03-01 13:20, 3 h 20 min late Mon 2027-03-01 10:00",
    } <= set(lines(run.out))
    page = Path("comparison.html").read_text()
    assert all(part in page for part in ("3 h 20 min late", "&lt;b&gt;", 'data-figure="fronts"'))
    assert "<b>" not in page


def test_only_shared_objectives_count_and_no_page_is_replaced(shopfront):
    store("a/run", [60, 60, 30])
    store("b/run", [60, 60, 30], objectives="makespan,total_flow_time")
    Path("comparison.html").write_text("mine")
    out = shopfront("compare a/run b/run").out
    assert lines(out)[0] == f"{Path('a/run')} {Path('b/run')}"
    assert 'also has "total_flow_time"' in out
    assert "comparison-2.html" in out
    assert Path("comparison.html").read_text() == "mine"


def test_points_are_chosen_as_pick_does(shopfront):
    result = quickly(FlowShop.load("ta021"), evaluations=5000)
    result.save("run")
    size = len(result.front)
    assert f"point 1 of {size} 2 of {size}" in lines(shopfront("compare run run --points 1,2").out)
    out = shopfront("compare run run --weights total_flow_time=1").out
    assert f"point {size} of {size} {size} of {size}" in lines(out)


def test_mistakes(shopfront):
    store("a", [60, 60, 30])
    quickly(Queue()).save("queue")
    for line, message in {
        "a": "at least two",
        "a elsewhere": "elsewhere holds no result",
        "a a --points 1": "each of the 2 results",
        "a a --points 1,7": "no point 7",
        "a a --at-most makespan=1": "a: No point has makespan",
        "a a --out page.xlsx": ".html",
        "a a --out a/report.html": "already exists",
        "a queue": "share no objective",
    }.items():
        run = shopfront(f"compare {line}")
        assert (run.status, run.out) == (2, "")
        assert message in run.err
    assert not Path("comparison.html").exists()
