import csv
import itertools

import numpy as np
import pandas as pd
import pytest

from shopfront.problems import FlexibleShop, JobShop
from shopfront.problems.flexible_shop.engine.bounds import lower_bound
from shopfront.problems.flexible_shop.readers import read_flexible_shop
from shopfront.problems.planning import late_anyway, makespan_bound

from .shops import random_shop, shop_of

CALENDAR = "setting,value; start,2027-01-08 00:00; time_unit,hours"  # a Friday


@pytest.mark.parametrize(
    ("tables", "bound"),
    [
        ({"operations": "job,machine,duration,lag; A,S,2,5; A,M,1.5,9"}, 8.5),
        ({"operations": "job,machine,duration; A,S,2; A,M,4; A,P,1; B,T,3; B,M,4; B,Q,2"}, 11),
        ({"operations": "job,machine,duration; A,S|T,3; B,S|T,3; C,S|T,3; D,U,1"}, 5),
        ({"jobs": "job,quantity; A,6; B,6; C,6; D,6", "machines": "machine,speed; S,1; T,3"}, 6),
        ({"operations": "job,machine,duration; A,S,2; B,M,3", "precedences": "before,after; B,A"}, 5),
        ({"operations": "job,machine,duration,needs; A,S,2,X; B,M,3,X", "tools": "tool,count; X,1"}, 5),
        (
            {"operations": "job,machine,duration; A,S,5; B,S,5", "shifts": "days,from,to; Mon-Fri,8,16"}
            | {"settings": CALENDAR},
            82,
        ),
    ],
)
def test_each_part_of_the_bound(tables, bound):
    assert makespan_bound(shop_of(**tables)) == bound


def test_no_schedule_of_a_small_shop_beats_the_bound():
    tight = 0
    for seed in range(40):
        shop = random_shop(seed, jobs=3, machines=2, steps=2, objectives="makespan")
        genes = np.array(list(itertools.islice(shop.genome, 3000)), np.int32)
        best, bound = shop.evaluate_all(genes)[0].min(), makespan_bound(shop)
        assert bound <= best + 1e-9, seed
        tight += bound >= 0.9 * best
    assert tight > 20


def test_a_job_is_late_anyway_for_its_own_route_alone():
    shop = shop_of(
        operations="job,machine,duration,setup; A,S,4,2; A,M,3,1; B,S,5,; C,S,5,; D,M,1,",
        jobs="job,due; A,8; B,5; C,; D,9",
        precedences="before,after; A,D",
    )
    assert late_anyway(shop).to_numpy().tolist() == [["A", 9, 8], ["D", 10, 9]]
    assert late_anyway(JobShop.from_arrays([[1, 2]], [[2, 3]], due=[4]))["earliest_end"].tolist() == [5]


def test_no_published_makespan_beats_the_bound(shared):
    def rows(folder):
        with (shared / "data" / folder / "figures.csv").open() as file:
            return list(csv.DictReader(file))

    known = [
        (read_flexible_shop(shared / "data/flexible-shop" / row["file"]), row["best_makespan"])
        for row in rows("flexible-shop")
    ]
    known += [
        (read_flexible_shop(shared / "data/job-shop/instances" / row["name"]), row["best_makespan"])
        for row in rows("job-shop")
    ]
    for row in rows("flexible-shop/hybrid-flow-shop"):
        times = pd.read_csv(shared / "data/flexible-shop/hybrid-flow-shop" / f"{row['name']}.csv")
        machines = pd.DataFrame({"machine": times.columns[1:], "count": row["machines_by_stage"].split()})
        known.append((read_flexible_shop({"times": times, "machines": machines}), row["pyjobshop_900s"]))
        assert lower_bound(known[-1][0]) >= int(row["lower_bound"])
    for row in rows("flexible-shop/plants")[:2]:
        known.append(
            (FlexibleShop.read(shared / "data/flexible-shop/plants" / row["name"]), row["annealing_makespan"])
        )
    known += [
        (read_flexible_shop(row["name"]), row["best_makespan"])
        for row in rows("flow-shop")
        if row["name"][:2] == "ta"
    ]
    shares = [lower_bound(data) / float(best) for data, best in known]
    assert max(shares) == 1
    assert np.median(shares) > 0.9
