"""Work that runs off the GUI thread."""

import threading
import time
from collections import deque
from collections.abc import Callable, Generator

from PySide6.QtCore import QObject, QTimer, Signal

from explorer.model.errors import InputError
from explorer.progress import Cancelled, Progress

Work = Callable[[Progress], object]
"""Returns its answer, or is a generator of ever better ones. It must not touch Qt."""


class _Run(threading.Thread):
    """One request. The GUI thread polls it, so no Qt object is ever used from two threads."""

    def __init__(self, work: Work) -> None:
        super().__init__(daemon=True)
        self.work = work
        self.wanted = True
        self.fraction = 0.0
        self.latest: deque[object] = deque(maxlen=1)
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            result = self.work(self.report)
            for answer in result if isinstance(result, Generator) else (result,):
                self.latest.append(answer)
                self.report(self.fraction)
        except Cancelled:
            pass
        except Exception as error:
            self.error = error
        finally:
            del self.work

    def report(self, fraction: float) -> None:
        if not self.wanted:
            raise Cancelled
        self.fraction = fraction


class Task(QObject):
    """A slot for one piece of work at a time. Replaced or cancelled work emits nothing.

    An `InputError` comes out as `failed`. Any other error is raised again in the GUI thread.
    """

    answered = Signal(object)
    progressed = Signal(float)
    failed = Signal(object)
    running_changed = Signal(bool)
    cancelled = Signal()
    """The user stopped the work."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._runs: list[_Run] = []
        self._timer = QTimer(self, interval=20)
        self._timer.timeout.connect(self._poll)
        runs = self._runs
        self.destroyed.connect(lambda: _drop(runs))

    @property
    def running(self) -> bool:
        return bool(self._runs)

    def start(self, work: Work, wait: float = 0.0) -> None:
        """Begin `work`. If it ends within `wait` seconds, it has answered when this returns."""
        _drop(self._runs)
        run = _Run(work)
        self._runs.append(run)
        run.start()
        self._timer.start()
        self.running_changed.emit(True)
        if wait:
            run.join(wait)
            self._poll()

    def cancel(self) -> None:
        """Stop the work at its next report of progress, and ignore its answer."""
        if self._runs:
            _drop(self._runs)
            self._timer.stop()
            self.running_changed.emit(False)

    def abandon(self) -> None:
        """Cancel on the user's behalf."""
        self.cancel()
        self.cancelled.emit()

    def _poll(self) -> None:
        if not self._runs:
            return
        run = self._runs[0]
        if run.is_alive():
            self.progressed.emit(run.fraction)
        else:
            self.cancel()
        if run.latest:
            self.answered.emit(run.latest.pop())
        if run.error is not None and run not in self._runs:
            if not isinstance(run.error, InputError):
                raise run.error
            self.failed.emit(run.error)


def _drop(runs: list[_Run]) -> None:
    while runs:
        runs.pop().wanted = False


def stop_all(seconds: float) -> bool:
    """Cancel all work and wait for it. Returns whether every thread has ended."""
    runs = [thread for thread in threading.enumerate() if isinstance(thread, _Run)]
    deadline = time.monotonic() + seconds
    for run in runs:
        run.wanted = False
    for run in runs:
        run.join(max(0.0, deadline - time.monotonic()))
    return not any(run.is_alive() for run in runs)
