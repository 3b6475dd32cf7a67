"""The generator of E. Taillard, "Benchmarks for basic scheduling problems", EJOR 64 (1993)."""

from collections.abc import Iterator

_MODULUS = 2**31 - 1


def _uniform(seed: int) -> Iterator[float]:
    while True:
        seed = 16807 * seed % _MODULUS
        yield seed / _MODULUS


def draw_times(seed: int, rows: int, columns: int) -> list[list[int]]:
    """Times from 1 to 99. A row is a job of a job shop, or a machine of a flow shop."""
    stream = _uniform(seed)
    return [[1 + int(next(stream) * 99) for _ in range(columns)] for _ in range(rows)]


def draw_routes(seed: int, jobs: int, machines: int) -> list[list[int]]:
    """For each job, an order of the machines from 0."""
    stream = _uniform(seed)
    routes = [list(range(machines)) for _ in range(jobs)]
    for route in routes:
        for i in range(machines):
            other = i + int(next(stream) * (machines - i))
            route[i], route[other] = route[other], route[i]
    return routes
