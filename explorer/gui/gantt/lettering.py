"""Measuring and writing names on a chart."""

from functools import lru_cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter

from explorer.gui.widgets.math_text import math_text


class Lettering:
    """Names in one font, with $…$ as mathematics if that is asked for.

    Write inside a `with` block, which gives the painter that font.
    """

    def __init__(self, painter: QPainter, math: bool, scale: float = 1.0) -> None:
        self._painter = painter
        self._math = math
        self._description = painter.font().toString(), scale
        self._font, self._metrics, self._half_cap = _font(*self._description)
        self._ink: QColor | None = None

    def __enter__(self) -> "Lettering":
        self._painter.save()
        self._painter.setFont(self._font)
        self._ink = None
        return self

    def __exit__(self, *error: object) -> None:
        self._painter.restore()

    def width(self, name: str) -> float:
        formula = math_text(name, self._font) if self._math else None
        return formula.width if formula else _width(name, *self._description)

    def shortened(self, name: str, room: float) -> str:
        """The name, cut short if it is wider than `room`."""
        if self.width(name) <= room:
            return name
        return self._metrics.elidedText(name, Qt.TextElideMode.ElideRight, int(room))

    def write(self, name: str, left: float, middle: float, ink: QColor) -> None:
        if ink is not self._ink:
            self._ink = ink
            self._painter.setPen(ink)
        if formula := math_text(name, self._font) if self._math else None:
            formula.draw(self._painter, QRectF(left, middle - 20, formula.width, 40))
        else:
            self._painter.drawText(round(left), round(middle + self._half_cap), name)


@lru_cache(8)
def _font(description: str, scale: float) -> tuple[QFont, QFontMetrics, float]:
    """A font, its metrics, and half the height of its capitals."""
    font = QFont()
    font.fromString(description)
    font.setPointSizeF(font.pointSizeF() * scale)
    metrics = QFontMetrics(font)
    return font, metrics, metrics.capHeight() / 2


@lru_cache(4096)
def _width(name: str, description: str, scale: float) -> int:
    return _font(description, scale)[1].horizontalAdvance(name)
