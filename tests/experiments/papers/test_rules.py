"""Every rule can pass and can fail: a paper is judged on invented runs that bear it out, or do not."""

import numpy as np
import pandas as pd
import pytest

from shopfront import analysis, problems
from shopfront.experiments.papers import coverage_claims, cps, efga, mefi, rega
from shopfront.experiments.papers.reproduction import Reproduction
from shopfront.experiments.papers.verdicts import FAILS, HOLDS, INCOMPARABLE

TWO = cps.OBJECTIVES


def runs_of(fronts, instances=("x",), runs=4, columns=TWO):
    """A history in which `fronts[algorithm](run)` is found at the first evaluation."""
    rows = [
        (instance, algorithm, run, 1, *point)
        for instance in instances
        for algorithm, front in fronts.items()
        for run in range(1, runs + 1)
        for point in front(run)
    ]
    return pd.DataFrame(rows, columns=["instance", "algorithm", "run", "evaluations", *columns])


def good(_, behind=0, points=4):
    """Many points, evenly spaced."""
    return [(behind + place, behind + points - place) for place in range(points)]


def poor(_, behind=100):
    """Fewer, unevenly spaced and dominated."""
    return [(behind, behind + 9), (behind + 1, behind + 8), (behind + 9, behind)]


def judge_mefi(paper, right):
    ours, theirs = (good, poor) if right else (poor, good)
    labels = [each["label"] for each in mefi.ALGORITHMS + mefi.PARTS]
    larger = runs_of({name: theirs if "MOGA" in name else ours for name in labels}, mefi.INSTANCES[1:])
    smallest = runs_of({name: good if "MOGA" in name else ours for name in labels}, ["m3o10"])
    coverage = analysis.coverage_table([smallest, larger])
    mefi.judge_figure_4(paper, coverage)
    mefi.judge_figure_5(paper, larger[larger["instance"] == "m10o200"], 2)
    mefi.judge_the_cause(paper, coverage)


def judge_efga(paper, right):
    exact = pd.DataFrame(good(1, points=9 if right else 2), columns=TWO)
    history = runs_of(dict.fromkeys(efga.ALGORITHMS, lambda _: exact.to_numpy()), runs=40)
    is_quick = history["algorithm"].str.startswith("EFGA") == right
    efga.judge_table_2(paper, history.assign(evaluations=np.where(is_quick, 1000, 20_000)), exact)

    def scattered(run):
        return [(x + 20 * run, y - 20 * run + 200) for x, y in poor(run)]

    printed = {
        "EFGA": lambda run: good(run, points=79),
        "NSGA-II": scattered,
        "MOGALS": lambda _: scattered(0),
    }
    reversed_ = {"EFGA": scattered, "NSGA-II": good, "MOGALS": poor}
    fronts = {name: (printed if right else reversed_)[name.partition(",")[0]] for name in efga.ALGORITHMS}
    fronts = analysis.as_fronts(runs_of(fronts))
    efga.judge_table_4(paper, fronts)
    efga.judge_table_5(paper, fronts)


def judge_rega(paper, right):
    def runs(**settings):
        levels = {"reading": list(rega.READINGS), "run": [1, 2, 3], **settings}
        return pd.MultiIndex.from_product(levels.values(), names=levels).to_frame(index=False)

    sign = -1 if right else 1
    crossed = runs(crossover=list(rega.CROSSOVERS), cxpb=rega.TWENTIETHS)
    advised = (crossed["crossover"] == "OX") * 1 + crossed["cxpb"].between(0.4, 0.6)
    rega.judge_figure_4(paper, crossed.assign(makespan=430 + sign * advised))
    sweeps = {name: runs(**{name: [*tried, printed]}) for name, (tried, printed) in rega.SWEEPS.items()}
    for name, table in sweeps.items():
        table["fuzzy_makespan"] = 78 + sign * (table[name] == rega.SWEEPS[name][1])
    rega.judge_figure_5(paper, sweeps)
    rega.judge_runs(paper, runs(population=[35, 70]).assign(table=4, seconds=1, optimal=right))

    def shop(kind, times, **options):
        rows = [(job, machine, time) for job, route in times.items() for machine, time in enumerate(route, 1)]
        return kind.load(pd.DataFrame(rows, columns=["job", "machine", "duration"]), **options)

    # Where only one job takes any time, every order is optimal. In the others, one job must go first.
    crisp = dict.fromkeys(range(1, 7), (0, 0)) | ({1: (400, 25)} if right else {1: (0, 9), 2: (9, 0)})
    rega.judge_table_1(paper, shop(problems.FlowShop, crisp, objectives=["makespan"]))
    fuzzy = dict.fromkeys(range(1, 11), ("0", "0"))
    fuzzy |= {1: ("(145, 186, 232)", "0")} if right else {10: ("0", "(7, 8, 9)"), 1: ("(7, 8, 9)", "0")}
    rega.judge_sequences(
        paper, {"ours": shop(problems.FuzzyFlowShop, fuzzy)}, {"ours": "10 9 8 7 6 5 4 3 2 1"}
    )


def judge_cps(paper, right):
    ours, theirs = (good, poor) if right else (poor, good)
    methods = {name: theirs if name == "SCPC" else ours for name in cps.METHODS}
    ranked = ["operation-based", "priority-list", "job-based"][:: 1 if right else -1]
    by_rank = [
        runs_of(
            dict.fromkeys(cps.METHODS, lambda run, rank=rank: good(run, 10 * rank)),
            [f"a {name}", f"b {name}"],
        )
        for rank, name in enumerate(ranked)
    ]
    cps.judge_figure_3(paper, analysis.as_fronts(by_rank))
    fronts = analysis.as_fronts(
        [runs_of(methods, cps.CASES[1:]), runs_of(methods | {"SCPC": good}, cps.CASES[:1])]
    )
    cps.judge_figures_4_to_9(paper, fronts)
    finals = [runs_of({"MCPC": good}).assign(part="front"), runs_of(methods).assign(part="population")]
    cps.judge_figure_10(paper, pd.concat(finals))
    cases = runs_of(methods, "abcdefgh", runs=1)
    coverages = dict.fromkeys(["generations", "evaluations"], analysis.coverage_table(cases))
    cps.judge_all_cases(paper, coverages, analysis.indicator_table(cases))
    fewer = {f"{method} with {count}": theirs for method in cps.READINGS.values() for count in (2, 3)}
    cps.judge_crossovers(paper, runs_of(methods | fewer))


@pytest.mark.parametrize("right", [True, False])
@pytest.mark.parametrize(
    ("judge", "rules", "incomparable"),
    [(judge_mefi, 7, 0), (judge_efga, 12, 0), (judge_rega, 14, 1), (judge_cps, 11, 1)],
)
def test_every_rule_can_pass_and_can_fail(judge, rules, incomparable, right, tmp_path, monkeypatch):
    monkeypatch.setattr(coverage_claims, "DRAWS", 40)
    paper = Reproduction("own", "A paper", tmp_path, quick=False, workers=1)
    judge(paper, right)
    claims = paper.write("Invented runs.")
    judged = claims[claims["verdict"] != INCOMPARABLE]
    assert judged[judged["verdict"] != (HOLDS if right else FAILS)].to_dict("records") == []
    assert (len(judged), len(claims)) == (rules, rules + incomparable)
