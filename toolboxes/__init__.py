"""Evolution on DEAP toolboxes: fitness, individuals, operators, loops, the archive and the budget.

Nothing here knows of shops. Every loop also runs on a plain DEAP toolbox.
"""

import lazy_loader

# Names load on first use, so that a command can check its arguments before numba and DEAP are imported.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
