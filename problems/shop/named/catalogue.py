"""Named instances from the tables that lie beside this file."""

from functools import cache
from importlib.resources import files

import numpy as np

from ..data import ShopData
from .taillard import draw_routes, draw_times

# As Table 1 of Shahsavari Pour et al. (2014) gives it.
_REGA6 = [[19, 46, 65], [44, 63, 12], [85, 56, 98], [59, 68, 25], [87, 66, 53], [51, 4, 63]]


@cache
def _table(file: str) -> dict[str, list[str]]:
    lines = files(__package__).joinpath(file).read_text(encoding="utf-8").splitlines()
    return {name: rest for name, *rest in (line.split() for line in lines if not line.startswith("#"))}


def job_shop_names() -> list[str]:
    """ft06, ft10, ft20, la01 to la40, and ta01 to ta80."""
    return [*_table("classic_job_shops.txt"), *_table("taillard_job_shops.txt")]


def flow_shop_names() -> list[str]:
    """ta001 to ta120, and rega6."""
    return [*_table("taillard_flow_shops.txt"), "rega6"]


def taillard_name(jobs: int, machines: int, seed: int) -> str | None:
    """The name of the instance that Taillard drew with this size and time seed."""
    rows = _table("taillard_job_shops.txt") | _table("taillard_flow_shops.txt")
    return next(
        (name for name, row in rows.items() if row[:3] == [str(jobs), str(machines), str(seed)]), None
    )


def named_job_shop(name: str) -> ShopData:
    """One of `job_shop_names`, with its machines numbered from 0 as in the usual files."""
    if name in _table("taillard_job_shops.txt"):
        jobs, machines, time_seed, machine_seed, makespan = map(int, _table("taillard_job_shops.txt")[name])
        routes, times = draw_routes(machine_seed, jobs, machines), draw_times(time_seed, jobs, machines)
        return _shop(name, "Taillard 1993", routes, times, 0, makespan=makespan)
    optimum, *words = _table("classic_job_shops.txt")[name]
    routes = [[ord(letter) - ord("a") for letter in word if letter.isalpha()] for word in words]
    times = [
        [int(time) for time in "".join(c if c.isdigit() else " " for c in word).split()] for word in words
    ]
    authors = "Lawrence 1984" if name.startswith("la") else "Fisher and Thompson 1963"
    return _shop(name, authors, routes, times, 0, makespan=int(optimum))


def named_flow_shop(name: str) -> ShopData:
    """One of `flow_shop_names`, with its machines numbered from 1."""
    if name == "rega6":
        return _shop(name, "Kalczynski and Kamburowski 2008", [[0, 1, 2]] * 6, _REGA6, 1, makespan=425)
    jobs, machines, seed, makespan, flow_time = map(int, _table("taillard_flow_shops.txt")[name])
    times = np.transpose(draw_times(seed, machines, jobs)).tolist()
    routes = [list(range(machines))] * jobs
    return _shop(name, "Taillard 1993", routes, times, 1, makespan=makespan, total_flow_time=flow_time)


def _shop(
    name: str, authors: str, routes: list[list[int]], times: list[list[int]], first_machine: int, **best: int
) -> ShopData:
    jobs, machines = len(routes), len(routes[0])
    return ShopData(
        jobs=tuple(str(j + 1) for j in range(jobs)),
        machines=tuple(str(k + first_machine) for k in range(machines)),
        first=np.arange(jobs + 1, dtype=np.int32) * machines,
        machine=np.array(routes, dtype=np.int32).ravel(),
        duration=np.array(times, dtype=np.float64).ravel(),
        release=np.zeros(jobs),
        due=np.full(jobs, np.nan),
        weight=np.ones(jobs),
        name=name,
        reading=f"{jobs} jobs, {machines} machines, a benchmark of {authors}",
        best_known=tuple((objective, float(value)) for objective, value in best.items()),
    )
