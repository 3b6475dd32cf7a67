import random
import re
import zipfile
from datetime import datetime, time

import pandas as pd
import pytest
from openpyxl import load_workbook

from shopfront.problems.tables import (
    Column,
    ReadOptions,
    limits,
    read_matrix,
    read_tables,
    to_dates,
)
from tests.problems.tables.files import write, write_workbook

PART = Column("part", ("item", "product"), label=True)
VOLUME = Column("volume", ("quantity",))
CLEAN = "part,volume\nGehäuse,7.5\n007,1200\n"


def read(source, **options):
    tables = read_tables(source, ReadOptions.of(options))
    table = tables.main("parts", [PART, VOLUME])
    return table.labels(PART), table.numbers(VOLUME).tolist(), tables.describe("read")


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n")),
        *(CLEAN.replace(",", mark) for mark in (";", "\t", "|", " ", "   ", " , ", ",,", "\xa0,\xa0")),
        "part;volume\nGehäuse;7,5\n007;1.200\n",
        "part volume\nGehäuse 7,5\n007 1200\n",
        'part,volume\nGehäuse,"7,5"\n="007",1 200\n',
        'part,volume\nGeha\u0308use,7.5\n007,"1,200"\n',
        "sep=^\n" + CLEAN.replace(",", "^"),
        '# 5" pipes, mostly\nWeek 12\nPlant:,North\n\n' + CLEAN + "// end\n,,\nTotal,1207.5\n",
        "# " + CLEAN,
        ",Notes,ITEM_ID,Quantity (pcs)\n,a;b,Gehäuse,7.5\n,c;d,007,1200\n",
        "```\n| part | volume |\n|---|---|\n| Gehäuse | 7.5 |\n| 007 | 1200 |\n```",
        "part,volume\n,[h]\nGehäuse,7.5\npart,volume\n007,1200\nPrinted on 2 March 2026",
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, content):
    assert read(write(tmp_path, content))[:2] == (["Gehäuse", "007"], [7.5, 1200])


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ["Корпус насоса", "Крышка", "Вал редуктора"]),
        ("cp1250", ["Wałek napędowy", "Łożysko", "Pierścień"]),
        ("cp932", ["ポンプの部品", "歯車", "シャフト"]),
        ("cp1252", ["Pièce à côté", "Größe", "Peça nº"]),
    ],
)
def test_a_code_page_is_inferred_and_told(tmp_path, encoding, names):
    path = write(tmp_path, ("part,volume\n" + "".join(f"{name},1\n" for name in names)).encode(encoding))
    labels, _, reading = read(path)
    assert labels == names
    assert encoding in reading


@pytest.mark.parametrize(
    ("content", "message", "option", "value"),
    [
        ("part;volume\nA;1.200\n", "could be 1.2 or 1200. Set decimal", {"decimal": "comma"}, 1200),
        ('part,volume\nA,"1,200"\n', "Set decimal", {"decimal": ","}, 1.2),
        ("part,volume\nA,1:30\n", "Set time_unit", {"time_unit": "min"}, 90),
        ("Teil,Menge\nA,3\n", 'no column "part"', {"columns": "part:Teil, volume:menge"}, 3),
        ("item,product,volume\nA,x,1\nA,y,2\n", "could be the part", {"columns": {"part": "item"}}, 1),
    ],
)
def test_an_open_question_names_the_option_that_settles_it(tmp_path, content, message, option, value):
    path = write(tmp_path, content)
    with pytest.raises(ValueError, match=message):
        read(path)
    assert read(path, **option)[1][0] == value


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Title\n\npart,volume\nA,1\nB,2h\n", 'shop.csv, line 5, column "volume": "2h" is not a number'),
        ("part,volume\nA,1\nB,-2\n", "line 3.*negative"),
        ("part,volume\nA,1\nB", "line 3.*missing"),
        ("part,volume\nA,nan\n", "line 2.*not a number"),
        ("part,volume\nA,1e400\n", "line 2.*beyond the limit"),
        ("part,volume\nA,1\nB,7,5\n", "line 3: 3 cells under a header of 2"),
        ('part,volume\nA,1\n"B,2\nC,3\n', "line 3: a quote opens"),
        ("part,volume,volume\nA,1,2\n", "Rename or remove"),
        ("part,volume\n", "no rows below the header"),
        ("\n\n", "no data"),
        ("part,volume\näöü,1\n".encode() + b"\xff,2\n", "line 3.*not UTF-8"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "shop.csv: this is not"),
        (b"PK\x03\x04 and no more", "damaged or cut short"),
        (b"\xd0\xcf\x11\xe0", "old xls workbook"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n", "Git LFS pointer"),
    ],
)
def test_a_fault_is_named_with_its_place(tmp_path, content, message):
    with pytest.raises(ValueError, match=message):
        read(write(tmp_path, content))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"shet": 1}, 'Did you mean "sheet"'),
        ({"rows": "across"}, "jobs or machines"),
        ({"time_unit": "shifts"}, "minutes or hours"),
        ({"encoding": "klingon"}, "unknown"),
        ({"columns": "part"}, "list of pairs"),
        ({"columns": "part:Teil"}, 'no column "Teil"'),
        ({"sheet": "other"}, 'no sheet "other"'),
    ],
)
def test_a_mistaken_option_is_refused(tmp_path, options, message):
    with pytest.raises(ValueError, match=message):
        read(write(tmp_path, CLEAN), **options)


def test_labels_that_begin_like_comments_are_kept_and_a_struck_row_is_told(tmp_path):
    assert read(write(tmp_path, "part,volume\n#A1,1\n#A2,2\n"))[0] == ["#A1", "#A2"]
    labels, _, reading = read(write(tmp_path, "part,volume\nA,1\n#12,2\n# B,3\nC,4\nD,5\n"))
    assert labels == ["A", "#12", "C", "D"]
    assert "line 4 skipped as a comment" in reading


def test_what_was_left_out_is_told(tmp_path):
    path = write_workbook(
        tmp_path, About=[["Hello"]], Data=[["part", "volume", "notes"], ["A", "3\xa0", "x"]]
    )
    assert read(path) == (["A"], [3], 'read, from "Data", column "notes" ignored, table "About" ignored')


def test_a_workbook_reads_as_it_shows(tmp_path):
    path = write_workbook(tmp_path, Data=[["part", "volume"], [7, 1.234], [8, "2,5"], [9, time(1, 30)]])
    book = load_workbook(path)
    book["Data"]["A2"].number_format = "000"
    book.save(path)
    assert read(path, time_unit="hours")[:2] == (["007", "8", "9"], [1.234, 2.5, 1.5])


def test_a_formula_without_a_value_is_not_an_empty_cell(tmp_path):
    path = write_workbook(tmp_path, Data=[["part", "volume"], ["A", 1], ["B", "=B2*2"]])
    with pytest.raises(ValueError, match='sheet "Data", row 3, column "volume": the formula'):
        read(path)


def test_two_fitting_sheets_need_a_choice(tmp_path):
    path = write_workbook(
        tmp_path, Week1=[["part", "volume"], ["A", 1]], Week2=[["part", "volume"], ["B", 2]]
    )
    with pytest.raises(ValueError, match="Choose one with sheet"):
        read(path)
    assert read(path, sheet="week2")[0] == read(path, sheet=2)[0] == ["B"]


def test_further_tables_are_found_by_name_or_by_columns():
    before, after = Column("before"), Column("after")
    frames = {
        "Sheet1": pd.DataFrame({"part": ["A"], "volume": [1]}),
        "Sheet2": pd.DataFrame({"before": ["A"], "after": ["B"]}),
    }
    tables = read_tables(frames, ReadOptions())
    tables.main("parts", [PART, VOLUME])
    assert tables.optional("precedences", [before, after]).labels(after) == ["B"]
    with pytest.raises(ValueError, match='no table "transport"'):
        tables.require("transport", [Column("from"), Column("to")])


@pytest.mark.parametrize(
    "content",
    [
        'job,M1,M2\nA,"(1, 2, 3)",4\nB,5,"(6, 7, 8)"\n',
        "job,M1,M2\nA,(1, 2, 3),4\nB,5,(6, 7, 8)\n",
        "job M1 M2\nA (1, 2, 3) 4\nB 5 (6, 7, 8)\n",
        "machine;A;B\nM1;(1, 2, 3);5\nM2;4;(6, 7, 8)\n",
    ],
)
def test_a_matrix_takes_another_cell_parser(tmp_path, content):
    matrix = read_matrix(read_tables(write(tmp_path, content), ReadOptions()).main_grid("times"))
    assert (matrix.jobs, matrix.machines) == (("A", "B"), ("M1", "M2"))
    assert matrix.parse(lambda cell: re.sub(r"\D", "", cell)) == [["123", "4"], ["5", "678"]]


def test_labels_and_numbers_survive_pandas_writing_them(tmp_path):
    for _ in range(60):
        labels = [f"x{''.join(random.choices('ab1 ,;|é<=' + chr(34), k=4))}y" for _ in range(6)]
        labels = [" ".join(label.split()) for label in labels]
        volumes = [round(random.uniform(0, 5000), 2) for _ in labels]
        separator, decimal = random.choice([",.", ";,", ";.", "\t,", "\t."])
        frame = pd.DataFrame({"part": labels, "volume": volumes})
        frame.to_csv(tmp_path / "parts.csv", sep=separator, decimal=decimal, index=random.random() < 0.5)
        assert read(tmp_path / "parts.csv")[:2] == (labels, volumes)


def test_a_file_beyond_the_limit_is_refused_unread(tmp_path):
    with open(tmp_path / "big.csv", "wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(ValueError, match="too large"):
        read(tmp_path / "big.csv")


def test_a_workbook_is_judged_by_its_unpacked_size(tmp_path):
    path = write_workbook(tmp_path, Data=[["part", "volume"], ["A", 1]])
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive, archive.open("padding", "w") as part:
        for _ in range(100):
            part.write(bytes(limits.MAX_UNPACKED_BYTES // 100))
    with pytest.raises(ValueError, match="bytes unpacked"):
        read(path)


def test_schedule_times_become_dates():
    dates = to_dates([0, 1.5, 24], "2026-03-02T06:00:00", "hours")
    assert dates == [datetime(2026, 3, 2, 6), datetime(2026, 3, 2, 7, 30), datetime(2026, 3, 3, 6)]
