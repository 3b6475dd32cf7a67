import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from deap import base

from shopfront.experiments import Study, solve
from shopfront.problems import FlexibleShop, FlowShop, JobShop, SetupCoordination, array_objective, planning

WORKBOOK = Path(__file__).parents[2] / "examples" / "shop.xlsx"
PRICES = [3.0, 1.0, 2.0] * 10


@array_objective(price=PRICES)
def mixture(job, operation, machine, setup_start, start, end, weight, release, price, power=2):
    total = 0.0
    for each in range(len(job)):
        total += (
            price[machine[each]] * (end[each] - release[job[each]]) + operation[each] ** power * start[each]
        )
        total += weight[job[each]] * (start[each] - setup_start[each])
    return total


def mixture_of_table(shop, table):
    job, machine = table["job"].map(shop.jobs.index), table["machine"].map(shop.machines.index)
    machine += len(shop.machines) * (table.get("factory", 1) - 1)
    setups = table["start"] - table.get("setup_start", table["start"])
    priced = np.array(PRICES)[machine] * (table["end"] - shop.data.release[job])
    return (
        priced + table.groupby("job").cumcount() ** 2 * table["start"] + shop.data.weight[job] * setups
    ).sum()


def flow_shop(**options):
    draw = np.random.default_rng(5).integers
    arrays = {"setups": draw(0, 9, (7, 7)), "release": draw(0, 20, 7), "weight": draw(1, 4, 7)}
    return FlowShop.from_arrays(draw(1, 30, (7, 3)), **arrays, **options)


SHOPS = {
    "job shop": lambda **options: JobShop.load("ft06", **options),
    "job-based": lambda **options: JobShop.load("ft06", representation="job-based", **options),
    "priority list": lambda **options: JobShop.load("ft06", representation="priority-list", **options),
    "flow shop": flow_shop,
    "flexible shop": lambda **options: FlexibleShop.load(WORKBOOK, **options),
    "factories": lambda **options: flow_shop(factories=2, **options),
}


@pytest.mark.parametrize("make", SHOPS.values(), ids=SHOPS)
def test_the_arrays_are_those_of_the_schedules_table(make):
    shop = make(objectives=[mixture, "makespan"])
    individuals = [shop.new_individual(shop.genome.random()) for _ in range(5)]
    tables = [shop.decode(each) for each in individuals]
    expected = [(mixture_of_table(shop, table), table["end"].max()) for table in tables]
    assert shop.evaluate_all(individuals)[0] == pytest.approx(np.array(expected))


def test_deliberate_waiting_and_an_edited_schedule_count():
    shop = JobShop.from_arrays([[1, 2], [2, 1]], [[3, 4], [5, 6]], objectives=[mixture])
    waiting = shop.schedule("1 2 1 2@50")
    assert shop.evaluate("1 2 1 2@50") == {"mixture": mixture_of_table(shop, waiting)}
    assert planning.evaluate_schedule(shop, waiting[::-1]) == shop.evaluate("1 2 1 2@50")
    assert shop.evaluate("1 2 1 2@50") != shop.evaluate("1 2 1 2")


def test_the_default_solver_searches_with_it_and_keeps_the_built_in_search():
    shop = JobShop.load("la02", objectives=["makespan", mixture])
    ours, nsga2 = (solve(shop, name, evaluations=60_000, seed=1).front for name in ("memetic", "nsga2"))
    assert ours["makespan"].min() <= 1.02 * shop.best_known["makespan"]
    assert ours["mixture"].min() < nsga2["mixture"].min()


def test_it_stands_beside_an_objective_on_a_table():
    def last_start(schedule):
        return schedule["start"].max()

    shop, toolbox = flow_shop(objectives=[last_start, mixture]), base.Toolbox()
    shop.register(toolbox)
    table = shop.schedule()
    assert shop.evaluate() == {"last_start": last_start(table), "mixture": mixture_of_table(shop, table)}
    assert toolbox.evaluate.func.batch is None


def test_it_pickles_and_a_study_tells_its_data_apart():
    def folder(objective):
        return Study([flow_shop(objectives=[objective])], ["nsga2"], evaluations=9)._plan()[0][0].folder

    copy = pickle.loads(pickle.dumps(mixture))
    assert flow_shop(objectives=[copy]).evaluate() == flow_shop(objectives=[mixture]).evaluate()
    assert folder(copy) == folder(mixture) != folder(array_objective(price=PRICES[::-1])(mixture.function))


def test_an_index_out_of_bounds_is_reported_at_its_line():
    short = array_objective(price=[1.0])(mixture.function)
    with pytest.raises(IndexError) as caught:
        flow_shop(objectives=[short]).evaluate()
    assert caught.traceback[-1].name == "mixture"


def test_what_numba_cannot_compile_runs_in_python():
    def dated_ends(job, end, due):
        return pd.Series(end)[np.isfinite(due[job])].sum()

    with pytest.warns(UserWarning, match="dated_ends cannot be compiled"):
        objective = array_objective(dated_ends)
    shop = JobShop.from_arrays([[1], [1]], [[3], [4]], due=[np.nan, 2], objectives=[objective])
    assert shop.evaluate("1 2") == {"dated_ends": 7}


def test_mistakes_are_named():
    class OwnTable(FlowShop):
        def decode(self, individual):
            return super().decode(individual)

    with pytest.raises(ValueError, match=r'Unknown parameter "ends". Did you mean "end"'):
        array_objective(lambda ends: 0)
    with pytest.raises(ValueError, match='"prize" is none of its parameters'):
        array_objective(prize=1)(lambda end: 0)
    with pytest.raises(ValueError, match="needs a job shop, a flow shop or a flexible shop"):
        SetupCoordination.load("meloni9", objectives=[mixture])
    with pytest.raises(ValueError, match="Override schedule_arrays too"):
        OwnTable.load("rega6", objectives=[mixture])
