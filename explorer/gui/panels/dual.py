"""The Dual panel: the paper's proof, checked on the whole run."""

from dataclasses import replace

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QVBoxLayout

from explorer.analysis.dual import Dual, why_no_certificate
from explorer.figures.dual import beta_scene, slack_scene
from explorer.gui.gantt.pair import GanttPair
from explorer.gui.panels.panel import Panel
from explorer.gui.state.analyses import Analyses
from explorer.gui.state.playback import Playback
from explorer.gui.widgets import theme
from explorer.gui.widgets.basic import Index, PlainLabel, RowList
from explorer.gui.widgets.plot_view import PlotView
from explorer.model.numbers import short_text

_Role = Qt.ItemDataRole


class DualPanel(Panel):
    """Each job's α and the slack of its constraint. While it shows, β is under the left chart."""

    showing = Signal(bool)
    """Whether β is on show, for which the nominal chart needs the whole width."""

    def __init__(self, playback: Playback, analyses: Analyses, charts: GanttPair) -> None:
        super().__init__()
        self._playback = playback
        self._dual = analyses.dual
        self._charts = charts
        self._plotted: object = None
        self.summary = PlainLabel()
        self.caption = PlainLabel(bold=True)
        self.slack = PlotView("Slack of the job's constraint")
        self.beta = PlotView("β over time")
        self._alphas = _Alphas(self)
        self.table = RowList(self._alphas, "α of each job", "α is the cost at which it was placed.")
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        row = QHBoxLayout()
        column = QVBoxLayout()
        column.addWidget(self.caption)
        column.addWidget(self.slack, 1)
        row.addWidget(self.table, 3)
        row.addLayout(column, 7)
        self.body.addWidget(self.summary)
        self.body.addLayout(row, 1)
        charts.columns[0].addWidget(self.beta, 2)
        self.beta.hide()
        self.setFocusProxy(self.table)
        self.table.selectionModel().currentRowChanged.connect(self._pick)
        for signal in (playback.moved, playback.selection_changed, self._dual.changed):
            signal.connect(self.invalidate)
        charts.viewport.changed.connect(self._show_beta)
        charts.charts[0].resized.connect(self._show_beta)

    def refresh(self) -> None:
        moment = self._playback.seen_moment
        row = self._playback.selected
        dual = self._dual.request()
        arrived = moment.arrived if moment else 0
        self.showing.emit(moment is not None and why_no_certificate(moment.trace) is None)
        self._show_beta()
        self._alphas.show(dual, arrived)
        self.table.viewport().update()
        self.table.setVisible(dual is not None)
        for part in (self.caption, self.slack):
            part.setVisible(dual is not None and arrived > 0)
        if moment is None or dual is None:
            waiting = "Checking the certificate…"
            self.summary.setText((why_no_certificate(moment.trace) or waiting) if moment else "")
            self._plotted = None
            return
        self.summary.setText(("" if moment.is_end else "For the whole run: ") + dual.summary)
        job = arrived if row is None else int(dual.trace.arrival_of[row])
        is_selected = job < arrived
        if not is_selected:
            job = int(dual.tightest.relative[: max(arrived, 1)].argmin())
        if (dual, job) != self._plotted:
            self._plotted = dual, job
            scene = slack_scene(dual, job)
            self.caption.setText(scene.title)
            self.slack.show_scene(scene)
            if is_selected:
                self.table.setCurrentIndex(self._alphas.index(job, 0))

    def _show_beta(self) -> None:
        moment = self._playback.seen_moment
        dual = self._dual.value
        chart = self._charts.charts[0]
        if not self.isVisible() or moment is None or dual is None or chart.scene is None:
            self.beta.hide()
            return
        area = chart.frame(chart.scene).area
        scene = beta_scene(moment, dual)
        self.beta.align(round(area.left()), chart.width() - round(area.right()))
        scene = replace(scene, x_range=self._charts.viewport.times, x_label="")
        self.beta.show_scene(scene, captioned=True)
        self.beta.show()

    def _pick(self, index: QModelIndex) -> None:
        if index.isValid() and (dual := self._dual.value):
            self._playback.select(int(dual.trace.rows[index.row()]))

    def showEvent(self, event: QShowEvent) -> None:
        self.invalidate()

    def hideEvent(self, event: QHideEvent) -> None:
        self.beta.hide()
        self.showing.emit(False)


class _Alphas(QAbstractTableModel):
    """A row for each job, with the cost α at which it was placed."""

    def __init__(self, parent: DualPanel) -> None:
        super().__init__(parent)
        self._dual: Dual | None = None
        self._arrived = 0

    def show(self, dual: Dual | None, arrived: int) -> None:
        self._arrived = arrived
        if dual is not self._dual:
            self.beginResetModel()
            self._dual = dual
            self.endResetModel()

    def rowCount(self, parent: Index = QModelIndex()) -> int:
        return len(self._dual.alpha) if self._dual else 0

    def columnCount(self, parent: Index = QModelIndex()) -> int:
        return 2

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> str | None:
        return ("job", "α")[section % 2] if role == _Role.DisplayRole else None

    def data(self, index: Index, role: int = 0) -> object:
        dual = self._dual
        job = index.row()
        if (
            dual is None
            or job >= self._arrived
            or role not in (_Role.DisplayRole, _Role.ForegroundRole)
        ):
            return None
        fails = job in dual.violated
        if role == _Role.ForegroundRole:
            return theme.alarm() if fails else None
        return (
            short_text(dual.alpha[job]) if index.column() else "✗ " * fails + dual.trace.name(job)
        )
