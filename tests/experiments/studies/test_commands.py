import signal
import subprocess
import sys

import psutil
import pytest
from typer.testing import CliRunner

from shopfront import experiments, problems
from shopfront.experiments.cli import app
from tests.experiments.studies.helpers import COMMAND, run, shopfront, stamps, wait_until

STUDY = """
runs = 40
evaluations = 400
[[problems]]
problem = "job-shop"
instances = ["ft06"]
[[algorithms]]
algorithm = "nsga2"
population = [10, 20]
"""


@pytest.fixture
def study(tmp_path):
    (tmp_path / "study.toml").write_text(STUDY)
    return tmp_path / "study.toml"


def invoke(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize(("name", "status"), [("SIGKILL", -9), ("SIGINT", 130)])
def test_a_stopped_command_leaves_no_workers_and_is_taken_up_again(study, tmp_path, name, status):
    out = tmp_path / "out"
    study.write_text(STUDY.replace("40\n", "2000\n"))
    command = psutil.Popen([*COMMAND, "run", study, "--out", out, "--workers", "2"], stderr=subprocess.PIPE)
    try:
        wait_until(lambda: len(stamps(out)) >= 4)
        children = command.children(recursive=True)
        with pytest.raises(BlockingIOError, match="in use"):
            invoke("report", out)
    finally:
        command.send_signal(getattr(signal, name))
    assert b"Traceback" not in command.communicate(timeout=60)[1]
    assert command.returncode == status
    assert len(children) >= 2
    wait_until(lambda: all(map(is_gone, children)))

    before = stamps(out)
    study.write_text(STUDY.replace("40\n", f"{max(int(path.parent.name) for path in before) + 2}\n"))
    assert invoke("run", study, "--out", out, "--workers", 1, "--no-report").exit_code == 0
    assert before.items() < stamps(out).items()
    fresh = run(study, tmp_path / "fresh").folder
    assert (out / "fronts.csv").read_bytes() == (fresh / "fronts.csv").read_bytes()


def test_the_report_is_written_rebuilt_and_withdrawn(study, tmp_path):
    out = tmp_path / "out"
    study.write_text(STUDY.replace("40\n", "1\n"))
    assert invoke("run", study, "--out", out, "--workers", 1).exit_code == 0
    written = (out / "report.html").stat().st_mtime_ns
    assert {"sweep-population.png", "convergence-ft06.pdf"} <= {p.name for p in (out / "figures").iterdir()}
    invoke("run", study, "--out", out)
    assert (out / "report.html").stat().st_mtime_ns == written

    (out / "figures" / "mine.png").touch()
    study.write_text(STUDY.replace("40\n", "2\n").replace("[10, 20]", "10"))
    last = run(study, out).runs["folder"].iloc[-1]
    assert [path.name for path in (out / "figures").iterdir()] == ["mine.png"]
    study.unlink()
    (out / last / "run.json").unlink()
    assert "Runs missing: 1" in invoke("report", out).stderr
    assert "1 of its 2 runs failed or are yet to run" in (out / "report.html").read_text("utf-8")


def test_one_worker_and_two_write_the_same_report(study, tmp_path):
    study.write_text(STUDY.replace("40\n", "2\n"))
    out = run(study, tmp_path / "out", workers=2, report=True).folder
    files = {path: path.read_bytes() for path in [out / "report.html", *out.glob("figures/*")]}
    for path in files:
        path.unlink()
    assert invoke("report", out, "--workers", 1).exit_code == 0
    assert len(files) > 10
    assert files == {path: path.read_bytes() for path in files}


def test_workers_start_before_the_libraries_load_and_runs_before_those_of_the_report():
    script = """
import sys
import shopfront.experiments.studies.launch
print(*{"numpy", "numba", "pandas"} & set(sys.modules))
import shopfront.experiments.studies.running
print(*{"matplotlib", "scipy.stats"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", script]).split() == []


def test_the_report_of_a_single_result_is_rebuilt(tmp_path):
    experiments.solve(problems.JobShop.load("ft06"), "nsga2", evaluations=100, seed=1).save(tmp_path)
    (tmp_path / "report.html").unlink()
    assert invoke("report", tmp_path).exit_code == 0
    assert "ft06" in (tmp_path / "report.html").read_text("utf-8")


def test_a_failing_run_gives_status_1(study, tmp_path, monkeypatch):
    def no_memory(*_):
        raise MemoryError("none left")

    monkeypatch.setattr(problems.JobShop, "format", no_memory)
    study.write_text(STUDY.replace("40\n", "1\n"))
    ended = invoke("run", study, "--out", tmp_path / "out", "--workers", 1)
    assert ended.exit_code == 1
    assert "2 runs failed" in ended.stderr


def test_a_mistake_is_one_line_and_status_2(study, tmp_path):
    study.write_text(STUDY + "mutbp = 0.1")
    ended = shopfront("run", study, "--out", tmp_path / "out")
    assert (ended.returncode, ended.stderr.count("\n")) == (2, 1)
    with pytest.raises(FileNotFoundError, match="no study and no result"):
        invoke("report", tmp_path)
    with pytest.raises(ValueError, match="not both"):
        invoke("run", study, "--out", tmp_path / "out", "--workers", 2, "--scheduler", "127.0.0.1:8786")
