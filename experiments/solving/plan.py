"""A run before it starts: the algorithm, its settings and the toolbox, all checked."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from deap.base import Toolbox

from ...problems import Problem
from ...problems.plain import plain
from ...toolboxes import ALGORITHMS, OPERATORS, register_operator
from ...toolboxes.algorithms.algorithm import Algorithm, Loop
from ...toolboxes.checks import check_whole, unknown

DEFAULT_ALGORITHM = "memetic"
_LARGEST_POPULATION = 1_000_000


@dataclass(frozen=True)
class Plan:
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


def make_plan(problem: Problem, algorithm: str | Loop, settings: Mapping[str, Any]) -> Plan:
    """Sort the settings into population, parameters and operator slots, and fill a toolbox."""
    if not isinstance(problem, Problem):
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
    size = entry.population
    population = settings.get("population")
    if population is None:
        population = size(problem.genome, parameters) if callable(size) else size
    check_whole(2, population=population)
    if population > _LARGEST_POPULATION:
        raise ValueError(f"population must be at most {_LARGEST_POPULATION:,}, not {population:,}.")

    toolbox = Toolbox()
    problem.register(toolbox)
    operators = _register_operators(toolbox, entry, settings)
    recorded = plain({"population": population, **parameters, **operators})
    return Plan(name, entry.loop, toolbox, int(population), parameters, recorded)


def find_algorithm(algorithm: str | Loop) -> tuple[str, Algorithm]:
    """Look up an algorithm by name, or describe the user's own loop."""
    if not callable(algorithm):
        if algorithm not in ALGORITHMS:
            raise unknown("algorithm", algorithm, ALGORITHMS)
        return algorithm, ALGORITHMS[algorithm]
    for name, entry in ALGORITHMS.items():
        if entry.loop is algorithm and not entry.presets:
            return name, entry
    return getattr(algorithm, "__name__", "custom"), Algorithm(
        algorithm, "", operators=ALGORITHMS["nsga2"].operators
    )


def setting_names(algorithm: str | Loop) -> list[str]:
    """Name the settings that an algorithm takes."""
    entry = find_algorithm(algorithm)[1]
    return ["population", *entry.parameters, *_slots(entry)]


def _slots(entry: Algorithm) -> list[str]:
    return list(dict.fromkeys(["mate", "mutate", *entry.operators]))


def _register_operators(toolbox: Toolbox, entry: Algorithm, settings: Mapping[str, Any]) -> dict[str, Any]:
    """Fill each slot by the user's choice, else the algorithm's; a key like `mutate.indpb` is an argument."""
    if "mate" in settings and hasattr(toolbox, "relink"):
        toolbox.unregister("relink")  # it would stand in for the crossover that was asked for
    recorded: dict[str, Any] = {}
    for slot in _slots(entry):
        arguments = {
            key.partition(".")[2]: value for key, value in settings.items() if key.startswith(f"{slot}.")
        }
        preferred = [
            name
            for name in entry.operators.get(slot, ())
            if toolbox.genome.representation in OPERATORS[name].representations
        ]
        if slot in settings or preferred:
            register_operator(
                toolbox, slot, settings[slot] if slot in settings else preferred[0], **arguments
            )
        elif arguments:
            register_operator(toolbox, slot, getattr(toolbox, slot).func, **arguments)
        registered = getattr(toolbox, slot)
        recorded[slot] = registered.func
        recorded.update({f"{slot}.{k}": v for k, v in registered.keywords.items() if k not in ("low", "up")})
    return recorded
