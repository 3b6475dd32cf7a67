import re

import pytest

from shopfront import experiments, problems
from tests.experiments.studies.helpers import ORDERS, run, small_study

PROBLEM = '[[problems]]\nproblem = "job-shop"\ninstances = ["ft06"]\n'
ALGORITHM = '[[algorithms]]\nalgorithm = "nsga2"\n'
TOP = "runs = 2\nevaluations = 100\n"


def load(tmp_path, text):
    (tmp_path / "study.toml").write_text(text, encoding="utf-8")
    return experiments.Study.load(tmp_path / "study.toml")


def test_lists_sweep_every_combination(tmp_path):
    sweep = 'label = "N"\npopulation = [10, 20]\nmutate = ["mut_shift", "mut_exchange"]\ncxpb = 0.5\n'
    assert load(tmp_path, TOP + PROBLEM + ALGORITHM + sweep).algorithms == tuple(
        f"N (population={size}, mutate={name})" for size in (10, 20) for name in ("mut_shift", "mut_exchange")
    )


def test_a_label_can_place_the_swept_value():
    study = small_study([{"algorithm": "nsga2", "label": "N-{population}", "population": [10, 20]}])
    assert study.algorithms == ("N-10", "N-20")


def test_namesakes_are_told_apart_by_what_differs():
    entry = {"problem": "job-shop", "instances": ["ft06"]}
    study = small_study(
        [{"algorithm": "nsga2", "cxpb": 0.5, "population": 10}, {"algorithm": "nsga2", "population": 10}],
        [entry, entry | {"evaluations": 50}, entry | {"due_date": [60, 70]}, entry | {"label": "mine"}],
    )
    assert study.algorithms == ("nsga2 (cxpb=0.5)", "nsga2")
    assert study.instances == (
        "ft06 (evaluations=150)",
        "ft06 (evaluations=50)",
        "ft06 (due_date=60)",
        "ft06 (due_date=70)",
        "mine",
    )


def test_paths_start_from_the_study_file_and_files_of_one_name_stay_apart(tmp_path):
    for folder, text in (("a", ORDERS), ("b", ORDERS.replace("5", "9"))):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "orders.csv").write_text(text)
    study = load(tmp_path, TOP + PROBLEM.replace('"ft06"', '"a/orders.csv", "b/orders.csv"') + ALGORITHM)
    best = run(study, tmp_path / "out").fronts.groupby("instance")["makespan"].min()
    # The drill has 11 or 15 hours of work, and need never wait.
    assert best.to_dict() == {"orders (file=a/orders.csv)": 11, "orders (file=b/orders.csv)": 15}


def test_an_entry_replaces_the_whole_budget(tmp_path):
    study = load(tmp_path, TOP + PROBLEM + "generations = 3\n" + ALGORITHM)
    assert set(run(study, tmp_path / "out").runs["stop_reason"]) == {"generations"}


def test_an_operator_takes_arguments_by_a_dotted_key(tmp_path):
    slot = 'mutate = "mutShuffleIndexes"\n"mutate.indpb" = [0.1, 0.2]\n'
    result = run(load(tmp_path, TOP + PROBLEM + ALGORITHM + slot), tmp_path / "out")
    assert list(result.settings["mutate.indpb"]) == [0.1, 0.2]
    assert list(result.sweeps["base"]) == ["nsga2", "nsga2"]


def test_representations_compete_on_one_instance(tmp_path):
    study = small_study([{"algorithm": "nsga2", "representation": ["job-based", "operation-based"]}])
    fronts = run(study, tmp_path).fronts
    assert set(fronts["instance"]) == {"ft06"}
    assert list(fronts.groupby("algorithm")["solution"].first().str.split().str.len()) == [6, 36]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("runs = ", "not valid TOML"),
        ("run = 2\n" + PROBLEM + ALGORITHM, 'Did you mean "runs"'),
        ("runs = 0\n" + PROBLEM + ALGORITHM, "runs must be a whole number"),
        ('evaluations = "many"\n' + PROBLEM + ALGORITHM, "evaluations must be a whole number"),
        (PROBLEM + ALGORITHM, "[[problems]] entry 1: It has no budget"),
        (TOP + PROBLEM, "no algorithms"),
        (TOP + ALGORITHM, "no problems"),
        (TOP + PROBLEM.replace("job-", "job") + ALGORITHM, 'Did you mean "job-shop"'),
        (TOP + PROBLEM.replace("instances", "instanses") + ALGORITHM, 'Did you mean "instances"'),
        (TOP + PROBLEM.replace('"ft06"', "6") + ALGORITHM, "list of names or files"),
        (TOP + PROBLEM + PROBLEM.replace("ft06", "gone.csv") + ALGORITHM, "[[problems]] entry 2"),
        (TOP + PROBLEM + 'objectives = ["makespam"]\n' + ALGORITHM, 'Did you mean "makespan"'),
        (TOP + PROBLEM + PROBLEM + ALGORITHM, 'Two instances are called "ft06"'),
        (TOP + PROBLEM + ALGORITHM + "cxpb = [0.5, 0.5]", "Two algorithms are called"),
        (TOP + PROBLEM + ALGORITHM + "cxpb = []", "empty list"),
        (TOP + PROBLEM + ALGORITHM + "label = 3", "label must be some text"),
        (TOP + PROBLEM + ALGORITHM + "mutbp = 0.1", 'Did you mean "mutpb"'),
        (TOP + PROBLEM + ALGORITHM + "mutate.indpb = 0.1", "indpb"),
        (TOP + PROBLEM + ALGORITHM + 'mate = "cxOrdered"', "nsga2 on ft06: cxOrdered cannot serve"),
        (TOP + PROBLEM + "[[algorithms]]\ncxpb = 0.5", "names no algorithm"),
    ],
)
def test_a_mistake_is_named_with_its_place(tmp_path, text, message):
    with pytest.raises((ValueError, FileNotFoundError), match=r"study\.toml: .*" + re.escape(message)):
        load(tmp_path, text)


def test_a_parameter_out_of_range_stops_the_study_before_anything_is_written(tmp_path):
    study = small_study([{"algorithm": "nsga2", "cxpb": [0.5, 1.5]}])
    with pytest.raises(ValueError, match=r"nsga2 \(cxpb=1.5\) on ft06: cxpb must be"):
        run(study, tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_loaded_problem_takes_no_options():
    with pytest.raises(ValueError, match='Unknown key "due_date"'):
        small_study(problems=[{"problem": problems.JobShop.load("ft06"), "due_date": 60}])
