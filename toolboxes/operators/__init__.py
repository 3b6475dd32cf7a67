"""Crossover, mutation and selection, as plain functions in the manner of `deap.tools`."""
