import pytest

from shopfront import analysis

CLEAN = "algorithm,run,time,cost\n007,1,1200,3.5\n007,1,1300,2.25\nGröße,2,1100,4\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def read(tmp_path, content):
    path = tmp_path / "fronts.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return analysis.as_fronts(path).drop(columns="instance")


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", "\r\n\r\n") + ",,,\r\n",
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace("\n", ",\n"),
        'Our "best runs,,,\n\n# made in May, by hand\n' + CLEAN,
        "".join(f"{n or ''},{line}\n" for n, line in enumerate(CLEAN.splitlines())),
        CLEAN.replace("\nG", "\n  \nG"),
        GERMAN,
        "sep=;\n" + GERMAN,
    ],
)
def test_a_file_as_people_save_it(tmp_path, content):
    assert read(tmp_path, content).to_dict("list") == {
        "algorithm": ["007", "007", "Größe"],
        "run": [1, 1, 2],
        "time": [1200, 1300, 1100],
        "cost": [3.5, 2.25, 4],
    }


def test_labels_that_differ_by_a_space_stay_apart(tmp_path):
    fronts = analysis.as_fronts({"A": [(1, 2)], " A": [(1, 3)], "A ": [(1, 4)]})
    stored = analysis.as_fronts(analysis.write_table(fronts, tmp_path / "ours.csv"))
    assert list(stored["algorithm"]) == ["A", " A", "A "]


def test_one_column(tmp_path):
    assert list(read(tmp_path, "cost\n3.5\n2.5\n")["cost"]) == [2.5]


def test_a_guessed_encoding_is_told(tmp_path):
    with pytest.warns(UserWarning, match="save it as UTF-8"):
        assert list(read(tmp_path, CLEAN.encode("cp1252"))["cost"]) == [3.5, 2.25, 4]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Title\n\ntime,cost\n1,2\n\n3,x\n", 'row 6, column "cost"'),
        ("time;cost\n1,200;2\n", '"1,200" is not a finite'),  # thousands or decimals
        ("time;cost\n1,5;2.5\n", '"1,5" is not a finite'),
        ("time,cost\n1,2,3\n4,5,6\n", "line 2"),
        ("cost,cost\n1,2\n", 'two columns are called "cost"'),
        ("1,5;2,5\n3,5;1,5\n", "in place of the header"),
        ("", "Save the fronts as CSV"),
        (bytes(range(256)) * 9, "not a text file"),
    ],
)
def test_what_is_unclear_is_refused(tmp_path, content, message):
    with pytest.raises(ValueError, match=message):
        read(tmp_path, content)


def test_a_code_page_is_guessed_as_for_tables_and_shown_by_a_label(tmp_path):
    with pytest.warns(UserWarning, match='cp1250 .if "Žíhání" looks wrong'):
        fronts = read(tmp_path, "algorithm,cost\nŽíhání,1\nSměr,2\n".encode("cp1250"))
    assert list(fronts["algorithm"]) == ["Žíhání", "Směr"]


def test_a_legend_beside_the_fronts_is_left_out(tmp_path):
    fronts = read(tmp_path, "algorithm,cost,,Key,Meaning\nA,1,,A,annealing\n,,,B,beam\nB,2,,,\n")
    assert fronts.to_dict("list") == {"algorithm": ["A", "B"], "run": [1, 1], "cost": [1, 2]}


def test_labels_that_are_not_what_they_seem(tmp_path):
    with pytest.raises(ValueError, match='row 3, column "algorithm": "#N/A"'):
        read(tmp_path, "algorithm,cost\nA,1\n#N/A,2\n")
    with pytest.warns(UserWarning, match="look alike"):
        read(tmp_path, "algorithm,cost\nGA,1\nＧＡ,2\n")


def test_a_row_of_totals_is_no_algorithm(tmp_path):
    with pytest.warns(UserWarning, match="row 5 was left out"):
        assert len(read(tmp_path, CLEAN + "Total,4,3600,9.75\n")) == 3
