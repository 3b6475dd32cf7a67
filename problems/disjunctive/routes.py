"""The operations of a job shop, as kernels read them."""

from typing import NamedTuple

from ...toolboxes.jit import Floats, Ints


class Routes(NamedTuple):
    """The operations of a job shop, numbered job by job."""

    first: Ints  # job j owns operations first[j] to first[j + 1] - 1
    job: Ints
    machine: Ints
    duration: Floats
    release: Floats  # by job
    queue: Ints  # machine k has queue[k + 1] - queue[k] operations
