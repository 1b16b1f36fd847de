"""Where the jobs' names go: on the bar, above it, or in the legend under a short tag."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from explorer.figures.paper.bars import FEW, Bars
from explorer.figures.paper.page import ChartAxis, Label
from explorer.figures.paper.typesetter import Typesetter
from explorer.figures.scene import GanttScene

MOST_IN_LEGEND = 30
LONG_NAME = 5.5
"""In font sizes. A longer name is not put above a bar if a tag can stand for it."""
_LONG_TAG = 2.5


class JobNames:
    """What the bars of all the charts in a figure are called.

    A long name that does not fit its bar gives way to a tag, which the legend explains. The tag is
    the name's first word if that is short and no other job's, and else the job's number.
    """

    def __init__(self, typesetter: Typesetter, charts: Sequence[tuple[GanttScene, Bars]]) -> None:
        self._typesetter = typesetter
        self._most_lost = 0
        self._tags: dict[str, tuple[str, str]] = {}
        """For a name: its tag, and what the legend adds to that."""
        rows = {s.names[row]: row for s, bars in charts for row in bars.spans.row.tolist()}
        self.few = len(rows) <= MOST_IN_LEGEND
        if not (self.few and typesetter.settings.legend and typesetter.shows("names")):
            return
        long = {name for name in rows if self._width(name) > LONG_NAME * typesetter.size}
        cramped = {
            scene.names[row]
            for scene, bars in charts
            for row, room in zip(bars.spans.row.tolist(), bars.width.tolist(), strict=True)
            if self._width(scene.names[row]) > room - _margin(typesetter)
        }
        words = {name: _first_word(name) for name in rows}
        uses = Counter(word for word, _ in words.values())
        prefix = "#" if any(word.isdigit() for word in uses) else ""
        worded = {
            name: (word, rest)
            for name, (word, rest) in words.items()
            if rest and uses[word] == 1 and self._width(word) <= _LONG_TAG * typesetter.size
        }
        tagged = long & cramped
        if 2 * len(tagged) > len(rows):
            tagged = long | worded.keys() if worded.keys() & tagged else long
        self._tags = {
            name: worded.get(name, (f"{prefix}{rows[name] + 1}", name)) for name in tagged
        }

    def label(self, scene: GanttScene, row: int) -> Label:
        """What the chart calls the job."""
        name = scene.names[row]
        return self._typesetter.label(self._tags[name][0] if name in self._tags else name)

    def in_legend(self, scene: GanttScene, row: int) -> tuple[Label, Label]:
        """The job's tag, which is empty if it has none, and the text beside it."""
        name = scene.names[row]
        label = self._typesetter.label
        if name not in self._tags:
            return (), label(name)
        tag, rest = self._tags[name]
        return label(tag), label(rest)

    def _width(self, text: str) -> float:
        return self._typesetter.width(self._typesetter.label(text), self._typesetter.size)

    def report_lost(self, lost: int, total: int) -> None:
        """Warn of the chart with the most bars that have no name."""
        if lost > self._most_lost and self._typesetter.shows("names"):
            self._most_lost = lost
            self._typesetter.notes["names"] = (
                f"There is no room to name {lost:,} of a chart's {total:,} bars. "
                "Make the figure larger, or show a shorter time range."
            )


class Callout(NamedTuple):
    """A name above its bar, with a line that leads there."""

    label: Label
    bar: int
    x: float
    """The middle of the label, in points along the axis."""


def names_on_bars(
    typesetter: Typesetter,
    names: JobNames,
    scene: GanttScene,
    bars: Bars,
    axis: ChartAxis,
    size: float,
) -> list[Label]:
    """For each bar its name, or an empty label if that does not fit."""
    labels: list[Label] = [()] * len(bars.spans)
    places = bars.name_places
    room = (places.end - places.start) * axis.scale
    for bar in np.flatnonzero(room > 0.5 * size).tolist():
        label = names.label(scene, int(bars.spans.row[bar]))
        if typesetter.width(label, size) <= room[bar] - _margin(typesetter):
            labels[bar] = label
    return labels


def callouts(
    typesetter: Typesetter,
    names: JobNames,
    scene: GanttScene,
    bars: Bars,
    named: list[Label],
    axis: ChartAxis,
) -> list[Callout]:
    """Names above the other bars. In a lane too crowded for most, only wide bars get one."""
    unnamed = np.flatnonzero([not label for label in named])
    if len(unnamed) > FEW or len(bars.crowds):
        return []
    middle = axis.position((bars.name_places.start + bars.name_places.end) / 2)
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
    wanted = list(wanted)
    least = max(1, len(wanted) / 2)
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


def _first_word(name: str) -> tuple[str, str]:
    """The word and the rest. A formula is not cut at its spaces."""
    found = re.match(r"((?:\$[^$]*\$|[^\s$])+?):?\s+(.*)", name)
    return (found[1], found[2]) if found else (name, "")


def _margin(typesetter: Typesetter) -> float:
    return 0.25 * typesetter.size
