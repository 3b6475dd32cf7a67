"""Layouts that are read by name, since their numbers alone do not show what they mean."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from ..grid import Grid
from ..wording import quote, suggestion
from . import benchmarks
from .alternatives import alternatives

LAYOUTS: Mapping[str, Callable[[Grid], dict[str, benchmarks.Rows]]] = {
    "alternatives": alternatives,
    "assembly-dag": benchmarks.assembly_dag,
    "distributed-flow-shop": benchmarks.distributed_flow_shop,
    "fjsp-workers": benchmarks.fjsp_workers,
    "flow-shop": benchmarks.ordinary,
    "hybrid-flow-shop": benchmarks.hybrid_flow_shop,
    "job-shop-operators": benchmarks.job_shop_operators,
    "large-job-shop": benchmarks.job_shop,
    "no-wait-blocking-flow-shop": benchmarks.flow_shop,
    "parallel-machines-setups": benchmarks.parallel_machines_setups,
    "sdst-flow-shop": benchmarks.sdst_flow_shop,
    "single-machine-setups": benchmarks.single_machine_setups,
    "single-machine-tardiness": benchmarks.ordinary,
}
KNOWN_LAYOUTS = f"The option layout reads these by name: {', '.join(LAYOUTS)}."


def read_layout(grid: Grid) -> list[Grid]:
    """The ordinary tables that a grid stands for in the layout that its options name."""
    if (layout := str(grid.options.layout).lower()) not in LAYOUTS:
        raise ValueError(
            f"The layout {quote(layout)} is unknown.{suggestion(layout, LAYOUTS)} {KNOWN_LAYOUTS}"
        )
    grid.notes.append(f"layout {layout}")
    grids = []
    for name, rows in LAYOUTS[layout](grid).items():
        place = f"{grid.place}, as the table {quote(name)}"
        # The new grids share the notes and the warnings of their source.
        empty = replace(grid.part([]), name=name, place=place, header=True, delimiter=",", merged=[])
        empty.former_names, empty.is_assigned = (), False
        grids.append(empty.fill(enumerate(rows)))
    return grids or [grid]


def unknown_layout(place: str, detail: str) -> ValueError:
    """The error for a file whose layout was not recognised."""
    return ValueError(
        f"{place}: the layout is unknown. {detail}. {KNOWN_LAYOUTS} The simplest table has a row for each "
        "operation:\njob,machine,duration\nA,Saw,3\nA,Mill,2"
    )
