"""`shopfront report`."""

from pathlib import Path
from typing import Annotated

import typer

from .arguments import Workers


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder of a study or of one result.")],
    workers: Workers = None,
) -> None:
    """Rebuild report.html from stored results, and for a study its tables and figures too."""
    from ..results.terminal import say
    from ..solving.cores import cores_to_use
    from ..studies.manifest import MANIFEST

    cores = cores_to_use(workers)
    if (folder / MANIFEST).is_file():
        from ..studies.folder import locked
        from ..studies.processes import local_workers
        from ..studies.results import StudyResult
        from ..studies.summary import load_libraries, write_summary

        with locked(folder), local_workers(cores) as local:
            load_libraries(local, report=True)
            result = StudyResult(folder)
            write_summary(result, report=True, workers=local)
        if len(result.missing):
            say(f"Runs missing: {len(result.missing):,}. `shopfront run` does them.", error=True)
    elif (folder / "run.json").is_file():
        _rebuild(folder)
    else:
        raise FileNotFoundError(
            f"{folder} holds no study and no result. Name the --out folder of `shopfront run` or `solve`."
        )
    say(f"Wrote {folder / 'report.html'}.")


def _rebuild(folder: Path) -> None:
    from ..results.plain_report import write_plain_report
    from ..results.report import write_report
    from ..results.result import Result
    from ..results.schedules import decode_all
    from ..results.storage import stored_schedules

    result = Result.load(folder)
    if result.from_toolbox:
        write_plain_report(result, folder / "report.html")
        return
    problem, solutions = result.problem, result.front["solution"]
    schedules = stored_schedules(folder) if problem is None else decode_all(problem, solutions)
    write_report(result, folder / "report.html", schedules)
