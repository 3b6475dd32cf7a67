"""The benchmarks behind the manual's figures: `python -m shopfront.experiments.benchmarks --help`.

Each module's `run` returns a table with the columns of `measuring.COLUMNS`. They need the extra
`bench`, and a machine on which nothing else runs.
"""
