"""Keeps the stepping keys working after a button, a list of choices or a tab has been used."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QSlider, QTabBar, QWidget

from explorer.gui.widgets.basic import RowList

_Key = Qt.Key
_STEPPING = (_Key.Key_Left, _Key.Key_Right, _Key.Key_Home, _Key.Key_End)


class FocusKeeper(QObject):
    """A click on such a control sends the focus `home`. Reached by Tab, it keeps ↑ ↓ and Space."""

    def __init__(self, area: QWidget, home: QWidget, spared: QWidget) -> None:
        """Controls inside `spared` are left as they are."""
        super().__init__(area)
        self._home = home
        for control in area.findChildren(QWidget):
            kinds = (QAbstractButton, QComboBox, QSlider, QTabBar, RowList)
            if isinstance(control, kinds) and not spared.isAncestorOf(control):
                control.installEventFilter(self)
                if not isinstance(control, RowList):
                    control.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind == QEvent.Type.MouseButtonPress:
            self._home.setFocus(Qt.FocusReason.MouseFocusReason)
        key = event.key() if kind == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) else None
        if key in _STEPPING and not isinstance(watched, QTabBar):
            QApplication.sendEvent(self._home.window(), event)
            return True
        return False
