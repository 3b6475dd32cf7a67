"""Shahsavari Pour et al. (2014): REGA's operators and parameters, and its schedules for a fuzzy flow shop."""

import os
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
import seaborn as sns

from shopfront import analysis, problems
from shopfront.experiments import Study, StudyResult
from shopfront.experiments.papers.reproduction import Reproduction
from shopfront.experiments.papers.verdicts import best, exactly, mean

# `step` thins out the swept values. The paper makes 20 runs for Figure 4, 10 for Figure 5, and 1 for a row.
FULL = {"runs": 10, "runs_of_figure_5": 20, "step": 1}
QUICK = {"runs": 3, "runs_of_figure_5": 3, "step": 4}

# The paper says neither whether individuals of one fitness all take part, nor what its fuzzy maximum is.
READINGS = {"repeats dropped": False, "repeats kept": True}
MAXIMA = {"the maximum by corners": "corners", "the maximum by ranking": "ranking"}
# Sizes of run are not printed. At the paper's 70 x 200 nearly every run finds the optimum, and all curves
# are flat. Budgets are in evaluations, or a higher rate would simply buy more children.
# With 40 individuals, each twentieth of the crossover rate is one more couple.
FIGURE_4, FIGURE_5 = {"population": 40, "evaluations": 200}, {"population": 20, "evaluations": 400}
CROSSOVERS = {"PMX": "cxPartialyMatched", "CX": "cx_cycle", "OX": "cxOrdered", "uniform": "cx_uniform_order"}
TWENTIETHS, TENTHS = [n / 20 for n in range(1, 21)], [n / 10 for n in range(1, 10)]
# Figure 5: the values tried, and the one that the paper finds best. Of 20, 0.15 is the same elite as 0.11.
SWEEPS: dict[str, tuple[list[Any], Any]] = {
    "mutpb": (TENTHS, 0.5),
    "mutation_decay": (TENTHS, 0.5),
    "elite_rate": (TWENTIETHS[:2] + TWENTIETHS[3:10], 0.11),
    "random_rate": (TENTHS, 0.6),
    "random_decay": (TENTHS, 0.7),
    "generations": ([10, 25, 50, 100, 300], 200),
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
    out: str | os.PathLike[str], *, quick: bool = False, workers: int | None = None, seed: int = 1
) -> pd.DataFrame:
    """Run the experiments, write the report into `out`, and return the claims."""
    scale, title = QUICK if quick else FULL, "REGA: Shahsavari Pour et al., 2014"
    paper = Reproduction("rega", title, out, quick=quick, workers=workers, seed=seed)
    crisp = problems.FlowShop.load("rega6", objectives=["makespan"])
    shops = {reading: problems.FuzzyFlowShop.load("rega10", maximum=m) for reading, m in MAXIMA.items()}
    optima = paper.keep("optima", lambda: pd.concat(map(problems.exhaustive_front, shops.values())))
    optimal = dict(zip(shops, optima["solution"], strict=True))
    crossovers = run_figure_4(paper, crisp, scale["runs"], scale["step"])
    sweeps = run_figure_5(paper, shops["the maximum by corners"], scale["runs_of_figure_5"], scale["step"])
    runs = run_tables(paper, shops, optimal, scale["runs"])

    judge_table_1(paper, crisp)
    judge_figure_4(paper, crossovers)
    judge_figure_5(paper, sweeps)
    judge_sequences(paper, shops, optimal)
    judge_runs(paper, runs)
    show_figures(paper, crossovers, sweeps)
    show_tables(paper, shops, runs)
    return paper.write(
        f"{scale['runs']} runs for each setting, and {scale['runs_of_figure_5']} in Figure 5. "
        "The paper gives no size of run for its figures. "
        + "So that settings can differ, Figure 4 has {population} individuals for {evaluations} evaluations "
        "on rega6, ".format(**FIGURE_4)
        + "and Figure 5 has {population} for {evaluations} on rega10.".format(**FIGURE_5)
    )


def outcomes(result: StudyResult) -> pd.DataFrame:
    """Return the best value of each run beside its settings, its budget and its `reading`."""
    runs = result.fronts.merge(result.settings, on=["instance", "algorithm"])
    return runs.assign(reading=runs["keep_repeats"].map({kept: name for name, kept in READINGS.items()}))


def run_figure_4(paper: Reproduction, shop: problems.FlowShop, runs: int, step: int) -> pd.DataFrame:
    """Four crossovers over the crossover rate, without immigrants."""
    entry = {"algorithm": "rega", "population": FIGURE_4["population"], "random_rate": 0, "elite_rate": 0.05}
    swept = {"mate": [*CROSSOVERS.values()], "cxpb": TWENTIETHS[::step], "keep_repeats": [*READINGS.values()]}
    study = Study([shop], [entry | swept], runs=runs, evaluations=FIGURE_4["evaluations"], seed=paper.seed)
    found = outcomes(paper.run("figure-4", study))
    return found.assign(crossover=found["mate"].map({mate: name for name, mate in CROSSOVERS.items()}))


def run_figure_5(
    paper: Reproduction, shop: problems.FuzzyFlowShop, runs: int, step: int
) -> dict[str, pd.DataFrame]:
    """Each parameter swept, with the others as the paper recommends."""
    sweeps = {}
    for parameter, (tried, printed) in SWEEPS.items():
        values = {parameter: sorted({*tried[::step], tried[-1], printed})}
        entry = {
            "algorithm": "rega",
            "population": FIGURE_5["population"],
            "keep_repeats": [*READINGS.values()],
        }
        case, entry = (
            ({"problem": shop, **values}, entry) if parameter == "generations" else (shop, entry | values)
        )
        study = Study([case], [entry], runs=runs, evaluations=FIGURE_5["evaluations"], seed=paper.seed)
        sweeps[parameter] = outcomes(paper.run(f"figure-5-{parameter}", study, small=True))
    return sweeps


def run_tables(
    paper: Reproduction, shops: dict[str, problems.FuzzyFlowShop], optimal: dict[str, str], runs: int
) -> pd.DataFrame:
    """The printed settings of Tables 4 and 5, under one change of reading at a time."""
    found = []
    for table, population, cxpb, generations in dict.fromkeys(row[:4] for row in EXPERIMENTS):
        for reading, shop in shops.items():
            kept = [*READINGS.values()] if shop.maximum == "corners" else False
            entry = {"algorithm": "rega", "population": population, "cxpb": cxpb, "keep_repeats": kept}
            study = Study([shop], [entry], runs=runs, generations=generations, seed=paper.seed)
            result = paper.run(f"table-{table}-{population}-{shop.maximum}", study, small=True)
            own = outcomes(result).merge(result.runs[["algorithm", "run", "seconds"]])
            reached = own["fuzzy_makespan"] <= shop.makespan(optimal[reading]).rank() + 1e-9
            found.append(own.assign(table=table, reading=own["reading"] + f" and {reading}", optimal=reached))
    return pd.concat(found, ignore_index=True)


def judge_table_1(paper: Reproduction, shop: problems.FlowShop) -> None:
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


def by_run(runs: pd.DataFrame, value: str, setting: str) -> dict[str, pd.DataFrame]:
    """For each reading, a table of the mean value by run and setting. Runs of one number share a seed."""
    return {r: runs[runs["reading"] == r].pivot_table(value, "run", setting, observed=True) for r in READINGS}


def judge_figure_4(paper: Reproduction, runs: pd.DataFrame) -> None:
    """The best crossover and the best rates."""
    bands = pd.cut(runs["cxpb"], [0, 0.39, 0.6, 1], labels=["below 0.4", "0.4 to 0.6", "above 0.6"])
    for claim, setting, winner in (
        ("OX gives better answers than the other crossovers", "crossover", "OX"),
        ("crossover rates from 0.4 to 0.6 give better results", "band", "0.4 to 0.6"),
    ):
        tables = by_run(runs.assign(band=bands), "makespan", setting)
        paper.judge(
            f"Fig. 4: {claim}",
            printed=f"{winner} is best",
            findings={reading: best(table, winner) for reading, table in tables.items()},
            why="At equal evaluations its mean makespan must be below each of the others'.",
        )


def judge_figure_5(paper: Reproduction, sweeps: dict[str, pd.DataFrame]) -> None:
    """The recommended value of each parameter."""
    for parameter, runs in sweeps.items():
        tables, printed = by_run(runs, "fuzzy_makespan", parameter), SWEEPS[parameter][1]
        if parameter == "generations":  # more are never worse, so the best number is one that is enough
            claim, why = (
                "200 generations are enough",
                "300 must gain less than 0.1, a quarter of a unit of time.",
            )
            findings = {r: mean(each[200] - each[300]).below(0.1).after("gain") for r, each in tables.items()}
        else:
            claim = f"{printed} is the best value of {parameter}"
            why = "At equal evaluations its mean must be below that of each other value."
            findings = {reading: best(table, printed) for reading, table in tables.items()}
        paper.judge(f"Fig. 5: {claim}", printed=printed, findings=findings, why=why)


def judge_sequences(
    paper: Reproduction, shops: dict[str, problems.FuzzyFlowShop], optimal: dict[str, str]
) -> None:
    """The printed optimum and sequences against the `optimal` sequence of each shop."""
    optima, printed = {r: shop.makespan(optimal[r]) for r, shop in shops.items()}, (145, 186, 186, 232)
    paper.judge(
        "Section 4: the optimal fuzzy makespan of Table 2",
        printed=f"{printed}, ranked 76.95",
        findings={r: exactly(t.corners == printed, f"{t}, ranked {t.rank():.4f}") for r, t in optima.items()},
        why="All 10! sequences were tried.",
    )
    for number in (4, 5):
        sequences, findings = [row[4] for row in EXPERIMENTS if row[0] == number], {}
        for reading, shop in shops.items():
            missed = [str(row) for row, s in enumerate(sequences, 1) if shop.makespan(s) != optima[reading]]
            findings[reading] = exactly(
                not missed, f"rows {', '.join(missed)} miss it" if missed else "all do"
            )
        paper.judge(
            f"Table {number}: every printed sequence has the optimal makespan",
            printed=f"all {len(sequences)} do",
            findings=findings,
            why="Each is evaluated, and compared with the optimum under the same maximum.",
        )


def judge_runs(paper: Reproduction, runs: pd.DataFrame) -> None:
    """The printed settings, run again."""
    reached = runs.pivot_table("optimal", ["reading", "run"], "population", sort=False).mean(axis=1)
    paper.judge(
        "Tables 4 and 5: REGA reaches the optimum with the printed settings",
        printed="one run for each row",
        findings={r: mean(reached[r]).above(0.5) for r in runs["reading"].unique()},
        why="Averaged over the seven settings, the share of such runs must be above half.",
    )
    seconds = runs[runs["table"] == 4].groupby("population")["seconds"].median()
    paper.claim(
        "Tables 3 and 4: REGA takes less time than the algorithm of Lai and Wu",
        printed="8 to 22 s against 91 to 283 s",
        measured=f"{seconds.min():.2f} to {seconds.max():.2f} s",
        holds=None,
        why="Their algorithm is not run here, and the machines and languages differ.",
    )


def show_figures(paper: Reproduction, crossovers: pd.DataFrame, sweeps: dict[str, pd.DataFrame]) -> None:
    """Figures 4 and 5, with standard errors."""
    look: dict[str, Any] = {"errorbar": "se", "markers": True, "err_kws": {"alpha": 0.1, "linewidth": 0}}
    figure, panels = plt.subplots(1, 2, figsize=(9.6, 3.8), sharey=True, layout="constrained")
    for ax, (reading, runs) in zip(panels, crossovers.groupby("reading"), strict=True):
        series: dict[str, Any] = {"hue": "crossover", "style": "crossover", "legend": ax is panels[0]}
        sns.lineplot(
            runs, x="cxpb", y="makespan", palette=analysis.palette(CROSSOVERS), ax=ax, **series, **look
        )
        ax.set(title=reading, xlabel="crossover rate")
    sns.despine(figure)
    paper.figure(figure, "figure-4", "Figure 4: the mean makespan on rega6, with its standard error")

    figure, panels = plt.subplots(2, 3, figsize=(9.6, 5.6), sharey=True, layout="constrained")
    for ax, (parameter, runs) in zip(panels.flat, sweeps.items(), strict=False):
        series = {"hue": "reading", "style": "reading", "legend": parameter == "generations"}
        sns.lineplot(runs, x=parameter, y="fuzzy_makespan", ax=ax, **series, **look)
        ax.axvline(SWEEPS[parameter][1], color="grey", linestyle=":")
        ax.set_ylabel("ranked fuzzy makespan")
    sns.despine(figure)
    paper.figure(
        figure, "figure-5", "Figure 5: means and standard errors on rega10; dotted, the paper's choice"
    )


def show_tables(paper: Reproduction, shops: dict[str, problems.FuzzyFlowShop], runs: pd.DataFrame) -> None:
    """Tables 4 and 5: each printed sequence under both maxima, and how often its setting succeeds."""
    columns = ["table", "population", "cxpb", "generations", "printed sequence", "printed seconds"]
    rows = pd.DataFrame(EXPERIMENTS, columns=columns)
    for reading, shop in shops.items():
        rows[f"with {reading}"] = [str(shop.makespan(sequence)) for sequence in rows["printed sequence"]]
    reached = runs.pivot_table("optimal", "population", "reading", sort=False)
    rows = rows.join(reached.add_prefix("share of optimal runs, "), on="population")
    for number, table in rows.groupby("table"):
        paper.table(
            table.drop(columns="table"), f"table-{number}", f"Table {number}, evaluated and run again"
        )


if __name__ == "__main__":
    print(reproduce("rega-reproduction").to_string())
