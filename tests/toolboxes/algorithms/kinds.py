"""A toolbox for each kind of individual in DEAP's tutorials and examples."""

import operator
import random
from array import array
from functools import partial

import numpy as np
from deap import base, creator, gp, tools

creator.create("KindFitness", base.Fitness, weights=(1.0, -1.0))
PRIMITIVES = gp.PrimitiveSet("kind", 1)
PRIMITIVES.addPrimitive(operator.add, 2)
PRIMITIVES.addPrimitive(operator.neg, 1)
PRIMITIVES.addEphemeralConstant("kind_digit", partial(random.randrange, 9))


class Knobs:
    """No container at all."""

    def __init__(self, values):
        self.left, self.right = values


def _class(name, container, **attributes):
    creator.create(f"Kind{name}", container, fitness=creator.KindFitness, **attributes)
    return getattr(creator, f"Kind{name}")


def _bits(size=8):
    return random.choices((0, 1), k=size)


def _reals():
    return [random.random() for _ in range(6)]


def _tree():
    return gp.PrimitiveTree(gp.genGrow(PRIMITIVES, 1, 3))


def _sums(genes):
    return sum(genes), sum(place * gene for place, gene in enumerate(genes))


def _with_strategy(kind):
    individual = kind(_reals())
    individual.strategy = _reals()
    return individual


def _on_a_member(change):
    def operate(*individuals):
        place = random.randrange(len(individuals[0]))
        for individual, member in zip(
            individuals, change(*(each[place] for each in individuals)), strict=True
        ):
            individual[place] = member
        return individuals

    return operate


def _swap_rows(one, other):
    one[0], other[0] = other[0].copy(), one[0].copy()
    return one, other


def _flip_cell(grid):
    grid[random.randrange(2)][random.randrange(4)] ^= 1
    return (grid,)


def _cross_sets(one, other):
    kept = set(one)
    one &= other
    other ^= kept
    return one, other


def _toggle(chosen):
    chosen ^= {random.randrange(9)}
    return (chosen,)


def _swap_counts(one, other):
    one["a"], other["a"] = other["a"], one["a"]
    return one, other


def _recount(counts):
    counts[random.choice("abc")] = random.randrange(9)
    return (counts,)


def _grow(genes):
    genes.append(random.randrange(3))
    return (genes,)


def _remix(genes):
    genes[:] = [random.choice(["relu", None]), genes[1] + random.random(), (random.randrange(3), 1)]
    return (genes,)


def _turn(knobs):
    knobs.left, knobs.right = knobs.right, random.random()
    return (knobs,)


def _tree_values(tree):
    return gp.compile(tree, PRIMITIVES)(3), len(tree)


_flip, _uniform = partial(tools.mutFlipBit, indpb=0.2), partial(tools.cxUniform, indpb=0.5)
_regrow = partial(gp.mutUniform, expr=partial(gp.genFull, min_=0, max_=1), pset=PRIMITIVES)
_List, _Array = _class("List", list), _class("Array", array, typecode="b")
_Numpy, _Set, _Dict = _class("Numpy", np.ndarray), _class("Set", set), _class("Dict", dict)
_Tree, _Knobs = _class("Tree", gp.PrimitiveTree), _class("Knobs", Knobs)
_Strategic = _class("Strategic", array, typecode="d", strategy=None)

# individual, evaluate, mate, mutate
KINDS = {
    "list": (lambda: _List(_bits()), _sums, tools.cxTwoPoint, _flip),
    "array": (lambda: _Array(_bits()), _sums, tools.cxTwoPoint, _flip),
    "numpy": (lambda: _Numpy(_bits()), lambda genes: (genes.sum(), genes[:3].sum()), _uniform, _flip),
    "numpy grid": (
        lambda: _Numpy([_bits(4), _bits(4)]),
        lambda grid: grid.sum(axis=1),
        _swap_rows,
        _flip_cell,
    ),
    "list of lists": (
        lambda: _List([_bits(4), _bits(4)]),
        lambda grid: [*map(sum, grid)],
        _swap_rows,
        _flip_cell,
    ),
    "permutation": (
        lambda: _List(random.sample(range(8), 8)),
        lambda order: (order[0], _sums(order)[1]),
        tools.cxPartialyMatched,
        partial(tools.mutShuffleIndexes, indpb=0.2),
    ),
    "strategy": (
        partial(_with_strategy, _Strategic),
        _sums,
        partial(tools.cxESBlend, alpha=0.1),
        partial(tools.mutESLogNormal, c=1.0, indpb=0.3),
    ),
    "any length": (lambda: _List(_bits(random.randint(1, 6))), _sums, tools.cxMessyOnePoint, _grow),
    "mixed": (
        lambda: _List([None, random.random(), (0, 1)]),
        lambda genes: (genes[1], genes[2][0] + (genes[0] is None)),
        _uniform,
        _remix,
    ),
    "set": (
        lambda: _Set(random.sample(range(9), 3)),
        lambda chosen: (len(chosen), sum(chosen)),
        _cross_sets,
        _toggle,
    ),
    "dict": (
        lambda: _Dict(a=random.randrange(9)),
        lambda counts: _sums([*counts.values()]),
        _swap_counts,
        _recount,
    ),
    "tree": (lambda: _Tree(_tree()), _tree_values, gp.cxOnePoint, _regrow),
    "list of trees": (
        lambda: _List([_tree(), _tree()]),
        lambda trees: np.add(*map(_tree_values, trees)),
        _on_a_member(gp.cxOnePoint),
        _on_a_member(_regrow),
    ),
    "object": (
        lambda: _Knobs(_reals()[:2]),
        lambda knobs: (knobs.left, knobs.right),
        lambda *both: both,
        _turn,
    ),
}


def toolbox_of(kind):
    """Return a toolbox with only the slots that every loop needs, and a function that draws individuals."""
    toolbox, (draw, *functions) = base.Toolbox(), KINDS[kind]
    for slot, function in zip(("evaluate", "mate", "mutate"), functions, strict=True):
        toolbox.register(slot, function)
    return toolbox, draw
