import pytest

from shopfront.problems.shop.named import flow_shop_names, job_shop_names
from shopfront.problems.shop.readers import read_flow_shop, read_job_shop
from tests.problems.tables.files import routes_of, times_of, write


def test_the_first_numbers_are_the_published_ones():
    assert [job[0] for job in times_of(read_flow_shop("ta001"))][:5] == [54, 83, 15, 71, 77]
    assert routes_of(read_job_shop("TA01"))["1"][:3] == [("6", 94), ("12", 66), ("4", 10)]
    assert routes_of(read_job_shop("ft06"))["1"][:3] == [("2", 1), ("0", 3), ("1", 6)]
    assert read_job_shop("la02").best_known == (("makespan", 655),)
    assert dict(read_flow_shop("ta001").best_known) == {"makespan": 1278, "total_flow_time": 14033}
    assert (len(job_shop_names()), len(flow_shop_names())) == (123, 121)


@pytest.mark.parametrize(("name", "hint"), [("la2", '"la02"'), ("ta001", "a flow shop"), ("zzz", "ft06")])
def test_an_unknown_name_gets_a_hint(name, hint):
    with pytest.raises(FileNotFoundError, match=hint):
        read_job_shop(name)


def test_a_file_wins_over_a_name_but_a_folder_of_results_does_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path, "1 2\n0 5 1 6\n", "la02")
    (tmp_path / "la03").mkdir()
    assert (times_of(read_job_shop("la02")), read_job_shop("la02").best_known) == ([[5, 6]], ())
    assert len(read_job_shop("la03").jobs) == 10
