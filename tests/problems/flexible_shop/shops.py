"""Random flexible shops that mix all rules, as the tables that a planner would write."""

import random
import warnings

import pandas as pd

from shopfront.problems import FlexibleShop, ReadingWarning
from shopfront.problems.flexible_shop.readers import read_flexible_shop
from shopfront.problems.planning.present import with_plan

RULES = ("setups", "changeovers", "lags", "after", "precedences", "tools", "shifts", "downtime", "fractions")
RULES += ("zeros", "now", "pins", "plan")
ALL = (
    "makespan",
    "total_flow_time",
    "mean_absolute_deviation",
    "total_tardiness",
    "max_tardiness",
    "tardy_jobs",
)
ALL += ("total_setup_time", "total_workload", "max_workload", "total_cost")


def frames(**tables):
    """Tables from text, in which a semicolon ends a row and a comma a cell."""
    rows = {name: [row.strip().split(",") for row in text.split(";")] for name, text in tables.items()}
    return {name: pd.DataFrame(table[1:], columns=table[0]) for name, table in rows.items()}


def shop_of(objectives=None, now=None, **tables):
    return FlexibleShop(read_flexible_shop(frames(**tables), now=now), objectives=objectives)


def random_solution(shop, seed):
    state = random.getstate()
    random.seed(seed)
    genes = shop.genome.random()
    random.setstate(state)
    return shop.new_individual(genes)


def random_tables(rng, rules, jobs, machines, steps):
    names, families = [f"M{k}" for k in range(machines)], ["red", "blue", "green", ""]

    def time(most, least=1):
        if "zeros" in rules and rng.random() < 0.15:
            return 0
        return round(rng.uniform(least, most), 1) if "fractions" in rules else rng.randint(least, most)

    def maybe(rule, value):
        return value if rule in rules and rng.random() < 0.7 else None

    operations = []
    for job in range(jobs):
        for step in range(rng.randint(1, steps)):
            after = "|".join(f"s{k}" for k in range(step) if rng.random() < 0.6)
            for machine in rng.sample(names, rng.randint(1, min(3, machines))):
                row = {"job": f"J{job}", "operation": f"s{step}", "machine": machine, "duration": time(9)}
                row |= {"setup": maybe("setups", time(4)), "lag": maybe("lags", time(12))}
                row |= {"family": rng.choice(families), "needs": maybe("tools", rng.choice(["jig", "crew"]))}
                operations.append(row | ({"after": after} if "after" in rules else {}))
    speeds = [1, 2, 3] if "fractions" in rules else [1]
    tables = {
        "operations": operations,
        "jobs": [
            {
                "job": f"J{j}",
                "release": rng.choice([0, time(20)]),
                "due": time(60),
                "weight": rng.randint(1, 3),
            }
            for j in range(jobs)
        ],
        "machines": [
            {
                "machine": m,
                "speed": rng.choice(speeds),
                "rate": rng.randint(0, 3),
                "family": rng.choice(families),
            }
            for m in names
        ],
        "settings": [
            {"setting": "start", "value": "2027-01-08 05:00"},
            {"setting": "time_unit", "value": "h"},
        ],
        "tools": [{"tool": "jig", "count": 1}, {"tool": "crew", "count": 2}],
        "changeovers": [
            {"machine": machine, "from": old, "to": new, "time": time(5, 0)}
            for machine in ["", names[0]]
            for old in ["*", *families[:3]]
            for new in ["*", *families[:3]]
            if old == new == "*" or rng.random() < 0.3
        ],
        "precedences": [
            {"before": f"J{a}", "after": f"J{b}"}
            for order in [rng.sample(range(jobs), jobs)]
            for i, a in enumerate(order)
            for b in order[i + 1 :]
            if rng.random() < 1 / jobs
        ],
        "shifts": [
            {
                "machine": machine,
                "days": rng.choice(["Mon-Fri", "daily", "Fri-Mon"]),
                "from": begin,
                "to": end,
            }
            for machine in rng.sample(["", *names], 2)
            for begin, end in rng.sample([("07:00", "12:00"), ("11:00", "16:00"), ("22:00", "06:00")], 2)
        ],
        "downtime": [
            {"machine": rng.choice(["", *names]), "from": begin, "to": begin + 1 + time(15)}
            for begin in rng.sample(range(90), 3)
        ],
    }
    return {
        name: pd.DataFrame(rows) for name, rows in tables.items() if rows and name not in set(RULES) - rules
    }


def random_shop(seed, *, jobs=5, machines=3, steps=3, rules=None, objectives=ALL):
    """A shop with the given `RULES`; by default, each has two chances in three.

    Pins and the present plan come from two schedules of the same shop. Some pins lie after now.
    """
    rng = random.Random(seed)
    rules = {rule for rule in RULES if rng.random() < 2 / 3} if rules is None else set(rules)
    tables = random_tables(rng, rules, jobs, machines, steps)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ReadingWarning)
        plain = FlexibleShop(read_flexible_shop(tables))
    ran, planned = (plain.decode(random_solution(plain, rng.random())) for _ in range(2))
    now = round(rng.uniform(0, ran["start"].max() / 2)) if "now" in rules else 0
    if "pins" in rules:
        pins = ran[[start < now or rng.random() < 0.15 for start in ran["start"]]].iloc[: len(ran) - 1]
        ends = [end if rng.random() < 0.5 else None for end in pins["end"]]
        tables["progress"] = (
            pins[["job", "operation", "machine", "start"]].assign(end=ends).reset_index(drop=True)
        )
    data = read_flexible_shop(tables, now=now)
    if "plan" in rules:
        data = with_plan(
            data, planned.drop(index=rng.randrange(len(planned))) if len(planned) > 1 else planned
        )
        objectives = (*objectives, "plan_change") if objectives is ALL else objectives
    return FlexibleShop(data, objectives=objectives)
