"""The local search for any toolbox: it needs only `clone`, `mutate` and `evaluate`."""

from collections.abc import Sequence

from deap.base import Toolbox

from ..fitness import violations, weighted_costs
from ..individual import Individual
from ..jit import Floats
from ..run import Run


def climb(
    starts: Sequence[Individual],
    weights: Floats,
    run: Run,
    toolbox: Toolbox,
    evaluations: int,
    seconds: float,
) -> list[Individual]:
    """Let each start move to mutants that are no worse by its row of weights; all climb in step."""
    until = run.seconds + seconds
    current = run.evaluate(starts)
    for _ in range(max(1, evaluations // len(starts) - 1)):
        if run.exhausted or run.seconds > until:
            break
        mutants = [toolbox.mutate(toolbox.clone(each))[0] for each in current]
        for mutant in mutants:
            del mutant.fitness.values
        mutants = run.evaluate(mutants)
        scores = zip(_scores(mutants, weights), _scores(current, weights), strict=False)
        for place, (new, old) in enumerate(scores):
            if new <= old:
                current[place] = mutants[place]
    return current


def _scores(individuals: Sequence[Individual], weights: Floats) -> list[tuple[float, float]]:
    sums = (weighted_costs(individuals) * weights[: len(individuals)]).sum(axis=1)
    return list(zip(violations(individuals), sums.tolist(), strict=True))
