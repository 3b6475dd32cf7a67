"""Each reproduction from the command line, at a tiny scale."""

import pandas as pd
import pytest
from typer.testing import CliRunner

from shopfront.experiments.cli import app
from shopfront.experiments.papers import cps, efga, mefi, rega


@pytest.fixture
def reproduce(tmp_path, monkeypatch):
    def run(script, scale, figures, tables):
        monkeypatch.setattr(script, "QUICK", scale)
        monkeypatch.setattr("shopfront.analysis.rendering._saved", lambda figure, kind, **_: kind.encode())
        arguments = ["reproduce", script.__name__.rpartition(".")[2], "--quick", "--out", str(tmp_path)]
        output = CliRunner().invoke(app, arguments, catch_exceptions=False).stdout
        assert "reduced run" in output
        assert "reduced run" in (tmp_path / "report.html").read_text()
        assert {f"figure-{n}.pdf" for n in figures} <= {each.name for each in tmp_path.glob("figures/*")}
        assert {f"table-{n}.csv" for n in tables} <= {each.name for each in tmp_path.glob("tables/*")}
        claims = pd.read_csv(tmp_path / "claims.csv", index_col="claim", dtype=str)
        assert claims.notna().all(axis=None)
        assert all(claim in output for claim in claims.index)
        return claims

    return run


def test_mefi_reports_the_coverage_of_its_stored_runs(reproduce, tmp_path):
    claims = reproduce(mefi, {"runs": 2, "runs_of_parts": 1, "most_evaluations": 400}, [4, 5], [1])
    stored = pd.read_csv(tmp_path / "mefi-quick-studies/mefi-and-moga/coverage.csv")
    covers, covered = stored[stored["instance"] == "m4o20"].groupby("a")["coverage"].mean()
    (claim,) = claims.filter(like="m4o20", axis=0).itertuples()
    assert claim.measured.startswith(f"C = {covers:.2f} against {covered:.2f}")
    assert (claim.verdict == "holds") == (covers >= 0.8 and covered <= 0.6)
    assert pd.read_csv(tmp_path / "tables/table-1.csv")["population"].tolist() == [115, 100]


def test_efga_says_that_the_printed_counts_cannot_be_compared(reproduce):
    claims = reproduce(efga, {"runs": 2, "most_evaluations": 1250}, [], [2, 4, 5])
    assert claims.iloc[0][["measured", "verdict"]].tolist() == ["2 points", "cannot be compared"]
    assert claims.filter(like="79", axis=0)["verdict"].tolist() == ["cannot be compared"]


def test_rega_finds_the_misprints(reproduce, monkeypatch):
    monkeypatch.setattr(rega, "SWEEPS", {name: ([], printed) for name, (_, printed) in rega.SWEEPS.items()})
    claims = reproduce(rega, {"runs_of_figure_4": 2, "runs": 2, "step": 9}, [4, 5], [4, 5])
    sequence = claims.loc["Table 1: the optimal sequence"]
    assert (sequence["measured"], sequence["verdict"]) == ("1 3 5 4 6 2", "does not hold")
    assert claims.filter(like="Section 4", axis=0)["verdict"].tolist() == ["holds"]
    rows = claims.filter(like="every printed sequence", axis=0)["why"]
    assert rows.tolist() == ["Rows that miss it: 1, 2, 3, 5.", "Rows that miss it: none."]


def test_cps_compares_at_equal_generations_and_at_equal_evaluations(reproduce, tmp_path):
    scale = {"runs": 1, "small": (["la02", "la04"], 10, 4), "medium": (["la30"], 10, 4)}
    reproduce(cps, scale, range(3, 11), [])
    cases = pd.read_csv(tmp_path / "tables/cases.csv")
    assert len(cases) == 9
    assert (cases["evaluations of MCPC"] > cases["evaluations of SCPC"]).all()
    lost = cases["C(MCPC, SCPC), generations"] - cases["C(MCPC, SCPC), evaluations"]
    assert lost.min() >= 0 < lost.max()


def test_an_unknown_paper_is_refused(tmp_path):
    with pytest.raises(ValueError, match='Did you mean "mefi"'):
        CliRunner().invoke(app, ["reproduce", "mafi", "--out", str(tmp_path)], catch_exceptions=False)
