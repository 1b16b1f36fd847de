"""Which bars of a Gantt scene are drawn, at the resolution of paper."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from explorer.figures.paper.page import ChartAxis
from explorer.figures.scene import GanttScene, Spans, State
from explorer.model.arrays import Flags, Floats, Ints

THINNEST = 1.2
"""A bar narrower than this many points is drawn this wide."""
FEW = 300
"""Up to this many bars, each one is drawn however short it is."""
MOST_SHAPES = 15_000
"""Short bars are merged until a chart has at most this many."""
MOST_IN_TIKZ = 5000
"""The same for what TeX's memory can hold."""
_MOST_BACKDROPS = 1000


class Bars(NamedTuple):
    """The bars in view, cut to the time range."""

    spans: Spans
    state: Ints
    badges: Ints
    width: Floats
    solid_until: Floats
    """Where the projected part of a running job begins. For other bars, their end."""
    now_in_view: bool
    crowds: Spans
    """Runs of bars too short to tell apart. They are not among `spans`."""
    total: int

    @property
    def name_places(self) -> Spans:
        """Where each name goes: on the bar, or on the longer of its two parts."""
        spans = self.spans
        split = self.solid_until
        ahead = spans.end - split > split - spans.start
        return replace(
            spans, start=np.where(ahead, split, spans.start), end=np.where(ahead, spans.end, split)
        )


def in_view(spans: Spans, axis: ChartAxis) -> Flags:
    """A span that only touches the range is left out, unless it has no length."""
    inside = (spans.start >= axis.start) & (spans.end <= axis.end)
    return inside | ((spans.end > axis.start) & (spans.start < axis.end))


def cut(spans: Spans, axis: ChartAxis) -> Spans:
    shown = spans.select(in_view(spans, axis))
    start = np.maximum(shown.start, axis.start)
    end = np.minimum(shown.end, axis.end)
    return Spans(shown.row, shown.lane, start, end)


def visible_bars(scene: GanttScene, axis: ChartAxis, most: int) -> Bars:
    which = np.flatnonzero(in_view(scene.bars, axis))
    spans = cut(scene.bars, axis)
    width = (spans.end - spans.start) * axis.scale
    alone = np.ones(len(spans), bool)
    crowds = Spans()
    grain = THINNEST
    while len(spans) > FEW:
        alone, crowds = _merged(spans, (width < grain) & (scene.badges[which] == 0), grain, axis)
        if alone.sum() + len(crowds) <= most or grain > axis.length:
            break
        grain *= 1.5
    which = which[alone]
    shown = spans.select(alone)
    state = scene.state[which]
    now = np.inf if scene.now is None else scene.now
    return Bars(
        shown,
        state,
        scene.badges[which],
        width[alone],
        np.where(state == State.OPEN, np.clip(now, shown.start, shown.end), shown.end),
        axis.start <= now <= axis.end,
        crowds,
        len(spans),
    )


def widest_of(spans: Spans, axis: ChartAxis) -> Spans:
    """The idleness or outlines that are wide enough to be seen, and few enough to be drawn."""
    shown = cut(spans, axis)
    if len(shown) <= FEW:
        return shown
    width = (shown.end - shown.start) * axis.scale
    cutoff = np.sort(width)[-_MOST_BACKDROPS] if len(shown) > _MOST_BACKDROPS else 0.0
    return shown.select(width > max(THINNEST, cutoff))


def _merged(spans: Spans, short: Flags, grain: float, axis: ChartAxis) -> tuple[Flags, Spans]:
    close = (spans.start[1:] - spans.end[:-1]) * axis.scale < grain / 2
    joins = close & short[1:] & short[:-1] & (spans.lane[1:] == spans.lane[:-1])
    to_next = np.append(joins, False)
    to_last = np.append(False, joins)
    first = to_next & ~to_last
    last = to_last & ~to_next
    crowds = Spans(spans.row[first], spans.lane[first], spans.start[first], spans.end[last])
    return ~(to_next | to_last), crowds
