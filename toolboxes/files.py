"""Files written whole or not at all: under a temporary name first, and then renamed."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Make an error of the system name this file: a full disk's names none, or a temporary one."""
    try:
        yield
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, error.strerror, str(path)) from None


@contextmanager
def draft_in(folder: Path) -> Iterator[Path]:
    """Yield an unused path in a folder, for a file or a folder; what is left there at the end is removed."""
    folder.mkdir(parents=True, exist_ok=True)
    draft = folder / f".partial-{uuid.uuid4().hex}"
    try:
        yield draft
    finally:
        if draft.is_dir():
            shutil.rmtree(draft, ignore_errors=True)
        else:
            draft.unlink(missing_ok=True)


def write_whole(path: str | os.PathLike[str], content: str | bytes, *, durable: bool = False) -> Path:
    """Write or replace a file in one step, so that no reader meets half of it.

    Args:
        path: The file. Missing folders are made.
        content: Bytes, or text that is written as UTF-8.
        durable: Wait for the disk before renaming; without that, a power cut may leave an empty file.

    Returns:
        The path.
    """
    path = Path(path)
    with naming(path), draft_in(path.parent) as draft:
        with draft.open("wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        draft.replace(path)
    return path
