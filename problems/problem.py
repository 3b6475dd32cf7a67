"""What every problem offers, and how it fills a toolbox."""

import dataclasses
import hashlib
import inspect
import json
import warnings
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from deap import tools
from deap.base import Toolbox

from ..toolboxes.checks import unknown
from ..toolboxes.fitness import Fitness, Infeasible, fitness_class
from ..toolboxes.genomes import Genome
from ..toolboxes.individual import Individual, gene_matrix, new_individual
from ..toolboxes.jit import Floats, Ints
from . import solutions
from .array_objectives import ArrayObjective, ScheduleArrays
from .display import card, listing, search_space
from .objectives import Objective, Objectives, call, choose, round_off
from .plain import plain
from .search.slots import register_general_search
from .tables import ReadingWarning, ReadOptions
from .variation import register_variation

Solution = str | Individual | Iterable[object]


class Problem(ABC):
    """An instance with its objectives, all of which are minimised.

    A subclass passes its genome and the names of its built-in objectives to `__init__`, and writes
    `measure` and `decode`. It may add constraints (`violation`, `why_infeasible`), files (`read`),
    a way back from a stored result (`state`, `from_state`) and further slots (`register`).

    Args:
        genome: The valid chromosomes.
        built_in: The names of the columns that `measure` returns.
        objectives: Those of them to minimise, and functions of the user's; by default all the built-in ones.
        labels: What the genes are called in a solution's text; by default 1, 2, ...
        name: The instance's name.
        reading: One line that says what the instance holds.
    """

    kind: ClassVar[str] = "custom"
    noun: ClassVar[str] = "job"  # what a label in a solution names
    overview: ClassVar[Mapping[str, str]] = {}  # what `shopfront list` says, by heading
    # The options that `load` hands to `read`.
    read_options: ClassVar[tuple[str, ...]] = tuple(field.name for field in dataclasses.fields(ReadOptions))

    def __init__(
        self,
        genome: Genome,
        *,
        built_in: Sequence[str],
        objectives: Objectives | None = None,
        labels: Sequence[str] | None = None,
        name: str = "instance",
        reading: str = "",
    ) -> None:
        self.genome = genome
        self.built_in = tuple(built_in)
        self.labels = tuple(labels if labels is not None else solutions.numbers(genome))
        self.name = name
        self.reading = reading
        self.options: dict[str, Any] = {}  # recorded with a result
        self._chosen = choose(self.built_in if objectives is None else objectives, self.built_in)
        self._words = [solutions.quote(label) for label in self.labels]
        self.objectives = tuple(self._chosen)
        self._check_array_objectives()

    @classmethod
    def load(cls, source: Any, *, objectives: Objectives | None = None, **options: Any) -> Self:
        """Read an instance.

        Args:
            source: A path, an instance's name, a DataFrame, or a mapping of DataFrames by the tables' names.
            objectives: Names of built-in objectives, or functions of your own; None for the default ones.
            **options: Those of the constructor and of the table reader; `option_names` lists them.
        """
        for key in options.keys() - set(cls.option_names()):
            raise unknown("option", key, cls.option_names())
        for_reader = {key: value for key, value in options.items() if key in cls.read_options}
        own = {key: value for key, value in options.items() if key not in cls.read_options}
        problem = cls(cls.read(source, **for_reader), objectives=objectives, **own)
        problem.options = {**options, **problem.options}
        for message in problem.warnings:
            warnings.warn(message, ReadingWarning, stacklevel=2)
        return problem

    @classmethod
    def option_names(cls) -> tuple[str, ...]:
        """Name the options that `load` takes."""
        taken = inspect.signature(cls).parameters.values()
        own = [each.name for each in taken if each.kind is each.KEYWORD_ONLY and each.name != "objectives"]
        return (*own, *cls.read_options)

    @classmethod
    def read(cls, source: Any, **options: Any) -> Any:
        """Turn a source into the constructor's first argument; subclasses write this, users call `load`.

        Args:
            source: What `load` was given: a path, a name or tables.
            **options: Those of `load` that `read_options` names.
        """
        raise ValueError(f"{cls.__name__} reads no files: build it with its constructor.")

    @abstractmethod
    def measure(self, genes: Ints) -> Floats:
        """Return the built-in objectives, with a column for each and a row for each chromosome.

        Args:
            genes: A matrix with a valid chromosome in each row.
        """

    @abstractmethod
    def decode(self, individual: Individual) -> pd.DataFrame:
        """Return an individual's schedule as a table.

        Args:
            individual: A valid individual of this problem.
        """

    def violation(self, genes: Ints) -> Floats | None:
        """Return how far each row breaks the constraints, 0 if it does not; None if there are none.

        Args:
            genes: A matrix with a valid chromosome in each row.
        """
        return None

    def why_infeasible(self, solution: Solution) -> str | None:
        """Name the constraints that a solution breaks, or return None if it is feasible.

        Args:
            solution: Its text, its labels in order, or an individual.
        """
        violation = self.violation(self.gene_matrix([self.parse(solution)]))
        return None if violation is None or not violation[0] else "The solution breaks a constraint."

    def register(self, toolbox: Toolbox) -> None:
        """Fill a DEAP toolbox with this problem's individuals, evaluator and operators.

        Args:
            toolbox: The toolbox, which is changed in place.
        """
        toolbox.problem, toolbox.genome = self, self.genome
        toolbox.register("Fitness", self._fitness)
        toolbox.register("Individual", self.new_individual)
        toolbox.register("individual", tools.initIterate, toolbox.Individual, self.genome.random)
        toolbox.register("population", tools.initRepeat, list, toolbox.individual)
        toolbox.register("evaluate", Evaluator(self))
        toolbox.register("clone", Individual.__deepcopy__)
        register_variation(toolbox, self.genome)
        register_general_search(toolbox, self)

    def evaluate(self, solution: Solution | None = None) -> dict[str, float]:
        """Return a solution's objective values by name.

        Args:
            solution: Its text, its labels in order, or an individual; None for the order of the file.
        """
        values = self.evaluate_all([self.parse(solution)])[0][0].tolist()
        return dict(zip(self.objectives, values, strict=True))

    def schedule(self, solution: Solution | None = None) -> pd.DataFrame:
        """Return a solution's schedule as a table.

        Args:
            solution: Its text, its labels in order, or an individual; None for the order of the file.
        """
        return self.decode(self.parse(solution))

    def parse(self, solution: Solution | None = None) -> Individual:
        """Make a new, checked individual from a solution.

        Args:
            solution: Its text, its labels in order, or an individual; None for the order of the file.
        """
        if isinstance(solution, Individual):
            individual = solution.copy()
            individual.fitness = self._fitness()
        elif solution is None:
            individual = self.new_individual(next(iter(self.genome)))
        else:
            individual = self.new_individual(())
            self._read_words(individual, solutions.split(solution))
        self.gene_matrix([individual])
        return individual

    def format(self, individual: Individual) -> str:
        """Write an individual as the text that `parse`, `evaluate` and `schedule` take.

        Args:
            individual: A valid individual of this problem.
        """
        return solutions.write(individual, self._words, self.genome)

    def describe(self, solution: Solution | None = None) -> dict[str, Any]:
        """Return the instance's size and a solution's values, as `shopfront evaluate --json` prints them.

        Args:
            solution: Its text, its labels in order, or an individual; None for the order of the file.
        """
        return {"objectives": self.evaluate(solution)}

    def new_individual(self, genes: Iterable[int]) -> Individual:
        """Make an individual from genes, unchecked and not yet evaluated.

        Args:
            genes: Whole numbers from 0, which are copied.
        """
        return new_individual(self._fitness, genes)

    def gene_matrix(self, individuals: Sequence[Individual]) -> Ints:
        """Return the checked genes that `measure` takes, a row for each individual.

        Args:
            individuals: Individuals of this problem; an invalid one raises a ValueError.
        """
        genes = gene_matrix(individuals, self.genome.size)
        self.genome.check(genes)
        return genes

    def evaluate_all(self, individuals: Sequence[Individual] | Ints) -> tuple[Floats, Floats | None]:
        """Return a row of objective values for each individual, and the violations as `violation` does.

        Args:
            individuals: Individuals of this problem, or a matrix with a chromosome in each row.
        """
        on_tables = self._table_objectives
        if isinstance(individuals, np.ndarray):
            genes = np.ascontiguousarray(individuals, np.int32)
            self.genome.check(genes)
            individuals = [self.new_individual(row) for row in genes] if on_tables else ()
        else:
            genes = self.gene_matrix(individuals)
        values = np.zeros((len(genes), len(self._chosen)))
        self._fill_values(values, genes, individuals)
        round_off(values)
        for row, individual in enumerate(individuals if on_tables else ()):
            schedule = self.decode(individual)
            for name, function in on_tables.items():
                value = call(name, function, schedule.copy() if len(on_tables) > 1 else schedule)
                values[row, self.objectives.index(name)] = value
        return values, self.violation(genes)

    def _fill_values(self, values: Floats, genes: Ints, individuals: Sequence[Individual]) -> None:
        """Write the columns of the built-in objectives and of the array objectives."""
        measured = schedules = None
        for column, objective in enumerate(self._chosen.values()):
            if isinstance(objective, ArrayObjective) and len(genes):
                schedules = schedules or ScheduleArrays(*self._schedule_arrays(genes, individuals))
                values[:, column] = objective.values(schedules, self.data)  # type: ignore[attr-defined]
            elif isinstance(objective, int):
                if measured is None:
                    # A built-in problem's `_measure` need not go through `measure`.
                    measure = partial(Problem._measure, self) if self._overrides("measure") else self._measure
                    measured = measure(genes, individuals)
                values[:, column] = measured[:, objective]

    def _overrides(self, *methods: str) -> bool:
        """Tell whether any of these methods is a user's, which the built-in shortcuts know nothing of."""
        functions = [getattr(getattr(self, name, None), "__func__", None) for name in methods]
        modules = [getattr(each, "__globals__", {}).get("__name__", "") for each in functions]
        return not all(module.startswith(f"{__package__}.") for module in modules)

    @property
    def _table_objectives(self) -> dict[str, Objective]:
        """The user's objectives that take a schedule as a DataFrame, by name."""
        own = self.own_objectives.items()
        return {name: objective for name, objective in own if not isinstance(objective, ArrayObjective)}

    @property
    def own_objectives(self) -> dict[str, Objective]:
        """The objectives that are the user's functions, by name."""
        return {name: objective for name, objective in self._chosen.items() if callable(objective)}

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the source holds that may make the plan wrong, such as quantities that were left out."""
        own: tuple[str, ...] = getattr(getattr(self, "data", None), "warnings", ())
        return vars(self).get("warnings", own)  # type: ignore[no-any-return]

    @warnings.setter
    def warnings(self, messages: tuple[str, ...]) -> None:
        vars(self)["warnings"] = messages

    def state(self) -> dict[str, Any]:
        """Return all that defines the instance, objectives aside, as JSON can hold it."""
        skipped = ("genome", "name", "reading", "objectives", "options")
        return {
            key: plain(value) for key, value in vars(self).items() if key[0] != "_" and key not in skipped
        }

    @classmethod
    def from_state(cls, state: dict[str, Any], *, objectives: Objectives | None = None) -> Self:
        """Build the instance that `state` described.

        Args:
            state: What the method `state` returned.
            objectives: Names of built-in objectives, or functions of your own; None for the default ones.
        """
        raise ValueError(f"{cls.__name__} cannot be rebuilt from a stored result: it has no from_state.")

    @property
    def checksum(self) -> str:
        """A digest of the instance that ignores its name and the layout of its file."""
        about = ("name", "reading", "best_known", "warnings", "day_first", "kept")
        content = {key: value for key, value in self.state().items() if key not in about}
        return hashlib.sha256(json.dumps([self.kind, content], sort_keys=True).encode()).hexdigest()

    def __repr__(self) -> str:
        facts = [self.reading, f"minimising {', '.join(self.objectives)}"]
        return f"<{type(self).__name__} {self.name}: {'; '.join(filter(None, facts))}>"

    def _repr_html_(self) -> str:
        facts = {
            "instance": self.reading,
            "warnings": " ".join(map(str, self.warnings)),
            "minimising": ", ".join(self.objectives),
            **search_space(self.genome),
            "options": listing(self.options, "="),
            "best known": listing(getattr(self, "best_known", {}), " "),
        }
        return card(f"{type(self).__name__} {self.name}", facts)

    @property
    def _fitness(self) -> type[Fitness]:
        return fitness_class([-1.0] * len(self.objectives), names=self.objectives)

    @property
    def _evaluates_quickly(self) -> bool:
        """Whether a whole generation may be evaluated without a look at the clock."""
        return all(getattr(objective, "is_compiled", False) for objective in self.own_objectives.values())

    def _schedule_arrays(self, genes: Ints, individuals: Sequence[Individual]) -> tuple[Any, ...]:
        return self.schedule_arrays(genes)  # type: ignore[attr-defined,no-any-return]

    def _check_array_objectives(self) -> None:
        for name in self.own_objectives.keys() - self._table_objectives.keys():
            if not hasattr(self, "schedule_arrays"):
                raise ValueError(
                    f'The array objective "{name}" needs a job shop, a flow shop or a flexible shop. For a '
                    f"{type(self).__name__}, write it as a function of the schedule's DataFrame."
                )
            if self._overrides("decode") and not self._overrides("schedule_arrays"):
                raise ValueError(
                    f'{type(self).__name__} has its own decode, which the array objective "{name}" would not '
                    "see. Override schedule_arrays too, or write a function of the schedule's DataFrame."
                )

    def _read_words(self, individual: Individual, words: list[str]) -> None:
        individual.fromlist(solutions.read(words, self.labels, self.genome, self.noun))

    def _measure(self, genes: Ints, individuals: Sequence[Individual]) -> Floats:
        measured = np.asarray(self.measure(genes), np.float64)
        if measured.shape != (len(genes), len(self.built_in)) or not np.isfinite(measured).all():
            raise ValueError(
                f"{type(self).__name__}.measure must return finite numbers, with a row for each "
                f"chromosome and a column for each of {', '.join(self.built_in)}."
            )
        return measured


class Evaluator:
    """The `evaluate` slot. Its `batch` evaluates a whole generation in one call."""

    __slots__ = ("calls", "problem")

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.calls = 0  # tells `solve` what a loop spent that keeps no count itself

    def __call__(self, individual: Individual) -> tuple[float, ...]:
        """Return an individual's objective values."""
        self.calls += 1
        values, violation = self.problem.evaluate_all([individual])
        if violation is not None and violation[0] > 0:
            return Infeasible(values[0].tolist(), float(violation[0]))
        return tuple(values[0].tolist())

    @property
    def batch(self) -> Any:
        """The batch form; None where a user's Python code may be too slow for a time limit."""
        return self._evaluate_all if self.problem._evaluates_quickly else None

    def _evaluate_all(self, individuals: Sequence[Individual]) -> tuple[Floats, Floats | None]:
        self.calls += len(individuals)
        return self.problem.evaluate_all(individuals)
