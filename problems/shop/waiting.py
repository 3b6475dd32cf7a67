"""Deliberate waiting in a solution's text: `7@650` holds job 7's last operation back until time 650.

An individual keeps these times, a job each, in its attribute `holds`.
"""

import math
from collections.abc import Sequence

import numpy as np

from ...toolboxes.individual import Individual
from ...toolboxes.jit import Floats
from ..solutions import quote


def hold_matrix(individuals: Sequence[Individual], jobs: int) -> Floats:
    """Return a row of holds for each individual, zero where a job does not wait."""
    holds = np.zeros((len(individuals), jobs))
    for row, individual in enumerate(individuals):
        if hasattr(individual, "holds"):
            holds[row] = individual.holds
    return holds


def split_holds(words: Sequence[str], labels: Sequence[str]) -> tuple[list[str], Floats]:
    """Take the times off a solution's words; return the bare labels and the hold of each job."""
    job_of = {label: job for job, label in enumerate(labels)}
    bare, holds = list(words), np.zeros(len(labels))
    timed = [place for place, word in enumerate(words) if word not in job_of]
    for place in timed:
        label, _, time = words[place].rpartition("@")
        if label in job_of:
            bare[place], holds[job_of[label]] = label, _time(words[place], time)
    last_place = dict(zip(bare, range(len(bare)), strict=True)) if timed else {}
    for place in timed:
        if bare[place] in job_of and place != last_place[bare[place]]:
            raise ValueError(f'In the solution, "{words[place]}": only the last operation of a job can wait.')
    return bare, holds


def join_holds(individual: Individual, holds: Floats, labels: Sequence[str]) -> str:
    """Write a solution with its holds."""
    quoted = [quote(label) for label in labels]
    words = list(map(quoted.__getitem__, individual))
    last_place = dict(zip(individual, range(len(words)), strict=True)) if any(holds) else {}
    for job, place in last_place.items():
        if job < len(holds) and holds[job] > 0:  # a flow shop's separator is no job
            word = f"{labels[job]}@{np.format_float_positional(holds[job], trim='-')}"
            while word in labels:  # another job is called just that
                word += "0" if "." in word.rpartition("@")[2] else ".0"
            words[place] = quote(word)
    return " ".join(words)


def _time(word: str, text: str) -> float:
    try:
        time = float(text)
    except ValueError:
        time = math.nan
    if not 0 <= time < 1e15:
        raise ValueError(f'In the solution, "{word}": write a time of at least 0 after the "@".')
    return time
