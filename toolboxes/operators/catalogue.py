"""The operators by name, with the slot that each fills and the representations that it serves."""

import inspect
from array import array
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from deap import tools
from deap.base import Toolbox

from ..checks import check_between, check_whole, unknown
from ..genomes import Genome, IntegerVector, Permutation, Repetition
from .crossover import cx_cycle, cx_job_order, cx_order, cx_relink, cx_uniform_order
from .crowding import sel_crowded_tournament, sel_nsga2
from .dominance import sel_gpsiff
from .mutation import mut_exchange, mut_inversion, mut_reassign, mut_shift
from .scalar import sel_random_weights, sel_ranking, sel_roulette
from .uniform import mut_uniform

PERMUTATIONS = (Permutation.representation,)
ORDERS = (*PERMUTATIONS, Repetition.representation)
VECTORS = (IntegerVector.representation,)
ALL = ORDERS + VECTORS


@dataclass(frozen=True)
class Operator:
    """A function for a toolbox slot, the representations that it serves, and its default arguments."""

    function: Callable[..., Any]
    slot: str
    representations: tuple[str, ...]
    defaults: Mapping[str, Any] = field(default_factory=dict)

    def check(self, genome: Genome) -> None:
        """Refuse a representation whose chromosomes this operator would corrupt."""
        if genome.representation not in self.representations:
            fitting = [
                name
                for name, other in OPERATORS.items()
                if other.slot == self.slot and genome.representation in other.representations
            ]
            raise ValueError(
                f'{self.function.__name__} cannot serve the representation "{genome.representation}". '
                f"For {self.slot}, choose from: {', '.join(fitting)}."
            )

    def arguments(self, genome: Genome, **given: Any) -> dict[str, Any]:
        """Return the keyword arguments to register it with: the defaults, the bounds, and those given."""
        for name in given.keys() - self.defaults.keys():
            raise unknown(f"argument of {self.function.__name__}", name, self.defaults or ["(none)"])
        arguments = {**self.defaults, **given}
        for name, value in arguments.items():
            if name == "indpb":
                check_between(0, 1, indpb=value)
            elif name == "tournsize":
                check_whole(1, tournsize=value)
        if isinstance(genome, IntegerVector):
            # An array is a sequence to DEAP, and memory to a kernel.
            bounds = {"low": 0, "up": array("i", genome.choices - 1)}
            taken = inspect.signature(self.function).parameters
            arguments.update({name: bound for name, bound in bounds.items() if name in taken})
        return arguments


OPERATORS: Mapping[str, Operator] = {
    operator.function.__name__: operator
    for operator in (
        Operator(cx_order, "mate", ORDERS),
        Operator(cx_job_order, "mate", ORDERS),
        Operator(cx_relink, "mate", ORDERS),
        Operator(cx_uniform_order, "mate", ORDERS, {"indpb": 0.5}),
        Operator(cx_cycle, "mate", PERMUTATIONS),
        Operator(tools.cxOrdered, "mate", PERMUTATIONS),
        Operator(tools.cxPartialyMatched, "mate", PERMUTATIONS),
        Operator(tools.cxUniformPartialyMatched, "mate", PERMUTATIONS, {"indpb": 0.3}),
        Operator(tools.cxOnePoint, "mate", VECTORS),
        Operator(tools.cxTwoPoint, "mate", VECTORS),
        Operator(tools.cxUniform, "mate", VECTORS, {"indpb": 0.5}),
        Operator(mut_inversion, "mutate", ORDERS),
        Operator(mut_exchange, "mutate", ORDERS),
        Operator(mut_shift, "mutate", ORDERS),
        Operator(tools.mutInversion, "mutate", ORDERS),
        Operator(tools.mutShuffleIndexes, "mutate", ORDERS, {"indpb": 0.05}),
        Operator(mut_reassign, "mutate", VECTORS),
        Operator(mut_uniform, "mutate", VECTORS, {"indpb": 0.05}),
        Operator(tools.mutUniformInt, "mutate", VECTORS, {"indpb": 0.05}),
        Operator(sel_nsga2, "select", ALL),
        Operator(tools.selNSGA2, "select", ALL),
        Operator(tools.selSPEA2, "select", ALL),
        Operator(tools.selBest, "select", ALL),
        Operator(sel_crowded_tournament, "select_parents", ALL),
        Operator(sel_gpsiff, "select_parents", ALL),
        Operator(sel_roulette, "select_parents", ALL),
        Operator(sel_ranking, "select_parents", ALL),
        Operator(sel_random_weights, "select_parents", ALL),
        Operator(tools.selTournament, "select_parents", ALL, {"tournsize": 2}),
        Operator(tools.selRandom, "select_parents", ALL),
    )
}
_BY_FUNCTION = {operator.function: operator for operator in OPERATORS.values()}


def register_operator(
    toolbox: Toolbox, slot: str, operator: str | Callable[..., Any], **arguments: Any
) -> None:
    """Fill a slot of a problem's toolbox with an operator, given by name or as a function.

    A listed operator gets its default arguments, and is refused if it cannot serve the problem.
    """
    if callable(operator) and operator not in _BY_FUNCTION:
        toolbox.register(slot, operator, **arguments)
        return
    name = operator.__name__ if callable(operator) else str(operator)
    kind = _kind(slot)
    fitting = {name: each for name, each in OPERATORS.items() if _kind(each.slot) == kind}
    if name not in fitting:
        raise unknown(f"operator for {slot}", name, fitting)
    fitting[name].check(toolbox.genome)
    arguments = fitting[name].arguments(toolbox.genome, **arguments)
    if toolbox.genome.size == 1 and _needs_two_genes(fitting[name]):
        toolbox.register(slot, _unchanged)
    else:
        toolbox.register(slot, fitting[name].function, **arguments)


def check_slots(toolbox: Toolbox) -> None:
    """Refuse a toolbox in which a listed operator cannot serve the problem's chromosomes."""
    genome = getattr(toolbox, "genome", None)
    for slot in ("mate", "mutate"):
        operator = _BY_FUNCTION.get(getattr(getattr(toolbox, slot, None), "func", _unchanged))
        if genome is not None and operator is not None:
            operator.check(genome)
            if genome.size == 1 and _needs_two_genes(operator):
                raise ValueError(f"{operator.function.__name__} needs at least two genes; there is one.")


def _kind(slot: str) -> str:
    return slot.partition("_")[0]


def _needs_two_genes(operator: Operator) -> bool:
    ours = not operator.function.__module__.startswith("deap")
    return not ours and _kind(operator.slot) != "select" and operator.function is not tools.mutUniformInt


def _unchanged(*individuals: Any) -> tuple[Any, ...]:
    return individuals
