import os
import random
from pathlib import Path

import matplotlib
import pytest

from shopfront.problems.flexible_shop.constraints import RULES
from shopfront.problems.flexible_shop.engine import arrays

matplotlib.use("Agg")


@pytest.fixture(autouse=True, scope="session")
def only_used_rules():
    """Each set of optional rules has its own kernels. To save time, a shop that uses one gets all here."""
    only_used = arrays.rules_to_compile
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            arrays,
            "rules_to_compile",
            lambda used: only_used(used if all(rule.always_compiled for rule in used) else list(RULES)),
        )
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
