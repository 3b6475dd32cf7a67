"""The checker's clauses for flow shops. As those in `clauses`, each yields the steps that break its rule."""

from collections.abc import Iterator
from itertools import pairwise

from ..flexible_shop.messages import moment, operation_name, owner_name
from .clauses import Faults
from .flow_shops import FlowVariant, stages_of
from .timetable import Step, Timetable


def one_factory(table: Timetable) -> Faults:
    """A job stays in the factory where it begins."""
    for route in _routes(table):
        for step in [step for step in route if _factory(table, step) != _factory(table, route[0])][:1]:
            begun = _factory(table, route[0])
            yield step, f"runs in factory {_factory(table, step)}, but its job begins in factory {begun}"


def no_overtaking(table: Timetable) -> Faults:
    """Every machine of a factory takes the jobs in the same order."""
    for earlier, later in _consecutive_jobs(table):
        for before, after in zip(earlier, later, strict=True):
            is_ahead = after.start < before.end - table.slack and after.end <= before.start + table.slack
            if is_ahead and after.machine == before.machine:
                name = operation_name(table.data, before.operation)
                yield after, f"overtakes {name} on {owner_name(table.data, after.machine)}"
                break


def no_waiting(table: Timetable) -> Faults:
    """With `no_wait`, each operation starts as the one before it ends."""
    data = table.data
    for route in _routes(table) if isinstance(data, FlowVariant) and data.no_wait else ():
        for before, step in pairwise(route):
            if step.start > before.end + table.slack:
                ends = f"the operation before it ends at {moment(data, before.end)}"
                yield step, f"starts at {moment(data, step.start)}, but {ends}, and no job may wait"


def blocking(table: Timetable) -> Faults:
    """With `blocking`, a machine is neither set up nor used until its last job has started on the next."""
    data = table.data
    for earlier, later in _consecutive_jobs(table) if isinstance(data, FlowVariant) and data.blocking else ():
        for before, onward, step in zip(earlier, earlier[1:], later, strict=False):
            begin = min(step.setup_start, step.start - table.setups[step])
            if (
                step.machine == before.machine
                and before.end - table.slack <= begin < onward.start - table.slack
            ):
                holder = f"{operation_name(data, before.operation)} blocks {owner_name(data, step.machine)}"
                event = "starts" if begin == step.start else "is set up"
                yield (
                    step,
                    f"{event} at {moment(data, begin)}, but {holder} until {moment(data, onward.start)}",
                )


FLOW_CLAUSES = (one_factory, no_overtaking, no_waiting, blocking)


def _routes(table: Timetable) -> list[list[Step]]:
    """Return the steps of each job; none, if the schedule lacks any."""
    ends = () if table.unmatched else pairwise(table.data.first.tolist())
    return [[table.steps[operation] for operation in range(*each)] for each in ends]


def _consecutive_jobs(table: Timetable) -> Iterator[tuple[list[Step], list[Step]]]:
    """Yield the routes of each two jobs that follow each other in one factory."""
    places = {step: place for queue in table.queues.values() for place, step in enumerate(queue)}

    def turn(route: list[Step]) -> tuple[float, ...]:
        return (
            _factory(table, route[0]),
            round(sum(step.start + step.end for step in route), 8),
            places[route[0]],
        )

    for earlier, later in pairwise(sorted(_routes(table), key=turn)):
        if earlier[0].machine == later[0].machine:
            yield earlier, later


def _factory(table: Timetable, step: Step) -> int:
    return step.machine // len(stages_of(table.data)) + 1
