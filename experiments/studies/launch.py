"""The start of a study. The workers load their libraries while this process loads its own."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from ..solving.cores import cores_to_use
from .processes import hire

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
    """Do the runs of a study, or of a study file, that the `folder` lacks, and write its tables.

    The runs go to `workers` processes (all cores by default; one means this process), or to the Dask
    cluster whose `scheduler` has the given address. `report=False` leaves out the figures and the page.
    A mistake in the study raises ValueError before any run starts. If runs fail, the others are
    finished, stored and summarised, and then a RuntimeError lists the failures.
    """
    if workers is not None and scheduler is not None:
        raise ValueError("Give workers or a scheduler, not both: a cluster brings its own workers.")
    with hire(cores_to_use(workers) if scheduler is None else 1) as local:
        if local is not None:
            local.preload(f"{__package__}.job")
        from .running import complete
        from .study import Study

        study = study if isinstance(study, Study) else Study.load(study)
        return complete(study, Path(folder), local, scheduler=scheduler, report=report, progress=progress)
