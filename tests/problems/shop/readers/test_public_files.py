"""The public benchmark files, against a few lines of plain parsing and against the generator."""

import csv
import re

import numpy as np

from shopfront import problems
from shopfront.problems.shop.named import job_shop_names
from shopfront.problems.shop.readers import read_flow_shop, read_job_shop
from tests.problems.tables.files import routes_of, times_of


def plain_pairs(text):
    rows = [line.split() for line in text.splitlines() if re.fullmatch(r"\s*\d[\d\s]*", line)][1:]
    return [list(zip(row[::2], map(int, row[1::2]), strict=True)) for row in rows]


def test_standard_files_and_named_job_shops(shared):
    for path in (shared / "data/job-shop/instances").iterdir():
        expected = plain_pairs(path.read_text())
        assert list(routes_of(read_job_shop(path)).values()) == expected
        if path.name in job_shop_names():
            assert list(routes_of(read_job_shop(path.name)).values()) == expected
    for path in (shared / "data/flow-shop/vrf").glob("VFR*"):
        assert list(routes_of(read_flow_shop(path)).values()) == plain_pairs(path.read_text())


def test_or_library_files(shared):
    for reader, file in (
        (read_job_shop, "job-shop/jobshop1.txt"),
        (read_flow_shop, "flow-shop/flowshop1.txt"),
    ):
        _, *parts = re.split(r"(?m)^ *instance (\w+)\s*$", (shared / "data" / file).read_text())
        assert len(parts) > 60
        for name, text in zip(parts[::2], parts[1::2], strict=True):
            assert list(routes_of(reader(shared / "data" / file, instance=name)).values()) == plain_pairs(
                text
            )


def test_taillard_files_agree_with_his_generator(shared):
    seen = set()
    for reader, folder in (
        (read_flow_shop, "flow-shop/taillard"),
        (read_job_shop, "job-shop/taillard_layout"),
    ):
        for path in (shared / "data" / folder).iterdir():
            for number in range(1, 11):
                shop = reader(path, instance=number)
                drawn = reader(shop.name)
                assert times_of(shop) == times_of(drawn)
                assert shop.machine.tolist() == drawn.machine.tolist()
                seen.add(shop.name)
    assert len(seen) == 140


def test_files_as_found_in_public(shared):
    for case in csv.DictReader((shared / "inputs/expected.csv").read_text().splitlines()):
        is_flow = case["problem"] == "flow-shop"
        shop = (read_flow_shop if is_flow else read_job_shop)(shared / "inputs" / case["input"])
        assert (len(shop.jobs), len(shop.machines)) == (int(case["jobs"]), int(case["machines"]))
        if is_flow:
            ends = np.zeros((len(shop.jobs) + 1, len(shop.machines) + 1))
            for (j, k), time in np.ndenumerate(times_of(shop)):
                ends[j + 1, k + 1] = max(ends[j, k + 1], ends[j + 1, k]) + time
            assert ends[-1, -1] == float(case["makespan_in_file_order"])
            assert ends[:, -1].sum() == float(case["total_flow_time_in_file_order"])
        else:
            front = problems.exhaustive_front(problems.JobShop(shop, objectives=["makespan"]))
            assert front["makespan"].tolist() == [float(case["optimal_makespan"])]
