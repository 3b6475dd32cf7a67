"""Evolution on DEAP toolboxes: fitness, individuals, operators, loops, the archive and the budget.

Nothing here knows of shops. Every loop also runs on a plain DEAP toolbox.
"""

from .algorithms import ALGORITHMS
from .algorithms.cps import ea_cps
from .algorithms.efga import ea_efga
from .algorithms.mefi import ea_mefi
from .algorithms.memetic import ea_memetic
from .algorithms.mogals import ea_mogals
from .algorithms.nsga2 import ea_nsga2
from .algorithms.rega import ea_rega
from .archive import ParetoArchive
from .budget import Budget
from .fitness import Infeasible, fitness_class
from .genomes import IntegerVector, Permutation, Repetition
from .individual import Individual
from .operators.catalogue import OPERATORS, register_operator
from .operators.crossover import cx_cycle, cx_job_order, cx_order, cx_relink, cx_uniform_order
from .operators.crowding import sel_crowded_tournament, sel_nsga2
from .operators.dominance import sel_gpsiff
from .operators.mutation import mut_exchange, mut_inversion, mut_reassign, mut_shift
from .operators.scalar import sel_random_weights, sel_ranking, sel_roulette
from .operators.uniform import mut_uniform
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
    "ea_cps",
    "ea_efga",
    "ea_mefi",
    "ea_memetic",
    "ea_mogals",
    "ea_nsga2",
    "ea_rega",
    "fitness_class",
    "mut_exchange",
    "mut_inversion",
    "mut_reassign",
    "mut_shift",
    "mut_uniform",
    "register_operator",
    "sel_crowded_tournament",
    "sel_gpsiff",
    "sel_nsga2",
    "sel_random_weights",
    "sel_ranking",
    "sel_roulette",
]
