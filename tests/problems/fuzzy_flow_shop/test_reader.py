import pytest

from shopfront.problems import FuzzyFlowShop


def load(tmp_path, text):
    (tmp_path / "shop.csv").write_text(text)
    return FuzzyFlowShop.load(tmp_path / "shop.csv")


@pytest.mark.parametrize(
    "text",
    [
        'job,Saw,Mill\n007,"(1, 2, 3, 4)","(1.5, 2, 6)"\nB,5,"(0, 1, 1, 2; 0.5)"\n',
        "Plan for May\n\nOrder,Saw,Mill,Notes\n007,(1,2,3,4),(1.5,2,6),rush\nB,5,(0,1,1,2:0.5),\n",
        "job;Saw;Mill\n007;(1; 2; 3; 4);(1,5; 2; 6)\nB;5;(0; 1; 1; 2; 0,5)\n",
        "job\tSaw\tMill\n007\t1,2,3,4\t[1.5 2 6]\nB\t5\t(0, 1, 2; 0.5)\n",
        'machine,007,B\nSaw,"(1, 2, 3, 4)",5\nMill,"(1.5, 2, 6)","(0, 1, 1, 2; 0.5)"\n',
        "job,machine,a,b,c,d,w\n007,Saw,1,2,3,4,\n007,Mill,1.5,2,6,,1\nB,Saw,5,5,5,5,1\nB,Mill,0,1,1,2,0.5\n",
        "job,machine,time\n007,Saw,(1,2,3,4)\nB,Saw,5\n007,Mill,(1.5,2,6)\nB,Mill,(0,1,2;0.5)\n",
    ],
)
def test_every_layout_gives_the_same_shop(tmp_path, text):
    data = load(tmp_path, text).data
    assert (data.jobs, data.machines) == (("007", "B"), ("Saw", "Mill"))
    assert data.durations.transpose(1, 2, 0).tolist() == [
        [[1, 2, 3, 4], [1.5, 2, 2, 6]],
        [[5] * 4, [0, 1, 1, 2]],
    ]
    assert data.heights.tolist() == [[1, 1], [1, 0.5]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('job,Saw\nA,"(1, 2, 3)"\nB,"(5, 4, 6)"\n', r'line 3, column "Saw".*\(5, 4, 6\) is out of order'),
        ("job,machine,a,b,c,d\nA,Saw,1,3,2,4\n", r'line 2: job "A" on machine "Saw".*out of order'),
        ("job,machine,a,b,c,d,w\nA,Saw,1,2,3,4,2\n", "line 2.*height"),
        ('job,Saw\nA,"(1, 2, 3)"\nB,"(-1, 2, 3)"\n', "negative"),
        ('job,Saw\nA,"(1, 2, 3)"\nB,"(1, 2)"\n', "not a fuzzy number"),
        ('job,Saw\nA,"(1, 2, 3)"\nB,"(1,5, 6, 7)"\n', "decimal commas"),
        (
            "job,machine,a,b,c\nA,Saw,1,2,3\nA,Mill,1,2,3\nB,Saw,1,2,3\n",
            'job "B" has no time on machine "Mill"',
        ),
    ],
)
def test_bad_input_is_refused_by_name(tmp_path, text, message):
    with pytest.raises(ValueError, match=message):
        load(tmp_path, text)


def test_a_crisp_file_is_a_fuzzy_shop(tmp_path):
    assert load(tmp_path, "job,Saw,Mill\nA,3,4\nB,2,5\n").describe()["makespan"] == [12] * 4
