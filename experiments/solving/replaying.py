"""A toolbox whose `evaluate` and `map` go through a journal, so that no loop has to know of it."""

import json
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor, as_completed
from contextlib import contextmanager
from functools import partial
from typing import Any

from deap.base import Toolbox

from ...toolboxes import Infeasible
from .fingerprint import Fingerprint, digest
from .genes import genes_of
from .journal import Entry, Journal
from .seeding import random_state, restore_random_state


@contextmanager
def journaled(toolbox: Toolbox, path: str | os.PathLike[str]) -> Iterator[None]:
    """Keep a journal of the evaluations that any loop makes with this toolbox within the block.

    Seed `random` first. When the program is started again, the evaluations in the file are replayed
    without calling the evaluator, and the run goes on. The journal of another run raises ValueError.

    Args:
        toolbox: One whose `evaluate` and `map` are registered.
        path: The journal's file.
    """
    with replaying(toolbox, Journal(path), {}):
        yield


@contextmanager
def replaying(
    toolbox: Toolbox, journal: Journal, about: Mapping[str, Any], stopping: Callable[[], bool] = lambda: False
) -> Iterator["Replayer"]:
    """Put the journal into the toolbox's slots, and take it out afterwards."""
    if not hasattr(toolbox, "evaluate"):
        raise ValueError('Register "evaluate" before the journal is opened.')
    evaluate, slots = toolbox.evaluate, dict(vars(toolbox))
    journal.begin(
        {
            **about,
            "evaluator": digest(Fingerprint(deap=True, variables=False).of(evaluate)),
            "variables": digest(Fingerprint(deap=True).of(evaluate)),
        }
    )
    replayer = Replayer(journal, evaluate, stopping)
    toolbox.register("evaluate", replayer)
    if getattr(toolbox.map, "func", toolbox.map) is not map:
        toolbox.register("map", replayer.map, toolbox.map)
    for name, slot in slots.items():
        # A local search serves only the evaluator that it names, whose values the journal does not change.
        # The general search is left out: its calls of a costly `measure` would not be in the journal.
        serves = getattr(slot, "evaluator", None) is getattr(evaluate, "func", evaluate)
        if serves and not hasattr(slot, "general"):
            toolbox.register(name, slot)
            getattr(toolbox, name).evaluator = replayer
    changed = {name: slot for name, slot in slots.items() if getattr(toolbox, name) is not slot}
    try:
        yield replayer
    finally:
        vars(toolbox).update(changed)


class Replayer:
    """The `evaluate` slot of a run with a journal. It numbers the evaluations as they are asked for."""

    # DEAP would copy a __dict__ into the slot.
    __slots__ = ("_journal", "_readings", "_stopping", "calls", "evaluate")

    def __init__(self, journal: Journal, evaluate: Callable[..., Any], stopping: Callable[[], bool]) -> None:
        self._journal, self._stopping, self.evaluate = journal, stopping, evaluate
        self.calls = self._readings = 0

    def __call__(self, individual: Any, *others: Any, **options: Any) -> Any:
        """Return an individual's values."""
        return self._all(map, [individual], others, options)[0]

    def recall_progress(self, share: float) -> float:
        """Return what `Run.progress` gave the loop at this point of the run."""
        self._readings += 1
        return self._journal.progress(self._readings, share)

    def map(self, own_map: Callable[..., Any], function: Callable[..., Any], *items: Iterable[Any]) -> Any:
        """Stand in for a pool's map, and hand it only what is new."""
        if getattr(function, "func", function) is not self or len(items) != 1:
            return own_map(function, *items)
        return self._all(partial(_as_they_end, own_map), items[0], (), getattr(function, "keywords", {}))

    def __reduce__(self) -> Any:
        raise ValueError(
            "With a journal, other processes must get toolbox.evaluate through toolbox.map. "
            'Call toolbox.register("map", pool.map) before the journal is opened.'
        )

    def _all(
        self, spread: Callable[..., Any], individuals: Iterable[Any], others: Any, options: Any
    ) -> list[Any]:
        numbered = dict(enumerate(individuals, self.calls + 1))
        self.calls += len(numbered)
        values, new = {}, []
        for number, individual in numbered.items():
            if entry := self._journal.recall(number, digest(genes_of(individual))):
                _repeat_effects(entry, individual)
                values[number] = _values(entry)
            else:
                new.append((number, individual))
        attempt = partial(_attempt, self.evaluate, others, options, (os.getpid(), threading.get_ident()))
        for entry in spread(attempt, new) if new else ():
            self._journal.add(entry | {"stopping": True} if self._stopping() else entry)
            values[entry["n"]] = _values(entry)
        return [values[number] for number in numbered]


def _as_they_end(
    own_map: Callable[..., Any], function: Callable[..., Entry], tasks: list[Any]
) -> Iterator[Entry]:
    """Take each result of a pool when it is there: its `map` would hold them all back until the last."""
    method = getattr(own_map, "func", own_map)
    pool: Any = getattr(method, "__self__", None)
    if isinstance(pool, Executor):
        futures = [pool.submit(function, task) for task in tasks]
        try:
            yield from (future.result() for future in as_completed(futures))
        finally:
            for future in futures:
                future.cancel()
    else:
        yield from getattr(pool, "imap_unordered", own_map)(function, tasks)


def _attempt(
    evaluate: Callable[..., Any], others: Any, options: Any, home: tuple[int, int], task: tuple[int, Any]
) -> Entry:
    """Evaluate, and note what else the evaluator did that the run can see: it may draw, or repair genes."""
    number, individual = task
    genes = genes_of(individual)
    state = random_state() if home == (os.getpid(), threading.get_ident()) else {}
    values = evaluate(individual, *others, **options)
    entry = {"n": number, "genes": digest(genes), "values": json.loads(json.dumps(values, default=_number))}
    if isinstance(values, Infeasible):
        entry["violation"] = float(values.violation)
    if state and (drawn := {key: each for key, each in random_state().items() if each != state[key]}):
        entry["random"] = drawn
    if home[0] == os.getpid() and (repaired := genes_of(individual)) != genes:
        if (
            not isinstance(repaired, list)
            or len(repaired) != len(genes)
            or not hasattr(individual, "__setitem__")
        ):
            raise ValueError(
                "The evaluator reshapes individuals, which a journal cannot replay. Work on a copy."
            )
        entry["repaired"] = [[place, gene] for place, gene in enumerate(repaired) if gene != genes[place]]
    return entry


def _repeat_effects(entry: Entry, individual: Any) -> None:
    if "random" in entry:
        restore_random_state(random_state() | entry["random"])
    for place, gene in entry.get("repaired", ()):
        individual[place] = gene


def _values(entry: Entry) -> Any:
    values = entry["values"]
    if "violation" in entry:
        return Infeasible(values, entry["violation"])
    return tuple(values) if isinstance(values, list) else values


def _number(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else float(value)
