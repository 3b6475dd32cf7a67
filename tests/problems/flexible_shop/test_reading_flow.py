"""Lots, overlap, releases, transport, rates and the like, as the tables give them."""

import itertools
import random

import pytest

from shopfront.problems import FlexibleShop
from shopfront.problems.flexible_shop.readers import read_flexible_shop

from .shops import frames

ROUTE = "job,machine,duration; A,Saw,3; A,Mill,2; B,Saw,4"
PIECES = "job,machine,duration,unit_time,transfer; A,Saw,1,2,3; A,Mill,0,1,; B,Saw,5,0,"


def read(options=None, **tables):
    return read_flexible_shop(frames(**tables), **options or {})


def test_each_lot_has_its_own_route_quantity_and_share():
    data = read(operations=PIECES, jobs="job,quantity,Max lot size; A,11,4; B,9,")
    assert data.lot.tolist() == [1, 1, 2, 2, 3, 3, 1]
    assert data.quantity.tolist() == [4, 4, 4, 4, 3, 3, 9]
    assert data.duration.tolist() == [9, 4, 9, 4, 7, 3, 5]
    assert data.transfer.tolist() == [0.75, 1, 0.75, 1, 1, 1, 1]
    assert (data.arcs.tolist(), data.first.tolist()) == ([[0, 1], [2, 3], [4, 5]], [0, 6, 7])


def test_lots_are_few_and_equal_with_the_larger_first():
    orders = list(itertools.product(range(1, 15), range(1, 6)))
    rows = "".join(f"; J{k},Saw,1,{quantity},{most}" for k, (quantity, most) in enumerate(orders))
    data = read(operations="job,machine,unit_time,quantity,max_lot" + rows)
    for job, (quantity, most) in enumerate(orders):
        sizes = data.quantity[data.job_of == job].tolist()
        assert sum(sizes) == quantity > most * (len(sizes) - 1)
        assert most >= sizes[0] <= sizes[-1] + 1
        assert sizes == sorted(map(round, sizes), reverse=True)


def test_an_operations_own_quantity_is_shared_out_in_proportion():
    data = read(operations="job,machine,unit_time,quantity; A,Saw,1,20", jobs="job,quantity,max_lot; A,5,3")
    assert data.quantity.tolist() == [12, 8]


@pytest.mark.parametrize(
    ("cells", "listed", "of_job", "of_operations"),
    [
        (("4", "4"), "", 4, [0, 0]),
        (("4", ""), "", 4, [0, 0]),
        (("", "9"), "", 0, [0, 9]),
        (("4", "9"), "", 0, [4, 9]),
        (("", "9"), "2", 2, [0, 9]),
        (("4", "4"), "6", 6, [0, 0]),
    ],
)
def test_a_release_holds_for_the_job_or_for_its_operation(cells, listed, of_job, of_operations):
    data = read(
        operations="job,machine,duration,Earliest start; A,Saw,1,{}; A,Mill,1,{}".format(*cells),
        jobs=f"job,release; A,{listed}",
    )
    assert (data.release[0], data.column("operation_release").tolist()) == (of_job, of_operations)


def test_a_cell_wins_over_the_setting_interruptible_and_an_option_over_the_setting():
    tables = {"operations": "job,machine,duration,Preemptive; A,S,1,; B,S,1,Yes; C,S,1,FALSE"}
    assert read(**tables).uninterrupted.tolist() == [0, 0, 1]
    tables["settings"] = "setting,value; interruptible,no"
    assert read(**tables).uninterrupted.tolist() == [1, 0, 1]
    assert FlexibleShop.load(frames(**tables), interruptible=True).data.uninterrupted.tolist() == [0, 0, 1]


def test_the_longer_lag_between_two_jobs_holds():
    data = read(operations=ROUTE + "; C,Saw,1", precedences="before,after,delay; A|B,C,5; A,C,2; A,B,")
    assert (data.precedences.tolist(), data.precedence_lag.tolist()) == ([[0, 1], [0, 2], [1, 2]], [0, 5, 5])


def transport_times(data):
    times, location = {(a, b): time for a, b, time in data.transport.tolist()}, data.column("location")
    pairs = itertools.permutations(range(len(data.machines)), 2)
    return {(data.machines[a], data.machines[b]): times.get((location[a], location[b]), 0) for a, b in pairs}


@pytest.mark.parametrize("seed", range(10))
def test_the_closest_row_of_the_transport_wins(seed):
    rng, groups = random.Random(seed), {"Saw": "", "Mill": "Hall", "M2": "Hall", "M3": "Hall", "M4": "Yard"}
    names = [*groups, "Hall", "Yard", "*"]
    rows = {pair: rng.randrange(4) for pair in itertools.product(names, names) if rng.random() < 0.2}
    data = read(
        operations=ROUTE,
        machines="machine,group" + "".join(f"; {machine},{group}" for machine, group in groups.items()),
        transport="from,to,time" + "".join(f"; {a},{b},{time}" for (a, b), time in rows.items()),
    )
    for (a, b), time in transport_times(data).items():
        fitting = [
            pair for pair in itertools.product((a, groups[a], "*"), (b, groups[b], "*")) if pair in rows
        ]
        assert time == (rows[fitting[0]] if fitting else 0)


def test_a_matrix_of_transport_times_leads_from_row_to_column():
    data = read(
        operations=ROUTE,
        machines="machine,count; Saw,1; Mill,3",
        travel_times=",Saw,Mill; Saw,0,4; Mill,7,1",
    )
    assert data.location.tolist() == [0, 1, 1, 1]
    assert data.transport.tolist() == [[0, 1, 4], [1, 0, 7], [1, 1, 1]]


def test_wait_time_transport_time_and_power_keep_their_meaning():
    for heading in ("wait time", "transport time"):
        data = read(operations=f"job,machine,duration,{heading}; A,Saw,3,2", machines="machine,power; Saw,7")
        assert (data.lag.tolist(), data.rate.tolist()) == ([2], [7])


@pytest.mark.parametrize(
    "machines",
    [
        "machine,Speed (%); Saw,50; Mill,",
        "machine,speed; Saw,50 %; Mill,1",
        "machine,speed %; Saw,0.5; Mill,1",
    ],
)
def test_speeds_in_percent(machines):
    assert read(operations=ROUTE, machines=machines).duration.tolist() == [6, 2, 8]


def test_rates_are_converted_to_the_unit_of_time():
    machines = "machine,cost per hour,idle cost (EUR/h); Saw,120,30; Mill,6,"
    for data in (
        read({"time_unit": "minutes"}, operations=ROUTE, machines=machines),
        read(operations=ROUTE.replace("duration", "duration (min)"), machines=machines),
    ):
        assert (data.rate.tolist(), data.idle_rate.tolist()) == ([2, 0.1], [0.5, 0])


def test_as_many_families_may_meet_as_the_limit_says(monkeypatch):
    for module in ("constraints.setups", "readers.changeovers"):
        monkeypatch.setattr(f"shopfront.problems.flexible_shop.{module}.MAX_CHANGEOVERS", 3**2)
    rows = "job,machine,duration,family; A,Saw,1,a; B,Saw,1,b; C,Saw,1,c; D,Saw,1,"
    assert FlexibleShop(read(operations=rows, changeovers="from,to,time; *,*,1")).data.families == tuple(
        "abc"
    )
    with pytest.raises(ValueError, match="16 pairs of families"):
        read(operations=rows + "d", changeovers="from,to,time; *,*,1")


def test_a_crossed_out_changeover_gets_a_warning():
    data = read(
        operations="job,machine,duration,family; A,Saw,1,red; B,Saw,1,blue",
        changeovers="from,red,blue,*; red,-,X,; blue,2,-,; *,,,1",
    )
    (warning,) = data.warnings
    assert '"X" from "red" to "blue" does not forbid' in warning


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (
            {"jobs": "job,quantity,max_lot; A,5,0"},
            'jobs", row 1, column "max_lot": a lot holds a whole number',
        ),
        ({"jobs": "job,quantity,max_lot; A,5,; B,,2"}, 'jobs", row 2, column "max_lot": .*no quantity'),
        ({"jobs": "job,quantity,max_lot; A,1000000000000,1"}, "operations where the limit is 1,000,000"),
        ({"operations": "job,machine,quantity,max_lot; A,S,9,2; A,M,9,3"}, "row 2, .*another max_lot"),
        ({"operations": "job,machine,quantity,transfer; A,S,9,0"}, 'row 1, column "transfer": .*above 0'),
        (
            {"operations": "job,machine,duration,transfer; A,S,9,2"},
            'row 1: job "A" has a transfer, but no quantity',
        ),
        (
            {"operations": "job,machine,duration,interruptible; A,S,9,maybe"},
            "row 1, .*neither true nor false",
        ),
        ({"settings": "setting,value; interruptible,never"}, 'interruptible: "never" is neither'),
        ({"operations": "job,op,machine,duration,release; A,1,S,9,2; A,1,M,9,3"}, "row 1, .*another release"),
        (
            {"operations": "job,op,machine,mode,duration; A,1,S,fast,9; A,1,S,Fast,3"},
            "row 2, .*already, in row 1",
        ),
        ({"transport": "from,to,time; Saw,Mil,2"}, 'transport", row 1: .*"Mil". Did you mean "Mill"'),
        ({"transport": "from,to,time; Saw,Mill,2; saw,Saw|Mill,3"}, "row 2: .*another time already"),
        ({"transport": "from,to,time; Saw,Mill,-2"}, 'row 1, column "time": "-2" is negative'),
    ],
)
def test_bad_input_is_refused_by_place_and_name(tables, message):
    with pytest.raises(ValueError, match=message):
        read(**{"operations": ROUTE} | tables)


@pytest.mark.parametrize(
    "operations",
    [
        {"operations": "job,machine,duration" + "".join(f"; J{k},Saw,1" for k in range(600))},
        {"times": "job,Saw,Mill" + "".join(f"; J{k},1,2" for k in range(600))},
    ],
    ids=["rows", "matrix"],
)
def test_too_many_pairs_are_refused_before_they_are_made(operations, monkeypatch):
    monkeypatch.delattr("shopfront.problems.flexible_shop.readers.routes.Route.add")
    with pytest.raises(ValueError, match="pairs of operation and machine where the limit is 5,000,000"):
        read(**operations, machines="machine,count; Saw,9000; Mill,1")


def test_a_transfer_in_minutes_is_no_number_of_pieces():
    data = read(operations="job,machine,duration,quantity,Transfer (min); A,Saw,3,1,0")
    assert not len(data.transfer)
    assert '"Transfer (min)"' in data.reading + "".join(data.warnings)
