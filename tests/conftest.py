import os
import random
from pathlib import Path

import matplotlib
import pytest

matplotlib.use("Agg")


@pytest.fixture(autouse=True)
def _seeded():
    random.seed(2008)


@pytest.fixture(scope="session")
def shared():
    """The folder of public benchmark files, which the project does not ship."""
    if not os.environ.get("SHOPFRONT_SHARED"):
        pytest.skip("SHOPFRONT_SHARED does not name a folder of public benchmark files")
    return Path(os.environ["SHOPFRONT_SHARED"])
