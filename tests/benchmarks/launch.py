"""From starting Python to the first painted chart."""

import tempfile

from tests.benchmarks.harness import at_most, best_times, python

UNTIL_PAINTED = """
import os
from explorer.__main__ import start
from explorer.gui.gantt.chart import GanttChart
from PySide6.QtCore import QTimer
paint = GanttChart.paintEvent
def paint_and_leave(chart, event):
    paint(chart, event)
    if chart.scene is not None:
        QTimer.singleShot(0, lambda: os._exit(0))
GanttChart.paintEvent = paint_and_leave
start()
os._exit(1)
"""
EMPTY = """
import os
from PySide6.QtCore import QTimer
import pyqtgraph as pg
class Empty(pg.PlotWidget):
    def paintEvent(self, event):
        super().paintEvent(event)
        QTimer.singleShot(0, lambda: os._exit(0))
application = pg.mkQApp()
window = Empty()
window.show()
application.exec()
"""


def measure():
    with tempfile.TemporaryDirectory() as home:
        ours, empty = best_times(
            lambda: python("-c", UNTIL_PAINTED, SCHEDULE_EXPLORER_HOME=home),
            lambda: python("-c", EMPTY),
            repeats=7,
        )
    return [at_most("Launch to a painted sample", ours, "an empty pyqtgraph window", empty, 2)]
