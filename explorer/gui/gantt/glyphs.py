"""How each thing on a chart looks. The chart and its legend both draw with these."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from explorer.figures.scene import State
from explorer.gui.widgets import theme


def fill_colour(colour: QColor, state: int) -> QColor:
    return theme.blend(colour, theme.paper(), 0.25) if state == State.PLANNED else colour


def bars(painter: QPainter, boxes: Sequence[QRectF], colour: QColor, state: int) -> None:
    painter.setBrush(fill_colour(colour, state))
    if boxes[0].height() < 5:  # An outline would be all there is to see.
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.blend(colour, theme.paper(), 0.6 if state == State.PLANNED else 1))
    elif state == State.PLANNED:
        painter.setPen(QPen(theme.blend(colour, theme.ink(), 0.75), 1, Qt.PenStyle.DashLine))
    else:
        painter.setPen(QPen(colour.darker(165), 1))
    painter.drawRects(boxes)


def slivers(
    painter: QPainter, boxes: Sequence[QRectF], colour: QColor, state: int, many: bool
) -> None:
    """Jobs too short to see. They stick out, and many become hairlines, which do not look busy."""
    taller = [box.adjusted(0, -2, 0, 2) for box in boxes]
    if many:
        painter.setPen(QPen(theme.blend(colour, theme.ink(), 0.75), 1))
        painter.drawLines([QLineF(b.x() + 1, b.top(), b.x() + 1, b.bottom()) for b in taller])
    else:
        bars(painter, taller, colour, state)


def open_end(painter: QPainter, box: QRectF, colour: QColor) -> None:
    """The arrowhead of a job that is still running."""
    reach = min(8.0, box.height() / 2)
    painter.setPen(QPen(colour.darker(165), 1))
    painter.setBrush(colour)
    tip = QPointF(box.right() + reach, box.center().y())
    painter.drawPolygon([box.topRight(), tip, box.bottomRight()])


def idleness(painter: QPainter, boxes: Sequence[QRectF]) -> None:
    painter.setRenderHint(QPainter.RenderHint.NonCosmeticBrushPatterns)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(
        QBrush(theme.blend(theme.muted(), theme.paper(), 0.65), Qt.BrushStyle.BDiagPattern)
    )
    painter.drawRects(boxes)


def outlines(painter: QPainter, boxes: Sequence[QRectF]) -> None:
    painter.setPen(QPen(theme.ink(), 1, Qt.PenStyle.DotLine))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRects([box.adjusted(0, -2, 0, 2) for box in boxes])


def ring(painter: QPainter, box: QRectF, colour: QColor, width: float = 2.0) -> None:
    painter.setPen(QPen(colour, width, j=Qt.PenJoinStyle.MiterJoin))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(box)


def release(painter: QPainter, at: QPointF, size: float, colour: QColor) -> None:
    painter.setPen(QPen(theme.blend(colour, theme.ink(), 0.5), 1))
    painter.setBrush(colour)
    corners = (QPointF(-size, -size), QPointF(size, -size), QPointF(0, size))
    painter.drawPolygon([at + corner for corner in corners])


def modified_release(painter: QPainter, at: QPointF, size: float, colour: QColor) -> None:
    painter.setPen(QPen(theme.blend(colour, theme.ink(), 0.8), 1.6))
    painter.setBrush(theme.paper())
    painter.drawEllipse(at, 0.85 * size, 0.85 * size)


def by_hand(painter: QPainter, box: QRectF, colour: QColor) -> None:
    """A folded corner."""
    size, corner = min(10.0, box.height() * 0.8, box.width()), box.topLeft()
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon([corner, corner + QPointF(size, 0), corner + QPointF(0, size)])


def pin(painter: QPainter, box: QRectF) -> None:
    painter.setPen(QPen(theme.ink(), 2))
    painter.setBrush(theme.ink())
    head = box.topRight() - QPointF(0, 2)
    painter.drawLine(QLineF(head, box.bottomRight()))
    painter.drawEllipse(head, 2.5, 2.5)


def now_line(painter: QPainter, x: float, top: float, bottom: float) -> None:
    painter.setPen(QPen(theme.accent(), 2))
    painter.drawLine(QLineF(x, top, x, bottom))
