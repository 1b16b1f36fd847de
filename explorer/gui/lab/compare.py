"""The dialog that runs every policy on the open instance."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QHeaderView,
    QSplitter,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from explorer.analysis.lab.comparison import UPPER_ESTIMATE, Comparison, compare, lineup
from explorer.figures.comparison import export_results, policy_scene, ranking_scene
from explorer.figures.scene import GanttScene
from explorer.gui.gantt.pair import GanttPair
from explorer.gui.lab.dialog import LabDialog
from explorer.gui.state.tasks import Task
from explorer.gui.widgets.basic import PlainLabel, button, choice, describe
from explorer.gui.widgets.plot_view import PlotView
from explorer.model.figure_settings import FigureSettings
from explorer.progress import Progress
from explorer.replay.trace import Trace


class CompareDialog(LabDialog):
    """The policy of `trace` is the baseline."""

    def __init__(self, trace: Trace, parent: QWidget | None = None) -> None:
        super().__init__("Compare policies", "Comparing", parent)
        self.found: Comparison | None = None
        self._trace, self._drawing = trace, Task(self)
        self.table, self.plot = _table(), PlotView("Expected cost of each policy")
        self.legend = PlainLabel()
        self.sides = [choice(f"{side} policy", {}) for side in ("Left", "Right")]
        views = {"Nominal": False, f"Realized, seed {trace.seed}": True}
        self.view = choice("Schedule", views, "Every time at its mean, or one draw")
        self.charts = GanttPair()
        self.results_button = button(
            "&Export results…", "The plot as a figure, or the table as CSV", self._export_results
        )
        self.charts_button = button("Export &charts…", "The two Gantt charts", self._export_charts)
        self._lay_out()
        self.add_buttons(self.results_button, self.charts_button)
        self._controls = (*self.sides, self.view, self.results_button, self.charts_button)
        for control in self._controls:
            control.setEnabled(False)
        for box in (*self.sides, self.view):
            box.currentIndexChanged.connect(self._draw)
        self.table.itemSelectionChanged.connect(self._follow_row)
        self._drawing.answered.connect(self.charts.show_scenes)
        self.task.answered.connect(self._show)
        self.task.cancelled.connect(lambda: self.status.say("The comparison was cancelled."))
        self.resize(1140, 680)
        self.begin(partial(compare, trace.instance, lineup(trace.policy)))

    def _lay_out(self) -> None:
        results, schedules, pickers = QWidget(), QWidget(), QHBoxLayout()
        above, below = QGridLayout(results), QVBoxLayout(schedules)
        above.addWidget(self.table, 0, 0)
        above.addWidget(self.legend, 1, 0)
        above.addWidget(self.plot, 0, 1, 2, 1)
        above.setColumnStretch(0, 1)
        above.setColumnStretch(1, 1)
        left, right = self.sides
        for field in (left, PlainLabel("beside", wrap=False), right, self.view):
            pickers.addWidget(field)
        pickers.addStretch(1)
        below.addLayout(pickers)
        below.addWidget(self.charts, 1)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for half, layout in ((results, above), (schedules, below)):
            layout.setContentsMargins(0, 0, 0, 0)
            splitter.addWidget(half)
        splitter.setSizes([460, 540])
        self.body.addWidget(splitter)

    def _show(self, found: Comparison) -> None:
        ranking = found.ranking
        header, *rows = ranking.table()
        _fill(self.table, header, rows)
        self.plot.show_scene(ranking_scene(ranking))
        self.legend.say(" ".join([ranking.legend, UPPER_ESTIMATE, *ranking.notes]))
        names, baseline = [each.policy for each in ranking.standings], ranking.standings[0].baseline
        rival = next(name for name in names if name != baseline)
        for box, name in zip(self.sides, (baseline, rival), strict=True):
            box.setSizeAdjustPolicy(box.SizeAdjustPolicy.AdjustToContents)
            box.addItems(names)
            box.setCurrentText(name)
        for control in self._controls:
            control.setEnabled(True)
        self.found = found
        self._draw()

    def _follow_row(self) -> None:
        self.sides[1].setCurrentIndex(self.table.currentRow())

    def _draw(self) -> None:
        if self.found:
            traces = [self.found.traces[box.currentText()] for box in self.sides]
            realized = self.view.currentData()
            self._drawing.start(lambda _: [policy_scene(t, realized) for t in traces], wait=0.05)

    def _export_results(self) -> None:
        if self.found:
            write = partial(export_results, self.found.ranking)
            self.export("comparison.pdf", write, self._settings)

    def _export_charts(self) -> None:
        scenes = [chart.scene for chart in self.charts.charts if chart.scene]
        self.export("schedules.pdf", partial(_write_charts, scenes), self._settings)

    @property
    def _settings(self) -> FigureSettings:
        """The instance's own style, without the time range of its one schedule."""
        return self._trace.instance.settings.figure.changed({"time_range": None})


def _write_charts(
    scenes: list[GanttScene], path: Path, settings: FigureSettings, progress: Progress
) -> list[str]:
    from explorer.figures.paper.files import export_scenes

    return export_scenes(scenes, path, settings, progress)


def _table() -> QTableWidget:
    table = QTableWidget()
    describe(table, "Results", "Choose a row to see that policy in the chart on the right")
    table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
    table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
    table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
    table.setTabKeyNavigation(False)
    table.setWordWrap(False)
    table.verticalHeader().hide()
    table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    table.horizontalHeader().setStretchLastSection(True)
    table.horizontalHeader().setHighlightSections(False)
    return table


def _fill(table: QTableWidget, header: list[str], rows: list[list[str]]) -> None:
    table.setColumnCount(len(header))
    table.setRowCount(len(rows))
    table.setHorizontalHeaderLabels(header)
    for row, texts in enumerate(rows):
        for column, text in enumerate(texts):
            item = QTableWidgetItem(text)
            if header[column] != "policy":
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            table.setItem(row, column, item)
