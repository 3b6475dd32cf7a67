"""A run before it starts: the algorithm, its settings and the toolbox, all checked."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias, cast

from deap.base import Toolbox

from ...problems import Problem
from ...problems.plain import plain
from ...toolboxes import ALGORITHMS, OPERATORS, register_operator
from ...toolboxes.algorithms.algorithm import Algorithm, Loop
from ...toolboxes.checks import check_whole, unknown
from ...toolboxes.genomes import Genome
from ...toolboxes.operators.adapter import Adapter
from ...toolboxes.operators.catalogue import listed_operator, operator_settings
from .plain_toolbox import PlainToolbox, register_plainly

Solvable: TypeAlias = Problem | PlainToolbox
DEFAULT_ALGORITHM = "memetic"
_LARGEST_POPULATION = 1_000_000


@dataclass(frozen=True)
class Configuration:
    """Everything about a run but its seed and budget."""

    algorithm: str
    loop: Loop
    toolbox: Toolbox
    population: int
    parameters: dict[str, Any]
    settings: dict[str, Any]  # population, parameters and operators, defaults included, as JSON holds them

    @property
    def takes_workers(self) -> bool:
        """Whether the loop can use more than one core."""
        return "workers" in inspect.signature(self.loop).parameters


def configure(problem: Solvable, algorithm: str | Loop, settings: Mapping[str, Any]) -> Configuration:
    """Sort the settings into population, parameters and operator slots, and fill a toolbox."""
    if not isinstance(problem, Solvable):
        raise ValueError(f'Give a problem, such as JobShop.load("la02"), not {problem!r}.')
    name, entry = find_algorithm(algorithm)
    known = setting_names(algorithm)
    for key in settings:
        if key.partition(".")[0] not in (_slots(entry) if "." in key else known):
            raise unknown(f"setting for {name}", key, known)

    parameters = {key: settings.get(key, default) for key, default in entry.parameters.items()}
    for key, value in parameters.items():
        if value is inspect.Parameter.empty:
            raise ValueError(f'{name} needs the setting "{key}".')
    toolbox = Toolbox()
    problem.register(toolbox)
    population = settings.get("population")
    if population is None:
        size = getattr(toolbox.population, "keywords", {}).get("n", entry.population)
        genome = problem.genome if isinstance(problem, Problem) else cast(Genome, problem)
        population = size(genome, parameters) if callable(size) else size
    check_whole(2, population=population)
    if population > _LARGEST_POPULATION:
        raise ValueError(f"population must be at most {_LARGEST_POPULATION:,}, not {population:,}.")

    if "mate" in settings and hasattr(toolbox, "relink"):
        toolbox.unregister("relink")  # it would stand in for the crossover that was asked for
    fill = _fill_slot if isinstance(problem, Problem) else _fill_plain_slot
    operators: dict[str, Any] = {}
    for slot in _slots(entry):
        # A key like `mutate.indpb` is an argument.
        arguments = {
            key.partition(".")[2]: each for key, each in settings.items() if key.startswith(f"{slot}.")
        }
        operators |= fill(toolbox, slot, entry, settings.get(slot), arguments)
    recorded = plain({"population": population, **parameters, **operators})
    return Configuration(name, entry.loop, toolbox, int(population), parameters, recorded)


def find_algorithm(algorithm: str | Loop) -> tuple[str, Algorithm]:
    """Look up an algorithm by name, or describe the user's own loop."""
    if not callable(algorithm):
        if algorithm not in ALGORITHMS:
            raise unknown("algorithm", algorithm, ALGORITHMS)
        return algorithm, ALGORITHMS[algorithm]
    for name, entry in ALGORITHMS.items():
        if entry.loop is algorithm and not entry.presets:
            return name, entry
    name, taken = getattr(algorithm, "__name__", "custom"), inspect.signature(algorithm).parameters
    if "budget" not in taken and not any(each.kind is each.VAR_KEYWORD for each in taken.values()):
        raise ValueError(
            f"{name} takes no budget. Call it from a function like "
            "loop(population, toolbox, *, budget, halloffame) that returns the population and a logbook."
        )
    return name, Algorithm(algorithm, "", operators=ALGORITHMS["nsga2"].operators)


def setting_names(algorithm: str | Loop) -> list[str]:
    """Name the settings that an algorithm takes."""
    entry = find_algorithm(algorithm)[1]
    return ["population", *entry.parameters, *_slots(entry)]


def _slots(entry: Algorithm) -> list[str]:
    return list(dict.fromkeys(["mate", "mutate", *entry.operators]))


def _fill_slot(
    toolbox: Toolbox, slot: str, entry: Algorithm, chosen: Any, arguments: dict[str, Any]
) -> dict[str, Any]:
    """Fill a slot by the user's choice, else the algorithm's, else the problem's; return its settings."""
    preferred = [
        name
        for name in entry.operators.get(slot, ())
        if toolbox.genome.representation in OPERATORS[name].representations
    ]
    if chosen is not None or preferred:
        register_operator(toolbox, slot, preferred[0] if chosen is None else chosen, **arguments)
    elif arguments:
        register_operator(toolbox, slot, getattr(toolbox, slot).func, **arguments)
    settings = operator_settings(slot, getattr(toolbox, slot))
    if slot in ("mate", "mutate") and callable(chosen) and listed_operator(getattr(toolbox, slot)) is None:
        toolbox.decorate(slot, Adapter)
    return settings


def _fill_plain_slot(
    toolbox: Toolbox, slot: str, entry: Algorithm, chosen: Any, arguments: dict[str, Any]
) -> dict[str, Any]:
    """Fill a plain toolbox's slot. It keeps its variation, but a built-in algorithm sets the selection."""
    ours = entry in ALGORITHMS.values()
    if chosen is None and not hasattr(toolbox, slot) and not ours and slot not in entry.operators:
        return {}  # the user's loop may do without
    if chosen is None and slot.startswith("select") and (ours or not hasattr(toolbox, slot)):
        chosen = entry.operators[slot][0]
    register_plainly(toolbox, slot, chosen, arguments)
    settings = operator_settings(slot, getattr(toolbox, slot))
    # An argument may be a whole set of primitives.
    return {key: each for key, each in settings.items() if callable(each) or not hasattr(each, "__dict__")}
