"""One run of one algorithm on one problem."""

from typing import Any

import numpy as np
from deap.tools import Logbook

from ...problems import Problem
from ...problems.fronts import front_table
from ...problems.problem import Evaluator
from ...toolboxes import Budget, Individual, ParetoArchive
from ...toolboxes.algorithms.algorithm import Loop
from ...toolboxes.compiled import clock
from ..results.result import Result
from .cores import cores_to_use
from .initial import Initial, known_solutions
from .plan import DEFAULT_ALGORITHM, Plan, make_plan
from .seeding import seeded
from .watch import watching

DEFAULT_SECONDS = 3.0


def solve(
    problem: Problem,
    algorithm: str | Loop = DEFAULT_ALGORITHM,
    *,
    evaluations: int | None = None,
    generations: int | None = None,
    seconds: float | None = None,
    stagnation: int | None = None,
    seed: int | None = None,
    workers: int | None = None,
    initial: Initial = (),
    progress: bool = True,
    **settings: Any,
) -> Result:
    """Search for the front of a problem, with an algorithm given by name or as a loop of your own.

    The run stops at the first limit that it reaches; with none, after three seconds. One `seed` and
    a budget that is not in seconds give one result, on any number of `workers` (by default, all cores).
    `initial` holds known solutions to start from: a sequence, a file that holds one, an earlier result or
    its folder, or a list of these. The front is never worse than they are.
    `settings` are `population`, the loop's parameters and its operator slots, such as
    `mate="cxPartialyMatched"`.
    Ctrl-C ends the search and returns the front so far, with `stop_reason` "interrupted".
    """
    if evaluations is None and generations is None and seconds is None and stagnation is None:
        seconds = DEFAULT_SECONDS
    budget = Budget(evaluations=evaluations, generations=generations, seconds=seconds, stagnation=stagnation)
    plan = make_plan(problem, algorithm, settings)
    workers = cores_to_use(workers)
    parameters = {**plan.parameters, **({"workers": workers} if plan.takes_workers else {})}

    known = known_solutions(problem, initial)
    if budget.evaluations is not None and len(known) > budget.evaluations:
        raise ValueError(f"{len(known)} initial solutions need a budget of at least as many evaluations.")

    archive = ParetoArchive()
    with seeded(seed) as seed, watching(progress=progress) as watcher:
        plan.toolbox.register("observe", watcher.observe)
        population = known + plan.toolbox.population(n=max(0, plan.population - len(known)))
        known = [each.copy() for each in known]
        started = clock()
        population, logbook = plan.loop(
            population, plan.toolbox, budget=budget, halloffame=archive, **parameters
        )
        spent = clock() - started
        for each in known:
            each.fitness.values = Evaluator(problem)(each)

    archive.update(known)  # a loop of the user's may drop them, and any loop may be stopped before them
    if watcher.run is None:
        logbook = _summarise(problem, plan, archive, population, logbook, spent)
    front = front_table(problem, archive, [each.fitness.values for each in archive])
    return Result(
        problem=problem,
        instance=problem.name,
        algorithm=plan.algorithm,
        front=front,
        initial=front_table(problem, known, [each.fitness.values for each in known]),
        logbook=logbook,
        settings=plan.settings,
        budget=budget,
        seed=seed,
        evaluations=watcher.run.evaluations if watcher.run else logbook[-1]["evaluations"],
        seconds=spent,
        stop_reason=(watcher.run.stop_reason if watcher.run else None) or "finished",
        infeasibility=None if archive.feasible else problem.why_infeasible(archive[0]),
        _parsed=dict(zip(front["solution"], archive, strict=True)),
    )


def _summarise(
    problem: Problem,
    plan: Plan,
    archive: ParetoArchive,
    population: list[Individual],
    own: Logbook,
    seconds: float,
) -> Logbook:
    """Write the one record that can be known of a loop that does not use `Run`."""
    archive.update(each for each in population if each.fitness.valid)
    if not archive:
        raise ValueError(f"{plan.algorithm} returned no evaluated individual.")
    points = np.array([each.fitness.values for each in archive])
    record = {
        "gen": max(0, len(own or ()) - 1),
        "evaluations": plan.toolbox.evaluate.func.calls,
        "seconds": seconds,
    }
    record.update(
        front_size=len(archive), **dict(zip(problem.objectives, points.min(axis=0).tolist(), strict=True))
    )
    logbook = Logbook()
    logbook.header = list(record)
    found = {"new_points": points} if archive.feasible else {}
    logbook.record(**record, objectives=problem.objectives, weights=archive[0].fitness.weights, **found)
    return logbook
