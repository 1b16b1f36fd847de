"""The axis of a Gantt chart that names the machines. Those without work get little room."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from explorer.figures.paper.bars import in_view
from explorer.figures.paper.page import ChartAxis, Label
from explorer.figures.paper.typesetter import SMALLEST_TYPE, Typesetter
from explorer.figures.scene import GanttScene
from explorer.model.arrays import Flags, Floats

LINE = 1.25
"""The least height of a lane or bar that carries text, in font sizes."""
_FOLDED_FROM = 5
"""Of this many empty machines in a row, only the first and the last are named."""


class Occupancy(NamedTuple):
    """Which lanes have something in them, in any of the charts that share these lanes."""

    used: Flags
    lines: Floats
    """The lines of text for each lane's name: 1, or its share of one "…"."""

    @property
    def empty_lines(self) -> float:
        return float(self.lines[~self.used].sum())


def occupancy(scenes: Sequence[GanttScene], span: tuple[float, float], fold: bool) -> Occupancy:
    """With `fold`, a long run of empty machines shrinks to three lines."""
    used = np.zeros(len(scenes[0].lanes), bool)
    for scene in scenes:
        # An area reaches from time 0 to its jobs.
        reach = ChartAxis(span[0], math.inf if scene.area else span[1], 1)
        for spans in (scene.bars, scene.idle, scene.holds):
            used[spans.lane[in_view(spans, reach)]] = True
    used |= not used.any()
    lines = np.ones(len(used))
    edges = np.flatnonzero(np.diff(np.r_[True, used, True])).reshape(-1, 2)
    for first, after in edges.tolist():
        if fold and after - first >= _FOLDED_FROM:
            lines[first + 1 : after - 1] = 1 / (after - first - 2)
    return Occupancy(used, lines)


def machine_axis(
    typesetter: Typesetter, scene: GanttScene, occupied: Occupancy, height: float, room: float
) -> ChartAxis:
    """The machines' names: all of them, unless the height that the user fixed forbids it.

    `room` is the most width for a name. The lanes get their places later.
    """
    lines = occupied.lines
    pitch = height / lines.sum()
    size = max(SMALLEST_TYPE, min(typesetter.size, math.floor(pitch / 1.1)))
    stride = math.ceil(1.1 * size / pitch - 1e-9)
    if stride > 1:
        note = f"Only one machine in {stride} is named. Make the figure taller."
        typesetter.notes["lanes"] = note
    ticks: list[tuple[float, Label]] = [
        (lane, typesetter.shortened(typesetter.label(scene.lanes[lane]), size, room))
        for lane in np.flatnonzero(lines == 1).tolist()
    ]
    folds = np.flatnonzero(np.diff(np.r_[False, lines < 1, False])).reshape(-1, 2)
    ticks += [((first + after - 1) / 2, ("…",)) for first, after in folds.tolist()]
    name = typesetter.axis_name(typesetter.settings.y_label, "weight" if scene.area else "")
    title = typesetter.wrapped(name, height)
    return ChartAxis(height, 0, height, tuple(sorted(ticks)[::stride]), size, title)
