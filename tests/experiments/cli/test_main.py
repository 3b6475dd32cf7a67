import os
import subprocess
import sys
from importlib.metadata import version

from tests.experiments.samples import orders, quickly


def test_version(shopfront):
    run = shopfront("--version")
    assert (run.status, run.out) == (0, f"shopfront {version('shopfront')}\n")


def test_help_loads_no_heavy_library():
    line = [sys.executable, "-X", "importtime", "-m", "shopfront.experiments.cli", "solve", "--help"]
    done = subprocess.run(line, capture_output=True, text=True, check=True)
    loaded = {each.rpartition("|")[2].strip() for each in done.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"numpy", "pandas", "numba", "matplotlib"}


def test_pictures_do_not_depend_on_the_users_backend(tmp_path):
    quickly(orders()).save(tmp_path)
    environment = {**os.environ, "MPLBACKEND": "module://a_backend_of_another_environment"}
    line = [sys.executable, "-m", "shopfront.experiments.cli", "pick", tmp_path, "--point", "1"]
    subprocess.run(line, env=environment, capture_output=True, check=True)
    assert (tmp_path / "point-1" / "schedule.png").read_bytes().startswith(b"\x89PNG")
