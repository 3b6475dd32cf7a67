"""The algorithms, a file each, and their list."""

from collections.abc import Mapping

from . import cps, efga, mefi, memetic, moead, mogals, nsga2, nsga3, rega, sms_emoa, spea2
from .algorithm import Algorithm

ALGORITHMS: Mapping[str, Algorithm] = {
    "memetic": memetic.MEMETIC,
    "nsga2": nsga2.NSGA2,
    "nsga3": nsga3.NSGA3,
    "spea2": spea2.SPEA2,
    "moead": moead.MOEAD,
    "sms-emoa": sms_emoa.SMS_EMOA,
    "mefi": mefi.MEFI,
    "moga": mefi.MOGA,
    "efga": efga.EFGA,
    "mogals": mogals.MOGALS,
    "rega": rega.REGA,
    "cps-mcpc": cps.MCPC,
    "cps-scpc": cps.SCPC,
}
