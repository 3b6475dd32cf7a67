"""A real scheduler and two real workers, all on loopback."""

import json
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import psutil
import pytest
from pandas.testing import assert_frame_equal

from shopfront import problems
from tests.experiments.studies.helpers import ORDERS, run, small_study, stamps, wait_until

distributed = pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def kill(process):
    with suppress(psutil.NoSuchProcess):
        for each in [process, *process.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                each.kill()
        process.wait()


def slowly(step):
    def slow_step(*arguments, **options):
        time.sleep(0.002)
        return step(*arguments, **options)

    return slow_step


@pytest.fixture
def cluster(tmp_path):
    """The address, the scheduler and the workers, which work in a folder of their own."""
    home, started = tmp_path / "elsewhere", []
    home.mkdir()

    def dask(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
        started.append(psutil.Popen(command, cwd=home, stderr=subprocess.DEVNULL))

    try:
        note = home / "scheduler.json"
        dask("scheduler", "--port", "0", "--scheduler-file", note)
        wait_until(lambda: note.exists() and note.read_text().rstrip().endswith("}"))
        address = json.loads(note.read_text())["address"]
        dask("worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", home)
        # Threads share the generator of `random`, and a nanny's worker is a daemon: both must do no harm.
        dask("worker", address, "--nthreads", "2", "--local-directory", home)
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, *started
    finally:
        for process in started:
            kill(process)


def test_one_two_and_clustered_workers_give_the_same_fronts(cluster, tmp_path, monkeypatch):
    address, _, doomed, _ = cluster
    # The workers can reach neither the instance's file nor the objective's module.
    (tmp_path / "orders.csv").write_text(ORDERS)
    (tmp_path / "my_costs.py").write_text("def last_start(schedule):\n    return schedule['start'].max()\n")
    monkeypatch.syspath_prepend(tmp_path)
    own = problems.JobShop.load(tmp_path / "orders.csv", objectives=[__import__("my_costs").last_start])
    (tmp_path / "orders.csv").unlink()
    entries = [{"problem": "job-shop", "instances": ["ft06"]}, {"problem": own, "evaluations": 10}]
    study = small_study([{"algorithm": "nsga2", "population": [10, 20]}], entries, runs=10, evaluations=600)

    out = tmp_path / "cluster"
    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(run, study, out, workers=None, scheduler=address)
        wait_until(lambda: len(stamps(out)) >= 3 or running.done())
        kill(doomed)
        assert len(stamps(out)) < 40, "the worker was killed too late"
        clustered = running.result(timeout=120)
    assert len(clustered.runs) == 40
    for workers in (1, 2):
        local = run(study, tmp_path / str(workers), workers=workers)
        assert_frame_equal(local.fronts, clustered.fronts)
        assert_frame_equal(local.history, clustered.history)


def test_a_lost_scheduler_ends_the_study_with_one_clear_error(cluster, tmp_path, monkeypatch):
    address, scheduler, *_ = cluster

    async def break_off(*_arguments, **_options):
        raise distributed.comm.CommClosedError

    # The line breaks while the last outcome is on its way back.
    with monkeypatch.context() as patch:
        patch.setattr(distributed.Client, "_gather", break_off)
        with pytest.raises(ConnectionError, match="is gone"):
            run(small_study(runs=1), tmp_path / "last", workers=None, scheduler=address)

    # The scheduler dies while runs are on their way to it. Both steps are slow here, so that they meet.
    for owner, step in ((distributed.Client, "submit"), (distributed.client.FutureState, "cancel")):
        monkeypatch.setattr(owner, step, slowly(getattr(owner, step)))
    out = tmp_path / "cut short"
    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(run, small_study(runs=3000), out, workers=None, scheduler=address)
        wait_until(lambda: len(stamps(out)) >= 3 or running.done())
        kill(scheduler)
        with pytest.raises(ConnectionError, match="is gone"):
            running.result(timeout=120)
    assert len(stamps(out)) >= 3
