import random

import pytest
from deap import tools

from shopfront import problems, toolboxes
from shopfront.experiments.teaching import check_operator, explain, measure_inheritance

from . import students

SEEN = []


@pytest.mark.parametrize("name", [name for name in toolboxes.OPERATORS if name != "selTournamentDCD"])
def test_every_listed_operator_passes_on_what_it_serves(name):
    served = toolboxes.OPERATORS[name].representations
    verdict = check_operator(name, representation=served[min(1, len(served) - 1)])
    assert verdict, verdict


def test_deaps_crowded_tournament_is_found_to_choose_in_fours():
    assert "returned 4 individuals" in check_operator("selTournamentDCD").failures["valid"].reason


def test_deaps_order_crossover_fails_on_a_job_shop_with_three_genes():
    verdict = check_operator(tools.cxOrdered, problem=problems.JobShop.load("ft06"))
    assert list(verdict.failures) == ["valid"]
    failure = verdict.failures["valid"]
    parents = [[int(gene) - 1 for gene in parent] for parent in failure.parents]
    assert sorted(parents[0]) == [0, 0, 1]  # no shorter chromosome has a repeat and a choice
    random.seed(failure.seed)
    assert any(sorted(child) != [0, 0, 1] for child in tools.cxOrdered(*parents))
    assert explain(tools.cxOrdered, *failure.parents, seed=failure.seed).children == failure.children


def remembers(individual):
    note(individual)
    return (individual,)


def note(individual):
    SEEN.append(len(individual))


def sorts_its_table(individual, durations):
    durations.sort()
    return (individual,)


def reseeds(individual):
    random.seed(1)
    return toolboxes.mut_shift(individual)


def twins(mother, father):
    return mother, mother


def forgets_the_comma(individual):
    return individual


def loses_a_late_gene(individual):
    individual[5:] = individual[6:]
    return (individual,)


def sorts_the_population(individuals, k):
    individuals.sort(key=lambda each: each.fitness)
    return individuals[-k:]


@pytest.mark.parametrize(
    ("operator", "options", "check", "reason"),
    [
        (remembers, {}, "shared", '"SEEN"'),
        (sorts_its_table, {"durations": [3, 1]}, "shared", '"durations"'),
        (reseeds, {}, "shared", "seeds the random module"),
        (twins, {}, "shared", "one object"),
        (sorts_the_population, {}, "shared", "changed the population"),
        (students.with_numpy, {}, "repeats", "One seed gave two results"),
        (forgets_the_comma, {}, "valid", "return (individual,)"),
        (lambda individuals, k: individuals[:1], {}, "valid", "asked for 2"),
        (
            students.three_places,
            {"representation": toolboxes.IntegerVector([4, 4])},
            "runs",
            "students.py, line",
        ),
        (lambda genes: (genes, genes[random.randint(0, len(genes))])[:1], {}, "runs", "IndexError"),
        (students.does_nothing, {}, "varies", "every child was a copy"),
        (students.forgets_to_write_back, {}, "varies", "write them back"),
        (students.writes_one_back, {}, "varies", "Child 2 is always a copy"),
        (students.shuffles, {}, "inherits", "than a random chromosome"),
        (students.shuffles, {"representation": "repetition"}, "inherits", "than a random chromosome"),
        (students.reverses_each, {}, "inherits", "Child 2 never depends on parent A"),
        (students.overwrites_early, {}, "inherits", "after overwriting it"),
        (students.blends_early, {}, "inherits", "after overwriting it"),
    ],
)
def test_each_fault_fails_its_own_check(operator, options, check, reason):
    verdict = check_operator(operator, **options)
    assert not verdict
    assert list(verdict.failures) == [check]
    assert reason in verdict.failures[check].reason
    assert reason in str(verdict)


@pytest.mark.parametrize(
    "operator", [students.cuts_of_their_own, students.head_and_tail, students.textbook_pmx]
)
def test_sound_homework_passes(operator):
    assert check_operator(operator)


def test_an_operator_may_need_more_than_two_genes():
    verdict = check_operator(students.inner_cuts)
    assert verdict
    assert "It needs more than 2 genes" in str(verdict)


def test_the_case_is_the_smallest():
    assert len(check_operator(loses_a_late_gene).failures["valid"].parents[0]) == 6


def test_an_endless_loop_is_reported():
    verdict = check_operator(students.textbook_pmx, representation="repetition")
    assert "does not seem to end" in verdict.failures["runs"].reason


def test_new_lists_pass_with_a_note():
    verdict = check_operator(students.linear_order)
    assert verdict
    assert "no fitness" in str(verdict)


def test_inheritance_of_operators_whose_shares_are_known():
    def mirror(individual):
        return (individual[::-1],)

    table = measure_inheritance(mirror, "mut_exchange", "cx_cycle", "cx_relink", size=10)
    assert table.loc["mirror"].tolist() == [0, 0, 1]
    assert table.at["mut_exchange", "position"] == pytest.approx(0.8)
    assert table.at["cx_cycle", "position"] == table.at["cx_relink", "order"] == 1
    assert table.loc["chance (one parent)"].tolist() == pytest.approx([1 / 10, 1 / 2, 2 / 10], abs=0.03)


def test_inheritance_on_the_other_representations():
    assert measure_inheritance("cx_relink", representation="repetition").iloc[0]["order"] == 1
    assert measure_inheritance("cxTwoPoint").iloc[0].dropna().to_dict() == {"position": 1}
    with pytest.raises(ValueError, match="check_operator"):
        measure_inheritance("cxOrdered", representation="repetition")
