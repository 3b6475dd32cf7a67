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
