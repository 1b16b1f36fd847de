"""How much of a Gantt chart's detail fits into the height of a lane."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from explorer.figures.paper import naming, releases
from explorer.figures.paper.bars import Bars
from explorer.figures.paper.page import ChartAxis, Label
from explorer.figures.paper.typesetter import SMALLEST_TYPE, Typesetter
from explorer.figures.scene import GanttScene

TIGHTEST = 1.25
"""The least height of a lane or bar that carries text, in font sizes."""


class Content(NamedTuple):
    scene: GanttScene
    axis: ChartAxis
    bars: Bars
    on_bars: list[Label]
    callouts: list[naming.Callout]
    releases: releases.Releases


class Lane(NamedTuple):
    """The heights in a lane, from the top down."""

    above: float
    bar: float
    track: float
    tracks: int
    gap: float
    size: float
    """The font size of names on bars."""

    @property
    def pitch(self) -> float:
        return self.above + self.bar + self.track * self.tracks + self.gap


def lane_axis(typesetter: Typesetter, scene: GanttScene, height: float, room: float) -> ChartAxis:
    """The machines' names: all of them, unless the height that the user fixed forbids it."""
    count = len(scene.lanes)
    pitch = height / count
    size = max(SMALLEST_TYPE, min(typesetter.size, math.floor(pitch / 1.1)))
    stride = math.ceil(1.1 * size / pitch - 1e-9)
    if stride > 1:
        typesetter.notes["lanes"] = (
            f"Only one machine in {stride} is named. Make the figure taller."
        )
    ticks = tuple(
        (float(lane), typesetter.shortened(typesetter.label(scene.lanes[lane]), size, room))
        for lane in range(0, count, stride)
    )
    return ChartAxis(count - 0.5, -0.5, height, ticks, size, lanes=True)


def fit(
    typesetter: Typesetter,
    names: naming.Names,
    charts: Sequence[tuple[GanttScene, ChartAxis, Bars]],
    pitch: float,
) -> tuple[Lane, list[Content]]:
    """One lane, at most `pitch` high, for charts that stand side by side or on successive pages."""
    size = typesetter.size if pitch * 0.8 >= TIGHTEST * typesetter.size else typesetter.small
    legible = typesetter.shows("names") and pitch >= 1.2 * size
    contents = [_content(typesetter, names, *chart, size if legible else None) for chart in charts]
    for simplified in (_unchanged, _flat_releases, _no_callouts, _no_releases):
        contents = [simplified(typesetter, content) for content in contents]
        lane = _comfortable(typesetter, contents, size)
        spare = lane.bar - TIGHTEST * size + 0.5 * lane.gap
        if lane.pitch - spare <= pitch and lane.tracks <= releases.MOST_TRACKS:
            squeeze = max(0.0, lane.pitch - pitch) / spare
            bar = lane.bar - squeeze * (lane.bar - TIGHTEST * size)
            return lane._replace(bar=bar, gap=lane.gap * (1 - squeeze / 2)), contents
    return Lane(0, 0.84 * pitch, 0, 0, 0.16 * pitch, size), contents


def stretched(lane: Lane, pitch: float) -> Lane:
    """The lane that fills a height which the user fixed."""
    extra = pitch - lane.pitch
    taller = min(0.6 * extra, 1.5 * lane.bar)
    return lane._replace(bar=lane.bar + taller, gap=lane.gap + extra - taller)


def _content(
    typesetter: Typesetter,
    names: naming.Names,
    scene: GanttScene,
    axis: ChartAxis,
    bars: Bars,
    size: float | None,
) -> Content:
    marks = releases.arrange(typesetter, names, scene, axis)
    content = Content(scene, axis, bars, [()] * len(bars.spans), [], marks)
    if size is None:
        return content
    on_bars = naming.names_on_bars(typesetter, names, scene, bars, size)
    callouts = naming.callouts(typesetter, names, scene, bars, on_bars, axis)
    return content._replace(on_bars=on_bars, callouts=callouts)


def _comfortable(typesetter: Typesetter, contents: list[Content], size: float) -> Lane:
    tracks = max(content.releases.tracks for content in contents)
    return Lane(
        above=1.3 * typesetter.small if any(content.callouts for content in contents) else 0,
        bar=1.75 * size,
        track=1.15 * typesetter.small,
        tracks=tracks,
        gap=0.7 * size,
        size=size,
    )


def _unchanged(typesetter: Typesetter, content: Content) -> Content:
    return content


def _flat_releases(typesetter: Typesetter, content: Content) -> Content:
    return content._replace(releases=releases.flattened(typesetter, content.releases.holds))


def _no_callouts(typesetter: Typesetter, content: Content) -> Content:
    return content._replace(callouts=[])


def _no_releases(typesetter: Typesetter, content: Content) -> Content:
    return (
        content._replace(releases=releases.left_out(typesetter))
        if content.releases.tracks
        else content
    )
