"""The field in which a cell is typed."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit, QWidget


class CellEntry(QLineEdit):
    """Leaves to the table the keys that it has no use for, as a spreadsheet's cell does."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, maxLength=2**30)
        self.setAccessibleName("Cell entry")

    def event(self, event: QEvent) -> bool:
        is_shortcut = event.type() == QEvent.Type.ShortcutOverride
        if is_shortcut and isinstance(event, QKeyEvent) and self._is_for_the_window(event):
            return False
        return super().event(event)

    def _is_for_the_window(self, event: QKeyEvent) -> bool:
        if event.matches(QKeySequence.StandardKey.Undo):
            return not self.isUndoAvailable()
        if event.matches(QKeySequence.StandardKey.Paste):
            pasted = QGuiApplication.clipboard().text().strip()
            return "\t" in pasted or "\n" in pasted  # Several cells.
        # On Linux a line edit would take these to delete text, and not to add a machine or export.
        keys = (Qt.Key.Key_K, Qt.Key.Key_D, Qt.Key.Key_E)
        return event.key() in keys and event.modifiers() == Qt.KeyboardModifier.ControlModifier

    def keyPressEvent(self, event: QKeyEvent) -> None:
        at_end = self.cursorPosition() == len(self.text()) and not self.hasSelectedText()
        is_right = event.matches(QKeySequence.StandardKey.MoveToNextChar)
        if is_right and at_end and self.isModified() and not event.isAutoRepeat():
            event.ignore()
        else:
            super().keyPressEvent(event)
