"""The algorithms, a file each, and their list."""

from collections.abc import Mapping

from . import nsga2
from .algorithm import Algorithm

ALGORITHMS: Mapping[str, Algorithm] = {
    "nsga2": nsga2.NSGA2,
}
