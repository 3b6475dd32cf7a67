"""Copies of a job, for a worker or for this process, that still draw from the seeded generators."""

import copy
import copyreg
import io
import random
import sys
from typing import Any, TypeVar

import cloudpickle  # type: ignore[import-untyped]
import numpy as np
from deap import creator, gp
from deap.base import Toolbox

_T = TypeVar("_T")


def _generator(place: int) -> Any:
    """Return the generator behind the functions of `random`, or of `numpy.random`."""
    function: Any = (random.random, np.random.uniform)[place]
    return function.__self__


# `random.uniform` is a method: copied plainly, it takes along a generator that no seed would reach.
_GENERATORS = {id(_generator(place)): place for place in range(2)}


class _Packer(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, value: Any) -> Any:
        if id(value) in _GENERATORS:
            return _generator, (_GENERATORS[id(value)],)
        if isinstance(value, creator.MetaCreator | gp.MetaEphemeral):  # even if its name is another's by now
            return copyreg.dispatch_table[type(value)](value)
        if type(value) is Toolbox:  # a pool cannot travel, and the study's workers take its place
            return Toolbox, (), {name: slot for name, slot in vars(value).items() if name != "map"}
        return super().reducer_override(value)


def copied(value: _T) -> _T:
    """Copy deeply, or return the value itself if it holds a file or a lock, say."""
    try:
        return copy.deepcopy(value, {key: _generator(place) for key, place in _GENERATORS.items()})
    except (TypeError, ValueError, RuntimeError):
        return value


def packed(value: Any, modules: set[str]) -> bytes:
    """Pickle a value, with the code of these modules for a worker that cannot import them."""
    names = modules - {"__main__", *cloudpickle.list_registry_pickle_by_value()}
    own = [sys.modules[name] for name in names if name in sys.modules]
    for module in own:
        cloudpickle.register_pickle_by_value(module)
    try:
        _Packer(file := io.BytesIO()).dump(value)
        return file.getvalue()
    except Exception as error:
        raise ValueError(
            f"A problem, toolbox, objective or loop of yours cannot be sent to a worker: {error}. "
            "Open files and connections inside the function, or run with workers=1."
        ) from error
    finally:
        for module in own:
            cloudpickle.unregister_pickle_by_value(module)
