"""From starting Python to the first painted chart."""

import os
import subprocess
import sys
import tempfile

from tests.benchmarks.harness import at_most, best_time

OURS = """
import os
from explorer.cli.main import main
from explorer.gui.gantt.chart import GanttChart
from PySide6.QtCore import QTimer
paint = GanttChart.paintEvent
def paint_and_leave(chart, event):
    paint(chart, event)
    if chart.scene is not None:
        QTimer.singleShot(0, lambda: os._exit(0))
GanttChart.paintEvent = paint_and_leave
main([])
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
        settings = {**os.environ, "SCHEDULE_EXPLORER_HOME": home}
        settings.pop("PYTHONDONTWRITEBYTECODE", None)

        def time_of(script):
            command = [sys.executable, "-c", script]
            return best_time(lambda: subprocess.run(command, check=True, env=settings), 7)

        ours, empty = time_of(OURS), time_of(EMPTY)
    return [at_most("Launch to a painted sample", ours, "an empty pyqtgraph window", empty, 2)]
