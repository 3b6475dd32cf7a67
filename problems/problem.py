"""What every problem offers, and how it fills a toolbox."""

import dataclasses
import hashlib
import inspect
import json
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from deap import tools
from deap.base import Toolbox

from ..toolboxes.checks import unknown
from ..toolboxes.compiled import Floats, Ints
from ..toolboxes.fitness import Fitness, Infeasible, fitness_class
from ..toolboxes.genomes import Genome, IntegerVector, Repetition
from ..toolboxes.individual import Individual, gene_matrix, new_individual
from ..toolboxes.operators.catalogue import register_operator
from ..toolboxes.operators.crossover import cx_relink
from . import solutions
from .display import problem_card
from .objectives import Objectives, call, choose, round_off
from .plain import plain
from .tables import ReadOptions

Solution = str | Individual | Iterable[object]


class Problem(ABC):
    """An instance with its objectives, all of which are minimised.

    A subclass passes its genome and the names of its built-in objectives to `__init__`, and writes
    `measure` and `decode`. It may add constraints (`violation`, `why_infeasible`), files (`read`),
    a way back from a stored result (`state`, `from_state`) and further slots (`register`).
    """

    kind: ClassVar[str] = "custom"
    noun: ClassVar[str] = "job"  # what a label in a solution names
    overview: ClassVar[Mapping[str, str]] = {}  # what `shopfront list` says, by heading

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
        self.labels = tuple(labels if labels is not None else _numbers(genome))
        self.name = name
        self.reading = reading
        self.options: dict[str, Any] = {}  # recorded with a result
        self._chosen = choose(self.built_in if objectives is None else objectives, self.built_in)
        self._words = [solutions.quote(label) for label in self.labels]
        self.objectives = tuple(self._chosen)

    @classmethod
    def load(cls, source: Any, *, objectives: Objectives | None = None, **options: Any) -> Self:
        """Read an instance from a path, a name, a DataFrame or a mapping of named DataFrames.

        `options` are those of the constructor and of the table reader; `option_names` lists them.
        """
        for key in options.keys() - set(cls.option_names()):
            raise unknown("option", key, cls.option_names())
        for_reader = {key: value for key, value in options.items() if key in _READ_OPTIONS}
        own = {key: value for key, value in options.items() if key not in _READ_OPTIONS}
        problem = cls(cls.read(source, **for_reader), objectives=objectives, **own)
        problem.options = {**options, **problem.options}
        return problem

    @classmethod
    def option_names(cls) -> tuple[str, ...]:
        """Name the options that `load` takes."""
        taken = inspect.signature(cls).parameters.values()
        own = [each.name for each in taken if each.kind is each.KEYWORD_ONLY and each.name != "objectives"]
        return (*own, *_READ_OPTIONS)

    @classmethod
    def read(cls, source: Any, **options: Any) -> Any:
        """Turn a source into the constructor's first argument; subclasses write this, users call `load`."""
        raise ValueError(f"{cls.__name__} reads no files: build it with its constructor.")

    @abstractmethod
    def measure(self, genes: Ints) -> Floats:
        """Return the built-in objectives, a column each, for a matrix with a valid chromosome in each row."""

    @abstractmethod
    def decode(self, individual: Individual) -> pd.DataFrame:
        """Return the schedule of a valid individual as a table."""

    def violation(self, genes: Ints) -> Floats | None:
        """Return how far each row breaks the constraints, 0 if it does not; None if there are none."""
        return None

    def why_infeasible(self, solution: Solution) -> str | None:
        """Name the constraints that a solution breaks, or return None if it is feasible."""
        violation = self.violation(self._genes([self.parse(solution)]))
        return None if violation is None or not violation[0] else "The solution breaks a constraint."

    def register(self, toolbox: Toolbox) -> None:
        """Fill a DEAP toolbox with this problem's individuals, evaluator and operators."""
        toolbox.genome = self.genome
        toolbox.register("Fitness", self._fitness)
        toolbox.register("Individual", self._new)
        toolbox.register("individual", tools.initIterate, toolbox.Individual, self.genome.random)
        toolbox.register("population", tools.initRepeat, list, toolbox.individual)
        toolbox.register("evaluate", Evaluator(self))
        toolbox.register("clone", Individual.copy)
        vector = isinstance(self.genome, IntegerVector)
        register_operator(toolbox, "mate", "cxTwoPoint" if vector else "cx_order")
        register_operator(toolbox, "mutate", "mut_reassign" if vector else "mut_inversion")
        if not vector:
            toolbox.register("relink", cx_relink)

    def evaluate(self, solution: Solution | None = None) -> dict[str, float]:
        """Return a solution's objective values by name; without one, those of the file's order."""
        values = self._evaluate_all([self.parse(solution)])[0][0].tolist()
        return dict(zip(self.objectives, values, strict=True))

    def schedule(self, solution: Solution | None = None) -> pd.DataFrame:
        """Return a solution's schedule as a table; without one, that of the file's order."""
        return self.decode(self.parse(solution))

    def parse(self, solution: Solution | None = None) -> Individual:
        """Make a new, checked individual from a solution's text, from its labels, or from an individual."""
        if isinstance(solution, Individual):
            individual = solution.copy()
            individual.fitness = self._fitness()
        elif solution is None:
            individual = self._new(next(iter(self.genome)))
        else:
            individual = self._new(())
            self._read_words(individual, solutions.split(solution))
        self._genes([individual])
        return individual

    def format(self, individual: Individual) -> str:
        """Write an individual as the text that `parse`, `evaluate` and `schedule` take."""
        return " ".join([self._words[gene] for gene in individual])

    def describe(self, solution: Solution | None = None) -> dict[str, Any]:
        """Return the instance's size and a solution's values, as `shopfront evaluate --json` prints them."""
        return {"objectives": self.evaluate(solution)}

    def state(self) -> dict[str, Any]:
        """Return all that defines the instance, objectives aside, as JSON can hold it."""
        skipped = ("genome", "name", "reading", "objectives", "options")
        return {
            key: plain(value) for key, value in vars(self).items() if key[0] != "_" and key not in skipped
        }

    @classmethod
    def from_state(cls, state: dict[str, Any], *, objectives: Objectives | None = None) -> Self:
        """Build the instance that `state` described."""
        raise ValueError(f"{cls.__name__} cannot be rebuilt from a stored result: it has no from_state.")

    @property
    def checksum(self) -> str:
        """A digest of the instance that ignores its name and the layout of its file."""
        about = ("name", "reading", "best_known")
        content = {key: value for key, value in self.state().items() if key not in about}
        return hashlib.sha256(json.dumps([self.kind, content], sort_keys=True).encode()).hexdigest()

    def __repr__(self) -> str:
        facts = [self.reading, f"minimising {', '.join(self.objectives)}"]
        return f"<{type(self).__name__} {self.name}: {'; '.join(filter(None, facts))}>"

    def _repr_html_(self) -> str:
        return problem_card(self)

    @property
    def _fitness(self) -> type[Fitness]:
        return fitness_class([-1.0] * len(self.objectives), names=self.objectives)

    def _new(self, genes: Iterable[int]) -> Individual:
        return new_individual(self._fitness, genes)

    def _read_words(self, individual: Individual, words: list[str]) -> None:
        if isinstance(self.genome, Repetition):
            individual.fromlist(solutions.order_of(words, self.labels, self.genome, self.noun))
            return
        for word in words:
            if word not in self.labels:
                raise ValueError(f"In the solution: {unknown(self.noun, word, self.labels)}")
            individual.append(self.labels.index(word))

    def _genes(self, individuals: Sequence[Individual]) -> Ints:
        genes = gene_matrix(individuals, self.genome.size)
        self.genome.check(genes)
        return genes

    def _measure(self, genes: Ints, individuals: Sequence[Individual]) -> Floats:
        measured = np.asarray(self.measure(genes), np.float64)
        if measured.shape != (len(genes), len(self.built_in)) or not np.isfinite(measured).all():
            raise ValueError(
                f"{type(self).__name__}.measure must return finite numbers, with a row for each "
                f"chromosome and a column for each of {', '.join(self.built_in)}."
            )
        return measured

    def _evaluate_all(self, individuals: Sequence[Individual]) -> tuple[Floats, Floats | None]:
        """Return a row of objective values for each individual, and the violations."""
        return self._evaluate_rows(self._genes(individuals), individuals)

    def _evaluate_rows(self, genes: Ints, individuals: Sequence[Individual]) -> tuple[Floats, Floats | None]:
        measured = self._measure(genes, individuals)
        values = np.empty((len(genes), len(self._chosen)))
        own = {}
        for column, (name, objective) in enumerate(self._chosen.items()):
            if callable(objective):
                own[column] = name, objective
            values[:, column] = 0.0 if callable(objective) else measured[:, objective]
        round_off(values)
        for row, individual in enumerate(individuals if own else ()):
            schedule = self.decode(individual)
            for column, (name, objective) in own.items():
                values[row, column] = call(name, objective, schedule.copy() if len(own) > 1 else schedule)
        return values, self.violation(genes)


class Evaluator:
    """The `evaluate` slot. Its `batch` evaluates a whole generation in one call."""

    __slots__ = ("_problem", "calls")

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.calls = 0  # tells `solve` what a loop spent that keeps no count itself

    def __call__(self, individual: Individual) -> tuple[float, ...]:
        """Return an individual's objective values."""
        self.calls += 1
        values, violation = self._problem._evaluate_all([individual])
        if violation is not None and violation[0] > 0:
            return Infeasible(values[0].tolist(), float(violation[0]))
        return tuple(values[0].tolist())

    @property
    def batch(self) -> Any:
        """The batch form; None with a user's own objective, which may be too slow to go unwatched."""
        own = any(callable(objective) for objective in self._problem._chosen.values())
        return None if own else self._problem._evaluate_all


_READ_OPTIONS = tuple(field.name for field in dataclasses.fields(ReadOptions))


def _numbers(genome: Genome) -> list[str]:
    count = len(genome.counts) if isinstance(genome, Repetition) else 0
    count = int(genome.choices.max()) if isinstance(genome, IntegerVector) else count
    return [str(number) for number in range(1, count + 1)]
