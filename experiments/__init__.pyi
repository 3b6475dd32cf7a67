from . import teaching
from .results.result import Result
from .solving.replaying import journaled
from .solving.solve import solve
from .studies.launch import run_study
from .studies.results import StudyResult
from .studies.study import Study

__all__ = [
    "Result",
    "Study",
    "StudyResult",
    "journaled",
    "run_study",
    "solve",
    "teaching",
]
