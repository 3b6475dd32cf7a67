"""Random flexible shops that mix all rules, as the tables that a planner would write."""

import random
import warnings

import pandas as pd

from shopfront.problems import FlexibleShop, ReadingWarning
from shopfront.problems.flexible_shop.readers import read_flexible_shop
from shopfront.problems.planning.present import with_plan

RULES = ("setups", "changeovers", "lags", "after", "precedences", "tools", "shifts", "downtime", "fractions")
RULES += ("zeros", "now", "pins", "plan")
NEW_RULES = ("people", "teams", "tool_hours", "crews", "modes", "uninterrupted", "transfer")
NEW_RULES += (
    "operation_releases",
    "lots",
    "idle_rates",
    "dated_shifts",
    "breaks",
    "precedence_lags",
    "transport",
)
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
    absent = set(RULES) - rules - ({"precedences"} if "precedence_lags" in rules else set())
    tables = {name: [] if name in absent else rows for name, rows in tables.items()}
    if not rules.isdisjoint(NEW_RULES):
        add_resources(rng, rules, tables, time)
        add_hours(rng, rules, tables, time)
        add_flow(rng, rules, tables, time)
    return {name: pd.DataFrame(rows) for name, rows in tables.items() if rows}


def add_resources(rng, rules, tables, time):
    """People, crews and modes. The first three people can form every crew that is asked for."""
    needs = [None]
    if rules & {"people", "teams"}:
        skills = ["weld|paint", "weld", "paint", rng.choice(["weld", "weld|paint", ""])]
        teams = ["early", "late", "", "early"] if "teams" in rules else [""] * 4
        tables["people"] = [{"person": f"P{k}", "skills": skills[k], "group": teams[k]} for k in range(4)]
        needs += ["weld", "paint", "P0", "P3"]
        needs += ["2 weld", "weld + paint", "P0 + weld", "paint + jig", "2 weld + paint"] * ("crews" in rules)
    if rules & {"crews", "tool_hours"}:
        tables["tools"] = [{"tool": "jig", "count": 1}, {"tool": "crew", "count": 2}]
        needs += ["jig", "crew"] + ["2 crew", "jig + crew"] * ("crews" in rules)
    rows = []
    for row in tables["operations"]:
        first, second = rng.sample(needs, 2) if len(needs) > 1 else (None, None)
        rows.append(row | {"needs": first or row["needs"]})
        if first and second and rng.random() < 0.2:
            rows.append(row | {"needs": second, "duration": time(9)})
        if "modes" in rules and rng.random() < 0.4:
            rows[-1] |= {"mode": rng.choice(["slow", None]), "rate": rng.choice([0, 1, None])}
            rows.append(rows[-1] | {"mode": "fast", "duration": time(4), "rate": rng.randint(2, 6)})
    tables["operations"] = rows
    for machine in tables["machines"] if "idle_rates" in rules else ():
        machine["idle_rate"] = rng.choice([0, 0.5, 1, 2])


def add_hours(rng, rules, tables, time):
    """Hours that let any crew meet any machine on Mondays: from 11 to 12, or from 10 to 14 without shifts."""
    machines = [row["machine"] for row in tables["machines"]]
    others = [row["person"] for row in tables.get("people", ())] + [row["tool"] for row in tables["tools"]]
    shifts, downtime = tables["shifts"], tables["downtime"]

    def period(owner, days, begin, end, **more):
        return {"machine": owner, "days": days, "from": begin, "to": end} | more

    if "teams" in rules:
        shifts += [period("early", "Mon-Fri", "05:00", "14:00"), period("late", "Fri-Wed", "10:00", "20:00")]
        shifts += [period("P3", "daily", "08:00", "17:00")] * (rng.random() < 0.5)
    if "tool_hours" in rules:
        shifts.append(period("crew", "Fri-Tue", "06:00", "14:00", count=rng.choice([2, None])))
        shifts.append(period("crew", "daily", rng.choice(["12:00", "14:00"]), "23:00", count=1))
        shifts += [period("jig", "Mon-Sat", "04:00", "19:00")] * (rng.random() < 0.5)
    for owner in rng.sample(others, 2) if rules & {"teams", "tool_hours"} else ():
        downtime.append({"machine": owner, "from": (begin := rng.randrange(90)), "to": begin + 1 + time(15)})
    if "dated_shifts" in rules:
        if is_roster := not shifts:
            shifts.append(period("", "2027-01-08..2027-06-30", "06:00", "18:00"))
        for owner in ["", *rng.sample(machines + others, min(2, len(machines)))]:
            days = rng.choice(["2027-01-08", "2027-01-09", "2027-01-09..2027-01-12"])
            if owner not in others or not is_roster:
                shifts.append(period(owner, days, *rng.choice([("16:00", "19:00"), ("20:00", "08:00")])))
    if "breaks" in rules:
        downtime.append(period("", "Tue-Sun", "12:00", "12:30" if "fractions" in rules else "13:00"))
        downtime.append(period(rng.choice(machines + others), "Fri|Sat", "08:00", "09:00"))
        downtime += [period(rng.choice(["", *machines]), "2027-01-12", None, None)] * (rng.random() < 0.5)


def add_flow(rng, rules, tables, time):
    """Lots, overlap, releases, transport, and runs that may not pause."""
    machines = [row["machine"] for row in tables["machines"]]
    for job in tables["jobs"] if rules & {"lots", "transfer"} else ():
        job["quantity"] = rng.randint(1, 6)
        if "lots" in rules:
            job["max_lot"] = rng.choice([2, 3, 4, None])
    releases = {}
    for row in tables["operations"]:
        if rules & {"lots", "transfer"}:
            row["unit_time"] = rng.choice([0, 0.5 if "fractions" in rules else 1, 1])
        if "transfer" in rules:
            row["transfer"] = rng.choice([1, 2, 3, None])
        if "operation_releases" in rules:
            row["release"] = releases.setdefault((row["job"], row["operation"]), rng.choice([None, time(30)]))
        if "uninterrupted" in rules and rng.random() < 0.5:
            longest = 1 if "shifts" in rules and rules & {"people", "teams", "tool_hours"} else 4
            row |= {"interruptible": "false", "duration": min(row["duration"], longest), "unit_time": None}
    for row in tables["precedences"] if "precedence_lags" in rules else ():
        row["lag"] = time(12)
    if "transport" in rules:
        for row in tables["machines"][1:3]:
            row["group"] = "hall"
        names = ["*", *machines, *["hall"] * (len(machines) > 1)]
        pairs = [(a, b) for a in names for b in names if rng.random() < 0.3]
        tables["transport"] = [{"from": a, "to": b, "time": time(6, 0)} for a, b in pairs]


def random_shop(seed, *, jobs=5, machines=3, steps=3, rules=None, objectives=ALL):
    """A shop with the given `RULES` and `NEW_RULES`; by default, each of the former has two chances in three.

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
        columns = pins.filter(["job", "operation", "lot", "machine", "mode", "resources", "start"])
        tables["progress"] = columns.assign(end=ends).reset_index(drop=True)
    data = read_flexible_shop(tables, now=now)
    if "plan" in rules:
        data = with_plan(
            data, planned.drop(index=rng.randrange(len(planned))) if len(planned) > 1 else planned
        )
        objectives = (*objectives, "plan_change") if objectives is ALL else objectives
    return FlexibleShop(data, objectives=objectives)
