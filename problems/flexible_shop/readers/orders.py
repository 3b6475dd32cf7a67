"""The order book: which jobs there are, and the route that each one follows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

from ....toolboxes.jit import Floats
from ...shop.readers.operations import fill_down, read_labels
from ...tables import JOB, Table, quote
from ...tables.columns import spelling
from ...tables.limits import MAX_JOBS, check_limit
from ...tables.terms import known_jobs
from ...tables.wording import listing, suggestion
from ..data import MAX_OPTIONS
from . import columns as c
from .cells import Names, is_blank, optional_texts
from .machines import Machines, mentioned_machines
from .needs import Need, NeedReader
from .resources import Resources
from .routes import Route, RouteReader

_FOR_ONE = re.compile(r"(/|per)[ _]*(pcs?|piece|unit|part|item|ea)\b", re.IGNORECASE)
# For each job its operations, and for each of those the time on each machine that can do it.
Choices = Sequence[Sequence[Sequence[tuple[str, float]]]]


@dataclass(eq=False)
class Routing:
    """The routes of a source, whatever its layout."""

    machines: Machines
    of_jobs: dict[str, Route]
    of_products: dict[str, Route]
    facts: Sequence[str] = ()
    table: Table | None = None  # may hold the jobs' terms too
    owners: Sequence[str] = ()  # by row of `table`: its job, unless there is one row for each
    times: Floats | list[float] | None = None  # by row, unless they are the table's columns
    needs: list[Need] | None = None  # by row of `table`


def plain_routing(jobs: Sequence[str] | None, choices: Choices, machines: Machines, place: str) -> Routing:
    """The routing of a layout that knows only machines and times."""
    try:
        names = dict.fromkeys(name for job in choices for step in job for name, _ in step)
        named = {name: machines.named(name) for name in names}
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from None
    pairs = sum(len(named[name]) for job in choices for step in job for name, _ in step)
    check_limit(place, pairs, MAX_OPTIONS, "pairs of operation and machine")
    routes, rows = {job: Route() for job in jobs or map(str, range(1, len(choices) + 1))}, count()
    for route, steps in zip(routes.values(), choices, strict=True):
        for number, step in enumerate(steps, 1):
            modes = {k: row for (name, _), row in zip(step, rows, strict=False) for k in named[name]}
            route.add(str(number), list(modes.items()))
        route.chain()
    return Routing(machines, routes, {}, times=[time for job in choices for step in job for _, time in step])


def table_routing(
    table: Table, jobs: Table | None, machine_table: Table | None, resources: Resources
) -> Routing:
    """The routing of a table with a row for each operation, which may be the table of jobs itself."""
    if not len(table):
        raise ValueError(f"{table.grid.place}: there are no rows below the header. Check that it is whole.")
    _claim_times(table)
    owners, are_products = _owners(table, jobs)
    if table is not jobs:
        for row, cell in enumerate(table.texts(c.MACHINES)):
            if is_blank(cell):
                raise table.error(row, c.MACHINES, "this operation has no machine. Name one, or remove it.")
    check_limit(
        table.grid.place,
        len({job for job, is_product in zip(owners, are_products, strict=True) if not is_product}),
        MAX_JOBS,
        "jobs",
    )
    machines = Machines(machine_table, mentioned_machines(table) if machine_table is None else ())
    named, needs = machines.by_row(table), NeedReader(resources).by_row(table)
    reader = RouteReader(table, owners, named, needs)
    rows: dict[tuple[bool, str], list[int]] = {}
    for row, key in enumerate(zip(are_products, owners, strict=True)):
        rows.setdefault(key, []).append(row)
    routes: tuple[dict[str, Route], dict[str, Route]] = {}, {}
    for (is_product, owner), own in rows.items():
        routes[is_product][owner] = reader.route(own)
    if loose := [
        name for each in routes for name, route in each.items() if route.labels[1:] and not route.arcs
    ]:
        heading = quote(table.header[table.position(c.FOLLOWS)])
        table.grid.warn(
            f"column {heading} is empty for {listing(loose, 3)}, whose operations may all run at once.",
            "parallel operations",
        )
    fact = "each job is one operation" if table is jobs else reader.order
    return Routing(machines, *routes, [fact], table, owners, needs=needs)


def _claim_times(table: Table) -> None:
    """Find the columns of times, the most particular first: "Run time per piece" is no duration."""
    for column in (c.UNIT_TIME, c.SETUP, c.LAG, c.TRANSFER, c.MAX_LOT, c.QUANTITY):
        table.find(column)
    found = table.find(c.FIXED_TIME)
    is_plain = found is not None and c.FIXED_TIME.name not in table.grid.options.headings
    if (
        found is not None
        and is_plain
        and table.find(c.UNIT_TIME) is None
        and _FOR_ONE.search(table.header[found])
    ):
        table.used[found] = c.UNIT_TIME.name
    rates = [j for j in table.unused() if c.is_output_rate(table.header[j])]
    if found is None and len(rates) == 1 and table.find(c.UNIT_TIME) is None:
        table.used[rates[0]] = c.UNIT_TIME.name
        table.guessed.add(rates[0])


def _owners(table: Table, jobs: Table | None) -> tuple[list[str], list[bool]]:
    """The job or the product of each row, and which of the two it is."""
    if table is jobs:
        if len(set(table.texts(JOB))) < len(table):
            table.position(c.MACHINES)  # these are operations, and that is what they lack
        return table.labels(JOB, unique=True), [False] * len(table)
    if jobs is None or _product_column(jobs) is None or table.find(c.PRODUCT) is None:
        fill_down(table)
        return read_labels(table, JOB), [False] * len(table)
    own, products = optional_texts(table, c.ORDER), table.texts(c.PRODUCT)
    if all(own) and _numbers_steps(table, own, products, jobs.texts(c.ORDER)):
        del table.used[table.position(c.ORDER)]
        own = [""] * len(table)
    if not any(own):
        fill_down(table, c.PRODUCT)
        return read_labels(table, c.PRODUCT), [True] * len(table)
    for row, names in enumerate(zip(own, products, strict=True)):
        if not any(names):
            raise table.error(row, c.PRODUCT, "the name is missing. Give a job or a product.")
    return [job or product for job, product in zip(own, products, strict=True)], [not job for job in own]


def _numbers_steps(table: Table, orders: list[str], products: list[str], jobs: list[str]) -> bool:
    """Whether a column such as "order" gives the order of each product's steps, and names no jobs."""
    pairs = set(zip(orders, products, strict=True))
    is_plain = spelling(table.header[table.position(c.ORDER)]) == "order" and all(map(str.isdecimal, orders))
    return (
        len(pairs) > len(dict(pairs))
        or set(orders).isdisjoint(jobs)
        or (is_plain and len(pairs) == len(table) > len(set(products)))
    )


def _product_column(jobs: Table) -> int | None:
    return None if jobs.find(c.ORDER) is None else jobs.find(c.PRODUCT)


def order_book(routing: Routing, table: Table | None) -> tuple[dict[str, Route], list[str]]:
    """Each job with its route, and the job of each row of the table of jobs."""
    book = dict(routing.of_jobs)
    if table is None:
        return book, []
    if _product_column(table) is None:
        return book, known_jobs(table, list(book))
    products = optional_texts(table, c.PRODUCT)
    # Without a column of products, the routes may still be headed by their names.
    routes = routing.of_products or routing.of_jobs
    own, made = Names("job", "jobs", list(book)), Names("product", "products", list(routes))
    listed, copied = [], False
    for row, (job, product) in enumerate(zip(table.labels(JOB, unique=True), products, strict=True)):
        if job in own:
            job = own.labels[own.place(job)]
        elif product in made:
            book[job], copied = routes[made.labels[made.place(product)]], True
        elif product:
            hint = suggestion(product, made.labels[:2000]) or " Add its operations, or remove the row."
            raise table.error(row, c.PRODUCT, f"product {quote(product)} has no route.{hint}")
        else:
            hint = suggestion(job, own.labels[:2000]) or " Add them, name its product, or remove the row."
            raise table.error(row, JOB, f"job {quote(job)} has no operations.{hint}")
        listed.append(job)
    if copied:  # routes that are headed as jobs then serve only as patterns
        book = {job: book[job] for job in [*listed, *(book if routing.of_products else ())]}
    if not book:
        raise ValueError(f"{table.grid.place}: there are no jobs. Add a row for each order.")
    return book, listed
