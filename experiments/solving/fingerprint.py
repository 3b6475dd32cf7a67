"""A digest of settings and of the user's code, by which studies and journals notice a change."""

import copyreg
import dataclasses
import datetime
import dis
import functools
import hashlib
import inspect
import json
import numbers
import os
import site
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from pathlib import Path
from types import CodeType, FunctionType, MethodType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd
from deap import creator, gp
from deap.base import Toolbox

from ...problems import FlowShop, Problem
from ...problems.array_objectives import ArrayObjective
from ...problems.flow_shop.data import FlowShopData
from ...problems.functions import FunctionProblem
from ...problems.plain import plain
from ...problems.problem import Evaluator
from ...problems.shop.data import ShopData

_INSTALLED = (sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages())
_INSTALLED += (str(Path(np.__file__).parents[1]),)  # a cluster's modules, say, lie elsewhere on the path
_DEAP = ("deap.base", "deap.gp", "deap.tools.constraint")  # whose objects are settings, and keep no state


def digest(content: Any) -> str:
    """Hash anything that JSON can hold to 16 hexadecimal digits."""
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


def is_own(module: str | None) -> bool:
    """Tell whether a module is the user's script, notebook or file, and not an installed library."""
    if module is None or module == "__main__" or module not in sys.modules:
        return True
    file = getattr(sys.modules[module], "__file__", None)
    installed = file is None or any(file.startswith(folder + os.sep) for folder in _INSTALLED)
    return not installed and not module.startswith("shopfront.")


class Fingerprint:
    """Describes values for `digest`: a library's code by name, the user's by what it does and refers to.

    Comments and line numbers do not count. `modules` collects where the user's code was found.
    `deap` looks into toolboxes, too. Without `variables`, code counts with its arguments and with the
    functions, arrays and tables that it refers to, but not with what may be a counter or a cache.
    """

    def __init__(self, *, deap: bool = False, variables: bool = True) -> None:
        self._deap, self._variables = deap, variables
        self.modules: set[str] = set()
        self._seen: dict[int, Any] = {}  # holds on to each value, or its id could be reused

    def of(self, value: Any) -> Any:
        """Describe a value as JSON can hold it."""
        if value is None or isinstance(value, str | int | float | np.generic | np.ndarray | range):
            return plain(value)
        if isinstance(value, bytes | numbers.Number | os.PathLike | datetime.date | datetime.timedelta):
            return str(value)
        if isinstance(value, pd.DataFrame | pd.Series):
            return value.to_csv()
        if isinstance(value, tuple):
            return [self.of(each) for each in value]
        if isinstance(value, set | frozenset):
            return sorted(map(self.of, value), key=str)
        if id(value) in self._seen:
            return "seen"
        self._seen[id(value)] = value
        return self._of_object(value)

    def _of_object(self, value: Any) -> Any:
        if isinstance(value, list):
            return self.of(tuple(value))
        if isinstance(value, Mapping):
            return self.of(tuple(value.items()))
        if isinstance(value, ModuleType):
            return value.__name__
        if isinstance(value, CodeType):
            return self.of((value.co_code, value.co_consts, value.co_names))
        if isinstance(value, functools.partial):
            return self.of((value.func, value.args, value.keywords))
        if isinstance(value, MethodType):
            return self.of((value.__func__, value.__self__))
        if isinstance(value, property):
            return self.of(value.fget)
        if isinstance(value, FunctionType | type) and is_own(value.__module__):
            self.modules.add(value.__module__)
            return self.of(self._of_class(value) if isinstance(value, type) else self._of_function(value))
        if self._deap and (parts := _toolbox_parts(value)):
            return self.of(parts)
        if hasattr(value, "__wrapped__"):  # compiled, cached, or a static method
            return self.of(value.__wrapped__)
        if isinstance(value, FlowShopData) and value.is_plain:  # as it was described before it had variants
            value = ShopData(
                **{each.name: getattr(value, each.name) for each in dataclasses.fields(ShopData)}
            )
        record = isinstance(value, SimpleNamespace) or dataclasses.is_dataclass(type(value))
        if isinstance(value, ArrayObjective):
            return self.of((value.code, value.data))
        if isinstance(value, FunctionProblem):
            return self.of((value.checksum, value.code))
        if record or is_own(type(value).__module__) or (self._deap and type(value).__module__ in _DEAP):
            slots = [getattr(value, name, None) for name in getattr(value, "__slots__", ())]
            return self.of((type(value), self._kept(_attributes(value)), self._kept(slots)))
        if isinstance(value, Problem):
            return value.checksum
        return getattr(value, "__qualname__", type(value).__qualname__)

    def _of_class(self, kind: type) -> tuple[Any, ...]:
        members = vars(kind).items()
        kept = {name: each for name, each in members if inspect.isfunction(each) or not name.startswith("__")}
        return kind.__bases__, tuple(sorted(self._kept(kept).items(), key=lambda member: member[0]))

    def _of_function(self, function: FunctionType) -> tuple[Any, ...]:
        steps = list(_instructions(function.__code__))
        loaded = sorted({step.argval for step in steps if step.opname == "LOAD_GLOBAL"})
        used = {name: function.__globals__[name] for name in loaded if name in function.__globals__}
        names = sorted({step.argval for step in steps if step.opname in ("LOAD_ATTR", "LOAD_METHOD")})
        modules = [each for each in used.values() if isinstance(each, ModuleType) and is_own(each.__name__)]
        members = [vars(module)[name] for module in modules for name in names if name in vars(module)]
        enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
        referred = map(self._kept, (enclosed, used, members))
        return function.__code__, function.__defaults__, function.__kwdefaults__, *referred

    def _kept(self, values: Any) -> Any:
        """Leave the variables out of a list or a dict, unless they count."""
        if self._variables or values is None:
            return values
        if isinstance(values, dict):
            return {name: each for name, each in values.items() if _is_lasting(each)}
        return list(filter(_is_lasting, values))


def _is_lasting(value: Any) -> bool:
    data = isinstance(value, np.ndarray | pd.DataFrame | pd.Series | Problem)
    return data or callable(value) or type(value).__module__ in _DEAP


def _attributes(value: Any) -> dict[str, Any] | None:
    """Leave out what our classes have gained since release 0.1.0, whose digests must still be met."""
    attributes: dict[str, Any] | None = getattr(value, "__dict__", None)
    if attributes and type(value).__module__.startswith("shopfront.") and "warnings" in attributes:
        return {name: each for name, each in attributes.items() if name not in ("warnings", "kept")}
    if attributes and isinstance(value, Problem) and str(attributes.get("maximum")) == "corners":
        return {name: each for name, each in attributes.items() if name != "maximum"}
    if attributes and isinstance(value, FlowShop) and attributes.get("_rules") is None:
        return {name: each for name, each in attributes.items() if name != "_rules"}
    return attributes


def _toolbox_parts(value: Any) -> Any:
    if isinstance(value, Toolbox):
        return {name: slot for name, slot in sorted(vars(value).items()) if name != "map"}
    if isinstance(value, creator.MetaCreator | gp.MetaEphemeral):
        return copyreg.dispatch_table[type(value)](value)[1][:3]  # what it was made from
    if isinstance(value, Evaluator):
        problem = value.problem
        code = [problem.code] if isinstance(problem, FunctionProblem) else []
        return type(problem), problem.checksum, problem.objectives, problem.own_objectives, *code
    return None


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)
