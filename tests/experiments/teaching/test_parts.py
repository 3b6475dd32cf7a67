import random

import pytest
from deap import base

from shopfront import problems, toolboxes
from shopfront.experiments import Study, run_study
from shopfront.experiments.teaching import check_operator, explain, explain_decoder, measure_inheritance
from tests.experiments import samples


@pytest.fixture(scope="module")
def shop():
    return problems.FlexibleShop.load("kacem1")


@pytest.fixture
def toolbox(shop):
    toolbox = base.Toolbox()
    shop.register(toolbox)
    return toolbox


@pytest.mark.parametrize("slot", ["mate", "mutate"])
def test_the_children_are_those_of_the_shops_own_slot(shop, toolbox, slot):
    random.seed(1)
    parents = toolbox.population(n=2 if slot == "mate" else 1)
    shown = explain(getattr(toolbox, slot), *parents, problem=shop, seed=4)
    random.seed(4)
    children = getattr(toolbox, slot)(*parents)
    assert shown.children == [
        [shop.labels[g] for g in c[:12]] + [str(g + 1) for g in c[12:]] for c in children
    ]
    for row in shown.table.dropna().itertuples():
        assert shown.parents["AB".index(row.from_parent)][row.from_place - 1] == row.gene
        assert (row.place > 12) == (row.from_place > 12)
    assert check_operator(getattr(toolbox, slot))


def test_each_part_has_its_own_cuts():
    shown = explain("cx_parts", "A B C D | 1 1 1 1 1", "D C B A | 2 2 2 2 2", machines="cxOnePoint", seed=2)
    assert shown.cuts == (4 + shown.children[0][4:].count("1"),)
    assert "machines from place 5" in str(shown)


def test_an_operator_for_one_part_is_shown_and_checked_on_it(shop):
    assert (
        len(explain("cx_job_order", shop.format(shop.parse()), shop.parse(), problem=shop).parents[0]) == 12
    )
    assert "on the part machines" in explain("mut_reassign", problem=shop).title
    assert list(check_operator("cxOrdered", problem=shop).failures) == ["valid"]
    assert check_operator(lambda genes: (genes[::-1],), problem=shop, representation="order")


def test_an_operator_that_ignores_the_parts_fails(shop):
    failure = check_operator(lambda genes: (genes[::-1],), problem=shop).failures["valid"]
    assert "in order, " in failure.reason
    assert "no valid" in str(explain(lambda genes: (genes[::-1],), *failure.parents, problem=shop))


def test_a_genome_of_ones_own():
    genome = toolboxes.Parts(tools=toolboxes.IntegerVector([2, 3]), route=toolboxes.Permutation(5))
    assert sorted(explain("mut_parts", representation=genome).children[0][2:]) == list("12345")
    assert check_operator("cx_parts", representation=genome, route="cx_cycle")
    assert measure_inheritance("cx_parts", representation=genome, route="cx_cycle", trials=20).iloc[0, 0] == 1


def test_the_decoder_takes_the_operations_in_the_solutions_order(shop):
    shown = explain_decoder(shop, seed=1)
    words = [f"{row.job}/{row.operation}@{row.machine}" for row in shown.table.itertuples()]
    assert shown.notes == [f"Solution: {' '.join(words)}"]
    assert shown.table["end"].max() == shop.evaluate(words)["makespan"]


def test_a_shop_with_people_and_lots():
    crew = samples.crew()
    shown = explain_decoder(crew, "rail frame/weld[1] frame/weld[2]")
    assert shown.table[["step", "operation"]].to_numpy().tolist() == [
        [1, "paint[1]"],
        [2, "weld[1]"],
        [3, "weld[2]"],
    ]
    assert check_operator("cx_parts", problem=crew)


def test_a_study_sweeps_the_operator_of_a_part(shop, tmp_path):
    entry = {"algorithm": "nsga2", "population": 10, "mate.machines": ["cxUniform", "cxTwoPoint"]}
    study = Study([{"problem": "flexible-shop", "instances": ["kacem1"]}], [entry], runs=2, evaluations=200)
    result = run_study(study, tmp_path, workers=1, report=False)
    assert list(result.settings["mate.machines"]) == ["cxUniform", "cxTwoPoint"]
    for row in result.fronts.to_dict("records"):
        assert shop.evaluate(row["solution"]).items() <= row.items()
