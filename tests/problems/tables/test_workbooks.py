"""Workbooks are read by the type of each cell."""

import zipfile
from datetime import datetime, timedelta

import pandas as pd
import pytest
import xlwt
from openpyxl import Workbook
from openpyxl.utils.datetime import MAC_EPOCH

from shopfront.problems.shop.readers import read_flow_shop, read_job_shop
from tests.problems.tables.files import routes_of, times_of, write

HEADER = ["job", "machine", "duration", "due"]
CALENDAR = {"start": "2026-05-04 06:00", "time_unit": "hours"}
NOON = datetime(2026, 5, 5, 12, 30)


def xlsx(folder, *rows, formats=(), merged=(), edits=(), **settings):
    book = Workbook()
    for name, value in settings.items():
        setattr(book, name, value)
    for row in rows:
        book.active.append(row)
    for cell, form in formats:
        book.active[cell].number_format = form
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(folder / "draft.zip")
    with zipfile.ZipFile(folder / "draft.zip") as old, zipfile.ZipFile(folder / "shop.xlsx", "w") as new:
        for name in old.namelist():
            text = old.read(name).decode().replace("<v />", "<v/>").replace("<v></v>", "<v/>")
            for before, after in edits:
                text = text.replace(before, after)
            new.writestr(name, text)
    return folder / "shop.xlsx"


def ods(folder, *rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    header = "".join(map(word, HEADER))
    empty = '<table:table-cell table:number-columns-repeated="16000"/>'
    body = "".join(f"<table:table-row>{row}{empty}</table:table-row>" for row in (header, *rows))
    rest = f'<table:table-row table:number-rows-repeated="1048000">{empty}</table:table-row>'
    with zipfile.ZipFile(folder / "shop.ods", "w") as archive:
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><style:style style:name="h">'
            '<style:table-properties table:display="false"/></style:style>'
            f'<table:table table:name="Old" table:style-name="h">{body}</table:table>'
            f'<table:table table:name="Plan">{body}{rest}</table:table></office:document-content>',
        )
    return folder / "shop.ods"


def word(text, more=""):
    return f'<table:table-cell office:value-type="string" {more}><text:p>{text}</text:p></table:table-cell>'


def typed(kind, value, more=""):
    key = "value" if kind == "float" else f"{kind}-value"
    return f'<table:table-cell office:value-type="{kind}" office:{key}="{value}" {more}/>'


@pytest.mark.parametrize("settings", [{}, {"iso_dates": True}, {"epoch": MAC_EPOCH}])
def test_dates_and_lengths_of_time(tmp_path, settings):
    rows = [["A", "Saw", timedelta(hours=30), NOON], ["A", "Mill", 1.25], ["A", "Oven", 0.9 / 86_400]]
    path = xlsx(tmp_path, HEADER, *rows, formats=[("C3", "h:mm"), ("C4", "mm:ss.0")], **settings)
    shop = read_job_shop(path, **CALENDAR)
    assert (times_of(shop), shop.due.tolist()) == ([[30, 30, 0.9 / 3600]], [30.5])


def test_a_format_with_words_is_no_date(tmp_path):
    forms = [
        '0 "days"',
        r"0.0\ \h",
        "[Red]0.00;[Blue]-0.00",
        "General",
        "0.00E+00",
        "#,##0 [$€-de-DE]",
        "0_m",
    ]
    rows = [["A", f"M{k}", 7] for k in range(len(forms))]
    path = xlsx(tmp_path, HEADER, *rows, formats=[(f"C{k}", form) for k, form in enumerate(forms, 2)])
    assert times_of(read_job_shop(path)) == [[7] * len(forms)]


def test_day_numbers_from_1904(tmp_path):
    path = xlsx(tmp_path, HEADER, ["A", "Saw", 1, (NOON - MAC_EPOCH) / timedelta(days=1)], epoch=MAC_EPOCH)
    assert read_job_shop(path, **CALENDAR).due.tolist() == [30.5]


@pytest.mark.parametrize("due", [pd.Timestamp(NOON), "2026-05-05T12:30", "2026-05-05T12:30:00.000"])
def test_dates_in_a_data_frame(due):
    frame = pd.DataFrame([["A", "Saw", pd.Timedelta(seconds=1.8), due]], columns=HEADER)
    shop = read_job_shop(frame, start=pd.Timestamp("2026-05-04 06:00"), time_unit="hours")
    assert (times_of(shop), shop.due.tolist()) == ([[0.0005]], [30.5])


@pytest.mark.parametrize("options", [CALENDAR, {}])
def test_a_number_in_the_format_of_a_date(tmp_path, options):
    path = xlsx(tmp_path, HEADER, ["A", "Saw", 1, 900], formats=[("D2", "dd.mm.yyyy")])
    with pytest.raises(ValueError, match=r'row 2, column "due".*a date in 1902'):
        read_job_shop(path, **options)


@pytest.mark.parametrize("column", range(4))
@pytest.mark.parametrize(
    ("cell", "edits", "message"),
    [
        ("#N/A", [], "spreadsheet's error"),
        ("#DIV/0!", [], "spreadsheet's error"),
        ("=A2", [], "never computed"),
        ("=A2", [("<v/>", "<v>0</v>")], "never computed"),
    ],
)
def test_a_cell_without_a_value_is_refused(tmp_path, column, cell, edits, message):
    row = ["B", "Mill", 2, 9]
    row[column] = cell
    with pytest.raises(ValueError, match=f'row 3, column "{HEADER[column]}".*{message}'):
        read_job_shop(xlsx(tmp_path, HEADER, ["A", "Saw", 1, 5], row, edits=edits))


def test_errors_in_text_files_and_among_the_machines_of_a_matrix(tmp_path):
    with pytest.raises(ValueError, match='line 3, column "job": "#BEZUG!"'):
        read_job_shop(write(tmp_path, "job;machine;time\nA;Saw;1\n#BEZUG!;Saw;2\n"))
    with pytest.raises(ValueError, match='names of the machines, "#REF!"'):
        read_flow_shop(xlsx(tmp_path, ["job", "Saw", "#REF!"], ["A", 1, 2]))


def test_computed_formulas_and_faults_that_nobody_reads(tmp_path):
    rows = [[*HEADER, "note"], ["A", "Saw", "=1-1", None, "#N/A"], ["A", "Mill", "=1+1", None, "=B2"]]
    edits = [("1-1</f><v/>", "1-1</f><v>0</v>"), ("1+1</f><v/>", "1+1</f><v>2</v>")]
    assert times_of(read_job_shop(xlsx(tmp_path, *rows, edits=edits))) == [[0, 2]]


def test_merged_cells_hold_for_all_that_they_cover_below_the_header(tmp_path):
    rows = [["Week 19"], HEADER, ["A", "Saw", 1, 8], [None, "Mill", 2], ["B", None, 3], ["A", "Saw", 4]]
    shop = read_job_shop(xlsx(tmp_path, *rows, merged=["A1:D1", "A3:A4", "B4:B5", "D3:D5"]))
    assert routes_of(shop) == {"A": [("Saw", 1), ("Mill", 2), ("Saw", 4)], "B": [("Mill", 3)]}
    assert shop.due.tolist() == [8, 8]
    rows = [["Job", "Time"], [None, "Saw", "Mill"], ["A", 1, 2], ["B", 3]]
    assert times_of(read_flow_shop(xlsx(tmp_path, *rows, merged=["A1:A2", "B1:C1", "B4:C4"]))) == [
        [1, 2],
        [3, 3],
    ]


def test_a_strict_workbook_with_escaped_characters(tmp_path):
    edits = [
        ("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml"),
        ("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument"),
        ("BREAK", "_x000D_"),
        ("LITERAL", "_x005F_x0041_"),
    ]
    path = xlsx(tmp_path, HEADER, ["A", "SawBREAK", 1], ["LITERAL", "Saw", 2], edits=edits)
    assert routes_of(read_job_shop(path)) == {"A": [("Saw", 1)], "_x0041_": [("Saw", 2)]}


def test_an_xls_workbook(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Plan")
    for j, heading in enumerate(HEADER):
        sheet.write(0, j, heading)
    for i, (job, length) in enumerate([(7, 1.25), (8, 0.125)], 1):
        sheet.write(i, 0, job, xlwt.easyxf(num_format_str="000"))
        sheet.write(i, 1, "Säge")
        sheet.write(i, 2, length, xlwt.easyxf(num_format_str="[h]:mm"))
    sheet.write_merge(1, 2, 3, 3, NOON, xlwt.easyxf(num_format_str="M/D/YY h:mm"))
    book.save(tmp_path / "shop.xls")
    shop = read_job_shop(tmp_path, **CALENDAR)
    assert (routes_of(shop), shop.due.tolist()) == ({"007": [("Säge", 30)], "008": [("Säge", 3)]}, [30.5] * 2)
    sheet.row(3).set_cell_error(0, "#REF!")
    book.save(tmp_path / "shop.xls")
    with pytest.raises(ValueError, match='row 4, column "job": "#REF!"'):
        read_job_shop(tmp_path, **CALENDAR)
    write(tmp_path, "job,machine,time\nA,Saw,1\n", "shop.csv")  # the copy wins over its original
    assert read_job_shop(tmp_path).jobs == ("A",)


def test_an_ods_workbook(tmp_path):
    due = typed("date", NOON.isoformat(), 'table:number-rows-spanned="2"')
    first = word("A") + word("Band<text:s/>saw") + typed("time", "PT30H00M01.8S") + due
    second = word("B") + word("Mill") + typed("float", 1.234) + "<table:covered-table-cell/>"
    shop = read_job_shop(ods(tmp_path, first, second), **CALENDAR)
    assert routes_of(shop) == {"A": [("Band saw", pytest.approx(30.0005, abs=1e-9))], "B": [("Mill", 1.234)]}
    assert shop.due.tolist() == [30.5, 30.5]
    for cell, message in ((word("#N/A"), "error"), ('<table:table-cell table:formula="of:=1"/>', "computed")):
        with pytest.raises(ValueError, match=f'row 2, column "due".*{message}'):
            read_job_shop(ods(tmp_path, word("A") + word("Saw") + typed("float", 1) + cell))


def test_a_small_workbook_cannot_claim_endless_cells(tmp_path):
    with pytest.raises(ValueError, match="too large"):
        read_job_shop(ods(tmp_path, word("A", 'table:number-columns-repeated="2000000000"')))
    path = xlsx(tmp_path, HEADER, ["A", "Saw", 1], edits=[('<row r="2"', '<row r="2000000"')])
    with pytest.raises(ValueError, match="too large"):
        read_job_shop(path)


def test_an_error_in_ods_goes_by_its_type_and_a_hidden_sheet_is_named(tmp_path):
    calc = 'xmlns:c="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'
    rest = word("Saw") + word("3")
    with pytest.raises(ValueError, match='row 2, column "job": "#HIÁNYZIK" is a spreadsheet'):
        read_job_shop(ods(tmp_path, word("#HIÁNYZIK", f' {calc} c:value-type="error"') + rest))
    (warning,) = read_job_shop(ods(tmp_path, word("A") + rest)).warnings
    assert 'leaves out the table "Old"' in warning


def test_the_names_of_a_workbooks_parts_ignore_case_and_may_have_backslashes(tmp_path):
    edits = [("/xl/worksheets/sheet1.xml", "\\XL\\Worksheets\\Sheet1.xml"), ('<c r="C2"', '<c s="" r="C2"')]
    assert times_of(read_job_shop(xlsx(tmp_path, HEADER, ["A", "Saw", 3], edits=edits))) == [[3]]
