import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor

import matplotlib.pyplot as plt
import pytest

from shopfront import analysis
from tests.analysis.studies import made_up_history


@pytest.fixture(scope="module")
def executor():
    with new_executor() as executor:
        yield executor


def new_executor():
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def written(folder, executor, *drawings):
    page = analysis.Page("Title", figures=folder, executor=executor)
    for draw in drawings:
        page.figure(draw(), "figure")
    page.write(folder / "page.html")
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def small(title="a line"):
    ax = plt.figure(figsize=(2, 2)).add_subplot(title=title)
    ax.plot([1, 3, 2])
    return ax


def unpicklable():
    ax = small()
    ax.xaxis.set_major_formatter(lambda value, _: f"day {value}")
    return ax


def test_another_process_writes_the_same_bytes_in_the_callers_style(executor, tmp_path, monkeypatch):
    drawings = [
        lambda: analysis.plot_attainment_difference(made_up_history(instances=("x",))),
        lambda: analysis.plot_fronts(made_up_history(instances=("x",), objectives=3)),
    ]
    with plt.rc_context({"savefig.facecolor": "yellow", "font.sans-serif": ["DejaVu Serif"]}):
        here = written(tmp_path / "here", None, *drawings)
        monkeypatch.delattr("matplotlib.figure.Figure.savefig")  # so this process cannot have done it
        there = written(tmp_path / "there", executor, *drawings)
    assert len(here) == 5
    assert here == there


def test_a_figure_that_cannot_be_pickled_is_rendered_here(executor, tmp_path):
    assert written(tmp_path / "a", executor, unpicklable) == written(tmp_path / "b", None, unpicklable)


def test_a_process_that_dies_costs_no_figure(tmp_path):
    with new_executor() as dying:
        dying.submit(os._exit, 1)
        for moment in ("while it dies", "after"):
            assert written(tmp_path / moment, dying, small) == written(tmp_path / "here", None, small)


def test_a_warning_reaches_the_caller(executor, tmp_path):
    with pytest.warns(UserWarning, match="missing from font"):
        written(tmp_path, executor, lambda: small("\U0010fffd"))
