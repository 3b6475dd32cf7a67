"""Operators as students write them, sound and faulty."""

import random
from random import sample

import numpy as np


def two_cuts(size):
    start, last = sorted(sample(range(size), 2))
    return start, last + 1


def linear_order(mother, father):
    start, end = two_cuts(len(mother))

    def child(own, other):
        rest = [gene for gene in other if gene not in own[start:end]]
        return rest[:start] + own[start:end] + rest[start:]

    return child(mother, father), child(father, mother)


def textbook_pmx(mother, father):
    start, end = two_cuts(len(mother))

    def child(own, other):
        genes, segment = list(own), other[start:end]
        for place in (*range(start), *range(end, len(own))):
            while genes[place] in segment:
                genes[place] = own[start + segment.index(genes[place])]
        genes[start:end] = segment
        return genes

    return child(mother, father), child(father, mother)


def three_places(mother, father):
    for place in random.sample(range(len(mother)), 3):
        mother[place], father[place] = father[place], mother[place]
    return mother, father


def reverse_anew(individual):
    start, end = two_cuts(len(individual))
    return (individual[:start] + individual[start:end][::-1] + individual[end:],)


def scramble_anew(individual):
    start, end = two_cuts(len(individual))
    segment = individual[start:end]
    random.shuffle(segment)
    return (individual[:start] + segment + individual[end:],)


def with_numpy(individual):
    individual[:] = np.random.default_rng().permutation(individual).tolist()
    return (individual,)


def order_child(own, other, start, end):
    own = list(own)
    rest = [gene for gene in other if gene not in own[start:end]]
    return rest[:start] + own[start:end] + rest[start:]


def inner_cuts(mother, father):
    cuts = sorted(sample(range(1, len(mother)), 2))
    mother[:], father[:] = order_child(mother, father, *cuts), order_child(father, mother, *cuts)
    return mother, father


def cuts_of_their_own(mother, father):
    first, second = list(mother), list(father)
    mother[:] = order_child(first, second, *two_cuts(len(mother)))
    father[:] = order_child(second, first, *two_cuts(len(mother)))
    return mother, father


def head_and_tail(mother, father):
    """Sound, though both children keep a part of the mother."""
    size = len(mother)
    cut = random.randrange(size)
    mother[:], father[:] = order_child(mother, father, 0, cut), order_child(mother, father, cut, size)
    return mother, father


def does_nothing(mother, father):
    return father, mother


def forgets_to_write_back(mother, father):
    inner_cuts(list(mother), list(father))
    return mother, father


def writes_one_back(mother, father):
    return inner_cuts(mother, list(father))[0], father


def shuffles(mother, father):
    random.shuffle(mother)
    random.shuffle(father)
    return mother, father


def reverses_each(mother, father):
    return *reverse_anew(mother), *reverse_anew(father)


def overwrites_early(mother, father):
    cuts = two_cuts(len(mother))
    mother[:] = order_child(mother, father, *cuts)
    father[:] = order_child(father, mother, *cuts)
    return mother, father


def blends_early(mother, father):
    for place in range(len(mother)):
        mother[place] = 0.7 * mother[place] + 0.3 * father[place]
        father[place] = 0.7 * father[place] + 0.3 * mother[place]
    return mother, father
