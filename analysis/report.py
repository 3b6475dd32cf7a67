"""The report of a study: its tables, figures/ and one page."""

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
from .figures.parallel_coordinates import plot_parallel_coordinates
from .figures.sweep import plot_sweep, swept_parameters
from .findings import findings, have_common_instances, standings
from .fronts import UNNAMED, as_history
from .indicators import INDICATORS, summary_table
from .page import Page
from .significance import friedman_test
from .sources import KEYS, Source, objective_columns
from .study_tables import StudyTables, write_study_tables

_MOST_BOXES = 80  # in one figure
_MOST_CURVES = 50  # runs of an algorithm behind its convergence band
_MOST_TESTS = 2000  # rows on the page


def write_study_report(
    data: Source,
    folder: str | os.PathLike[str],
    *,
    history: Source = None,
    sweeps: pd.DataFrame | None = None,
    reference: Source = None,
    title: str = "Study report",
    notes: Sequence[str] = (),
    details: int = 12,
    executor: Executor | None = None,
) -> Path:
    """Write the study's tables, figures/ as PNG and PDF, and report.html, whose path is returned.

    `history` (logbooks or `as_history`) adds convergence, and `sweeps` (see `plot_sweep`) a figure for each
    parameter. `notes` follow the findings. The first `details` instances get a section of their own.
    An `executor` of processes renders the figures side by side.
    """
    tables = write_study_tables(data, folder, reference=reference)
    page = Page(title, figures=Path(folder, "figures"), executor=executor)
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
        "C(a, b) is the share of b's front that a's front dominates or equals, between runs of the same "
        "number. a is the better when C(a, b) is high and C(b, a) is low."
    )
    algorithms, instances = coverage["a"].nunique(), coverage["instance"].nunique()
    best = tables.summary.groupby("algorithm", sort=False)["median"].mean()
    leader = str(best[best.index.isin(coverage["a"])].idxmax())
    if algorithms == 2:
        page.figure(plot_coverage(coverage), "coverage", caption="Coverage over the runs.")
        return
    if algorithms <= 8 and 2 * (algorithms - 1) * instances <= _MOST_BOXES:
        caption = f"Coverage between {leader} and each other algorithm."
        page.figure(plot_coverage(coverage, against=leader), "coverage", caption=caption)
    page.figure(plot_coverage_matrix(coverage), "coverage-matrix", caption="Coverage between all algorithms.")


def _add_indicators(page: Page, tables: StudyTables) -> None:
    page.heading("Indicators")
    page.text(
        "On each instance every objective is scaled from its best value (0) to its worst (1), and the "
        "hypervolume is measured up to 1.1; more is better. IGD+ and epsilon, of which less is better, and "
        "the true points refer to the true front where one was given, and otherwise to the front of all runs."
    )
    several_objectives = tables.normalisation["instance"].duplicated().any()
    if several_objectives and len(tables.summary) <= _MOST_BOXES:
        page.figure(plot_indicator(tables.indicators), "hypervolume", caption="Hypervolume over the runs.")
    medians = tables.indicators.groupby(KEYS[:2], sort=False)[INDICATORS].median().reset_index()
    page.table(medians, caption="Medians over the runs")
    page.table(tables.summary, caption="Hypervolume", folded=True)
    page.table(tables.normalisation, caption="Normalisation and reference point", folded=True)


def _add_tests(page: Page, tables: StudyTables) -> None:
    if tables.tests.empty:
        return
    page.heading("Significance")
    page.text(
        "Hypervolumes are compared by two-sided Mann-Whitney tests at the 5% level, with Holm's correction "
        "within each instance. a12 is the chance that a run of a is better than a run of b."
    )
    shown = tables.tests.head(_MOST_TESTS)
    cut = f": the first {len(shown):,}; tables/ holds them all" if len(shown) < len(tables.tests) else ""
    page.table(shown, caption="Pairwise tests" + cut, folded=len(shown) > 20)
    if have_common_instances(tables.summary):
        caption = "Ranks by median hypervolume. A bar joins algorithms that do not differ significantly."
        page.figure(plot_critical_difference(tables.indicators), "critical-difference", caption=caption)
        page.table(friedman_test(tables.indicators).ranks, caption="Friedman ranks", folded=True)


def _add_sweeps(page: Page, tables: StudyTables, sweeps: pd.DataFrame) -> None:
    if parameters := swept_parameters(sweeps):
        page.heading("Parameter sweeps")
    for name in parameters:
        caption = f"Median and quartiles of the hypervolume by {name}."
        page.figure(plot_sweep(tables.indicators, sweeps, name), f"sweep-{name}", caption=caption)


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
