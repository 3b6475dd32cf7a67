import random
import threading

import numpy as np
import pytest

from shopfront.experiments import solve
from shopfront.problems import FlexibleShop, FlowShop, JobShop, Problem, exhaustive_front
from shopfront.toolboxes import IntegerVector, Parts, Permutation, Repetition

GENOMES = {
    "two jobs": Permutation(2),
    "permutation": Permutation(7),
    "repetition": Repetition([3, 0, 1, 2, 2]),
    "vector": IntegerVector([4, 1, 2, 5, 3, 6]),
    "parts": Parts(order=Permutation(4), line=IntegerVector([2, 3, 1, 2]), crew=Repetition([2, 1, 1])),
}


class Assignment(Problem):
    """Two sums of random costs by locus and gene. It notes all that it is asked to measure."""

    def __init__(self, genome, limit=None, **options):
        super().__init__(genome, built_in=["one", "other"], **options)
        self.costs = np.random.default_rng(3).integers(0, 100, (genome.size, 50, 2))
        self.limit, self.seen, self.threads = limit, [], set()

    def sums(self, genes):
        return self.costs[np.arange(self.genome.size), genes].sum(axis=1)

    def measure(self, genes):
        self.seen.append(genes.copy())
        self.threads.add(threading.active_count())
        return self.sums(genes)

    def violation(self, genes):
        return None if self.limit is None else (self.sums(genes)[:, 1] - self.limit).clip(0.0)

    def decode(self, individual):
        raise NotImplementedError


def points(front):
    return front.drop(columns="solution").to_numpy().tolist()


@pytest.mark.kernels
@pytest.mark.parametrize("genome", GENOMES.values(), ids=GENOMES)
def test_every_candidate_is_valid_and_counted_and_the_true_front_is_found(genome):
    problem = Assignment(genome)
    result = solve(problem, evaluations=40_000, seed=1)
    seen = np.concatenate(problem.seen)
    genome.check(seen)
    assert len(seen) == result.evaluations == 40_000
    assert points(result.front) == points(exhaustive_front(problem))


def test_it_climbs_out_of_infeasibility_and_then_stays_feasible():
    genome = Permutation(8)
    least = exhaustive_front(Assignment(genome, objectives="other"))["other"].min()
    problem = Assignment(genome, limit=least + 40, objectives="one")
    assert points(solve(problem, evaluations=30_000, seed=1).front) == points(exhaustive_front(problem))
    hopeless = solve(Assignment(genome, limit=0, objectives="other"), evaluations=30_000, seed=1)
    assert (hopeless.feasible, points(hopeless.front)) == (False, [[least]])


def test_a_measure_gets_large_batches_on_one_thread_and_beats_nsga2():
    problem, threads = Assignment(Permutation(50), objectives="one"), threading.active_count()
    ours = solve(problem, evaluations=30_000, seed=1, workers=4)
    assert len(problem.seen) < 30_000 / 20
    assert max(problem.threads) <= threads + 1
    assert ours.front.equals(solve(problem, evaluations=30_000, seed=1, workers=1).front)
    assert points(ours.front) < points(solve(problem, "nsga2", evaluations=30_000, seed=1).front)


def test_a_users_mutation_is_not_passed_over_since_it_may_keep_a_rule():
    def keep_the_first(individual):
        place = random.randrange(1, 6)
        individual[place], individual[place + 1] = individual[place + 1], individual[place]
        return (individual,)

    problem, starts = Assignment(Permutation(7)), ["3 1 2 4 5 6 7", "3 7 6 5 4 2 1"]
    solve(problem, evaluations=2000, seed=1, mutate=keep_the_first, cxpb=0, population=2, initial=starts)
    assert set(np.concatenate(problem.seen)[:, 0]) == {2}


def test_a_value_that_is_not_finite_ends_the_search_with_its_chromosome():
    class Holed(Assignment):
        def measure(self, genes):
            return super().measure(genes) + (np.nan if len(self.seen) == 20 else 0)

    with pytest.raises(ValueError, match=r"The chromosome \[.*not finite"):
        solve(Holed(Permutation(9)), evaluations=50_000, seed=1)


@pytest.mark.parametrize("algorithm", ["nsga2", "memetic"])
@pytest.mark.parametrize(("base", "name"), [(FlowShop, "rega6"), (JobShop, "ft06"), (FlexibleShop, "kacem1")])
def test_a_shop_that_overrides_measure_is_solved_by_it(base, name, algorithm):
    class Reversed(base):
        def measure(self, genes):
            return 10_000 - super().measure(genes)

    result = solve(Reversed.load(name, objectives="makespan"), algorithm, evaluations=3000, seed=1)
    plain = base.load(name, objectives="makespan")
    makespan = plain.evaluate(result.front.at[1, "solution"])["makespan"]
    assert points(result.front) == [[10_000 - makespan]]
    assert makespan >= max(plain.measure(plain.genome.random()[None])[0, 0] for _ in range(50))
