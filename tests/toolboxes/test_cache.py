import importlib
import os
import subprocess
import sys
from pathlib import Path

import pytest

from shopfront.toolboxes.jit import cache, internals, sources

FILES = {
    "__init__": "",
    "rates": "RATE = 2\n",
    "steps": """from shopfront.toolboxes.jit import inner
from .rates import (
    RATE,
)
@inner
def step(hours):
    return RATE * hours
""",
    "wages": """from shopfront.toolboxes.jit import kernel
from . import steps
@kernel
def wage(hours):
    return steps.step(hours)
@kernel
def first(pair):
    return pair.one
""",
    "pairs": "import collections\nPair = collections.namedtuple('Pair', 'one other')\n",
}


class Mill:
    """A small package with kernels, and a cache of its own."""

    def __init__(self, root):
        self.package, self.cache = root / "mill", root / "cache"
        self.package.mkdir()
        for name, text in FILES.items():
            (self.package / f"{name}.py").write_text(text)

    def edit(self, name, old, new):
        (self.package / f"{name}.py").write_text(FILES[name].replace(old, new))

    def forget(self):
        for known in (sys.modules, sources._SOURCES):
            for name in [name for name in known if name.partition(".")[0] == "mill"]:
                del known[name]
        cache._clear_out_unused.cache_clear()

    def start(self):
        """Import the package as a new process would."""
        self.forget()
        return importlib.import_module("mill.wages")

    def wage(self):
        """Return the wage for 7 hours, and whether its kernel came from the disk."""
        wage = self.start().wage
        return wage(7), bool(wage._cache_hits)


@pytest.fixture
def mill(tmp_path, monkeypatch):
    mill = Mill(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(cache, "cache_folder", lambda: mill.cache)
    yield mill
    mill.forget()


@pytest.mark.parametrize(("module", "old", "new"), [("steps", "RATE * ", "3 * "), ("rates", "2", "3")])
def test_a_change_in_another_file_replaces_the_kernel(mill, module, old, new):
    assert [mill.wage(), mill.wage()] == [(14, False), (14, True)]
    mill.edit(module, old, new)
    assert [mill.wage(), mill.wage()] == [(21, False), (21, True)]
    assert len(list(mill.cache.iterdir())) == 1


def test_the_module_of_an_argument_counts_only_for_the_kernels_that_take_it(mill):
    def first():
        return mill.start().first(importlib.import_module("mill.pairs").Pair(one=1, other=2))

    assert (first(), mill.wage()) == (1, (14, False))
    mill.edit("pairs", "one other", "other one")
    assert (first(), mill.wage()) == (1, (14, True))


def test_a_process_that_outlives_an_upgrade_does_not_pass_its_code_on(mill):
    old = mill.start()
    mill.edit("rates", "2", "3")
    assert old.wage(7) == 14
    assert mill.wage() == (21, False)


@pytest.mark.parametrize(
    "damage", [lambda _: b"", lambda data: data[:-9], lambda data: data[:999].ljust(len(data))]
)
def test_a_damaged_file_heals(mill, damage):
    mill.wage()
    [path] = mill.cache.iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert [mill.wage(), mill.wage()] == [(14, False), (14, True)]


def test_two_processes_that_save_one_kernel_for_different_types_keep_both(mill):
    one, other = mill.start().wage, mill.start().wage
    assert (one(7), other(0.25)) == (14, 0.5)
    third = mill.start().wage
    assert (third(7), third(0.25), len(third._cache_hits)) == (14, 0.5, 2)


def test_only_files_unused_for_a_month_are_cleared_out(mill):
    mill.wage()
    [used] = mill.cache.iterdir()
    (unused := mill.cache / "renamed.kernel").touch()
    for path in (used, unused):
        os.utime(path, (0, 0))
    wage = mill.start().wage
    assert (wage(7), wage(0.25)) == (14, 0.5)
    assert used.exists()
    assert not unused.exists()


def test_kernels_run_where_nothing_can_be_written(mill):
    mill.cache.write_text("a file in the folder's way")
    assert [mill.wage(), mill.wage()] == [(14, False), (14, False)]


def test_the_folder_is_numbas_if_that_is_set_and_writable(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "user_cache_path", lambda *_, **__: tmp_path / "user")
    (tmp_path / "file").touch()
    for setting, expected in ((tmp_path / "set", "set"), ("", "user"), (tmp_path / "file", "user")):
        monkeypatch.setattr(cache.config, "CACHE_DIR", str(setting))
        assert cache.cache_folder.__wrapped__().parent == tmp_path / expected


def no_home(*_, **__):
    raise RuntimeError("Could not determine home directory.")


@pytest.mark.parametrize("home", [no_home, lambda *_, **__: Path("~/.cache")])
def test_a_user_needs_no_home_folder(tmp_path, monkeypatch, home):
    monkeypatch.setattr(cache, "user_cache_path", home)
    monkeypatch.setattr(cache.config, "CACHE_DIR", str(tmp_path))
    assert cache.cache_folder.__wrapped__().parent == tmp_path
    monkeypatch.setattr(cache.config, "CACHE_DIR", "")
    assert cache.cache_folder.__wrapped__() is None


def test_kernels_run_with_no_folder_at_all(mill, monkeypatch):
    monkeypatch.setattr(cache, "cache_folder", lambda: None)
    assert [mill.wage(), mill.wage()] == [(14, False), (14, False)]


WITHOUT_A_PRIVATE_NAME = """
import numba.core.compiler
del numba.core.compiler.CompileResult._rebuild
from shopfront.toolboxes.jit import bits, kernel

@kernel
def first_from(members, least):
    bits.add(members, 70)
    return bits.next_member(members, least, 100)

print(first_from(bits.no_bits(100), 3))
"""


def test_without_a_private_name_of_numba_kernels_are_plain_njit_and_warn_once():
    done = subprocess.run([sys.executable, "-c", WITHOUT_A_PRIVATE_NAME], capture_output=True, text=True)
    assert done.stdout == "70\n"
    assert done.stderr.count("Warning") == done.stderr.count("CompileResult._rebuild") == 1


def test_this_numba_has_every_private_name_and_a_missing_attribute_is_noticed(monkeypatch):
    assert internals.internals_available()
    monkeypatch.setattr(internals, "PRIVATE_NAMES", ["dispatcher:Dispatcher._renamed"])
    with pytest.warns(RuntimeWarning, match="Dispatcher._renamed"):
        assert not internals.internals_available()
