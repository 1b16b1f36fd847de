"""Gantt scenes as one would draw them with the usual libraries."""

import numpy as np
import pyqtgraph as pg
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from explorer.figures.palette import JOB_COLOURS


def with_pyqtgraph(scene):
    """One item a colour and no outlines, which is its quickest way to these colours."""
    plot, bars = pg.PlotWidget(), scene.bars
    for number, colour in enumerate(JOB_COLOURS):
        own = bars.select(bars.row % len(JOB_COLOURS) == number)
        item = pg.BarGraphItem(
            x0=own.start, x1=own.end, y=own.lane, height=0.8, brush=colour, pen=pg.mkPen(None)
        )
        plot.addItem(item)
    plot.disableAutoRange()
    return plot


def with_matplotlib(scenes, width, height, labels):
    """One `broken_barh` a machine, on a canvas of this many pixels."""
    figure = Figure((width / 100, height / 100), dpi=100)
    for axes, scene in zip(figure.subplots(1, len(scenes), squeeze=False)[0], scenes, strict=True):
        for lane in range(len(scene.lanes)):
            own = scene.bars.select(scene.bars.lane == lane)
            colours = np.array(JOB_COLOURS)[own.row % len(JOB_COLOURS)]
            spans = np.column_stack([own.start, own.end - own.start])
            axes.broken_barh(spans, (lane - 0.4, 0.8), facecolors=colours, linewidth=0)
        if labels:
            axes.set_yticks(range(len(scene.lanes)), scene.lanes)
            axes.set_title(scene.title)
    return FigureCanvasAgg(figure)
