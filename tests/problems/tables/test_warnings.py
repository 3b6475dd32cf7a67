"""Whatever is not read is a warning, and so is a label that is hardly meant as it stands."""

import re

import pandas as pd
import pytest

from shopfront import problems
from shopfront.problems import JobShop
from shopfront.problems.shop.readers import read_flow_shop, read_job_shop
from shopfront.problems.tables import ReadingWarning
from tests.problems.tables.files import times_of, write

PLAIN = "job,machine,duration\nA,Saw,3\nA,Mill,2\nB,Saw,4\nB,Mill,1\n"


def with_column(heading, *cells):
    return "".join(f"{line},{cell}\n" for line, cell in zip(PLAIN.split(), (heading, *cells), strict=True))


def only_warning(read, path):
    """The one warning, which its own advice must silence without changing the shop."""
    shop = read(path)
    (message,) = shop.warnings
    quiet = read(path, ignore=re.findall('ignore="(.*?)"', message)[-1])
    assert (quiet.warnings, times_of(quiet)) == ((), times_of(shop))
    return message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (with_column("Order Qty", 9, 9, 1, 1), 'column "Order Qty".*flexible-shop'),
        (with_column('"Stückzahl, gut"', 9, 9, 1, 1), "Stückzahl"),
        (with_column("Stav zakázky", "hotovo", "", "", ""), "Stav zakázky"),
        (with_column("Operator name", "P1", "P1", "P2", "P2"), "Operator name"),
        (with_column("Weight (kg)", 5, 5, 7, 7), "Weight"),
        (with_column("Cost in $", 1, 1, 1, 1), "Cost in"),
        (with_column("", "a", "b", "", ""), "column 4"),
        (with_column("duration", 3, 2, 4, 1), "column 4"),
        (PLAIN + "#C,Saw,1\n", "line 6.*comment"),
        ("job,work centre,machines,time\nA,Saw,2,5\n", 'columns="machine:work centre"'),
        (with_column("Operation", "cut", "cut", "cut", "face"), 'job "A" has operation "cut".*flexible-shop'),
        *((PLAIN.replace("Saw", name), "one machine") for name in ("S1|S2", '"S1, S2"', "Saw/Mill")),
        (PLAIN.replace("Saw", "[Saw]|Laser"), "one machine"),
        (PLAIN + "C,Saw.,1\n", '"Saw" and "Saw." look alike'),
        (PLAIN + "Ａ,Saw,1\n", '"A" and "Ａ" look alike'),
    ],
)
def test_a_column_or_a_label_that_matters(tmp_path, text, words):
    assert re.search(words, only_warning(read_job_shop, write(tmp_path, text)))


@pytest.mark.parametrize(
    "text",
    [
        with_column("Qty", "", "", "", ""),
        with_column("Customer No", 7, 7, 9, 9),
        with_column("Part name", "Pin", "Pin", "Cap", "Cap"),
        with_column("Operation", "cut", "face", "cut", "face"),
        with_column("", 0, 1, 2, 3).replace(",\n", ",Unnamed: 0\n"),
        PLAIN.replace("Saw", "M/C 1").replace("Mill", "Cut & weld"),
    ],
)
def test_what_is_empty_or_harmless_is_no_warning(tmp_path, text):
    shop = read_job_shop(write(tmp_path, text))
    assert (shop.warnings, shop.weight.tolist()) == ((), [1, 1])


@pytest.mark.parametrize("main", [PLAIN, "job,Saw,Mill\nA,3,2\nB,4,1\n"])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("plant", "work centre,number\nSaw,3\nMill,1\n"),
        ("orders", "order,pieces\nA,30\nB,5\n"),
        ("setup times", "job,Saw,Mill\nA,7,7\nB,8,8\n"),
        ("shifts", "days,from,to\nMon-Fri,07:00,15:00\n"),
    ],
)
def test_a_table_that_is_not_read(tmp_path, main, name, text):
    write(tmp_path, main, "times.csv")
    write(tmp_path, text, f"{name}.csv")
    assert times_of(read_flow_shop(tmp_path)) == [[3, 2], [4, 1]]
    assert f'the table "{name}"' in only_warning(read_flow_shop, tmp_path)


def test_setups_in_a_matrix_are_planned_as_machines_but_not_quietly(tmp_path):
    path = write(tmp_path, "job,Saw setup,Saw,Mill\nA,9,3,2\nB,8,4,1\n")
    assert 'ignore="Saw setup"' in only_warning(read_flow_shop, path)
    shop = read_flow_shop(path, ignore="Saw setup")
    assert (times_of(shop), shop.warnings) == ([[3, 2], [4, 1]], ())
    path = write(tmp_path, "job,Saw,Mill\nA,3,2\nMachine count,2,1\n")
    assert "planned as jobs" in only_warning(read_flow_shop, path)


def test_load_warns_and_the_instance_keeps_it_outside_its_checksum(tmp_path):
    with pytest.warns(ReadingWarning, match="qty"):
        shop = problems.JobShop.load(write(tmp_path, with_column("qty", 5, 5, 2, 2)))
    assert problems.JobShop.from_state(shop.state()).warnings == shop.warnings != ()
    assert shop.checksum == problems.JobShop.load(write(tmp_path, PLAIN)).checksum


def test_the_other_problems_warn_too():
    fuzzy = pd.DataFrame({"job": ["A"], "machine": ["Saw"], "time": ["(1, 2, 3)"], "quantity": [4]})
    batches = pd.DataFrame({"batch": [1, 2], "color": ["red", "blue"], "priority": [1, 2]})
    plant = {
        "operations": pd.DataFrame({"part": "A", "operation": 1, "machine": "M", "time": 1, "setup": [4]}),
        "parts": pd.DataFrame({"part": ["A"], "volume": [5]}),
        "machines": pd.DataFrame({"machine": ["M"], "capacity": [9]}),
    }
    assert "quantity" in problems.FuzzyFlowShop.read(fuzzy).warnings[0]
    assert "puts no batch first" in problems.SetupCoordination.read(batches).warnings[0]
    assert "setup" in problems.ProcessSequencing.read(plant).warnings[0]


def test_the_index_that_filtering_leaves_on_a_dataframe_is_no_unread_column():
    rows = pd.DataFrame({"job": list("ABCD"), "machine": "Saw", "duration": [4, 0, 2, 7]})
    assert JobShop.load(rows[rows["duration"] > 0].iloc[[2, 0, 1]]).warnings == ()


def test_an_empty_file_in_a_folder_is_a_warning(tmp_path):
    (tmp_path / "operations.csv").write_text("job,machine,duration\nA,Saw,3\n")
    (tmp_path / "downtime.csv").write_text("")
    with pytest.warns(
        problems.ReadingWarning, match=r"downtime.csv: there is no data in it.*ignore=.?downtime"
    ):
        problems.FlexibleShop.load(tmp_path)
    assert not problems.FlexibleShop.load(tmp_path, ignore="downtime").warnings
