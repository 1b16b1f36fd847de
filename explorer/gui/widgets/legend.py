"""A row of swatches with their meanings, which wraps when it is narrow."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from explorer.gui.widgets import theme


class Entry(NamedTuple):
    """A meaning, and the function that paints its swatch into a box."""

    text: str
    swatch: Callable[[QPainter, QRectF], None] | None
    key: str = ""
    """If there is one, the entry can be clicked."""
    look: object = None
    """Whatever can change the swatch while the text stays the same."""

    @property
    def indent(self) -> float:
        """Where the text begins, in lines."""
        return 1.5 if self.swatch else 0.0


class Legend(QWidget):
    """It takes as many lines as its entries need at the width that it is given."""

    clicked = Signal(str)
    """With the entry's key."""

    def __init__(self) -> None:
        super().__init__()
        self.entries: Sequence[Entry] = ()
        self._struck_out: Collection[str] = ()
        self._looks: list[tuple[object, bool]] = []
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.setAccessibleName("Legend")
        self.setMouseTracking(True)

    def set_entries(self, entries: Sequence[Entry], struck_out: Collection[str] = ()) -> None:
        """`struck_out` has the keys of entries for things that are hidden."""
        reworded = [entry.text for entry in entries] != [entry.text for entry in self.entries]
        looks = [(entry.look, entry.key in struck_out) for entry in entries]
        if reworded or looks != self._looks:
            self.update()
        self.entries = entries
        self._struck_out = struck_out
        self._looks = looks
        if reworded:
            self.setAccessibleDescription(", ".join(entry.text for entry in entries))
            self.updateGeometry()

    def boxes(self, width: int) -> list[QRectF]:
        """Where each entry is."""
        metrics = self.fontMetrics()
        boxes = list[QRectF]()
        em = metrics.height()
        x = 4.0
        y = 1.0
        for entry in self.entries:
            span = entry.indent * em + metrics.horizontalAdvance(entry.text) + 2
            if boxes and x + span > width:
                x = 4.0
                y = y + em + 1
            boxes.append(QRectF(x, y, min(span, width - x), em))
            x += span + 0.7 * em
        return boxes

    def heightForWidth(self, width: int) -> int:
        return round(self.boxes(width)[-1].bottom()) + 2 if self.entries else 0

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + 3 if self.entries else 0)

    def _key_at(self, point: QPointF) -> str:
        places = zip(self.entries, self.boxes(self.width()), strict=True)
        return next((entry.key for entry, box in places if box.contains(point)), "")

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        shapes = Qt.CursorShape
        on_key = self._key_at(event.position())
        self.setCursor(shapes.PointingHandCursor if on_key else shapes.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if key := self._key_at(event.position()):
            self.clicked.emit(key)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for entry, box in zip(self.entries, self.boxes(self.width()), strict=True):
                em = box.height()
                is_off = entry.key in self._struck_out
                painter.setOpacity(0.45 if is_off else 1.0)
                if entry.swatch:
                    painter.save()
                    entry.swatch(painter, QRectF(box.x(), box.y() + 0.2 * em, 1.2 * em, 0.6 * em))
                    painter.restore()
                font = self.font()
                font.setStrikeOut(is_off)
                painter.setFont(font)
                painter.setPen(theme.muted())
                room = box.adjusted(entry.indent * em, 0, 1, 0)
                cut = Qt.TextElideMode.ElideRight
                text = self.fontMetrics().elidedText(entry.text, cut, round(room.width()))
                painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, text)
