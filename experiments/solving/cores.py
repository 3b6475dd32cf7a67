"""How many cores to use. This file imports little, so that workers can start before the libraries load."""

import os

from ...toolboxes.checks import check_whole


def cores_to_use(workers: int | None) -> int:
    """Check a number of workers; None stands for all the cores that this process may use."""
    if workers is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    check_whole(1, workers=workers)
    return workers
