import pandas as pd

from shopfront.problems import FlowShop, JobShop
from shopfront.problems.display import card


def test_a_problem_shows_its_objectives_search_space_and_bound():
    page = JobShop.load("ft06", representation="job-based")._repr_html_()
    for fact in (
        "JobShop ft06",
        "makespan, mean_absolute_deviation",
        "permutation, 6 genes",
        ">720<",
        "makespan 55",
    ):
        assert fact in page


def test_a_search_space_beyond_floats_is_still_written():
    assert "1.2e+1134" in FlowShop.from_arrays([[1, 2]] * 500)._repr_html_()  # 500!


def test_a_users_text_is_never_markup():
    table = pd.DataFrame({"<u>": ["<script>"]}, index=["<em>"])
    page = card("<b>", {"<i>": "<img>", "unknown": None}, table)
    for tag in ("b", "i", "img", "u", "script", "em"):
        assert f"<{tag}>" not in page
        assert f"&lt;{tag}&gt;" in page
    assert "unknown" not in page


def test_a_long_front_is_cut_and_says_so():
    page = card(
        "front", {}, pd.DataFrame({"makespan": [float(i) for i in range(1000, 1500)], "solution": "1 " * 900})
    )
    assert ">1000<" in page
    assert ">1499<" in page
    assert "500 rows" in page
    assert len(page) < 4000
