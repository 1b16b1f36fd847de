import gc

import pytest
from PySide6.QtCore import QEvent, QTimer
from PySide6.QtWidgets import QApplication

from explorer.formats.samples import FIRST_SAMPLE
from explorer.gui.shell.preferences import Preferences
from explorer.gui.state.tasks import stop_all
from explorer.gui.widgets import theme
from explorer.gui.window import MainWindow
from tests.gui.driver import Driver


@pytest.fixture(autouse=True)
def clean_qt(qapp):
    """Fail a test that leaves a window open or a thread that will not stop."""
    qapp.setStyle("Fusion")
    theme.apply("light")
    gc.disable()  # As in the program: a worker thread must not be the one to free a Qt object.
    yield
    stopped = stop_all(60)
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    left_open = [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()]
    gc.collect()
    gc.enable()
    assert stopped
    assert not left_open


@pytest.fixture
def open_window(qtbot, tmp_path, clean_qt):
    """Opens windows that share fresh settings, and fails if one leaves a timer running."""
    windows = []

    def opened():
        windows.append(MainWindow(Preferences(tmp_path / "home")))
        windows[-1].resize(1360, 730)
        with qtbot.waitActive(windows[-1]):
            windows[-1].show()
        return Driver(windows[-1], qtbot)

    yield opened
    running = []
    for window in windows:
        window.parts.editor.view.finish_typing()
        window.document.history.setClean()
        window.close()
        running += [timer.parent() for timer in window.findChildren(QTimer) if timer.isActive()]
        window.deleteLater()
    assert not running


@pytest.fixture
def user(open_window):
    """A window on the first sample."""
    driver = open_window()
    driver.window.files.open(FIRST_SAMPLE, sample=True)
    assert driver.moment.is_end
    return driver
