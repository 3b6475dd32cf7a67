"""A study keeps the runs of release 0.1.0 only while it names their folders as that release did.

identities.json holds those names. Never write it anew: mend what has changed a name.
"""

import json
import sys
from pathlib import Path

import pytest

from shopfront import experiments, problems, toolboxes
from shopfront.toolboxes.genomes import Permutation

RELEASED = Path(__file__).with_name("identities.json")
ALGORITHMS = ("cps-mcpc", "cps-scpc", "efga", "mefi", "memetic", "moga", "mogals", "nsga2", "rega")
INSTANCES = {
    "job-shop": "ft06",
    "flow-shop": "ta001",
    "fuzzy-flow-shop": "rega10",
    "setup-coordination": "meloni9",
    "process-sequencing": "m3o10",
}


class Queue(problems.Problem):
    def __init__(self):
        super().__init__(Permutation(4), built_in=("front", "back"))

    def measure(self, genes):
        return genes[:, [0, -1]]

    def decode(self, individual):
        raise NotImplementedError


def last_start(schedule):
    return schedule["start"].max()


def own_loop(population, toolbox, *, budget, halloffame=None):
    return toolboxes.ea_nsga2(population, toolbox, budget=budget, halloffame=halloffame)


def own_mutation(individual):
    return toolboxes.mut_inversion(individual)


def entries(case):
    if case == "own-code":
        shop = problems.JobShop.load("ft06", objectives=["makespan", last_start])
        return [Queue(), shop], [own_loop, {"algorithm": "nsga2", "mutate": own_mutation}]
    if case in ALGORITHMS:
        return [
            problems.FuzzyFlowShop.load("rega10") if case == "rega" else problems.FlowShop.load("ta001")
        ], [case]
    kind = case.removeprefix("own-")
    given = problems.PROBLEMS[kind]
    if kind != case:
        given = type("Mine", (given,), {"__module__": __name__})
    return [given.load(INSTANCES[kind])], ["nsga2", "memetic"]


def folders(case):
    return [series.folder for series, _ in experiments.Study(*entries(case), evaluations=500)._plan()]


CASES = [*ALGORITHMS, *INSTANCES, *(f"own-{kind}" for kind in INSTANCES), "own-code"]


@pytest.mark.parametrize("case", CASES)
def test_runs_are_looked_for_where_the_release_left_them(case):
    if case == "own-code" and sys.version_info[:2] != (3, 11):
        pytest.skip("a user's functions count by their bytecode, which is Python 3.11's here")
    assert folders(case) == json.loads(RELEASED.read_text("utf-8"))[case]
