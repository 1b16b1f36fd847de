"""The real window, set up as the program sets it up."""

import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from explorer.gui.app import sharing_threads
from explorer.gui.shell.preferences import Preferences
from explorer.gui.state.tasks import stop_all
from explorer.gui.window import MainWindow
from explorer.kernels import compiling_in_background, is_compiling


def application():
    app = QApplication.instance() or QApplication([])
    app.setStyle("Fusion")
    return app


def shown(widget, width, height):
    widget.resize(width, height)
    widget.show()
    assert QTest.qWaitForWindowExposed(widget)
    return widget


@contextmanager
def main_window():
    application()
    with tempfile.TemporaryDirectory() as home:
        window = shown(MainWindow(Preferences(Path(home))), 1360, 730)
        with sharing_threads(window), compiling_in_background():
            yield window
        window.document.history.setClean()
        window.close()
        stop_all(60)


def paint():
    """Deliver the layout and paint events that a change has posted."""
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    QApplication.processEvents()
    QApplication.processEvents()


def is_busy(window):
    runner = window.runner
    return runner.task.running or any(f.busy for f in window.analyses.automatic)


def settle(window):
    """Wait until the run, the analyses of the visible panels and the compiler are done."""
    paint()
    while is_busy(window) or is_compiling():
        time.sleep(0.005)
        paint()
