import csv
import re
import zipfile
from datetime import datetime, timedelta

import openpyxl
import pandas as pd
import pytest

from shopfront.experiments import Result
from shopfront.experiments.results.sheets import SheetContent
from shopfront.experiments.results.workbook import write_workbook
from shopfront.problems import PROBLEMS, JobShop
from shopfront.problems.planning import broken_rules, read_schedule
from tests.experiments.samples import (
    AWKWARD,
    WORKS_PLAN,
    Queue,
    awkward_shop,
    orders,
    quickly,
    replanned,
    with_solutions,
    works,
)


@pytest.fixture(scope="module")
def result():
    return quickly(awkward_shop())


@pytest.mark.filterwarnings("ignore:The picture lacks a font")
def test_a_folder_gets_all_three(result, tmp_path):
    table, workbook, picture = result.export(1, tmp_path / "plan")
    assert picture.read_bytes().startswith(b"\x89PNG")
    assert openpyxl.load_workbook(workbook).sheetnames == ["By job", "By machine", "Summary"]
    rows = list(csv.DictReader(table.read_text("utf-8-sig").splitlines()))
    assert [row["job"] for row in rows[::4]] == [f"'{job}" if job[0] in "=-" else job for job in AWKWARD]
    assert rows[0]["machine"] == "'@SUM(A1)"
    assert [row["end"] for row in rows] == [f"{end:g}" for end in result.schedule(1)["end"]]


def test_labels_are_text_cells_and_machines_work_in_order(result, tmp_path):
    book = openpyxl.load_workbook(result.export(1, tmp_path / "plan.xlsx")[0])
    jobs = book["By job"]["A"][1::4]
    assert [(cell.value, cell.data_type) for cell in jobs] == [(job, "s") for job in AWKWARD]
    header, *rows = book["By machine"].values
    assert header == ("machine", "job", "operation", "start", "end", "due", "job_late_by")
    assert rows == sorted(rows, key=lambda row: (result.problem.machines.index(row[0]), row[3]))
    assert sum(row[-1] for row in rows[:8]) == pytest.approx(result.front.at[1, "total_tardiness"])


def test_dates_are_date_cells(tmp_path):
    result = quickly(orders(start="2026-03-02 06:00", time_unit="hours"))
    sheet = openpyxl.load_workbook(result.export(1, tmp_path / "plan.xlsx")[0])["By job"]
    assert sheet["G2"].value == datetime(2026, 3, 2, 6) + timedelta(hours=sheet["E2"].value)


def test_nothing_is_replaced(result, tmp_path):
    (tmp_path / "schedule.png").write_text("mine")
    with pytest.raises(FileExistsError, match=r"schedule\.png"):
        result.export(1, tmp_path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize(
    ("kind", "instance", "sheets"),
    [
        ("fuzzy-flow-shop", "rega10", ["By job", "By machine"]),
        ("setup-coordination", "meloni9", ["Sequence"]),
        ("process-sequencing", "m4o20", ["By part", "By machine", "Loads"]),
    ],
)
def test_the_other_problems_after_storing(tmp_path, kind, instance, sheets):
    quickly(PROBLEMS[kind].load(instance)).save(tmp_path)
    _, workbook, picture = Result.load(tmp_path).export(1, tmp_path)
    assert openpyxl.load_workbook(workbook).sheetnames == [*sheets, "Summary"]
    assert picture.read_bytes().startswith(b"\x89PNG")


def test_a_schedule_without_a_picture(tmp_path):
    result = quickly(Queue())
    assert [file.name for file in result.export(1, tmp_path)] == ["schedule.csv", "schedule.xlsx"]
    with pytest.raises(ValueError, match="No picture suits"):
        result.export(1, tmp_path / "plan.pdf")


def test_a_foremans_list_and_the_loads(tmp_path):
    result = with_solutions(quickly(works(), evaluations=100), [WORKS_PLAN])
    book = openpyxl.load_workbook(result.export(1, tmp_path / "plan.xlsx")[0])
    assert book.sheetnames == ["By job", "By machine", "Loads", "Reasons", "Summary"]
    sheet = book["By machine"]
    header, *rows = sheet.values
    assert [row[0] for row in rows] == ["Saw"] * 3 + ["Lathe 2"] * 2 + ["Lathe 10"]
    assert [each.id for each in sheet.row_breaks.brk] == [4, 6]
    first = dict(zip(header, rows[0], strict=True))
    assert first == {
        **{"machine": "Saw", "group": "Cutting", "job": "gear", "operation": "cut", "quantity": 40},
        **{
            "family": "steel",
            "tool": None,
            "next_machine": "Lathe 2",
            "job_late_by": 22,
            "job_is": "22 h late",
        },
        **{"setup_start": 0, "start": 1, "end": 5, "due": 5},
        **{
            f"{name}_date": datetime(2026, 3, 2, hour)
            for name, hour in [("setup_start", 8), ("start", 9), ("end", 13), ("due", 13)]
        },
    }
    assert (sheet["C4"].value, sheet["C4"].data_type) == ("=hub", "s")
    assert dict(book["Summary"].values)["late even in an empty shop"] == "gear"
    assert list(book["Loads"].values)[1] == ("Saw", "Cutting", 3, 2, 9, 18, pytest.approx(11 / 18), "machine")


def test_what_moved_and_who_is_late_or_saved(tmp_path):
    shop = JobShop.from_arrays([[0], [0], [0]], [[4], [2], [1]], jobs=["a", "b", "c"], due=[4, 2, 9])
    result = with_solutions(quickly(shop, evaluations=100, initial="a b c"), ["b a c"])
    book = openpyxl.load_workbook(result.export(1, tmp_path / "plan.xlsx")[0])
    assert sorted(list(book["Late or saved"].values)[1:]) == [("a", "late", 4, 4, 6), ("b", "saved", 2, 6, 2)]
    assert sorted((row[0], *row[-2:]) for row in list(book["Moved"].values)[1:]) == [
        ("a", 0, 2),
        ("b", 4, 0),
        ("c", 6, 6),
    ]


def test_exports_mark_what_is_done_and_what_is_running(tmp_path):
    result = replanned()
    table, workbook, _ = result.export(1, tmp_path)
    expected = {"a": "done", "b": "running", "c": "planned", "d": "planned"}
    assert {row["job"]: row["status"] for row in csv.DictReader(table.open())} == expected
    for title in ("By job", "By machine"):
        assert pd.read_excel(workbook, title).set_index("job")["status"].to_dict() == expected
    summary = dict(openpyxl.load_workbook(workbook)["Summary"].values)
    assert (summary["late jobs"], summary["last job ends"]) == (1, datetime(2027, 3, 1, 10))
    assert (summary["makespan"], summary["makespan means"]) == (10, "makespan of 10 h")
    assert summary["late or saved against"] == "the present order, timed again"
    for export in (table, workbook):
        assert not broken_rules(result.problem, read_schedule(result.problem, export))


def test_excels_escapes_and_its_most_page_breaks(tmp_path):
    table = pd.DataFrame({"_x0041_": ["Sheet_x1200_x0020_", *map(str, range(1100))]})
    write_workbook({"List": SheetContent(table, page_by="_x0041_")}, tmp_path / "list.xlsx")
    text = zipfile.ZipFile(tmp_path / "list.xlsx").read("xl/worksheets/sheet1.xml").decode()
    assert text.count("<brk ") == 1023
    # ECMA-376, part 1, 22.9.2.19: a reader turns each _xHHHH_ into its letter, from left to right.
    cells = [
        re.sub("_x(.{4})_", lambda code: chr(int(code[1], 16)), each)
        for each in re.findall("<t>(.*?)</t>", text)
    ]
    assert cells[:2] == ["_x0041_", "Sheet_x1200_x0020_"]
