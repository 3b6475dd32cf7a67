import pandas as pd
import pytest

from shopfront.problems import JobShop
from shopfront.problems.planning import Changes, Reasons

from ..flexible_shop.shops import RULES, random_shop, random_solution, shop_of
from .test_checker import TABLES, table


def parts(reasons, job):
    return {name: time for name, time in reasons.jobs.loc[job].drop("flow_time").items() if time}


def test_where_the_time_went_by_hand():
    changes = {("C", 1): ("Drill", 11), ("D", 1): ("Mill", 16)}
    reasons = Reasons(shop_of(**TABLES), table(changes))
    assert parts(reasons, "A") == {"running": 5, "setup": 1, "lag": 2, "closed": 6}
    assert parts(reasons, "B") == {"running": 4, "setup": 3, "closed": 14}
    assert parts(reasons, "C") == {"running": 2, "setup": 1, "tool": 10}
    assert parts(reasons, "D") == {"running": 1, "predecessor": 14, "idle": 2}
    assert reasons.operations["cause"].tolist() == ["shift", "predecessor", "machine", "tool", "idle"]
    assert reasons.chain("C")["job"].tolist() == ["A", "C"]
    assert reasons.bottleneck[:3] == ("machine", "Saw", 1)
    with pytest.raises(ValueError, match='"E"'):
        reasons.chain("E")


def test_a_tool_may_be_the_bottleneck():
    shop = shop_of(operations="job,machine,duration,needs; A,S,2,Jig; B,T,3,Jig", tools="tool,count; Jig,1")
    assert Reasons(shop, shop.schedule()).bottleneck[:4] == ("tool", "Jig", 1, 1)


def test_a_job_shop_has_reasons_too():
    shop = JobShop.from_arrays([["S", "M"], ["S", "M"]], [[2, 5], [3, 1]], release=[1, 0])
    reasons = Reasons(shop, shop.schedule("1 2 1 2"))
    assert parts(reasons, "2") == {"running": 4, "machine": 5}
    assert reasons.chain(2)[["job", "cause"]].to_numpy().tolist() == [
        ["1", "release"],
        ["1", "predecessor"],
        ["2", "machine"],
    ]
    assert '"M": it is busy for 67% of its working hours, and 40% of all queueing' in str(reasons.bottleneck)


def test_the_parts_add_up_to_the_flow_time_and_every_chain_has_a_beginning():
    for seed in range(30):
        shop = random_shop(seed, rules=set(RULES) - {"pins", "plan", "zeros"} if seed % 2 else None)
        schedule = shop.decode(random_solution(shop, seed)).sample(frac=1, random_state=seed)
        reasons, ends = Reasons(shop, schedule), schedule.groupby("job")["end"].max()[list(shop.jobs)]
        assert reasons.jobs.drop(columns="flow_time").sum(axis=1).tolist() == pytest.approx(
            (ends - shop.data.release).tolist()
        )
        assert all(reasons.chain(job)["end"].iloc[-1] == end for job, end in ends.items())
        if seed % 2:  # a decoder lets nothing wait without a cause
            assert (reasons.jobs >= 0).all(axis=None)
            assert not reasons.jobs["idle"].any()
            assert "idle" not in set(reasons.operations["cause"])


def test_running_is_the_work_of_a_plain_route():
    for seed in range(6):
        shop = random_shop(seed, rules=set(RULES) - {"pins", "plan", "after"})
        solution = random_solution(shop, seed)
        running = Reasons(shop, shop.decode(solution)).jobs["running"]
        assert running.sum() == pytest.approx(shop.evaluate(solution)["total_workload"])


def test_what_moved_and_who_is_late():
    shop = shop_of(
        operations="job,machine,duration; A,S,2; B,S,2; C,S|T,2; N,T,9",
        jobs="job,due; A,2; B,2; C,9; N,3",
    )
    rows = [("A", 1, "S", 0), ("Gone", 1, "S", 2), ("B", 1, "S", 3), ("C", 1, "Sold", 0)]
    present = pd.DataFrame(rows, columns=["job", "operation", "machine", "start"])
    changes = Changes(shop, shop.schedule("B A C@T N"), present)
    assert changes.moved.drop(columns="operation").to_numpy().tolist() == [
        ["B", "order", "S", "S", 3, 0],
        ["C", "machine", "Sold", "T", 0, 0],
        ["A", "order", "S", "S", 0, 2],
    ]
    assert changes.jobs.set_index("job")["change"].to_dict() == {
        "A": "late",
        "B": "saved",
        "N": "new and late",
    }
    with pytest.raises(ValueError, match="no present plan"):
        Changes(shop, shop.schedule())
