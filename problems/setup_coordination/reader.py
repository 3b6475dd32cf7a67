"""Setup coordination from its tables: batches, and optionally changeovers and precedences."""

import graphlib
import itertools
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..precedence_order import topological_order
from ..references import bare_name, check_name, index_of, look_up, positive_numbers
from ..shop.readers.operations import read_labels
from ..tables import DUE, JOB, RELEASE, Column, ReadOptions, Source, Table, Tables, count, quote, read_tables
from ..tables.advice import list_option
from ..tables.cells import looks_numeric
from ..tables.columns import is_row_number, spelling
from ..tables.limits import check_limit
from ..tables.wording import listing, suggestion
from .data import SetupData
from .named import NAMES, named_batches

BATCH = Column("batch", ("job", "id", "name", "no", "#", *JOB.synonyms), label=True)
QUANTITY = Column(
    "quantity", ("qty", "volume", "amount", "units", "pieces", "pcs", "batch size", "lot size"), is_count=True
)
ATTRIBUTE = Column("attribute", ("department", "property", "feature", "characteristic"))
FROM = Column("from", ("from value", "old", "previous", "source", "origin"))
TO = Column("to", ("to value", "new", "next", "target", "destination"))
COST = Column(
    "cost", ("changeover", "changeover cost", "changeover time", "setup cost", "setup time", "time")
)
BEFORE = Column("before", ("predecessor", "first", "earlier", "before batch", "batch before"))
AFTER = Column("after", ("successor", "then", "second", "later", "after batch", "batch after"))
_PRIORITY = Column("priority", ("prio", "urgency", "urgent", "rush"))
_REMARK = Column("note", ("comment", "remark", "description", "memo", "row", "index"))

_MOST_BATCHES, _MOST_ATTRIBUTES, _MOST_PAIRS = 20_000, 100, 20_000_000
_TAKEN = ("total", "max", "point", "position", "batch", "quantity")  # by objectives and schedules


def read_setup(source: Source, **options: Any) -> SetupData:
    """Read a path, a name such as "meloni9", a DataFrame of batches, or a mapping of DataFrames."""
    if name := bare_name(source):
        check_name(name, name in NAMES, NAMES, options)
    tables = read_tables(named_batches(name) if name else source, ReadOptions.of(options))
    table = tables.main("batches", [BATCH], synonyms=("jobs", "orders", "lots"))
    check_limit(table.grid.place, len(table), _MOST_BATCHES, "batches")
    batches = table.labels(BATCH, unique=True)
    counted = table.find(QUANTITY, fits=lambda j: looks_numeric(table.cells[j][0]))
    quantity = [1.0] * len(table) if counted is None else positive_numbers(table, QUANTITY)
    cells = _attributes(table)
    values = {attribute: tuple(dict.fromkeys(column)) for attribute, column in cells.items()}
    pairs = len(values) * max(map(len, values.values())) ** 2
    check_limit(table.grid.place, pairs, _MOST_PAIRS, "pairs of attribute values")
    value = [list(map(index_of(values[attribute]).get, column)) for attribute, column in cells.items()]

    changeovers, precedences = _changeovers(tables, values), _precedences(tables, batches)
    facts = [f"{len(batches)} batch{'es' * (len(batches) > 1)}", f"attributes {listing(list(values))}"]
    if costed := [list(values)[attribute] for attribute in sorted({row[0] for row in changeovers})]:
        facts.append(f"changeover costs for {listing(costed)}")
    if precedences:
        facts.append(count(len(precedences), "precedence"))
    return SetupData(
        batches=tuple(batches),
        attributes=tuple(values),
        values=tuple(values.values()),
        value=np.array(value, np.int32).T,
        quantity=np.array(quantity),
        changeovers=changeovers,
        precedences=precedences,
        name=name or tables.name,
        reading=tables.describe(*facts),
        warnings=tables.warnings(),
    )


def _attribute_name(heading: str) -> str:
    return re.sub(r"[\W_]+", "_", heading.casefold()).strip("_") or heading


def _attributes(table: Table) -> dict[str, list[str]]:
    """Take every named column that is left for an attribute, but for remarks and dates."""
    cells: dict[str, list[str]] = {}
    renamed = {spelling(theirs): ours for ours, theirs in table.grid.options.headings.items()}
    for column in table.unused():
        heading = table.header[column]
        ours = renamed.get(spelling(heading), heading.casefold())
        name = _attribute_name(ours)
        if (
            not heading
            or not any(table.cells[column])
            or is_row_number(heading)
            or name.split("_")[-1] == "date"
            or any(k.rank(heading) for k in (_REMARK, DUE, RELEASE))
        ):
            continue
        way_out = f"or set ignore={quote(heading)} if it is no attribute"
        if name in _TAKEN or name in cells or name.endswith("_changeover"):
            raise ValueError(f"{table.grid.place}: the name {quote(heading)} is taken. Rename it, {way_out}.")
        if "" in table.cells[column]:
            raise table.error(table.cells[column].index(""), column, f"no value. Fill it in, {way_out}.")
        cells[name] = read_labels(table, Column(ours))
        _note_lookalikes(table, cells[name])
        if _PRIORITY.rank(ours) or _PRIORITY.is_within(ours):
            table.grid.warn(
                f"column {quote(heading)} counts as an attribute with changeovers, and puts no batch first. "
                f"Leave it out with {list_option('ignore', [heading])}, and give precedences instead.",
                "attribute names",
            )
    if not cells:
        raise ValueError(
            f"{table.grid.place}: there is no attribute among {listing(table.header)}. "
            "Add a column for each thing that a department is set up for, such as shape and color."
        )
    check_limit(table.grid.place, len(cells), _MOST_ATTRIBUTES, "attributes")
    return cells


def _note_lookalikes(table: Table, values: list[str]) -> None:
    """Point out values such as "oak" and "oak.", since a typing error would add changeovers."""
    first: dict[str, str] = {}
    for value in dict.fromkeys(values):
        twin = first.setdefault(spelling(value), value)
        if twin != value and len(value) > 2 and not looks_numeric(value):
            table.notes.append(f"{quote(twin)} and {quote(value)} taken as different values")
            return


def _changeovers(
    tables: Tables, values: dict[str, tuple[str, ...]]
) -> tuple[tuple[int, int, int, float], ...]:
    """Read the costs. An attribute that has any needs one for each change between its batches' values."""
    table = tables.optional("changeovers", [ATTRIBUTE, FROM, TO, COST], synonyms=("setups", "costs"))
    if table is None:
        return ()
    attributes, indices = list(values), [index_of(each) for each in values.values()]
    costs: dict[tuple[int, int, int], float] = {}
    listed, unused = set(), 0
    columns = table.labels(ATTRIBUTE), table.labels(FROM), table.labels(TO), table.numbers(COST).tolist()
    for row, (heading, old, new, cost) in enumerate(zip(*columns, strict=True)):
        if (name := _attribute_name(heading)) not in values:
            hint = suggestion(name, attributes) or f" They have {listing(attributes)}."
            raise table.error(row, ATTRIBUTE, f"the batches have no attribute {quote(heading)}.{hint}")
        listed.add(attribute := attributes.index(name))
        one, other = (indices[attribute].get(v, indices[attribute].get(v.casefold())) for v in (old, new))
        if one is None or other is None:
            unused += 1
        elif costs.setdefault((attribute, one, other), cost) != cost:
            raise table.error(row, COST, f"{quote(old)} to {quote(new)} has another cost already. Keep one.")
    for attribute in sorted(listed):
        labels = values[attributes[attribute]]
        for one, other in itertools.permutations(range(len(labels)), 2):
            if (attribute, one, other) not in costs:
                raise ValueError(
                    f"{table.grid.place}: the changeover cost of {quote(attributes[attribute])} from "
                    f"{quote(labels[one])} to {quote(labels[other])} is missing. Add one for each direction."
                )
    if unused:
        table.notes.append(f"{count(unused, 'changeover')} ignored for values that no batch has")
    return tuple(sorted((*pair, cost) for pair, cost in costs.items()))


def _precedences(tables: Tables, batches: Sequence[str]) -> tuple[tuple[int, int], ...]:
    table = tables.optional("precedences", [BEFORE, AFTER], synonyms=("constraints", "dependencies"))
    if table is None:
        return ()
    ends = (look_up(table, column, batches, "batch", "batches") for column in (BEFORE, AFTER))
    pairs = sorted(set(zip(*ends, strict=True)))
    try:
        topological_order(len(batches), pairs)
    except graphlib.CycleError as error:
        cycle = " before ".join(quote(batches[batch]) for batch in error.args[1])
        raise ValueError(f"{table.grid.place}: the precedences form a cycle: {cycle}. Remove one.") from None
    return tuple(pairs)
