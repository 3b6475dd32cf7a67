"""The first run, which compiles the kernels, beside that of the last release. It needs a git clone."""

import io
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import pandas as pd

from .measuring import CORES, Row, table

_RELEASE = "fb7fa17"
_ROOT = Path(__file__).resolve().parents[2]
_SHOPS = (
    (str(_ROOT / "tests/problems/flexible_shop/shop_without_people.xlsx"),),
    ("job-shop", "la21"),
    ("job-shop", "ta11", "--set", "due_factor=1.5"),
    ("flow-shop", "ta021"),
    ("fuzzy-flow-shop", "rega10"),
)


def run() -> pd.DataFrame:
    """Solve each shop with the default settings and an empty cache, in turn with either code."""
    with tempfile.TemporaryDirectory() as scratch:
        try:
            archive = subprocess.check_output(["git", "archive", "--format=zip", _RELEASE], cwd=_ROOT)
        except (OSError, subprocess.CalledProcessError):
            return table([("first run", f"no git clone with commit {_RELEASE}", "no longer", None)])
        zipfile.ZipFile(io.BytesIO(archive)).extractall(Path(scratch, "shopfront"))
        return table(_compare(shop, scratch) for shop in _SHOPS)


def _compare(shop: tuple[str, ...], release: str) -> Row:
    then, now = _seconds(shop, PYTHONPATH=release), _seconds(shop)
    measured = f"{now:.1f} s against {then:.1f} s: {now / then:.0%}"
    return f"first run of {Path(' '.join(shop)).name}", measured, "no longer", now <= then


def _seconds(shop: tuple[str, ...], **environment: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        line = [sys.executable, "-m", "shopfront.experiments.cli", "solve", *shop, "--seed", "1"]
        started = time.perf_counter()
        subprocess.run(
            [*line, "--workers", str(CORES), "--out", "result"],
            cwd=folder,
            env=os.environ | environment | {"NUMBA_CACHE_DIR": folder},
            capture_output=True,
            check=True,
        )
        return time.perf_counter() - started
