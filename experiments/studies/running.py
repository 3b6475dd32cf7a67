"""Running what a study's folder still lacks."""

import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from pathlib import Path
from typing import Any

from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn, TimeRemainingColumn

from ...toolboxes.files import write_whole
from ..results.files import check_free
from ..results.terminal import stderr
from ..solving.bare_loops import warn_if_over_budget
from .folder import locked, store_run, stored_runs
from .job import Job
from .manifest import MANIFEST, Manifest
from .outcomes import RunFailure, RunsFailedError
from .pools import Pool, Task, cluster_pool, local_pool
from .processes import Workers
from .results import StudyResult
from .series import Series
from .study import Study
from .summary import TABLES, has_summary, load_libraries, remove_summary, write_summary

_FAILURES = "failures.txt"
_SHOWN = 5
_MANY_RUNS = 2000
Planned = list[tuple[Series, Job]]


def complete(
    study: Study, folder: Path, local: Workers | None, *, scheduler: str | None, report: bool, progress: bool
) -> StudyResult:
    """Do what `run_study` describes, with these workers on this machine."""
    planned = study._plan()
    check_free(folder, () if (folder / MANIFEST).exists() else (*TABLES, "report.html", "run.json"))
    _try_out([each for each in planned if not (folder / each[0].folder).exists()], local_pool(local))

    with ExitStack() as stack:
        # A small study saves seconds if its workers go on to the figures. The tables of a large one need the
        # memory that they hold, so new processes take over, which never load the solvers.
        total = len(planned) * study.runs
        is_large = total > _MANY_RUNS
        here = local_pool(local, meanwhile=None if is_large else lambda: load_libraries(local, report=report))
        with nullcontext(here) if scheduler is None else cluster_pool(scheduler) as pool:
            folder.mkdir(parents=True, exist_ok=True)
            stack.enter_context(locked(folder))
            _adopt(
                Manifest(study.runs, [series for series, _ in planned], study._groups, study._control), folder
            )
            tasks = _missing(planned, study.runs, folder)
            failures = _run(tasks, total, folder, pool, progress=progress)
        if is_large and local is not None:
            local.renew()
        _write_failures(failures, folder)
        result = StudyResult(folder)
        if len(result.runs) and not has_summary(folder):
            write_summary(result, report=report, workers=local)
    _warn_of_overspending(planned, result)
    if failures:
        raise RunsFailedError(_failure_message(failures, result))
    return result


def _warn_of_overspending(planned: Planned, result: StudyResult) -> None:
    """Warn once of each loop of the user's that has exceeded its budget, on the first such instance."""
    own = [(series, job) for series, job in planned if callable(job.algorithm)]
    if not own or not len(result.runs):
        return
    most = result.runs.groupby(["instance", "algorithm"])[["evaluations", "seconds"]].max().to_dict("index")
    warned = set()
    for series, job in own:
        spent: Any = most.get((series.instance, series.algorithm))
        name = f"{series.algorithm} on {series.instance}"
        if spent and series.algorithm not in warned and warn_if_over_budget(name, job.budget, **spent):
            warned.add(series.algorithm)


def _try_out(planned: Planned, pool: Pool) -> None:
    """Start each series for one evaluation, since a loop checks the ranges of its parameters itself."""
    trials = ((place, job.trial(), series.seed(1)) for place, (series, job) in enumerate(planned))
    mistakes = [
        (place, end.cause) for place, end in pool(trials) if isinstance(end, RunFailure) and end.mistake
    ]
    if mistakes:
        place, cause = min(mistakes)
        raise ValueError(f"{planned[place][0].algorithm} on {planned[place][0].instance}: {cause}")


def _adopt(manifest: Manifest, folder: Path) -> None:
    """Make this the folder's study, and say what has changed since the last."""
    if (folder / MANIFEST).exists():
        earlier = Manifest.read(folder)
        if earlier == manifest:
            return
        if changes := list(manifest.changes_since(earlier)):
            names = _some([f"{series.algorithm} on {series.instance}" for series, _ in changes])
            what = ", ".join(dict.fromkeys(key for _, keys in changes for key in keys))
            warnings.warn(
                f"The study has changed ({what}) for {'; '.join(names)}. "
                f"The runs from before stay in {folder / 'runs'}, but are left out of the results.",
                stacklevel=3,
            )
        remove_summary(folder)
    manifest.write(folder)


def _missing(planned: Planned, runs: int, folder: Path) -> list[Task]:
    # Series that differ only in their labels share their runs.
    distinct = {series.folder: (series, job) for series, job in planned}.values()
    done = {series.folder: set(stored_runs(folder, series, runs)) for series, _ in distinct}
    # Run by run, not series by series: the time left is a fair guess, and a study cut short is balanced.
    return [
        ((series, run), job, series.seed(run))
        for run in range(1, runs + 1)
        for series, job in distinct
        if run not in done[series.folder]
    ]


def _run(tasks: list[Task], total: int, folder: Path, pool: Pool, *, progress: bool) -> dict[str, RunFailure]:
    if not tasks:
        return {}
    remove_summary(folder)
    failures = {}
    with _bar(total - len(tasks), total, shown=progress) as bar:
        for (series, run), outcome in pool(tasks):
            if isinstance(outcome, RunFailure):
                failures[f"{series.algorithm} on {series.instance}, run {run} (seed {series.seed(run)})"] = (
                    outcome
                )
            else:
                store_run(folder, series, run, outcome)
            bar.update(bar.task_ids[0], advance=1, failed=f"{len(failures)} failed" if failures else "")
    return failures


@contextmanager
def _bar(done: int, total: int, *, shown: bool) -> Iterator[Progress]:
    console = stderr()
    bar = Progress(
        *(BarColumn(), MofNCompleteColumn(), "runs,", TimeElapsedColumn(), "spent,"),
        *(TimeRemainingColumn(), "left", "{task.fields[failed]}"),
        console=console,
        transient=True,
        refresh_per_second=2,
        speed_estimate_period=float("inf"),
        disable=not (shown and console.file.isatty()),
    )
    bar.add_task("", total=total, completed=done, failed="")
    with bar:
        yield bar


def _write_failures(failures: dict[str, RunFailure], folder: Path) -> None:
    (folder / _FAILURES).unlink(missing_ok=True)
    if failures:
        blocks = (f"{run}: {failure.cause}\n{failure.details}" for run, failure in failures.items())
        write_whole(folder / _FAILURES, "\n".join(blocks))


def _failure_message(failures: dict[str, RunFailure], result: StudyResult) -> str:
    lines = _some([f"{run}: {failure.cause}" for run, failure in failures.items()])
    head = f"{len(failures):,} run{'s' * (len(failures) > 1)} failed; {len(result.runs):,} are stored."
    tail = f"{result.folder / _FAILURES} has the details. Running the study again tries only what is missing."
    return "\n".join([head, *(f"  {line}" for line in lines), tail])


def _some(lines: list[str]) -> list[str]:
    return lines if len(lines) <= _SHOWN else [*lines[:_SHOWN], f"and {len(lines) - _SHOWN:,} more"]
