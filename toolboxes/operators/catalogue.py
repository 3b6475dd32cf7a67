"""The operators by name, with the slot that each fills and the representations that it serves."""

import inspect
from array import array
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from deap import tools
from deap.base import Toolbox

from ..checks import check_between, check_whole, unknown
from ..genomes import Genome, IntegerVector, Parts, Permutation, Repetition
from . import batch_crossover, batch_mutation
from .adapter import implied_arguments
from .crossover import cx_cycle, cx_job_order, cx_order, cx_relink, cx_uniform_order
from .crowding import sel_crowded_tournament, sel_nsga2
from .dominance import sel_gpsiff
from .hypervolume import sel_hypervolume
from .mutation import mut_exchange, mut_inversion, mut_reassign, mut_shift
from .niching import sel_nsga3
from .partially_matched import cx_pmx
from .parts import cx_parts, mut_parts
from .scalar import sel_random_weights, sel_ranking, sel_roulette
from .strength import sel_spea2
from .uniform import mut_uniform

PERMUTATIONS = (Permutation.representation,)
ORDERS = (*PERMUTATIONS, Repetition.representation)
VECTORS = (IntegerVector.representation,)
PARTS = (Parts.representation,)
ALL = ORDERS + VECTORS + PARTS

# For each slot: what joins the parts' operators, and the usual one for an order and for a vector.
_FOR_PARTS = {
    "mate": ("cx_parts", "cx_job_order", "cxUniform"),
    "mutate": ("mut_parts", "mut_shift", "mut_reassign"),
}


@dataclass(frozen=True)
class Operator:
    """A function for a toolbox slot, the representations that it serves, and its default arguments.

    `batch(genes, rows, **arguments)` is its form for a whole generation. It changes these rows of a matrix
    in place; a crossover pairs each of them with the next row.
    """

    function: Callable[..., Any]
    slot: str
    representations: tuple[str, ...]
    defaults: Mapping[str, Any] = field(default_factory=dict)
    batch: Callable[..., None] | None = None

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
        if isinstance(genome, Parts) and self.representations == PARTS:
            return {"genome": genome, **_for_each_part(genome, self.slot, given)}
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
        Operator(cx_order, "mate", ORDERS, batch=batch_crossover.order),
        Operator(cx_job_order, "mate", ORDERS, batch=batch_crossover.job_order),
        Operator(cx_relink, "mate", ORDERS, batch=batch_crossover.relink),
        Operator(cx_uniform_order, "mate", ORDERS, {"indpb": 0.5}, batch_crossover.uniform_order),
        Operator(cx_cycle, "mate", PERMUTATIONS, batch=batch_crossover.cycle),
        Operator(cx_pmx, "mate", PERMUTATIONS, batch=batch_crossover.pmx),
        Operator(tools.cxOrdered, "mate", PERMUTATIONS),
        Operator(tools.cxPartialyMatched, "mate", PERMUTATIONS),
        Operator(tools.cxUniformPartialyMatched, "mate", PERMUTATIONS, {"indpb": 0.3}),
        Operator(tools.cxOnePoint, "mate", VECTORS, batch=batch_crossover.one_point),
        Operator(tools.cxTwoPoint, "mate", VECTORS, batch=batch_crossover.two_point),
        Operator(tools.cxUniform, "mate", VECTORS, {"indpb": 0.5}, batch_crossover.uniform),
        Operator(cx_parts, "mate", PARTS),
        Operator(mut_inversion, "mutate", ORDERS, batch=batch_mutation.inversion),
        Operator(mut_exchange, "mutate", ORDERS, batch=batch_mutation.exchange),
        Operator(mut_shift, "mutate", ORDERS, batch=batch_mutation.shift),
        Operator(tools.mutInversion, "mutate", ORDERS),
        Operator(tools.mutShuffleIndexes, "mutate", ORDERS, {"indpb": 0.05}),
        Operator(mut_reassign, "mutate", VECTORS, batch=batch_mutation.reassign),
        Operator(mut_uniform, "mutate", VECTORS, {"indpb": 0.05}, batch_mutation.uniform),
        Operator(tools.mutUniformInt, "mutate", VECTORS, {"indpb": 0.05}),
        Operator(mut_parts, "mutate", PARTS),
        Operator(sel_nsga2, "select", ALL),
        Operator(sel_nsga3, "select", ALL),
        Operator(sel_spea2, "select", ALL),
        Operator(sel_hypervolume, "select", ALL),
        Operator(tools.selNSGA2, "select", ALL),
        Operator(tools.selSPEA2, "select", ALL),
        Operator(tools.selBest, "select", ALL),
        Operator(sel_crowded_tournament, "select_parents", ALL),
        Operator(sel_gpsiff, "select_parents", ALL),
        Operator(sel_roulette, "select_parents", ALL),
        Operator(sel_ranking, "select_parents", ALL),
        Operator(sel_random_weights, "select_parents", ALL),
        Operator(tools.selTournament, "select_parents", ALL, {"tournsize": 2}),
        Operator(tools.selTournamentDCD, "select_parents", ALL),
        Operator(tools.selRandom, "select_parents", ALL),
    )
}
_BY_FUNCTION: dict[object, Operator] = {operator.function: operator for operator in OPERATORS.values()}


def listed_operator(slot: Any) -> Operator | None:
    """Return the entry of the function in a slot, if it is listed."""
    function = getattr(slot, "func", slot)
    return _BY_FUNCTION.get(function) if isinstance(function, Hashable) else None


def is_listed(slot: Any) -> bool:
    """Tell whether a slot holds a listed operator and, on a genome of parts, one for each part."""
    parts = [each for each in getattr(slot, "keywords", {}).values() if callable(each)]
    return listed_operator(slot) is not None and all(map(is_listed, parts))


def register_operator(
    toolbox: Toolbox, slot: str, operator: str | Callable[..., Any], **arguments: Any
) -> None:
    """Fill a slot of a problem's toolbox with an operator, given by name or as a function.

    A listed operator gets its default arguments, and is refused if it cannot serve the problem.
    On a genome of parts it goes to the parts that it serves, and the others get their usual operator.
    Any other function gets `genome`, and on a vector `low` and `up`, if it requires them.

    Args:
        toolbox: One that a problem has filled.
        slot: "mate", "mutate", "select" or "select_parents".
        operator: A name in `OPERATORS`, or a function.
        **arguments: The operator's. `cx_parts` and `mut_parts` take an operator under each part's name,
            and its arguments as `part.name`.
    """
    if callable(operator) and operator not in _BY_FUNCTION:
        genome = getattr(toolbox, "genome", None)
        implied = implied_arguments(operator, genome, arguments) if isinstance(genome, Genome) else arguments
        toolbox.register(slot, operator, **implied)
    else:
        bound = _bind(toolbox.genome, slot, operator, arguments)
        toolbox.register(slot, bound.func, **bound.keywords)


def operator_settings(slot: str, registered: "partial[Any]") -> dict[str, Any]:
    """Return the settings that would fill a slot as it is: its function, and `slot.name` for an argument."""
    settings: dict[str, Any] = {slot: registered.func}
    for name, value in registered.keywords.items():
        if registered.func in (cx_parts, mut_parts) and isinstance(value, partial):
            settings.update(operator_settings(f"{slot}.{name}", value))
        elif name not in ("low", "up") and not isinstance(value, Genome):
            settings[f"{slot}.{name}"] = value
    return settings


def check_slots(toolbox: Toolbox) -> None:
    """Refuse a toolbox in which a listed operator cannot serve the problem's chromosomes."""
    if isinstance(getattr(toolbox, "genome", None), Genome):
        for slot in ("mate", "mutate"):
            _check(getattr(toolbox, slot, None), toolbox.genome)


def _check(registered: Any, genome: Genome) -> None:
    operator = listed_operator(registered)
    if operator is None:
        return
    operator.check(genome)
    if genome.size == 1 and _needs_two_genes(operator):
        raise ValueError(f"{operator.function.__name__} needs at least two genes; there is one.")
    if isinstance(genome, Parts):
        for name, each in getattr(registered, "keywords", {}).items():
            if name in genome.parts:
                _check(each, genome.parts[name])
            elif name != "genome":
                raise unknown("part", name, genome.parts)


def _bind(genome: Genome, slot: str, operator: Any, arguments: Mapping[str, Any]) -> "partial[Any]":
    """Join an operator, given by name or as a function, and its arguments for a genome."""
    if callable(operator) and operator not in _BY_FUNCTION:
        return partial(operator, **implied_arguments(operator, genome, arguments))
    name = operator.__name__ if callable(operator) else str(operator)
    fitting = {name: each for name, each in OPERATORS.items() if _kind(each.slot) == _kind(slot)}
    if name not in fitting:
        raise unknown(f"operator for {slot}", name, fitting)
    listed = fitting[name]
    if isinstance(genome, Parts) and genome.representation not in listed.representations:
        served = [key for key, part in genome.parts.items() if part.representation in listed.representations]
        if not served:
            listed.check(next(iter(genome.parts.values())))
        given = dict.fromkeys(served, name)
        for key, value in arguments.items():
            own = key.partition(".")[0] in genome.parts
            given.update({key: value} if own else {f"{part}.{key}": value for part in served})
        return _bind(genome, slot, _FOR_PARTS[listed.slot][0], given)
    listed.check(genome)
    arguments = listed.arguments(genome, **arguments)
    if genome.size == 1 and _needs_two_genes(listed):
        return partial(_unchanged)
    return partial(listed.function, **arguments)


def _for_each_part(genome: Parts, slot: str, given: Mapping[str, Any]) -> dict[str, "partial[Any]"]:
    for key in given:
        if key.partition(".")[0] not in genome.parts:
            raise unknown("part", key.partition(".")[0], genome.parts)
    _, for_order, for_vector = _FOR_PARTS[slot]
    operators = {}
    for name, part in genome.parts.items():
        operator = given.get(name, for_vector if isinstance(part, IntegerVector) else for_order)
        own = {key.partition(".")[2]: value for key, value in given.items() if key.startswith(f"{name}.")}
        operators[name] = _bind(part, slot, operator, own)
    return operators


def _kind(slot: str) -> str:
    return slot.partition("_")[0]


def _needs_two_genes(operator: Operator) -> bool:
    ours = not operator.function.__module__.startswith("deap")
    by_locus = operator.function in (tools.mutUniformInt, tools.cxUniform)
    return not ours and _kind(operator.slot) != "select" and not by_locus


def _unchanged(*individuals: Any) -> tuple[Any, ...]:
    return individuals
