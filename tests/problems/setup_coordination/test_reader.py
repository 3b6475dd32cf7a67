import shutil
from pathlib import Path

import pandas as pd
import pytest

from shopfront.problems import SetupCoordination

SAMPLE = Path(__file__).parents[3] / "examples" / "setup-coordination"


def test_the_sample_reads_alike_from_an_untidy_workbook(tmp_path):
    headings = {"batch": "Order No", "color": " Color ", "quantity": "Qty", "before": "Predecessor"}
    with pd.ExcelWriter(tmp_path / "plan.xlsx") as book:
        for file in SAMPLE.iterdir():
            table = pd.read_csv(file).rename(columns=headings).assign(Notes="see above")
            table = table.replace({"from": {"white": "WHITE"}})
            table.to_excel(book, sheet_name=file.stem.title(), startrow=2, startcol=1, index=False)
    tidy, untidy = SetupCoordination.load(SAMPLE), SetupCoordination.load(tmp_path / "plan.xlsx")
    assert untidy.checksum == tidy.checksum
    assert 'column "Notes" ignored' in untidy.reading
    objectives = {"shape_changeovers": 3, "color_changeovers": 1 + 1 + 5 + 1.5 + 3 + 3 + 1.5}
    assert untidy.describe() == {"jobs": 8, "machines": 2, "objectives": objectives}


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("precedences", "B4,B8", "B6,B1\nB1,B3", 'cycle: ("B[136]" before ){3}"B[136]"'),
        ("precedences", "B4,B8", "B4,B4", 'cycle: "B4" before "B4"'),
        ("precedences", "B4,B8", "B4,B9", 'line 3, column "after": batch "B9" is not among'),
        ("changeovers", "color,black,grey,3\n", "", '"color" from "black" to "grey" is missing'),
        ("changeovers", "color,black,grey,3", "color,black,white,3", "another cost"),
        ("changeovers", "color,black,grey,3", "colour,black,grey,3", 'Did you mean "color"'),
        ("changeovers", "grey,3", "grey,-3", "negative"),
        ("batches", "B2,door,grey", "B2,door,", 'line 3, column "color": no value'),
        ("batches", "B2,", "B1,", "appears twice"),
        ("batches", ",25", ",0", "above 0"),
        ("batches", "shape", "total", "is taken"),
    ],
)
def test_bad_input_is_refused_by_name(tmp_path, table, old, new, message):
    file = shutil.copytree(SAMPLE, tmp_path / "plan") / f"{table}.csv"
    file.write_text(file.read_text().replace(old, new))
    with pytest.raises(ValueError, match=message):
        SetupCoordination.load(file.parent)


def test_an_unknown_name_suggests_the_nearest():
    with pytest.raises(FileNotFoundError, match='Did you mean "meloni26"'):
        SetupCoordination.load("meloni25")


def test_values_that_look_alike_are_pointed_out():
    line = SetupCoordination.load(pd.DataFrame({"batch": [1, 2, 3], "wood": ["oak", "OAK", "oak."]}))
    assert line.evaluate() == {"wood_changeovers": 1}
    assert '"oak" and "oak." taken as different' in line.reading


def test_columns_may_be_in_another_language():
    table = pd.DataFrame({"Los": ["a", "b"], "Farbe": ["rot", "blau"], "Größe (cm)": [4, 4], "Kunde": [1, 2]})
    line = SetupCoordination.load(table, columns="batch:Los,color:Farbe", ignore="Kunde")
    assert line.evaluate() == {"color_changeovers": 1, "grösse_cm_changeovers": 0}
