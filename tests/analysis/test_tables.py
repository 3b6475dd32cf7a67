import numpy as np
import pandas as pd
import pytest

from shopfront import analysis

TABLE = pd.DataFrame({"mean_rank": [1.23456, np.nan], "name": ["a|b *c*", "=5% & $x_1$"], "n": [-3, 12345]})


def test_markdown():
    assert analysis.to_markdown(TABLE).splitlines() == [
        "| mean_rank | name | n |",
        "| ---: | --- | ---: |",
        r"| 1.235 | a\|b \*c\* | -3 |",
        r"| – | =5% \& \$x_1\$ | 12345 |",
    ]


def test_latex():
    lines = analysis.to_latex(TABLE).splitlines()
    assert lines[0] == r"\begin{tabular}{rlr}"
    assert lines[5] == r"-- & =5\% \& \$x\_1\$ & 12345 \\"


def test_csv_keeps_precision_and_runs_no_formula(tmp_path):
    lines = analysis.write_table(TABLE, tmp_path / "table.csv").read_text().splitlines()
    assert lines[1:] == ["1.23456,a|b *c*,-3", ",'=5% & $x_1$,12345"]


def test_an_index_of_labels_is_kept():
    assert analysis.to_markdown(TABLE.set_index("name")).startswith("| name | mean_rank |")


def test_an_unknown_format_writes_nothing(tmp_path):
    with pytest.raises(ValueError, match=r"Use \.csv"):
        analysis.write_table(TABLE, tmp_path / "table.doc")
    assert not list(tmp_path.iterdir())
