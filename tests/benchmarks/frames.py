"""Panning and zooming a chart of 100,000 bars."""

import numpy as np

from explorer.analysis.lab.generators import random_instance
from explorer.figures.gantt import nominal_scene
from explorer.gui.gantt.chart import GanttChart
from explorer.gui.gantt.viewport import Viewport
from explorer.kernels import compiling
from explorer.replay.moment import Moment
from explorer.replay.trace import run_policy
from tests.benchmarks import desktop, drawing
from tests.benchmarks.harness import best_time, faster

WIDTH, HEIGHT = 1300, 600


def tour(horizon):
    """From the whole run to a thousandth of it, with a pan after each zoom."""
    widths = horizon * np.geomspace(0.95, 0.001, 10)
    return [(at * (horizon - w), at * (horizon - w) + w) for w in widths for at in (0.4, 0.5)]


def frame_time(show, ranges):
    def play():
        for low, high in ranges:
            show(low, high)
            desktop.paint()

    return best_time(play, 2) / len(ranges)


def measure():
    application = desktop.application()
    scene = nominal_scene(Moment.after_arrival(run_policy(random_instance(100_000, 50)), None))
    ranges, view = tour(scene.horizon), Viewport(application)
    view.set_extent(scene.horizon, len(scene.lanes))
    chart = desktop.shown(GanttChart(view), WIDTH, HEIGHT)
    chart.show_scene(scene)
    with compiling():
        ours = frame_time(view.show_times, ranges)
    chart.close()
    plot = desktop.shown(drawing.with_pyqtgraph(scene), WIDTH, HEIGHT)
    plot.setYRange(-0.5, len(scene.lanes) - 0.5, padding=0)
    times = {"`BarGraphItem`": frame_time(lambda *r: plot.setXRange(*r, padding=0), ranges)}
    plot.close()
    canvas = drawing.with_matplotlib([scene], WIDTH, HEIGHT, labels=False)

    def redraw(low, high):
        canvas.figure.axes[0].set_xlim(low, high)
        canvas.draw()

    times["`broken_barh`"] = frame_time(redraw, ranges)
    work = "A pan or zoom frame, 100,000 bars on 50 machines"
    return [faster(work, ours, name, seconds, 10) for name, seconds in times.items()]
