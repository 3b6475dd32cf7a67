"""Chen and Chen (2008): MEFI against MOGA on six process sequencing problems."""

import os

import pandas as pd

from shopfront import analysis
from shopfront.experiments import Study, StudyResult
from shopfront.experiments.papers.reproduction import Reproduction, duel

FULL = {"runs": 30, "runs_of_parts": 10, "most_evaluations": 200_000}
QUICK = {"runs": 5, "runs_of_parts": 2, "most_evaluations": 3000}

SIZES = [(3, 10), (4, 20), (5, 100), (5, 200), (10, 100), (10, 200)]
INSTANCES = [f"m{machines}o{operations}" for machines, operations in SIZES]
ALGORITHMS = [{"algorithm": "mefi", "label": "MEFI"}, {"algorithm": "moga", "label": "MOGA"}]
PARTS = [
    {"algorithm": "mefi", "label": "local search alone", "inheritance": False},
    {"algorithm": "mefi", "label": "inheritance alone", "local_search": False},
]


def reproduce(
    out: str | os.PathLike[str], *, quick: bool = False, workers: int | None = None
) -> pd.DataFrame:
    """Run the experiments, write the report into `out`, and return the claims."""
    scale = QUICK if quick else FULL
    paper = Reproduction("mefi", "MEFI: Chen and Chen, 2008", out, quick=quick, workers=workers)
    budgets = [min(100 * machines * operations, scale["most_evaluations"]) for machines, operations in SIZES]
    problems = [
        {"problem": "process-sequencing", "instances": [name], "evaluations": budget}
        for name, budget in zip(INSTANCES, budgets, strict=True)
    ]
    main = paper.run("mefi-and-moga", Study(problems, ALGORITHMS, runs=scale["runs"]))
    parts = paper.run("parts", Study(problems, PARTS, runs=scale["runs_of_parts"]))

    shown = ["population", "elite_rate", "cxpb", "mutate.indpb", "local_search", "max_ls", "inheritance"]
    settings = main.settings.drop_duplicates("algorithm")[["algorithm", *shown, "inheritance_rate"]]
    paper.table(settings, "table-1", "Table 1: the parameters")
    figure_4(paper, main.coverage)
    figure_5(paper, main, budgets[-1])
    each_part(paper, main, parts)
    return paper.write(
        f"{scale['runs']} runs of MEFI and of MOGA, and {scale['runs_of_parts']} of each part of MEFI, with "
        f"{budgets[0]:,} to {budgets[-1]:,} evaluations. The paper's instances were never published: "
        "these are generated at the same sizes, so a verdict says whether its claim carries over to them."
    )


def figure_4(paper: Reproduction, coverage: pd.DataFrame) -> None:
    """Box plots of the C-metric, and the values that the text reads from them."""
    paper.figure(analysis.plot_coverage(coverage), "figure-4", "Figure 4, (a) and (b): coverage by run")
    smallest = duel(coverage, "MEFI", "MOGA", INSTANCES[0])
    paper.claim(
        f"Fig. 4, {INSTANCES[0]}: MEFI and MOGA perform almost alike",
        printed="about equal",
        measured=smallest,
        holds=abs(smallest.lead) <= 0.1,
        why="The two mean coverages may differ by 0.1.",
    )
    for instance in INSTANCES[1:]:
        found = duel(coverage, "MEFI", "MOGA", instance)
        printed, most = ("0.8 against 0.6", 0.6) if instance == "m4o20" else ("0.8-0.9 against 0.03-0.1", 0.1)
        paper.claim(
            f"Fig. 4, {instance}: MEFI covers most of MOGA's front, and MOGA less of MEFI's",
            printed=f"C = {printed}",
            measured=found,
            holds=found.covers >= 0.8 and found.covered <= most,
            why=f"The mean C(MEFI, MOGA) must be at least 0.8, and the reverse at most {most}.",
        )


def figure_5(paper: Reproduction, main: StudyResult, budget: int) -> None:
    """The merged fronts of the largest instance, and how fast the two get there."""
    largest = INSTANCES[-1]
    history = main.history[main.history["instance"] == largest]
    paper.figure(analysis.plot_fronts(history), "figure-5", "Figure 5: the fronts of all runs, merged")
    paper.figure(analysis.plot_convergence(history), "convergence", "Hypervolume: median and quartiles")
    merged = analysis.coverage_table(history, pairing="union").set_index("a")["coverage"]
    paper.claim(
        f"Fig. 5, {largest}: MEFI's merged front is the better",
        printed="a picture",
        measured=f"C = {merged['MEFI']:.2f} against {merged['MOGA']:.2f}",
        holds=merged["MEFI"] > merged["MOGA"],
        why="It must cover more of MOGA's merged front than the reverse.",
    )
    halfway = duel(analysis.coverage_table(history, evaluations=budget // 2), "MEFI", "MOGA")
    paper.claim(
        f"Section 5, {largest}: MEFI converges more quickly",
        printed="in words",
        measured=halfway,
        holds=halfway.significant,
        why="It must be ahead at half the budget, with p < 0.05.",
    )


def each_part(paper: Reproduction, main: StudyResult, parts: StudyResult) -> None:
    """Which of local search and inheritance earns the result. The paper does not run them apart."""
    same_runs = main.fronts[main.fronts["run"] <= parts.fronts["run"].max()]
    coverage = analysis.coverage_table([same_runs, parts.fronts])
    plot = analysis.plot_coverage(coverage, against="MOGA")
    paper.figure(plot, "parts", "MEFI and each of its parts against MOGA")
    means = coverage.pivot_table("coverage", ["a", "b"], "instance", sort=False).reset_index()
    paper.table(means, "parts", "Mean C(a, b) over the runs that all four have")
    for part in parts.algorithms:
        found = duel(coverage, part, "MOGA")
        paper.claim(
            f"Section 5: {part.removesuffix(' alone')} plays an important role",
            printed="in words",
            measured=found,
            holds=found.significant,
            why=f"Over all instances, {part} must be ahead of MOGA, with p < 0.05.",
        )


if __name__ == "__main__":
    print(reproduce("mefi-reproduction").to_string())
