"""Chen and Chen (2008): MEFI against MOGA on six process sequencing problems."""

import os
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd

from shopfront import analysis
from shopfront.experiments import Study
from shopfront.experiments.papers.coverage_claims import (
    ahead,
    ahead_when_merged,
    alike,
    merged,
    paired,
    unions,
)
from shopfront.experiments.papers.reproduction import Reproduction, duel
from shopfront.experiments.papers.verdicts import all_of, mean

# The paper makes 30 runs on every instance.
FULL = {"runs_on_small": 30, "runs_on_large": 6, "most_evaluations": 200_000}
QUICK = {"runs_on_small": 5, "runs_on_large": 3, "most_evaluations": 3000}

SIZES = [(3, 10), (4, 20), (5, 100), (5, 200), (10, 100), (10, 200)]
BUDGETS = {f"m{machines}o{operations}": 100 * machines * operations for machines, operations in SIZES}
INSTANCES = list(BUDGETS)
SMALL, LARGE = INSTANCES[:2], INSTANCES[2:]
# The heirs are the children that inherit their values. Step 9 mutates everyone, which makes those stale.
READINGS = {"heirs mutated": True, "heirs spared": False}
CONTROL = "MOGA, half mutated"
ALGORITHMS: list[dict[str, Any]] = [
    *({"algorithm": "mefi", "label": f"MEFI, {name}", "mutate_heirs": on} for name, on in READINGS.items()),
    {"algorithm": "moga", "label": "MOGA"},
    {"algorithm": "moga", "label": CONTROL, "mutpb": 0.5},
]
PARTS: list[dict[str, Any]] = [{"algorithm": "mefi", "label": "local search", "inheritance": False}] + [
    {"algorithm": "mefi", "label": f"inheritance, {name}", "local_search": False, "mutate_heirs": on}
    for name, on in READINGS.items()
]


def reproduce(
    out: str | os.PathLike[str], *, quick: bool = False, workers: int | None = None, seed: int = 1
) -> pd.DataFrame:
    """Run the experiments, write the report into `out`, and return the claims."""
    scale = QUICK if quick else FULL
    paper = Reproduction("mefi", "MEFI: Chen and Chen, 2008", out, quick=quick, workers=workers, seed=seed)
    budgets = {name: min(budget, scale["most_evaluations"]) for name, budget in BUDGETS.items()}

    def study(instances: list[str], algorithms: list[dict[str, Any]], runs: int) -> Study:
        cases = [
            {"problem": "process-sequencing", "instances": n, "evaluations": budgets[n]} for n in instances
        ]
        return Study(cases, algorithms, runs=runs, seed=seed)

    small = paper.run("small", study(SMALL, ALGORITHMS, scale["runs_on_small"]))
    large = paper.run("large", study(LARGE, ALGORITHMS, scale["runs_on_large"]))
    parts = paper.run("parts", study(LARGE[:1], PARTS, scale["runs_on_large"]))
    coverage = analysis.coverage_table([small.fronts, large.fronts, parts.fronts])
    largest = large.history[large.history["instance"] == LARGE[-1]]

    judge_figure_4(paper, coverage)
    judge_figure_5(paper, largest, budgets[LARGE[-1]])
    judge_the_cause(paper, coverage)
    show(paper, small.settings, coverage, largest)
    return paper.write(
        f"{scale['runs_on_small']} runs on the two small instances and {scale['runs_on_large']} on the four "
        f"large ones, of {min(budgets.values()):,} to {max(budgets.values()):,} evaluations. The paper makes "
        "30 on each. Its instances were never published: these are generated at the same sizes, so a verdict "
        "says whether its claim carries over to them. The heirs are the children that inherit their values."
    )


def beyond_the_smallest(coverage: pd.DataFrame, a: str, b: str) -> pd.DataFrame:
    """Average the five larger instances, for each run that all of them have."""
    runs = paired(coverage, a, b).drop(index=INSTANCES[0], level="instance").groupby("run")
    return runs.mean()[runs.size() == len(INSTANCES) - 1]


def judge_figure_4(paper: Reproduction, coverage: pd.DataFrame) -> None:
    """The values that the text reads from the box plots."""
    paper.judge(
        "Fig. 4: on m3o10 MEFI and MOGA perform almost alike",
        printed="about equal",
        findings={r: alike(paired(coverage, f"MEFI, {r}", "MOGA").loc[INSTANCES[:1]]) for r in READINGS},
        why="The lead in coverage must lie within 0.1 of zero.",
    )
    findings = {}
    for reading in READINGS:
        runs = beyond_the_smallest(coverage, f"MEFI, {reading}", "MOGA")
        covers, covered = mean(runs["covers"]).above(0.8), mean(runs["covered"]).below(0.2)
        findings[reading] = all_of([covers.after("C ="), covered.after("the reverse")])
    paper.judge(
        "Fig. 4: on the five larger instances MEFI covers most of MOGA's front, and MOGA little of MEFI's",
        printed="C = 0.8 against 0.6 on m4o20, and 0.8-0.9 against 0.03-0.1 on the others",
        findings=findings,
        why="Averaged over the five, as the printed values would be, C must be above 0.8 and the reverse "
        "below 0.2.",
    )


def judge_figure_5(paper: Reproduction, history: pd.DataFrame, budget: int) -> None:
    """The merged fronts of the largest instance, and how fast the two get there."""
    fronts, runs = analysis.as_fronts(history), history["run"].nunique()
    theirs = unions(fronts, "MOGA", runs)
    paper.judge(
        "Fig. 5: on m10o200 MEFI's merged front is the better",
        printed="a picture",
        findings={r: ahead_when_merged(merged(unions(fronts, f"MEFI, {r}", runs), theirs)) for r in READINGS},
        why="Its lead in coverage must be above zero when the runs to merge are drawn anew.",
    )
    halfway = analysis.coverage_table(history, evaluations=budget // 2)
    paper.judge(
        "Section 5: on m10o200 MEFI converges more quickly",
        printed="in words",
        findings={r: ahead(paired(halfway, f"MEFI, {r}", "MOGA")) for r in READINGS},
        why="Its lead in coverage at half the budget must be above zero.",
    )


def judge_the_cause(paper: Reproduction, coverage: pd.DataFrame) -> None:
    """What earns the result. The paper runs neither the parts alone nor a control."""
    paper.judge(
        "Section 5: the local search plays an important role",
        printed="in words",
        findings=ahead(paired(coverage, "local search", "MOGA")),
        why="Without inheritance, MEFI's lead over MOGA on m5o100 must be above zero.",
    )
    paper.judge(
        "Section 5: inheritance plays an important role",
        printed="in words",
        findings={r: ahead(paired(coverage, f"inheritance, {r}", "MOGA")) for r in READINGS},
        why="Without the local search, MEFI's lead over MOGA on m5o100 must be above zero.",
    )
    paper.judge(
        "Section 5: local search and inheritance give MEFI a lead that less mutation would not",
        printed="not tried",
        findings={r: ahead(beyond_the_smallest(coverage, f"MEFI, {r}", CONTROL)) for r in READINGS},
        why="On the five larger instances, its lead over a MOGA that mutates half of its children must be "
        "above zero.",
    )


def show(paper: Reproduction, settings: pd.DataFrame, coverage: pd.DataFrame, largest: pd.DataFrame) -> None:
    """The paper's table and figures, and the coverage on each instance."""
    shown = ["population", "elite_rate", "cxpb", "mutpb", "mutate.indpb", "local_search", "max_ls"]
    table = settings.drop_duplicates("algorithm")[["algorithm", *shown, "inheritance", "inheritance_rate"]]
    paper.table(table, "table-1", "Table 1: the parameters")
    figure, panels = plt.subplots(1, 3, figsize=(10.5, 3.6), sharey=True, layout="constrained")
    for ax, title, reading, rival in (
        (panels[0], "Heirs mutated", "heirs mutated", "MOGA"),
        (panels[1], "Heirs spared", "heirs spared", "MOGA"),
        (panels[2], "Heirs spared; MOGA mutates half", "heirs spared", CONTROL),
    ):
        names = {f"MEFI, {reading}": "MEFI", rival: "MOGA"}
        both = coverage.assign(a=coverage["a"].map(names), b=coverage["b"].map(names)).dropna()
        both.attrs = {"algorithms": ("MEFI", "MOGA")}
        analysis.plot_coverage(both, ax=ax)
        plt.setp(ax.get_xticklabels(), rotation=40, horizontalalignment="right")
        ax.set_title(title, fontsize=10)
        ax.label_outer()
        if ax is not panels[-1]:
            ax.get_legend().remove()
    paper.figure(
        figure, "figure-4", "Figure 4, (a) and (b): coverage by run, under each reading and the control"
    )
    rows = [
        (f"MEFI, {reading}", rival, instance, *duel(coverage, f"MEFI, {reading}", rival, instance))
        for rival in ("MOGA", CONTROL)
        for reading in READINGS
        for instance in INSTANCES
    ]
    table = pd.DataFrame(rows, columns=["a", "b", "instance", "C(a, b)", "C(b, a)", "p"])
    paper.table(table, "coverage", "Mean coverage, and the p of Wilcoxon's one-sided test that a is ahead")
    paper.figure(analysis.plot_fronts(largest), "figure-5", "Figure 5: the fronts of all runs, merged")
    paper.figure(analysis.plot_convergence(largest), "convergence", "Hypervolume: median and quartiles")


if __name__ == "__main__":
    print(reproduce("mefi-reproduction").to_string())
