"""The three schedule builders of Esquivel, Ferrero and Gallard.

Each takes chromosomes as rows, and returns a row of the jobs' completion times for each. It writes the
start of each operation into `starts`, which has room for one schedule, or for all of them end to end.
"""

import numpy as np

from ...toolboxes.jit import Floats, Ints, kernel, later, unsigned
from .routes import RouteArrays


@kernel
def decode_operations(genes: Ints, holds: Floats, routes: RouteArrays, starts: Floats) -> Floats:
    """Append operations to their machines in the genes' order; a job's k-th gene is its k-th operation."""
    completions = np.empty((len(genes), len(routes.release)))
    following = np.empty(len(routes.release), np.int32)
    machine_ready, held_until = np.empty(len(routes.queue) - 1), np.zeros(len(routes.job))
    for row in range(len(genes)):
        row_starts = starts[row * len(routes.job) % len(starts) :]
        job_ready = completions[row]
        machine_ready[:] = 0.0
        for job in range(len(following)):
            following[job], job_ready[job] = routes.first[job], routes.release[job]
            held_until[routes.first[job + 1] - 1] = holds[row, job]
        for place in range(genes.shape[1]):
            job = unsigned(genes[row, place])
            operation = unsigned(following[job])
            following[job] += 1
            machine = unsigned(routes.machine[operation])
            start = later(later(job_ready[job], held_until[operation]), machine_ready[machine])
            row_starts[operation] = start
            job_ready[job] = machine_ready[machine] = start + routes.duration[operation]
    return completions


@kernel
def decode_jobs(genes: Ints, routes: RouteArrays, starts: Floats) -> Floats:
    """Schedule whole jobs in the order of the genes, each operation in the earliest gap that fits."""
    completions = np.empty((len(genes), len(routes.release)))
    busy_from, busy_until = np.empty(len(routes.job)), np.empty(len(routes.job))
    for row in range(len(genes)):
        row_starts = starts[row * len(routes.job) % len(starts) :]
        queue_end = routes.queue[:-1].copy()
        for job in genes[row]:
            start = routes.release[job]
            for operation in range(routes.first[job], routes.first[job + 1]):
                machine, duration = routes.machine[operation], routes.duration[operation]
                place = routes.queue[machine]
                # The factor forgives a gap that is too short by a rounding error alone.
                while place < queue_end[machine] and start + duration > busy_from[place] * (1 + 1e-14):
                    start = max(start, busy_until[place])
                    place += 1
                for slot in range(queue_end[machine], place, -1):
                    busy_from[slot], busy_until[slot] = busy_from[slot - 1], busy_until[slot - 1]
                busy_from[place], busy_until[place] = start, start + duration
                queue_end[machine] += 1
                row_starts[operation] = start
                start += duration
            completions[row, job] = start
    return completions


@kernel
def decode_priorities(genes: Ints, routes: RouteArrays, starts: Floats) -> Floats:
    """Start whichever operation can start first; a contested machine goes to the job that stands first."""
    completions = np.empty((len(genes), len(routes.release)))
    for row in range(len(genes)):
        row_starts = starts[row * len(routes.job) % len(starts) :]
        # These three are by place in the priority list, and a finished job is never ready.
        following, ready = np.empty(genes.shape[1], np.int32), np.empty(genes.shape[1])
        wanted = np.empty(genes.shape[1], np.uint32)
        for place, job in enumerate(genes[row]):
            following[place], ready[place] = routes.first[job], routes.release[job]
            wanted[place] = routes.machine[routes.first[job]]
        machine_ready = np.zeros(len(routes.queue) - 1)
        for _ in range(len(routes.job)):
            start, chosen = np.inf, 0
            for place in range(len(ready)):
                free = machine_ready[wanted[place]]
                ready[place] = later(ready[place], free)
                start = ready[place] if ready[place] < start else start
            while ready[chosen] > start * (1 + 1e-14):
                chosen += 1
            operation, start = following[chosen], ready[chosen]
            row_starts[operation] = start
            ready[chosen] = machine_ready[wanted[chosen]] = start + routes.duration[operation]
            if operation + 1 == routes.first[genes[row, chosen] + 1]:
                completions[row, genes[row, chosen]], ready[chosen] = ready[chosen], np.inf
            else:
                following[chosen], wanted[chosen] = operation + 1, routes.machine[operation + 1]
    return completions
