"""Light and dark. Widgets that paint themselves take their colours from here, at paint time."""

import json
from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication, QToolTip

from explorer.bundled import RESOURCES

_Role = QPalette.ColorRole


def apply(mode: str) -> None:
    """Use the "light" or the "dark" colours, or with "system" those that match the desktop."""
    if mode not in ("light", "dark"):
        desktop = QGuiApplication.styleHints().colorScheme()
        mode = "dark" if desktop == Qt.ColorScheme.Dark else "light"
    colours = json.loads((RESOURCES / "themes.json").read_text(encoding="utf-8"))[mode]
    palette = QPalette(QColor(colours["Button"]), QColor(colours["Window"]))
    for role, colour in colours.items():
        palette.setColor(getattr(_Role, role), QColor(colour))
    faded = blend(QColor(colours["Text"]), QColor(colours["Window"]), 0.4)
    for role in (_Role.Text, _Role.WindowText, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, faded)
    _colour.cache_clear()
    QApplication.setPalette(palette)
    QToolTip.setPalette(palette)


@cache
def _colour(role: QPalette.ColorRole) -> QColor:
    """Shared by all callers, so none may change it."""
    return QApplication.palette().color(QPalette.ColorGroup.Active, role)


def paper() -> QColor:
    return _colour(_Role.Base)


def ink() -> QColor:
    return _colour(_Role.Text)


def muted() -> QColor:
    return _colour(_Role.PlaceholderText)


def rule() -> QColor:
    return _colour(_Role.Mid)


def accent() -> QColor:
    return _colour(_Role.Highlight)


def accent_text() -> QColor:
    """The accent, as it reads in text."""
    return _colour(_Role.Link)


def alarm() -> QColor:
    return _colour(_Role.BrightText)


def line_colour(colour: str) -> QColor:
    """A scene's colour, made for white paper, as a line that also shows on a dark one."""
    result = QColor(colour)
    if paper().lightness() > 128:
        return result
    return ink() if result.value() < 90 else blend(result, ink(), 0.78)


def blend(colour: QColor, base: QColor, share: float) -> QColor:
    return QColor(
        round(colour.red() * share + base.red() * (1 - share)),
        round(colour.green() * share + base.green() * (1 - share)),
        round(colour.blue() * share + base.blue() * (1 - share)),
    )


def stroke() -> float:
    """The width of a thin line, in pixels. It is 1 until the text is enlarged."""
    return _stroke(QApplication.font().pointSizeF())


@cache
def _stroke(point_size: float) -> float:
    standard = QFontDatabase.systemFont(QFontDatabase.SystemFont.GeneralFont).pointSizeF()
    return max(1.0, point_size / standard)


def bold() -> QFont:
    """Bold, with all else inherited, so that it follows the text size."""
    font = QFont()
    font.setBold(True)
    return font
