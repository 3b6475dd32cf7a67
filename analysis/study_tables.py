"""The tables of a study, computed once and written to its folder."""

import os
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from .cmetric import coverage_table
from .comparison import compare
from .comparison_frame import ComparisonTable
from .fronts import as_fronts
from .groups import Groups, grouped
from .main_effects import main_effects_table, swept_parameters
from .normalisation import normalisation_table
from .scores import indicator_table, scores, summary_table
from .significance import compare_in_groups, pairs_of
from .sources import Source, objective_columns
from .tables import PAPER_TABLES, write_table


@dataclass(frozen=True)
class StudyTables:
    """What the report is made from. `summary`, `tests` and `main_effects` are those of the hypervolume."""

    fronts: pd.DataFrame
    coverage: pd.DataFrame
    indicators: pd.DataFrame
    normalisation: pd.DataFrame
    summary: pd.DataFrame
    tests: pd.DataFrame
    comparison: ComparisonTable
    coverage_comparison: ComparisonTable | None
    main_effects: dict[str, pd.DataFrame]  # by the label of the swept algorithm
    control: str
    groups: Groups | None


def write_study_tables(
    data: Source,
    folder: str | os.PathLike[str],
    *,
    reference: Source = None,
    sweeps: pd.DataFrame | None = None,
    control: str | None = None,
    groups: Groups | None = None,
) -> StudyTables:
    """Write coverage.csv, indicators.csv and normalisation.csv, and the tables for a paper under tables/."""
    fronts = as_fronts(data)
    indicators, coverage = indicator_table(fronts, reference=reference), coverage_table(fronts)
    control = str(fronts["algorithm"].iloc[0] if control is None else control)
    objectives = objective_columns(fronts)
    # With one objective, its value says more than the hypervolume, and orders the runs alike.
    measured = (fronts, objectives[0]) if len(objectives) == 1 else (indicators, "hypervolume")
    losses = grouped(scores(indicators, "hypervolume"), None)
    tables = StudyTables(
        fronts=fronts,
        coverage=coverage,
        indicators=indicators,
        normalisation=normalisation_table(fronts, reference=reference),
        summary=summary_table(indicators),
        tests=compare_in_groups(losses, pairs_of(losses, None), 0.05).rename(columns={"group": "instance"}),
        comparison=compare(*measured, control, groups),
        coverage_comparison=compare(coverage, "coverage", control, groups)
        if control in set(coverage["a"])
        else None,
        main_effects={} if sweeps is None else _main_effects(indicators, sweeps),
        control=control,
        groups=groups,
    )
    for name in ("coverage", "indicators", "normalisation"):
        write_table(getattr(tables, name), Path(folder, f"{name}.csv"))
    effects = [
        table.assign(algorithm=base).set_index("algorithm") for base, table in tables.main_effects.items()
    ]
    contents = [tables.comparison, tables.coverage_comparison, tables.summary, tables.tests]
    for name, table in zip(PAPER_TABLES, [*contents, pd.concat(effects) if effects else None], strict=True):
        if table is not None:
            for ending in ("csv", "md", "tex"):
                write_table(table, Path(folder, "tables", f"{name}.{ending}"))
    return tables


def _main_effects(indicators: pd.DataFrame, sweeps: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Return the main effects of each sweep of several parameters that has runs for all its labels."""
    return {
        str(base): main_effects_table(indicators, labels)
        for base, labels in sweeps.groupby("base", sort=False)
        if len(swept_parameters(labels)) > 1 and labels["algorithm"].isin(indicators["algorithm"]).all()
    }
