"""Where the jobs' names go: on the bar, above it, or in the legend under a number."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from explorer.figures.paper.bars import FEW, Bars
from explorer.figures.paper.page import ChartAxis, Label
from explorer.figures.paper.typesetter import Typesetter
from explorer.figures.scene import GanttScene

MOST_IN_LEGEND = 30
LONG_NAME = 5.5
"""In font sizes. A longer name is not put above a bar if a number can stand for it."""


class Names:
    """What the bars of all the charts in a figure are called."""

    def __init__(self, typesetter: Typesetter, charts: Sequence[tuple[GanttScene, Bars]]) -> None:
        self._typesetter = typesetter
        self.numbered: set[str] = set()
        self._most_lost = 0
        shown = {scene.names[row] for scene, bars in charts for row in bars.spans.row.tolist()}
        self.few = len(shown) <= MOST_IN_LEGEND
        self._prefix = "#" if self.few and any(map(str.isdigit, shown)) else ""
        if self.few and typesetter.settings.legend and typesetter.shows("names"):
            self.numbered = {
                name
                for scene, bars in charts
                for row, room in zip(bars.spans.row.tolist(), bars.width.tolist(), strict=True)
                if typesetter.width(typesetter.label(name := scene.names[row]), typesetter.size)
                > max(room - _margin(typesetter), LONG_NAME * typesetter.size)
            }
        if 2 * len(self.numbered) > len(shown):
            self.numbered = shown

    def label(self, scene: GanttScene, row: int) -> Label:
        name = scene.names[row]
        return (
            (f"{self._prefix}{row + 1}",) if name in self.numbered else self._typesetter.label(name)
        )

    def report_lost(self, lost: int, total: int) -> None:
        """Warn of the chart with the most bars that have no name."""
        if lost > self._most_lost and self._typesetter.shows("names"):
            self._most_lost = lost
            self._typesetter.notes["names"] = (
                f"There is no room to name {lost:,} of a chart's {total:,} bars. "
                "Make the figure larger, or show a shorter time range."
            )


class Callout(NamedTuple):
    label: Label
    bar: int
    x: float
    """The middle of the label, in points along the axis."""


def names_on_bars(
    typesetter: Typesetter, names: Names, scene: GanttScene, bars: Bars, size: float
) -> list[Label]:
    """For each bar its name, or an empty label if that does not fit."""
    labels: list[Label] = [()] * len(bars.spans)
    for bar in np.flatnonzero(bars.width > 0.5 * size).tolist():
        label = names.label(scene, int(bars.spans.row[bar]))
        if typesetter.width(label, size) <= bars.width[bar] - _margin(typesetter):
            labels[bar] = label
    return labels


def callouts(
    typesetter: Typesetter,
    names: Names,
    scene: GanttScene,
    bars: Bars,
    named: list[Label],
    axis: ChartAxis,
) -> list[Callout]:
    """Names above the other bars. In a lane too crowded for most, only wide bars get one."""
    unnamed = np.flatnonzero([not label for label in named])
    if len(unnamed) > FEW or len(bars.crowds):
        return []
    middle = axis.position((bars.spans.start + bars.spans.end) / 2)
    placed: list[Callout] = []
    for lane in np.unique(bars.spans.lane[unnamed]).tolist():
        wanted = [
            Callout(names.label(scene, int(bars.spans.row[bar])), bar, float(middle[bar]))
            for bar in unnamed[bars.spans.lane[unnamed] == lane].tolist()
        ]
        wide = [callout for callout in wanted if bars.width[callout.bar] >= typesetter.size]
        placed += _spread(typesetter, wanted, axis.length) or _spread(typesetter, wide, axis.length)
    return placed


def _spread(typesetter: Typesetter, wanted: list[Callout], length: float) -> list[Callout]:
    """Push labels apart, and give up the one pushed furthest until all are near their bars."""
    wanted, least = list(wanted), max(1, len(wanted) / 2)
    widths = [
        typesetter.width(callout.label, typesetter.small) + 0.7 * typesetter.small
        for callout in wanted
    ]
    while len(wanted) >= least:
        target = np.array([callout.x for callout in wanted])
        packed = np.cumsum(widths) - np.divide(widths, 2)
        slack = target - packed
        shift = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2
        x = packed + np.clip(shift, 0, length - sum(widths))
        strain = np.abs(x - target) - np.divide(widths, 2)
        if sum(widths) <= length and strain.max() <= 2 * typesetter.small:
            return [callout._replace(x=at) for callout, at in zip(wanted, x.tolist(), strict=True)]
        worst = int(strain.argmax())
        del wanted[worst], widths[worst]
    return []


def _margin(typesetter: Typesetter) -> float:
    return 0.25 * typesetter.size
