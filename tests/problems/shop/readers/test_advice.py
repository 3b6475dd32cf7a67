"""An option is named only if it leads to the shop that the file holds."""

import numpy as np
import pytest

from shopfront.problems.shop.readers import read_flow_shop, read_job_shop
from tests.problems.tables.files import times_of, write

RELDUE = "3 2 / 0 4 1 6 / 0 2 1 7 / 0 5 1 1 / Reldue / -1 12 -1 3 / 2 9 -1 -1 / -1 -1 -1 2"
PARADISEO = "2 / 3 / 873654221 / 0 / 30 / 4 6 1 / 1 / 25 / 2 7 5"


def saved(folder, text):
    return write(folder, text.replace(" / ", "\n") + "\n", "shop.txt")


@pytest.mark.parametrize("read", [read_job_shop, read_flow_shop])
@pytest.mark.parametrize(
    "text",
    [
        "3 2 0.2 0.8 / 11 / 17 / 14 / 5 2 7 / 3 8 1",
        "2 / 3 / 4 1 7 / 2 8 5 / 2 / 3 / 6 6 1 / 9 2 4",
        "3 2 / 4 1 / 2 8 / 6 6 / 20 30 25 / 1 2 1",
        'Job,Machines,Times / A,"1,2,3","4,5,6" / B,"2,1,3","1,1,2"',
        "Order;Path / A;Saw(3) > Mill(2) / B;Mill(4) / C;Saw(1) > Oven(2)",
    ],
)
def test_an_unknown_layout_is_called_so_and_the_example_loads(tmp_path, read, text):
    with pytest.raises(ValueError, match="layout is unknown") as caught:
        read(saved(tmp_path, text))
    sentence, *example = str(caught.value).splitlines()
    assert "=" not in sentence.removeprefix(str(tmp_path))
    assert times_of(read(saved(tmp_path, " / ".join(example)))) == [[3, 2]]


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("job,Saw,Mill / A,1,2 / B,3,4 / C,5,6", "as a flow shop"),
        ("3 4 / 1 5 2 6 / 4 4 8 1 / 9 3 2 2", "as a flow shop"),
        ("2;5;1;3 / 1;4;3;9 / 3;2;2;7", "unknown"),
        ("Job,Route,Due / A,Saw 3 Mill 2,9 / B,Mill 4,7 / C,Saw 1,8", "unknown"),
        ("Ordre,Poste,Temps / A,Saw,3 / A,Mill,2 / B,Saw,4", "columns="),
        ("j,k,p / 1,1,3 / 1,2,2 / 2,2,4", "columns="),
        ("job,machine,Temps / A,Saw,3 / B,Mill,2 / C,Oven,4", 'columns="duration'),
        ("job,machine / A,Saw / A,Mill", r'no column "duration".*Add it\.$'),
        ("job,op,machine,time / A,1,Saw,3 / A,1,Laser,2", r"flexible-shop(?!.*ignore)"),
    ],
)
def test_what_a_job_shop_advises(tmp_path, text, advice):
    with pytest.raises(ValueError, match=advice):
        read_job_shop(saved(tmp_path, text))


@pytest.mark.parametrize("size", ["", "2 3 / ", "3 2 / "])
def test_rows_that_could_be_either_name_the_other_way(tmp_path, size):
    path = saved(tmp_path, size + "4 9 2 / 8 1 6")
    shop = read_flow_shop(path)
    other = "jobs" if size == "3 2 / " else "machines"
    assert f"rows={other} gives {len(shop.machines)} jobs" in shop.reading
    turned = read_flow_shop(path, rows=other)
    assert times_of(turned) == np.transpose(times_of(shop)).tolist()
    assert "rows=" not in turned.reading


def test_the_published_layouts_with_due_dates(tmp_path):
    shop = read_flow_shop(saved(tmp_path, RELDUE))
    assert times_of(shop) == [[4, 6], [2, 7], [5, 1]]
    np.testing.assert_array_equal(
        [shop.release, shop.due, shop.weight], [[0, 2, 0], [12, 9, np.nan], [3, 1, 2]]
    )
    shop = read_flow_shop(saved(tmp_path, PARADISEO))
    assert (times_of(shop), shop.due.tolist()) == ([[4, 6, 1], [2, 7, 5]], [30, 25])


@pytest.mark.parametrize("text", [RELDUE, PARADISEO])
def test_a_published_layout_that_is_cut_short_is_refused(tmp_path, text):
    for cut in (text.rpartition(" / ")[0], text[:-2]):
        with pytest.raises(ValueError, match=r"whole|four numbers"):
            read_flow_shop(saved(tmp_path, cut))
