"""The tables, figures and page that follow from a study's stored runs."""

import importlib
from pathlib import Path
from typing import Any

import pandas as pd

from ... import analysis
from ...analysis.tables import PAPER_TABLES
from .processes import Workers
from .results import StudyResult

TABLES = ("fronts.csv", "coverage.csv", "indicators.csv", "normalisation.csv", "runs.csv")


def load_libraries(workers: Workers | None, *, report: bool) -> None:
    """Import ahead what the summary takes, here and in the workers: seconds that would leave cores idle."""
    if report and workers is not None:
        workers.preload("matplotlib.backends.backend_pdf")
    importlib.import_module(".report" if report else ".study_tables", analysis.__name__)


def write_summary(result: StudyResult, *, report: bool, workers: Workers | None) -> None:
    """Write the tables and, if asked, the figures and the page. The caller holds the lock."""
    from ...analysis.study_tables import write_study_tables  # scipy would hold up a study's first run

    folder = result.folder
    analysis.write_table(_without_needless_decimals(result.fronts), folder / "fronts.csv")
    analysis.write_table(result.runs, folder / "runs.csv")
    control = result._manifest.control
    control = control if control in set(result.runs["algorithm"]) else None  # its runs may all have failed
    design: dict[str, Any] = {"sweeps": result.sweeps, "control": control, "groups": result.groups}
    if report:
        history, notes = result.history, _notes(result)
        analysis.write_study_report(
            result.fronts, folder, history=history, notes=notes, executor=workers, **design
        )
    else:
        write_study_tables(result.fronts, folder, **design)


def too_few_runs(result: StudyResult) -> str | None:
    """Say how many runs the study needs, if with its own no algorithm can be shown to beat the control."""
    from ...analysis.significance import runs_needed

    runs, comparisons = result._manifest.runs, len(result.algorithms) - 1
    if comparisons and (needed := runs_needed(runs, comparisons)):
        return (
            f"No difference on an instance can be significant with runs = {runs}. That takes runs = {needed}."
        )
    return None


def has_summary(folder: Path) -> bool:
    """Tell whether a whole summary is there. Then it is up to date: it is removed before any change."""
    return all((folder / name).exists() for name in (*TABLES, "figures", "report.html"))


def remove_summary(folder: Path) -> None:
    """Take away a summary that is about to be out of date, lest it outlast an interruption."""
    tables = [path for name in PAPER_TABLES for path in folder.glob(f"tables/{name}.*")]
    for path in [*(folder / name for name in TABLES), *tables]:
        path.unlink(missing_ok=True)
    if (folder / "report.html").exists():
        # An empty page takes the earlier page's figures with it, and leaves the user's own.
        analysis.Page("", figures=folder / "figures").write(folder / "report.html").unlink()


def _without_needless_decimals(fronts: pd.DataFrame) -> pd.DataFrame:
    values = fronts.select_dtypes("float").fillna(0)
    whole = ((values % 1 == 0) & (values.abs() < 2**53)).all()
    return fronts.astype(dict.fromkeys(values.columns[whole], "Int64"))


def _some_of(instances: list[str]) -> str:
    return (
        ", ".join(instances)
        if len(instances) < 5
        else f"{instances[0]} and {len(instances) - 1} more instances"
    )


def _notes(result: StudyResult) -> list[str]:
    """Say how the runs were made, and which the findings have to do without."""
    budgets: dict[str, dict[str, None]] = {}
    for series in result._manifest.series:
        limits = (f"{limit:,} {name}" for name, limit in series.identity["budget"].items())
        budget = " or ".join(limits).replace("stagnation", "generations without gain")
        budgets.setdefault(budget, {})[series.instance] = None
    spent = "; ".join(f"{budget} on {_some_of(list(instances))}" for budget, instances in budgets.items())
    notes = [f"The budget of a run was {spent if len(budgets) > 1 else next(iter(budgets))}."]
    if any("initial" in series.identity for series in result._manifest.series):
        notes.append("Where the study gave initial solutions, every algorithm started from them.")
    if missing := len(result.missing):
        planned = missing + len(result.runs)
        notes.append(
            f"The study is incomplete: {missing:,} of its {planned:,} runs failed or are yet to run."
        )
    if infeasible := int((~result.runs["feasible"]).sum()):
        notes.append(f"No feasible solution was found in {infeasible:,} of the runs.")
    return notes
