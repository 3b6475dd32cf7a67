import _thread
import os
import subprocess
import sys
import threading
from concurrent.futures import BrokenExecutor, Future
from unittest.mock import Mock

import psutil
import pytest

from shopfront.experiments.studies.pools import local_pool
from shopfront.experiments.studies.processes import local_workers, wait_for_parent


def test_one_core_needs_no_process():
    with local_workers(1) as workers:
        assert workers is None


def test_a_task_that_kills_its_process_fails_alone():
    with local_workers(2) as workers:
        fatal, harmless = workers.submit(os._exit, 1), [workers.submit(pow, 2, n) for n in range(6)]
        assert [future.result() for future in harmless] == [1, 2, 4, 8, 16, 32]
        with pytest.raises(BrokenExecutor):
            fatal.result()


def test_renewed_workers_are_other_processes_and_nothing_is_left_of_either():
    before = set(threading.enumerate())
    with local_workers(2) as workers:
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
from shopfront.experiments.studies.processes import local_workers
with local_workers(2) as workers:
    print(SIGINT in workers.submit(pthread_sigmask, SIG_BLOCK, []).result())
print(SIGINT in pthread_sigmask(SIG_BLOCK, []))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["True", "False"]


def test_on_windows_a_worker_waits_for_the_handle_of_its_parent(monkeypatch):
    windows = Mock(SYNCHRONIZE=0x100000, INFINITE=0xFFFFFFFF)
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "_winapi", windows)
        patch.setattr(sys, "platform", "win32")
        wait_for_parent(41)
        windows.OpenProcess.side_effect = OSError("no such process")
        wait_for_parent(42)
    assert windows.OpenProcess.call_args_list[0].args == (0x100000, False, 41)
    windows.WaitForSingleObject.assert_called_once_with(windows.OpenProcess.return_value, 0xFFFFFFFF)


def test_ctrl_c_is_seen_even_if_it_cannot_break_into_a_wait():
    """As on Windows: `interrupt_main` only sets the flag that Python looks at between waits."""
    never = Future()
    rescue = threading.Timer(20, never.set_result, [{}])
    pool = local_pool(Mock(count=1, submit=lambda *_: never))
    rescue.start()
    threading.Timer(0.2, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        list(pool([("key", Mock(), 1)]))
    rescue.cancel()
    assert not never.done()
