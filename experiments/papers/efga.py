"""Meloni, Naso and Turchiano: EFGA against NSGA-II and MOGALS on two setup coordination problems."""

import os

import pandas as pd

from shopfront import analysis, problems
from shopfront.experiments import Study, StudyResult
from shopfront.experiments.papers.reproduction import Reproduction, duel

FULL = {"runs": 10, "most_evaluations": 40_000}
QUICK = {"runs": 5, "most_evaluations": 10_000}

OBJECTIVES = ["shape_changeovers", "color_changeovers", "total_changeovers"]
LABELS = {"efga": "EFGA", "nsga2": "NSGA-II", "mogals": "MOGALS"}
BASELINES = ["NSGA-II", "MOGALS"]
BUDGETS = [1250, 2500, 5000, 10_000, 20_000, 40_000]
# The exact front. Each of its points has one changeover between any two batches, and none has fewer.
FRONT_26 = pd.DataFrame([(shapes, 25 - shapes, 25) for shapes in range(9, 21)], columns=OBJECTIVES)

# Table II: the mean found and true points, by budget.
TABLE_II = {
    "EFGA": {1250: (6.9, 3.3), 2500: (7.5, 7.2), 5000: (8.8, 8.7), 10_000: (9, 9)},
    "NSGA-II": {5000: (3.3, 2.3), 10_000: (4.5, 3.4), 20_000: (5.8, 5.4), 40_000: (7.1, 6.5)},
    "MOGALS": {5000: (5.5, 1.6), 10_000: (5.8, 4.9), 20_000: (6.1, 4.8), 40_000: (7.3, 6.9)},
}
TABLE_IV = pd.DataFrame(
    [
        ("EFGA", "NSGA-II", 0.9188, 1),
        ("EFGA", "MOGALS", 0.9319, 1),
        ("NSGA-II", "EFGA", 0.1410, 0.0506),
        ("NSGA-II", "MOGALS", 0.6075, 0.5306),
        ("MOGALS", "EFGA", 0.0613, 0.0886),
        ("MOGALS", "NSGA-II", 0.2160, 0.4754),
    ],
    columns=["a", "b", "all pairs", "unions"],
).set_index(["a", "b"])
TABLE_V = pd.DataFrame(
    [(65.8, 0.859, 79, 0.523), (35.5, 1.149, 61, 0.963), (37.9, 1.247, 49, 1.495)],
    pd.Index(LABELS.values(), name="algorithm"),
    ["N", "S", "N of union", "S of union"],
)


def reproduce(
    out: str | os.PathLike[str], *, quick: bool = False, workers: int | None = None
) -> pd.DataFrame:
    """Run the experiments, write the report into `out`, and return the claims."""
    scale = QUICK if quick else FULL
    paper = Reproduction("efga", "EFGA: Meloni, Naso and Turchiano", out, quick=quick, workers=workers)
    runs, most = scale["runs"], scale["most_evaluations"]
    algorithms = [{"algorithm": name, "label": label} for name, label in LABELS.items()]
    small, large = (problems.SetupCoordination.load(f"meloni{n}", objectives=OBJECTIVES) for n in (9, 26))

    cases = [{"problem": small, "label": str(n), "evaluations": n} for n in BUDGETS if n <= most]
    table_2(
        paper, paper.run("meloni9", Study(cases, algorithms, runs=runs)), problems.exhaustive_front(small)
    )
    result = paper.run("meloni26", Study([large], algorithms, runs=runs, evaluations=most))
    table_4(paper, result)
    table_5(paper, result)
    return paper.write(
        f"{runs} runs of each algorithm on the paper's two instances, with {most:,} evaluations on meloni26, "
        "for which no budget is printed. EFGA's parameters are not printed either, and were chosen on "
        "these instances, while the baselines keep their defaults. "
        ""
        "A point is an objective vector, and true points are counted against the exact fronts."
    )


def table_2(paper: Reproduction, result: StudyResult, exact: pd.DataFrame) -> None:
    """Found and true points on the small instance, by budget."""
    counts = analysis.indicator_table(result.fronts, reference=exact[OBJECTIVES])
    counts = counts.assign(evaluations=counts["instance"].astype(int))
    kinds = ["found_points", "true_points"]
    table = counts.melt(["algorithm", "evaluations", "run"], kinds, "points")
    table = table.pivot_table("value", ["algorithm", "evaluations", "points"], "run").add_prefix("run ")
    printed = [TABLE_II[name].get(n, (None, None))[kinds.index(kind)] for name, n, kind in table.index]
    table = table.assign(mean=table.mean(axis=1), printed=pd.Series(printed, table.index, float))
    paper.table(table.reset_index(), "table-2", "Table II: found and true points on meloni9")

    share = counts.pivot_table("true_points", "evaluations", "algorithm") / len(exact)
    paper.claim(
        "Table II: the true front of meloni9 has nine solutions",
        printed=9,
        measured=f"{len(exact)} points",
        holds=len(exact) == 9 or None,
        why="All 9! sequences were tried. Any other count is not one of objective vectors under this model.",
    )
    for budget, text, least in ((10_000, "the whole front in every run", 1), (2500, "over 80% of it", 0.801)):
        found = share["EFGA"].loc[:budget].iloc[-1]
        paper.claim(
            f"Section 5: within {budget:,} evaluations EFGA finds {text}",
            printed=f"{TABLE_II['EFGA'][budget][1] / 9:.0%}",
            measured=f"{found:.0%}",
            holds=found >= least,
            why="This is the mean share of the exact front that a run finds.",
        )
    for baseline in BASELINES:
        level = share.index[share[baseline] >= share["EFGA"].loc[:2500].iloc[-1]]
        paper.claim(
            f"Section 5: {baseline} needs ten times the evaluations to match EFGA at 2,500",
            printed="25,000 or more",
            measured=f"{level[0]:,}" if len(level) else f"more than {share.index[-1]:,}",
            holds=level[0] >= 25_000 if len(level) else share.index[-1] >= 25_000 or None,
            why="This is the least budget at which it finds as many true points.",
        )


def table_4(paper: Reproduction, result: StudyResult) -> None:
    """Coverage on the large instance, over all pairs of runs and between the unions."""
    pairs = analysis.coverage_table(result.fronts, pairing="all")
    unions = analysis.coverage_table(result.fronts, pairing="union").set_index(["a", "b"])["coverage"]
    table = pd.DataFrame({"all pairs": pairs.groupby(["a", "b"])["coverage"].mean(), "unions": unions})
    paper.table(beside(TABLE_IV, table), "table-4", "Table IV: C(a, b) on meloni26")
    paper.figure(analysis.plot_coverage(pairs), "coverage", "Table IV as box plots, over all pairs of runs")
    for baseline in BASELINES:
        there, back = ("EFGA", baseline), (baseline, "EFGA")
        by_run = duel(result.coverage, *there)
        printed, measured = (
            f"C = {each[there]:.2f} against {each[back]:.2f}"
            for each in (TABLE_IV["all pairs"], table["all pairs"])
        )
        paper.claim(
            f"Table IV: EFGA ends on a better front than {baseline}",
            printed=printed,
            measured=f"{measured} (p = {by_run.p:.2g})",
            holds=by_run.significant,
            why="These are means over all pairs of runs. Paired by run, it must be ahead with p < 0.05.",
        )
        paper.claim(
            f"Table IV: the union of EFGA's fronts covers that of {baseline}, and not the reverse",
            printed=f"C = 1 against {TABLE_IV['unions'][back]:.2f}",
            measured=f"C = {unions[there]:.2f} against {unions[back]:.2f}",
            holds=unions[there] == 1 > unions[back],
            why="The first coverage must be 1, and the second less.",
        )
    paper.claim(
        "Table IV: NSGA-II and MOGALS perform comparably",
        printed="C = 0.53 against 0.48",
        measured=f"C = {unions['NSGA-II', 'MOGALS']:.2f} against {unions['MOGALS', 'NSGA-II']:.2f}",
        holds=abs(unions["NSGA-II", "MOGALS"] - unions["MOGALS", "NSGA-II"]) <= 0.1,
        why="The coverages of their unions may differ by 0.1.",
    )


def table_5(paper: Reproduction, result: StudyResult) -> None:
    """The size and spacing of the fronts on the large instance."""
    names = {"found_points": "N", "spacing": "S", "true_points": "true points"}
    runs, union = (
        analysis.indicator_table(fronts, reference=FRONT_26).groupby("algorithm")[list(names)].mean()
        for fronts in (result.fronts, analysis.merge_runs(result.fronts))
    )
    table = runs.rename(columns=names).join(union.rename(columns=names).add_suffix(" of union"))
    paper.table(beside(TABLE_V, table), "table-5", "Table V: points (N) and spacing (S) on meloni26")
    plane = analysis.as_fronts([result.fronts, FRONT_26.assign(algorithm="exact")], objectives=OBJECTIVES[:2])
    paper.figure(analysis.plot_fronts(plane), "fronts", "The fronts of all runs, merged, and the exact front")
    convergence = analysis.plot_convergence(result.history, "true_points", reference=FRONT_26)
    paper.figure(convergence, "convergence", "Points of the exact front found: median and quartiles")

    paper.claim(
        "Table V: the union of EFGA's fronts has 79 solutions",
        printed=79,
        measured=f"{table['N of union']['EFGA']:.0f} points",
        holds=table["N of union"]["EFGA"] == 79 or None,
        why=f"The exact front has {len(FRONT_26)} points, so 79 is no count of objective vectors.",
    )
    growth = {"growth": lambda each: each["N of union"] / each["N"]}
    for claim, column, sign, leader in (
        ("EFGA's fronts have the most points", "N", 1, "EFGA"),
        ("EFGA's fronts are the most evenly spaced", "S", -1, "EFGA"),
        ("NSGA-II repeats itself least: its union outgrows its runs most", "growth", 1, "NSGA-II"),
    ):
        printed, measured = (each.assign(**growth)[column][TABLE_V.index] for each in (TABLE_V, table))
        paper.claim(
            f"Table V: {claim}",
            printed=", ".join(f"{name} {value:.3g}" for name, value in printed.items()),
            measured=", ".join(f"{name} {value:.3g}" for name, value in measured.items()),
            holds=(sign * measured[leader] > sign * measured.drop(leader)).all(),
            why=f"Only the order is compared: {leader} must be the {'highest' if sign > 0 else 'lowest'}.",
        )


def beside(printed: pd.DataFrame, measured: pd.DataFrame) -> pd.DataFrame:
    """Join the measured and the printed columns, in the order of the printed rows."""
    return measured.reindex(printed.index).join(printed.add_prefix("printed ")).reset_index()


if __name__ == "__main__":
    print(reproduce("efga-reproduction").to_string())
