"""Watching a run: the callback, the progress bar, the notice of compilation, and Ctrl-C."""

import signal
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

import numpy as np
from deap.base import Toolbox
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

from ...toolboxes import Run
from ...toolboxes.jit.events import on_first_compilation
from ..results.terminal import number, printable, say, stderr

Observer = Callable[[Run], object]


class Watcher:
    """The `observe` slot of a run. It stores the run, and updates the progress bar if there is one."""

    def __init__(self, earlier: Observer | None, callback: Observer | None) -> None:
        self._earlier, self._callback = earlier, callback
        self.run: Run | None = None
        self.bar: Progress | None = None
        self._shown_at = 0.0

    def observe(self, run: Run) -> None:
        """Take note of the run's state."""
        self.run = run
        if self._earlier is not None:
            self._earlier(run)
        if self._callback is not None and run.logbook:
            answer = self._callback(run)
            if isinstance(answer, bool | np.bool_) and answer:  # not the count that `file.write` returns
                run.stop_reason = run.stop_reason or "callback"
        if self.bar is not None and run.front and time.monotonic() > self._shown_at + 0.1:
            self._shown_at = time.monotonic()
            best = (f"{name} {number(run.logbook[-1][name])}" for name in run.logbook[0]["objectives"])
            status = printable(f"{len(run.front)} points; best {', '.join(best)}")
            self.bar.update(self.bar.task_ids[0], completed=run.progress, description=status)

    def stopping(self) -> bool:
        """Tell whether the run is being cut short, by the clock or from outside."""
        return self.run is not None and (self.run.stop_reason is not None or self.run.seconds_left <= 0)

    def interrupt(self, *_: object) -> None:
        """End the run at its next check; a second Ctrl-C does not wait."""
        if self.run is None or self.run.stop_reason == "interrupted":
            raise KeyboardInterrupt
        self.run.stop_reason = "interrupted"


def _announce_compilation() -> None:
    say(
        "Compiling, which can take up to a minute. It is not charged to the budget, and most is kept.",
        error=True,
    )


@contextmanager
def watching(toolbox: Toolbox, callback: Observer | None, *, progress: bool) -> Iterator[Watcher]:
    """Fill the slot `observe`, turn Ctrl-C into an orderly stop and, if asked, show progress."""
    if callback is not None and not callable(callback):
        raise ValueError(f"callback must be a function that takes the run, not {callback!r}.")
    watcher = Watcher(getattr(toolbox, "observe", None), callback)
    toolbox.register("observe", watcher.observe)
    with ExitStack() as stack:
        main = threading.current_thread() is threading.main_thread()
        if main and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, watcher.interrupt)
            stack.callback(signal.signal, signal.SIGINT, signal.default_int_handler)
        if progress:
            stack.enter_context(on_first_compilation(_announce_compilation))
        if progress and (console := stderr()).file.isatty():
            columns = (
                BarColumn(bar_width=20),
                TaskProgressColumn(),
                TextColumn("{task.description}", markup=False),
            )
            watcher.bar = stack.enter_context(Progress(*columns, console=console, transient=True))
            watcher.bar.add_task("", total=1.0)
        yield watcher
    if callback is not None and watcher.run is None:
        warnings.warn("The callback was never called: the loop does not use toolboxes.Run.", stacklevel=4)
