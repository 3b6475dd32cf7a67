"""The tables of a study, computed once and written to its folder."""

import os
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from .cmetric import coverage_table
from .fronts import as_fronts
from .indicators import indicator_table, normalisation_table, summary_table
from .significance import pairwise_tests
from .sources import Source
from .tables import write_table


@dataclass(frozen=True)
class StudyTables:
    """What the report is made from. `summary` and `tests` are those of the hypervolume."""

    fronts: pd.DataFrame
    coverage: pd.DataFrame
    indicators: pd.DataFrame
    normalisation: pd.DataFrame
    summary: pd.DataFrame
    tests: pd.DataFrame


def write_study_tables(
    data: Source, folder: str | os.PathLike[str], *, reference: Source = None
) -> StudyTables:
    """Write coverage.csv, indicators.csv and normalisation.csv, and the summary and tests under tables/."""
    fronts = as_fronts(data)
    indicators = indicator_table(fronts, reference=reference)
    tables = StudyTables(
        fronts=fronts,
        coverage=coverage_table(fronts),
        indicators=indicators,
        normalisation=normalisation_table(fronts, reference=reference),
        summary=summary_table(indicators),
        tests=pairwise_tests(indicators),
    )
    for name in ("coverage", "indicators", "normalisation"):
        write_table(getattr(tables, name), Path(folder, f"{name}.csv"))
    for ending in ("csv", "md", "tex"):
        write_table(tables.summary, Path(folder, "tables", f"hypervolume.{ending}"))
        write_table(tables.tests, Path(folder, "tables", f"hypervolume-tests.{ending}"))
    return tables
