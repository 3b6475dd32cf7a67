"""people/ is a replanning run from the first release that has people. Never write it anew: mend the reader.

test_format_1.py opens it as it does the others. Here is what only this result has.
"""

from pathlib import Path

import pandas as pd

from shopfront.experiments import Result
from shopfront.problems.planning import broken_rules

PEOPLE = Path(__file__).with_name("people")


def test_crews_lots_modes_and_kept_columns_come_back(tmp_path):
    result = Result.load(PEOPLE)
    assert not any(broken_rules(result.problem, result.schedule(point)) for point in result.front.index)
    lists = pd.read_excel(result.export(1, tmp_path / "plan.xlsx")[0], "By person", dtype=str).fillna("")
    own = lists[lists["person"] == "Cut + weld"]
    assert own[["job", "lot", "mode", "resources", "status", "customer"]].to_numpy().tolist() == [
        ["Frame", "2", "", "P1 + Cut + weld", "running", "North works"],
        ["Rail", "1", "", "Cut + weld + Jig 1", "planned", "007"],
        ["Gate", "1", "", "Cut + weld + Jig 1", "planned", "=Yard"],
        ["Gate", "1", "helped", "Cut + weld + P3", "planned", "=Yard"],
    ]
