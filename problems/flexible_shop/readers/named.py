"""The benchmarks of Brandimarte and of Kacem, Hammadi and Borne by name, with their bounds."""

import re
from functools import cache
from importlib.resources import files

import numpy as np

from ..data import FlexibleData
from ..plain_shops import plain_shop


@cache
def _table() -> dict[str, list[str]]:
    lines = files(__package__).joinpath("benchmarks.txt").read_text(encoding="utf-8").splitlines()
    return {name: rest for name, *rest in (line.split() for line in lines if not line.startswith("#"))}


def flexible_shop_names() -> list[str]:
    """mk01 to mk15, kacem1 to kacem4, and kacem8x8."""
    return list(_table())


def named_flexible_shop(name: str) -> FlexibleData:
    """One of `flexible_shop_names`, with its machines numbered from 1."""
    machines, bound, makespan, *words = _table()[name]
    jobs = [word.split("-") for word in words]
    steps = [re.findall(r"([a-z])(\d+)", step) for job in jobs for step in job]
    authors = "Brandimarte 1993" if name.startswith("mk") else "Kacem, Hammadi and Borne 2002"
    least = makespan if bound == makespan else f"from {bound} to {makespan}"
    return plain_shop(
        [str(job) for job in range(1, len(jobs) + 1)],
        [str(machine) for machine in range(1, int(machines) + 1)],
        np.cumsum([0, *map(len, jobs)]),
        np.cumsum([0, *map(len, steps)]),
        [ord(letter) - ord("a") for step in steps for letter, _ in step],
        duration=[float(time) for step in steps for _, time in step],
        name=name,
        reading=f"{len(jobs)} jobs, {machines} machines, {len(steps)} operations, "
        f"a benchmark of {authors} whose least makespan is {least}",
        best_known=(("makespan", float(makespan)),),
    )
