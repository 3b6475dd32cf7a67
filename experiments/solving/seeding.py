"""Seeding the one source of randomness."""

import random
from collections.abc import Iterator
from contextlib import contextmanager

from ...toolboxes.checks import check_whole


@contextmanager
def seeded(seed: int | None) -> Iterator[int]:
    """Seed `random`, with a short new seed if none is given, and restore its state afterwards."""
    seed = random.SystemRandom().randrange(1_000_000) if seed is None else seed
    check_whole(0, seed=seed)
    state = random.getstate()
    random.seed(int(seed))
    try:
        yield int(seed)
    finally:
        random.setstate(state)
