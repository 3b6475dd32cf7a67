"""Logbooks and fronts in; indicators, statistics, figures and reports out."""

import lazy_loader

# Names load on first use, so that a run which draws nothing never imports matplotlib or scipy.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
