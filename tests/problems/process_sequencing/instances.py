import itertools
import random

import pandas as pd


def random_tables(parts, machines, *, capacity=400):
    """Tables with zero and fractional times and one-way links; they need not have a feasible plan."""
    names = [f"M{k}" for k in range(machines)]
    operations = [
        (f"P{part}", step, machine, random.choice([0, 0.3, 2, 5]))
        for part in range(parts)
        for step in range(1, random.randint(2, 4))
        for machine in random.sample(names, random.randint(1, machines))
    ]
    volumes = [(f"P{part}", random.choice([1, 7.5, 10, 21])) for part in range(parts)]
    capacities = [(name, capacity * random.choice([0.7, 1])) for name in names]
    links = [(*pair, random.choice([-1, 0, 1.5, 4, 6])) for pair in itertools.permutations(names, 2)]
    return {
        "operations": pd.DataFrame(operations, columns=["part", "operation", "machine", "time"]),
        "parts": pd.DataFrame(volumes, columns=["part", "volume"]),
        "machines": pd.DataFrame(capacities, columns=["machine", "capacity"]),
        "transport": pd.DataFrame(links, columns=["from", "to", "time"]),
    }
