import moocore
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
        ("n/a\t8.5\n2\t3\n", 'row 1, column "f1"'),
        ("cost,cost\n1,2\n", 'two columns are called "cost"'),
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


@pytest.mark.parametrize(
    "content",
    [
        "0.5 7.25 \n1.5E0 2 \n\n4 1\n",
        "0.5\t7.25\t\n1.5\t2\t\n\n\n4\t1\t\n\n",
        "# objectives\n#run 1\n  0.5   7.25\n  1.5   2\n#run 2\n  4     1\n",
        "0,5;7,25\r\n1,5;2\r\n\r\n4;1\r\n",
        "0,5 7,25\n1,5 2\n\n4 1",
        "0.5 7.25\r1.5 2\r\r4 1\r",
        "0.5,7.25\n1.5,2\n\n4,1\n",
    ],
)
def test_a_file_without_a_header_has_runs_between_its_empty_lines(tmp_path, content):
    assert read(tmp_path, content).iloc[:, 1:].to_dict("list") == {
        "run": [1, 1, 2],
        "f1": [0.5, 1.5, 4],
        "f2": [7.25, 2, 1],
    }


def test_published_sets_are_read_as_moocore_reads_them():
    path = moocore.get_dataset_path("input1.dat")
    theirs = moocore.read_datasets(path)
    expected = moocore.filter_dominated_within_sets(theirs)
    assert analysis.as_fronts(path)[["f1", "f2", "run"]].to_numpy().tolist() == expected.tolist()
    with pytest.raises(ValueError, match="an objective, or number the runs"):
        analysis.as_fronts(theirs)


@pytest.mark.parametrize("content", ["time cost\n1 5\n2 4\n", "Best of May\ntime cost\n1 5\n\n2 4\n"])
def test_a_header_with_spaces(tmp_path, content):
    assert read(tmp_path, content).iloc[:, 1:].to_dict("list") == {
        "run": [1, 1],
        "time": [1, 2],
        "cost": [5, 4],
    }


def test_one_heading_of_two_words(tmp_path):
    assert list(read(tmp_path, "total cost\n3.5\n2.5\n")["total cost"]) == [2.5]


def test_empty_lines_under_a_header_separate_runs_only_if_they_cannot_be_layout(tmp_path):
    assert list(read(tmp_path, "a,b\n1,5\n2,4\n\n3,1\n")["run"]) == [1, 1, 1]
    assert list(read(tmp_path, "algorithm,a,b\nA,1,5\nA,2,4\n\nB,3,6\n")["run"]) == [1, 1, 1]
    with pytest.warns(UserWarning, match="taken to separate runs"):
        assert list(read(tmp_path, "a,b\n1,5\n2,4\n\n3,6\n")["run"]) == [1, 1, 2]


def test_the_column_numbers_of_pandas_are_no_point(tmp_path):
    with pytest.raises(ValueError, match="could be a point, or the column numbers"):
        read(tmp_path, "0,1\n3.5,8\n4,7\n")


def test_the_solution_of_a_large_shop_fits_in_a_cell(tmp_path):
    assert len(read(tmp_path, "cost,solution\n1," + "7 " * 100_000 + "\n")["solution"].item()) == 200_000
