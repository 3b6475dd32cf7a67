"""Seeding the one source of randomness, and NumPy's beside it for toolboxes that draw from that."""

import random
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any

import numpy as np

from ...toolboxes.checks import check_whole

_NUMPY: Any = np.random  # its global generator, which is what DEAP's users and `selNSGA3` draw from


def new_seed() -> int:
    """Draw a seed that is short enough to type."""
    return random.SystemRandom().randrange(1_000_000)


@contextmanager
def seeded(seed: int | None, *, numpy: bool = False) -> Iterator[int]:
    """Seed `random`, with a new seed if none is given, and restore its state afterwards."""
    seed = new_seed() if seed is None else seed
    check_whole(0, seed=seed)
    with ExitStack() as stack:
        stack.callback(random.setstate, random.getstate())
        random.seed(int(seed))
        if numpy:
            stack.callback(_NUMPY.set_state, _NUMPY.get_state())
            _NUMPY.seed(int(seed) % 2**32)
        yield int(seed)


def random_state() -> dict[str, Any]:
    """Return the state of both generators, in parts of which most draws change only the small ones."""
    _, words, gauss = random.getstate()
    _, numpy_words, *numpy_place = _NUMPY.get_state()
    own = {"words": words[:-1], "place": words[-1], "gauss": gauss}
    return own | {"numpy_words": numpy_words.tolist(), "numpy_place": numpy_place}


def restore_random_state(state: Mapping[str, Any]) -> None:
    """Put back what `random_state` returned."""
    random.setstate((random.getstate()[0], (*state["words"], state["place"]), state["gauss"]))
    _NUMPY.set_state(("MT19937", state["numpy_words"], *state["numpy_place"]))
