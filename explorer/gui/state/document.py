"""The open instance and its history."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from explorer.gui.widgets.basic import menu_text
from explorer.model import edits
from explorer.model.errors import InputError
from explorer.model.instance import Instance

_HISTORY_CELLS = 30_000_000
"""A step of history may hold a copy of every cell. This many take about 360 MB."""


class Document(QObject):
    changed = Signal()
    replaced = Signal()
    """Another instance was opened. `changed` follows."""
    refused = Signal(str)
    """An edit was not possible, for this reason."""
    noted = Signal(str)
    """What was assumed in reading a file or pasted text."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.instance = edits.blank()
        self.history = QUndoStack(self)

    @property
    def is_saved(self) -> bool:
        return self.history.isClean()

    def replace(self, instance: Instance, saved: bool = True) -> None:
        self.instance = instance
        self.history.clear()
        self.history.setUndoLimit(min(1000, _HISTORY_CELLS // max(1, instance.cells.mean.size)))
        if not saved:
            self.history.resetClean()
        self.replaced.emit()
        self.changed.emit()

    def edit(self, label: str, change: Callable[[Instance], Instance]) -> bool:
        """Apply `change` as one step of the history, or say why not."""
        try:
            instance = change(self.instance)
        except InputError as error:
            self.refused.emit(f"Cannot {label}. {error}")
            return False
        self.commit(label, instance)
        return True

    def commit(self, label: str, instance: Instance) -> None:
        if instance is not self.instance:
            self.history.push(_Swap(self._show, label, self.instance, instance))

    def _show(self, instance: Instance) -> None:
        self.instance = instance
        self.changed.emit()


class _Swap(QUndoCommand):
    def __init__(
        self, show: Callable[[Instance], None], label: str, before: Instance, after: Instance
    ) -> None:
        super().__init__(menu_text(label))
        self._show, self._before, self._after = show, before, after

    def redo(self) -> None:
        self._show(self._after)

    def undo(self) -> None:
        self._show(self._before)
