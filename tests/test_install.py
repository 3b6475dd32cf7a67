"""The package as a user gets it, installed outside the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = ["analysis", "experiments", "problems", "toolboxes"]


def run(*line, **options):
    done = subprocess.run(list(map(str, line)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    for package in PACKAGES:
        shutil.copytree(ROOT / package, folder / package, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("setup.cfg", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, folder)
    run("git", "init", cwd=folder)
    run("git", "add", ".", cwd=folder)
    run(
        "git", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m", "Test", cwd=folder
    )
    run(sys.executable, "-m", "build", "--no-isolation", cwd=folder)  # the wheel is built from the sdist
    return folder


def install(requirement, target):
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        target,
        requirement,
    )


def files(folder):
    found = (path for package in PACKAGES for path in (folder / package).rglob("*") if path.is_file())
    return {path.relative_to(folder) for path in found if "__pycache__" not in path.parts}


@pytest.mark.parametrize("form", ["*.whl", "*.tar.gz", "git"])
def test_every_file_is_installed(source, form, tmp_path):
    install(f"git+{source.as_uri()}" if form == "git" else next(source.glob(f"dist/{form}")), tmp_path)
    assert files(tmp_path / "shopfront") == files(source)


def test_it_solves_a_named_instance_and_compiles_only_once(source, tmp_path):
    install(next(source.glob("dist/*.whl")), tmp_path / "site")
    (tmp_path / "analysis.py").write_text("raise SystemExit('the user has a module of this name')")
    options = {
        "cwd": tmp_path,
        "env": {**os.environ, "PYTHONPATH": f"{tmp_path / 'site'}{os.pathsep}{tmp_path}"},
    }
    options["env"]["NUMBA_CACHE_DIR"] = str(tmp_path / "cache")
    solve = [
        tmp_path / "site/bin/shopfront",
        "solve",
        "job-shop",
        "la02",
        "--algorithm",
        "nsga2",
        "--generations",
        2,
    ]
    first, second = run(*solve, **options), run(*solve, **options)
    assert "Compiling" in first.stderr
    assert second.stderr == ""
    assert any(path.is_file() for path in (tmp_path / "cache").rglob("*"))
    assert not list((tmp_path / "site").rglob("*.nb[ic]"))
    assert (tmp_path / "results/la02-2/report.html").exists()
