"""Where things are on a chart: from times and lanes to pixels, and back."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from explorer.figures.scene import Spans
from explorer.model.arrays import Floats, Ints

MIN_WIDTH = 3.0
"""No bar is drawn narrower than this many pixels, however short its job."""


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
        return float(self.xs(np.array(time)))

    def xs(self, times: Floats) -> Floats:
        """Far-off times stop just outside the area, where Qt can still draw them."""
        offset = np.clip((times - self.times[0]) / self.pixel, -20, self.area.width() + 20)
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
        left, right = np.rint(self.xs(spans.start[which])), np.rint(self.xs(spans.end[which]))
        width = np.maximum(right - left, least)
        left -= (width - (right - left)) // 2
        top = np.rint(self.bar_top(0) + spans.lane[which] * self.lane_height)
        height = max(1, round(self.bar_height))
        corners = zip(left.tolist(), top.tolist(), width.tolist(), strict=True)
        return [QRectF(x, y, across, height) for x, y, across in corners]


class SpanIndex:
    """Finds spans by place. They must be sorted by lane and then by time, and not overlap."""

    def __init__(self, spans: Spans, lanes: int) -> None:
        self.spans = spans
        self._bounds: list[int] = np.searchsorted(spans.lane, np.arange(lanes + 1)).tolist()

    def between(self, lane: int, low: float, high: float) -> range:
        first, last = self._bounds[lane : lane + 2]
        return range(
            first + int(self.spans.end[first:last].searchsorted(low)),
            first + int(self.spans.start[first:last].searchsorted(high, "right")),
        )

    def visible(self, frame: Frame) -> list[range]:
        """The spans in view, for each lane in view."""
        return [self.between(lane, *frame.times) for lane in frame.shown_lanes]

    def at(self, frame: Frame, point: QPointF) -> int | None:
        """The span under the pointer. A tiny one nearby wins, since it is drawn on top."""
        lane, time = math.floor(frame.lane_at(point)), frame.time_at(point)
        if not frame.area.contains(point) or lane not in frame.shown_lanes:
            return None
        if not -3 <= point.y() - frame.bar_top(lane) <= frame.bar_height + 3:
            return None
        reach = MIN_WIDTH * frame.pixel
        near = self.between(lane, time - reach, time + reach)
        if not near:
            return None
        start, end = (
            self.spans.start[near.start : near.stop],
            self.spans.end[near.start : near.stop],
        )
        distance = np.maximum(start - time, time - end).clip(0) + reach * (end - start > reach)
        return near[int(distance.argmin())]

    def by_pixel(self, visible: list[range], frame: Frame, columns: int) -> Ints:
        """For each lane in view and each pixel column, a span that touches it, or -1."""
        edges = np.linspace(*frame.times, columns + 1)
        found = np.full((len(visible), columns), -1, np.int64)
        for line, run in zip(found, visible, strict=True):
            if run:
                latest = self.spans.start[run.start : run.stop].searchsorted(edges[1:])
                np.add(latest, run.start - 1, out=line, where=latest > 0)
        return np.where(self.spans.end[found] >= edges[:-1], found, -1)


def indices(runs: list[range]) -> Ints:
    return np.concatenate([np.arange(run.start, run.stop) for run in runs])
