"""The default crossover and mutation of each representation."""

from functools import partial

from deap import tools
from deap.base import Toolbox

from ..toolboxes.genomes import Genome, IntegerVector, Parts, Repetition
from ..toolboxes.operators.catalogue import register_operator
from ..toolboxes.operators.crossover import cx_relink
from ..toolboxes.operators.parts import cx_parts


def register_variation(toolbox: Toolbox, genome: Genome) -> None:
    """Fill `mate` and `mutate` with the representation's usual operators, and `relink` if it has an order."""
    if isinstance(genome, Parts):
        register_operator(toolbox, "mate", "cx_parts")
        register_operator(toolbox, "mutate", "mut_parts")
        blend = partial(tools.cxUniform, indpb=0.375)  # as far as `cx_relink` goes on average
        blends = {
            name: cx_relink if isinstance(part, Repetition) else blend for name, part in genome.parts.items()
        }
        toolbox.register("relink", cx_parts, genome=genome, **blends)
    elif isinstance(genome, IntegerVector):
        register_operator(toolbox, "mate", "cxTwoPoint")
        register_operator(toolbox, "mutate", "mut_reassign")
    else:
        register_operator(toolbox, "mate", "cx_order")
        register_operator(toolbox, "mutate", "mut_inversion")
        toolbox.register("relink", cx_relink)
