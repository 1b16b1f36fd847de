"""A Gantt scene as shapes. x is time, and y is in points from the top of the chart."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from explorer.figures.paper import releases, styles
from explorer.figures.paper.bars import FEW, THINNEST, widest_of
from explorer.figures.paper.lanes import Content, Lanes
from explorer.figures.paper.naming import JobNames
from explorer.figures.paper.page import (
    Boxes,
    Chart,
    ChartAxis,
    Key,
    Layer,
    Lines,
    Marks,
    PlacedText,
    Section,
    Style,
    segments,
)
from explorer.figures.paper.typesetter import Typesetter
from explorer.figures.scene import Badge, Spans, State
from explorer.model.arrays import Flags, Floats

_EASY_LANES = 8
"""With more lanes, lines lead the eye from a machine's name to its bars."""
_STICKS_OUT = 1.5
"""How far outlines and very short jobs reach beyond a bar, in points."""
_MANY_NARROW = 20
"""More narrow bars than these lose their dark edges."""


def time_lines(
    typesetter: Typesetter, x: ChartAxis, y: ChartAxis, now: float | None
) -> tuple[list[Layer], list[Key]]:
    """The grid and the now line of any chart."""
    ticks = np.array([value for value, _ in x.ticks if typesetter.shows("grid")])
    layers: list[Layer] = [Lines(styles.GRID, segments(ticks, y.start, ticks, y.end))]
    if now is None or not typesetter.shows("now") or not x.start <= now <= x.end:
        return layers, []
    layers.append(Lines(styles.NOW, segments(now, y.start, now, y.end)))
    return layers, [Key(("now",), line=styles.NOW, rank=3)]


class GanttDrawing:
    """Collects the shapes of one chart, from back to front, and the keys that explain them."""

    def __init__(
        self, typesetter: Typesetter, names: JobNames, content: Content, lanes: Lanes
    ) -> None:
        self.typesetter = typesetter
        self.names = names
        self.content = content
        self.lanes = lanes
        self.scene = content.scene
        self.x = content.axis
        self.styles = styles.JobStyles(self.scene.colours, typesetter.settings.greyscale)
        self.layers: list[Layer] = []
        self.keys: list[Key] = []
        self.named = np.array(list(map(bool, content.on_bars)), bool)
        """For each bar, whether the chart shows its name."""

    def chart(self, machines: ChartAxis) -> Chart:
        height = self.lanes.height
        y = replace(machines, start=height, length=height, lanes=tuple(self.lanes.middle.tolist()))
        (grid, *now), self.keys = time_lines(self.typesetter, self.x, y, self.scene.now)
        self.layers = [grid]
        self.backdrop()
        self.layers += now
        self.bars()
        self._overlays()
        self.annotations()
        self._colour_keys()
        self._job_keys()
        return Chart(self.x, y, tuple(self.layers), tuple(self.keys))

    def edges(self, spans: Spans) -> tuple[Floats, Floats]:
        """The top and the bottom of a bar for each span."""
        foot = self.lanes.foot[spans.lane]
        return foot - self.lanes.bar, foot

    def backdrop(self) -> None:
        """Add what lies behind the bars."""
        if self.typesetter.shows("grid") and len(self.scene.lanes) > _EASY_LANES:
            y = self.lanes.middle[self.lanes.filled > 0]
            self.layers.insert(0, Lines(styles.GRID, segments(self.x.start, y, self.x.end, y)))
        if self.typesetter.shows("idle"):
            self._plain_boxes(styles.IDLE, widest_of(self.scene.idle, self.x), "forced idleness")
        self._plain_boxes(styles.CROWD, self._widened(self.content.bars.crowds), "many short jobs")

    def bars(self) -> None:
        """Add the jobs. One with an unknown end is solid until now, and projected from there."""
        bars = self.content.bars
        spans = bars.spans
        place = bars.name_places
        planned = bars.state == State.PLANNED
        split = (bars.solid_until > spans.start) & (bars.solid_until < spans.end)
        ahead = bars.solid_until < spans.end
        name_ahead = planned | (place.end > bars.solid_until)
        solid = replace(spans, end=bars.solid_until)
        rest = replace(spans, start=np.where(planned, spans.start, bars.solid_until))
        self._job_boxes(rest, ahead | planned, name_ahead, tentative=True)
        self._job_boxes(solid, split | ~(ahead | planned), ~name_ahead, tentative=False)
        for meaning, which in (("planned", planned), ("projected", ahead)):
            if which.any():
                self.keys.append(Key((meaning,), box=styles.planned(styles.SAMPLE)))
        if bars.total <= FEW and np.count_nonzero(bars.width < THINNEST) > _MANY_NARROW:
            self.keys.append(Key(("very short job",), mark=(styles.STROKE, "stroke")))
        running = (bars.state == State.OPEN) & bars.now_in_view
        self._marks(running, "arrow", bars.solid_until, 0.5, "still running")

    def annotations(self) -> None:
        """Add the release marks, and the names that are not on a bar."""
        marks = self.content.releases
        lanes = self.lanes
        small = self.typesetter.small
        depth = (marks.track + 0.65) * releases.track_height(self.typesetter)
        y = lanes.foot[marks.holds.lane] + depth
        layers, keys = releases.draw(self.typesetter, self.scene, self.styles, marks, self.x, y)
        self.layers += layers
        self.keys += keys
        spans = self.content.bars.name_places
        tops, _ = self.edges(spans)
        leaders: list[Floats] = []
        for label, bar, at in self.content.callouts:
            x = self.x.start + at / self.x.scale
            self.layers.append(PlacedText(label, x, tops[bar] - 1.05 * small, small))
            middle = (spans.start[bar] + spans.end[bar]) / 2
            leaders += segments(middle, tops[bar], x, tops[bar] - 0.5 * small)
            self.named[bar] = True
        self.layers.append(Lines(styles.THIN, leaders))

    def _job_boxes(self, spans: Spans, shown: Flags, named: Flags, tentative: bool) -> None:
        """A layer for each look that the `shown` bars have."""
        bars = self.content.bars
        dense = bars.total > FEW
        short = bars.width < THINNEST
        slim = bars.width < 3 * THINNEST
        narrow = slim & (dense or slim.sum() > _MANY_NARROW)
        colours = self.scene.colours
        # Narrow bars come first, so that they hide no edge of a wide one.
        look = colours.index[spans.row] + len(colours.palette) * (short + 2 * ~narrow)
        for value in np.unique(look[shown]):
            which = np.flatnonzero(shown & (look == value))
            first = which[0]
            style = self.styles.of_row(int(spans.row[first]))
            if tentative:
                style = styles.planned(style)
            if narrow[first]:
                style = styles.narrow(style, parted=not (dense or short[first]))
            part = spans.select(which)
            extra = _STICKS_OUT if short[first] and not dense else 0
            boxes = self._boxes(style, self._widened(part) if short[first] else part, extra)
            labels = tuple(self.content.on_bars[bar] if named[bar] else () for bar in which)
            self.layers.append(boxes._replace(names=labels, size=self.lanes.size))

    def _overlays(self) -> None:
        bars = self.content.bars
        if self.typesetter.shows("outlines"):
            outlines = widest_of(self.scene.outlines, self.x)
            outlines = outlines.select(self.lanes.filled[outlines.lane] > 0)
            self._plain_boxes(styles.OUTLINE, outlines, "nominal", _STICKS_OUT)
        newest = self._widened(bars.spans.select(bars.badges & Badge.NEWEST > 0))
        self._plain_boxes(styles.NEWEST, newest, "just arrived")
        if self.typesetter.shows("what-if"):
            by_hand = bars.badges & Badge.BY_HAND > 0
            pinned = bars.badges & Badge.PINNED > 0
            inset = np.minimum(bars.width / 2, 0.65 * self.typesetter.size) / self.x.scale
            self._marks(by_hand, "star", bars.spans.start + inset, 0, "placed by hand")
            self._marks(pinned, "diamond", bars.spans.end - inset, 0, "pinned time")

    def _colour_keys(self) -> None:
        """Say what the colours in view mean."""
        colours = self.scene.colours
        label = self.typesetter.label
        places = np.unique(colours.index[self.content.bars.spans.row])
        in_view = {colours.palette[place] for place in places.tolist()}
        keys = [
            Key(label(name), self.styles.of_colour(colour), section=Section.COLOURS, rank=rank)
            for rank, (name, colour) in enumerate(colours.legend)
            if colour in in_view
        ]
        if keys and colours.title != "group":
            self.keys.append(Key((f"{colours.title}:",), section=Section.COLOURS, rank=-1))
        self.keys += keys
        if self.typesetter.settings.greyscale and len(keys) > styles.MOST_TONES:
            note = f"{len(keys)} greys are hard to tell apart. Use colour, or fewer groups."
            self.typesetter.notes["tones"] = note

    def _job_keys(self) -> None:
        """Name in the legend the jobs that the chart does not, if their looks tell them apart."""
        bars = self.content.bars
        scene = self.scene
        rows = bars.spans.row.tolist() if self.names.few else []
        fills = {self.styles.of_row(row).fill for row in rows}
        legend = self.typesetter.settings.legend
        by_look = legend and self.names.few and len(fills) == len(rows) and not scene.colours.legend
        for bar, row in enumerate(rows):
            tag, label = self.names.in_legend(scene, row)
            if tag or (by_look and not self.named[bar]):
                style = self.styles.of_row(row)
                self.keys.append(Key(label, style, tag=tag, section=Section.JOBS, rank=row))
        if not by_look and not (legend and scene.colours.legend and scene.colours.title == "group"):
            self.names.report_lost(bars.total - int(self.named.sum()), bars.total)

    @cached_property
    def _least(self) -> float:
        """How wide a very short job is drawn. Many of them must not pass for a busy machine."""
        bars = self.content.bars
        most = np.bincount(bars.spans.lane[bars.width < THINNEST]).max(initial=0)
        crowded = bars.total <= FEW and most * THINNEST > self.x.length / 8
        return THINNEST / 3 if crowded else THINNEST

    def _widened(self, spans: Spans) -> Spans:
        lacking = np.maximum(0, self._least / self.x.scale - (spans.end - spans.start)) / 2
        return Spans(spans.row, spans.lane, spans.start - lacking, spans.end + lacking)

    def _boxes(self, style: Style, spans: Spans, extra: float) -> Boxes:
        top, bottom = self.edges(spans)
        extra = 0 if self.scene.area else min(extra, self.lanes.gap / 2)
        return Boxes(style, spans.start, spans.end, top - extra, bottom + extra)

    def _plain_boxes(self, style: Style, spans: Spans, meaning: str, extra: float = 0) -> None:
        if len(spans):
            self.layers.append(self._boxes(style, spans, extra))
            self.keys.append(Key((meaning,), box=style))

    def _marks(self, which: Flags, shape: str, x: Floats, depth: float, meaning: str) -> None:
        """`depth` is the share of the way from a bar's top to its bottom."""
        if which.any():
            top, bottom = self.edges(self.content.bars.spans.select(which))
            radius = min(0.32 * self.typesetter.size, 0.4 * self.lanes.bar)
            y = top + depth * (bottom - top)
            self.layers.append(Marks(styles.SOLID_MARK, shape, radius, x[which], y))
            self.keys.append(Key((meaning,), mark=(styles.SOLID_MARK, shape), rank=1))
