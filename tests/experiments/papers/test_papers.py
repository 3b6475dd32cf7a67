"""Each reproduction from the command line, at a tiny scale."""

import json

import pandas as pd
import pytest
from typer.testing import CliRunner

from shopfront.experiments.cli import app
from shopfront.experiments.papers import coverage_claims, cps, efga, mefi, rega


@pytest.fixture
def reproduce(tmp_path, monkeypatch):
    def run(script, scale, figures, tables, *options):
        monkeypatch.setattr(script, "QUICK", scale)
        monkeypatch.setattr(coverage_claims, "DRAWS", 40)
        monkeypatch.setattr("shopfront.analysis.rendering._saved", lambda figure, kind, **_: kind.encode())
        arguments = ["reproduce", script.__name__.rpartition(".")[2], "--quick", "--out", str(tmp_path)]
        output = CliRunner().invoke(app, [*arguments, *options], catch_exceptions=False).stdout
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
    claims = reproduce(mefi, {"runs_on_small": 2, "runs_on_large": 2, "most_evaluations": 300}, [4, 5], [1])
    stored = pd.read_csv(tmp_path / "mefi-quick-studies/small/coverage.csv").query("instance == 'm3o10'")
    means, pair = stored.groupby(["a", "b"])["coverage"].mean(), ("MEFI, heirs spared", "MOGA")
    assert f"spared: C = {means[pair]:.2f} against {means[pair[::-1]]:.2f}" in claims["measured"].iloc[0]
    assert pd.read_csv(tmp_path / "tables/table-1.csv")["population"].tolist() == [115, 115, 100, 100]


def test_efga_refutes_the_printed_counts_with_any_set_of_seeds(reproduce, tmp_path):
    scale = {"runs_on_9": 2, "runs_on_26": 2, "most_evaluations": 1250}
    claims = reproduce(efga, scale, [], [2, 4, 5], "--seed", "2")
    assert claims.iloc[0][["measured", "verdict"]].tolist() == ["2 points", "does not hold"]
    assert claims.filter(like="79", axis=0)["verdict"].tolist() == ["does not hold"]
    studies = [
        json.loads(path.read_text()) for path in tmp_path.glob("efga-quick-seed-2-studies/*/study.json")
    ]
    assert {series["identity"]["seed"] for study in studies for series in study["series"]} == {2}


def test_rega_finds_the_misprints_and_sweeps_at_equal_evaluations(reproduce, monkeypatch, tmp_path):
    monkeypatch.setattr(rega, "EXPERIMENTS", [(row[0], 4, 0.5, 1, *row[4:]) for row in rega.EXPERIMENTS])
    monkeypatch.setattr(rega, "FIGURE_5", {"population": 4, "evaluations": 20})
    monkeypatch.setattr(rega, "SWEEPS", {"mutpb": rega.SWEEPS["mutpb"], "generations": ([300], 200)})
    claims = reproduce(rega, {"runs": 2, "runs_of_figure_5": 2, "step": 9}, [4, 5], [4, 5])
    sequence = claims.loc["Table 1: the optimal sequence"]
    assert (sequence["measured"], sequence["verdict"]) == ("1 3 5 4 6 2", "does not hold")
    rows = claims.filter(like="every printed sequence", axis=0)
    assert rows["verdict"].tolist() == ["depends on the reading", "holds"]
    assert "corners: rows 1, 2, 3, 5 miss it" in rows["measured"].iloc[0]
    for study, budget in (("figure-4", 200), ("figure-5-mutpb", 20)):
        assert set(pd.read_csv(tmp_path / "rega-quick-studies" / study / "runs.csv")["evaluations"]) == {
            budget
        }


def test_cps_compares_at_equal_generations_and_at_equal_evaluations(reproduce, tmp_path):
    scale = {"runs": 1, "small": (["la02", "la04"], 10, 4), "medium": (["la30", "la26"], 10, 4)}
    reproduce(cps, scale, range(3, 11), [])
    whole, cut = (
        pd.read_csv(tmp_path / f"tables/equal-{each}.csv") for each in ("generations", "evaluations")
    )
    assert len(whole) == 12
    lost = whole["C(MCPC, SCPC)"] - cut["C(MCPC, SCPC)"]
    assert lost.min() >= 0 < lost.max()


def test_an_unknown_paper_is_refused(tmp_path):
    with pytest.raises(ValueError, match='Did you mean "mefi"'):
        CliRunner().invoke(app, ["reproduce", "mafi", "--out", str(tmp_path)], catch_exceptions=False)
