import shutil
from pathlib import Path

import pandas as pd
import pytest

from shopfront.problems import ProcessSequencing

SAMPLE = Path(__file__).parents[3] / "examples" / "process-sequencing"
PLAN = "Lathe Mill Lathe Centre Centre Mill Mill"


def test_the_sample_reads_alike_from_an_untidy_workbook(tmp_path):
    headings = {"part": "Product", "machine": "Work centre", "time": "Time (min)", "volume": "Demand"}
    with pd.ExcelWriter(tmp_path / "plant.xlsx") as book:
        for number, file in enumerate(SAMPLE.iterdir()):
            table = pd.read_csv(file).rename(columns=headings).replace({"to": {"Mill": "MILL"}})
            if "operation" in table:
                table = pd.concat([table[2:6], table[:2], table[6:]])
            table.to_excel(book, sheet_name=f"Sheet{number}", startrow=1, index=False)
    tidy, untidy = ProcessSequencing.load(SAMPLE), ProcessSequencing.load(tmp_path / "plant.xlsx")
    assert untidy.checksum == tidy.checksum
    described = untidy.describe(PLAN)
    assert (described["jobs"], described["machines"]) == (3, 3)
    assert described["objectives"]["total_flow_time"] == 40 * 7 + 4 * 8 + 25 * 7 + 12 * 11


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        (
            "operations",
            "Shaft,1,Lathe,3",
            "Shaft,4,,3",
            'line 2.*operation "4" of part "Shaft" has no machine',
        ),
        ("operations", "Shaft,1,Lathe", "Shaft,1,Lath", 'machine "Lath" is not among.*Did you mean "Lathe"'),
        ("operations", "Shaft,1,Centre", "Shaft,1,Lathe", "another time"),
        ("parts", "Flange,25\n", "", 'part "Flange" is not among the parts'),
        ("parts", "Flange,25", "Flange,25\nLid,3", 'part "Lid" has no operations'),
        ("machines", "280", "0", "line 3.*above 0"),
        ("transport", "Lathe,Centre", "Lathe,Mill", "another time"),
    ],
)
def test_bad_input_is_refused_by_name(tmp_path, table, old, new, message):
    file = shutil.copytree(SAMPLE, tmp_path / "plant") / f"{table}.csv"
    file.write_text(file.read_text().replace(old, new))
    with pytest.raises(ValueError, match=message):
        ProcessSequencing.load(file.parent)


def test_a_missing_table_is_named():
    with pytest.raises(ValueError, match='no table "parts"'):
        ProcessSequencing.load(SAMPLE / "operations.csv")


@pytest.mark.parametrize(
    ("solution", "message"),
    [
        ("Lathe", "each of the 7 operations"),
        ("Mill" + PLAN[5:], '"Mill" cannot do operation "1" of part "Shaft"'),
    ],
)
def test_a_bad_solution_is_refused(solution, message):
    with pytest.raises(ValueError, match=message):
        ProcessSequencing.load(SAMPLE).evaluate(solution)
