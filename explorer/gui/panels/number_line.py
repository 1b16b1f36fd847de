"""The chain of bounds on one number line. Each mark has a row, so that labels never collide."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QHelpEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from explorer.figures.chain import Mark
from explorer.figures.ticks import log_ticks
from explorer.gui.widgets import theme
from explorer.gui.widgets.basic import tip


class NumberLine(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.marks: Sequence[Mark] = ()
        self.setAccessibleName("Chain of bounds")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_marks(self, marks: Sequence[Mark]) -> None:
        self.marks = marks
        self.setAccessibleDescription("\n".join(map(_explained, marks)))
        self.updateGeometry()
        self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(0, round((len(self.marks) + 1.7) * self.fontMetrics().height()))

    @property
    def _row_height(self) -> float:
        em = self.fontMetrics().height()
        return min(1.7 * em, (self.height() - 1.7 * em) / max(1, len(self.marks)))

    def hover_text(self, y: float) -> str:
        row = int(y // self._row_height)
        return _explained(self.marks[row]) if 0 <= row < len(self.marks) else ""

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tip(self.hover_text(event.pos().y())), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        ends = [math.log10(end) for m in self.marks for end in (m.low, m.high) if end > 0]
        if not ends:
            return
        low, high = min(ends) - 0.06, max(ends) + 0.06
        metrics, step = self.fontMetrics(), self._row_height
        em, axis = metrics.height(), len(self.marks) * step + 0.3 * metrics.height()
        left = max(metrics.horizontalAdvance(mark.label) for mark in self.marks) + 0.8 * em
        width = self.width() - left - em

        def x(logarithm: float) -> float:
            return left + (logarithm - low) / (high - low) * width

        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.muted())
            painter.drawLine(QLineF(left, axis, left + width, axis))
            painter.drawText(QPointF(0, axis + 1.1 * em), "log scale")
            taken = 0.0
            for place, text in log_ticks(low, high, width / (4 * em)):
                painter.drawLine(QLineF(x(place), axis, x(place), axis + 4))
                half = metrics.horizontalAdvance(text) / 2
                if taken < x(place) - half and x(place) + half < self.width():
                    painter.drawText(QPointF(x(place) - half, axis + 1.1 * em), text)
                    taken = x(place) + half + em / 2
            spans = [
                [x(math.log10(end)) if end > 0 else left for end in (mark.low, mark.high)]
                for mark in self.marks
            ]
            for row, (mark, (start, end)) in enumerate(zip(self.marks, spans, strict=True)):
                painter.setPen(QPen(theme.line_colour(mark.colour), 1, Qt.PenStyle.DotLine))
                painter.drawLine(
                    QLineF((start + end) / 2, (row + 0.5) * step, (start + end) / 2, axis)
                )
            for row, (mark, (start, end)) in enumerate(zip(self.marks, spans, strict=True)):
                self._paint_mark(painter, mark, QRectF(start, row * step, end - start, step), left)

    def _paint_mark(self, painter: QPainter, mark: Mark, span: QRectF, left: float) -> None:
        colour, middle = theme.line_colour(mark.colour), span.center().y()
        painter.setPen(QPen(colour, 2))
        painter.setBrush(theme.paper() if mark.claimed else colour)
        painter.drawRoundedRect(QRectF(span.left() - 4, middle - 4, span.width() + 8, 8), 4, 4)
        width = self.fontMetrics().horizontalAdvance(mark.text) + 4
        after = span.right() + 8
        start = after if after + width < self.width() else max(left, span.left() - 8 - width)
        value = QRectF(start, span.top(), width, span.height())
        backdrop = QColor(theme.paper())
        backdrop.setAlpha(200)
        painter.fillRect(value.adjusted(0, 3, 0, -3), backdrop)
        painter.setPen(theme.ink())
        painter.drawText(value, Qt.AlignmentFlag.AlignCenter, mark.text)
        label = QRectF(0, span.top(), left, span.height())
        painter.drawText(label, Qt.AlignmentFlag.AlignVCenter, mark.label.replace("^P", "ᴾ"))


def _explained(mark: Mark) -> str:
    return f"{mark.label}: {mark.text}\n{mark.explanation}"
