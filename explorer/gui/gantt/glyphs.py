"""How each thing on a chart looks. The chart and its legend both draw with these.

The marks have the shapes that they have on paper. Lines and marks grow with the text.
"""

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen, QPolygonF, qGray

from explorer.figures.paper.page import SHAPES
from explorer.figures.scene import State
from explorer.gui.widgets import theme

_SOLID = Qt.PenStyle.SolidLine
TENTATIVE = (State.PLANNED, State.OPEN)
"""These bars are pale. The part of an open one that lies before now is painted over it."""


def fill_colour(colour: QColor, state: int) -> QColor:
    return theme.blend(colour, theme.paper(), 0.25) if state in TENTATIVE else colour


def _pen(colour: QColor, width: float = 1.0, style: Qt.PenStyle = _SOLID) -> QPen:
    return _made_pen(colour.rgba(), round(width * theme.stroke()), style)


@lru_cache(1024)
def _made_pen(rgba: int, width: float, style: Qt.PenStyle) -> QPen:
    return QPen(QColor.fromRgba(rgba), width, style, j=Qt.PenJoinStyle.MiterJoin)


@lru_cache(64)
def _polygon(shape: str, size: float) -> QPolygonF:
    return QPolygonF([QPointF(x * size, -y * size) for x, y in SHAPES[shape]])


def _edge(colour: QColor) -> QColor:
    """Tells a bar from a neighbour of the same colour."""
    return colour.lighter(175) if qGray(colour.rgb()) < 80 else colour.darker(165)


def bars(painter: QPainter, boxes: Sequence[QRectF], colour: QColor, state: int) -> None:
    painter.setBrush(fill_colour(colour, state))
    is_small = state in TENTATIVE and all(min(box.width(), box.height()) < 8 for box in boxes)
    if boxes[0].height() < 5 or is_small:
        # An outline would be all there is to see.
        painter.setPen(QPen(theme.paper(), 1) if boxes[0].height() >= 5 else Qt.PenStyle.NoPen)
        painter.setBrush(theme.blend(colour, theme.paper(), 0.6 if state in TENTATIVE else 1))
    elif state in TENTATIVE:
        painter.setPen(_pen(theme.blend(colour, theme.ink(), 0.75), 1, Qt.PenStyle.DashLine))
    else:
        painter.setPen(_pen(_edge(colour)))
    painter.drawRects(boxes)


def slivers(
    painter: QPainter, boxes: Sequence[QRectF], colour: QColor, state: int, many: bool
) -> None:
    """Jobs too short to see. They stick out, and many become hairlines, which do not look busy."""
    taller = [box.adjusted(0, -2, 0, 2) for box in boxes]
    if many:
        painter.setPen(_pen(theme.blend(colour, theme.ink(), 0.75)))
        painter.drawLines([QLineF(b.x() + 1, b.top(), b.x() + 1, b.bottom()) for b in taller])
    else:
        bars(painter, taller, colour, state)


def running(painter: QPainter, box: QRectF, colour: QColor) -> None:
    """What a job has run so far, with an arrowhead since it goes on."""
    tip = QPointF(box.right() + arrow_length(box.height()), box.center().y())
    painter.setPen(_pen(_edge(colour)) if box.height() >= 5 else Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon([box.topLeft(), box.topRight(), tip, box.bottomRight(), box.bottomLeft()])


def ghost(painter: QPainter, box: QRectF, colour: QColor) -> None:
    """A dragged job, where it would run."""
    painter.fillRect(box, QColor(colour.red(), colour.green(), colour.blue(), 190))
    painter.setPen(_pen(theme.accent(), 2, Qt.PenStyle.DashLine))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(box)


def arrow_length(bar_height: float) -> float:
    return min(7 * theme.stroke(), bar_height / 2)


def idleness(painter: QPainter, boxes: Sequence[QRectF]) -> None:
    painter.setRenderHint(QPainter.RenderHint.NonCosmeticBrushPatterns)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(
        QBrush(theme.blend(theme.muted(), theme.paper(), 0.65), Qt.BrushStyle.BDiagPattern)
    )
    painter.drawRects(boxes)


def outlines(painter: QPainter, boxes: Sequence[QRectF]) -> None:
    painter.setPen(_pen(theme.ink(), 1, Qt.PenStyle.DotLine))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRects([box.adjusted(0, -2, 0, 2) for box in boxes])


def ring(painter: QPainter, box: QRectF, colour: QColor, width: float = 2.0) -> None:
    painter.setPen(_pen(colour, width))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(box)


def thin_lines(painter: QPainter, lines: Sequence[QLineF], width: float = 1.0) -> None:
    """Leaders to names, and the line from a release to the modified one."""
    painter.setPen(_pen(theme.muted(), width))
    painter.drawLines(lines)


def diagonals(painter: QPainter, boxes: Sequence[QRectF]) -> None:
    """In the picture of the cost as an area, their slope is the priority w/p."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setOpacity(0.35)
    painter.setPen(_pen(theme.ink()))
    painter.drawLines([QLineF(box.topLeft(), box.bottomRight()) for box in boxes])
    painter.restore()


def _mark(
    painter: QPainter, shape: str, at: QPointF, size: float, fill: QColor, edge: QColor
) -> None:
    painter.setPen(_made_pen(edge.rgba(), theme.stroke(), _SOLID))
    painter.setBrush(fill)
    painter.drawPolygon(_polygon(shape, size).translated(at))


def release(painter: QPainter, at: QPointF, size: float, colour: QColor) -> None:
    _mark(painter, "triangle", at, size, colour, theme.blend(colour, theme.ink(), 0.4))


def modified_release(painter: QPainter, at: QPointF, size: float) -> None:
    painter.setPen(QPen(theme.ink(), 1.1 * theme.stroke()))
    painter.setBrush(theme.paper())
    painter.drawEllipse(at, 0.75 * size, 0.75 * size)


def by_hand(painter: QPainter, at: QPointF, size: float) -> None:
    _mark(painter, "star", at, size, theme.ink(), theme.paper())


def pin(painter: QPainter, at: QPointF, size: float) -> None:
    _mark(painter, "diamond", at, size, theme.ink(), theme.paper())


def now_line(painter: QPainter, x: float, top: float, bottom: float) -> None:
    painter.setPen(_pen(theme.accent(), 2))
    painter.drawLine(QLineF(x, top, x, bottom))
