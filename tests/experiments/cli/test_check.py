import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from shopfront.experiments.cli import shell
from shopfront.problems import FlexibleShop

EXAMPLES = Path(__file__).parents[3] / "examples"
ORDERS = "Order,Work centre,Run (h),Setup (min),Customer,Status\nA,Saw,2,30,Mill Co,open\n"


def test_each_heading_is_shown_with_its_reading_unit_and_values(shopfront):
    Path("shop.csv").write_text(ORDERS)
    run = shopfront("check shop.csv --set time_unit=hours")
    rows = [re.split(r"\s{2,}", line.strip()) for line in run.out.splitlines()]
    assert run.status == 0
    assert ["Run (h)", "duration (a guess)", "hours", "2"] in rows
    assert ["Setup (min)", "setup", "minutes, converted to hours", "30"] in rows
    assert ["Customer", "kept", "Mill Co"] in rows
    assert ["Status", "not read", "open"] in rows
    assert run.err.count("Warning: ") == 2


def test_a_refused_file_is_shown_as_far_as_it_was_read(shopfront):
    Path("shop.csv").write_text(ORDERS.replace(",2,", ",soon,"))
    run = shopfront("check shop.csv --out clean.xlsx")
    assert (run.status, Path("clean.xlsx").exists()) == (2, False)
    assert re.search(r"Work centre +machine +Saw", run.out)
    assert '"soon" is not a number' in run.err


def test_the_clean_workbook_holds_the_same_shop_and_its_kept_columns(shopfront):
    Path("shop.csv").write_text(
        "Order,machine,Cycle time,Qty,Customer,Lot;no\nA,Saw,2,5,=X,7\nB,Saw,1,3,Y,8\n"
    )
    keep = "Cycle time,Lot;no"
    assert shopfront("check shop.csv --out clean.xlsx --set", f"keep={keep}").status == 0
    shop, clean = FlexibleShop.load("shop.csv", keep=keep), FlexibleShop.load("clean.xlsx")
    assert (clean.checksum, clean.warnings) == (shop.checksum, ())
    assert clean.kept_columns().to_numpy().tolist() == [["2", "=X", "7"], ["1", "Y", "8"]]
    assert "already exists" in shopfront("check shop.csv --out clean.xlsx").err


@pytest.mark.parametrize("kind", ["flexible-shop", "job-shop", "flow-shop"])
def test_the_command_that_is_suggested_for_the_clean_workbook_loads_the_same_shop(shopfront, kind):
    Path("shop.csv").write_text("job,machine,time,due,Hall\nA,Saw,2,2027-03-01 03:00,N\nA,Mill,4,,S\n")
    options = "--set start=2027-03-01 --set time_unit=hours --set keep=Hall"
    suggested = shopfront(f"check {kind} shop.csv --out clean.xlsx {options}").out.splitlines()[-1]
    run = shopfront("check", *shlex.split(suggested)[3:])
    assert (run.status, run.err) == (0, "")
    assert re.search(r"due +due +hours +2027-03-01T03:00", run.out)
    assert re.search("Hall +kept +N, S", run.out)


@pytest.mark.parametrize(
    "line",
    [
        "shop.xlsx",
        "orders.csv",
        "job-shop orders.csv",
        "flow-shop flow-shop.csv",
        "fuzzy-flow-shop fuzzy-flow-shop.csv",
        "setup-coordination setup-coordination",
        "process-sequencing process-sequencing",
    ],
)
def test_our_samples_give_no_warning(shopfront, line):
    *kind, name = line.split()
    run = shopfront("check", *kind, EXAMPLES / name)
    assert (run.status, run.err) == (0, "")
    assert "not read" not in run.out


def test_checking_the_template_compiles_nothing(shopfront, tmp_path):
    shopfront("template shop.xlsx")
    command = [sys.executable, "-m", "shopfront.experiments.cli", "check", "shop.xlsx", "--out", "clean.xlsx"]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "kernels")}
    run = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")
    assert not [path for path in (tmp_path / "kernels").rglob("*") if path.is_file()]


def test_a_matrix_is_not_said_to_look_like_a_flow_shop(shopfront):
    Path("shop.csv").write_text("job,Old,New\nA,3,2\nB,4,1\n")
    error = shopfront("evaluate shop.csv").err
    assert "layout=alternatives" in error
    assert "looks like" not in error


@pytest.mark.parametrize(
    ("is_windows", "line"),
    [(False, "shopfront solve 'my plans\\' a.xlsx"), (True, 'shopfront solve "my plans\\\\" a.xlsx')],
)
def test_a_suggested_command_is_quoted_for_the_users_shell(monkeypatch, is_windows, line):
    monkeypatch.setattr(shell, "_is_windows", lambda: is_windows)
    monkeypatch.delenv("SHELL", raising=False)
    assert shell.command_line("solve", "my plans\\", "a.xlsx") == line
