"""Very many spans as one image: a line of pixels a lane, stretched to the height of a bar."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QImage, QPainter

from explorer.figures.scene import Spans
from explorer.gui.gantt.frame import Frame
from explorer.kernels import Kernel
from explorer.model.arrays import Floats, Ints

Inks = NDArray[np.uint32]
"""Colours as ARGB; 0 is transparent."""

_WORK = 3
"""Rounds of an inner loop that a span is worth."""
_OUTLINED = 5
"""A span of this many pixels gets a dark edge, to tell it from the one before."""


class _View(NamedTuple):
    first_lane: int
    time: float
    """At the left edge."""
    scale: float
    """Pixels for a unit of time."""


def prepare(spans: int) -> None:
    """Call this off the GUI thread, so that painting this many never waits for the compiler."""
    none = np.zeros(0, np.int64)
    inks = np.zeros(0, np.uint32)
    loop = _fill_lines.sized(_WORK * spans)
    loop(
        none, none, np.zeros(0), np.zeros(0), inks, _View(0, 0.0, 1.0), np.zeros((1, 1), np.uint32)
    )


def paint_raster(painter: QPainter, frame: Frame, spans: Spans, which: Ints, inks: Inks) -> None:
    """Paint some of the spans, each in its own one of `inks`."""
    if not len(which):
        return
    ratio = painter.device().devicePixelRatioF()
    # One line more than there are lanes, which stays transparent for the gaps between them.
    lines = np.zeros((len(frame.shown_lanes) + 1, math.ceil(frame.area.width() * ratio)), np.uint32)
    view = _View(frame.shown_lanes.start, float(frame.times[0]), float(ratio / frame.pixel))
    _fill_lines.sized(_WORK * len(which))(
        which, spans.lane, spans.start, spans.end, inks, view, lines
    )
    y = frame.area.top() + (np.arange(math.ceil(frame.area.height() * ratio)) + 0.5) / ratio
    lane, depth = np.divmod(y - frame.bar_top(frame.shown_lanes.start), frame.lane_height)
    on_bar = (depth < frame.bar_height) | (frame.lane_height < 4)
    pixels = lines.take(np.where(on_bar, lane.clip(-1, len(lines) - 1), -1).astype(np.intp), 0)
    height, width = pixels.shape
    image = QImage(pixels.data, width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    painter.drawImage(frame.area.topLeft(), image)


@Kernel
def _fill_lines(
    which: Ints, lane: Ints, start: Floats, end: Floats, inks: Inks, view: _View, lines: Inks
) -> None:
    last = lines.shape[1] - 1
    for place in range(len(which) - 1, -1, -1):  # Backwards, so a tiny span beats its successor.
        span = which[place]
        line = lane[span] - view.first_lane
        ink = inks[span]
        left = int(min(max((start[span] - view.time) * view.scale, 0), last))
        right = int(min((end[span] - view.time) * view.scale, last + 1))
        if right > left + 1:
            lines[line, left + 1 : right] = ink
        lines[line, left] = ink >> 1 & 0x007F7F7F | 0xFF000000 if right >= left + _OUTLINED else ink
