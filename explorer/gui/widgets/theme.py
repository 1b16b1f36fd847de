"""Light and dark. Widgets that paint themselves take their colours from here, at paint time."""

import json
from functools import cache, lru_cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication, QToolTip

from explorer.bundled import RESOURCES

_Role = QPalette.ColorRole
_scale = {"stroke": 1.0}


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
    # Fusion outlines a list's check boxes in a darker Window colour, which dark paper would hide.
    palette.setColor(
        _Role.Window, QColor(colours["PlaceholderText" if mode == "dark" else "Window"])
    )
    QApplication.setPalette(palette, "QListWidget")  # type: ignore[arg-type]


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
    """A `share` of `colour` in `base`. It is shared by all callers, so none may change it."""
    return _blend(colour.rgb(), base.rgb(), share)


@lru_cache(4096)
def _blend(colour: int, base: int, share: float) -> QColor:
    channels = ((colour >> bits & 255, base >> bits & 255) for bits in (16, 8, 0))
    return QColor(*(round(own * share + other * (1 - share)) for own, other in channels))


def scale_text(factor: float) -> None:
    """Make all text `factor` times the desktop's size, and lines as much wider."""
    font = QFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.GeneralFont))
    font.setPointSizeF(font.pointSizeF() * factor)
    _scale["stroke"] = max(1.0, factor)
    QApplication.setFont(font)


def stroke() -> float:
    """The width of a thin line, in pixels. It is 1 until the text is enlarged."""
    return _scale["stroke"]


def bold() -> QFont:
    """Bold, with all else inherited, so that it follows the text size."""
    font = QFont()
    font.setBold(True)
    return font
