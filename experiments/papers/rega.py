"""Shahsavari Pour et al. (2014): REGA's operators and parameters, and its schedules for a fuzzy flow shop."""

import os
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
import seaborn as sns

from shopfront import analysis, problems
from shopfront.experiments import Study, StudyResult
from shopfront.experiments.papers.reproduction import Reproduction

# `step` thins out the swept values.
FULL = {"runs_of_figure_4": 20, "runs": 10, "step": 1}
QUICK = {"runs_of_figure_4": 4, "runs": 3, "step": 4}

# Not printed. At the paper's 70 x 200 nearly every run finds the optimum, and all curves are flat.
SHORT_POPULATION, SHORT_GENERATIONS = 10, 15
# For Figure 4: with 40 individuals, each twentieth of the crossover rate is one more couple.
WIDE_POPULATION, WIDE_GENERATIONS = 40, 5
CROSSOVERS = {"PMX": "cxPartialyMatched", "CX": "cx_cycle", "OX": "cxOrdered", "uniform": "cx_uniform_order"}
TWENTIETHS, TENTHS = [n / 20 for n in range(1, 21)], [n / 10 for n in range(1, 10)]
# Figure 5: the values tried, and the one that the paper finds best.
SWEEPS: dict[str, tuple[list[Any], Any]] = {
    "mutpb": (TENTHS, 0.5),
    "mutation_decay": (TENTHS, 0.5),
    "elite_rate": (TWENTIETHS[:10], 0.11),
    "random_rate": (TENTHS, 0.6),
    "random_decay": (TENTHS, 0.7),
    "generations": ([10, 25, 50, 100, 150, 200, 250, 300], 200),
}
# Tables 4 and 5: population, crossover rate, generations, sequence and CPU seconds.
EXPERIMENTS = [
    (4, 35, 0.55, 60, "4 1 6 9 7 2 5 3 8 10", 8.38),
    (4, 40, 0.6, 70, "4 6 1 9 7 2 5 3 8 10", 10.02),
    (4, 45, 0.65, 80, "4 9 6 1 7 2 5 3 8 10", 13.43),
    (4, 50, 0.7, 90, "6 4 9 5 3 1 7 2 8 10", 15.93),
    (4, 55, 0.75, 100, "1 4 6 9 7 2 5 3 8 10", 18.49),
    (4, 60, 0.8, 110, "1 4 6 9 5 2 7 3 8 10", 21.88),
    (5, 70, 0.5, 200, "1 6 4 9 5 3 7 2 8 10", 35.03),
    (5, 70, 0.5, 200, "6 1 4 5 9 3 7 2 8 10", 35.81),
    (5, 70, 0.5, 200, "6 4 9 1 5 3 7 2 8 10", 37.44),
    (5, 70, 0.5, 200, "1 6 4 9 5 2 7 3 8 10", 36.50),
]


def reproduce(
    out: str | os.PathLike[str], *, quick: bool = False, workers: int | None = None
) -> pd.DataFrame:
    """Run the experiments, write the report into `out`, and return the claims."""
    scale = QUICK if quick else FULL
    paper = Reproduction("rega", "REGA: Shahsavari Pour et al., 2014", out, quick=quick, workers=workers)
    crisp = problems.FlowShop.load("rega6", objectives=["makespan"])
    fuzzy = problems.FuzzyFlowShop.load("rega10")
    example_1(paper, crisp)
    figure_4(paper, crisp, scale["runs_of_figure_4"], scale["step"])
    figure_5(paper, fuzzy, scale["runs"], scale["step"])
    tables_4_and_5(paper, fuzzy, scale["runs"])
    return paper.write(
        f"Figure 4 has {scale['runs_of_figure_4']} runs for each point, on rega6. Figure 5 and the tables "
        f"have {scale['runs']}, on rega10. The paper gives no size of run for its figures. So that "
        f"settings can differ, Figure 4 uses {WIDE_POPULATION} individuals for {WIDE_GENERATIONS} "
        f"generations, and Figure 5 {SHORT_POPULATION} for {SHORT_GENERATIONS}."
    )


def example_1(paper: Reproduction, shop: problems.FlowShop) -> None:
    """The optimum of the crisp example, by exhaustive search."""
    optimum, sequence = problems.exhaustive_front(shop).iloc[0]
    why = "All 6! sequences were tried."
    paper.claim(
        "Table 1: the least makespan", printed=425, measured=f"{optimum:g}", holds=optimum == 425, why=why
    )
    printed = shop.evaluate("3 5 4 6 2 1")["makespan"]
    paper.claim(
        "Table 1: the optimal sequence",
        printed="3 5 4 6 2 1",
        measured=sequence,
        holds=printed == optimum,
        why=f"The printed sequence has the makespan {printed:g}.",
    )


def figure_4(paper: Reproduction, shop: problems.FlowShop, runs: int, step: int) -> None:
    """Four crossovers over the crossover rate, without immigrants."""
    fixed = {"algorithm": "rega", "population": WIDE_POPULATION, "random_rate": 0, "elite_rate": 0.05}
    entries = [
        {**fixed, "label": n, "mate": mate, "cxpb": TWENTIETHS[::step]} for n, mate in CROSSOVERS.items()
    ]
    result = paper.run("figure-4", Study([shop], entries, runs=runs, generations=WIDE_GENERATIONS))
    best = result.fronts.merge(result.sweeps).rename(columns={"base": "crossover", "cxpb": "crossover rate"})

    _, ax = plt.subplots(figsize=(6.4, 4), layout="constrained")
    look: dict[str, Any] = {"hue": "crossover", "style": "crossover", "markers": True, "dashes": False}
    look |= {"palette": analysis.palette(CROSSOVERS), "err_kws": {"alpha": 0.08, "linewidth": 0}}
    sns.lineplot(best, x="crossover rate", y="makespan", errorbar="se", ax=ax, **look)
    sns.move_legend(ax, "upper left", bbox_to_anchor=(1, 1), frameon=False)
    sns.despine(ax=ax)
    paper.figure(ax, "figure-4", "Figure 4: the mean makespan on rega6, with its standard error")

    bands = pd.cut(best["crossover rate"], [0, 0.39, 0.6, 1], labels=["below 0.4", "0.4 to 0.6", "above 0.6"])
    for claim, groups, winner in (
        ("OX gives better answers than the other crossovers", best["crossover"], "OX"),
        ("crossover rates from 0.4 to 0.6 give better results", bands, "0.4 to 0.6"),
    ):
        means = best.groupby(groups, observed=True)["makespan"].mean()
        paper.claim(
            f"Fig. 4: {claim}",
            printed=f"{winner} is best",
            measured=", ".join(f"{name}: {mean:.2f}" for name, mean in means.items()),
            holds=(means[winner] < means.drop(winner)).all(),
            why="Its mean makespan must be the lowest.",
        )


def figure_5(paper: Reproduction, shop: problems.FuzzyFlowShop, runs: int, step: int) -> None:
    """Each parameter swept, with the others as the paper recommends."""
    figure, panels = plt.subplots(2, 3, figsize=(9.6, 5.6), sharey=True, layout="constrained")
    for ax, (parameter, (tried, printed)) in zip(panels.flat, SWEEPS.items(), strict=True):
        case: dict[str, Any] = {"problem": shop, "generations": SHORT_GENERATIONS}
        entry: dict[str, Any] = {"algorithm": "rega", "population": SHORT_POPULATION}
        (case if parameter == "generations" else entry)[parameter] = sorted({*tried[::step], printed})
        best = with_settings(
            paper.run(f"figure-5-{parameter}", Study([case], [entry], runs=runs), small=True)
        )
        sns.lineplot(best, x=parameter, y="fuzzy_makespan", errorbar="se", marker="o", ax=ax)
        ax.axvline(printed, color="grey", linestyle=":")
        ax.set_ylabel("ranked fuzzy makespan")

        values = best.groupby(parameter)["fuzzy_makespan"]
        means, errors = values.mean(), values.sem()
        leader: Any = means.idxmin()
        paper.claim(
            f"Fig. 5: the best value of {parameter}",
            printed=printed,
            measured=f"{leader:g}, with a mean of {means[leader]:.2f} against {means[printed]:.2f}",
            holds=means[printed] - means[leader] <= 2 * (errors[printed] ** 2 + errors[leader] ** 2) ** 0.5,
            why="The printed value must come within two standard errors of the best.",
        )
    sns.despine(figure)
    paper.figure(
        figure, "figure-5", "Figure 5: means and standard errors on rega10; dotted, the paper's choice"
    )


def tables_4_and_5(paper: Reproduction, shop: problems.FuzzyFlowShop, runs: int) -> None:
    """The printed settings run again, and the printed sequences evaluated."""
    optimum, sequence = problems.exhaustive_front(shop).iloc[0]
    rows: list[dict[str, Any]] = []
    for table, population, cxpb, generations, printed, seconds in EXPERIMENTS:
        settings = {"population": population, "cxpb": cxpb}
        study = Study([shop], [{"algorithm": "rega", **settings}], runs=runs, generations=generations)
        result = paper.run(f"table-{table}-{population}", study, small=True)  # Table 5 has one setting
        found = result.fronts.sort_values("fuzzy_makespan", kind="stable")
        shown = found.iloc[len(rows) % runs if table == 5 else 0]
        rows.append(
            {"table": table, **settings, "generations": generations}
            | {"fitness": f"{shown['fuzzy_makespan']:.4f}", "sequence": shown["solution"]}
            | {"optimal runs": (found["fuzzy_makespan"] <= optimum + 1e-9).sum()}
            | {"seconds": result.runs["seconds"].mean(), "printed seconds": seconds}
            | {"printed sequence": printed, "its makespan": corners(shop, printed)}
        )
    both = pd.DataFrame(rows)

    paper.claim(
        "Section 4: the optimal fuzzy makespan of Table 2, and its fitness",
        printed="(145, 186, 186, 232), 76.95",
        measured=f"{corners(shop, sequence)}, {optimum:.4f}",
        holds=corners(shop, sequence) == "(145, 186, 186, 232)" and 76.95 <= optimum < 76.96,
        why="All 10! sequences were tried.",
    )
    for number in (4, 5):
        own = both[both["table"] == number].drop(columns="table").reset_index(drop=True)
        paper.table(
            own, f"table-{number}", f"Table {number}: the best sequences of {runs} runs for each setting"
        )
        missed = [str(row + 1) for row in own.index[own["its makespan"] != corners(shop, sequence)]]
        paper.claim(
            f"Table {number}: every printed sequence has the optimal makespan",
            printed=f"{len(own)} of {len(own)}",
            measured=f"{len(own) - len(missed)} of {len(own)}",
            holds=not missed,
            why=f"Rows that miss it: {', '.join(missed) or 'none'}.",
        )
        reached = own.drop_duplicates("population")["optimal runs"]
        paper.claim(
            f"Table {number}: REGA reaches the optimum with the printed settings",
            printed="one run for each row",
            measured=f"{', '.join(map(str, reached))} of {runs} runs",
            holds=min(reached) > runs / 2,
            why="Most runs of each setting must reach it.",
        )
    paper.claim(
        "Tables 3 and 4: REGA takes less time than the algorithm of Lai and Wu",
        printed="8 to 22 s against 91 to 283 s",
        measured=f"{both['seconds'][:6].min():.2f} to {both['seconds'][:6].max():.2f} s",
        holds=None,
        why="Their algorithm is not run here, and the machines and languages differ.",
    )


def with_settings(result: StudyResult) -> pd.DataFrame:
    """Return the best value of each run beside its settings and budget."""
    return result.fronts.merge(result.settings, on=["instance", "algorithm"])


def corners(shop: problems.FuzzyFlowShop, sequence: str) -> str:
    """Write a sequence's fuzzy makespan as the paper does."""
    return f"({', '.join(f'{corner:g}' for corner in shop.describe(sequence)['makespan'])})"


if __name__ == "__main__":
    print(reproduce("rega-reproduction").to_string())
