"""Reassignments and swaps, which keep the loads and the flow time up to date and can be undone."""

from typing import NamedTuple

from ...toolboxes.jit import Floats, Ints, inner
from ..search.context import pick
from .data import Plant
from .measures import transport_to

TIME, MISSING = range(2)


class MachineAssignment(NamedTuple):
    """The machine of each operation during a search, with the loads and totals that follow."""

    genes: Ints
    loads: Floats  # by machine
    totals: Floats  # the time of work and transport, and the number of missing links
    changes: Ints  # the move so far: rows of an operation and its earlier gene


@inner
def random_move(assignment: MachineAssignment, plant: Plant, flexible: Ints) -> int:
    """Change an assignment at one of the flexible operations, and return how many changes that took."""
    operation = flexible[pick(len(flexible))]
    old = plant.machine[operation, assignment.genes[operation]]
    choice = (assignment.genes[operation] + 1 + pick(plant.choices[operation] - 1)) % plant.choices[operation]
    new = plant.machine[operation, choice]
    count = _reroute(assignment, plant, operation, choice, 0)
    # The machine that has gained work may give some up: to the one that has lost (a swap), or to any.
    kind = pick(4)
    for _ in range(4 * len(assignment.loads) if kind else 0):
        other = flexible[pick(len(flexible))]
        if plant.machine[other, assignment.genes[other]] == new and other != operation:
            choice = pick(plant.choices[other]) if kind == 1 else _choice_of(plant, other, old)
            if choice >= 0:
                return _reroute(assignment, plant, other, choice, count)
    return count


@inner
def undo(assignment: MachineAssignment, plant: Plant, count: int) -> None:
    """Take back the changes of the last move."""
    for change in range(count - 1, -1, -1):
        _assign(assignment, plant, assignment.changes[change, 0], assignment.changes[change, 1])


@inner
def _reroute(assignment: MachineAssignment, plant: Plant, operation: int, choice: int, count: int) -> int:
    """Reassign an operation. Later ones of its part follow where the link breaks, and now and then anyway."""
    while choice >= 0:
        assignment.changes[count, 0], assignment.changes[count, 1] = operation, assignment.genes[operation]
        count += 1
        _assign(assignment, plant, operation, choice)
        machine = plant.machine[operation, choice]
        operation += 1
        transport = transport_to(operation, assignment.genes, plant)
        if transport < 0:
            choice = _linked_choice(plant, operation, machine)
        elif transport > 0 and pick(4) == 0:
            choice = _choice_of(plant, operation, machine)
        else:
            break
    return count


@inner
def _assign(assignment: MachineAssignment, plant: Plant, operation: int, choice: int) -> None:
    """Give an operation another machine, and update the loads and the totals of work and transport."""
    for sign in range(-1, 2, 2):
        workload = plant.workload[operation, assignment.genes[operation]]
        arrival, departure = (
            transport_to(operation, assignment.genes, plant),
            transport_to(operation + 1, assignment.genes, plant),
        )
        assignment.loads[plant.machine[operation, assignment.genes[operation]]] += sign * workload
        assignment.totals[TIME] += sign * (workload + max(arrival, 0.0) + max(departure, 0.0))
        assignment.totals[MISSING] += sign * (int(arrival < 0) + int(departure < 0))
        assignment.genes[operation] = choice


@inner
def _choice_of(plant: Plant, operation: int, machine: int) -> int:
    for choice in range(plant.choices[operation]):
        if plant.machine[operation, choice] == machine:
            return choice
    return -1


@inner
def _linked_choice(plant: Plant, operation: int, origin: int) -> int:
    offset = pick(plant.choices[operation])
    for step in range(plant.choices[operation]):
        choice = (offset + step) % plant.choices[operation]
        if plant.transport[origin, plant.machine[operation, choice]] >= 0:
            return int(choice)
    return -1
