"""A row of swatches with their meanings, which wraps when it is narrow."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from explorer.gui.widgets import theme


class Entry(NamedTuple):
    text: str
    swatch: Callable[[QPainter, QRectF], None] | None

    @property
    def indent(self) -> float:
        """Where the text begins, in lines."""
        return 1.5 if self.swatch else 0.0


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.entries: Sequence[Entry] = ()
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.setAccessibleName("Legend")

    def set_entries(self, entries: Sequence[Entry]) -> None:
        reworded = [entry.text for entry in entries] != [entry.text for entry in self.entries]
        self.entries = entries
        if reworded:
            self.setAccessibleDescription(", ".join(entry.text for entry in entries))
            self.updateGeometry()
        self.update()

    def _boxes(self, width: int) -> list[QRectF]:
        metrics, boxes = self.fontMetrics(), list[QRectF]()
        em, x, y = metrics.height(), 4.0, 1.0
        for entry in self.entries:
            span = entry.indent * em + metrics.horizontalAdvance(entry.text) + 2
            if boxes and x + span > width:
                x, y = 4.0, y + em + 1
            boxes.append(QRectF(x, y, min(span, width - x), em))
            x += span + 0.7 * em
        return boxes

    def heightForWidth(self, width: int) -> int:
        return round(self._boxes(width)[-1].bottom()) + 2 if self.entries else 0

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + 3 if self.entries else 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for entry, box in zip(self.entries, self._boxes(self.width()), strict=True):
                em = box.height()
                if entry.swatch:
                    painter.save()
                    entry.swatch(painter, QRectF(box.x(), box.y() + 0.2 * em, 1.2 * em, 0.6 * em))
                    painter.restore()
                painter.setPen(theme.muted())
                room = box.adjusted(entry.indent * em, 0, 1, 0)
                cut = Qt.TextElideMode.ElideRight
                text = self.fontMetrics().elidedText(entry.text, cut, round(room.width()))
                painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, text)
