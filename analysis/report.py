"""The report of a study: its tables, figures/ and one page."""

import math
import os
from collections.abc import Sequence
from concurrent.futures import Executor
from pathlib import Path

import pandas as pd

from .figures.attainment import plot_attainment
from .figures.attainment_difference import plot_attainment_difference
from .figures.convergence import plot_convergence
from .figures.coverage import plot_coverage
from .figures.coverage_matrix import plot_coverage_matrix
from .figures.critical_difference import plot_critical_difference
from .figures.fronts import plot_fronts
from .figures.indicator import plot_indicator
from .figures.main_effects import plot_main_effects
from .figures.parallel_coordinates import plot_parallel_coordinates
from .figures.sweep import plot_sweep
from .findings import findings, have_common_instances, standings
from .fronts import UNNAMED, as_history
from .groups import Groups, group_of
from .indicators import DEFAULT_INDICATORS
from .main_effects import swept_parameters
from .page import Page
from .scores import summary_table
from .significance import friedman_test
from .sources import KEYS, Source, objective_columns
from .study_tables import StudyTables, write_study_tables

_MOST_BOXES = 80  # in one figure
_MOST_ALGORITHMS = 8  # in box plots of the coverage
_MOST_CURVES = 50  # runs of an algorithm behind its convergence band
_MOST_TESTS = 2000  # rows on the page


def write_study_report(
    data: Source,
    folder: str | os.PathLike[str],
    *,
    history: Source = None,
    sweeps: pd.DataFrame | None = None,
    reference: Source = None,
    control: str | None = None,
    groups: Groups | None = None,
    title: str = "Study report",
    notes: Sequence[str] = (),
    details: int = 12,
    executor: Executor | None = None,
) -> Path:
    """Write a study's tables, its figures as PNG and PDF, and report.html.

    Args:
        data: Runs as for `as_fronts`.
        folder: Where to write.
        history: Runs as for `as_history`, for figures of convergence.
        sweeps: The swept labels and their settings, as for `plot_sweep`, for figures of the parameters.
        reference: The true front, or `{instance: front}`.
        control: The algorithm that the leading table tests the others against; by default the first.
        groups: The group of each instance, for the leading table and the box plots.
        title: The page's title.
        notes: Paragraphs to follow the findings.
        details: How many instances get a section of their own.
        executor: A pool of processes that renders the figures side by side.

    Returns:
        The path of report.html.
    """
    tables = write_study_tables(
        data, folder, reference=reference, sweeps=sweeps, control=control, groups=groups
    )
    page = Page(title, figures=Path(folder, "figures"), executor=executor)
    page.table(tables.comparison, caption="Results")
    page.text(tables.comparison.caption)
    page.lead(*findings(tables))
    page.text(*notes)
    _add_coverage(page, tables)
    _add_indicators(page, tables)
    _add_tests(page, tables)
    if sweeps is not None and len(sweeps):
        _add_sweeps(page, tables, sweeps[sweeps["algorithm"].isin(tables.summary["algorithm"])])
    instances = list(tables.summary["instance"].unique())
    history = None if history is None else _first_runs(as_history(history), tables.fronts)
    for instance in instances[:details]:
        _add_instance(page, tables, instance, history)
    if len(instances) > details:
        page.text(f"Only the first {details} of {len(instances)} instances have a section of their own.")
    return page.write(Path(folder, "report.html"))


def _add_coverage(page: Page, tables: StudyTables) -> None:
    coverage = tables.coverage
    if coverage.empty:
        return
    page.heading("Coverage")
    page.text(
        "The C-metric, or coverage, C(a, b) is the share of b's front that a's front dominates or equals, "
        "between runs of the same number. At 1, a has a point at least as good as each of b's; at 0, for "
        "none. It is not symmetric: a is the better when C(a, b) is high and C(b, a) is low.",
        "A box holds the middle half of the values, and its thick line is their median. The whiskers reach "
        "the furthest values within one and a half box lengths, and circles mark those beyond.",
    )
    algorithms, groups = coverage["a"].nunique(), tables.groups
    if tables.coverage_comparison is not None and algorithms <= _MOST_ALGORITHMS:
        caption = f"Coverage between {tables.control} and each other algorithm"
        boxes = plot_coverage(coverage, against=tables.control, groups=groups)
        page.figure(boxes, "coverage", caption=f"{caption}, over the runs.")
    if algorithms > 2:
        matrix = plot_coverage_matrix(coverage, groups=groups)
        page.figure(matrix, "coverage-matrix", caption="Coverage between all algorithms.")
    if tables.coverage_comparison is not None:
        page.table(tables.coverage_comparison, caption="Coverage, both ways round")
        page.text(tables.coverage_comparison.caption)


def _rows(tables: StudyTables) -> int:
    """Count the groups, or the instances if there are none."""
    return len(set(group_of(tables.summary["instance"], tables.groups).values()))


def _add_indicators(page: Page, tables: StudyTables) -> None:
    page.heading("Indicators")
    page.text(
        "On each instance every objective is scaled from its best value (0) to its worst (1), and the "
        "hypervolume is measured up to 1.1; more is better. IGD+ and epsilon, of which less is better, and "
        "the true points refer to the true front where one was given, and otherwise to the front of all runs."
    )
    several_objectives = tables.normalisation["instance"].duplicated().any()
    if several_objectives and _rows(tables) * tables.summary["algorithm"].nunique() <= _MOST_BOXES:
        boxes = plot_indicator(tables.indicators, groups=tables.groups)
        page.figure(boxes, "hypervolume", caption="Hypervolume over the runs.")
    medians = tables.indicators.groupby(KEYS[:2], sort=False)[DEFAULT_INDICATORS].median().reset_index()
    page.table(medians, caption="Medians over the runs", folded=len(medians) > _MOST_BOXES)
    page.table(tables.summary, caption="Hypervolume", folded=True)
    page.table(tables.normalisation, caption="Normalisation and reference point", folded=True)


def _add_tests(page: Page, tables: StudyTables) -> None:
    if tables.tests.empty:
        return
    page.heading("Significance")
    page.text(
        "Hypervolumes are compared by two-sided Mann-Whitney tests at the 5% level, with Holm's correction "
        "over all pairs within each instance. a12 is the chance that a run of a is better than a run of b."
    )
    shown = tables.tests.head(_MOST_TESTS)
    cut = f": the first {len(shown):,}; tables/ holds them all" if len(shown) < len(tables.tests) else ""
    page.table(shown, caption="Pairwise tests" + cut, folded=len(shown) > 20)
    if have_common_instances(tables.summary):
        caption = "Ranks by median hypervolume. A bar joins algorithms that do not differ significantly."
        page.figure(plot_critical_difference(tables.indicators), "critical-difference", caption=caption)
        page.table(friedman_test(tables.indicators).ranks, caption="Friedman ranks", folded=True)


def _add_sweeps(page: Page, tables: StudyTables, sweeps: pd.DataFrame) -> None:
    if swept_parameters(sweeps):
        page.heading("Parameter sweeps")
    for base, effects in tables.main_effects.items():
        caption = f"Main effects for {base}: the mean hypervolume at each level, over all other settings."
        page.figure(
            plot_main_effects(tables.indicators, sweeps, base=base), f"main-effects-{base}", caption=caption
        )
        page.table(effects, caption=f"Main effects for {base}")
    # In an orthogonal array no two labels differ in only one setting, so there are no lines to draw.
    sweeps = sweeps.groupby("base").filter(_has_all_combinations)
    for name in swept_parameters(sweeps):
        caption = f"Median and quartiles of the hypervolume by {name}."
        page.figure(plot_sweep(tables.indicators, sweeps, name), f"sweep-{name}", caption=caption)


def _has_all_combinations(sweeps: pd.DataFrame) -> bool:
    return len(sweeps) >= math.prod(sweeps[name].astype(str).nunique() for name in swept_parameters(sweeps))


def _add_instance(page: Page, tables: StudyTables, instance: str, history: pd.DataFrame | None) -> None:
    page.heading("Fronts" if instance == UNNAMED else instance)
    fronts = tables.fronts[tables.fronts["instance"] == instance]
    objectives = [name for name in objective_columns(fronts) if fronts[name].notna().any()]
    if not objectives:
        page.text("No run found a feasible solution.")
        return
    summary = tables.summary[tables.summary["instance"] == instance]
    single = len(objectives) == 1
    caption = "The best value of each run." if single else "Each algorithm's front over all its runs."
    page.figure(plot_fronts(fronts), f"fronts-{instance}", caption=caption)
    if len(objectives) == 3:
        caption = "The same fronts, a line for each point."
        page.figure(plot_parallel_coordinates(fronts), f"parallel-{instance}", caption=caption)
    if len(objectives) == 2 and summary["runs"].max() > 1:
        _add_attainment(page, fronts, instance, standings(summary))
    if len(tables.summary) > _MOST_BOXES and not single:
        boxes = plot_indicator(tables.indicators, instance=instance)
        page.figure(boxes, f"hypervolume-{instance}", caption="Hypervolume over the runs.")
    if history is not None and (history["instance"] == instance).any():
        indicator = objectives[0] if single else "hypervolume"
        curves = plot_convergence(history, indicator, instance=instance, normalisation=tables.normalisation)
        runs = f"the first {_MOST_CURVES} runs" if summary["runs"].max() > _MOST_CURVES else "the runs"
        page.figure(curves, f"convergence-{instance}", caption=f"Median and quartiles of {runs}.")
    if single:
        page.table(summary_table(fronts, objectives[0]), caption=objectives[0])


def _add_attainment(page: Page, fronts: pd.DataFrame, instance: str, order: list[str]) -> None:
    surfaces = plot_attainment(fronts, percentiles=(0, 50, 100) if len(order) <= 2 else (50,))
    caption = "Attainment surfaces: what a share of the runs reach."
    page.figure(surfaces, f"attainment-{instance}", caption=caption)
    if len(order) > 1:
        caption = f"Where {order[0]} or {order[1]} reaches a point more often than the other."
        page.figure(plot_attainment_difference(fronts, *order[:2]), f"difference-{instance}", caption=caption)


def _first_runs(history: pd.DataFrame, fronts: pd.DataFrame) -> pd.DataFrame:
    """Enough runs for a steady band, with the fronts' colours and senses."""
    history = history[history.groupby(KEYS[:2])["run"].rank(method="dense") <= _MOST_CURVES]
    history.attrs = fronts.attrs
    return history
