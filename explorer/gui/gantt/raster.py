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

_OUTLINED = 4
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
    """A line for each lane in view, and then a transparent one.

    Of the spans that start in one pixel, the first gets that pixel and the last those after it.
    """
    low, per_time = frame.times[0], columns / (frame.times[1] - frame.times[0])

    def pixels(times: Floats, most: int) -> NDArray[np.int32]:
        times -= low
        times *= per_time
        return times.clip(0, most, out=times).astype(np.int32)

    lanes = frame.shown_lanes
    counts = np.diff(
        which.searchsorted(spans.lane.searchsorted(range(lanes.start, lanes.stop + 1)))
    )
    line = np.arange(0, len(lanes) * columns, columns, dtype=np.int32).repeat(counts)
    start = line + pixels(spans.start.take(which), columns - 1)
    last = np.flatnonzero(np.append(start[1:] != start[:-1], True))
    start, lasts = start.take(last), which.take(last)
    firsts = np.append(which[0], which[1:].take(last[:-1]))
    end = line.take(last) + pixels(spans.end.take(lasts), columns)
    total = (len(lanes) + 1) * columns
    room = np.diff(start, append=np.int32(total)) - 1
    body = np.minimum(np.maximum(end - start - 1, 0), room)
    head = inks.take(firsts)
    edged = np.flatnonzero((body >= _OUTLINED) & (firsts == lasts))
    head[edged] = head[edged] >> 1 & 0x007F7F7F | 0xFF000000
    colours, lengths = np.zeros(3 * len(last) + 1, np.uint32), np.ones(3 * len(last) + 1, np.intp)
    colours[1::3], colours[2::3] = head, inks.take(lasts)
    lengths[0], lengths[2::3], lengths[3::3] = start[0], body, room - body
    return colours.repeat(lengths).reshape(-1, columns)
