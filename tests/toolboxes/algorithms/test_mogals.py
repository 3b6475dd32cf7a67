from shopfront.toolboxes import Budget, ea_mogals
from tests.toolboxes.algorithms.plain import plain_toolbox


def one_generation(rows, step, **parameters):
    """Genes are objective values, and only the local search changes them, by `step`."""
    toolbox = plain_toolbox(objectives=tuple)
    toolbox.register("mutate", lambda genes: (toolbox.Individual(step(*genes)),))
    start = [toolbox.Individual(row) for row in rows]
    population, _ = ea_mogals(start, toolbox, budget=Budget(generations=1), cxpb=0, mutpb=0, **parameters)
    return population, len(toolbox.seen) - len(rows)


def test_a_climb_goes_on_while_it_improves_and_ends_after_k_failures():
    population, evaluations = one_generation([[5, 5]] * 4, lambda a, b: (max(0, a - 1), b), neighbours=3)
    assert population == [[0, 5]] * 4
    assert evaluations == 4 * (5 + 3)


def test_a_child_climbs_in_the_direction_that_chose_its_parents():
    # Weights that chose one end of the front gain nothing from a jump to the other.
    population, evaluations = one_generation([[0, 1], [1, 0]] * 20, lambda a, b: (b, a), elite_size=0)
    assert evaluations == 40 * 2
    assert 10 < population.count([0, 1]) < 30


def test_elites_come_from_the_front():
    front = [[0, 9], [5, 5], [9, 0]]
    population, _ = one_generation(front + [[10, 10]] * 20, None, neighbours=0)
    assert sorted(population[:3]) == front
