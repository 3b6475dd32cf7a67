"""The worked examples of a course come out, with cuts and positions that the teacher chooses."""

import numpy as np
import pandas as pd
import pytest

from shopfront import problems, toolboxes
from shopfront.experiments.teaching import explain, explain_decoder

from . import students

A, B = "1 2 3 4 5 6 7 8 9", "4 5 2 1 8 7 6 9 3"


def texts(shown):
    return ["".join(child) for child in shown.children]


@pytest.mark.parametrize(
    ("operator", "chosen", "children"),
    [
        ("cx_pmx", {"cuts": (3, 7)}, ["423187659", "182456793"]),
        (students.textbook_pmx, {"cuts": (3, 7)}, ["423187659", "182456793"]),
        ("cxOrdered", {"cuts": (3, 7)}, ["345187692", "218456793"]),
        ("cx_order", {"cuts": (0, 3)}, ["452678913", "123876945"]),
        ("cx_order", {"cuts": (6, 9)}, ["124578693", "452163789"]),
        (students.inner_cuts, {"cuts": (3, 7)}, ["218456793", "234187659"]),
        ("cxOnePoint", {"cuts": 2}, ["122187693", "453456789"]),
        ("cxUniform", {"positions": (1, 2, 9)}, ["122187699", "453456783"]),
        ("cx_uniform_order", {"positions": (2, 5, 6, 9)}, ["421856739", "152487693"]),
    ],
)
def test_crossovers(operator, chosen, children):
    shown = explain(operator, A, B, **chosen)
    assert texts(shown) == children
    assert texts(explain(operator, A, B, seed=shown.seed)) == children


@pytest.mark.parametrize(
    ("operator", "chosen", "child"),
    [
        ("mut_exchange", {"positions": (2, 5)}, "153426789"),
        ("mut_shift", {"positions": (2, 5)}, "134526789"),
        ("mut_shift", {"positions": (5, 2)}, "152346789"),
        ("mut_inversion", {"positions": (2, 5)}, "154326789"),
        ("mutInversion", {"cuts": (2, 7)}, "127654389"),
    ],
)
def test_mutations(operator, chosen, child):
    assert texts(explain(operator, A, **chosen)) == [child]


@pytest.mark.parametrize(
    ("operator", "chosen", "message"),
    [
        ("cx_order", {"cuts": (1, 7)}, "from 0 to 4"),
        ("cx_order", {"cuts": 2, "positions": 2}, "not both"),
        ("cx_cycle", {"cuts": (1, 3)}, "never seen to cut"),
    ],
)
def test_places_that_cannot_be_had(operator, chosen, message):
    with pytest.raises(ValueError, match=message):
        explain(operator, size=4, **chosen)


def test_an_operators_own_argument_of_that_name_still_reaches_it():
    def rotate(individual, cuts=1):
        return (individual[cuts:] + individual[:cuts],)

    assert texts(explain(rotate, "1 2 3 4", cuts=3)) == ["4123"]


def test_pmx_shows_its_mapping_and_the_textbooks_children_beside_deaps():
    parents = A, "9 3 7 8 2 6 5 1 4"
    textbook, deaps = (explain(name, *parents, cuts=(3, 7)) for name in ("cx_pmx", "cxPartialyMatched"))
    assert textbook.mapping == deaps.mapping == [("4", "8"), ("5", "2"), ("6", "6"), ("7", "5")]
    assert texts(textbook) == ["173826549", "932456718"] != texts(deaps)
    assert textbook.table.query("child == 1 and how == 'mapped'")["gene"].tolist() == ["7", "4"]
    assert "textbook 1" in str(deaps)
    assert "4 ↔ 8" in deaps.plot().get_xlabel()
    assert explain("cx_order", *parents, cuts=(3, 7)).mapping == []


@pytest.mark.parametrize("operator", ["sel_nsga2", "selNSGA2"])
def test_the_crowding_distance_says_why_a_point_of_the_first_rank_is_dropped(operator):
    shown = explain(operator, "0 10", "1 8", "2 7", "6 2", "10 0", "9 9", k=4)
    assert shown.table["crowding"][:5].tolist() == pytest.approx([np.inf, 0.5, 1.1, 1.5, np.inf])
    assert "smallest distances are dropped: 2 (0.50)." in str(shown)
    assert "2 (0.50)" in [text.get_text() for text in shown.figure().axes[0].texts]
    assert "crowding" not in explain("selRandom", size=50).table


class ParallelMachines(problems.Problem):
    """Its order is the second of three parts, and its schedule counts the jobs from 0."""

    def __init__(self):
        two = toolboxes.IntegerVector([2] * 4)
        super().__init__(
            toolboxes.Parts(line=two, order=toolboxes.Permutation(4), pace=two), built_in=["makespan"]
        )

    def measure(self, genes):
        return np.array([[self.decode(row)["end"].max()] for row in genes])

    def decode(self, individual):
        line, order, pace = np.reshape(individual, (3, 4))
        free, rows = [0, 0], []
        for job in order:
            rows.append((job, line[job], free[line[job]], free[line[job]] + 2 - pace[job]))
            free[line[job]] = rows[-1][-1]
        return pd.DataFrame(rows, columns=["job", "machine", "start", "end"])


def test_the_decoder_of_a_genome_of_parts():
    shown = explain_decoder(ParallelMachines(), "1 1 2 1 | 4 3 1 2 | 1 2 1 2")
    assert shown.table[["step", "job", "end"]].to_numpy().tolist() == [
        [1, 3, 1],
        [2, 2, 2],
        [3, 0, 3],
        [4, 1, 4],
    ]
    assert shown.table["settled"].all()
    assert "[3]" in shown.figure().axes[1].get_title("left")


def test_typed_parents_of_three_parts():
    assert "people from place 7" in str(explain("mut_parts", "A B C | 1 2 1 | 2 2 1", seed=1))
