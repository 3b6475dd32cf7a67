"""Meloni, Naso and Turchiano: EFGA against NSGA-II and MOGALS on two setup coordination problems."""

import os
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from shopfront import analysis, problems
from shopfront.experiments import Study
from shopfront.experiments.papers.coverage_claims import (
    ahead,
    ahead_when_merged,
    alike,
    merged,
    paired,
    redrawn,
    unions,
)
from shopfront.experiments.papers.reproduction import Reproduction
from shopfront.experiments.papers.verdicts import DRAWS, Finding, all_of, best, mean, middle, share

# The paper makes ten runs, too few for an interval on how often a run finds all of meloni9's front.
FULL = {"runs_on_9": 40, "runs_on_26": 10, "most_evaluations": 40_000}
QUICK = {"runs_on_9": 4, "runs_on_26": 4, "most_evaluations": 10_000}

OBJECTIVES = ["shape_changeovers", "color_changeovers", "total_changeovers"]
BASELINES = ["NSGA-II", "MOGALS"]
ALGORITHMS: dict[str, dict[str, Any]] = {
    "EFGA": {"algorithm": "efga"},
    "NSGA-II": {"algorithm": "nsga2", "mutate": "mut_inversion"},
    "MOGALS": {"algorithm": "mogals"},
    "EFGA, every tie": {"algorithm": "efga", "every_tie": True},
    "NSGA-II, shifts": {"algorithm": "nsga2", "mutate": "mut_shift"},
    "NSGA-II, exchanges": {"algorithm": "nsga2", "mutate": "mut_exchange"},
}
# What stands for EFGA and for NSGA-II, whose mutation the paper does not name.
READINGS = {
    "our defaults": ("EFGA", "NSGA-II"),
    "a search on every tie": ("EFGA, every tie", "NSGA-II"),
    "shifts in NSGA-II": ("EFGA", "NSGA-II, shifts"),
    "exchanges in NSGA-II": ("EFGA", "NSGA-II, exchanges"),
}
OF_EFGA = {reading: efga for reading, (efga, nsga) in READINGS.items() if nsga == "NSGA-II"}
OF_NSGA = {reading: nsga for reading, (efga, nsga) in READINGS.items() if efga == "EFGA"}
BUDGETS = [1250, 2500, 5000, 10_000, 20_000, 40_000]
UNION = 10  # runs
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
    pd.Index(["EFGA", *BASELINES], name="algorithm"),
    ["N", "S", "N of union", "S of union"],
)


def reproduce(
    out: str | os.PathLike[str], *, quick: bool = False, workers: int | None = None, seed: int = 1
) -> pd.DataFrame:
    """Run the experiments, write the report into `out`, and return the claims."""
    scale, title = QUICK if quick else FULL, "EFGA: Meloni, Naso and Turchiano"
    paper = Reproduction("efga", title, out, quick=quick, workers=workers, seed=seed)
    most = scale["most_evaluations"]
    small, large = (problems.SetupCoordination.load(f"meloni{n}", objectives=OBJECTIVES) for n in (9, 26))

    def history(name: str, shop: problems.Problem, labels: list[str], runs: int, budget: int) -> pd.DataFrame:
        entries = [{"label": label, **ALGORITHMS[label]} for label in labels]
        return paper.run(name, Study([shop], entries, runs=runs, evaluations=budget, seed=seed)).history

    # No loop here reads its budget, so one run serves for all the budgets of Table II.
    ours, theirs = list(OF_EFGA.values()), [*OF_NSGA.values(), "MOGALS"]
    on_9 = [
        history("meloni9-efga", small, ours, scale["runs_on_9"], min(most, 10_000)),
        history("meloni9-baselines", small, theirs, scale["runs_on_9"], most),
    ]
    on_26 = history("meloni26", large, list(ALGORITHMS), scale["runs_on_26"], most)
    exact, fronts = problems.exhaustive_front(small)[OBJECTIVES], analysis.as_fronts(on_26)

    judge_table_2(paper, pd.concat(on_9), exact)
    judge_table_4(paper, fronts)
    judge_table_5(paper, fronts)
    show_table_2(paper, on_9, exact)
    show_tables_4_and_5(paper, on_26)
    return paper.write(
        f"{scale['runs_on_9']} runs on meloni9, and {scale['runs_on_26']} of {most:,} evaluations on "
        "meloni26, for which no budget is printed. EFGA's parameters are not printed either, and were chosen "
        "on these instances. A point is an objective vector, and counts as found when its generation ends. "
        f"A union is of {UNION} runs, drawn from ours again and again."
    )


def judge_table_2(paper: Reproduction, history: pd.DataFrame, exact: pd.DataFrame) -> None:
    """How soon each algorithm has the exact front of the small instance."""
    paper.claim(
        "Table II: the true front of meloni9 has nine solutions",
        printed=9,
        measured=f"{len(exact)} points",
        holds=len(exact) == 9,
        why="All 9! sequences were tried, under the printed model.",
    )
    runs = history.groupby(["algorithm", "run"]).size().index
    found = history.merge(exact.assign(point=range(len(exact))))
    found_at = found.pivot_table("evaluations", ["algorithm", "run"], "point", "min")
    found_at = found_at.reindex(index=runs, columns=range(len(exact))).fillna(np.inf)
    whole = found_at.max(axis=1)
    paper.judge(
        "Section 5: EFGA always finds the whole front within 10,000 evaluations",
        printed="10 runs of 10",
        findings={r: share(whole[efga] <= 10_000).above(0.9) for r, efga in OF_EFGA.items()},
        why="The share of such runs must be above 0.9.",
    )
    paper.judge(
        "Section 5: EFGA finds over 80% of the front within 2,500 evaluations",
        printed=0.8,
        findings={r: mean((found_at <= 2500).mean(axis=1)[e]).above(0.8) for r, e in OF_EFGA.items()},
        why="This is the mean share of the exact front that a run has found.",
    )
    rng = np.random.default_rng(0)
    drawn = {name: rng.choice(each, (DRAWS, len(each))) for name, each in whole.groupby("algorithm")}
    medians = {name: pd.Series(np.median(each, axis=1)) for name, each in drawn.items()}
    paper.judge(
        "Section 5: NSGA-II and MOGALS need ten times the evaluations of EFGA",
        printed=10,
        findings={
            reading: all_of(
                middle(medians[b] / medians[efga])
                .above(10)
                .after(f"{b} {whole[b].median():,.0f} / {whole[efga].median():,.0f}, ratio")
                for b in (nsga, "MOGALS")
            )
            for reading, (efga, nsga) in READINGS.items()
        },
        why="For both, the ratio of the median evaluations to the whole front must be above 10.",
    )


def judge_table_4(paper: Reproduction, fronts: pd.DataFrame) -> None:
    """Coverage on the large instance, run by run and between unions."""
    coverage = analysis.coverage_table(fronts)
    rivals = {r: [(efga, nsga), (efga, "MOGALS")] for r, (efga, nsga) in READINGS.items()}
    runs = {pair: paired(coverage, *pair) for pairs in rivals.values() for pair in pairs}
    drawn = {name: unions(fronts, name, UNION) for name in ALGORITHMS}
    claims: tuple[tuple[str, str, Callable[[str, str], Finding], str], ...] = (
        (
            "EFGA ends on a better front than NSGA-II and MOGALS",
            "C = 0.92 against 0.14, and 0.93 against 0.06",
            lambda a, b: ahead(runs[a, b]),
            "Its lead in coverage over each must be above zero.",
        ),
        (
            "NSGA-II and MOGALS cover little of EFGA's front",
            "0.14 and 0.06",
            lambda a, b: mean(runs[a, b]["covered"]).below(0.25),
            "Each must cover less than a quarter of it.",
        ),
        (
            "the union of EFGA's fronts is better than that of NSGA-II and of MOGALS",
            "C = 1 against 0.05, and 1 against 0.09",
            lambda a, b: ahead_when_merged(merged(drawn[a], drawn[b])),
            "Its lead in coverage over each must be above zero when the runs to merge are drawn anew.",
        ),
    )
    for claim, printed, rule, why in claims:
        findings = {r: all_of(rule(a, b).after(f"{b}:") for a, b in pairs) for r, pairs in rivals.items()}
        paper.judge(f"Table IV: {claim}", printed=printed, findings=findings, why=why)
    paper.judge(
        "Table IV: NSGA-II and MOGALS perform comparably",
        printed="C = 0.61 against 0.22",
        findings={r: alike(paired(coverage, nsga, "MOGALS"), margin=0.4) for r, nsga in OF_NSGA.items()},
        why="The lead in coverage must lie within 0.4 of zero, since the paper calls that comparable.",
    )


def judge_table_5(paper: Reproduction, fronts: pd.DataFrame) -> None:
    """The size and spacing of the fronts on the large instance."""
    table = analysis.indicator_table(fronts)
    runs = {name: table.pivot_table(name, "run", "algorithm") for name in ("found_points", "spacing")}
    sizes = {name: np.array(list(map(len, unions(fronts, name, UNION)))) for name in ALGORITHMS}
    paper.judge(
        "Table V: the union of EFGA's fronts has 79 solutions",
        printed=79,
        findings={r: middle(sizes[efga]).above(0.9 * 79) for r, efga in OF_EFGA.items()},
        why=f"It must have over nine tenths as many points. The exact front has {len(FRONT_26)}.",
    )
    for claim, printed, column, highest in (
        ("EFGA's fronts have the most points", "65.8 against 35.5 and 37.9", "found_points", True),
        ("EFGA's fronts are the most evenly spaced", "0.86 against 1.15 and 1.25", "spacing", False),
    ):
        paper.judge(
            f"Table V: {claim}",
            printed=printed,
            findings={
                r: best(runs[column][[efga, nsga, "MOGALS"]], efga, highest=highest)
                for r, (efga, nsga) in READINGS.items()
            },
            why=f"Only the order counts: EFGA's mean must be {'above' if highest else 'below'} both.",
        )
    growth = {
        name: sizes[name] / [np.mean(list(map(len, draw))) for draw in redrawn(fronts, name, UNION)]
        for name in ALGORITHMS
    }
    paper.judge(
        "Table V: NSGA-II repeats itself least",
        printed="its union has 1.72 times the points of a run, against 1.20 and 1.29",
        findings={
            r: middle(growth[nsga] - np.maximum(growth[efga], growth["MOGALS"])).above(0).after("lead")
            for r, (efga, nsga) in READINGS.items()
        },
        why="That ratio must be above both others when the runs to merge are drawn anew.",
    )


def show_table_2(paper: Reproduction, histories: list[pd.DataFrame], exact: pd.DataFrame) -> None:
    """Found and true points on the small instance, by budget."""
    counts = pd.concat(
        analysis.indicator_table(history, evaluations=budget, reference=exact).assign(evaluations=budget)
        for history in histories
        for budget in BUDGETS
        if budget <= history["evaluations"].max()
    )
    table = counts.groupby(["algorithm", "evaluations"])[["found_points", "true_points"]].mean()
    printed = [TABLE_II.get(name, {}).get(budget, (np.nan, np.nan)) for name, budget in table.index]
    table[["printed found", "printed true"]] = printed
    paper.table(table.reset_index(), "table-2", "Table II: the mean found and true points on meloni9")


def show_tables_4_and_5(paper: Reproduction, history: pd.DataFrame) -> None:
    """Coverage, points and spacing on the large instance. The unions are those of the first ten runs."""
    fronts = analysis.as_fronts(history)
    union = analysis.merge_runs(fronts[fronts["run"] <= UNION])
    pairs = analysis.coverage_table(fronts, pairing="all")
    both = {"all pairs": pairs, "unions": analysis.coverage_table(union, pairing="union")}
    table = pd.DataFrame({name: each.groupby(["a", "b"])["coverage"].mean() for name, each in both.items()})
    paper.table(beside(TABLE_IV, table), "table-4", "Table IV: C(a, b) on meloni26")
    plot = analysis.plot_coverage_matrix(pairs)
    paper.figure(plot, "coverage", "Table IV as box plots, over all pairs of runs")

    names = {"found_points": "N", "spacing": "S", "true_points": "true points"}
    runs, whole = (
        analysis.indicator_table(each, reference=FRONT_26).groupby("algorithm")[list(names)].mean()
        for each in (fronts, union)
    )
    table = runs.rename(columns=names).join(whole.rename(columns=names).add_suffix(" of union"))
    paper.table(beside(TABLE_V, table), "table-5", "Table V: points (N) and spacing (S) on meloni26")
    plane = analysis.as_fronts([union, FRONT_26.assign(algorithm="exact")], objectives=OBJECTIVES[:2])
    paper.figure(analysis.plot_fronts(plane), "fronts", "The unions, and the exact front")
    convergence = analysis.plot_convergence(history, "true_points", reference=FRONT_26)
    paper.figure(convergence, "convergence", "Points of the exact front found: median and quartiles")


def beside(printed: pd.DataFrame, measured: pd.DataFrame) -> pd.DataFrame:
    """Join the measured and the printed columns."""
    return measured.join(printed.add_prefix("printed ")).reset_index()


if __name__ == "__main__":
    print(reproduce("efga-reproduction").to_string())
