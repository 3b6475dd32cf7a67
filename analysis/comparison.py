"""The results table of a paper: instances by algorithms, with tests against a control."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from .cmetric import as_coverage
from .comparison_frame import ComparisonTable
from .fronts import algorithms_of
from .groups import Groups, grouped, row_name
from .indicators import IndicatorLike, name_of
from .scores import scores
from .significance import Pairs, compare_across_instances, compare_in_groups, pairs_of, warn_if_too_small
from .sources import Source
from .tables import Cell

_DIGITS = 4


def comparison_table(
    data: Source,
    indicator: IndicatorLike = "hypervolume",
    *,
    control: str | None = None,
    groups: Groups | None = None,
    evaluations: int | None = None,
    reference: Source = None,
    alpha: float = 0.05,
) -> ComparisonTable:
    """Make a paper's table of results: a row for each instance or group, and a column for each algorithm.

    A cell holds the mean and standard deviation over the runs, and the best mean of a row is bold.
    The last rows count each algorithm's wins, ties and losses, and give its mean rank over the instances.

    Args:
        data: Runs as for `as_fronts`, an `indicator_table`, or for "coverage" a `coverage_table`.
        indicator: The name of an indicator, an objective or a column, or an `Indicator`.
            "coverage" gives the C-metric, with a column for C(a, b) and one for C(b, a).
        control: The algorithm to test the others against. Each of their cells is then marked + if it is
            significantly better than the control, − if worse, and otherwise =. Without a control there are no
            marks, and wins, ties and losses count over all pairs.
        groups: The group of each instance, for a row for each group.
        evaluations: Take the fronts as they were after this many evaluations.
        reference: The true front, or `{instance: front}`.
        alpha: The level of significance.

    Returns:
        A DataFrame that shows its bold cells in a notebook and through `to_markdown`, `to_latex` and
        `write_table`. Its `caption` explains it, and its `details` hold the numbers.
    """
    table = compare(data, indicator, control, groups, evaluations, reference, alpha)
    warn_if_too_small(table)
    return table


def compare(
    data: Source,
    indicator: IndicatorLike,
    control: str | None,
    groups: Groups | None,
    evaluations: int | None = None,
    reference: Source = None,
    alpha: float = 0.05,
) -> ComparisonTable:
    """Make the `comparison_table`, and leave a warning of too few runs in `attrs["too_small"]`."""
    if is_coverage := indicator == "coverage":
        runs, pairs = _coverage_scores(as_coverage(data, evaluations, "run"), control)
        rivals: Sequence[Sequence[str]] = pairs
    else:
        runs = scores(data, indicator, evaluations, reference)
        present = set(runs["algorithm"])
        pairs, rivals = pairs_of(runs, control), [[name for name in algorithms_of(runs) if name in present]]
    runs = grouped(runs, groups)
    _warn_of_uneven_groups(runs)
    tests = compare_in_groups(runs, pairs, alpha, paired=is_coverage)
    is_marked = control is not None or is_coverage
    columns = [name for names in rivals for name in names]
    rows = _result_rows(runs, rivals, tests if is_marked else tests[:0], row_name(groups))
    summary = _summary_rows(runs, rivals, pairs, tests, is_marked=is_marked)
    caption = _caption(runs, name_of(indicator), control, alpha)
    too_small = tests.attrs["too_small"]
    caption += [too_small]
    if is_marked and pairs and runs["instance"].nunique() > 1:
        across = compare_across_instances(runs.assign(group=""), pairs, alpha)
        summary["signed-rank p"] = {test["b"]: _p_value(test) for test in across.to_dict("records")}
        caption += [
            "The last row is Wilcoxon's signed-rank test across the instances, with Holm's correction."
        ]
        caption += [across.attrs["too_small"]]
    content = [[row.get(name, Cell("")) for name in columns] for row in (*rows.values(), *summary.values())]
    index = pd.Index([*rows, *summary], name=row_name(groups))
    table = ComparisonTable(np.array(content, dtype=object), index, columns, dtype=object)
    table.attrs = {"caption": " ".join(filter(None, caption)), "too_small": too_small}
    return table


def _coverage_scores(coverage: pd.DataFrame, control: str | None) -> tuple[pd.DataFrame, Pairs]:
    """Return the C-metric as `scores` of columns called "C(a, b)", and the pairs C(a, b), C(b, a)."""
    if "run" not in coverage or "run_b" in coverage:
        raise ValueError('The table compares runs of the same number. Pass the fronts, or use pairing="run".')
    present = set(zip(coverage["a"], coverage["b"], strict=True))
    names = pd.DataFrame({"algorithm": [n for n in coverage.attrs["algorithms"] if n in set(coverage["a"])]})
    pairs = [(f"C({a}, {b})", f"C({b}, {a})") for a, b in pairs_of(names, control) if (a, b) in present]
    columns = "C(" + coverage["a"] + ", " + coverage["b"] + ")"
    table = coverage.assign(algorithm=columns, value=coverage["coverage"], loss=-coverage["coverage"])
    table.attrs = {"sense": "maximise"}
    return table[columns.isin([name for pair in pairs for name in pair])], pairs


def _warn_of_uneven_groups(runs: pd.DataFrame) -> None:
    counts = runs.groupby(["group", "algorithm"])["instance"].nunique()
    short = counts[counts < runs.groupby("group")["instance"].nunique().reindex(counts.index, level="group")]
    if len(short):
        group, algorithm = short.index[0]
        warnings.warn(
            f'"{algorithm}" lacks some instances of the group "{group}", so the means in that row are not '
            "comparable. Add its runs, or leave those instances out.",
            stacklevel=4,
        )


def _result_rows(
    runs: pd.DataFrame, rivals: Sequence[Sequence[str]], tests: pd.DataFrame, heading: str
) -> dict[str, dict[str, Cell]]:
    """Return the cells by row and column. In each list of `rivals`, the best of a row is bold."""
    statistics = {"runs": ("value", "count"), "mean": ("value", "mean"), "std": ("value", "std")}
    summary = runs.groupby(["group", "algorithm"], sort=False).agg(**statistics, loss=("loss", "mean"))
    results: dict[str, dict[str, Any]] = {}
    for numbers in summary.reset_index().to_dict("records"):
        results.setdefault(numbers.pop("group"), {})[numbers.pop("algorithm")] = numbers
    outcomes = {(test["group"], test["b"]): test for test in tests.to_dict("records")}
    decimals = _decimals(summary["mean"].abs().replace(np.inf, np.nan).groupby("group").max())
    rows: dict[str, dict[str, Cell]] = {group: {} for group in results}
    for group, row in results.items():
        for names in rivals:
            losses = {name: row[name].pop("loss") for name in names if name in row}
            best = min(filter(np.isfinite, losses.values()), default=np.nan)
            for name, loss in losses.items():
                test = outcomes.get((group, name))
                mark, p_holm = (_mark(test), test["p_holm"]) if test else ("", np.nan)
                is_best = len(losses) > 1 and bool(np.isclose(loss, best, rtol=1e-12, atol=0))
                rows[group][name] = cell = Cell(_figure(row[name], decimals[group]), mark, bold=is_best)
                cell.numbers = {heading: group, "algorithm": name, **row[name], "best": is_best}
                cell.numbers |= {"mark": mark, "p_holm": p_holm}
    return rows


def _summary_rows(
    runs: pd.DataFrame,
    rivals: Sequence[Sequence[str]],
    pairs: Pairs,
    tests: pd.DataFrame,
    *,
    is_marked: bool,
) -> dict[str, dict[str, Cell]]:
    """Return the wins, ties and losses, and the mean ranks."""
    if not pairs:
        return {}
    counts, ranks = {}, {}
    for name in dict.fromkeys(name for pair in pairs for name in pair[is_marked:]):
        winners = tests.loc[(tests["a"] == name) | (tests["b"] == name), "winner"]
        wins, ties = (winners == name).sum(), (winners == "").sum()
        counts[name] = Cell(f"{wins}/{ties}/{len(winners) - wins - ties}")
    means = runs.groupby(["instance", "algorithm"])["loss"].mean().unstack()
    for names in rivals:
        # Less precision, so that rounding errors break no tie.
        losses = means.reindex(columns=list(names)).dropna().map(lambda loss: float(f"{loss:.12g}"))
        mean_ranks = losses.rank(axis=1).mean().dropna()
        for column, rank in mean_ranks.items():
            ranks[str(column)] = Cell(f"{rank:.2f}", bold=rank == mean_ranks.min())
    return {"wins/ties/losses": counts, "mean rank": ranks}


def _mark(test: Mapping[Any, Any]) -> str:
    """Say how the second algorithm of a test compares with the first."""
    return {"": "=", test["b"]: "+"}.get(test["winner"], "−")


def _p_value(test: Mapping[Any, Any]) -> Cell:
    return Cell("< 0.001" if test["p_holm"] < 0.001 else f"{test['p_holm']:.3f}", _mark(test))


def _decimals(largest: "pd.Series[float]") -> dict[Any, int]:
    """Give each row's largest mean four digits, and all rows the same decimals if they are alike in size."""
    needed = (_DIGITS - 1 - largest.where(largest > 0).map(np.log10) // 1).clip(1, 12)
    if not needed.max() - needed.min() > 2:
        needed[:] = needed.min() + (needed.max() - needed.min()) // 2
    return dict(needed.fillna(_DIGITS - 1).astype(int))


def _figure(numbers: dict[str, float], decimals: int) -> str:
    if np.isnan(numbers["mean"]):
        return "–"
    shown = [numbers["mean"], numbers["std"]] if np.isfinite(numbers["std"]) else [numbers["mean"]]
    return " ± ".join(f"{value:z.{decimals}f}" for value in shown).replace("inf", "∞").replace("-", "−")


def _caption(runs: pd.DataFrame, indicator: str, control: str | None, alpha: float) -> list[str]:
    better = "more" if runs.attrs["sense"] == "maximise" else "less"
    level = f"at the {100 * alpha:g}% level, with Holm's correction in each row"
    in_groups = runs["group"].nunique() < runs["instance"].nunique()
    test = f"Mann-Whitney test{' on ranks within each instance' * in_groups} {level}"
    if indicator == "coverage":
        sentences = [
            "Mean ± standard deviation of C(a, b), the share of b's front that a's front dominates or "
            "equals. The larger of C(a, b) and C(b, a) is bold. +, − and = say that the second of the two is "
            f"significantly larger, smaller, or neither (signed-rank test over the runs {level})."
        ]
    else:
        sentences = [f"Mean ± standard deviation of {indicator} over the runs; {better} is better."]
        if control is not None:
            sentences.append(
                f"The best mean is bold. +, − and = say that an algorithm is significantly better than "
                f"{control}, worse, or neither ({test})."
            )
        elif runs["algorithm"].nunique() > 1:
            sentences.append(f"The best mean is bold. Wins and losses count over all pairs ({test}).")
    if runs["algorithm"].nunique() > 1:
        sentences.append("Ranks are those of the means on each instance.")
    return sentences
