"""NSGA-II as the usual DEAP script has it: lists, `deepcopy`, `selNSGA2` and an evaluator in Python."""

import random
import time
from collections.abc import Callable
from itertools import pairwise

from deap import algorithms, base, creator, tools

from ....problems import FlowShop, JobShop

Evaluate = Callable[[list[int]], tuple[float, float]]

creator.create("PeerFitness", base.Fitness, weights=(-1.0, -1.0))
creator.create("PeerIndividual", list, fitness=creator.PeerFitness)


def evaluations_a_second(shop: FlowShop | JobShop, seconds: float) -> float:
    """Run the script for a while, with a population of 100, an archive and a logbook."""
    toolbox = base.Toolbox()
    toolbox.register("evaluate", _flow_shop(shop) if isinstance(shop, FlowShop) else _job_shop(shop))
    toolbox.register("mate", tools.cxOrdered)
    toolbox.register("mutate", tools.mutInversion)
    size = shop.genome.size
    offspring = [creator.PeerIndividual(random.sample(range(size), size)) for _ in range(100)]
    population: list[list[int]] = []
    front, logbook = tools.ParetoFront(), tools.Logbook()

    started, evaluations = time.perf_counter(), 0
    while time.perf_counter() - started < seconds:
        for individual in offspring:
            if not individual.fitness.valid:
                individual.fitness.values = toolbox.evaluate(individual)
                evaluations += 1
        front.update(offspring)
        logbook.record(evaluations=evaluations, front_size=len(front))
        population = tools.selNSGA2(population + offspring, 100)
        offspring = algorithms.varAnd(tools.selTournamentDCD(population, 100), toolbox, 0.9, 0.3)
    return evaluations / (time.perf_counter() - started)


def _flow_shop(shop: FlowShop) -> Evaluate:
    durations = shop.data.duration.reshape(len(shop.jobs), -1).astype(int).tolist()

    def makespan_and_flow_time(order: list[int]) -> tuple[float, float]:
        free, flow_time = [0] * len(shop.machines), 0
        for job in order:
            end = 0
            for machine, duration in enumerate(durations[job]):
                end = free[machine] = max(end, free[machine]) + duration
            flow_time += end
        return free[-1], flow_time

    return makespan_and_flow_time


def _job_shop(shop: JobShop) -> Evaluate:
    data = shop.data
    steps = list(zip(data.machine.tolist(), data.duration.astype(int).tolist(), strict=True))
    routes = [steps[first:stop] for first, stop in pairwise(data.first)]
    job_of, due = [job for job, route in enumerate(routes) for _ in route], float(data.due[0])

    def makespan_and_deviation(order: list[int]) -> tuple[float, float]:
        # cxOrdered needs distinct genes, so a gene is an operation's number and stands for its job.
        done, ready, free = [0] * len(routes), [0] * len(routes), [0] * len(data.machines)
        for gene in order:
            job = job_of[gene]
            machine, duration = routes[job][done[job]]
            done[job] += 1
            ready[job] = free[machine] = max(ready[job], free[machine]) + duration
        return max(ready), sum(abs(end - due) for end in ready) / len(ready)

    return makespan_and_deviation
