"""The page of a toolbox's result, which has a front and no schedules."""

from pathlib import Path

import pandas as pd

from ... import analysis
from .record import Record

_MOST_ROWS = 500
_LONGEST_SOLUTION = 200


def write_plain_report(record: Record, path: Path) -> None:
    """Write the front, its convergence and the settings."""
    page = analysis.Page(f"{record.algorithm} on {record.instance}")
    senses = (f"{name} is {'max' if name in record.maximised else 'min'}imised" for name in record.objectives)
    page.lead(
        f"The front has {len(record.front):,} point{'s' * (len(record.front) > 1)} after "
        f"{record.evaluations:,} evaluations (stopped by: {record.stop_reason}); {', '.join(senses)}.",
        *([] if record.feasible else [f"No feasible solution was found. {record.infeasibility}"]),
    )
    if record.feasible:
        runs, single = {record.algorithm: [record]}, len(record.objectives) == 1
        if not single:
            page.figure(analysis.plot_fronts(runs), "front", caption="The front.")
        curve = analysis.plot_convergence(runs, record.objectives[0] if single else "hypervolume")
        page.figure(curve, "convergence", caption="Progress over the evaluations.")
    shown = record.front.head(_MOST_ROWS).reset_index()
    short = [
        text[:_LONGEST_SOLUTION] + " ..." * (len(text) > _LONGEST_SOLUTION) for text in shown["solution"]
    ]
    page.table(shown.assign(solution=short), caption="Points; front.csv has them all in full", folded=True)
    limits = {name: limit for name, limit in vars(record.budget).items() if limit is not None}
    settings = {"seed": record.seed, **limits, **record.settings}
    table = pd.DataFrame({"setting": list(settings), "value": list(map(str, settings.values()))})
    page.table(table, caption="Settings")
    page.write(path)
