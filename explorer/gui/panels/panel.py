"""What the panels share."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget


class Panel(QWidget):
    """A tab that does no work while it is hidden."""

    def __init__(self) -> None:
        super().__init__()
        self._stale = True
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(6, 6, 6, 4)
        self.body.setSpacing(4)

    def refresh(self) -> None:
        """Show the present state."""
        raise NotImplementedError

    def invalidate(self) -> None:
        self._stale = not self.isVisible()
        if not self._stale:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self.invalidate()
        super().showEvent(event)
