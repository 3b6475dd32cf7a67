import random

import pytest
from deap import base, tools

from shopfront import problems, toolboxes
from shopfront.experiments.teaching import explain
from shopfront.toolboxes.operators.crossover import two_places

from . import students


def inclusive(size):
    start, last = two_places(size)
    return start, last + 1


def deaps_two(low):
    def draw(size):
        first, second = random.randint(low, size), random.randint(low, size - 1)
        return (first, second + 1) if second >= first else (second, first)

    return draw


def keep_a_segment(mother, father):
    start, end = students.two_cuts(len(mother))
    rest = list(father)
    for gene in mother[start:end]:
        rest.remove(gene)
    return rest[:start] + mother[start:end] + rest[start:]


# Each operator with the lines by which it draws its segment.
CUTTERS = [
    ("cx_order", "permutation", inclusive),
    ("cx_order", "repetition", inclusive),
    ("cxOrdered", "permutation", students.two_cuts),
    ("cxPartialyMatched", "permutation", deaps_two(0)),
    ("cxTwoPoint", "vector", deaps_two(1)),
    ("cxOnePoint", "vector", lambda size: (random.randint(1, size - 1), size)),
    ("mut_inversion", "repetition", inclusive),
    ("mut_shift", "permutation", inclusive),
    ("mutInversion", "permutation", lambda size: sorted(random.randrange(size) for _ in "ab")),
    (students.linear_order, "permutation", students.two_cuts),
    (students.textbook_pmx, "permutation", students.two_cuts),
    (keep_a_segment, "repetition", students.two_cuts),
    (students.reverse_anew, "repetition", students.two_cuts),
]


def segment(draw, size, seed):
    random.seed(seed)
    return draw(size)


@pytest.mark.parametrize(("operator", "representation", "draw"), CUTTERS)
def test_the_cuts_shown_are_the_operators_own(operator, representation, draw):
    for seed in range(4):
        size = (9, 4, 7, 3)[seed]
        start, end = segment(draw, size, seed)
        real = tuple(cut for cut in (start, end) if 0 < cut < size and start < end)
        shown = explain(operator, representation=representation, size=size, seed=seed).cuts
        # A segment that leaves one gene decides that gene too, so its cut leaves no trace.
        assert shown == real or (end - start == size - 1 and not shown), seed


@pytest.mark.parametrize(
    "operator",
    [
        *(
            "cxUniform",
            "cx_uniform_order",
            "cx_job_order",
            "cx_cycle",
            "cx_relink",
            "cxUniformPartialyMatched",
        ),
        *("mut_exchange", "mut_reassign", "mutShuffleIndexes", students.three_places, students.scramble_anew),
    ],
)
def test_no_cut_is_made_up(operator):
    assert not any(explain(operator, size=5, seed=seed).cuts for seed in range(3))


@pytest.mark.parametrize(
    "name",
    [name for name, each in toolboxes.OPERATORS.items() if each.slot[0] == "m" and "parts" not in name],
)
def test_the_children_are_those_of_a_real_run_and_origins_hold_their_genes(name):
    listed = toolboxes.OPERATORS[name]
    shown = explain(name, representation=listed.representations[-1], seed=4)
    parents = [toolboxes.Individual([int(gene) - 1 for gene in each], None) for each in shown.parents]
    random.seed(4)
    children = listed.function(*parents, **listed.arguments(toolboxes.IntegerVector([4] * 8)))
    assert shown.children == [[str(gene + 1) for gene in child] for child in children]
    for row in shown.table.dropna().itertuples():
        assert shown.parents["AB".index(row.from_parent)][row.from_place - 1] == row.gene


@pytest.mark.parametrize("parents", [("1 1 2 2 3 3 1 2 3",) * 2, ("3 2 2 1 1 2 3 1 3", "1 2 3 2 1 3 3 1 2")])
def test_repeated_and_equal_genes_are_traced_to_the_right_parent(parents):
    for seed in (0, 3, 4):
        start, end = segment(inclusive, 9, seed)
        child = explain("cx_order", *parents, seed=seed).table.query("child == 1")
        expected = [("copied", "B") if start <= place < end else ("ordered", "A") for place in range(9)]
        assert list(zip(child["how"], child["from_parent"], strict=True)) == expected


def test_a_crossover_that_overwrites_its_segment_gets_no_cuts():
    assert not any(explain("cxOrdered", representation="repetition", seed=seed).cuts for seed in range(4))


def test_a_uniform_mask_is_found_where_the_parents_agree():
    random.seed(5)
    mask = ["B" if random.random() < 0.5 else "A" for _ in range(6)]
    table = explain(tools.cxUniform, "2 2 1 3 3 1", "2 2 1 3 1 1", seed=5).table
    assert table.query("child == 1")["from_parent"].tolist() == mask


def test_a_students_new_lists_are_traced_too():
    start, end = segment(students.two_cuts, 8, 3)
    child = explain(students.linear_order, seed=3).table.query("child == 1")
    assert child["from_parent"].tolist() == ["A" if start <= place < end else "B" for place in range(8)]


def test_a_reversal_of_equal_genes_is_seen():
    start, end = segment(inclusive, 8, 3)
    table = explain("mut_inversion", "a b b b b c c a", seed=3).table
    assert table["from_place"].tolist()[start:end] == list(range(end, start, -1))


def test_an_operator_that_does_not_replay_gets_no_claims():
    shown = explain(students.with_numpy, size=12)
    assert not shown.cuts
    assert "does not replay" in str(shown)


def test_an_invalid_child_is_shown_and_named():
    shown = explain("cxOnePoint", "1 2 3 4", "4 3 2 1", seed=1)
    assert shown.children[0] == ["1", "3", "2", "1"]
    assert "Child 1 is no valid permutation: 1 occurs too often, 4 is missing." in shown.notes


def test_a_problem_lends_its_labels_and_a_slot_its_arguments():
    shop = problems.FlowShop.from_arrays([[1, 2]] * 3, jobs=["$x^$", "<b>", "\x1b[31m"])
    toolbox = base.Toolbox()
    toolbox.register("mutate", tools.mutShuffleIndexes, indpb=0.0)
    shown = explain(toolbox.mutate, ["<b>", "$x^$", "\x1b[31m"], problem=shop)
    assert shown.children == [["<b>", "$x^$", "\x1b[31m"]]
    assert "\x1b" not in str(shown)
    assert "<b>" not in shown._repr_html_()


def test_the_random_module_is_left_as_it_was():
    before = random.getstate(), random.random, students.sample
    assert "sample(range(0, 8), 2) = " in str(explain(students.linear_order))
    assert (random.getstate(), random.random, students.sample) == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("cxOrderd",), 'Did you mean "cxOrdered"'),
        (("cx_order", "1 2 3"), "give two parents"),
        (("cx_order", "1 2 3", "1 2"), "found 3 and 2"),
        (("cx_order", "1 2 3", "1 2 4"), "differ in 3, 4"),
        (("mut_shift", 5), "A parent is a text"),
        (("mutFlipBit",), "indpb"),
        (("selBest", "1 2", "x"), "objective values"),
        ((lambda individual: individual[99],), "raised IndexError at test_explain.py"),
        ((lambda individual: ([None],),), "not a tuple of chromosomes"),
    ],
)
def test_mistakes_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        explain(*arguments)


def test_a_tournament_chooses_as_often_as_theory_says():
    table = explain("selTournament", 10, 20, 30, 40, k=4, seed=1).table
    assert table["chosen"].tolist() == pytest.approx([7 / 4, 5 / 4, 3 / 4, 1 / 4], abs=0.08)
    assert table["rank"].tolist() == [1, 2, 3, 4]


def test_a_selection_of_clones_is_counted_and_the_population_left_alone():
    def last(individuals, k):
        individuals.reverse()
        return [each.copy() for each in individuals[:k]]

    fitness = toolboxes.fitness_class([-1, 1])
    population = [toolboxes.Individual([0], fitness(values)) for values in [(1, 5), (2, 4), (3, 9)]]
    table = explain(last, population).table
    assert table[["rank", "chosen"]].to_numpy().tolist() == [[1, 0], [2, 0], [1, 1]]
    assert population[0].fitness.values == (1, 5)
