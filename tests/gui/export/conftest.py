import pytest
from PySide6.QtGui import QGuiApplication

from explorer.gui.export.dialog import ExportDialog
from explorer.gui.export.memory import ExportMemory


@pytest.fixture
def show(qtbot):
    """Opens the dialog on a subject."""
    dialogs = []

    def shown(subject, memory=None):
        dialogs.append(ExportDialog(subject, memory or ExportMemory(saved_in_instance=True)))
        dialogs[-1].show()
        return dialogs[-1]

    yield shown
    QGuiApplication.clipboard().clear()
    for dialog in dialogs:
        dialog.reject()
        dialog.deleteLater()
