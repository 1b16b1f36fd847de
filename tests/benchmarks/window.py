"""A step and an edit in the real window."""

import statistics
import time

from explorer.analysis.lab.generators import random_instance
from tests.benchmarks import desktop, drawing
from tests.benchmarks.harness import at_most, best_time, faster


def timed(change):
    start = time.perf_counter()
    change()
    desktop.paint()
    return time.perf_counter() - start


def step_time(window, jobs):
    """Forward and back in the middle of the run, averaged over layouts that show every panel."""
    parts, playback, times = window.parts, window.playback, []
    window.files.adopt(random_instance(jobs, 10, cv2=1))
    for panels in (
        (parts.decision, parts.cost),
        (parts.log, parts.quality),
        (parts.decision, parts.luck),
        (parts.log, parts.dual),
    ):
        for panel in panels:
            parts.bring_up(panel)
        desktop.settle(window)
        playback.go_to_arrival(jobs // 2)
        desktop.settle(window)
        steps = [playback.forward] * 15 + [playback.back] * 15
        times.append(statistics.median(map(timed, steps)))
    return statistics.mean(times)


def edit_time(window):
    window.files.adopt(random_instance(200, 10, cv2=1))
    table, times = window.parts.editor.model, []
    for row in range(9):
        desktop.settle(window)
        times.append(timed(lambda row=row: table.setData(table.index(row, 4), "exp(0.5)")))
        assert window.playback.moment.trace.instance is window.document.instance
    return statistics.median(times)


def measure():
    with desktop.main_window() as window:
        edit, charts = edit_time(window), window.parts.charts
        scenes = [chart.scene for chart in charts.charts]
        canvas = drawing.with_matplotlib(scenes, charts.width(), charts.height(), labels=True)
        redraw = best_time(canvas.draw, 9)
        large, small = step_time(window, 10_000), step_time(window, 100)
    return [
        at_most("One step, all panels, 10,000 jobs", large, "100 jobs", small, 3),
        faster(
            "A cell edit until all is repainted, 200 × 10", edit, "matplotlib redraw", redraw, 1
        ),
    ]
