"""The layouts of public benchmark sets. Each function turns a file into the ordinary tables."""

from collections.abc import Sequence

from ..cells import is_whole
from ..grid import Grid
from .numbers import Numbers

Rows = list[list[str]]  # a table, with its header first
_OPERATIONS = ["job", "machine", "duration"]


def _labels(count: int, first: int = 1) -> list[str]:
    return [str(first + k) for k in range(count)]


def _flow_rows(numbers: Numbers, jobs: int, machines: int) -> Rows:
    """The operations of a matrix of times with a row for each job."""
    route = _labels(machines)
    return [_OPERATIONS, *([job, machine, numbers.time()] for job in _labels(jobs) for machine in route)]


def _own_families(operations: Rows) -> Rows:
    """The operations with each job as a family of its own, so that changeovers lead from job to job."""
    return [[*operations[0], "family"], *([*row, row[0]] for row in operations[1:])]


def _setup_rows(numbers: Numbers, machine: str, jobs: Sequence[str]) -> Rows:
    """One machine's matrix of changeovers, from the row's job to the column's."""
    return [[machine, job, *numbers.times(len(jobs))] for job in jobs]


def flow_shop(grid: Grid) -> dict[str, Rows]:
    """Jobs, machines, and a row of times for each job."""
    with Numbers(grid) as numbers:
        return {"operations": _flow_rows(numbers, *numbers.size())}


def sdst_flow_shop(grid: Grid) -> dict[str, Rows]:
    """Jobs, machines, a row of times for each job, and a matrix of setups for each machine."""
    with Numbers(grid) as numbers:
        jobs, machines = numbers.size()
        operations, labels = _flow_rows(numbers, jobs, machines), _labels(jobs)
        setups = [row for machine in _labels(machines) for row in _setup_rows(numbers, machine, labels)]
    return {"operations": _own_families(operations), "changeovers": [["machine", "from", *labels], *setups]}


def distributed_flow_shop(grid: Grid) -> dict[str, Rows]:
    """Jobs, machines, factories, and a row of times for each job."""
    with Numbers(grid) as numbers:
        size, factories = numbers.size(), numbers.whole("number of factories")
        settings = [["setting", "value"], ["factories", str(factories)]]
        return {"operations": _flow_rows(numbers, *size), "settings": settings}


def hybrid_flow_shop(grid: Grid) -> dict[str, Rows]:
    """Jobs, stages, the number of machines at each stage, and a row of times for each job."""
    with Numbers(grid) as numbers:
        jobs, stages = numbers.size()
        counts = [[stage, str(numbers.whole("number of machines"))] for stage in _labels(stages)]
        return {"operations": _flow_rows(numbers, jobs, stages), "machines": [["machine", "count"], *counts]}


def job_shop(grid: Grid) -> dict[str, Rows]:
    """Jobs, machines, and a line for each job of machine (from 0) and time in turn; -1 -1 may end it."""
    operations = [_OPERATIONS]
    with Numbers(grid) as numbers:
        jobs, machines = numbers.size()
        for job in _labels(jobs):
            for _ in range(max(numbers.rest_of_line() // 2, 1)):
                if not numbers.accept("-1 -1"):
                    operations.append([job, str(numbers.whole("machine", 0, machines - 1)), numbers.time()])
    return {"operations": operations}


def job_shop_operators(grid: Grid) -> dict[str, Rows]:
    """A job shop in which each operation also holds one of as many operators as the option says."""
    if not is_whole(operators := str(grid.options.operators)) or not int(operators):
        raise ValueError(
            f"{grid.place}: the file does not say how many operators there are. Set operators=5."
        )
    header, *rows = job_shop(grid)["operations"]
    return {
        "operations": [[*header, "needs"], *([*row, "Operator"] for row in rows)],
        "tools": [["tool", "count"], ["Operator", operators]],
    }


def parallel_machines_setups(grid: Grid) -> dict[str, Rows]:
    """Vallada and Ruiz: each job's pairs of machine and time; then `SSD`, and each machine's setups."""
    operations = [["job", "operation", "machine", "duration"]]
    with Numbers(grid) as numbers:
        jobs, machines = numbers.size()
        numbers.whole("number of stages", 1, 1)
        numbers.whole("number of machines", machines, machines)
        for job in (labels := _labels(jobs, 0)):
            for _ in range(machines):
                operations.append([job, "1", str(numbers.whole("machine", 0, machines - 1)), numbers.time()])
        numbers.expect("SSD")
        changeovers = [["machine", "from", *labels]]
        for machine in _labels(machines, 0):
            numbers.expect(f"M{machine}")
            changeovers += _setup_rows(numbers, machine, labels)
    return {"operations": _own_families(operations), "changeovers": changeovers}


def single_machine_setups(grid: Grid) -> dict[str, Rows]:
    """Cicirello: the times, weights and due dates; then `i j setup`, where job -1 is the initial state."""
    with Numbers(grid) as numbers:
        numbers.skip_to("Problem Size:")
        count, columns = numbers.whole("number of jobs"), []
        for caption in ("Process Times:", "Weights:", "Duedates:"):
            numbers.skip_to(caption)
            columns.append(numbers.times(count))
        numbers.expect("Setup Times:")
        changeovers = [["from", "to", "time"]]
        while not numbers.accept("End Problem Specification"):
            before = "-1" if numbers.accept("-1") else str(numbers.whole("job", 0, count - 1))
            changeovers.append([before, str(numbers.whole("job", 0, count - 1)), numbers.time()])
    jobs = [["job", "duration", "weight", "due"], *map(list, zip(_labels(count, 0), *columns, strict=True))]
    machines = [["machine", "family"], ["Machine", "-1"]]
    return {"jobs": _own_families(jobs), "machines": machines, "changeovers": changeovers}


def ordinary(grid: Grid) -> dict[str, Rows]:
    """A layout that is read as it stands, so that its name only confirms it."""
    return {}


def assembly_dag(grid: Grid) -> dict[str, Rows]:
    """Birgin et al.: the arcs, then each operation's machines. A job is a connected part of the graph."""
    from scipy.cluster.hierarchy import DisjointSet

    with Numbers(grid) as numbers:
        count, arcs = numbers.whole("number of operations"), numbers.whole("number of arcs", 0)
        machines, predecessors = numbers.whole("number of machines"), dict[int, list[int]]()
        for _ in range(arcs):
            before, after = (numbers.whole("operation", 0, count - 1) for _ in range(2))
            predecessors.setdefault(after, []).append(before)
        modes = [
            (operation, str(numbers.whole("machine", 0, machines - 1)), numbers.time())
            for operation in range(count)
            for _ in range(numbers.whole("number of machines", 1, machines))
        ]
    parts, jobs = DisjointSet(range(count)), dict[int, str]()
    for after, earlier in predecessors.items():
        for before in earlier:
            parts.merge(before, after)
    operations = [["job", "operation", "machine", "duration", "after"]]
    for operation, machine, time in modes:
        job = jobs.setdefault(parts[operation], str(len(jobs) + 1))
        waits_for = "|".join(map(str, predecessors.get(operation, ())))
        operations.append([job, str(operation), machine, time, waits_for])
    return {"operations": operations}


def fjsp_workers(grid: Grid) -> dict[str, Rows]:
    """Hutter et al.: a flexible job shop in which each machine of an operation lists workers and times."""
    operations = [["job", "operation", "machine", "needs", "duration"]]
    with Numbers(grid) as numbers:
        (jobs, machines), workers = numbers.size(), numbers.whole("number of workers")
        for job in _labels(jobs):
            for operation in map(str, range(1, numbers.whole("number of operations") + 1)):
                for _ in range(numbers.whole("number of machines", 1, machines)):
                    machine = str(numbers.whole("machine", 1, machines))
                    for _ in range(numbers.whole("number of workers", 1, workers)):
                        person = f"W{numbers.whole('worker', 1, workers)}"
                        operations.append([job, operation, machine, person, numbers.time()])
    return {"operations": operations, "people": [["person"], *([f"W{k}"] for k in _labels(workers))]}
