"""Starting and ending the program."""

import gc
import os
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from types import TracebackType
from typing import Any

from PySide6.QtCore import (
    QMessageLogContext,
    QStandardPaths,
    QTimer,
    QtMsgType,
    qInstallMessageHandler,
)
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from explorer.bundled import RESOURCES
from explorer.formats.samples import FIRST_SAMPLE
from explorer.gui.display import why_no_window
from explorer.gui.shell.appearance import dress
from explorer.gui.shell.preferences import Preferences
from explorer.gui.state.tasks import stop_all
from explorer.gui.widgets.basic import ask
from explorer.gui.window import MainWindow
from explorer.kernels import compiling_in_background, is_compiling
from explorer.model.instance import Instance
from explorer.policies.loading import PolicySource
from explorer.policies.policy import Policy


def launch(
    file: str | None, overrides: Mapping[str, Any], policy: PolicySource | None = None
) -> int:
    """The program itself: a window on a file, or else on the first sample."""

    def load(window: MainWindow) -> None:
        settings = dict(overrides)
        if policy and (name := window.policy_files.load(policy)):
            settings["policy"] = name
        if not (file and window.files.open(Path(file), **settings)):
            window.files.open(FIRST_SAMPLE, sample=True, **settings)
            window.playback.first_arrival()

    _run(load)
    if not stop_all(1.0) or is_compiling():
        os._exit(0)  # The compiler cannot be interrupted, and nothing is left to save.
    return 0


def show(instance: Instance, own_policy: Policy | None) -> None:
    """A window for a script, which goes on once it is closed."""

    def load(window: MainWindow) -> None:
        if own_policy:
            window.runner.add_policy(own_policy)
        window.files.adopt(instance)

    _run(load)
    stop_all(30.0)


def _run(load: Callable[[MainWindow], None]) -> None:
    application = QApplication.instance() or _start_qt()
    place = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericConfigLocation)
    preferences = Preferences(
        Path(os.environ.get("SCHEDULE_EXPLORER_HOME") or f"{place}/schedule-explorer")
    )
    QApplication.setStyle("Fusion")
    dress(preferences)
    window = MainWindow(preferences)
    window.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    with sharing_threads(window), compiling_in_background(), reporting_errors(window):
        window.show()
        load(window)
        QTimer.singleShot(0, window, window.autosave.offer_recovery)
        application.exec()


def _start_qt() -> QApplication:
    """Qt aborts if it cannot reach a display. Say why in a sentence instead."""
    complaints: list[str] = []

    def listen(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
        complaints.append(message)
        if kind == QtMsgType.QtFatalMsg:
            reason = why_no_window(complaints[0].splitlines()[0])
            print(f"schedule-explorer: {reason}", file=sys.stderr, flush=True)
            os._exit(2)

    qInstallMessageHandler(listen)
    application = QApplication(["schedule-explorer"])
    qInstallMessageHandler(None)
    return application


@contextmanager
def sharing_threads(window: MainWindow) -> Iterator[None]:
    """Make workers yield soon, and collect garbage only here, where Qt objects may be freed."""

    def collect() -> None:
        counts = zip(gc.get_count(), gc.get_threshold(), strict=True)
        due = [generation for generation, (count, limit) in enumerate(counts) if count > limit]
        gc.collect(max(due, default=0))

    interval = sys.getswitchinterval()
    collecting = gc.isenabled()
    sys.setswitchinterval(0.0005)
    gc.disable()
    timer = QTimer(window, interval=500)
    timer.timeout.connect(collect)
    timer.start()
    try:
        yield
    finally:
        timer.stop()
        sys.setswitchinterval(interval)
        if collecting:
            gc.enable()


@contextmanager
def reporting_errors(window: MainWindow) -> Iterator[None]:
    """An unexpected error gets a dialog, once, from which the work can be saved."""
    seen: set[str] = set()

    def tell_user(problem: str) -> None:
        text = f"{problem}\n\nYour instance is intact."
        if ask(window, "Unexpected error", text, ("Save as…", "Carry on")) == "Save as…":
            window.files.save_as()

    def report(kind: type[BaseException], error: BaseException, at: TracebackType | None) -> None:
        if isinstance(error, KeyboardInterrupt):
            QTimer.singleShot(0, window, window.close)
            return
        details = "".join(traceback.format_exception(kind, error, at))
        if details not in seen:
            seen.add(details)
            if isinstance(error, MemoryError):
                problem = "There is not enough memory for this."
            else:
                print(details, file=sys.stderr)
                summary = f"{kind.__name__}: {error}"[:500]
                problem = f"Something went wrong inside the program:\n\n{summary}"
            # Later, because the error may have come in the middle of painting.
            QTimer.singleShot(0, window, lambda: tell_user(problem))

    before, sys.excepthook = sys.excepthook, report
    try:
        yield
    finally:
        sys.excepthook = before
