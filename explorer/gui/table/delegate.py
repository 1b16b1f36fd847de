"""How the editor's cells look."""

import math

from PySide6.QtCore import QObject, QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from explorer.figures.palette import job_colour
from explorer.formats.clipboard import FIRST_MACHINE
from explorer.gui.gantt import glyphs
from explorer.gui.state.playback import Playback
from explorer.gui.table.model import InstanceModel, text_at
from explorer.gui.widgets import theme
from explorer.gui.widgets.basic import Index
from explorer.model.numbers import short_text

_TINT = QColor("#E69F00")
_Align = Qt.AlignmentFlag


class CellDelegate(QStyledItemDelegate):
    """Times are tinted by their means. The one that a job was placed on is bold and marked."""

    def __init__(self, model: InstanceModel, playback: Playback, parent: QObject) -> None:
        super().__init__(parent)
        self._model, self._playback = model, playback

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent, maxLength=2**30)
        editor.setAccessibleName("Cell entry")
        return editor

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        box, room = option.rect, editor.parentWidget()
        if (
            room and index.column() >= FIRST_MACHINE
        ):  # A distribution needs more room than a number.
            box.setWidth(min(max(box.width(), 12 * option.fontMetrics.height()), room.width()))
            box.moveRight(min(box.right(), room.width() - 1))
        editor.setGeometry(box)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        row, column, instance = index.row(), index.column(), self._model.instance
        box, state, draft = QRectF(option.rect), option.state, self._model.draft(row, column)
        text = draft.text if draft else text_at(instance, row, column)
        machine = self._machine_of(row)
        fill, ink = theme.paper(), theme.muted() if machine is None else theme.ink()
        if column >= FIRST_MACHINE:
            mean = float(instance.cells.mean[row, column - FIRST_MACHINE])
            if mean < math.inf:
                fill = theme.blend(_TINT, fill, self._tint(mean))
                ink = theme.ink()
            else:
                fill, ink = theme.blend(theme.rule(), fill, 0.55), theme.muted()
                text = text if draft else "—"
        if state & QStyle.StateFlag.State_Selected:
            fill = theme.blend(theme.accent(), theme.blend(fill, theme.paper(), 0.3), 0.25)
        painter.save()
        painter.fillRect(box, fill)
        room, is_placed = (
            box.adjusted(4, 0, -4, 0),
            machine is not None and column == FIRST_MACHINE + machine,
        )
        if column == 0 or is_placed:
            width = 4 if is_placed else 0.7 * option.fontMetrics.height()
            painter.fillRect(QRectF(box.x(), box.y(), width, box.height()), QColor(job_colour(row)))
            room.setLeft(room.left() + width * (column == 0))
        if draft or state & QStyle.StateFlag.State_HasFocus:
            glyphs.ring(
                painter, box.adjusted(1, 1, -1, -1), theme.alarm() if draft else theme.accent()
            )
        if is_placed:
            painter.setFont(theme.bold())
        painter.setPen(theme.alarm() if draft else ink)
        metrics = painter.fontMetrics()
        if metrics.horizontalAdvance(text := text[:200]) > room.width():
            if column >= FIRST_MACHINE and not draft:  # The mean matters most, so it goes first.
                brief, (family, bracket, _) = f"≈{short_text(mean, 3)}", text.partition("(")
                text = f"{brief} {family}"
                if not bracket or metrics.horizontalAdvance(text) > room.width():
                    text = brief
            text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(room.width()))
        painter.drawText(room, _Align.AlignCenter if column else _Align.AlignVCenter, text)
        painter.restore()

    def _tint(self, mean: float) -> float:
        least, most = self._model.instance.cells.mean_range
        return 0.04 + 0.4 * math.log(mean / least) / math.log(most / least) if most > least else 0.1

    def _machine_of(self, row: int) -> int | None:
        moment = self._playback.settled
        if moment is None or moment.trace.instance is not self._model.instance:
            return None
        job = moment.trace.arrival_of[row]
        return int(moment.trace.schedule.jobs.machine[job]) if job < moment.arrived else None
