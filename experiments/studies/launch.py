"""The start of a study. The workers load their libraries while this process loads its own."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from ..solving.cores import cores_to_use
from .processes import local_workers

if TYPE_CHECKING:
    from .results import StudyResult
    from .study import Study


def run_study(
    study: "Study | str | os.PathLike[str]",
    folder: str | os.PathLike[str],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    report: bool = True,
    progress: bool = True,
) -> "StudyResult":
    """Do the runs of a study that its folder lacks, and write its tables and report.

    Args:
        study: The study, or its file.
        folder: Where the runs, tables and report are kept.
        workers: The number of worker processes; all cores by default, and with 1 this process alone.
        scheduler: The address of a Dask scheduler, to run on its cluster instead.
        report: Whether to draw the figures and write the page.
        progress: Whether a terminal shows a progress bar.

    Returns:
        All the runs that the folder holds.

    Raises:
        ValueError: For a mistake in the study, before any run starts.
        RuntimeError: If runs failed. The others are finished, stored and summarised first.
    """
    if workers is not None and scheduler is not None:
        raise ValueError("Give workers or a scheduler, not both: a cluster brings its own workers.")
    with local_workers(cores_to_use(workers) if scheduler is None else 1) as local:
        if local is not None:
            local.preload(f"{__package__}.job")
        from .running import complete
        from .study import Study

        study = study if isinstance(study, Study) else Study.load(study)
        return complete(study, Path(folder), local, scheduler=scheduler, report=report, progress=progress)
