"""How high each lane of a Gantt chart is, and how much detail fits into it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from explorer.figures.paper import naming, releases
from explorer.figures.paper.bars import Bars
from explorer.figures.paper.machines import LINE, Occupancy
from explorer.figures.paper.page import ChartAxis, Label
from explorer.figures.paper.typesetter import SMALLEST_TYPE, Typesetter
from explorer.figures.scene import GanttScene
from explorer.model.arrays import Floats

_MOST_CALLED_LANES = 10
"""With names between more lanes than these, a reader cannot tell whose they are."""


class Content(NamedTuple):
    """What one chart draws, once it is known what fits."""

    scene: GanttScene
    axis: ChartAxis
    bars: Bars
    on_bars: list[Label]
    callouts: list[naming.Callout]
    releases: releases.Releases


class Lanes(NamedTuple):
    """The heights of a chart's lanes, in points. The arrays have an entry for each lane."""

    above: Floats
    """The room for names above the bars."""
    filled: Floats
    """The share of `bar` that the lane takes: 0 if it is empty, and for an area its stack's."""
    below: Floats
    """The room for release marks, or for the name of an empty lane."""
    bar: float
    gap: float
    size: float
    """The font size of names on bars."""

    @property
    def pitch(self) -> Floats:
        return self.above + self.filled * self.bar + self.below + self.gap * (self.filled > 0)

    @property
    def height(self) -> float:
        return float(self.pitch.sum())

    @property
    def foot(self) -> Floats:
        """From the top of the chart to the lower edge of each lane's bars."""
        return np.cumsum(self.pitch) - self.below - np.where(self.filled > 0, self.gap / 2, 0.0)

    @property
    def middle(self) -> Floats:
        """From the top of the chart to each lane's name."""
        return self.foot + np.where(self.filled > 0, -self.filled * self.bar, self.below) / 2


def fit(
    typesetter: Typesetter,
    names: naming.JobNames,
    charts: Sequence[tuple[GanttScene, ChartAxis, Bars]],
    occupied: Occupancy,
    machines: ChartAxis,
) -> tuple[Lanes, list[Content]]:
    """Lanes within the length of `machines`, for charts side by side or on successive pages."""
    line = min(LINE * machines.size, machines.length / occupied.lines.sum())
    empty = line * occupied.lines * ~occupied.used
    count = int(occupied.used.sum())
    pitch = (machines.length - float(empty.sum())) / count
    size = typesetter.size
    if pitch * 0.8 < LINE * size:
        size = max(SMALLEST_TYPE, min(typesetter.small, math.floor(pitch / 1.2)))
    bare = Lanes(
        0 * empty, occupied.used.astype(np.float64), empty, 0.84 * pitch, 0.16 * pitch, size
    )
    if charts[0][0].area:
        contents = [_content(typesetter, names, *chart, None) for chart in charts]
        return _stacks(bare, contents, 1.3 * typesetter.small), contents
    legible = typesetter.shows("names") and pitch >= 1.2 * size
    contents = [_content(typesetter, names, *chart, size if legible else None) for chart in charts]
    for simplified in (_unchanged, _flat_releases, _no_callouts, _no_releases):
        contents = [simplified(typesetter, content) for content in contents]
        lanes = _comfortable(typesetter, contents, bare)
        spare = count * (lanes.bar - LINE * size + 0.5 * lanes.gap)
        tracks = max(content.releases.tracks for content in contents)
        if lanes.height - spare <= machines.length and tracks <= releases.MOST_TRACKS:
            squeeze = max(0.0, lanes.height - machines.length) / spare
            bar = lanes.bar - squeeze * (lanes.bar - LINE * size)
            return lanes._replace(bar=bar, gap=lanes.gap * (1 - squeeze / 2)), contents
    return bare, contents


def stretched(lanes: Lanes, height: float) -> Lanes:
    """The lanes grown to fill a height, unless they do already."""
    extra = max(0.0, height - lanes.height) / np.count_nonzero(lanes.filled)
    taller = min(0.6 * extra, 1.5 * lanes.bar)
    return lanes._replace(bar=lanes.bar + taller, gap=lanes.gap + extra - taller)


def _stacks(bare: Lanes, contents: list[Content], line: float) -> Lanes:
    """Lanes of the same total height for the cost as an area, with one scale of weight.

    If there is room, each gets a `line` of text above it.
    """
    filled = np.zeros(len(bare.filled))
    for scene in (content.scene for content in contents):
        assert scene.area is not None
        np.maximum.at(filled, scene.bars.lane, 1 - scene.area.top[scene.bars.row])
    filled = np.where(filled > 0, filled, 1.0) * bare.filled
    pitch = bare.bar + bare.gap
    above = bare.filled * line * (pitch >= 4 * line)
    # A light stack still needs the height of its machine's name.
    gap = 0.7 * line if above.any() else min(1.1 * line, 0.8 * pitch)
    lanes = bare._replace(above=above, filled=filled, gap=gap, bar=0.0)
    return lanes._replace(bar=(bare.height - lanes.height) / float(filled.sum()))


def _content(
    typesetter: Typesetter,
    names: naming.JobNames,
    scene: GanttScene,
    axis: ChartAxis,
    bars: Bars,
    size: float | None,
) -> Content:
    """Without a font `size`, the bars get no names."""
    marks = releases.arrange(typesetter, names, scene, axis)
    content = Content(scene, axis, bars, [()] * len(bars.spans), [], marks)
    if size is None:
        return content
    on_bars = naming.names_on_bars(typesetter, names, scene, bars, axis, size)
    callouts = naming.callouts(typesetter, names, scene, bars, on_bars, axis)
    if len(np.unique(bars.spans.lane[[callout.bar for callout in callouts]])) > _MOST_CALLED_LANES:
        callouts = []
    return content._replace(on_bars=on_bars, callouts=callouts)


def _comfortable(typesetter: Typesetter, contents: list[Content], bare: Lanes) -> Lanes:
    above = bare.above.copy()
    below = bare.below.copy()
    for content in contents:
        called = [callout.bar for callout in content.callouts]
        above[content.bars.spans.lane[called]] = 1.3 * typesetter.small
        marks = content.releases
        np.maximum.at(
            below, marks.holds.lane, (marks.track + 1) * releases.track_height(typesetter)
        )
    return bare._replace(above=above, below=below, bar=1.75 * bare.size, gap=0.7 * bare.size)


def _unchanged(typesetter: Typesetter, content: Content) -> Content:
    return content


def _flat_releases(typesetter: Typesetter, content: Content) -> Content:
    return content._replace(releases=releases.flattened(typesetter, content.releases.holds))


def _no_callouts(typesetter: Typesetter, content: Content) -> Content:
    return content._replace(callouts=[])


def _no_releases(typesetter: Typesetter, content: Content) -> Content:
    if not content.releases.tracks:
        return content
    return content._replace(releases=releases.left_out(typesetter))
