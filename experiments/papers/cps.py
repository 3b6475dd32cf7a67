"""Esquivel, Ferrero and Gallard: CPS-MCPC against CPS-SCPC on job shops, under three representations."""

import os
import random
from typing import Any

import numpy as np
import pandas as pd
from deap import base

from shopfront import analysis, problems, toolboxes
from shopfront.experiments import Study
from shopfront.experiments.papers.coverage_claims import ahead, alike, paired
from shopfront.experiments.papers.reproduction import Reproduction
from shopfront.experiments.papers.verdicts import all_of, best, mean, share

# For each size of shop: the instances, the population and the generations. The first instance is the one
# that the paper draws, and has `runs` runs. The others have one, as in the paper.
FULL: dict[str, Any] = {
    "runs": 6,
    "small": (["la02", "la01", "la03", "la04", "la05"], 100, 1000),
    "medium": (["la30", "la26", "la27", "la28", "la29"], 20, 5000),
}
QUICK: dict[str, Any] = {
    "runs": 2,
    "small": (["la02", "la04"], 100, 50),
    "medium": (["la30", "la26"], 20, 100),
}

OBJECTIVES = ["makespan", "mean_absolute_deviation"]
REPRESENTATIONS = ["priority-list", "job-based", "operation-based"]
# Under strict dominance, which the paper defines, a child that equals a point of the front is inserted.
READINGS = {"weak dominance": "MCPC", "strict dominance": "strict MCPC"}
METHODS: dict[str, dict[str, Any]] = {
    "MCPC": {"crossovers": 4},
    "strict MCPC": {"crossovers": 4, "strict_dominance": True},
    "SCPC": {"crossovers": 1},
}
CASES = [f"{instance} {name}" for instance in ("la02", "la30") for name in REPRESENTATIONS]  # Figures 4 to 9


def reproduce(
    out: str | os.PathLike[str], *, quick: bool = False, workers: int | None = None, seed: int = 1
) -> pd.DataFrame:
    """Run the experiments, write the report into `out`, and return the claims."""
    scale, title = QUICK if quick else FULL, "CPS-MCPC: Esquivel, Ferrero and Gallard"
    paper = Reproduction("cps", title, out, quick=quick, workers=workers, seed=seed)
    runs, generations = scale["runs"], scale["small"][2]
    history = run_all_cases(paper, scale)
    fewer = run_fewer_crossovers(paper, runs, generations)
    finals = paper.keep("figure-10", lambda: final_populations(runs, generations, seed))
    fronts = analysis.as_fronts(history)
    coverages = {"generations": analysis.coverage_table(fronts), "evaluations": at_equal_evaluations(history)}

    judge_figure_3(paper, fronts)
    judge_figures_4_to_9(paper, fronts)
    judge_figure_10(paper, finals)
    judge_all_cases(paper, coverages, analysis.indicator_table(fronts))
    judge_crossovers(paper, pd.concat([fewer, fronts[fronts["instance"] == CASES[2]]]))
    show(paper, fronts, coverages, finals)
    return paper.write(
        f"{generations:,} generations on the small shops and {scale['medium'][2]:,} on the medium ones, with "
        f"{runs} runs on la02 and la30 and one on each of the others. The paper shows single runs: the "
        "fronts here are those of the first. A case is an instance under one representation."
    )


def run_all_cases(paper: Reproduction, scale: dict[str, Any]) -> pd.DataFrame:
    """Return the history of every method on every case, which stands in the column `instance`."""
    histories = []
    for size in ("small", "medium"):
        instances, population, generations = scale[size]
        algorithms = [
            {"algorithm": "cps-mcpc", "label": f"{method}: {name}", "representation": name}
            | {"population": population, **settings}
            for method, settings in METHODS.items()
            for name in REPRESENTATIONS
        ]
        for name, chosen, runs in ((instances[0], instances[:1], scale["runs"]), (size, instances[1:], 1)):
            shops = {"problem": "job-shop", "instances": chosen, "objectives": OBJECTIVES}
            study = Study([shops], algorithms, runs=runs, generations=generations, seed=paper.seed)
            histories.append(paper.run(name, study).history)
    history = pd.concat(histories, ignore_index=True)
    history.attrs.clear()
    label = history["algorithm"].str.partition(": ")
    return history.assign(instance=history["instance"] + " " + label[2], algorithm=label[0])


def run_fewer_crossovers(paper: Reproduction, runs: int, generations: int) -> pd.DataFrame:
    """Return the fronts of two and of three crossovers a couple on la02, operation-based."""
    shop = {"problem": problems.JobShop.load("la02", objectives=OBJECTIVES), "label": CASES[2]}
    entries = [
        {"algorithm": "cps-mcpc", "label": f"{method} with {count}", **METHODS[method], "crossovers": count}
        for method in READINGS.values()
        for count in (2, 3)
    ]
    study = Study([shop], entries, runs=runs, generations=generations, seed=paper.seed)
    return paper.run("crossovers", study).fronts.drop(columns="solution")


def final_populations(runs: int, generations: int, seed: int) -> pd.DataFrame:
    """Return each run's population and front on la02. A study keeps fronts only, so this calls the loop."""
    toolbox, budget = base.Toolbox(), toolboxes.Budget(generations=generations)
    problems.JobShop.load("la02", objectives=OBJECTIVES).register(toolbox)
    toolbox.register("mate", toolboxes.cx_order)
    toolbox.register("mutate", toolboxes.mut_exchange)
    rows = []
    for method, settings in METHODS.items():
        for run in range(1, runs + 1):
            random.seed(f"{seed} {run}")
            start, front = toolbox.population(n=100), toolboxes.ParetoArchive()
            last, _ = toolboxes.ea_cps(start, toolbox, budget=budget, halloffame=front, **settings)
            rows += [(method, run, "population", *each.fitness.values) for each in last]
            rows += [(method, run, "front", *each.fitness.values) for each in front]
    return pd.DataFrame(rows, columns=["algorithm", "run", "part", *OBJECTIVES])


def at_equal_evaluations(history: pd.DataFrame) -> pd.DataFrame:
    """Return the coverage where the thriftiest run of each number ended. Nothing in CPS reads its budget."""
    spent = history.groupby(["instance", "run", "algorithm"])["evaluations"].max()
    least = spent.groupby(["instance", "run"]).min().rename("least")
    within = history["evaluations"] <= history.join(least, ["instance", "run"])["least"]
    return analysis.coverage_table(history[within])


def by_representation(fronts: pd.DataFrame, method: str) -> pd.DataFrame:
    """Return one method's fronts with the representations in place of the algorithms."""
    own = fronts[fronts["algorithm"] == method]
    own.attrs = {}
    case = own["instance"].str.partition(" ")
    return own.assign(instance=case[0], algorithm=case[2])


def judge_figure_3(paper: Reproduction, fronts: pd.DataFrame) -> None:
    """The three representations under MCPC."""
    coverages = {r: analysis.coverage_table(by_representation(fronts, m)) for r, m in READINGS.items()}
    for better, others in (("operation-based", REPRESENTATIONS[:2]), ("priority-list", ["job-based"])):
        paper.judge(
            f"Fig. 3: in general {better} outperforms {' and '.join(others)}",
            printed="a picture",
            findings={
                reading: all_of(ahead(paired(table, better, b).groupby("instance").mean()) for b in others)
                for reading, table in coverages.items()
            },
            why="Its lead in coverage, with each instance as one observation, must be above zero.",
        )


def judge_figures_4_to_9(paper: Reproduction, fronts: pd.DataFrame) -> None:
    """MCPC against SCPC on the two instances that the paper shows."""
    coverage = analysis.coverage_table(fronts[fronts["instance"].isin(CASES)])
    pairs = {reading: paired(coverage, method, "SCPC") for reading, method in READINGS.items()}
    sizes = fronts.value_counts(["instance", "run", "algorithm"]).unstack()
    more = {reading: sizes[method] - sizes["SCPC"] for reading, method in READINGS.items()}
    paper.claim(
        f"Fig. 4: on {CASES[0]} both methods find 48 points",
        printed=48,
        measured=", ".join(f"{method} {sizes[method][CASES[0]].mean():.1f}" for method in METHODS),
        holds=None,
        why="All 10! priority lists together have a front of 32 points, so the paper decodes or counts "
        "differently. Below, only the order of the counts is compared.",
    )
    paper.judge(
        f"Fig. 4: on {CASES[0]} the two fronts are of similar quality",
        printed="a picture",
        findings={reading: alike(each.loc[CASES[:1]]) for reading, each in pairs.items()},
        why="The lead in coverage must lie within 0.1 of zero.",
    )
    paper.judge(
        "Figs. 5 to 9: MCPC's front is the better",
        printed="five pictures",
        findings={r: all_of(ahead(pairs[r].loc[[c]]).after(f"{c}:") for c in CASES[1:]) for r in READINGS},
        why="Its lead in coverage must be above zero in each of the five cases.",
    )
    paper.judge(
        "Figs. 5 to 9: MCPC finds more points",
        printed="4, 57, 35, 19 and 19 more",
        findings={r: all_of(mean(more[r][c]).above(0).after(f"{c}:") for c in CASES[1:]) for r in READINGS},
        why="The difference must be above zero in each of the five cases.",
    )


def judge_figure_10(paper: Reproduction, finals: pd.DataFrame) -> None:
    """The final populations, on the scale of the best front that any of the runs found."""
    front = analysis.merge_runs(finals[finals["part"] == "front"][OBJECTIVES])[OBJECTIVES]
    last = finals[finals["part"] == "population"].set_index(["algorithm", "run"])[OBJECTIVES]
    runs = ((last - front.mean()) / (front.max() - front.min())).groupby(["algorithm", "run"])
    spread, distance = runs.std().mean(axis=1), np.square(runs.mean()).sum(axis=1) ** 0.5
    for claim, printed, measure, name in (
        ("SCPC's final population is the more diverse", "a picture", spread, "standard deviation"),
        (
            "MCPC's mean individual is nearer to a compromise",
            "MCPC (922, 194), SCPC (1073, 138)",
            distance,
            "distance from the front's mean",
        ),
    ):
        paper.judge(
            f"Fig. 10: {claim}",
            printed=printed,
            findings={r: best(measure.unstack(0)[[m, "SCPC"]], m) for r, m in READINGS.items()},
            why=f"MCPC's {name}, as a share of the best front's range, must be the lower.",
        )


def judge_all_cases(
    paper: Reproduction, coverages: dict[str, pd.DataFrame], indicators: pd.DataFrame
) -> None:
    """Every case at equal generations, as printed, and at equal evaluations."""
    for equal, coverage in coverages.items():
        means = {r: paired(coverage, m, "SCPC").groupby("instance").mean() for r, m in READINGS.items()}
        paper.judge(
            f"Section 7: at equal {equal} MCPC builds the better front in most cases",
            printed="in words" if equal == "generations" else "not tried",
            findings={r: share(each["covers"] > each["covered"]).above(0.5) for r, each in means.items()},
            why=f"The share of the {coverage['instance'].nunique()} cases that it leads must be above half.",
        )
    spacing = indicators.pivot_table("spacing", "instance", "algorithm").dropna()
    paper.judge(
        "Section 7: MCPC's fronts are more evenly distributed in most cases",
        printed="in words",
        findings={r: share(spacing[m] < spacing["SCPC"]).above(0.5) for r, m in READINGS.items()},
        why="The share of the cases in which its spacing is the lower must be above half.",
    )


def judge_crossovers(paper: Reproduction, fronts: pd.DataFrame) -> None:
    """Two, three and four crossovers a couple."""
    volumes = analysis.indicator_table(fronts).pivot(index="run", columns="algorithm", values="hypervolume")
    paper.judge(
        "Section 7: of two to four crossovers a couple, four give the best results",
        printed="in words",
        findings={
            r: best(volumes[[f"{m} with 2", f"{m} with 3", m]], m, highest=True) for r, m in READINGS.items()
        },
        why=f"Its hypervolume on {CASES[2]} must be above each of the others'.",
    )


def show(
    paper: Reproduction, fronts: pd.DataFrame, coverages: dict[str, pd.DataFrame], finals: pd.DataFrame
) -> None:
    """The paper's figures, and the coverage in all cases."""
    first, colours = fronts[fronts["run"] == 1], analysis.palette(METHODS)
    plot = analysis.plot_fronts(by_representation(first, "MCPC"), instance="la04")
    paper.figure(plot, "figure-3", "Figure 3: the representations under MCPC")
    for number, case in enumerate(CASES, 4):
        plot = analysis.plot_fronts(first, instance=case, palette=colours)
        paper.figure(plot, f"figure-{number}", f"Figure {number}: {case}")
    parts = finals[finals["run"] == 1].set_index("part")
    ax = analysis.plot_fronts(parts.loc[["front"]].reset_index(drop=True), palette=colours)
    for method, last in parts.loc[["population"]].groupby("algorithm"):
        ax.plot(*last[OBJECTIVES].to_numpy().T, "x", markersize=4, color=colours[str(method)])
    paper.figure(ax, "figure-10", f"Figure 10: fronts and final populations (crosses), {CASES[2]}")
    for equal, coverage in coverages.items():
        means = coverage.groupby(["instance", "a", "b"], sort=False)["coverage"].mean().reset_index()
        means = means[(means["a"] == "SCPC") | (means["b"] == "SCPC")]
        pooled = means.assign(instance=means["instance"].str.partition(" ")[2])
        plot = analysis.plot_coverage(pooled, palette=colours)
        paper.figure(plot, f"equal-{equal}", f"Coverage at equal {equal}: a box spans the instances")
        table = means.assign(pair="C(" + means["a"] + ", " + means["b"] + ")")
        table = table.pivot_table("coverage", "instance", "pair").reset_index()
        paper.table(table, f"equal-{equal}", f"Mean coverage at equal {equal}")


if __name__ == "__main__":
    print(reproduce("cps-reproduction").to_string())
