"""Very many spans as one image: a line of pixels a lane, stretched to the height of a bar."""

import math

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QImage, QPainter

from explorer.figures.scene import Spans
from explorer.gui.gantt.frame import Frame
from explorer.model.arrays import Floats, Ints

Inks = NDArray[np.uint32]
"""Colours as ARGB; 0 is transparent."""

_OUTLINED = 5
"""A span of this many pixels gets a dark edge, to tell it from the one before."""


def paint_raster(painter: QPainter, frame: Frame, spans: Spans, which: Ints, inks: Inks) -> None:
    """Paint some of the spans, each in its own one of `inks`."""
    if not len(which):
        return
    ratio = painter.device().devicePixelRatioF()
    lines = _lines(frame, spans, which, inks, math.ceil(frame.area.width() * ratio))
    y = frame.area.top() + (np.arange(math.ceil(frame.area.height() * ratio)) + 0.5) / ratio
    lane, depth = np.divmod(y - frame.bar_top(frame.shown_lanes.start), frame.lane_height)
    on_bar = (depth < frame.bar_height) | (frame.lane_height < 4)
    pixels = lines.take(np.where(on_bar, lane.clip(-1, len(lines) - 1), -1).astype(np.intp), 0)
    height, width = pixels.shape
    image = QImage(pixels.data, width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    painter.drawImage(frame.area.topLeft(), image)


def _lines(frame: Frame, spans: Spans, which: Ints, inks: Inks, columns: int) -> Inks:
    """A line for each lane in view, and then a transparent one."""
    low, high = frame.times

    def column(times: Floats, most: int) -> Ints:
        times = times.take(which)
        times -= low
        times *= columns / (high - low)
        return times.clip(0, most, out=times).astype(np.int64)

    start, ink = column(spans.start, columns - 1), inks.take(which)
    width = column(spans.end, columns) - start
    start += (spans.lane.take(which) - frame.shown_lanes.start) * columns
    long = np.flatnonzero(width > 1)
    edges = np.zeros(2 * len(long) + 2, np.int64)
    edges[1:-1:2], edges[2:-1:2] = start[long], start[long] + width[long]
    edges[-1] = (len(frame.shown_lanes) + 1) * columns
    runs = np.zeros(len(edges) - 1, np.uint32)
    runs[1::2] = ink[long]
    pixels = runs.repeat(np.diff(np.maximum.accumulate(edges)))
    wide = long[width[long] >= _OUTLINED]
    ink[wide] = ink[wide] >> 1 & 0x007F7F7F | 0xFF000000
    # Each span claims its first pixel. Backwards, so that a tiny one beats its long successor.
    pixels.put(start[::-1], ink[::-1])
    return pixels.reshape(-1, columns)
