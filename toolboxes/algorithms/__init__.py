"""The algorithms, a file each, and their list."""

from collections.abc import Mapping

from . import memetic, nsga2
from .algorithm import Algorithm

ALGORITHMS: Mapping[str, Algorithm] = {
    "memetic": memetic.MEMETIC,
    "nsga2": nsga2.NSGA2,
}
