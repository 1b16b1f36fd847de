"""The buttons' pictures, drawn in the theme's colours."""

from functools import cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap

from explorer.gui.widgets import theme

_SIZE = 96
_STROKES: dict[str, list[list[tuple[float, float]]]] = {
    "first": [[(4, 4), (4, 12)], [(11.5, 4), (7.5, 8), (11.5, 12)]],
    "back": [[(10, 4), (6, 8), (10, 12)]],
    "forward": [[(6, 4), (10, 8), (6, 12)]],
    "last": [[(12, 4), (12, 12)], [(4.5, 4), (8.5, 8), (4.5, 12)]],
    "pause": [[(5.5, 4), (5.5, 12)], [(10.5, 4), (10.5, 12)]],
}
"""Lines on a grid of 16 by 16."""


def icon(name: str) -> QIcon:
    return _drawn(name, theme.ink().name())


@cache
def _drawn(name: str, ink: str) -> QIcon:
    """Qt keeps a scaled copy of each icon that it has shown, so each is made once."""
    pixmap = QPixmap(_SIZE, _SIZE)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(_SIZE / 16, _SIZE / 16)
        pen = QPen(QColor(ink), 1.7, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin)
        painter.setPen(pen)
        if name == "play":
            painter.setBrush(QColor(ink))
            painter.drawPolygon([QPointF(5, 3.5), QPointF(12.5, 8), QPointF(5, 12.5)])
        elif name == "reroll":
            for spot in (5.3, 8, 10.7):
                painter.drawEllipse(QPointF(spot, spot), 0.2, 0.2)
            pen.setWidthF(1.1)
            painter.setPen(pen)
            painter.drawRoundedRect(QRectF(2.3, 2.3, 11.4, 11.4), 2.5, 2.5)
        else:
            for stroke in _STROKES[name]:
                painter.drawPolyline([QPointF(x, y) for x, y in stroke])
    return QIcon(pixmap)
