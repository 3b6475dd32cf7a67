"""What the scripts share: a folder of studies, a page, and printed claims with their verdicts."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy import stats

from ... import analysis
from ..results.files import check_free
from ..studies.launch import run_study
from ..studies.results import StudyResult
from ..studies.study import Study

REDUCED = "This is a reduced run, with fewer and shorter runs than the paper's. Its verdicts are only a hint."
_VERDICTS = {True: "holds", False: "does not hold", None: "cannot be compared"}


class Reproduction:
    """Runs a paper's studies in the folder `out`, and collects its claims, tables and figures.

    The folder may be that of the same reproduction, whose stored runs are then used, but of no other.
    """

    def __init__(
        self, name: str, title: str, out: str | os.PathLike[str], *, quick: bool, workers: int | None
    ) -> None:
        self._out, self._quick = Path(out), quick
        self._studies = self._out / f"{name}{'-quick' * quick}-studies"
        check_free(self._out, () if self._studies.exists() else ("report.html", "claims.csv"))
        # The runs of a reduced study end before further processes could start.
        self._workers = 1 if quick and workers is None else workers
        self._page = analysis.Page(title + " (reduced run)" * quick, figures=self._out / "figures")
        self._claims: list[tuple[str, ...]] = []
        self._exhibits: list[Callable[[], object]] = []

    def run(self, name: str, study: Study, *, small: bool = False) -> StudyResult:
        """Do the runs of a study that are not stored yet; those of a `small` one, in this process."""
        return run_study(study, self._studies / name, workers=1 if small else self._workers, report=False)

    def claim(self, claim: str, *, printed: object, measured: object, holds: bool | None, why: str) -> None:
        """Set a claim beside its measurement. `holds` is None if the two cannot be compared."""
        verdict = _VERDICTS[None if holds is None else bool(holds)]
        self._claims.append((claim, str(printed), str(measured), verdict, why))

    def table(self, table: pd.DataFrame, name: str, caption: str) -> None:
        """Show a table on the page, and keep it in tables/ as CSV."""
        self._exhibits.append(partial(self._page.table, table, caption=caption))
        self._exhibits.append(partial(analysis.write_table, table, self._out / "tables" / f"{name}.csv"))

    def figure(self, drawing: Axes | Figure, name: str, caption: str) -> None:
        """Show a figure on the page, and keep it in figures/ as PNG and PDF."""
        self._exhibits.append(partial(self._page.figure, drawing, name, caption=caption))

    def write(self, protocol: str) -> pd.DataFrame:
        """Write claims.csv and report.html, which opens with the `protocol`, and return the claims."""
        claims = pd.DataFrame(self._claims, columns=["claim", "printed", "measured", "verdict", "why"])
        self._page.lead(*[REDUCED] * self._quick, tally(claims))
        self._page.text(protocol)
        self._page.heading("Claims")
        self._page.table(claims, caption="What was printed, and what was measured")
        self._page.heading("Tables and figures")
        for add in self._exhibits:
            add()
        analysis.write_table(claims.assign(reduced=self._quick), self._out / "claims.csv")
        self._page.write(self._out / "report.html")
        return claims


def tally(claims: pd.DataFrame) -> str:
    """Count the verdicts in a sentence."""
    counts = (f"{verdict}: {(claims['verdict'] == verdict).sum()}" for verdict in _VERDICTS.values())
    return f"Verdicts on {len(claims)} claims. {'; '.join(counts).capitalize()}."


class Duel(NamedTuple):
    """The mean C(a, b) and C(b, a), and the p of Wilcoxon's one-sided test that the first is greater."""

    covers: float
    covered: float
    p: float

    @property
    def lead(self) -> float:
        """By how much a covers b more than b covers a."""
        return self.covers - self.covered

    @property
    def significant(self) -> bool:
        """Whether a is ahead at the 5% level."""
        return self.lead > 0 and self.p < 0.05

    def __str__(self) -> str:
        return f"C = {self.covers:.2f} against {self.covered:.2f} (p = {self.p:.2g})"


def duel(coverage: pd.DataFrame, a: str, b: str, instance: str | None = None) -> Duel:
    """Compare two algorithms in a coverage table that is paired by run, on one instance or on all."""
    rows = coverage if instance is None else coverage[coverage["instance"] == instance]
    shares = rows.pivot(index=["instance", "run"], columns=["a", "b"], values="coverage")
    covers, covered = shares[[(a, b), (b, a)]].dropna().to_numpy().T
    differences = (covers - covered)[covers != covered]
    p = stats.wilcoxon(differences, alternative="greater").pvalue if len(differences) else 1.0
    return Duel(float(shares[a, b].mean()), float(shares[b, a].mean()), float(p))
