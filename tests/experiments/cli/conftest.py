import sys
import warnings
from types import SimpleNamespace

import pytest

from shopfront.experiments.cli import main


@pytest.fixture
def shopfront(monkeypatch, capsys, tmp_path):
    """Run the command line in a scratch folder; `line` is split at spaces, `more` is not."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    monkeypatch.setattr(warnings, "formatwarning", warnings.formatwarning)

    def run(line, *more):
        monkeypatch.setattr(sys, "argv", ["shopfront", *line.split(), *map(str, more)])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stop.value.code, out=out, err=err)

    return run
