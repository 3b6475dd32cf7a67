"""How a run ends. This file imports little, so that a worker which lacks a package can still say so."""

import pickle
import traceback
from typing import NamedTuple


class RunFailure(NamedTuple):
    """Why a run gave no result. A `mistake` is a ValueError, as a setting out of its range raises."""

    cause: str
    details: str = ""
    mistake: bool = False


RunOutcome = dict[str, bytes] | RunFailure


class RunsFailedError(RuntimeError):
    """Some runs of a study failed. The others are stored and summarised."""


def run_packed(packed: bytes, seed: int) -> RunOutcome:
    """Run a pickled job."""
    try:
        job = pickle.loads(packed)
    except Exception as error:
        cause = f"The worker cannot load the run: {error}. Install the same packages on every machine."
        return RunFailure(cause, traceback.format_exc())
    outcome: RunOutcome = job(seed)
    return outcome
