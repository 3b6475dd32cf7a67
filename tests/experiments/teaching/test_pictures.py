import io

import matplotlib.pyplot as plt
import pytest
from PIL import Image

from shopfront import experiments, problems
from shopfront.experiments.teaching import animate, explain, explain_decoder


def small_shop(**options):
    return problems.JobShop.from_arrays([[0, 1], [1, 0]], [[3, 2], [4, 1]], **options)


def test_each_gene_adds_its_operation():
    table = explain_decoder(small_shop(), "2 2 1 1").table
    assert table[["step", "start", "end"]].to_numpy().tolist() == [
        [1, 0, 4],
        [2, 4, 5],
        [3, 5, 8],
        [4, 8, 10],
    ]
    assert table["job"].tolist() == ["2", "2", "1", "1"]
    assert table["settled"].all()


@pytest.mark.parametrize(("representation", "settled"), [("job-based", True), ("priority-list", False)])
def test_a_decoder_that_looks_ahead_is_not_passed_off_as_growing(representation, settled):
    shown = explain_decoder(
        problems.JobShop.load("ft06", representation=representation), "1 2 3 4 5 6", seed=1
    )
    assert shown.table["step"].value_counts().tolist() == [6] * 6
    assert shown.table["settled"].all() == settled
    assert ("later genes" in str(shown)) != settled


def test_waiting_for_the_last_gene_is_marked_though_no_shuffle_shows_it():
    shop = problems.JobShop.from_arrays([[0, 1], [1]], [[1, 1], [5]], representation="priority-list")
    assert explain_decoder(shop, "1 2").table["settled"].tolist() == [True, False, True]


def test_a_decoder_is_animated_with_a_frame_for_each_gene(tmp_path):
    explain_decoder(small_shop(), seed=1).save(tmp_path / "decoder.gif")
    assert Image.open(tmp_path / "decoder.gif").n_frames == 4


def test_the_animation_shows_the_run_that_solve_makes():
    shop = problems.FlowShop.load("ta001")
    film = animate(shop, generations=5, population=12, seed=2)
    result = experiments.solve(shop, "nsga2", generations=5, population=12, seed=2)
    assert film.table.groupby("gen")["makespan"].min().tolist() == result.logbook.select("makespan")
    assert Image.open(io.BytesIO(film.gif)).n_frames == 6
    assert "data:image/gif;base64," in film._repr_html_()


def test_an_animation_needs_two_objectives_and_a_matching_front():
    with pytest.raises(ValueError, match="needs two objectives"):
        animate(small_shop(objectives="makespan"))
    with pytest.raises(ValueError, match="a column for each"):
        animate(small_shop(), reference=[[1, 2, 3]])


def test_the_figure_draws_the_cuts_and_saving_leaves_no_figure_open(tmp_path):
    shown = explain("cx_order", seed=3)
    assert tuple(line.get_xdata()[0] for line in shown.plot().lines) == shown.cuts != ()
    plt.close("all")
    explain("selBest").save(tmp_path / "selection.svg")
    assert "<svg" in (tmp_path / "selection.svg").read_text()
    assert not plt.get_fignums()
    with pytest.raises(ValueError, match=r"saved as \.png"):
        shown.save(tmp_path / "figure.gif")
