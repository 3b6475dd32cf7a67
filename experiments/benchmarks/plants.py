"""Generated metal shops with many rules, as the tables of a planner's workbook."""

import itertools
import random
from collections.abc import Sequence
from typing import Any

import pandas as pd

_CENTRES = {"Saw": 1, "Lathe": 3, "Mill": 3, "Drill": 2, "Weld": 2, "Paint": 2, "Pack": 1}
_MINUTES = {"Lathe": (3, 8), "Mill": (3, 8), "Saw": (1, 1), "Pack": (1, 1), "Paint": (1, 2)}  # for a piece
_COLOURS = ("white", "yellow", "red", "blue", "black")
_START = pd.Timestamp("2027-01-04")


def plant(
    jobs: int, seed: int, *, welders: bool = False, scale: int = 1, people: int = 0, colours: int = 5
) -> dict[str, pd.DataFrame]:
    """Draw a shop of about six operations a job.

    Args:
        jobs: The number of orders.
        seed: The seed of the random draws.
        welders: Whether there is only one welder for every two welding stations.
        scale: The size of the shop. Each unit has 14 machines and 12 products.
        people: How many people work there, in an early and a late team. If there are any, every operation
            needs one with the skill of its work centre, and `welders` has no effect.
        colours: The number of paint families, from 2. A change to a lighter one takes longer.

    Returns:
        The tables by name, for `FlexibleShop.load`.
    """
    draw = random.Random(seed)
    machines = [
        (f"{centre} {number + 1}", centre, draw.choice((1, 1, 1, 2)), draw.randint(1, 3))
        for centre, count in _CENTRES.items()
        for number in range(count * scale)
    ]
    products = [f"P{number + 1}" for number in range(12 * scale)]
    days = 16 * jobs // (80 * scale)
    paints = _COLOURS if colours == len(_COLOURS) else [f"Shade {number + 1}" for number in range(colours)]
    changeovers = [
        ("Paint", paints[old], paints[new], 15 if new > old else 30 + 60 * (old - new) // (colours - 1))
        for old, new in itertools.permutations(range(colours), 2)
    ]
    shifts = [
        ("", "Mon-Fri", "07:00", "12:00"),
        ("", "Mon-Fri", "12:30", "16:00"),
        ("Lathe", "Mon-Fri", "06:00", "22:00"),
        ("Mill", "Mon-Sat", "06:00", "22:00"),
    ]
    repairs = [(name, _date(draw.randrange(days), 9)) for name, *_ in draw.sample(machines, 3 * scale)]
    downtime = [
        ("", _date(2), _date(3)),
        *((name, day, day + pd.Timedelta(hours=5)) for name, day in repairs),
    ]
    linked = [f"Order {number + 1}" for number in draw.sample(range(jobs), jobs // 10 * 2)]
    tables: dict[str, tuple[str, Sequence[Any]]] = {
        "operations": ("product operation machine unit_time setup family lag needs", _routes(draw, products)),
        "jobs": (
            "job product quantity family release due weight",
            _orders(draw, jobs, products, paints, days),
        ),
        "machines": ("machine group speed rate", machines),
        "changeovers": ("machine from to time", changeovers),
        "shifts": ("machine days from to", shifts),
        "downtime": ("machine from to", downtime),
        "precedences": ("before after", list(zip(linked[::2], linked[1::2], strict=True))),
        "tools": ("tool count", [("Welder", scale if welders else 2 * scale)]),
        "settings": ("setting value", [("start", str(_START)), ("time_unit", "minutes")]),
    }
    if people:
        tables |= _with_people(draw, people, tables["operations"])
    return {
        name: pd.DataFrame(rows, columns=head.split()).astype(str)
        for name, (head, rows) in tables.items()
        if rows
    }


def _with_people(
    draw: random.Random, people: int, operations: tuple[str, Sequence[Any]]
) -> dict[str, tuple[str, Sequence[Any]]]:
    """Return the tables that change with two teams. Skills follow the machines, and all have one more."""
    centres = [centre for centre, count in _CENTRES.items() for _ in range(count)]
    staff = []
    for number in range(people):
        own = centres[number // 2 % len(centres) :: max(people // 2, 1)]
        skills = "|".join(dict.fromkeys([*own, draw.choice(centres)]))
        staff.append((f"P{number + 1}", skills, ("Early", "Late")[number % 2]))
    shifts = [("", "Mon-Fri", "06:00", "22:00"), ("Early", "Mon-Fri", "06:00", "14:00")]
    shifts += [("Late", "Mon-Fri", "14:00", "22:00")] * (people > 1)
    headings, rows = operations
    return {
        "operations": (headings, [(*row[:-1], row[2]) for row in rows]),
        "tools": ("tool count", []),
        "people": ("person skills group", staff),
        "shifts": ("machine days from to", shifts),
    }


def _routes(draw: random.Random, products: list[str]) -> list[tuple[object, ...]]:
    rows: list[tuple[object, ...]] = []
    for product in products:
        middle = draw.sample(("Lathe", "Mill", "Mill", "Drill", "Weld"), draw.randint(2, 4))
        for number, centre in enumerate(("Saw", *middle, "Paint", "Pack"), 1):
            each = draw.randint(*_MINUTES.get(centre, (2, 4)))
            setup = 0 if centre in ("Paint", "Pack") else draw.choice((10, 20, 30, 45))
            rest = ("", 240) if centre == "Paint" else (product, "")
            rows.append((product, number, centre, each, setup, *rest, "Welder" * (centre == "Weld")))
    return rows


def _orders(
    draw: random.Random, jobs: int, products: list[str], paints: Sequence[str], days: int
) -> list[tuple[object, ...]]:
    rows: list[tuple[object, ...]] = []
    for number in range(jobs):
        due = draw.randint(3, days + 3)
        release = _date(max(0, due - draw.randint(6, 13)), 6) if draw.random() < 0.3 else ""
        what = draw.choice(products), 2 * draw.randint(5, 40), draw.choice(paints)
        rows.append((f"Order {number + 1}", *what, release, _date(due, 16), draw.choice((1, 1, 2, 4))))
    return rows


def _date(day: int, hour: int = 0) -> pd.Timestamp:
    return _START + pd.Timedelta(days=day, hours=hour)
