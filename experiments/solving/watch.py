"""Watching a run: the progress bar, the notice of compilation, and Ctrl-C."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from numba.core import event
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

from ...toolboxes import Run
from ..results.terminal import number, printable, say, stderr


class Watcher:
    """The `observe` slot of a run. It keeps the run at hand, and shows it on a bar if it has one."""

    def __init__(self) -> None:
        self.run: Run | None = None
        self.bar: Progress | None = None
        self._shown_at = 0.0

    def observe(self, run: Run) -> None:
        """Take note of the run's state."""
        self.run = run
        if self.bar is not None and run.front and time.monotonic() > self._shown_at + 0.1:
            self._shown_at = time.monotonic()
            best = (f"{name} {number(run.logbook[-1][name])}" for name in run.logbook[0]["objectives"])
            status = printable(f"{len(run.front)} points; best {', '.join(best)}")
            self.bar.update(self.bar.task_ids[0], completed=run.progress, description=status)

    def interrupt(self, *_: object) -> None:
        """End the run at its next check; a second Ctrl-C does not wait."""
        if self.run is None or self.run.stop_reason == "interrupted":
            raise KeyboardInterrupt
        self.run.stop_reason = "interrupted"


class _CompilationNotice(event.Listener):
    def __init__(self) -> None:
        self._said = False

    def on_start(self, _: object) -> None:
        if not self._said:
            self._said = True
            say(
                "Compiling, which can take half a minute. It is kept, and not charged to the budget.",
                error=True,
            )

    def on_end(self, _: object) -> None:
        pass


@contextmanager
def watching(*, progress: bool) -> Iterator[Watcher]:
    """Turn Ctrl-C into an orderly stop and, if asked, show progress on a terminal."""
    watcher = Watcher()
    with ExitStack() as stack:
        main = threading.current_thread() is threading.main_thread()
        if main and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, watcher.interrupt)
            stack.callback(signal.signal, signal.SIGINT, signal.default_int_handler)
        if progress:
            stack.enter_context(event.install_listener("numba:compile", _CompilationNotice()))
        if progress and (console := stderr()).file.isatty():
            columns = (
                BarColumn(bar_width=20),
                TaskProgressColumn(),
                TextColumn("{task.description}", markup=False),
            )
            watcher.bar = stack.enter_context(Progress(*columns, console=console, transient=True))
            watcher.bar.add_task("", total=1.0)
        yield watcher
