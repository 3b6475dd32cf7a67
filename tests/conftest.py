import gc
import os
import random
import signal
from pathlib import Path

import matplotlib
import numba
import pytest

from shopfront.problems.flexible_shop.constraints import RULES
from shopfront.problems.flexible_shop.engine import arrays

matplotlib.use("Agg")
signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell ignores Ctrl-C for its background jobs
gc.set_threshold(100_000)  # as the command line does: compiled kernels leave many lasting objects


@pytest.fixture(autouse=True, scope="session")
def only_used_rules():
    """Each set of optional rules has its own kernels. To save time, a shop that uses one gets all here.

    Under bounds checks every shop gets all, since that code holds the other.
    """

    def all_or_none(used):
        needs_none = all(rule.always_compiled for rule in used) and not numba.config.BOUNDSCHECK
        return only_used(used if needs_none else list(RULES))

    only_used = arrays.rules_to_compile
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(arrays, "rules_to_compile", all_or_none)
        yield only_used


@pytest.fixture(autouse=True)
def _seeded():
    random.seed(2008)


@pytest.fixture(scope="session")
def shared():
    """The folder of public benchmark files, which the project does not ship."""
    if not os.environ.get("SHOPFRONT_SHARED"):
        pytest.skip("SHOPFRONT_SHARED does not name a folder of public benchmark files")
    return Path(os.environ["SHOPFRONT_SHARED"])
