"""The default solver on public families with changeovers, people and assemblies, read as flexible shops.

It needs public files that the project does not ship; the manual's page on performance says which.
Run as a module of its own, it takes the names of families, and the number of seeds.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import numpy as np
import pandas as pd
import typer

from ...analysis import to_markdown
from ...problems import FlexibleShop, JobShop
from ...toolboxes.checks import unknown
from ..results.terminal import say
from .measuring import SEEDS, Row, fronts, public_files, table

_SECONDS = 10.0
# By layout: the greatest mean gap to the best-known values, and the instances.
_PUBLISHED = {
    "parallel-machines-setups": (
        0.02,
        "I_50_10_S_1-49_1 I_50_10_S_1-124_1 I_50_20_S_1-49_1 I_50_20_S_1-124_1 "
        "I_100_10_S_1-49_1 I_100_10_S_1-124_1 I_100_20_S_1-99_1 I_150_10_S_1-124_1",
    ),
    "single-machine-setups": (0.02, " ".join(f"wt_sds_{k}" for k in (1, 2, 7, 11, 41, 51, 72, 93))),
    "job-shop-operators": (
        0.01,
        "ft10-7 orb01-7 la21-9 la29-9 la36-10 la40-9 swv01-7 swv06-9 ta01-10 abz7-10",
    ),
    "assembly-dag": (0.003, "YFJS13 YFJS14 YFJS17 YFJS19 DAFJS07 DAFJS10 DAFJS16 DAFJS29"),
    "sdst-flow-shop": (0.015, "sdst10_ta041 sdst50_ta051 sdst100_ta041 sdst125_ta081"),
    "fjsp-workers": (
        0.025,
        "Behnke46 BrandimarteMk7 Hurinksdata40 Hurinkrdata28 "
        "Hurinkvdata30 DPpaulli9 ChambersBarnes10 Fattahi20",
    ),
}
_ONE_LAG = "one-lag"
FAMILIES = (*_PUBLISHED, _ONE_LAG)


def run(
    families: Sequence[str] = FAMILIES, seeds: Sequence[int] = SEEDS, seconds: float = _SECONDS
) -> pd.DataFrame:
    """Measure each family's mean gap to the best-known values."""
    rows: list[Row] = []
    for family in families:
        if family == _ONE_LAG:
            rows += _one_lag(seeds, seconds)
        elif folder := public_files(f"families/{family}"):
            rows += _published(folder, seeds, seconds)
    return table(rows)


def _published(folder: Path, seeds: Sequence[int], seconds: float) -> Iterator[Row]:
    family, gaps = folder.name, []
    (target, names), figures = _PUBLISHED[family], pd.read_csv(folder / "figures.csv", index_col="name")
    objective = "total_tardiness" if family == "single-machine-setups" else "makespan"
    for name, known in figures.loc[names.split()].iterrows():
        options = {"operators": int(known["operators"])} if "operators" in known else {}
        shop = FlexibleShop.load(folder / known["file"], layout=family, objectives=objective, **options)
        value = np.mean(fronts(shop, seconds, seeds))
        gaps.append(value / known["best_known"] - 1)
        yield f"{name}, {objective}", f"{value:.1f} ({gaps[-1]:.2%})", "", None
    mean = float(np.mean(gaps))
    yield f"{family}, mean gap to the best known", f"{mean:.2%}", f"at most {target:.1%}", mean <= target


def _one_lag(seeds: Sequence[int], seconds: float) -> Iterator[Row]:
    """Give one operation of a job shop a lag that changes no value, but makes it a shop with a rule."""
    for name in ("ta21", "la40"):
        plain = FlexibleShop.load(name, objectives="makespan")
        lag = np.zeros_like(plain.data.lag)
        lag[0] = 1e-6
        without, lagged = (
            np.mean(fronts(shop, seconds, seeds)) / JobShop.load(name).best_known["makespan"] - 1
            for shop in (plain, plain.with_data(replace(plain.data, lag=lag)))
        )
        work, measured = f"{name} with one lag of 0.000001, gap", f"{lagged:.2%}; without it {without:.2%}"
        yield work, measured, "within 0.5 points", bool(lagged - without <= 0.005)


def main(
    names: Annotated[
        list[str] | None, typer.Argument(help=f"Any of {', '.join(FAMILIES)}; all by default.")
    ] = None,
    seeds: Annotated[int, typer.Option(min=1, help="The runs on each instance.")] = len(SEEDS),
    seconds: Annotated[
        float, typer.Option(min=0.1, help="The time of each; the targets are for 10.")
    ] = _SECONDS,
) -> None:
    """Measure the default solver on some public families."""
    for name in set(names or ()) - set(FAMILIES):
        raise typer.BadParameter(str(unknown("family", name, FAMILIES)))
    for name in names or FAMILIES:
        say(to_markdown(run([name], range(1, seeds + 1), seconds).drop(columns="met")))


if __name__ == "__main__":
    typer.run(main)
