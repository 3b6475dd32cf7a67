"""The operator under study: found by name, with its kind and its arguments."""

import functools
import importlib
import inspect
import runpy
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from deap import tools

from ...toolboxes import OPERATORS
from ...toolboxes.checks import unknown
from ...toolboxes.genomes import Genome
from ...toolboxes.operators.adapter import implied_arguments
from ...toolboxes.operators.catalogue import PARTS, Operator

OperatorLike = str | Callable[..., Any]
KINDS = ("crossover", "mutation", "selection")
_BY_SLOT = {"mate": "crossover", "mutate": "mutation", "select": "selection"}
_BY_PREFIX = {"cx": "crossover", "mut": "mutation", "sel": "selection"}
_RATES = ("indpb", "p", "pb", "prob", "probability", "rate", "mutation_rate", "low", "up", "genome")


@dataclass(frozen=True)
class Subject:
    """An operator, what kind it is, and the keyword arguments that the user gave it."""

    function: Callable[..., Any]
    name: str
    kind: str
    given: Mapping[str, Any]
    listed: Operator | None

    @property
    def arity(self) -> int:
        """How many parents a crossover or a mutation takes."""
        return 2 if self.kind == "crossover" else 1

    def arguments(self, genome: Genome) -> dict[str, Any]:
        """Return the keyword arguments for chromosomes of this genome, or say which are amiss."""
        signature = inspect.signature(self.function)
        arguments = dict(self.given)
        if self.listed is not None and self.listed.representations == PARTS:
            self.listed.check(genome)
            arguments.pop("genome", None)
            arguments = self.listed.arguments(genome, **arguments)
        elif self.listed is not None:
            own = {key: value for key, value in arguments.items() if key in self.listed.defaults}
            arguments = self.listed.arguments(genome, **own) | arguments
        else:
            arguments = implied_arguments(self.function, genome, arguments)
        try:
            signature.bind(*range(1 if self.kind == "mutation" else 2), **arguments)
        except TypeError as error:
            raise ValueError(
                f"{self.name} cannot be called as a {self.kind}: {error}. Give its arguments as "
                "name=value (--set name=value), or say what it is with kind (--kind)."
            ) from None
        return arguments


def find_subject(operator: OperatorLike, kind: str | None, arguments: Mapping[str, Any]) -> Subject:
    """Take a function, a toolbox slot, a name, `file.py:function` or `module:function`."""
    function = _find(operator) if isinstance(operator, str) else operator
    if not callable(function):
        raise ValueError(f"An operator is a function or the name of one, not {operator!r}.")
    while isinstance(function, functools.partial) and not function.args:
        arguments = {**function.keywords, **arguments}
        function = function.func
    if kind is not None and kind not in KINDS:
        raise unknown("kind", kind, KINDS)
    name = getattr(function, "__name__", type(function).__name__)
    listed = next((each for each in OPERATORS.values() if each.function is function), None)
    kind = kind or (_BY_SLOT.get(listed.slot.partition("_")[0]) if listed else None)
    return Subject(function, name, kind or _guess_kind(name, function, arguments), arguments, listed)


def _guess_kind(name: str, function: Callable[..., Any], given: Mapping[str, Any]) -> str:
    required = [each for each in _required(inspect.signature(function)) if each not in given]
    named = [kind for prefix, kind in _BY_PREFIX.items() if name.startswith(prefix)]
    if required[1:2] == ["k"] and named != ["mutation"]:
        return "selection"
    if named and not name.startswith("self"):
        return named[0]
    return "crossover" if len(required) > 1 and required[1] not in _RATES else "mutation"


def _required(signature: inspect.Signature) -> list[str]:
    return [
        name
        for name, each in signature.parameters.items()
        if each.default is each.empty and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def _find(text: str) -> Any:
    source, _, name = text.rpartition(":")
    if source:
        namespace = _load(source)
        if name not in namespace:
            functions = [key for key, value in namespace.items() if inspect.isfunction(value)]
            raise unknown(f"function in {source}", name, functions or ["(none)"])
        return namespace[name]
    if name.endswith(".py"):
        raise ValueError(f"Name the function in the file too, as in {name}:my_operator.")
    if name in OPERATORS:
        return OPERATORS[name].function
    if name.startswith(tuple(_BY_PREFIX)) and inspect.isfunction(getattr(tools, name, None)):
        return getattr(tools, name)
    raise unknown("operator", name, OPERATORS)


def _load(source: str) -> Mapping[str, Any]:
    is_file = source.endswith(".py")
    if is_file and not Path(source).is_file():
        raise FileNotFoundError(f"{source} does not exist. Give the path of the file with your operator.")
    # As under `python file.py` and `python -m module`, the code may import its neighbours.
    folder = str(Path(source).resolve().parent if is_file else Path.cwd())
    sys.path.insert(0, folder)
    try:
        return runpy.run_path(source) if is_file else vars(importlib.import_module(source))
    except Exception as error:
        raise ValueError(f"{source} cannot be imported: {type(error).__name__}: {error}.") from error
    finally:
        sys.path.remove(folder)
