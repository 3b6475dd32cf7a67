import matplotlib.dates as mdates
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_rgb

from shopfront.analysis import plot_gantt, plot_schedule
from shopfront.analysis.folding import folds
from shopfront.analysis.schedules import label_colours, lateness, machine_order, names_in

MATHS = r"$\frac{$"  # matplotlib fails on this if it takes it for mathematics
GANTT = pd.DataFrame(
    [("a", 1, "M10", 0, 4), ("a", 2, "M2", 4, 6), (MATHS, 1, "M2", 0, 3), (MATHS, 2, "M10", 4, 10)],
    columns=["job", "operation", "machine", "start", "end"],
)


@pytest.fixture(autouse=True)
def _closed():
    yield
    plt.close("all")


def spans(collection):
    return [(path.vertices[:, 0].min(), path.vertices[:, 0].max()) for path in collection.get_paths()]


def texts(ax):
    ax.figure.canvas.draw()
    shown = [*ax.texts, *ax.get_yticklabels(), *ax.get_legend().get_texts()]
    return [text.get_text().replace(r"\$", "$") for text in shown]


def test_bars_lie_where_operations_run():
    _, given = plt.subplots()
    ax = plot_gantt(GANTT, ax=given)
    assert ax is given
    assert spans(ax.collections[0]) == [(0, 4), (4, 6), (0, 3), (4, 10)]
    rows = [round(path.vertices[:4, 1].mean()) for path in ax.collections[0].get_paths()]
    assert [ax.get_yticklabels()[row].get_text() for row in rows] == list(GANTT["machine"])
    assert MATHS in texts(ax)


def test_a_job_keeps_its_colour_in_any_order_of_rows():
    forward, backward = (plot_gantt(each).collections[0].get_facecolors() for each in (GANTT, GANTT[::-1]))
    assert np.array_equal(forward, backward[::-1])
    assert len(set(label_colours(range(100)).values())) == 100


@pytest.mark.parametrize("due", [7, {"a": 6, MATHS: 7}, {MATHS: 7}])
def test_late_work_is_hatched_from_the_due_date(due):
    ax = plot_gantt(GANTT, due=due)
    assert spans(ax.collections[2]) == [(3, 3), (7, 10)]
    assert {"a", f"{MATHS} (late)"} <= set(texts(ax))


def test_lateness_is_given_in_hours_and_minutes():
    schedule = GANTT.copy()
    schedule.attrs.update(time_unit="hours")
    ax = plot_gantt(schedule, due={"a": 8 / 3})
    assert "a (3 h 20 min late)" in texts(ax)
    assert ax.get_xlabel() == "time (hours)"


def test_a_rounding_error_is_not_lateness():
    assert lateness(pd.DataFrame({"job": ["a"], "end": [0.1 + 0.2]}), 0.3).empty


def test_dates_make_a_calendar():
    zero = pd.Timestamp("2026-03-02")
    dates = {f"{name}_date": zero + pd.to_timedelta(GANTT[name], "D") for name in ("start", "end")}
    ax = plot_gantt(GANTT.assign(**dates))
    assert [mdates.num2date(day).day for day in spans(ax.collections[0])[3]] == [6, 12]


def test_machines_follow_a_common_route():
    assert machine_order(GANTT) == ["M2", "M10"]
    assert machine_order(GANTT[:2]) == ["M10", "M2"]


def test_loads_stack_and_name_the_overload():
    rows = [("p", "A", 6, 8), (MATHS, "A", 3, 8), ("p", "B", 2, np.inf)]
    ax = plot_schedule(pd.DataFrame(rows, columns=["part", "machine", "workload", "capacity"]))
    assert spans(ax.collections[0]) == [(0, 6), (6, 9), (0, 2)]
    assert {"9 of 8 (over)", "2", MATHS} <= set(texts(ax))


def test_changeovers_are_marked_between_batches():
    rows = [(1, "x", 5, "red", 0), (2, "y", 1, "red", 0), (3, "z", 2, MATHS, 2.5)]
    ax = plot_schedule(pd.DataFrame(rows, columns=["position", "batch", "quantity", "hue", "hue_changeover"]))
    assert spans(ax.collections[1]) == [(2.5, 2.5)]
    assert {"hue: 2.5", "2.5", "red", MATHS} <= set(texts(ax))


def test_the_fuzzy_makespan_is_drawn():
    times = {
        f"{side}_{corner}": GANTT[side] * factor
        for side in ("start", "end")
        for corner, factor in zip("abcd", (0.5, 1, 1.5, 2), strict=True)
    }
    ax = plot_schedule(GANTT[["job", "machine"]].assign(**times, height=0.8))
    assert list(ax.lines[0].get_xdata()[1:]) == [5, 10, 15, 20]
    assert any("(5, 10, 15, 20), height 0.8" in text for text in texts(ax))


def test_unsuitable_tables_are_refused():
    with pytest.raises(ValueError, match="lacks the columns machine"):
        plot_gantt(GANTT.drop(columns="machine"))
    with pytest.raises(ValueError, match="at least one row"):
        plot_gantt(GANTT[:0])
    with pytest.raises(ValueError, match="No picture suits"):
        plot_schedule(GANTT.astype({"start": str}))


@pytest.mark.parametrize(("machines", "jobs"), [(1, 12), (1, 30), (3, 20)])
def test_a_long_legend_leaves_room_for_few_machines(machines, jobs):
    rows = [(f"order {j}", f"M{m}", j + m, j + m + 1) for j in range(jobs) for m in range(machines)]
    ax = plot_gantt(pd.DataFrame(rows, columns=["job", "machine", "start", "end"]), due=5, title="Monday")
    ax.figure.canvas.draw()
    legend, page = ax.get_legend().get_window_extent(), ax.figure.bbox
    assert page.contains(*legend.min)
    assert page.contains(*legend.max)
    assert ax.bbox.height > 0.5 * page.height
    assert ax.bbox.width > 0.6 * page.width


def test_a_palette_overrules_a_jobs_colour():
    colours = plot_gantt(GANTT, palette={"a": "red"}).collections[0].get_facecolors()
    assert [tuple(each) == (1, 0, 0, 1) for each in colours] == [True, True, False, False]


@pytest.mark.parametrize("dated", [False, True])
def test_setups_closed_hours_work_centres_and_loads(dated):
    schedule = GANTT.assign(setup_start=[0, 3.5, -1, 4])
    zero = pd.Timestamp("2026-03-02")
    if dated:
        for name in ("start", "end"):
            schedule[f"{name}_date"] = zero + pd.to_timedelta(schedule[name], unit="D")
    groups = {"M10": MATHS, "idle": MATHS, "M2": "Mills"}
    schedule.attrs.update(groups=groups, loads={"M10": 1.0, "M2": 0.625}, closed={"M2": [(1, 2), (7, 9)]})
    ax = plot_gantt(schedule)
    origin = mdates.date2num(zero) if dated else 0
    setups, closed = (np.subtract(spans(each), origin) for each in ax.collections[1:])
    assert setups == pytest.approx(np.array([(3.5, 4), (-1, 0)]))
    assert closed == pytest.approx(np.array([(1, 2), (7, 9)]))
    assert ax.get_xlim()[0] == pytest.approx(origin - 1, abs=1e-6)
    assert {"setup", "closed; work pauses"} <= set(texts(ax))
    assert [label.get_text() for label in ax.get_yticklabels()] == list(groups)
    margins = [
        [label.get_text().replace(r"\$", "$") for label in each.get_yticklabels()] for each in ax.child_axes
    ]
    assert margins == [[MATHS, "Mills"], ["100%", "", "62%"]]


def test_a_new_job_changes_no_other_colour_and_neighbours_differ():
    jobs = [f"WO-{number}" for number in range(4101, 4133)]
    before, after = label_colours(jobs), label_colours(["A rush order", "WO-4100", *jobs])
    assert before.items() <= after.items()
    for labels in (jobs, "ABCDEFGH"):
        colours = np.array([to_rgb(each) for each in label_colours(labels).values()])
        assert np.abs(np.diff(colours, axis=0)).max(axis=1).min() > 0.2


@pytest.mark.parametrize(
    ("cell", "known", "names"),
    [
        ("P1 + Jig 2", (), ["P1", "Jig 2"]),
        ("Cut + bend + P1", {"Cut + bend", "P1"}, ["Cut + bend", "P1"]),
        ("A + B + C", {"A", "A + B", "B + C"}, ["A", "B + C"]),
        ("C++ + Jig", {"C++"}, ["C++", "Jig"]),
        (np.nan, (), []),
    ],
)
def test_a_name_may_hold_a_plus(cell, known, names):
    assert names_in(cell, known) == names


def test_a_spell_folds_if_most_are_closed_and_it_hides_nothing():
    day, late, furnace = [(8, 24), (32, 48)], [(16, 24), (40, 48)], []
    closed = [day, day, day, late, furnace]
    assert folds(closed, [8, 12, 20, 24]).tolist() == [[16, 24], [32, 48]]
    assert folds([day, furnace, furnace], []).size == 0


def test_people_get_lanes_and_nights_are_narrow():
    schedule = GANTT.assign(resources=["P2", "P1 + P2", "", "P1"])
    for name in ("start", "end"):
        schedule[f"{name}_date"] = pd.Timestamp("2026-03-02") + pd.to_timedelta(schedule[name], unit="D")
    schedule.attrs.update(closed={"M2": [(6, 9)], "M10": [(6, 9)]}, downtime={"M2": [(6, 7)]})
    ax = plot_gantt(schedule)
    lanes = [label.get_text() for label in ax.get_yticklabels()]
    rows = [lanes[round(path.vertices[:4, 1].mean())] for path in ax.collections[0].get_paths()]
    assert rows == ["M10", "M2", "M2", "M10", "P2", "P1", "P2", "P1"]
    assert "downtime" in texts(ax)
    assert ax.get_xticklabels(minor=True)[1].get_text() == "Tue\n03 Mar"
    pixels = ax.transData.transform([(ax.get_xlim()[0] + day, 0) for day in (3, 6, 9)])[:, 0]
    assert np.diff(pixels)[1] / np.diff(pixels)[0] == pytest.approx(0.05)
    plain = plot_gantt(schedule, people=False, fold=False)
    assert (len(plain.get_yticklabels()), plain.get_xscale()) == (2, "linear")


def test_a_machines_bar_pales_while_its_person_is_away():
    schedule = GANTT[3:].assign(resources="P1")
    schedule.attrs.update(groups={"M10": ""}, people={"groups": {"P1": "Early"}, "closed": {"P1": [(5, 8)]}})
    ax = plot_gantt(schedule)
    assert spans(ax.collections[1]) == [(5, 8), (5, 8)]
    assert [label.get_position() for label in ax.texts] == [(9, 0), (9, 1)]
