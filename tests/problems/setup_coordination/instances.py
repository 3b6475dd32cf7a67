import itertools
import random

import pandas as pd


def random_tables(batches, *, attributes=2, costs=True, precedences=0):
    """Tables with zero and fractional costs that depend on direction, and precedences without a cycle."""
    names, labels = [f"x{k}" for k in range(attributes)], [f"B{k}" for k in range(batches)]
    columns = {name: random.choices("pqrs", k=batches) for name in names}
    quantity = random.choices([0.5, 3, 10], k=batches)
    tables = {"batches": pd.DataFrame({"batch": labels, **columns, "quantity": quantity})}
    if costs:
        rows = [(*key, random.choice([0, 0.1, 1, 2.7])) for key in itertools.product(names, "pqrs", "pqrs")]
        tables["changeovers"] = pd.DataFrame(rows, columns=["attribute", "from", "to", "cost"])
    if pairs := list(itertools.combinations(random.sample(labels, batches), 2)) * bool(precedences):
        tables["precedences"] = pd.DataFrame(
            random.choices(pairs, k=precedences), columns=["before", "after"]
        )
    return tables
