"""Where things are on a chart: from times and lanes to pixels, and back."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from explorer.figures.scene import Area, Spans
from explorer.model.arrays import Floats, Ints

MIN_WIDTH = 3.0
"""No bar is drawn narrower than this many pixels, however short its job."""
SMALL_TEXT = 0.85
"""The size of names beside bars and marks, relative to other text."""
_BEYOND = 20
_MOST_TRACKS = 4


@dataclass(frozen=True)
class Frame:
    """From the top, a lane holds a row of names, the bars, and tracks for the release marks."""

    area: QRectF
    times: tuple[float, float]
    lanes: tuple[float, float]
    em: float
    """The height of a line of text."""
    stacks: Area | None = None
    """If the cost is shown as an area, the jobs are stacked over the whole lane instead."""

    @cached_property
    def pixel(self) -> float:
        """The time that one pixel spans."""
        return (self.times[1] - self.times[0]) / self.area.width()

    @cached_property
    def lane_height(self) -> float:
        return self.area.height() / (self.lanes[1] - self.lanes[0])

    @cached_property
    def name_row(self) -> float:
        """The height of the row for the names of short bars, or 0 if there is no room for it."""
        return 0.8 * self.em if self.lane_height >= 2.7 * self.em and not self.stacks else 0.0

    @cached_property
    def track_height(self) -> float:
        return min(0.8 * self.em, 0.35 * self.lane_height)

    @cached_property
    def tracks(self) -> int:
        """How many rows of release marks a lane has."""
        if self.lane_height < 1.5 * self.em or self.stacks:
            return 0
        spare = self.lane_height - self.name_row - 1.7 * self.em
        return min(max(int(spare / self.track_height), 1), _MOST_TRACKS)

    @cached_property
    def bar_height(self) -> float:
        if self.stacks:
            return 0.92 * self.lane_height
        spare = self.lane_height - self.name_row - self.tracks * self.track_height
        return min(spare - 3 if self.tracks else 0.86 * spare, 3.2 * self.em)

    @property
    def has_labels(self) -> bool:
        return self.bar_height >= 0.75 * self.em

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
        used = self.name_row + self.bar_height + self.tracks * self.track_height
        return self.lane_top(lane) + (self.lane_height - used) / 2 + self.name_row

    def track_middle(self, lane: int, track: int) -> float:
        return self.bar_top(lane) + self.bar_height + 1 + (track + 0.5) * self.track_height

    def extents(self, spans: Spans, which: Ints) -> tuple[Floats, Floats]:
        """The top and the height of some spans, in pixels."""
        top = self.bar_top(0) + spans.lane[which] * self.lane_height
        if self.stacks is None:
            return top, np.full(len(top), self.bar_height)
        rows = spans.row[which]
        return top + self.stacks.top[rows] * self.bar_height, self.stacks.height[
            rows
        ] * self.bar_height

    def time_at(self, point: QPointF) -> float:
        return self.times[0] + (point.x() - self.area.left()) * self.pixel

    def lane_at(self, point: QPointF) -> float:
        return self.lanes[0] + (point.y() - self.area.top()) / self.lane_height

    def boxes(self, spans: Spans, which: Ints, least: float = MIN_WIDTH) -> list[QRectF]:
        if not len(which):
            return []
        left = np.rint(self.xs(spans.start[which]))
        right = np.rint(self.xs(spans.end[which]))
        width = np.maximum(right - left, least)
        left -= (width - (right - left)) // 2
        top, height = self.extents(spans, which)
        height = np.rint(top + height) - np.rint(top) if self.stacks else np.rint(height)
        sides = (left, np.rint(top), width, np.maximum(1, height))
        return list(map(QRectF, *(side.tolist() for side in sides)))

    def idle_boxes(self, idle: Spans, which: Ints) -> list[QRectF]:
        """In a stack, idleness holds up all the weight from the awaited job down."""
        boxes = self.boxes(idle, which, least=0)
        for box, lane in zip(boxes, idle.lane[which].tolist(), strict=True) if self.stacks else ():
            box.setBottom(round(self.bar_top(lane) + self.bar_height))
        return boxes

    def visible(self, spans: Spans) -> Ints:
        """The spans in view. They must be sorted by lane."""
        first, last = spans.lane.searchsorted([self.shown_lanes.start, self.shown_lanes.stop])
        low, high = self.times
        inside = (spans.end[first:last] >= low) & (spans.start[first:last] <= high)
        found: Ints = first + np.flatnonzero(inside)
        return found

    def span_at(self, spans: Spans, point: QPointF) -> int | None:
        """The span under the pointer. A tiny one nearby wins, since it is drawn on top."""
        lane = math.floor(self.lane_at(point))
        time = self.time_at(point)
        reach = MIN_WIDTH * self.pixel
        if not self.area.contains(point):
            return None
        if not -3 <= point.y() - self.bar_top(lane) <= self.bar_height + 3:
            return None
        near = replace(self, times=(time - reach, time + reach), lanes=(lane, lane + 1)).visible(
            spans
        )
        if self.stacks:
            top, height = self.extents(spans, near)
            near = near[(top - 2 <= point.y()) & (point.y() <= top + height + 2)]
        if not len(near):
            return None
        start = spans.start[near]
        end = spans.end[near]
        distance = np.maximum(start - time, time - end).clip(0) + reach * (end - start > reach)
        return int(near[distance.argmin()])
