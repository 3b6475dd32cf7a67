"""Who won where, in plain sentences computed from a study's tables."""

from collections import defaultdict
from collections.abc import Iterable

import pandas as pd

from .fronts import UNNAMED
from .main_effects import level_text
from .significance import friedman_test
from .sources import objective_columns
from .study_tables import StudyTables
from .tables import cell

_MOST_NAMES = 6
_MOST_OUTCOMES = 6


def findings(tables: StudyTables) -> list[str]:
    """The opening of a report."""
    too_small = [tables.tests.attrs["too_small"]] if tables.tests.attrs["too_small"] else []
    outcomes = [*_outcomes(tables), *too_small, *_overall(tables), *_best_levels(tables)]
    return [_scope(tables.indicators), *outcomes, *_empty_runs(tables.indicators)]


def standings(summary: pd.DataFrame) -> list[str]:
    """The algorithms of one instance's summary, the best median first, and among equals the best mean."""
    return list(summary.sort_values(["median", "mean"], ascending=False, kind="stable")["algorithm"])


def have_common_instances(summary: pd.DataFrame) -> bool:
    """Whether several algorithms all ran on several instances, so that ranks can be averaged."""
    algorithms = summary["algorithm"].nunique()
    return algorithms > 1 and int((summary.groupby("instance").size() == algorithms).sum()) > 1


def _scope(indicators: pd.DataFrame) -> str:
    runs = indicators.groupby(["instance", "algorithm"]).size()
    each = _count(runs.max(), "run") if runs.min() == runs.max() else f"{runs.min()} to {runs.max()} runs"
    algorithms, instances = (_count(indicators[key].nunique(), key) for key in ("algorithm", "instance"))
    return f"The study ran {algorithms} on {instances}, with {each} each."


def _outcomes(tables: StudyTables) -> list[str]:
    """A sentence for each outcome, with the instances on which it came about."""
    tests = dict(iter(tables.tests.groupby("instance", sort=False)))
    fronts = dict(iter(tables.fronts.groupby("instance", sort=False)))
    places = defaultdict(list)
    for instance, summary in tables.summary.groupby("instance", sort=False):
        places[_outcome(summary, tests.get(instance), fronts[instance])].append(str(instance))
    commonest = sorted(places.items(), key=lambda outcome: -len(outcome[1]))
    sentences = [
        f"{'In this study' if where == [UNNAMED] else 'On ' + _listed(where)}, {outcome}."
        for outcome, where in commonest[:_MOST_OUTCOMES]
    ]
    if rest := sum(len(where) for _, where in commonest[_MOST_OUTCOMES:]):
        sentences.append(f"The tables below give the outcome on the other {_count(rest, 'instance')}.")
    return sentences


def _outcome(summary: pd.DataFrame, tests: pd.DataFrame | None, fronts: pd.DataFrame) -> str:
    found = fronts[objective_columns(fronts)].dropna(axis=1, how="all")
    if found.empty:
        return "no run found a feasible solution"
    leader, *others = standings(summary)
    if tests is None:
        ends = {
            name: found[name].max() if name in fronts.attrs["maximise"] else found[name].min()
            for name in found
        }
        return f"{leader} reached at best {_listed(f'{name} {cell(end)}' for name, end in ends.items())}"
    # With one objective the hypervolume orders runs exactly as the objective does.
    measure = str(found.columns[0]) if found.shape[1] == 1 else "hypervolume"
    if summary["min"].min() == summary["max"].max():
        return f"the algorithms tie: every run has the same {measure}"
    won = tests[tests["winner"] == leader]
    rivals = [name for name in others if name not in {*won["a"], *won["b"]}]
    if not rivals:
        beaten = f"that of {others[0]}" if len(others) == 1 else "that of every other algorithm"
        return f"{leader} wins: its {measure} is significantly better than {beaten}"
    level = list(summary.loc[summary["median"] == summary["median"].max(), "algorithm"])
    if len(level) > 1:
        return f"{_listed(level)} share the best median {measure}"
    if summary["runs"].max() == 1:
        return f"{leader} has the best {measure}, but one run each is too few for a test"
    return (
        f"{leader} has the best median {measure}, but is not significantly ahead of {_listed(sorted(rivals))}"
    )


def _overall(tables: StudyTables) -> list[str]:
    sentences, order = [], []
    if have_common_instances(tables.summary):
        result = friedman_test(tables.indicators)
        order, ranks = list(result.ranks["algorithm"]), result.ranks["mean_rank"]
        first = order[: int((ranks == ranks.min()).sum())]
        differ = "differ" if result.p_value < 0.05 else "do not differ"
        sentences.append(
            f"Over {result.instances} instances, {_listed(first)} {'has' if len(first) == 1 else 'share'} "
            f"the best mean rank, {ranks.min():.2f}; the ranks {differ} "
            f"significantly (Friedman test on the medians, p = {result.p_value:.2g})."
        )
    elif tables.summary["instance"].nunique() == 1:
        order = standings(tables.summary)
    means = tables.coverage.dropna().groupby(["a", "b"])["coverage"].mean()
    if tuple(order[:2]) in set(means.index):
        a, b = order[:2]
        sentences.append(
            f"On average, a run of {a} covers {means[a, b]:.0%} of the front of {b}, and a run of {b} "
            f"covers {means[b, a]:.0%} of the front of {a}."
        )
    return sentences


def _best_levels(tables: StudyTables) -> list[str]:
    sentences = []
    for base, effects in tables.main_effects.items():
        best = effects[effects["best"]].drop_duplicates("parameter")
        levels = ", ".join(best["parameter"] + " = " + best["level"].map(level_text))
        sentences.append(f"By their mean hypervolume, the best levels for {base} are {levels}.")
    return sentences


def _empty_runs(indicators: pd.DataFrame) -> list[str]:
    empty = indicators[indicators["found_points"] == 0]
    if empty.empty:
        return []
    who = _listed(empty["algorithm"].unique())
    return [
        f"Nothing feasible was found in {_count(len(empty), 'run')} of {who}; such a run counts as the worst."
    ]


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _listed(names: Iterable[str]) -> str:
    words = list(names)
    if len(words) > _MOST_NAMES:
        words[_MOST_NAMES - 1 :] = [f"{len(words) - _MOST_NAMES + 1} more"]
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else words[0]
