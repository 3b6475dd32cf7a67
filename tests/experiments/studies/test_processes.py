import os
import subprocess
import sys
import threading
from concurrent.futures import BrokenExecutor

import psutil
import pytest

from shopfront.experiments.studies.processes import hire


def test_one_core_needs_no_process():
    with hire(1) as workers:
        assert workers is None


def test_a_task_that_kills_its_process_fails_alone():
    with hire(2) as workers:
        fatal, harmless = workers.submit(os._exit, 1), [workers.submit(pow, 2, n) for n in range(6)]
        assert [future.result() for future in harmless] == [1, 2, 4, 8, 16, 32]
        with pytest.raises(BrokenExecutor):
            fatal.result()


def test_renewed_workers_are_other_processes_and_nothing_is_left_of_either():
    before = set(threading.enumerate())
    with hire(2) as workers:
        old = workers.submit(os.getpid).result()
        workers.renew()
        assert not psutil.pid_exists(old)
        new = workers.submit(os.getpid).result()
    assert not psutil.pid_exists(new)
    assert not [thread for thread in set(threading.enumerate()) - before if thread.daemon]


@pytest.mark.skipif(os.name != "posix", reason="signal masks are POSIX")
def test_the_first_worker_is_deaf_to_ctrl_c_from_its_birth_and_its_parent_is_not():
    script = """
from signal import SIG_BLOCK, SIGINT, pthread_sigmask
from shopfront.experiments.studies.processes import hire
with hire(2) as workers:
    print(SIGINT in workers.submit(pthread_sigmask, SIG_BLOCK, []).result())
print(SIGINT in pthread_sigmask(SIG_BLOCK, []))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["True", "False"]
