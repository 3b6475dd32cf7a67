"""A plain DEAP toolbox in the place of a problem."""

import inspect
import json
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from deap import creator, tools
from deap.base import Toolbox
from deap.gp import PrimitiveTree

from ...analysis.recording import objective_names
from ...toolboxes import OPERATORS, register_operator
from ...toolboxes.checks import unknown
from ..results.result import Result
from .genes import solution_text
from .seeding import seeded

Toolboxes: TypeAlias = Toolbox | Callable[[], Toolbox]
_PREFIXES = {"mate": "cx", "mutate": "mut", "select": "sel"}


def is_toolbox(given: Any) -> bool:
    """Tell a toolbox, or a function that may make one, from a problem, its class and its name."""
    return isinstance(given, Toolbox) or (callable(given) and not isinstance(given, type))


class PlainToolbox:
    """Offers what a run needs of a problem. The user's toolbox is never changed."""

    def __init__(self, given: Toolboxes, name: str | None = None) -> None:
        self.given = given
        self.name: str = name or getattr(getattr(given, "func", given), "__name__", "toolbox")
        # One seed for all runs and workers: a function that draws its data makes the same instance each time.
        with seeded(0, numpy=True):
            self.toolbox = given if isinstance(given, Toolbox) else _make(given, self.name)
            self._sample = _sample(self.toolbox)
        self.weights = tuple(map(float, self._sample.fitness.weights))
        self.objectives = objective_names(self._sample.fitness)
        names = set(self.objectives) - {"point", "solution", "gen", "evaluations", "seconds", "front_size"}
        if not len(names) == len(self.objectives) == len(self.weights):
            raise ValueError(
                f"The fitness has the names {self.objectives} for {len(self.weights)} weights. Give each "
                "objective a name of its own, and none that a front or a logbook has as a column."
            )

    @property
    def size(self) -> int:
        """The length of an individual, from which an algorithm may derive its population."""
        return len(self._sample) if hasattr(self._sample, "__len__") else 1

    format = staticmethod(solution_text)

    def register(self, toolbox: Toolbox) -> None:
        """Copy the slots, and add `population` if there is only `individual`."""
        vars(toolbox).update(vars(self.toolbox))
        for name, slot in vars(self.toolbox).items():
            if callable(slot) and not isinstance(slot, partial | type):  # it was assigned, not registered
                toolbox.register(name, slot)
        if not hasattr(toolbox, "population"):
            toolbox.register("population", tools.initRepeat, list, toolbox.individual)

    def why_infeasible(self, individual: Any) -> str:
        """State the individual's violation, since a toolbox does not name its constraints."""
        return f"The least violation that toolbox.evaluate gave is {individual.fitness.violation:g}."

    def known_solutions(self, initial: Any) -> list[Any]:
        """Make new individuals from individuals, lists of genes or an earlier result."""
        if initial is None:
            return []
        if (
            hasattr(initial, "fitness")
            or isinstance(initial, Result | str)
            or not isinstance(initial, Iterable)
        ):
            initial = [initial]
        known: list[Any] = []
        for each in initial:
            if isinstance(each, Result):
                known += (self._of_result(each, point) for point in each.front.index)
            else:
                known.append(self._new(each))
        return known

    def __reduce__(self) -> tuple[Any, ...]:
        # The user's functions look their classes up in `creator`, which is empty in a new process.
        created = [each for each in vars(creator).values() if isinstance(each, creator.MetaCreator)]
        return _rebuild, (created, self.given, self.name)

    def _of_result(self, result: Result, point: int) -> Any:
        with suppress(ValueError):  # a stored result has only the text
            return self._new(result.individual(point))
        if isinstance(self._sample, PrimitiveTree):
            raise ValueError(
                "A stored result holds trees as text. Make individuals of them for `initial` with "
                "creator.Individual.from_string(text, pset)."
            )
        try:
            return self._new(json.loads(str(result.front.at[point, "solution"])))
        except json.JSONDecodeError:
            raise ValueError("The result given as `initial` is not one of this toolbox.") from None

    def _new(self, genes: Any) -> Any:
        if hasattr(genes, "fitness"):
            individual = self.toolbox.clone(genes)
            del individual.fitness.values
            return individual
        if isinstance(genes, str) or not isinstance(genes, Iterable):
            raise ValueError(
                f"For a toolbox, `initial` is a list of individuals or of their genes: {genes!r}."
            )
        return getattr(self.toolbox, "Individual", type(self._sample))(genes)


def register_plainly(toolbox: Toolbox, slot: str, operator: Any, arguments: Mapping[str, Any]) -> None:
    """Fill a slot with a function, or with one of ours or of `deap.tools` by name; None keeps the slot's."""
    present: Any = getattr(toolbox, slot, None)
    if operator is None:
        if present is None:
            raise ValueError(
                f'The toolbox has no slot "{slot}". Register one, or set {slot}=... for this run.'
            )
        toolbox.register(slot, present.func, *present.args, **{**present.keywords, **arguments})
    elif hasattr(toolbox, "genome"):  # a problem has filled it
        register_operator(toolbox, slot, operator, **arguments)
    else:
        function = operator if callable(operator) else _named(slot, operator)
        listed = [each.defaults for each in OPERATORS.values() if each.function is function]
        same = present.keywords if getattr(present, "func", None) is function else {}
        toolbox.register(slot, function, **{**(listed[0] if listed else {}), **same, **arguments})
    if operator is not None or arguments:
        _check_arguments(slot, getattr(toolbox, slot))


def _check_arguments(slot: str, registered: "partial[Any]") -> None:
    handed = [None] * (1 if slot == "mutate" else 2)
    try:
        inspect.signature(registered.func).bind(*registered.args, *handed, **registered.keywords)
    except TypeError as error:
        raise ValueError(f'{slot} cannot be called: {error}. Set its arguments as "{slot}.name".') from None


def _named(slot: str, name: str) -> Any:
    known = vars(tools) | {key: each.function for key, each in OPERATORS.items()}
    prefix = _PREFIXES.get(slot.partition("_")[0], "")
    fitting = [key for key, each in known.items() if key.startswith(prefix) and callable(each)]
    if name not in fitting:
        raise unknown(f"operator for {slot}", name, fitting)
    return known[name]


def _make(function: Callable[[], Toolbox], name: str) -> Toolbox:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "A class named .* has already been created", RuntimeWarning)
        toolbox = function()
    if not isinstance(toolbox, Toolbox):
        raise ValueError(f"{name}() must return a deap.base.Toolbox, not {toolbox!r:.60}.")
    return toolbox


def _sample(toolbox: Toolbox) -> Any:
    if not hasattr(toolbox, "evaluate") or not (
        hasattr(toolbox, "population") or hasattr(toolbox, "individual")
    ):
        raise ValueError(
            'A toolbox needs the slots "evaluate", and "population" or "individual". Register them.'
        )
    sample = toolbox.population(n=1)[0] if hasattr(toolbox, "population") else toolbox.individual()
    weights = getattr(getattr(sample, "fitness", None), "weights", None)
    if weights is None or not np.size(weights):
        raise ValueError(
            "The toolbox's individuals have no fitness. Make their class as in "
            'creator.create("Individual", list, fitness=creator.FitnessMin).'
        )
    return sample


def _rebuild(_created: list[type], given: Toolboxes, name: str) -> PlainToolbox:
    return PlainToolbox(given, name)
