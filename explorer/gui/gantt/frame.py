"""Where things are on a chart: from times and lanes to pixels, and back."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from explorer.figures.scene import Spans
from explorer.model.arrays import Floats, Ints

MIN_WIDTH = 3.0
"""No bar is drawn narrower than this many pixels, however short its job."""
_BEYOND = 20


@dataclass(frozen=True)
class Frame:
    area: QRectF
    times: tuple[float, float]
    lanes: tuple[float, float]
    em: float
    """The height of a line of text."""

    @cached_property
    def pixel(self) -> float:
        """The time that one pixel spans."""
        return (self.times[1] - self.times[0]) / self.area.width()

    @cached_property
    def lane_height(self) -> float:
        return self.area.height() / (self.lanes[1] - self.lanes[0])

    @cached_property
    def bar_height(self) -> float:
        return min(self.lane_height * (0.62 if self.has_marks else 0.86), 2.8 * self.em)

    @property
    def has_marks(self) -> bool:
        """Whether there is room above the bars for release marks."""
        return self.lane_height >= 1.5 * self.em

    @property
    def has_labels(self) -> bool:
        return self.bar_height >= 0.8 * self.em

    @property
    def shown_lanes(self) -> range:
        return range(math.floor(self.lanes[0]), math.ceil(self.lanes[1] - 1e-9))

    def x(self, time: float) -> float:
        """Far-off times stop just outside the area, where Qt can still draw them."""
        offset = float(time - self.times[0]) / self.pixel
        return self.area.left() + min(max(offset, -_BEYOND), self.area.width() + _BEYOND)

    def xs(self, times: Floats) -> Floats:
        offset = np.clip(
            (times - self.times[0]) / self.pixel, -_BEYOND, self.area.width() + _BEYOND
        )
        return self.area.left() + offset

    def lane_top(self, lane: float) -> float:
        return self.area.top() + (lane - self.lanes[0]) * self.lane_height

    def bar_top(self, lane: float) -> float:
        spare = self.lane_height - self.bar_height
        return self.lane_top(lane) + spare / 2 + min(spare / 4, self.em / 4) * self.has_marks

    def time_at(self, point: QPointF) -> float:
        return self.times[0] + (point.x() - self.area.left()) * self.pixel

    def lane_at(self, point: QPointF) -> float:
        return self.lanes[0] + (point.y() - self.area.top()) / self.lane_height

    def boxes(self, spans: Spans, which: Ints, least: float = MIN_WIDTH) -> list[QRectF]:
        if not len(which):
            return []
        left, right = np.rint(self.xs(spans.start[which])), np.rint(self.xs(spans.end[which]))
        width = np.maximum(right - left, least)
        left -= (width - (right - left)) // 2
        top = np.rint(self.bar_top(0) + spans.lane[which] * self.lane_height)
        height = max(1, round(self.bar_height))
        corners = zip(left.tolist(), top.tolist(), width.tolist(), strict=True)
        return [QRectF(x, y, across, height) for x, y, across in corners]

    def visible(self, spans: Spans) -> Ints:
        """The spans in view. They must be sorted by lane."""
        first, last = spans.lane.searchsorted([self.shown_lanes.start, self.shown_lanes.stop])
        low, high = self.times
        inside = (spans.end[first:last] >= low) & (spans.start[first:last] <= high)
        found: Ints = first + np.flatnonzero(inside)
        return found

    def span_at(self, spans: Spans, point: QPointF) -> int | None:
        """The span under the pointer. A tiny one nearby wins, since it is drawn on top."""
        lane, time, reach = (
            math.floor(self.lane_at(point)),
            self.time_at(point),
            MIN_WIDTH * self.pixel,
        )
        if not self.area.contains(point):
            return None
        if not -3 <= point.y() - self.bar_top(lane) <= self.bar_height + 3:
            return None
        near = replace(self, times=(time - reach, time + reach), lanes=(lane, lane + 1)).visible(
            spans
        )
        if not len(near):
            return None
        start, end = spans.start[near], spans.end[near]
        distance = np.maximum(start - time, time - end).clip(0) + reach * (end - start > reach)
        return int(near[distance.argmin()])
