"""The algorithms, a file each, and their list."""

from collections.abc import Mapping

from . import cps, efga, mefi, memetic, mogals, nsga2, rega
from .algorithm import Algorithm

ALGORITHMS: Mapping[str, Algorithm] = {
    "memetic": memetic.MEMETIC,
    "nsga2": nsga2.NSGA2,
    "mefi": mefi.MEFI,
    "moga": mefi.MOGA,
    "efga": efga.EFGA,
    "mogals": mogals.MOGALS,
    "rega": rega.REGA,
    "cps-mcpc": cps.MCPC,
    "cps-scpc": cps.SCPC,
}
