"""The cost as an area, as shapes: a Gantt chart whose bars are as tall as their weights."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from explorer.figures.paper import styles
from explorer.figures.paper.bars import FEW, cut, widest_of
from explorer.figures.paper.gantt_chart import GanttDrawing
from explorer.figures.paper.page import Boxes, Key, Label, Lines, PlacedText, Style, segments
from explorer.figures.scene import Spans, State
from explorer.model.arrays import Flags, Floats
from explorer.model.numbers import short_text

_SLOPE = Style("diagonal", edge=styles.DARK, width=0.3)
_LIGHT_SLOPE = Style("light diagonal", edge=styles.WHITE, width=0.3)
_MOST_STAIRS = 300
"""The outline of many jobs has at most this many steps on a machine."""


class AreaDrawing(GanttDrawing):
    """Each job's w × C is the strip from time 0 to the end of its rectangle."""

    def edges(self, spans: Spans) -> tuple[Floats, Floats]:
        area = self.scene.area
        assert area is not None
        top = self.lanes.foot[spans.lane] - self.lanes.bar * (1 - area.top[spans.row])
        return top, top + self.lanes.bar * area.height[spans.row]

    def backdrop(self) -> None:
        """Add the weight that waits for its start, and the part of it that idleness holds up."""
        bars = self.scene.bars
        if len(bars) > FEW:
            self.layers.append(Lines(styles.waiting(styles.SAMPLE), self._staircases()))
        else:
            strips = cut(replace(bars, start=0 * bars.start, end=bars.start), self.x)
            places = self.scene.colours.index[strips.row]
            for place in np.unique(places):
                part = strips.select(places == place)
                style = styles.waiting(self.styles.of_row(int(part.row[0])))
                self.layers.append(Boxes(style, part.start, part.end, *self.edges(part)))
        if bars.start.any():
            meaning = "cost of many jobs" if len(bars) > FEW else "waiting to start"
            self.keys.append(Key((meaning,), box=styles.waiting(styles.SAMPLE)))
        idle = widest_of(self.scene.idle, self.x)
        if self.typesetter.shows("idle") and len(idle):
            top, _ = self.edges(idle)
            foot = self.lanes.foot[idle.lane]
            self.layers.append(Boxes(styles.IDLE, idle.start, idle.end, top, foot))
            self.keys.append(Key(("forced idleness",), box=styles.IDLE))
        self._total_weights()
        feet = self.lanes.foot[self.lanes.filled > 0]
        self.layers.append(Lines(styles.THIN, segments(self.x.start, feet, self.x.end, feet)))

    def annotations(self) -> None:
        """Add each rectangle's diagonal and name."""
        bars = self.content.bars
        size = self.typesetter.small
        spans = bars.spans
        top, bottom = self.edges(spans)
        uncut = (spans.start >= self.x.start) & (self._whole_widths() <= bars.width + 1e-6)
        sloped = uncut & (np.minimum(bars.width, bottom - top) >= 0.4 * size)
        fills = [self._style_under_name(bar) for bar in range(len(spans))]
        whole = bars.solid_until >= spans.end
        light = whole & np.array([style.ink == styles.WHITE for style in fills], bool)
        for style, which in ((_SLOPE, sloped & ~light), (_LIGHT_SLOPE, sloped & light)):
            ends = spans.start[which], top[which], spans.end[which], bottom[which]
            self.layers.append(Lines(style, segments(*ends)))
        if sloped.any():
            self.keys.append(Key(("slope w/p",), line=_SLOPE, rank=1))
        if not self.typesetter.shows("names") or bars.total > FEW:
            return
        placed: list[PlacedText] = []
        for bar, row in enumerate(spans.row.tolist()):
            y = float(top[bar] + bottom[bar]) / 2
            label = self.names.label(self.scene, row)
            text = self._on_bar(label, bar, y, bottom[bar] - top[bar], fills[bar])
            text = text or self._beside_bar(label, bar, y, bottom[bar] - top[bar])
            if text and not any(self._meet(text, other) for other in placed):
                placed.append(text)
                self.named[bar] = True
        self.layers += placed

    def _meet(self, first: PlacedText, second: PlacedText) -> bool:
        """Whether two names would touch."""
        if abs(first.y - second.y) >= (first.size + second.size) / 2:
            return False
        lefts = []
        rights = []
        for text in (first, second):
            width = self.typesetter.width(text.label, text.size)
            lefts.append(text.x * self.x.scale - (width / 2 if text.align == "center" else 0))
            rights.append(lefts[-1] + width)
        return max(lefts) < min(rights) + 2

    def _total_weights(self) -> None:
        """Say above each stack how tall it is, which gives the scale."""
        bars = self.scene.bars
        size = self.typesetter.small
        totals = np.bincount(bars.lane, self.scene.weights[bars.row])
        firsts = bars.select(np.unique(bars.lane, return_index=True)[1])
        for lane, top in zip(firsts.lane.tolist(), self.edges(firsts)[0].tolist(), strict=True):
            if self.lanes.above[lane]:
                label = (f"total weight {short_text(totals[lane])}",)
                x = self.x.start + 1 / self.x.scale
                self.layers.append(
                    PlacedText(label, x, top - 0.75 * size, size, "left", styles.WHITE)
                )

    def _whole_widths(self) -> Floats:
        """The width that each bar would have if the time range did not cut it."""
        length = np.zeros(len(self.scene.names))
        length[self.scene.bars.row] = self.scene.bars.end - self.scene.bars.start
        return length[self.content.bars.spans.row] * self.x.scale

    @cached_property
    def _is_name_tentative(self) -> Flags:
        bars = self.content.bars
        planned: Flags = bars.state == State.PLANNED
        return planned | (bars.name_places.end > bars.solid_until)

    def _style_under_name(self, bar: int) -> Style:
        bars = self.content.bars
        style = self.styles.of_row(int(bars.spans.row[bar]))
        return styles.planned(style) if self._is_name_tentative[bar] else style

    def _on_bar(
        self, label: Label, bar: int, y: float, height: float, style: Style
    ) -> PlacedText | None:
        places = self.content.bars.name_places
        room = (places.end[bar] - places.start[bar]) * self.x.scale
        x = float(places.start[bar] + places.end[bar]) / 2
        for size in (self.typesetter.size, self.typesetter.small):
            if height >= 1.15 * size and self.typesetter.width(label, size) + 0.4 * size <= room:
                return PlacedText(label, x, y, size, backing=style.fill, ink=style.ink)
        return None

    def _beside_bar(self, label: Label, bar: int, y: float, height: float) -> PlacedText | None:
        """To the right, where the staircase leaves room, or else in the job's own strip."""
        spans = self.content.bars.spans
        size = self.typesetter.small
        if height < 0.5 * size:
            return None
        width = (self.typesetter.width(label, size) + 2) / self.x.scale
        if spans.end[bar] + width <= self.x.end:
            lift = max(0.0, 0.4 * size - height / 2)
            return PlacedText(label, spans.end[bar] + 2 / self.x.scale, y - lift, size, "left")
        if spans.start[bar] - width >= self.x.start:
            return PlacedText(label, spans.start[bar] - width, y, size, "left")
        return None

    def _staircases(self) -> list[Floats]:
        """For each machine, the outline of its whole area."""
        bars = self.scene.bars
        outlines = []
        for lane in np.unique(bars.lane).tolist():
            stack = bars.select(bars.lane == lane)
            top, bottom = self.edges(stack)
            kept = np.unique(np.linspace(0, len(stack) - 1, _MOST_STAIRS).round().astype(int))
            x = np.repeat(np.r_[0, stack.end[kept]], 2)[1:]
            y = np.repeat(np.r_[top[0], bottom[kept]], 2)
            outlines.append(np.column_stack((np.clip(np.r_[x, 0], self.x.start, self.x.end), y)))
        return outlines
