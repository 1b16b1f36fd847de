"""How the table's cells look, and the field that opens over one."""

import math
import re
from collections.abc import Iterator

from PySide6.QtCore import QEvent, QObject, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QKeyEvent, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from explorer.formats.clipboard import FIRST_MACHINE, NAME, RELEASE, WEIGHT
from explorer.gui.gantt import glyphs
from explorer.gui.state.playback import Playback
from explorer.gui.table.entry import CellEntry
from explorer.gui.table.model import InstanceModel
from explorer.gui.table.names import formula
from explorer.gui.table.view import ENTER_KEYS
from explorer.gui.widgets import theme
from explorer.gui.widgets.basic import Index
from explorer.model.notation import INELIGIBLE
from explorer.model.numbers import parse_number, short_text

_TINT = QColor("#E69F00")
_Align = Qt.AlignmentFlag


class CellDelegate(QStyledItemDelegate):
    """Times are tinted by their means. The one that a job was placed on is bold and marked."""

    def __init__(self, model: InstanceModel, playback: Playback, parent: QObject) -> None:
        super().__init__(parent)
        self._model = model
        self._playback = playback

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        entry = CellEntry(parent)
        place = (index.row(), index.column())
        entry.textEdited.connect(lambda text: self._model.document.set_unfinished({place: text}))
        return entry

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Qt calls this again whenever the instance changes, which would wipe out the typing.
        if not self._model.document.unfinished:
            super().setEditorData(editor, index)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        """Leave Enter to the view. Qt would act on it only after a fast typist's next keys."""
        if isinstance(event, QKeyEvent) and event.key() in ENTER_KEYS:
            return False
        return super().eventFilter(editor, event)

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        box = option.rect
        if room := editor.parentWidget():
            lines = 12 if self._model.is_time(index.column()) else 4  # A distribution is long.
            box.setWidth(min(max(box.width(), lines * option.fontMetrics.height()), room.width()))
            box.moveRight(min(box.right(), room.width() - 1))
        editor.setGeometry(box)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        row = index.row()
        column = index.column()
        box = QRectF(option.rect)
        room = box.adjusted(4, 0, -4, 0)
        is_job = row < len(self._model.instance.jobs)
        machine = self.machine_of(row) if is_job else None
        is_placed = machine is not None and column == FIRST_MACHINE + machine
        is_draft = self._model.draft(row, column) is not None
        fill = theme.paper()
        ink = theme.muted() if machine is None else theme.ink()
        if is_job and self._model.is_time(column):
            fill, ink = self._time_colours(row, column)
        if option.state & QStyle.StateFlag.State_Selected:
            fill = theme.blend(theme.accent(), theme.blend(fill, theme.paper(), 0.3), 0.25)
        painter.save()
        painter.fillRect(box, fill)
        colours = self._playback.colours  # For a moment, those of the instance before an edit.
        if is_job and row < len(colours.index) and (is_placed or column == NAME):
            strip = QRectF(box)
            strip.setWidth(4 if is_placed else 0.7 * option.fontMetrics.height())
            painter.fillRect(strip, QColor(colours.of(row)))
            if column == NAME:
                room.setLeft(room.left() + strip.width())
        if is_draft or option.state & QStyle.StateFlag.State_HasFocus:
            ring = theme.alarm() if is_draft else theme.accent()
            glyphs.ring(painter, box.adjusted(1, 1, -1, -1), ring)
        if is_placed:
            painter.setFont(theme.bold())
            compact = self._model.text(row, column)[:200].replace(" ", "")
            if painter.fontMetrics().horizontalAdvance(compact) > room.width():
                painter.setFont(option.font)  # More fits, and the strip still marks the cell.
        painter.setPen(theme.alarm() if is_draft else ink)
        if is_job:
            self._draw_text(painter, room, row, column)
        elif column == NAME:
            painter.drawText(room, _Align.AlignVCenter, "new")
        painter.restore()

    def _draw_text(self, painter: QPainter, room: QRectF, row: int, column: int) -> None:
        text = self._model.text(row, column)[:200]
        align = _Align.AlignVCenter if column == NAME else _Align.AlignCenter
        metrics = painter.fontMetrics()
        is_value = self._model.draft(row, column) is None
        is_number = is_value and (self._model.is_time(column) or column in (WEIGHT, RELEASE))
        if is_value and not is_number:
            name = formula(self._model.instance, text, painter.font())
            if name and name.width <= room.width():
                name.draw(painter, room, align)
                return
        if is_number and text == INELIGIBLE:
            text = "—"
        elif metrics.horizontalAdvance(text) > room.width():
            if is_number:
                text = self._rounded(text, row, column, metrics, room.width())
            else:
                text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(room.width()))
        painter.drawText(room, align, text)

    def _rounded(
        self, text: str, row: int, column: int, metrics: QFontMetrics, width: float
    ) -> str:
        """The cell's value or mean with as many digits as fit, so that no number is cut off."""
        is_time = self._model.is_time(column)
        value = self._mean(row, column) if is_time else parse_number(text)
        fitting = (
            each for each in _shorter_texts(text, value) if metrics.horizontalAdvance(each) <= width
        )
        return next(fitting, "…")

    def _mean(self, row: int, column: int) -> float:
        return float(self._model.instance.cells.mean[row, column - FIRST_MACHINE])

    def _time_colours(self, row: int, column: int) -> tuple[QColor, QColor]:
        """The cell's fill and its ink."""
        mean = self._mean(row, column)
        if mean == math.inf:
            return theme.blend(theme.rule(), theme.paper(), 0.55), theme.muted()
        least, most = self._model.instance.cells.mean_range
        tint = 0.04 + 0.4 * math.log(mean / least) / math.log(most / least) if most > least else 0.1
        return theme.blend(_TINT, theme.paper(), tint), theme.ink()

    def machine_of(self, row: int) -> int | None:
        """The machine that the job has been given at this step of the replay."""
        moment = self._playback.seen_moment
        if moment is None or moment.trace.instance is not self._model.instance:
            return None
        job = moment.trace.arrival_of[row]
        return int(moment.trace.schedule.jobs.machine[job]) if job < moment.arrived else None


def _shorter_texts(text: str, value: float) -> Iterator[str]:
    """Ever shorter ways to show a cell whose value or mean is `value`."""
    yield text.replace(" ", "")
    family, bracket, _ = text.partition("(")
    brief = f"≈{short_text(value, 3)}"
    if bracket:
        yield f"{brief} {family}"
    yield brief
    yield f"≈{short_text(value, 2)}"
    for digits in (1, 0):
        yield re.sub(r"e\+?(-?)0?", r"e\1", f"≈{value:.{digits}e}")
