import json
import signal
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from shopfront.experiments import Result
from shopfront.experiments.solving import budgets
from shopfront.problems import PROBLEMS
from shopfront.toolboxes import ALGORITHMS
from tests.experiments.samples import ORDERS, orders, quickly

QUICK = "--algorithm nsga2 --evaluations 1500"


def test_the_front_is_printed_stored_and_evaluates_back(shopfront):
    run = shopfront(f"solve job-shop la02 {QUICK} --seed 3")
    assert run.status == 0
    result = Result.load("results/la02-1")
    assert run.out.startswith("la02: 10 jobs, 5 machines")
    marked = [line.split()[0] for line in run.out.splitlines() if line.endswith("<- balanced")]
    assert marked == [str(result.pick())]
    for row in pd.read_csv("results/la02-1/front.csv", index_col="point").to_dict("records"):
        said = json.loads(shopfront("evaluate job-shop la02 --json --solution", row.pop("solution")).out)
        assert said == {"jobs": 10, "machines": 5, "objectives": pytest.approx(row)}


def test_seeds_reproduce_and_folders_are_new(shopfront):
    for seed in (1, 1, 2):
        shopfront(f"solve flow-shop ta001 {QUICK} --seed {seed}")
    first, again, other = (Path(f"results/ta001-{run}/front.csv").read_bytes() for run in (1, 2, 3))
    assert first == again != other


def test_the_present_plan_is_compared(shopfront):
    run = shopfront(f"solve job-shop ft06 {QUICK} --seed 1 --out a --initial 1,2,3,4,5,6")
    result = Result.load("a")
    before, best = result.initial.at[1, "makespan"], result.front["makespan"].min()
    assert f"{before - best:g} better ({1 - best / before:.1%})" in run.out
    assert shopfront(f"solve job-shop ft06 {QUICK} --out b --initial a").status == 0
    assert Result.load("b").initial.equals(result.front)


def test_labels_are_not_markup(shopfront):
    Path("[bold]x.csv").write_text("job,machine,duration,[red]note\na,m,1,x\nb,m,2,y\n")
    run = shopfront(f"solve job-shop [bold]x.csv {QUICK}")
    assert "[bold]x: " in run.out
    assert "[red]note" in run.out


def test_evaluate_takes_the_files_order(shopfront):
    Path("line.csv").write_text("job,cut,sew\na,3,1\nb,1,4\n")
    assert "the file's order" in shopfront("evaluate flow-shop line.csv").out
    assert shopfront("evaluate flow-shop line.csv").out.split()[-4:] == [
        "makespan",
        "8",
        "total_flow_time",
        "12",
    ]


def test_list(shopfront):
    out = shopfront("list").out
    assert all(name in out for name in (*PROBLEMS, *ALGORITHMS, "la40", "cxPartialyMatched"))


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("solve job-shop truncated.txt", ["truncated.txt"]),
        ("solve job-shop negative.csv", ["negative.csv", "3", "-2"]),
        ("solve job-shop missing.csv", ["missing.csv", "3", "duration"]),
        ("solve job-shop absent.csv", ["absent.csv"]),
        ("solve jobshop la02", ["jobshop", "job-shop"]),
        ("solve job-shop", ["after job-shop"]),
        ("solve absent.xlsx", ["absent.xlsx"]),
        ("solve job-shop la02 --objectives makspan", ["makspan", "makespan"]),
        ("solve job-shop la02 --algorithm nsga", ["nsga2"]),
        ("solve job-shop la02 --set due_dat=9", ["due_dat", "due_date"]),
        ("solve job-shop la02 --set due_date", ["KEY=VALUE"]),
        ("solve job-shop la02 --evaluations 0", ["evaluations"]),
        (f"solve job-shop la02 {QUICK} --set mate=cxPartialyMatched", ["cxPartialyMatched"]),
        ("solve job-shop la02 --initial 1,2,3", ["initial plan", "missing"]),
        ("solve job-shop la02 --out taken", ["front.csv", "already exists"]),
        ("solve job-shop la02 --out negative.csv", ["not a folder"]),
        ("evaluate flow-shop ta001 --solution 1", ["no permutation"]),
    ],
)
def test_a_mistake_is_one_message(shopfront, line, named):
    Path("truncated.txt").write_text("3 2\n0 4 1 5\n1 2 0")
    Path("negative.csv").write_text("job,machine,duration\na,m,1\nb,m,-2\n")
    Path("missing.csv").write_text("job,machine,duration\na,m,1\nb,m,\n")
    Path("taken").mkdir()
    Path("taken/front.csv").write_text("mine")
    run = shopfront(line)
    assert run.status == 2
    assert len(run.err.splitlines()) == 1
    assert all(word in run.err for word in named), run.err
    assert not Path("results").exists()
    assert Path("taken/front.csv").read_text() == "mine"


def test_an_objective_that_returns_nan_is_named():
    with pytest.raises(ValueError, match='"broken" returned nan'):
        quickly(orders(objectives={"broken": lambda schedule: float("nan")}))


# The command itself, but for a line on standard error once the search is under way.
ANNOUNCING = """
import sys
from shopfront.experiments import cli
from shopfront.experiments.solving import watch

observe = watch.Watcher.observe
def announce(self, run):
    observe(self, run)
    if run.generation == 3:
        print("searching", file=sys.stderr, flush=True)
watch.Watcher.observe = announce
try:
    cli.main()
finally:
    print("matplotlib" in sys.modules)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_keeps_the_front_and_nothing_draws_with_matplotlib(tmp_path):
    arguments = ["solve", "flow-shop", "ta001", "--algorithm", "nsga2", "--seconds", "120", "--out", tmp_path]
    with subprocess.Popen(
        [sys.executable, "-c", ANNOUNCING, *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    ) as process:
        assert "searching\n" in process.stderr
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    assert (process.returncode, err, out.split()[-1]) == (130, "", "False")
    assert Result.load(tmp_path).stop_reason == "interrupted"
    assert (tmp_path / "report.html").exists()


def test_with_no_problem_named_a_file_is_a_flexible_shop(shopfront):
    Path("shop.csv").write_text("job,machine,duration\na,m|n,3\nb,m|n,2\n")
    assert shopfront(f"solve {QUICK} shop.csv --out here").status == 0
    result = Result.load("here")
    assert (result.problem.kind, result.front["makespan"].min()) == ("flexible-shop", 3)
    assert json.loads(shopfront("evaluate shop.csv --json").out)["operations"] == 2


@pytest.mark.parametrize(
    ("instance", "kind"),
    [
        (ORDERS.with_name("fuzzy-flow-shop.csv"), "fuzzy-flow-shop"),
        (ORDERS.with_name("setup-coordination"), "setup-coordination"),
        (ORDERS.with_name("process-sequencing"), "process-sequencing"),
        ("meloni9", "setup-coordination"),
    ],
)
def test_another_problems_file_is_recognised(shopfront, instance, kind):
    run = shopfront("evaluate", instance)
    assert f"shopfront solve {kind} " in run.err


def test_a_fault_in_a_flexible_shop_suggests_no_other_problem(shopfront):
    Path("shop.csv").write_text("job,machine,duration,quantity\na,m,3,-5\nb,m,2,4\n")
    run = shopfront("solve shop.csv")
    assert "quantity" in run.err
    assert "looks like" not in run.err


def test_the_default_time_is_printed(shopfront, monkeypatch):
    monkeypatch.setattr(budgets, "_LEAST_SECONDS", 0.25)
    assert "Searching for 0.25 s" in shopfront("solve job-shop ft06 --algorithm nsga2 --out a").out
    assert Result.load("a").budget.seconds == 0.25
    assert "Searching for" not in shopfront(f"solve job-shop ft06 {QUICK}").out


def test_warnings_go_to_standard_error_once_also_with_json(shopfront):
    Path("shop.csv").write_text("job,machine,duration,quantity\na,m,1,100\nb,m,2,5\n")
    run = shopfront("evaluate job-shop shop.csv --json")
    assert json.loads(run.out)["jobs"] == 2
    (warning,) = [line for line in run.err.splitlines() if line.startswith("Warning: ")]
    assert "quantity" in warning
    assert warning in shopfront(f"solve job-shop shop.csv {QUICK}").err
