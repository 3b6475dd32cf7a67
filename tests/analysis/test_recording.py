import random

import pytest
from deap import algorithms, base, tools

from shopfront import analysis


class Fitness(base.Fitness):
    weights = (1.0, -1.0)


class Individual(list):
    def __init__(self, genes):
        super().__init__(genes)
        self.fitness = Fitness()


def run(stats, archive=None):
    toolbox = base.Toolbox()
    toolbox.register("evaluate", lambda bits: (sum(bits), sum(i * bit for i, bit in enumerate(bits))))
    toolbox.register("mate", tools.cxTwoPoint)
    toolbox.register("mutate", tools.mutFlipBit, indpb=0.1)
    toolbox.register("select", tools.selRandom)
    population = [Individual(random.choices([0, 1], k=12)) for _ in range(16)]
    return algorithms.eaSimple(population, toolbox, 0.5, 0.4, 15, stats, archive, verbose=False)[1]


def points(data, **options):
    return set(analysis.as_fronts(data, **options).iloc[:, 3:].itertuples(index=False, name=None))


def test_a_plain_run_records_the_front_that_deap_keeps_also_when_the_helper_is_reused():
    stats = analysis.FrontStatistics(objectives=["value", "weight"])
    for _ in range(3):
        archive = tools.ParetoFront()
        logbook = run(stats, archive)
        assert points(logbook) == points(archive) == {each.fitness.values for each in archive}
        assert logbook[-1]["front_size"] == len(points(logbook))
        assert logbook[-1]["value"] == max(each.fitness.values[0] for each in archive)


def test_each_point_is_recorded_once_with_its_evaluations():
    logbook = run(analysis.FrontStatistics())
    history = analysis.as_history(logbook)
    assert not history.duplicated(["f1", "f2"]).any()
    assert history["evaluations"].iloc[[0, -1]].tolist() == [16, sum(logbook.select("nevals"))]


def test_the_users_statistics_are_kept_and_print():
    own = tools.MultiStatistics(size=tools.Statistics(len))
    own.register("max", max)
    logbook = run(analysis.FrontStatistics(own))
    assert logbook.chapters["size"].select("max") == [12] * 16
    assert "front_size" in str(logbook)
    assert "[" not in str(logbook)


def test_an_infeasible_individual_is_left_out():
    good, bad = Individual([]), Individual([])
    good.fitness.values, bad.fitness.values, bad.fitness.violation = (1, 1), (9, 0), 1.0
    assert analysis.FrontStatistics().compile([good, bad])["new_points"].tolist() == [[1, 1]]


def test_a_logbook_without_a_front_names_the_helper():
    with pytest.raises(ValueError, match="FrontStatistics"):
        analysis.as_fronts(run(None))
