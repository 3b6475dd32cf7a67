"""What people already have goes in as it is, and what could mean two things is refused."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from deap import tools
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize
from pymoo.problems import get_problem

from shopfront import analysis
from tests.analysis.studies import logbook_of
from tests.analysis.test_recording import Individual, points, run

FRONT = np.array([[2.0, 7], [6, 3]])


def population(*values):
    """Individuals whose first objective is maximised."""
    individuals = [Individual([number]) for number in range(len(values))]
    for individual, point in zip(individuals, values, strict=True):
        individual.fitness.values = point
    return individuals


def recorded(**fields):
    logbook = tools.Logbook()
    for gen, entries in enumerate(zip(*fields.values(), strict=True)):
        logbook.record(gen=gen, **dict(zip(fields, entries, strict=True)))
    return logbook


def test_what_a_loop_returns_is_one_run():
    pairs = [(population((n, n)), logbook_of([(n, 9)], [(9, n)])) for n in range(3)]
    assert analysis.as_fronts({"mine": pairs}).groupby("run").size().to_dict() == {1: 2, 2: 2, 3: 2}
    assert analysis.as_history(pairs[0])["evaluations"].tolist() == [100, 200, 200]


def test_the_individuals_stand_in_for_a_logbook_without_points():
    best = tools.ParetoFront()
    best.update(population((9, 5)))
    logbook = recorded(min=[np.array([1, 2])])
    assert points((population((4, 1), (3, 1)), logbook, best)) == {(9, 5), (4, 1)}


def test_the_population_lends_its_senses_to_recorded_numbers():
    assert points((population((4, 1)), recorded(seen=[[(4, 1), (3, 1)]]))) == {(4, 1)}


@pytest.mark.parametrize("as_chapter", [False, True])
def test_a_logbook_that_recorded_its_population_under_any_name(as_chapter):
    stats = tools.Statistics()
    stats.register("objectives", list)
    stats.register("size", len)
    archive = tools.ParetoFront()
    logbook = run(tools.MultiStatistics(mine=stats) if as_chapter else stats, archive)
    assert points(logbook) == points(archive)
    assert analysis.as_history(logbook)["evaluations"].max() == sum(logbook.select("nevals"))


def test_several_fields_need_choosing():
    logbook = recorded(pop=[FRONT + 1], elite=[FRONT.tolist()], avg=[(1.0, 1.0)], best=[5.0])
    with pytest.raises(ValueError, match=r'pop or of elite.*field="pop"'):
        analysis.as_fronts(logbook)
    assert points(logbook, field="elite") == {(2, 7), (6, 3)}
    assert points(logbook, field="best") == {(5,)}
    with pytest.raises(ValueError, match="one point, or a statistic"):
        analysis.as_fronts(logbook, field="avg")
    with pytest.raises(ValueError, match="Choose from: gen, pop"):
        analysis.as_fronts(logbook, field="front")


@pytest.mark.parametrize(
    "counts", [{"evals": [10, 10, 10]}, {"evals": [10, 20, 30]}, {"evaluations": [10] * 3}]
)
def test_evaluations_are_counted_by_generation_or_in_total(counts):
    logbook = recorded(front=[FRONT + 2, FRONT + 1, FRONT], **counts)
    assert points(logbook, evaluations=25) == {(3, 8), (7, 4)}


def test_an_archive_recorded_without_a_copy_counts_only_at_the_end():
    archive = population((4, 1))
    assert set(analysis.as_history(recorded(front=[archive] * 3, nevals=[5] * 3))["evaluations"]) == {15}


def test_a_result_of_pymoo_without_its_infeasible_points():
    result = minimize(get_problem("tnk"), NSGA2(pop_size=20), ("n_gen", 4), seed=1, save_history=True)
    history = analysis.as_history(result)
    assert history["evaluations"].max() == 80
    for step in result.history:
        feasible = step.opt.get("F")[step.opt.get("feas")]
        assert points(result, evaluations=step.evaluator.n_eval) >= set(map(tuple, feasible))
    result.history = []
    assert points(result) == points(result.pop) == set(map(tuple, result.F))


@pytest.mark.parametrize("seeds", [(7, 11), ("seed 7", "seed 11")])
def test_runs_keyed_by_seed(seeds):
    data = {name: {"A": dict.fromkeys(seeds, FRONT * size)} for name, size in (("x", 1), ("y", 10))}
    fronts = analysis.as_fronts(data).groupby(["instance", "algorithm", "run"])["f1"].min()
    assert fronts.to_dict() == {(n, "A", s): least for n, least in (("x", 2), ("y", 20)) for s in seeds}


RESULT = SimpleNamespace(logbook=logbook_of([(1, 1)]), instance="la01")
TWO_INSTANCES = pd.DataFrame({"instance": ["x", "y"], "cost": [1, 2]})


@pytest.mark.parametrize(
    ("data", "readings"),
    [
        ({"A": {1: FRONT, 2: FRONT}}, "seeds of one algorithm's runs, or name algorithms"),
        ({"small": {"x": {"A": FRONT}}}, "a run, or one more level"),
        ({"A": {"la01": [RESULT]}}, r"\{instance: \{algorithm.*\{algorithm: \{instance"),
        ({"A": [[FRONT, FRONT], [FRONT, FRONT]]}, "parts of one run, or different runs"),
        ([{"A": [FRONT]}, {"A": [FRONT]}], "parts of one run, or different runs"),
        ([population((1, 1)), RESULT.logbook], "one run, or several"),
        ({"A": [3.0, 4.0]}, "one point, or one value of each run"),
        (np.arange(100.0).reshape(2, 50), "2 points of 50 objectives, or 50 points"),
        ({"x": {"A": TWO_INSTANCES}}, "several instances"),
    ],
)
def test_a_shape_that_could_mean_two_things_is_refused(data, readings):
    with pytest.raises(ValueError, match=readings):
        analysis.as_fronts(data)


def test_numbers_as_the_names_of_algorithms():
    assert list(analysis.as_fronts({"x": {20: [FRONT], 50: [FRONT]}})["algorithm"].unique()) == ["20", "50"]
    with pytest.warns(UserWarning, match="taken for algorithms"):
        analysis.as_fronts({20: FRONT, 50: FRONT})
