"""A stored flow shop with setups, blocking and two factories must open in every later release."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

from shopfront.experiments import Result
from shopfront.problems import planning
from tests.stored.test_format_1 import assert_as_stored

STORED = Path(__file__).with_name("flow-shop-variant")


def test_it_opens_whole(tmp_path):
    folder = shutil.copytree(STORED, tmp_path / "run")
    result = Result.load(folder)
    assert result.problem.data.variants == ["setups", "blocking", "2 factories"]
    assert result.problem.checksum == json.loads((folder / "run.json").read_text())["checksum"]
    assert_as_stored(result.front.reset_index(), folder / "front.csv")
    for point, values in result.front.drop(columns="solution").iterrows():
        scored = planning.evaluate_schedule(result.problem, result.schedule(point))
        assert scored == pytest.approx(values.to_dict())
    result.save(tmp_path / "again")
    assert_as_stored(pd.read_csv(tmp_path / "again" / "schedules.csv"), folder / "schedules.csv")
