import subprocess
import sys
import time

from shopfront import experiments

COMMAND = [sys.executable, "-m", "shopfront.experiments.cli"]
ORDERS = "job,machine,duration\nA,saw,3\nA,drill,2\nB,drill,4\nB,saw,1\nC,saw,2\nC,drill,5\n"


def small_study(algorithms=("nsga2",), problems=None, **options):
    problems = problems or [{"problem": "job-shop", "instances": ["ft06"]}]
    return experiments.Study(problems, algorithms, **{"runs": 2, "evaluations": 150, **options})


def run(study, out, **options):
    return experiments.run_study(study, out, **{"workers": 1, "report": False, **options})


def stamps(folder):
    """When each stored run was written."""
    return {path: path.stat().st_mtime_ns for path in folder.glob("runs/*/*/run.json")}


def shopfront(*arguments):
    return subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=300)


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "what the test waited for never happened"
        time.sleep(0.01)
