"""Three ways to turn a trapezoid (a, b, c, d) of height w into one number; less is better."""

import math

from ...toolboxes.checks import unknown
from ...toolboxes.jit import inner

RANKINGS = ("gyration", "expected", "centroid")
GYRATION, EXPECTED, CENTROID = range(3)


def ranking_number(name: str) -> int:
    """Return a ranking's place in `RANKINGS`, which is how kernels know it."""
    if name not in RANKINGS:
        raise unknown("ranking", name, RANKINGS)
    return RANKINGS.index(name)


@inner
def rank(a: float, b: float, c: float, d: float, w: float, ranking: int) -> float:
    """Rank a trapezoid; a crisp number counts as the limit of a narrow triangle."""
    if ranking == EXPECTED:
        return (a + b + c + d) / 4
    # The areas of the rising side, the top and the falling side, at a height of 1.
    rise, top, fall = (b - a) / 2, c - b, (d - c) / 2
    area = rise + top + fall
    if area <= 0:
        return a if ranking == CENTROID else a * w / math.sqrt(6)
    if ranking == CENTROID:
        return (rise * (a + 2 * b) / 3 + top * (b + c) / 2 + fall * (2 * c + d) / 3) / area
    # Eq. 5 to 15 of Shahsavari Pour et al. (2014): the moments of inertia, and the radii's product.
    about_x = w * w * (rise / 6 + top / 3 + fall / 6)
    about_y = rise * (a * a + 2 * a * b + 3 * b * b) / 6 + top * (b * b + b * c + c * c) / 3
    about_y += fall * (3 * c * c + 2 * c * d + d * d) / 6
    return math.sqrt(about_x * about_y) / area
