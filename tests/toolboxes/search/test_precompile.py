import multiprocessing
import subprocess

import numba
import pytest
from deap import base

from shopfront.problems import FlowShop
from shopfront.toolboxes.search import precompile


class UsersShop(FlowShop):
    pass


def with_a_lock():
    shop = FlowShop.load("ta001")
    shop.lock = multiprocessing.Lock()
    return shop


@pytest.mark.parametrize(
    ("make", "processes"),
    [(lambda: FlowShop.load("ta001"), 1), (lambda: UsersShop.load("ta001"), 0), (with_a_lock, 0)],
    ids=["built in", "a class of the user's", "cannot be pickled"],
)
def test_a_second_process_gets_only_our_own_code(make, processes, monkeypatch):
    def start(calls, stack):
        started.append(calls)
        return stack.enter_context(subprocess.Popen([precompile.sys.executable, "-S", "-c", ""]))

    started, toolbox = [], base.Toolbox()
    monkeypatch.setattr(precompile, "_start_process", start)
    make().register(toolbox)
    with precompile.precompiling(toolbox.improve, toolbox.construct, toolbox.individual()):
        numba.njit(lambda: 0)()
    assert len(started) == processes
