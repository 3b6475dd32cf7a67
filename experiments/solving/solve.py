"""One run of one algorithm on one problem."""

import os
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, cast

import pandas as pd

from ...problems import Problem
from ...problems.fronts import front_table
from ...toolboxes import ALGORITHMS, Budget, Individual, ParetoArchive, Run, ea_memetic
from ...toolboxes.algorithms.algorithm import Loop
from ...toolboxes.jit import clock
from ..results.result import Result
from .bare_loops import count_calls, summarise, warn_if_over_budget
from .budgets import default_seconds
from .configuration import DEFAULT_ALGORITHM, Solvable, configure, setting_names
from .cores import cores_to_use
from .genes import genes_of
from .initial import Initial, starting_point
from .journal import Journal
from .plain_toolbox import PlainToolbox, Toolboxes, is_toolbox
from .replaying import replaying
from .seeding import seeded
from .watch import watching


def solve(
    problem: Solvable | Toolboxes,
    algorithm: str | Loop | None = None,
    *,
    evaluations: int | None = None,
    generations: int | None = None,
    seconds: float | None = None,
    stagnation: int | None = None,
    seed: int | None = None,
    workers: int | None = None,
    initial: Initial = (),
    progress: bool = True,
    callback: Callable[[Run], object] | None = None,
    journal: str | os.PathLike[str] | None = None,
    **settings: Any,
) -> Result:
    """Search for the front of a problem, of a DEAP toolbox, or of the toolbox that a function returns.

    The run stops at the first limit that it reaches; with none, after three seconds, or more for a large
    shop. Ctrl-C ends the search and returns the front so far, with `stop_reason` "interrupted".

    Args:
        problem: A problem, a DEAP toolbox, or a function that returns one.
        algorithm: A name, or a loop of your own; by default "memetic", and for a toolbox "nsga2".
        evaluations: The most evaluations.
        generations: The most generations.
        seconds: The time limit, compilation aside.
        stagnation: The most generations in a row that add nothing to the front.
        seed: With a budget that is not in seconds, one seed gives one result on any number of workers.
        workers: The cores to use; by default all.
        initial: Known solutions to start from: a sequence, a schedule, a file that holds one, an earlier
            result or its folder, or a list of these. The front is never worse than they are. A flexible shop
            takes the first schedule or result for its present plan, and `result.problem` then holds that.
        progress: Whether a terminal shows a bar, and a notice of compilation.
        callback: Called with the `Run` after each generation; it ends the run by returning True.
        journal: A file that keeps each evaluation: the same call then goes on where the last one ended.
        **settings: `population`, the loop's parameters and its operator slots, such as
            `mate="cxPartialyMatched"`.

    Returns:
        The front, with its solutions, its logbook and the run's settings.
    """
    subject, known = _subject_and_known(problem, initial)
    shop = subject if isinstance(subject, Problem) else None
    if evaluations is None and generations is None and seconds is None and stagnation is None:
        seconds = default_seconds(shop)
    budget = Budget(evaluations=evaluations, generations=generations, seconds=seconds, stagnation=stagnation)
    if algorithm is None:
        algorithm = DEFAULT_ALGORITHM if shop else "nsga2"
    # A loop of the user's that has a parameter of either name gets the value, as any other setting.
    if callback is not None and "callback" in setting_names(algorithm):
        settings["callback"], callback = callback, None
    if journal is not None and "journal" in setting_names(algorithm):
        settings["journal"], journal = journal, None
    configuration = configure(subject, algorithm, settings)
    toolbox, evaluate = configuration.toolbox, configuration.toolbox.evaluate
    workers = cores_to_use(workers)
    parameters = {**configuration.parameters, **({"workers": workers} if configuration.takes_workers else {})}
    if budget.evaluations is not None and len(known) > budget.evaluations:
        raise ValueError(f"{len(known)} initial solutions need a budget of at least as many evaluations.")

    book = None if journal is None else Journal(journal)
    if book and seconds and configuration.loop is ea_memetic:
        raise ValueError(
            "memetic divides its work by the clock, which a journal cannot replay. "
            "Give a budget in evaluations or generations, and none in seconds."
        )
    seed = book.about.get("seed") if book and seed is None else seed

    archive = ParetoArchive()
    with seeded(seed, numpy=not shop) as seed, watching(toolbox, callback, progress=progress) as watcher:
        about = {
            "seed": seed,
            "algorithm": configuration.algorithm,
            "objectives": subject.objectives,
            **configuration.settings,
        }
        starters = list(map(toolbox.clone, known))
        with replaying(toolbox, book, about, watcher.stopping) if book else nullcontext():
            counter = count_calls(toolbox) if callable(algorithm) else None
            population = starters + toolbox.population(n=max(0, configuration.population - len(known)))
            started = clock()
            population, logbook = configuration.loop(
                population, toolbox, budget=budget, halloffame=archive, **parameters
            )
            spent, calls = clock() - started, counter.calls if counter else 0
        _give_values(known, starters, evaluate, costly=bool(book or not shop))

    archive.update(known)  # a loop of the user's may drop them, and any loop may be stopped before them
    run = watcher.run
    if run is None:
        archive.update(each for each in population if each.fitness.valid)
        logbook = summarise(configuration.algorithm, archive, logbook, calls, spent)
    used = run.evaluations if run else logbook[-1]["evaluations"]
    if counter and all(configuration.loop is not each.loop for each in ALGORITHMS.values()):
        used = max(used, calls)  # it may have evaluated beside its `Run`
        warn_if_over_budget(configuration.algorithm, budget, used, spent)
    front = _table(subject, list(archive))
    return Result(
        problem=shop,
        from_toolbox=not shop,
        instance=subject.name,
        algorithm=configuration.algorithm,
        front=front,
        initial=_table(subject, known),
        logbook=logbook,
        settings=configuration.settings,
        budget=budget,
        seed=seed,
        evaluations=used,
        seconds=spent,
        stop_reason=(run.stop_reason if run else None) or "finished",
        infeasibility=None if archive.feasible else subject.why_infeasible(archive[0]),
        _parsed=dict(zip(front["solution"], archive, strict=True)),
    )


def _subject_and_known(given: Any, initial: Initial) -> tuple[Solvable, list[Individual]]:
    if isinstance(given, Problem):
        return starting_point(given, initial)
    given = PlainToolbox(given) if is_toolbox(given) else given
    if not isinstance(given, PlainToolbox):
        raise ValueError(f'Give a problem, such as JobShop.load("la02"), or a DEAP toolbox, not {given!r}.')
    return given, given.known_solutions(initial)


def _give_values(known: list[Individual], starters: list[Individual], evaluate: Any, *, costly: bool) -> None:
    """Evaluate the known solutions; if that may be `costly`, take the values that the loop found."""
    for each, starter in zip(known, starters, strict=True):
        if costly and starter.fitness.valid and genes_of(starter) == genes_of(each):
            each.fitness = starter.fitness
        else:
            each.fitness.values = evaluate(each)


def _table(subject: Solvable, individuals: list[Individual]) -> pd.DataFrame:
    return front_table(cast(Problem, subject), individuals, [each.fitness.values for each in individuals])
