import random

import numpy as np
import pytest
from deap import tools

from shopfront.experiments.teaching import check_operator, explain, measure_inheritance

DEAPS = [
    "cxBlend",
    "cxSimulatedBinaryBounded",
    "cxESBlend",
    "mutGaussian",
    "mutPolynomialBounded",
    "mutESLogNormal",
]


def test_blend_fills_the_box_widened_by_alpha():
    shown = explain("cxBlend", "1 10", "3 20", alpha=0.5, seed=1)
    assert np.allclose(shown.children.min(axis=0), [0, 5], atol=0.05)
    assert np.allclose(shown.children.max(axis=0), [4, 25], atol=0.05)
    inside = np.mean([1 <= x <= 3 and 10 <= y <= 20 for x, y in shown.children])
    assert inside == pytest.approx(0.25, abs=0.04)
    assert f"{inside:.0%} lie in the box" in str(shown)
    assert "mean of their parents" in str(shown)


def test_sbx_has_the_spread_of_deb_and_agrawal():
    spread = np.abs(explain(tools.cxSimulatedBinary, [-1], [1], eta=3, seed=1).children)
    assert (spread < 0.8).mean() == pytest.approx(0.5 * 0.8**4, abs=0.04)


def test_gaussian_mutation_and_its_copies():
    shown = explain("mutGaussian", "5 5", sigma=2, indpb=0.5, seed=1)
    moved = shown.children[shown.children != 5]
    assert (moved.mean(), moved.std()) == pytest.approx((5, 2), abs=0.15)
    assert f"{(shown.children == 5).all(axis=1).mean():.1%} are copies" in str(shown)
    assert shown.table.equals(explain("mutGaussian", "5 5", sigma=2, indpb=0.5, seed=1).table)


def between(one, other):
    share = random.random()
    return share * one + (1 - share) * other, (1 - share) * one + share * other


def creep(genes, low=0, up=1):
    if random.random() < 0.3:
        genes[0] += random.uniform(-0.1, 0.1)
    return (genes,)


def test_a_students_operator_is_known_by_what_it_makes():
    assert explain(creep, seed=1).children.shape == (2000, 2)
    line = explain(between, "0 0", "1 2", representation="real", seed=1).children
    assert np.allclose(line[:, 1], 2 * line[:, 0])
    assert explain(lambda genes: (genes[::-1],), "1.1 1.2 2.1").children == [["2.1", "1.2", "1.1"]]


@pytest.mark.parametrize("size", [1, 3])
def test_pictures(tmp_path, size):
    explain("mutPolynomialBounded", size=size, seed=1).save(tmp_path / "cloud.svg")
    assert "gene 1" in (tmp_path / "cloud.svg").read_text("utf-8")


@pytest.mark.parametrize("name", DEAPS)
def test_the_checker_passes_deaps_operators(name):
    verdict = check_operator(name)
    assert verdict, verdict
    assert (verdict.cases, verdict.notes) == (600, set())


def test_the_checker_finds_a_child_beyond_its_bounds():
    failure = check_operator(creep).failures["valid"]
    assert not 0 <= float(failure.children[0][0]) <= 1
    assert "beyond low or up" in str(explain(creep, *failure.parents, seed=1))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: explain("cxBlend", "a b", "c d"), "parents of numbers"),
        (lambda: explain("cxBlend", "1 2", "1"), "Parent 2 does not fit: its length"),
        (lambda: explain("cxBlend", "", ""), "at least 1"),
        (lambda: explain("mutGaussian", "nan 1"), "not finite"),
        (lambda: explain("mutPolynomialBounded", "3 4"), "low=0.0 and up=1.0"),
        (lambda: explain("mutPolynomialBounded", low=2), "low must be less than up"),
        (lambda: measure_inheritance("cxBlend"), "explain"),
    ],
)
def test_mistakes(call, message):
    with pytest.raises(ValueError, match=message):
        call()
