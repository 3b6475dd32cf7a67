"""How many cores to use. This file imports little, so that workers can start before the libraries load."""

import os
from numbers import Integral


def cores_to_use(workers: object) -> int:
    """Check a number of workers; None stands for all the cores that this process may use."""
    if workers is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if isinstance(workers, bool) or not isinstance(workers, Integral) or int(workers) < 1:
        raise ValueError(f"workers must be a whole number of at least 1, not {workers!r}.")
    return int(workers)
