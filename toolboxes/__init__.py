"""Evolution on DEAP toolboxes: fitness, individuals, operators, loops, the archive and the budget.

Nothing here knows of shops. Every loop also runs on a plain DEAP toolbox.
"""

from .algorithms import ALGORITHMS
from .algorithms.memetic import ea_memetic
from .algorithms.nsga2 import ea_nsga2
from .archive import ParetoArchive
from .budget import Budget
from .fitness import Infeasible, fitness_class
from .genomes import IntegerVector, Permutation, Repetition
from .individual import Individual
from .operators.catalogue import OPERATORS, register_operator
from .operators.crossover import cx_cycle, cx_job_order, cx_order, cx_relink, cx_uniform_order
from .operators.crowding import sel_crowded_tournament, sel_nsga2
from .operators.mutation import mut_exchange, mut_inversion, mut_reassign, mut_shift
from .run import Run

__all__ = [
    "ALGORITHMS",
    "OPERATORS",
    "Budget",
    "Individual",
    "Infeasible",
    "IntegerVector",
    "ParetoArchive",
    "Permutation",
    "Repetition",
    "Run",
    "cx_cycle",
    "cx_job_order",
    "cx_order",
    "cx_relink",
    "cx_uniform_order",
    "ea_memetic",
    "ea_nsga2",
    "fitness_class",
    "mut_exchange",
    "mut_inversion",
    "mut_reassign",
    "mut_shift",
    "register_operator",
    "sel_crowded_tournament",
    "sel_nsga2",
]
