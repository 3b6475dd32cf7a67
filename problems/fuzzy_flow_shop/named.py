"""The fuzzy example of Shahsavari Pour et al. (2014, Table 2), who take it from Lai and Wu."""

import pandas as pd

# By job and machine: a triangle's least, likeliest and greatest time.
_REGA10 = (
    ((6, 7, 13), (8, 11, 15), (5, 9, 18)),
    ((14, 18, 22), (24, 25, 26), (6, 15, 23)),
    ((15, 20, 23), (18, 26, 28), (8, 14, 20)),
    ((4, 8, 11), (8, 9, 12), (18, 25, 29)),
    ((9, 13, 17), (7, 10, 12), (10, 13, 19)),
    ((6, 7, 11), (6, 9, 13), (12, 16, 23)),
    ((17, 22, 28), (3, 9, 14), (26, 29, 30)),
    ((20, 25, 26), (16, 19, 22), (14, 17, 18)),
    ((6, 10, 13), (21, 27, 28), (5, 8, 9)),
    ((19, 21, 26), (18, 23, 27), (10, 11, 15)),
)


def rega10() -> pd.DataFrame:
    """Return the instance as a table of operations."""
    rows = [
        (job, machine, *triangle)
        for job, route in enumerate(_REGA10, 1)
        for machine, triangle in enumerate(route, 1)
    ]
    return pd.DataFrame(rows, columns=["job", "machine", "a", "b", "c"])
