"""What the scripts share: a folder of studies, a page, and printed claims with their verdicts."""

import os
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy import stats

from ... import analysis
from ...toolboxes.files import write_whole
from ..results.files import check_free
from ..studies.launch import run_study
from ..studies.results import StudyResult
from ..studies.study import Study
from .coverage_claims import paired
from .verdicts import INCOMPARABLE, VERDICTS, Finding, across, exactly

REDUCED = "This is a reduced run, with fewer and shorter runs than the paper's. Its verdicts are only a hint."
_HOW_TO_READ = (
    "Brackets hold a 95% interval. A claim holds if the whole interval meets its rule, and does not hold if "
    "none of it does. C(a, b) is the share of b's front that a covers, and a's lead is C(a, b) - C(b, a)."
)


class Reproduction:
    """Runs a paper's studies in the folder `out`, and collects its claims, tables and figures.

    The folder may be that of the same reproduction, whose stored runs are then used, but of no other.
    `seed` names the set of seeds: hand it to each study.
    """

    def __init__(
        self,
        name: str,
        title: str,
        out: str | os.PathLike[str],
        *,
        quick: bool,
        workers: int | None,
        seed: int = 1,
    ) -> None:
        self._out, self._quick, self.seed = Path(out), quick, seed
        self._studies = self._out / f"{name}{'-quick' * quick}{f'-seed-{seed}' * (seed != 1)}-studies"
        check_free(self._out, () if self._studies.exists() else ("report.html", "claims.csv"))
        # The runs of a reduced study end before further processes could start.
        self._workers = 1 if quick and workers is None else workers
        self._page = analysis.Page(title + " (reduced run)" * quick, figures=self._out / "figures")
        self._claims: list[tuple[str, ...]] = []
        self._readings: list[tuple[str, ...]] = []
        self._exhibits: list[Callable[[], object]] = []

    def run(self, name: str, study: Study, *, small: bool = False) -> StudyResult:
        """Do the runs of a study that are not stored yet; those of a `small` one, in this process."""
        return run_study(study, self._studies / name, workers=1 if small else self._workers, report=False)

    def keep(self, name: str, compute: Callable[[], pd.DataFrame]) -> pd.DataFrame:
        """Return a table that takes long and is no study: it is stored beside them, and computed once."""
        path = self._studies / f"{name}.csv"
        if not path.exists():
            self._studies.mkdir(parents=True, exist_ok=True)
            write_whole(path, compute().to_csv(index=False))
        return pd.read_csv(path)

    def claim(self, claim: str, *, printed: object, measured: object, holds: bool | None, why: str) -> None:
        """Set a claim beside an exact measurement. `holds` is None if the two cannot be compared."""
        finding = Finding(INCOMPARABLE, str(measured)) if holds is None else exactly(holds, measured)
        self.judge(claim, printed=printed, findings=finding, why=why)

    def judge(
        self, claim: str, *, printed: object, findings: Finding | Mapping[str, Finding], why: str
    ) -> None:
        """Set a claim beside what was found, or beside what was found under each reading."""
        readings = {"any": findings} if isinstance(findings, Finding) else findings
        self._readings += [(claim, name, each.measured, each.verdict) for name, each in readings.items()]
        lines = [f"With {name}: {each.measured} ({each.verdict})." for name, each in readings.items()]
        measured = findings.measured if isinstance(findings, Finding) else " ".join(lines)
        self._claims.append((claim, str(printed), measured, across(readings), why))

    def table(self, table: pd.DataFrame, name: str, caption: str) -> None:
        """Show a table on the page, and keep it in tables/ as CSV."""
        self._exhibits.append(partial(self._page.table, table, caption=caption))
        self._exhibits.append(partial(analysis.write_table, table, self._out / "tables" / f"{name}.csv"))

    def figure(self, drawing: Axes | Figure, name: str, caption: str) -> None:
        """Show a figure on the page, and keep it in figures/ as PNG and PDF."""
        self._exhibits.append(partial(self._page.figure, drawing, name, caption=caption))

    def write(self, protocol: str) -> pd.DataFrame:
        """Write the verdicts and report.html, which opens with the `protocol`, and return the claims."""
        claims = pd.DataFrame(self._claims, columns=["claim", "printed", "measured", "verdict", "why"])
        self._page.lead(*[REDUCED] * self._quick, tally(claims))
        self._page.text(f"{protocol} This is set {self.seed} of seeds.")
        self._page.text(_HOW_TO_READ)
        self._page.heading("Claims")
        self._page.table(claims, caption="What was printed, and what was measured")
        self._page.heading("Tables and figures")
        for add in self._exhibits:
            add()
        analysis.write_table(claims.assign(reduced=self._quick), self._out / "claims.csv")
        readings = pd.DataFrame(self._readings, columns=["claim", "reading", "measured", "verdict"])
        analysis.write_table(readings, self._out / "readings.csv")
        self._page.write(self._out / "report.html")
        return claims


def tally(claims: pd.DataFrame) -> str:
    """Count the verdicts in a sentence."""
    counts = (f"{verdict}: {(claims['verdict'] == verdict).sum()}" for verdict in VERDICTS)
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
    pairs = paired(rows, a, b)
    covers, covered = pairs.dropna().to_numpy().T
    differences = (covers - covered)[covers != covered]
    p = stats.wilcoxon(differences, alternative="greater").pvalue if len(differences) else 1.0
    return Duel(float(pairs["covers"].mean()), float(pairs["covered"].mean()), float(p))
