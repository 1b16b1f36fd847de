import gc

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from explorer.gui import theme
from explorer.gui.tasks import stop_all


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
