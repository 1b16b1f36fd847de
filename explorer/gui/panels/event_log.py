"""The event log. A click jumps to that event."""

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtGui import QColor

from explorer.figures.colours import run_colouring
from explorer.gui.panels.panel import Panel
from explorer.gui.state.playback import Playback
from explorer.gui.widgets import theme
from explorer.gui.widgets.basic import Index, RowList
from explorer.replay.moment import Moment
from explorer.replay.narration import event_text

_DISPLAY = Qt.ItemDataRole.DisplayRole.value
_DECORATION = Qt.ItemDataRole.DecorationRole.value
_FOREGROUND = Qt.ItemDataRole.ForegroundRole.value


class EventLog(Panel):
    """Lists the events so far, and keeps the latest in view."""

    def __init__(self, playback: Playback) -> None:
        super().__init__()
        self._playback = playback
        self._following = False
        self._events = _Events(self)
        self.table = RowList(self._events, "Event log", "Click an event to go there.")
        self.table.horizontalHeader().hide()
        self.table.horizontalHeader().setStretchLastSection(True)
        self.body.addWidget(self.table)
        self.setFocusProxy(self.table)
        self.table.selectionModel().currentRowChanged.connect(self._jump)
        playback.moved.connect(self.invalidate)

    def refresh(self) -> None:
        moment = self._playback.seen_moment
        em = self.fontMetrics().height()
        self._following = True
        self._events.show(moment)
        latest = moment.trace.time_text(moment.now * 1.00001) if moment else ""
        self.table.setColumnWidth(0, max(5 * em, self.fontMetrics().horizontalAdvance(latest) + em))
        if moment and moment.step:
            self.table.setCurrentIndex(self._events.index(moment.step - 1, 0))
        else:
            self.table.selectionModel().clear()
            self.table.scrollToTop()
        self.table.viewport().update()
        self._following = False

    def _jump(self, index: QModelIndex) -> None:
        if index.isValid() and not self._following:
            self._playback.go(index.row() + 1)


class _Events(QAbstractTableModel):
    """A row an event. Those still to come can be clicked, but give nothing away."""

    def __init__(self, parent: EventLog) -> None:
        super().__init__(parent)
        self._moment: Moment | None = None
        self._count = 0

    def show(self, moment: Moment | None) -> None:
        self._moment = moment
        count = len(moment.trace.events) if moment else 0
        if count != self._count:
            self.beginResetModel()
            self._count = count
            self.endResetModel()

    def rowCount(self, parent: Index = QModelIndex()) -> int:
        return self._count

    def columnCount(self, parent: Index = QModelIndex()) -> int:
        return 2

    def data(self, index: Index, role: int = _DISPLAY) -> object:
        if role not in (_DISPLAY, _DECORATION, _FOREGROUND) or self._moment is None:
            return None
        trace = self._moment.trace
        event = index.row()
        column = index.column()
        if event >= self._moment.step:
            return {_DISPLAY: "still to come" * column, _FOREGROUND: theme.muted()}.get(role)
        if role == _DISPLAY:
            return event_text(trace, event) if column else trace.time_text(trace.events.time[event])
        if role == _DECORATION and column:
            return QColor(run_colouring(trace).of(int(trace.rows[trace.events.job[event]])))
        return None
