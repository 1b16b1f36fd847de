"""A Gantt scene as shapes. Lane i is centred on y = i, and y grows downwards."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from explorer.figures.paper import releases, styles
from explorer.figures.paper.bars import FEW, THINNEST, widest_of
from explorer.figures.paper.lanes import Content, Lane
from explorer.figures.paper.naming import Names
from explorer.figures.paper.page import (
    Boxes,
    Chart,
    ChartAxis,
    Key,
    Layer,
    Lines,
    Marks,
    PlacedText,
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


def gantt_chart(
    typesetter: Typesetter, names: Names, content: Content, lane: Lane, machines: ChartAxis
) -> Chart:
    count = len(content.scene.lanes)
    top = (lane.above + (lane.bar + lane.gap) / 2) / lane.pitch
    y = replace(machines, start=count - top, end=-top)
    drawing = _Drawing(typesetter, names, content, lane)
    drawing.backdrop(y)
    drawing.bars()
    drawing.overlays()
    drawing.release_marks()
    drawing.callouts()
    drawing.job_keys()
    return Chart(content.axis, y, tuple(drawing.layers), tuple(drawing.keys))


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


class _Drawing:
    def __init__(self, typesetter: Typesetter, names: Names, content: Content, lane: Lane) -> None:
        self.typesetter, self.names, self.content, self.lane = typesetter, names, content, lane
        self.scene, self.x = content.scene, content.axis
        self.layers: list[Layer] = []
        self.keys: list[Key] = []

    def backdrop(self, y: ChartAxis) -> None:
        self.layers, self.keys = time_lines(self.typesetter, self.x, y, self.scene.now)
        if self.typesetter.shows("grid") and len(self.scene.lanes) > _EASY_LANES:
            lanes = np.arange(len(self.scene.lanes), dtype=np.float64)
            self.layers.insert(
                0, Lines(styles.GRID, segments(self.x.start, lanes, self.x.end, lanes))
            )
        if self.typesetter.shows("idle"):
            self._plain_boxes(styles.IDLE, widest_of(self.scene.idle, self.x), "forced idleness")

    def bars(self) -> None:
        bars = self.content.bars
        self._plain_boxes(styles.CROWD, self._widened(bars.crowds), "many short jobs")
        is_open, planned = bars.state == State.OPEN, bars.state == State.PLANNED
        short, dense = bars.width < THINNEST, bars.total > FEW
        narrow = ((bars.width < 3 * THINNEST) & dense) | (short & (self._least < THINNEST))
        look = bars.spans.row % styles.KINDS + styles.KINDS * (planned + 2 * narrow + 4 * short)
        for which in (look == value for value in np.unique(look)):
            first = int(which.argmax())
            style = self._style(int(bars.spans.row[first]), planned[first])
            style = styles.unlined(style) if narrow[first] else style
            boxes = self._boxes(
                style,
                self._widened(bars.spans.select(which)),
                _STICKS_OUT if short[first] and not dense else 0,
            )
            labels = tuple(self.content.on_bars[bar] for bar in np.flatnonzero(which).tolist())
            self.layers.append(boxes._replace(names=labels, size=self.lane.size))
        if planned.any():
            self.keys.append(Key(("planned",), box=styles.planned(styles.SAMPLE)))
        self._marks(is_open & bars.ends_in_view, "arrow", bars.spans.end, 0, "still running")

    def overlays(self) -> None:
        bars, edge = self.content.bars, -self.lane.bar / 2
        if self.typesetter.shows("outlines"):
            outlines = widest_of(self.scene.outlines, self.x)
            self._plain_boxes(styles.OUTLINE, outlines, "nominal", _STICKS_OUT)
        newest = self._widened(bars.spans.select(bars.badges & Badge.NEWEST > 0))
        self._plain_boxes(styles.NEWEST, newest, "just arrived")
        if self.typesetter.shows("what-if"):
            by_hand, pinned = bars.badges & Badge.BY_HAND > 0, bars.badges & Badge.PINNED > 0
            inset = np.minimum(bars.width / 2, 0.65 * self.typesetter.size) / self.x.scale
            self._marks(by_hand, "star", bars.spans.start + inset, edge, "placed by hand")
            self._marks(pinned, "diamond", bars.spans.end - inset, edge, "pinned time")

    def release_marks(self) -> None:
        marks, lane = self.content.releases, self.lane
        depth = lane.bar / 2 + (marks.track + 0.65) * lane.track
        layers, keys = releases.draw(
            self.typesetter, self.scene, marks, self.x, marks.holds.lane + depth / lane.pitch
        )
        self.layers += layers
        self.keys += keys

    def callouts(self) -> None:
        spans, lane, small = self.content.bars.spans, self.lane, self.typesetter.small
        leaders: list[Floats] = []
        for label, bar, at in self.content.callouts:
            x = self.x.start + at / self.x.scale
            top = float(spans.lane[bar]) - lane.bar / 2 / lane.pitch
            self.layers.append(PlacedText(label, x, top - 1.05 * small / lane.pitch, small))
            middle = (spans.start[bar] + spans.end[bar]) / 2
            leaders += segments(middle, top, x, top - 0.5 * small / lane.pitch)
        self.layers.append(Lines(styles.THIN, leaders))

    def job_keys(self) -> None:
        """Name in the legend the jobs that the chart does not, if colours tell them apart."""
        content, typesetter = self.content, self.typesetter
        rows, named = content.bars.spans.row, np.array(list(map(bool, content.on_bars)), bool)
        named[[callout.bar for callout in content.callouts]] = True
        by_colour = typesetter.settings.legend and len(self.scene.names) <= styles.KINDS
        for bar in np.argsort(rows).tolist() if self.names.few else ():
            row = int(rows[bar])
            numbered = self.scene.names[row] in self.names.numbered
            if numbered or (by_colour and not named[bar]):
                number = self.names.label(self.scene, row) if numbered else ()
                label = typesetter.label(self.scene.names[row])
                self.keys.append(Key(label, box=self._style(row), number=number, job=row))
        if not by_colour:
            self.names.report_lost(content.bars.total - int(named.sum()), content.bars.total)

    def _style(self, row: int, planned: bool = False) -> Style:
        style = styles.job_style(row, self.typesetter.settings.greyscale)
        return styles.planned(style) if planned else style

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
        half = (self.lane.bar / 2 + min(extra, self.lane.gap / 2)) / self.lane.pitch
        y = spans.lane.astype(np.float64)
        return Boxes(style, spans.start, spans.end, y - half, y + half)

    def _plain_boxes(self, style: Style, spans: Spans, meaning: str, extra: float = 0) -> None:
        if len(spans):
            self.layers.append(self._boxes(style, spans, extra))
            self.keys.append(Key((meaning,), box=style))

    def _marks(self, which: Flags, shape: str, x: Floats, drop: float, meaning: str) -> None:
        if which.any():
            y = self.content.bars.spans.lane[which].astype(np.float64) + drop / self.lane.pitch
            radius = min(0.32 * self.typesetter.size, 0.4 * self.lane.bar)
            self.layers.append(Marks(styles.SOLID_MARK, shape, radius, x[which], y))
            self.keys.append(Key((meaning,), mark=(styles.SOLID_MARK, shape), rank=1))
