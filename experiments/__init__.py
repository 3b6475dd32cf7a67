"""Problems and algorithms put together: single runs, studies, stored results and the command line."""

import lazy_loader

# Names load at first use, so that `shopfront --help` does not wait for numba and pandas.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
