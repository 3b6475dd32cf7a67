import io

import numpy as np
import pandas as pd
import pytest

from shopfront.experiments.results.files import csv_text, new_files, write_long_csv
from tests.experiments.samples import AWKWARD


def test_both_writers_agree_and_read_back(tmp_path):
    random, rows = np.random.default_rng(0), 6000
    labels = random.choice([*AWKWARD, "two\nlines", "a\rb", " padded "], rows)
    table = pd.DataFrame(
        {
            "a,b": labels,
            "category": pd.Categorical(labels),
            "small": random.integers(0, 300, rows),
            "whole": random.integers(0, 300, rows).astype(float),
            "any": random.choice([np.nan, np.inf, -3.0, 1e22, 0.1 + 0.2, 1e-9], rows),
            "date": np.datetime64("2026-03-02T06:00:00") + random.integers(0, 10**7, rows),
        }
    )
    write_long_csv(table, tmp_path / "long.csv")
    text = csv_text(table)
    assert (tmp_path / "long.csv").read_bytes() == text.encode()
    options = {
        "keep_default_na": False,
        "na_values": [""],
        "converters": {"any": lambda text: float(text or "nan")},
    }
    read = pd.read_csv(io.StringIO(text, newline=""), parse_dates=["date"], **options)
    assert read["whole"].dtype == int
    pd.testing.assert_frame_equal(read, table, check_dtype=False, check_categorical=False, check_exact=True)


def test_a_failure_leaves_nothing(tmp_path):
    def fail():
        with new_files(tmp_path / "out", ["a", "b"]) as scratch:
            (scratch / "a").write_text("half")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fail()
    assert not list(tmp_path.iterdir())
