"""Two Gantt charts on one time range, with their legend."""

from collections.abc import Sequence

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QVBoxLayout, QWidget

from explorer.figures.scene import GanttScene
from explorer.gui.gantt.chart import GanttChart
from explorer.gui.gantt.key import key_entries
from explorer.gui.gantt.viewport import Viewport
from explorer.gui.widgets.legend import Legend


class GanttPair(QWidget):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.viewport = Viewport(self)
        self.charts = (GanttChart(self.viewport), GanttChart(self.viewport))
        self.columns = (QVBoxLayout(), QVBoxLayout())
        """Each holds a chart, and takes further widgets below it."""
        self.legend = Legend()
        self._box = QBoxLayout(QBoxLayout.Direction.LeftToRight)
        self._box.setSpacing(4)
        for column, chart in zip(self.columns, self.charts, strict=True):
            column.setSpacing(0)
            column.addWidget(chart, 3)
            self._box.addLayout(column, 1)
            chart.picked.connect(self.select)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(self._box, 1)
        layout.addWidget(self.legend)

    def show_scenes(self, scenes: Sequence[GanttScene], placeholder: str = "") -> None:
        """Show one or two scenes; with none, `placeholder`."""
        if scenes:
            self.viewport.set_extent(max(scene.horizon for scene in scenes), len(scenes[0].lanes))
        for number, chart in enumerate(self.charts):
            chart.placeholder = placeholder
            chart.show_scene(scenes[number] if number < len(scenes) else None)
        self.charts[1].setVisible(len(scenes) > 1)
        self._box.setStretch(1, int(len(scenes) > 1))
        self._show_key()

    def _show_key(self) -> None:
        first, second = self.charts
        scenes = [chart.scene for chart in self.charts if chart.scene]
        outlined = second.outlined and bool(second.scene and len(second.scene.outlines))
        marked = bool(first.scene and first.frame(first.scene).has_marks)
        self.legend.set_entries(key_entries(scenes, outlined, marked))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_key()

    def select(self, row: int | None) -> None:
        for chart in self.charts:
            chart.selected = row
            chart.update()

    def set_stacked(self, stacked: bool) -> None:
        directions = QBoxLayout.Direction
        self._box.setDirection(directions.TopToBottom if stacked else directions.LeftToRight)
