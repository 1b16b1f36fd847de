"""The theme, text size and layout, remembered from one run to the next."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QAction, QGuiApplication
from PySide6.QtWidgets import QMainWindow, QMenu

from explorer.gui.shell.preferences import Preferences
from explorer.gui.shell.workspace import Workspace
from explorer.gui.widgets import theme
from explorer.gui.widgets.menus import add_choices

_THEMES = {"system": "As the &desktop", "light": "&Light", "dark": "D&ark"}
_SWITCHES = ("stacked", "outlines")
_TEXT_STEPS = range(-1, 7)
"""Each is 12% larger than the one before."""


class Appearance:
    """The View menu's settings for the window as a whole."""

    def __init__(self, window: QMainWindow, parts: Workspace, preferences: Preferences) -> None:
        self._window = window
        self._parts = parts
        self._preferences = preferences
        self._switches: dict[str, QAction] = {}

    def restore(self, commands: Mapping[str, QAction]) -> None:
        preferences = self._preferences
        self._switches = {name: commands[name] for name in _SWITCHES}
        for name, action in self._switches.items():
            action.setChecked(preferences.get(name, False))
        geometry = QByteArray.fromBase64(preferences.get("geometry", "").encode())
        if not self._window.restoreGeometry(geometry):
            self._standard_size()
        self._parts.restore(preferences.get("layout", list[list[int]]()))

    def remember(self) -> None:
        geometry = bytes(self._window.saveGeometry().toBase64().data()).decode()
        self._preferences.set("geometry", geometry)
        self._preferences.set("layout", self._parts.layout_state())
        for name, action in self._switches.items():
            self._preferences.set(name, action.isChecked())

    def reset(self) -> None:
        for action in self._switches.values():
            action.setChecked(False)
        self._change("text", 0)
        self._window.showNormal()
        self._standard_size()
        self._parts.restore([])

    def grow(self, steps: int) -> None:
        if (size := self._preferences.get("text", 0) + steps) in _TEXT_STEPS:
            self._change("text", size)

    def fill_themes(self, menu: QMenu) -> None:
        present = self._preferences.get("theme", "system")
        add_choices(menu, _THEMES, present, partial(self._change, "theme"))

    def toggle_full_screen(self) -> None:
        self._window.setWindowState(self._window.windowState() ^ Qt.WindowState.WindowFullScreen)

    def _change(self, key: str, value: object) -> None:
        self._preferences.set(key, value)
        dress(self._preferences)

    def _standard_size(self) -> None:
        room = QGuiApplication.primaryScreen().availableGeometry()
        self._window.resize(min(room.width() - 6, 1500), min(room.height() - 36, 900))


def dress(preferences: Preferences) -> None:
    """Give the whole program its colours and its text size."""
    theme.apply(preferences.get("theme", "system"))
    steps = preferences.get("text", 0)
    theme.scale_text(1.12 ** (steps if steps in _TEXT_STEPS else 0))
