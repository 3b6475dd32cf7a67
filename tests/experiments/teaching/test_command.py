import sys

import pytest

from shopfront.experiments.cli import main


@pytest.fixture
def explain(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text("def turn(genes, by):\n    return (genes[by:] + genes[:by],)\n")

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["shopfront", "explain", *arguments])
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code or 0, " ".join("".join(capsys.readouterr()).split())

    return run


@pytest.mark.parametrize("source", ["mine.py", "mine"])
def test_a_students_own_operator(explain, tmp_path, source):
    status, text = explain(f"{source}:turn", "saw drill paint", "--set", "by=1", "--out", "turn.png")
    assert status == 0
    assert "child drill paint saw from 2 3 1" in text
    assert (tmp_path / "turn.png").read_bytes().startswith(b"\x89PNG")


def test_the_check_sets_the_exit_status(explain):
    assert explain("cxOrdered", "--check", "--problem", "job-shop", "ft06")[0] == 1
    status, text = explain("cxOrdered", "--check")
    assert status == 0
    assert "adjacency" in text


def test_a_selection_a_decoder_and_an_algorithm(explain, tmp_path):
    assert "2 1 9 1 1.00" in explain("selBest", "3 8", "1 9")[1]
    assert "job-based decoder on ft06" in explain("decoder", "--set", "representation=job-based")[1]
    assert explain("nsga2", "--set", "generations=2", "--out", "run.gif")[0] == 0
    assert (tmp_path / "run.gif").read_bytes().startswith(b"GIF")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nowhere.py:turn"], "nowhere.py does not exist"),
        (["mine.py:trun"], 'Did you mean "turn"'),
        (["mine.py"], "mine.py:my_operator"),
        (["no_such_module:turn"], "cannot be imported"),
        (["cxUniform", "--set", "indpb=2"], "indpb must be"),
        (["cx_order", "--set", "seed=2"], "cannot set seed"),
        (["nsga2"], "--out nsga2.gif"),
    ],
)
def test_mistakes_exit_with_2(explain, arguments, message):
    status, text = explain(*arguments)
    assert status == 2
    assert message in text


def test_chosen_cuts_and_positions(explain):
    assert "child 1 1 | 4 3 2 | 5" in explain("cx_pmx", "1 2 3 4 5", "5 4 3 2 1", "--cuts", "1,4")[1]
    assert "child 3 2 1" in explain("mut_exchange", "1 2 3", "--positions", "1 3")[1]
