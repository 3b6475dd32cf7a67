"""Reading a flow shop together with the tables of its variants: `changeovers` and `settings`."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ...toolboxes.checks import check_switch
from ..flexible_shop.constraints.setups import changeover_matrices
from ..flexible_shop.data import NONE
from ..flexible_shop.plain_shops import as_flexible
from ..flexible_shop.readers import columns as c
from ..flexible_shop.readers.cells import Names, optional_numbers, optional_texts
from ..flexible_shop.readers.changeovers import CHANGEOVERS, with_changeovers
from ..flexible_shop.readers.machines import Machines
from ..flexible_shop.readers.sheets import changeover_grid, has, open_table
from ..shop.data import ShopData
from ..shop.readers.read import built, described, flow_shop_name, flow_shop_routes, read_flow_shop
from ..shop.readers.routes import Routes
from ..tables import JOB, MACHINE, Column, ReadOptions, Source, Table, Tables, quote, read_tables
from ..tables.cells import looks_numeric
from ..tables.columns import spelling
from ..tables.dates import looks_like_date
from ..tables.header import named_header
from ..tables.terms import known_jobs
from .data import FlowShopData, check_setup_size

_SETTINGS = ("setups", "no_wait", "blocking", "factories")


def read_variant(source: Source, *, setups: bool | None = None, **options: Any) -> FlowShopData:
    """Read a flow shop from a path, a name such as "ta001", a DataFrame, or a mapping of DataFrames.

    Args:
        source: What to read.
        setups: Whether to read the setups. None leaves that to the table `settings`.
        **options: The fields of `ReadOptions`.
    """
    check_switch(setups=False if setups is None else setups)
    if name := flow_shop_name(source):
        if setups:
            raise ValueError(f"{name} has no setups. Leave out setups=true, or give a file that has some.")
        return FlowShopData.of(read_flow_shop(source, **options))
    tables = read_tables(source, ReadOptions.of(options))
    settings = _read_settings(tables)
    stated = settings.pop("setups", False)
    setups = stated if setups is None else setups
    grid = changeover_grid(tables) if setups else None
    changeovers = None if grid is None else CHANGEOVERS.open(tables, grid)
    machines = _family_table(tables, "machines", c.MACHINES) if setups else None
    if setups:
        _family_table(tables, "jobs", JOB)
    routes = flow_shop_routes(tables)
    shop = built(tables, routes)
    data = replace(FlowShopData.of(shop), **settings)
    if setups:
        data = data.with_setups(*_read_setups(tables, shop, routes, changeovers, machines))
    names = [grid.name for grid in tables.free()] + [
        table.header[j] for table in tables.read for j in table.unread()
    ]
    has_setups = any(
        kind.rank(name) or kind.is_within(name) for name in names for kind in (c.SETUP, c.FAMILY)
    )
    return described(tables, data, "Set setups=true to plan with setups." * (has_setups and not setups))


def _read_settings(tables: Tables) -> dict[str, Any]:
    """Return the variants that a table of settings asks for. One that names none of them is left unread."""
    names = {spelling(name): name for name in _SETTINGS}
    grids = [
        grid
        for grid in tables.named("settings", "options", "parameters")
        if has(grid, c.SETTING, c.VALUE) and any(spelling(cell) in names for row in grid.rows for cell in row)
    ]
    if not grids or len(tables.grids) == 1:
        return {}
    tables.taken.append(grids[0])
    table, settings = open_table(tables, grids[0], [c.SETTING, c.VALUE]), dict[str, Any]()
    words = table.labels(c.SETTING, unique=True)
    for row, (word, value) in enumerate(zip(words, table.texts(c.VALUE), strict=True)):
        if (name := names.get(spelling(word))) is None:
            table.grid.warn(f"the setting {quote(word)} is not used. Give it as an option.", word)
        elif name == "factories" and value.isdecimal() and len(value) < 10 and int(value):
            settings[name] = int(value)
        elif name != "factories" and value.lower() in ("true", "false", "yes", "no", "1", "0"):
            settings[name] = value.lower() in ("true", "yes", "1")
        elif value:
            wanted = "a whole number of at least 1" if name == "factories" else "true or false"
            raise table.error(row, c.VALUE, f"{name} must be {wanted}, not {quote(value)}.")
    return settings


def _family_table(tables: Tables, name: str, key: Column) -> Table | None:
    """Open a table that gives families to jobs, or to machines at time 0.

    A table of jobs with further numbers holds their times or due dates, and is opened by the shop's reader.
    """
    for grid in tables.named(name, "families"):
        if (top := named_header(grid, [key, c.FAMILY])) is None:
            continue
        cells = zip(grid.rows[top], grid.rows[-1], strict=False)
        others = [cell for heading, cell in cells if key.rank(heading) is c.FAMILY.rank(heading) is None]
        if key is not JOB or not any(looks_numeric(cell) or looks_like_date(cell) for cell in others):
            tables.taken.append(grid)
            table = open_table(tables, grid, [key, c.FAMILY])
            table.position(key)
            return table
    return None


def _read_setups(
    tables: Tables, shop: ShopData, routes: Routes, changeovers: Table | None, machine_table: Table | None
) -> tuple[Any, Any, Any]:
    """Return the arguments of `with_setups`, by the flexible shop's rules for setups and changeovers."""
    labels, own_setup = _operation_columns(tables, shop, routes)
    if changeovers is None and own_setup is None:
        raise ValueError(
            f'{tables.place}: setups=true needs a table "changeovers" with the columns from, to and time, or '
            'a column "setup" in a table of operations. Add one, or leave out the option.'
        )
    if changeovers is not None and _are_between_jobs(changeovers, shop.jobs, set(labels.flat) - {""}):
        labels[:] = np.array(shop.jobs, object)[:, None]
    names, machines = Names("family", "families"), Machines(None, shop.machines)
    family = np.array([names.add(label) if label else NONE for label in labels.flat]).reshape(labels.shape)
    initial = np.full(len(shop.machines), NONE)
    if machine_table is not None:
        cells = optional_texts(machine_table, c.FAMILY)
        for machine, rows in enumerate(machines.own_rows(machine_table)):
            initial[machine] = names.add(cells[rows[0]]) if rows and cells[rows[0]] else NONE
    flexible = replace(
        as_flexible(shop), families=tuple(names.labels), family=family.ravel(), first_family=initial
    )
    if changeovers is not None:
        flexible = with_changeovers(flexible, changeovers, machines)

    # Jobs with the same family and setup on each machine become one family of the flow shop.
    own_setup = np.zeros(family.shape) if own_setup is None else own_setup
    _, examples, merged = np.unique(
        np.hstack((family, own_setup)), axis=0, return_index=True, return_inverse=True
    )
    check_setup_size(tables.place, len(examples), len(shop.machines))
    before = np.vstack((family[examples], initial))
    on_machine = np.tile(np.arange(len(initial), dtype=np.int32), len(before))
    matrices, row, column, _ = changeover_matrices(flexible, on_machine, before.ravel())
    times = matrices[row.reshape(before.shape)[:, None] + column.reshape(before.shape)[:-1]]
    times += own_setup[examples] * ((before[:, None] != before[:-1]) | (before[:-1] == NONE))
    return merged.ravel(), times[:-1], times[-1]


def _operation_columns(tables: Tables, shop: ShopData, routes: Routes) -> tuple[Any, Any]:
    """Return each operation's family or "", and its setup or None for all, by job and machine."""
    shape = len(shop.jobs), len(shop.machines)
    labels, setup = np.full(shape, "", object), None
    jobs, machines = Names("job", "jobs", shop.jobs), Names("machine", "machines", shop.machines)
    for table in tables.read:
        if table is not routes.table and JOB.name in table.used.values() and table.find(c.FAMILY) is not None:
            rows = list(map(jobs.place, known_jobs(table, shop.jobs)))
            labels[rows] = np.array(optional_texts(table, c.FAMILY), object)[:, None]
    if (main := routes.table) is None:
        return labels, setup
    cells: Any = slice(None)
    if routes.owners:
        cells = list(map(jobs.place, routes.owners)), list(map(machines.place, main.texts(MACHINE)))
    if main.find(c.FAMILY) is not None:
        own = np.array(optional_texts(main, c.FAMILY), object)
        own = own if routes.owners else own[:, None]
        labels[cells] = np.where(own != "", own, labels[cells])
    if routes.owners and main.find(c.SETUP) is not None:
        setup = np.zeros(shape)
        setup[cells] = optional_numbers(main, c.SETUP, 0)
    return labels, setup


def _are_between_jobs(table: Table, jobs: Iterable[str], families: set[str]) -> bool:
    """Tell whether no job has a family, or the changeovers name jobs and no family."""
    named = table.texts(c.FROM) + table.texts(c.TO) if has(table.grid, c.FROM, c.TO) else table.header
    lacks = {cell.casefold() for cell in named}.isdisjoint
    return not families or (lacks(map(str.casefold, families)) and not lacks(map(str.casefold, jobs)))
