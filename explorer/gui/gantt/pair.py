"""Two Gantt charts on one time range, with their legend."""

from collections.abc import Sequence

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QVBoxLayout, QWidget

from explorer.figures.scene import GanttScene
from explorer.gui.gantt.chart import GanttChart
from explorer.gui.gantt.key import key_entries
from explorer.gui.gantt.viewport import Span, Viewport
from explorer.gui.widgets.legend import Legend
from explorer.model.arrays import Ints


class GanttPair(QWidget):
    """Two charts that zoom together, and select the same job."""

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
        self.footer = QHBoxLayout()
        """Holds the legend, and takes further widgets beside it."""
        self.footer.addWidget(self.legend, 1)
        layout.addLayout(self.footer)

    def show_scenes(self, scenes: Sequence[GanttScene], placeholder: str = "") -> None:
        """Show one or two scenes; with none, `placeholder`."""
        for chart in self.charts:
            chart.placeholder = placeholder
        self.show_charts(scenes)

    def show_charts(self, scenes: Sequence[GanttScene | None], times: Span | None = None) -> None:
        """A chart for each entry, on the range `times` or else on all of time."""
        if present := [scene for scene in scenes if scene]:
            horizon = max(scene.horizon for scene in present)
            self.viewport.set_extent(horizon, len(present[0].lanes), times)
        for number, chart in enumerate(self.charts):
            chart.show_scene(scenes[number] if number < len(scenes) else None)
        self.charts[1].setVisible(len(scenes) > 1)
        self._box.setStretch(1, int(len(scenes) > 1))
        self._show_key()

    def _show_key(self) -> None:
        scenes = [chart.scene for chart in self.charts if chart.scene]
        outlined = self.charts[0].emphasis.outlined and any(len(scene.outlines) for scene in scenes)
        marked = any(chart.scene and chart.frame(chart.scene).tracks for chart in self.charts)
        self.legend.set_entries(key_entries(scenes, outlined, marked))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_key()

    def select(self, row: int | None) -> None:
        for chart in self.charts:
            chart.emphasis.selected = row
            chart.update()

    def light_up(self, rows: Ints) -> None:
        """Fade all jobs but these. With none, nothing fades."""
        for chart in self.charts:
            chart.emphasis.lit = rows
            chart.update()

    def set_stacked(self, stacked: bool) -> None:
        directions = QBoxLayout.Direction
        self._box.setDirection(directions.TopToBottom if stacked else directions.LeftToRight)
