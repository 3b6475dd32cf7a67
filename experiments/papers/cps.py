"""Esquivel, Ferrero and Gallard: CPS-MCPC against CPS-SCPC on job shops, under three representations."""

import os
import random
from typing import Any

import numpy as np
import pandas as pd
from deap import base

from shopfront import analysis, problems, toolboxes
from shopfront.experiments import Study
from shopfront.experiments.papers.reproduction import Reproduction, duel

# For each size of shop: the instances, the population and the generations.
FULL: dict[str, Any] = {
    "runs": 5,
    "small": (["la01", "la02", "la03", "la04", "la05"], 100, 1000),
    "medium": (["la26", "la27", "la28", "la29", "la30"], 20, 5000),
}
QUICK: dict[str, Any] = {"runs": 2, "small": (["la02", "la04"], 100, 50), "medium": (["la30"], 20, 250)}

OBJECTIVES = ["makespan", "mean_absolute_deviation"]
REPRESENTATIONS = ["priority-list", "job-based", "operation-based"]
# Figures 4 to 9: the points that MCPC and SCPC found.
FIGURES = {
    4: ("la02 priority-list", 48, 48),
    5: ("la02 job-based", 19, 15),
    6: ("la02 operation-based", 91, 34),
    7: ("la30 priority-list", 58, 23),
    8: ("la30 job-based", 38, 19),
    9: ("la30 operation-based", 44, 25),
}
MEAN_INDIVIDUALS = "MCPC (922, 194), SCPC (1073, 138)"


def reproduce(
    out: str | os.PathLike[str], *, quick: bool = False, workers: int | None = None
) -> pd.DataFrame:
    """Run the experiments, write the report into `out`, and return the claims."""
    scale = QUICK if quick else FULL
    paper = Reproduction("cps", "CPS-MCPC: Esquivel, Ferrero and Gallard", out, quick=quick, workers=workers)
    histories = []
    for size in ("small", "medium"):
        instances, population, generations = scale[size]
        shops = {"problem": "job-shop", "instances": instances, "objectives": OBJECTIVES}
        algorithms = [
            {"algorithm": f"cps-{name.lower()}", "label": f"{name} {{representation}}"}
            | {"representation": REPRESENTATIONS, "population": population}
            for name in ("MCPC", "SCPC")
        ]
        study = Study([shops], algorithms, runs=scale["runs"], generations=generations)
        histories.append(paper.run(size, study).history)
    history = pd.concat(histories, ignore_index=True)
    history.attrs.clear()
    method, representation = history["algorithm"].str[:4], history["algorithm"].str[5:]

    figure_3(paper, analysis.as_fronts(history.assign(algorithm=representation)[method == "MCPC"]))
    cases = history.assign(instance=history["instance"] + " " + representation, algorithm=method)
    figures_4_to_9(paper, analysis.as_fronts(cases))
    all_cases(paper, cases)
    figure_10(paper, scale["runs"], scale["small"][2])
    number_of_crossovers(paper, scale["runs"], scale["small"][2])
    return paper.write(
        f"{scale['runs']} runs of each method and representation, for {scale['small'][2]:,} generations "
        f"on the small shops and {scale['medium'][2]:,} on the medium ones. The paper shows single runs: "
        "the fronts here are those of the first run, and the verdicts rest on all."
    )


def figure_3(paper: Reproduction, fronts: pd.DataFrame) -> None:
    """The three representations under MCPC."""
    plot = analysis.plot_fronts(fronts[fronts["run"] == 1], instance="la04")
    paper.figure(plot, "figure-3", "Figure 3: the representations under MCPC")
    coverage = analysis.coverage_table(fronts)
    for better, worse in ((2, 0), (2, 1), (0, 1)):
        found = duel(coverage, REPRESENTATIONS[better], REPRESENTATIONS[worse])
        paper.claim(
            f"Fig. 3: {REPRESENTATIONS[better]} outperforms {REPRESENTATIONS[worse]} in general",
            printed="a picture",
            measured=found,
            holds=found.significant,
            why="Over all instances it must be ahead in coverage, with p < 0.05.",
        )


def figures_4_to_9(paper: Reproduction, fronts: pd.DataFrame) -> None:
    """MCPC against SCPC on the two instances that the paper shows."""
    coverage = analysis.coverage_table(fronts)
    sizes = fronts.value_counts(["instance", "algorithm", "run"]).groupby(["algorithm", "instance"]).mean()
    for number, (case, many, single) in FIGURES.items():
        plot = analysis.plot_fronts(fronts[fronts["run"] == 1], instance=case)
        paper.figure(plot, f"figure-{number}", f"Figure {number}: {case}")
        found, alike = duel(coverage, "MCPC", "SCPC", case), many == single
        mcpc, scpc = sizes["MCPC", case], sizes["SCPC", case]
        paper.claim(
            f"Fig. {number}, {case}: MCPC finds {'as many points as' if alike else 'more points than'} SCPC",
            printed=f"{many} against {single}",
            measured=f"{mcpc:.1f} against {scpc:.1f}",
            holds=abs(mcpc - scpc) <= 0.1 * scpc if alike else mcpc > scpc,
            why=f"The mean sizes of the fronts {'may differ by a tenth' if alike else 'are compared'}.",
        )
        paper.claim(
            f"Fig. {number}, {case}: MCPC's front is {'of similar quality' if alike else 'the better'}",
            printed="a picture",
            measured=found,
            holds=abs(found.lead) <= 0.1 if alike else found.lead > 0,
            why=f"The mean coverages {'may differ by 0.1' if alike else 'are compared'}.",
        )


def all_cases(paper: Reproduction, history: pd.DataFrame) -> None:
    """Every instance and representation at equal generations, as printed, and at equal evaluations."""
    spent = history.groupby(["instance", "run", "algorithm"])["evaluations"].max()
    # Nothing in CPS depends on its budget, so a run cut short is a run with a smaller one.
    least = history.join(spent.groupby(["instance", "run"]).min().rename("least"), ["instance", "run"])[
        "least"
    ]
    table = spent.unstack().groupby("instance").mean().round().add_prefix("evaluations of ")
    for equal, rows in (("generations", history), ("evaluations", history[history["evaluations"] <= least])):
        coverage = analysis.coverage_table(rows)
        means = coverage.pivot_table("coverage", "instance", "a")
        table = table.join(means.set_axis([f"C(MCPC, SCPC), {equal}", f"C(SCPC, MCPC), {equal}"], axis=1))
        pooled = analysis.plot_coverage(coverage.assign(instance=coverage["instance"].str[5:]))
        paper.figure(pooled, f"equal-{equal}", f"Coverage on all instances at equal {equal}")
        wins = (means["MCPC"] > means["SCPC"]).sum()
        paper.claim(
            f"Section 7: MCPC builds the better front in most cases, at equal {equal}",
            printed="in words" if equal == "generations" else "not tried",
            measured=f"{wins} of {len(means)} cases; {duel(coverage, 'MCPC', 'SCPC')}",
            holds=wins > len(means) / 2,
            why="A case is an instance and a representation, won by the greater mean coverage.",
        )
    paper.table(table.reset_index(), "cases", "Mean coverage at equal generations and at equal evaluations")
    spacing = analysis.indicator_table(history).pivot_table("spacing", "instance", "algorithm").dropna()
    wins = (spacing["MCPC"] < spacing["SCPC"]).sum()
    paper.claim(
        "Section 7: MCPC's fronts are more evenly distributed",
        printed="in words",
        measured=f"{wins} of {len(spacing)} cases",
        holds=wins > len(spacing) / 2,
        why="Its mean spacing must be the lower in most cases.",
    )


def figure_10(paper: Reproduction, runs: int, generations: int) -> None:
    """The final populations. A study keeps fronts only, so this calls the loop itself."""
    toolbox, budget = base.Toolbox(), toolboxes.Budget(generations=generations)
    problems.JobShop.load("la02", objectives=OBJECTIVES).register(toolbox)
    toolbox.register("mate", toolboxes.cx_order)
    toolbox.register("mutate", toolboxes.mut_exchange)
    logbooks: dict[str, list[Any]] = {"MCPC": [], "SCPC": []}
    finals = {name: np.empty((runs, 100, 2)) for name in logbooks}
    for name, crossovers in (("MCPC", 4), ("SCPC", 1)):
        for run in range(runs):
            random.seed(run)
            last, logbook = toolboxes.ea_cps(
                toolbox.population(n=100), toolbox, budget=budget, crossovers=crossovers
            )
            finals[name][run] = [each.fitness.values for each in last]
            logbooks[name].append(logbook)

    ax = analysis.plot_fronts({name: each[0] for name, each in logbooks.items()})
    for name, colour in analysis.palette(finals).items():
        ax.plot(*finals[name][0].T, "x", markersize=4, color=colour)
    paper.figure(ax, "figure-10", "Figure 10: fronts and final populations (crosses), la02 operation-based")

    front = analysis.merge_runs([*logbooks["MCPC"], *logbooks["SCPC"]])[OBJECTIVES].to_numpy()
    scaled = {name: (each - front.mean(axis=0)) / np.ptp(front, axis=0) for name, each in finals.items()}
    spread = {name: each.std(axis=1).mean() for name, each in scaled.items()}
    distance = {name: np.linalg.norm(each.mean(axis=1), axis=1).mean() for name, each in scaled.items()}
    paper.claim(
        "Fig. 10: SCPC's final population is the more diverse",
        printed="a picture",
        measured=f"{spread['SCPC']:.2f} against {spread['MCPC']:.2f}",
        holds=spread["SCPC"] > spread["MCPC"],
        why="These are the standard deviations of the objectives, as shares of the best front's range.",
    )
    paper.claim(
        "Fig. 10: MCPC's mean individual is nearer to a compromise",
        printed=MEAN_INDIVIDUALS,
        measured=", ".join(
            "{} ({:.0f}, {:.0f})".format(n, *each.mean(axis=(0, 1))) for n, each in finals.items()
        ),
        holds=distance["MCPC"] < distance["SCPC"],
        why=f"It is {distance['MCPC']:.2f} ranges from the front's mean; SCPC's, {distance['SCPC']:.2f}.",
    )


def number_of_crossovers(paper: Reproduction, runs: int, generations: int) -> None:
    """Two, three and four crossovers a couple."""
    shop = problems.JobShop.load("la02", objectives=OBJECTIVES)
    entry = {"algorithm": "cps-mcpc", "label": "{crossovers}", "crossovers": [2, 3, 4]}
    result = paper.run("crossovers", Study([shop], [entry], runs=runs, generations=generations))
    means = result.indicators.groupby("algorithm")["hypervolume"].mean()
    paper.claim(
        "Section 7: more crossovers a couple, from 2 to 4, give better results",
        printed="4 is best",
        measured=", ".join(f"{crossovers}: {mean:.3f}" for crossovers, mean in means.items()),
        holds=means.idxmax() == "4",
        why="Four must have the greatest mean hypervolume on la02, operation-based.",
    )


if __name__ == "__main__":
    print(reproduce("cps-reproduction").to_string())
