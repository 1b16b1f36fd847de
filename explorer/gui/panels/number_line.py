"""The chain of bounds on one number line. Each mark has a row, so that labels never collide."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QHelpEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from explorer.figures.chain import Mark
from explorer.figures.ticks import log_ticks
from explorer.gui.widgets import theme
from explorer.gui.widgets.basic import tip

_RADIUS = 4
_PADDING = 4


class _LogAxis(NamedTuple):
    """The powers of ten from `low` to `high`, laid out from the pixel `left` to `right`."""

    low: float
    high: float
    left: float
    right: float

    def place(self, value: float) -> float:
        if value <= 0:
            return self.left
        share = (math.log10(value) - self.low) / (self.high - self.low)
        return self.left + share * (self.right - self.left)


class NumberLine(QWidget):
    """A value stands beside its mark. Where one does not fit there, all move to a column."""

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
        width = self._widest(m.label for m in self.marks) + self._widest(m.text for m in self.marks)
        return QSize(width, round((len(self.marks) + 1.7) * self.fontMetrics().height()))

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
        if not any(mark.high > 0 for mark in self.marks):
            return
        em = self.fontMetrics().height()
        axis = self._axis(self.width() - em)
        in_column = any(self._text_start(mark, axis) is None for mark in self.marks)
        column = self.width() - self._widest(mark.text for mark in self.marks)
        if in_column:
            axis = self._axis(column - em / 2)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if axis.right - axis.left > em:
                self._paint_axis(painter, axis)
                self._paint_marks(painter, axis)
            for row, mark in enumerate(self.marks):
                start = None if in_column else self._text_start(mark, axis)
                self._paint_texts(painter, mark, row, column if start is None else start)

    def _widest(self, texts: Iterable[str]) -> int:
        return max(map(self.fontMetrics().horizontalAdvance, texts), default=0) + _PADDING

    def _axis(self, right: float) -> _LogAxis:
        ends = [math.log10(end) for m in self.marks for end in (m.low, m.high) if end > 0]
        left = self._widest(mark.label for mark in self.marks) + self.fontMetrics().height() / 2
        return _LogAxis(min(ends) - 0.06, max(ends) + 0.06, left, right)

    def _text_start(self, mark: Mark, axis: _LogAxis) -> float | None:
        """Where the mark's value fits after it, or else before it."""
        width = self._widest([mark.text])
        after = axis.place(mark.high) + 2 * _RADIUS
        before = axis.place(mark.low) - 2 * _RADIUS - width
        if after + width <= self.width():
            return after
        return before if before >= axis.left - _RADIUS else None

    def _paint_axis(self, painter: QPainter, axis: _LogAxis) -> None:
        metrics = self.fontMetrics()
        em = metrics.height()
        y = len(self.marks) * self._row_height + 0.3 * em
        painter.setPen(theme.muted())
        painter.drawLine(QLineF(axis.left, y, axis.right, y))
        painter.drawText(QPointF(0, y + 1.1 * em), "log scale")
        taken = float(self._widest(["log scale"]))
        for exponent, text in log_ticks(axis.low, axis.high, (axis.right - axis.left) / (4 * em)):
            x = axis.place(10**exponent)
            painter.drawLine(QLineF(x, y, x, y + 4))
            half = metrics.horizontalAdvance(text) / 2
            if taken < x - half and x + half < self.width():
                painter.drawText(QPointF(x - half, y + 1.1 * em), text)
                taken = x + half + em / 2
        for row, mark in enumerate(self.marks):
            x = (axis.place(mark.low) + axis.place(mark.high)) / 2
            painter.setPen(QPen(theme.line_colour(mark.colour), 1, Qt.PenStyle.DotLine))
            painter.drawLine(QLineF(x, (row + 0.5) * self._row_height, x, y))

    def _paint_marks(self, painter: QPainter, axis: _LogAxis) -> None:
        for row, mark in enumerate(self.marks):
            colour = theme.line_colour(mark.colour)
            y = (row + 0.5) * self._row_height
            span = QRectF(QPointF(axis.place(mark.low), y), QPointF(axis.place(mark.high), y))
            painter.setPen(QPen(colour, 2))
            painter.setBrush(theme.paper() if mark.claimed else colour)
            painter.drawRoundedRect(
                span.adjusted(-_RADIUS, -_RADIUS, _RADIUS, _RADIUS), _RADIUS, _RADIUS
            )

    def _paint_texts(self, painter: QPainter, mark: Mark, row: int, start: float) -> None:
        top = row * self._row_height
        value = QRectF(start, top, self._widest([mark.text]), self._row_height)
        backdrop = QColor(theme.paper())
        backdrop.setAlpha(200)
        painter.fillRect(value.adjusted(0, 3, 0, -3), backdrop)
        painter.setPen(theme.ink())
        painter.drawText(value, Qt.AlignmentFlag.AlignCenter, mark.text)
        label = QRectF(0, top, start, self._row_height)
        painter.drawText(label, Qt.AlignmentFlag.AlignVCenter, mark.label.replace("^P", "ᴾ"))


def _explained(mark: Mark) -> str:
    return f"{mark.label}: {mark.text}\n{mark.explanation}"
