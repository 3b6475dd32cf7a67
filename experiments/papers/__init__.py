"""The papers' experiments, a script each. They import `shopfront` by name, so that a copy runs anywhere."""

PAPERS = ("mefi", "efga", "rega", "cps")
