"""Public benchmark files, and small files modelled on public ones that were once misread."""

import pandas as pd
import pytest

from shopfront.problems import FlexibleShop, FlowShop, exhaustive_front
from shopfront.problems.tables import LAYOUTS

pytestmark = pytest.mark.filterwarnings("ignore::shopfront.problems.ReadingWarning")


@pytest.mark.parametrize(
    ("name", "options", "makespan"),
    [
        ("operation-matrix.csv", {"layout": "alternatives"}, 14),
        ("parallel-machines.txt", {"layout": "alternatives"}, 13),
        ("job-operation-matrix.csv", {"layout": "alternatives"}, 27),
        ("arcs.txt", {"layout": "assembly-dag"}, 31),
        ("flow-setups.txt", {"layout": "sdst-flow-shop"}, 72),
        ("rates", {}, 6),
        ("rates-refused", {}, 6),
        ("minutes-seconds.csv", {"time_unit": "minutes"}, 165.5),
        ("machine-named-line", {}, 12),
        ("machine-named-batch", {}, 11),
        ("changeover-headings", {"columns": "changeovers.from:from setup,changeovers.to:to setup"}, 90),
        ("machine-heading", {"columns": "operations.machine:compatible_machines"}, 30),
        ("count-option", {"columns": "count:machines"}, 4),
        ("product-option", {"columns": "product:model_id"}, 10),
        ("mixed-step-labels.csv", {}, 4),
        ("uneven-routes.txt", {}, 54),
        ("part-name-case.xlsx", {}, 3),
    ],
)
def test_the_least_makespan(shared, name, options, makespan):
    shop = FlexibleShop.load(shared / "inputs/faults/reading" / name, objectives="makespan", **options)
    assert exhaustive_front(shop)["makespan"].tolist() == [makespan]


@pytest.mark.parametrize(
    ("name", "word"),
    [
        ("break-columns", "Break Start"),
        ("shift-columns-silent", "shift_start"),
        ("cleanup.csv", "Cleanup Time"),
        ("max-wait.csv", "Max wait"),
        ("needed-on.csv", "Needed on"),
        ("order-status.csv", "Status"),
        ("machine-unavailable", "status"),
        ("table-ignored-silently", 'tables="downtime:repairs"'),
        ("date-as-number", "day_numbers"),
        *((name, "layout=") for name in ("foreign-headings.csv", "ids-as-machines.csv", "hybrid.txt")),
    ],
)
def test_a_warning(shared, name, word):
    assert word in " ".join(FlexibleShop.read(shared / "inputs/faults/reading" / name).warnings)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("error-in-dutch.ods", "spreadsheet's error"),
        ("error-in-dutch-job.ods", "spreadsheet's error"),
        ("changeover-headings", 'columns="changeovers.from:from setup,changeovers.to:to setup"'),
        ("same-sheet-name", '"baking", "lots"'),
        *((name, "is unknown.*sdst-flow-shop") for name in ("setups.fjs", "counts-and-matrix.txt")),
    ],
)
def test_a_refusal(shared, name, words):
    with pytest.raises(ValueError, match=words):
        FlexibleShop.read(shared / "inputs/faults/reading" / name)


def test_families_that_a_spreadsheet_has_made_decimals(shared):
    assert FlexibleShop.load(shared / "inputs/faults/reading/family-1.0").evaluate()["makespan"] == 123


def test_a_date_that_shows_only_its_time(shared):
    path = shared / "inputs/faults/reading/date-shown-as-time.ods"
    assert FlexibleShop.read(path, start="2027-03-01", time_unit="hours").due[0] == 14


def test_the_smallest_file_of_each_family_loads_without_a_warning(shared):
    folders = [folder for folder in (shared / "data/families").iterdir() if folder.name in LAYOUTS]
    assert len(folders) == 10
    for folder in folders:
        files = [folder / name for name in pd.read_csv(folder / "figures.csv")["file"]]
        path = min(files, key=lambda file: (file.suffix == ".gz", file.stat().st_size))
        kind = FlowShop if folder.name.endswith("flow-shop") else FlexibleShop
        options = {"sdst-flow-shop": {"setups": True}, "job-shop-operators": {"operators": 5}}
        data = kind.read(path, layout=folder.name, **options.get(folder.name, {}))
        assert data.warnings == (), path
        assert folder.name != "distributed-flow-shop" or path.stem.endswith(f"_{data.factories}")


def test_a_published_schedule_of_parallel_machines_has_its_published_makespan(shared):
    path = shared / "data/families/parallel-machines-setups/I_50_10_S_1-49_1.txt.gz"
    shop = FlexibleShop.load(path, layout="parallel-machines-setups")
    machines, *lines = path.with_name("I_50_10_S_1-49_1.sol").read_text().strip().splitlines()
    words = [f"{job}@{k}" for k, line in enumerate(lines[: int(machines)]) for job in line.split()[1:]]
    assert shop.evaluate(words)["makespan"] == int(lines[-1].split()[-1])
