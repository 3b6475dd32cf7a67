import pytest

from shopfront.experiments import solve
from shopfront.experiments.results.present import compare
from shopfront.experiments.solving.initial import known_solutions
from shopfront.problems import FlowShop, JobShop
from tests.experiments.samples import AWKWARD, awkward_shop, orders, quickly


@pytest.fixture
def shop():
    return FlowShop.from_arrays([[3, 1], [1, 4], [2, 2]], jobs=["gear box", "7", "007"])


def covers(front, plans):
    before, after = (table.drop(columns="solution").to_numpy() for table in (plans, front))
    return all((after <= plan).all(axis=1).any() for plan in before)


@pytest.mark.parametrize(
    "plan",
    [
        "007 'gear box' 7",
        "007,gear box,7",
        "007; gear box; 7",
        ["007", "gear box", "7"],
        [["007", "gear box", 7]],
    ],
)
def test_sequences(shop, plan):
    assert [list(each) for each in known_solutions(shop, plan)] == [[2, 0, 1]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "007 'gear box' 7\n",
        "Job\r\n007\r\ngear box\r\n\r\n7\r\n",
        '# Monday\n007,"gear box",7',
        "007\tgear box\t7",
    ],
)
def test_files(shop, tmp_path, text, encoding):
    (tmp_path / "plan.txt").write_bytes(text.encode(encoding))
    for path in (tmp_path / "plan.txt", str(tmp_path / "plan.txt")):
        assert [list(each) for each in known_solutions(shop, path)] == [[2, 0, 1]]


def test_awkward_labels_a_line_each(tmp_path):
    (tmp_path / "plan.txt").write_text("\n".join(AWKWARD[::-1]), "utf-8")
    assert list(known_solutions(awkward_shop(), tmp_path / "plan.txt")[0]) == [7, 6, 5, 4, 3, 2, 1, 0]


def test_a_plain_order_of_jobs_fills_the_gaps():
    shop = JobShop.load("ft06")
    order = [3, 1, 6, 2, 5, 4]
    result = quickly(shop, initial=order)
    expected = JobShop.load("ft06", representation="job-based").schedule(order)
    assert shop.schedule(result.initial.at[1, "solution"]).equals(expected)


@pytest.mark.parametrize("representation", ["operation-based", "job-based", "priority-list"])
def test_an_earlier_result_keeps_its_values(tmp_path, representation):
    earlier = quickly(orders(representation=representation))
    earlier.save(tmp_path)
    forms = [earlier, tmp_path] + [tmp_path / "front.csv"] * (representation == "operation-based")
    for initial in forms:
        result = quickly(orders(), initial=initial, evaluations=20, population=2, seed=5)
        assert result.initial.iloc[:, :2].equals(earlier.front.iloc[:, :2])
        assert covers(result.front, result.initial)


def test_a_loop_that_forgets_the_plan_cannot_lose_it():
    def forgetful(population, toolbox, *, budget, halloffame):
        last = population[-1]
        last.fitness.values = toolbox.evaluate(last)
        return [last], None

    earlier = quickly(orders())
    assert covers(solve(orders(), forgetful, evaluations=99, initial=earlier, seed=1).front, earlier.front)


def test_the_comparison(shop):
    present = compare(quickly(shop, initial=["gear box", "007", "7"]))
    assert present.values == [11, 22]
    assert present.rows[0] == ("makespan", "11", "8", "3 better (27.3%)", "8", "3 better (27.3%)")
    assert "beats the present plan, and" in present.verdict
    assert "Nothing was found" in compare(quickly(shop, initial=quickly(shop))).verdict
    assert compare(quickly(shop)) is None


@pytest.mark.parametrize(
    ("plan", "message"),
    [("7 007", '"gear box" is missing'), ("7,007,8", '"8"'), ("paln.txt", "no file or folder")],
)
def test_mistakes(shop, plan, message):
    with pytest.raises(ValueError, match=message):
        known_solutions(shop, plan)


def test_a_result_of_another_instance(shop):
    with pytest.raises(ValueError, match="earlier result, of orders, does not fit"):
        known_solutions(shop, quickly(orders()))
