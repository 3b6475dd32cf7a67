"""The headings that a flexible shop's tables go by."""

import re

from ...tables import DURATION, JOB, MACHINE, OPERATION, Column
from ...tables.columns import rate_unit


def _column(
    name: str, synonyms: str, *, label: bool = False, unlike: str = "", is_count: bool = False
) -> Column:
    return Column(name, tuple(synonyms.split(", ")), label, tuple(unlike.split()), is_count)


PRODUCT = _column("product", "part, item, article, sku, route, routing, artikel", label=True)
# A job shop's job may be called a part. Beside products, it may not.
ORDER = Column("job", tuple(word for word in JOB.synonyms if PRODUCT.rank(word) is None), label=True)
STEP = Column("operation", (*OPERATION.synonyms, "step", "sequence", "seq"), label=True)
MACHINES = Column(
    "machine",
    (*MACHINE.synonyms, "usable machine", "eligible machine", "machine group", "line"),
    label=True,
)
MACHINE_NAME = Column("machine", (*MACHINES.synonyms, "name", "id"), label=True)
UNIT_TIME = _column(
    "unit_time",
    "cycle time, piece time, time each, run time each, "
    + ", ".join(
        f"{time}{per}{unit}"
        for time in ("time", "run time", "duration", "seconds", "sec", "minutes", "min", "hours", "hrs")
        for per in (" per ", "/")
        for unit in ("unit", "piece", "part", "item", "pc")
    ),
)
FIXED_TIME = Column("duration", tuple(word for word in DURATION.synonyms if UNIT_TIME.rank(word) is None))
QUANTITY = _column(
    "quantity",
    "qty, pieces, pcs, units, amount, order quantity, order qty, batch size, lot size, menge",
    is_count=True,
)
SETUP = _column("setup", "setup time, setup duration, changeover, changeover time, rustzeit")
FAMILY = _column(
    "family", "setup family, product family, part family, setup group, setup class, initial family"
)
LAG = _column(
    "lag",
    "lag time, time lag, wait, wait time, waiting time, cooling time, transport time, delay",
    unlike="max maximum longest limit",
)
NEEDS = _column("needs", "tool, requires, required tool, tool required, mould, mold, fixture")
LABOUR = _column(
    "skill",
    "required skill, skill required, qualification, person, people, operator, worker, employee, crew, "
    "labour, labor",
)
MODE = _column("mode", "speed level, speed mode, execution mode, processing mode, operating mode")
INTERRUPTIBLE = _column(
    "interruptible",
    "interruptable, preemptive, preemptible, preemption, resumable, pausable, can pause, may pause",
)
TRANSFER = _column(
    "transfer",
    "transfer batch, transfer batch size, transfer lot, transfer lot size, transfer quantity, transfer qty, "
    "transfer size, send ahead, send ahead quantity, send ahead qty, overlap quantity, overlap qty",
)
MAX_LOT = _column(
    "max_lot",
    "max lot size, maximum lot, maximum lot size, max batch, max batch size, maximum batch size, "
    "sublot size, max sublot size, split size",
)
FOLLOWS = _column("after", "predecessor, depends on, follows, previous operation, preceded by")

GROUP = _column("group", "machine group, work centre, work center, machine type, department, stage, pool")
COUNT = _column(
    "count", "number, quantity, qty, units, copies, number of machines, machine count, anzahl", is_count=True
)
SPEED = _column("speed", "run speed, speed factor")
RATE = _column("rate", "cost, cost rate, hourly rate, cost per hour, cost per minute, power, energy")
# Beside an operation, a cost or an energy is more likely its total, and a run rate is a speed.
MODE_RATE = Column(
    "rate",
    tuple(word for word in RATE.synonyms if word not in ("cost", "energy")),
    unlike=("run", "production", "process", "piece", "unit", "part", "work", "standard", "std", "target"),
)
IDLE_RATE = _column(
    "idle_rate",
    ", ".join(
        f"{state} {rate}" for state in ("idle", "idling", "standby") for rate in (RATE.name, *RATE.synonyms)
    ),
)
TOOL = _column("tool", "mould, mold, fixture, resource, operator, name", label=True)
WORKER = _column("person", "people, worker, employee, operator, staff, mitarbeiter", label=True)
PERSON = Column("person", (*WORKER.synonyms, "name", "resource", "id"), label=True)
SKILLS = _column("skills", "skill, skill set, qualification, competence, competencies, role, trade, can do")
TEAM = _column("group", "team, crew, shift, shift group, shift team")
HELD_TOOL = _column("tool", "mould, mold, fixture", label=True)
GROUP_OR_TEAM = Column("group", (*GROUP.synonyms, "team", "crew"), label=True)
PRESENT = _column("count", "units, quantity, qty, headcount, available, capacity, anzahl")

FROM = _column("from", "from family, old, previous, start, start time, start date, begin")
TO = _column("to", "to family, new, next, end, end time, end date, until, finish")
TIME = _column("time", "duration, changeover, changeover time, setup, setup time, minutes, hours")
DAYS = _column("days", "day, weekday, day of week")
DATE = _column("date", "datum, holiday date, shift date")
ORIGIN = _column("from", "from machine, machine from, from group, from station, origin, source")
DESTINATION = _column("to", "to machine, machine to, to group, to station, destination, target")
TRAVEL_TIME = _column(
    "time", "duration, transport, transport time, travel time, transfer time, move time, minutes, hours"
)
BEFORE = _column("before", "predecessor, first, component, before job, job before")
AFTER = _column("after", "successor, then, assembly, after job, job after")
START = _column("start", "start time, started, actual start, begin, from")
END = _column("end", "end time, ended, actual end, finish, finished, finish time, to")
SETTING = _column("setting", "option, parameter, key, name")
VALUE = Column("value")


def is_output_rate(heading: str) -> bool:
    """Return whether a heading such as "Pieces per hour" says how many are made in a unit of time."""
    words = set(re.findall("[a-z]+", heading.lower()))
    return rate_unit(heading) is not None and not words.isdisjoint(
        (*QUANTITY.synonyms, "quantity", "parts", "output")
    )
