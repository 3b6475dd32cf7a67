"""What every layout is read into."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...tables import Table


@dataclass(frozen=True, eq=False)
class Routes:
    """Each job's machines and times, with what is needed to find the jobs' terms and to name a fault."""

    routes: Sequence[Sequence[str]]
    times: Sequence[Sequence[float]]
    places: Sequence[str] = ()  # by job: where its route is written
    jobs: Sequence[str] | None = None
    machines: Sequence[str] | None = None
    table: Table | None = None  # may hold release dates, due dates and weights too
    owners: Sequence[str] = ()  # by row of `table`: its job, unless there is one row for each
    rows: Sequence[int] = ()  # by operation: its row of `table`, if that has one for each
    is_matrix: bool = False  # whether nothing but its shape shows that the source is a flow shop
    facts: tuple[str, ...] = ()  # how the layout was understood
