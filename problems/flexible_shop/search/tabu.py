"""The tabu search for the makespan, on a flexible shop's chromosomes."""

import numpy as np

from ....toolboxes.jit import Floats, Ints
from ....toolboxes.jit.records import Records
from ...disjunctive.makespan import MakespanSearch
from ...disjunctive.shop import GraphSchedule
from ..data import NONE, FlexibleData
from ..engine.arrays import ShopArrays
from ..engine.chains import Chains
from ..engine.decoder import decode
from ..engine.paths import longest_paths
from .as_graph import as_graph


class FlexibleTabu:
    """Converts chromosomes to schedules of the disjunctive graph, and back.

    Attributes:
        search: The search, whose times count from the shop's `now`.
    """

    def __init__(self, data: FlexibleData, arrays: ShopArrays, chains: Chains) -> None:
        self._arrays, self._chains = arrays, chains
        self._shop, self._modes = as_graph(data, arrays, chains)
        self.search = MakespanSearch(self._shop)
        paths = longest_paths(data)
        self._path_lengths = (paths.ends + paths.tails)[chains.operation]

    def slack(self, makespan: float) -> Floats:
        """Return by locus how far the longest path through it, in an empty shop, stays below a makespan."""
        return makespan - self._path_lengths

    def read(self, genes: Ints) -> GraphSchedule:
        """Return the schedule that a chromosome stands for."""
        shop, chains, rules, size = self._shop, self._chains, self._arrays.rules, len(self._chains.operation)
        decoded = decode(self._arrays, chains, genes[None])
        schedule = GraphSchedule(chains.locus[decoded.order], shop.first_mode[:-1] + genes[size : 2 * size])
        if shop.constraints is None or not len(shop.constraints.demands):
            return schedule
        loci, slots, demands, nodes = self._holdings(schedule.mode)
        engine = rules.demands[
            rules.modes["first_demand"][self._modes[schedule.mode[loci]]] + demands["number"]
        ]
        choice = decoded.schedule.held[nodes] - engine["first_candidate"]
        resources = np.zeros((size, self.search.most_resources), np.int32)
        resources[loci, slots] = shop.constraints.members[demands["first_member"] + choice]
        return schedule._replace(resources=resources)

    def write(self, schedule: GraphSchedule, genes: Ints) -> None:
        """Write the chromosome of a schedule."""
        shop, crews, size = self._shop, self._arrays.rules.crews, len(self._chains.operation)
        genes[:size] = self._chains.chain[schedule.order]
        genes[size : 2 * size] = schedule.mode - shop.first_mode[:-1]
        if crews is None or shop.constraints is None or schedule.resources is None:
            return
        loci, slots, demands, nodes = self._holdings(schedule.mode)
        genes[2 * size :] = 0
        for held in np.flatnonzero((crews.gene[nodes] != NONE) & (demands["alike"] == 0)).tolist():
            members = shop.constraints.members[demands["first_member"][held] : demands["last_member"][held]]
            genes[2 * size + crews.gene[nodes[held]]] = np.argmax(
                members == schedule.resources[loci[held], slots[held]]
            )

    def _holdings(self, mode: Ints) -> tuple[Ints, Ints, Records, Ints]:
        """For each unit that is held, return the locus, the column, the demand and the engine's node."""
        constraints = self._shop.constraints
        assert constraints is not None
        first, last = (constraints.modes[name][mode] for name in ("first_demand", "last_demand"))
        loci, slots = np.nonzero(np.arange(self.search.most_resources) < (last - first)[:, None])
        demands = constraints.demands[first[loci] + slots]
        nodes = self._arrays.rules.operations["first_node"][self._chains.operation[loci]] + demands["number"]
        return loci.astype(np.int32), slots.astype(np.int32), demands, nodes
