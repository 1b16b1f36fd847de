"""The marks under a lane: each job's release, and the time at which it becomes available."""

from typing import NamedTuple

import numpy as np

from explorer.figures.paper import styles
from explorer.figures.paper.bars import FEW, in_view
from explorer.figures.paper.naming import JobNames
from explorer.figures.paper.page import (
    MARK_RADIUS,
    ChartAxis,
    Key,
    Label,
    Layer,
    Lines,
    Marks,
    PlacedText,
    segments,
)
from explorer.figures.paper.typesetter import Typesetter
from explorer.figures.scene import GanttScene, Spans
from explorer.model.arrays import ONE_PLUS_TOLERANCE, Floats, Ints

MOST_TRACKS = 6
MOST_NAMED = 24
"""The marks of more jobs would drown the bars if each had a name and a row."""


class Releases(NamedTuple):
    """The marks of one chart, with a name for each or for none."""

    holds: Spans
    track: Ints
    """How far under the lane each one is, so that it meets no other."""
    labels: list[Label]

    @property
    def tracks(self) -> int:
        return int(self.track.max(initial=-1)) + 1


NONE = Releases(Spans(), np.zeros(0, np.int64), [])


def flattened(typesetter: Typesetter, holds: Spans) -> Releases:
    """For a lane without room: one mark for each release time, in one row and without names."""
    if (holds.end > holds.start).any():
        typesetter.notes["releases"] = "There is no room to mark when each job becomes available."
    if not typesetter.shows("release"):
        return NONE
    _, first = np.unique(np.column_stack((holds.lane, holds.start)), axis=0, return_index=True)
    bare = Spans(holds.row, holds.lane, holds.start, holds.start).select(first)
    return Releases(bare, np.zeros(len(bare), np.int64), [])


def left_out(typesetter: Typesetter) -> Releases:
    typesetter.notes["releases"] = "There is no room for release marks, so they are left out."
    return NONE


def radius(typesetter: Typesetter) -> float:
    return MARK_RADIUS * typesetter.size


def track_height(typesetter: Typesetter) -> float:
    return 1.15 * typesetter.small


def arrange(
    typesetter: Typesetter, names: JobNames, scene: GanttScene, axis: ChartAxis
) -> Releases:
    holds = scene.holds
    if not (typesetter.shows("release") or typesetter.shows("available")) or not holds.end.any():
        return NONE
    if not typesetter.shows("available"):
        holds = Spans(holds.row, holds.lane, holds.start, holds.start)
    holds = holds.select(in_view(holds, axis))
    if len(holds) > MOST_NAMED:
        marks = flattened(typesetter, holds)
        most = np.bincount(marks.holds.lane).max(initial=0)
        crowded = len(marks.holds) > FEW or most * 3 * radius(typesetter) > axis.length
        return left_out(typesetter) if crowded else marks
    holds = holds.select(np.lexsort((holds.end, holds.start, holds.lane)))
    reach = axis.position(holds.end) + radius(typesetter) + 1
    labels = [
        names.label(scene, row) if typesetter.shows("names") else () for row in holds.row.tolist()
    ]
    widths = np.array([typesetter.width(label, typesetter.small) for label in labels])
    fits = reach + widths <= axis.length
    labels = [label if fit else () for label, fit in zip(labels, fits, strict=True)]
    left = axis.position(holds.start) - radius(typesetter) - 1
    return Releases(holds, _tracks(holds.lane, left, reach + widths * fits), labels)


def _tracks(lane: Ints, left: Floats, right: Floats) -> Ints:
    taken: dict[tuple[int, int], float] = {}
    track = np.zeros(len(lane), np.int64)
    for i in range(len(lane)):
        while taken.get((lane[i], track[i]), -np.inf) > left[i]:
            track[i] += 1
        taken[lane[i], track[i]] = right[i]
    return track


def draw(
    typesetter: Typesetter,
    scene: GanttScene,
    looks: styles.JobStyles,
    releases: Releases,
    axis: ChartAxis,
    y: Floats,
) -> tuple[list[Layer], list[Key]]:
    holds = releases.holds
    size = radius(typesetter)
    held = holds.end > holds.start * ONE_PLUS_TOLERANCE
    start = np.maximum(holds.start, axis.start)
    end = np.minimum(holds.end, axis.end)
    released = (holds.start >= axis.start) & typesetter.shows("release")
    freed = held & (holds.end <= axis.end)
    layers: list[Layer] = [
        Lines(styles.THIN, segments(start[held], y[held], end[held], y[held])),
        Marks(styles.HOLLOW_MARK, "circle", 0.7 * size, end[freed], y[freed]),
    ]
    places = scene.colours.index[holds.row]
    for place in np.unique(places[released]).tolist():
        which = released & (places == place)
        style = looks.of_row(int(holds.row[which][0]))
        layers.append(Marks(style, "triangle", size, start[which], y[which]))
    backing = None if scene.now is None else styles.WHITE
    after = end + (size + 1) / axis.scale
    layers += [
        PlacedText(label, after[i], y[i], typesetter.small, "left", backing)
        for i, label in enumerate(releases.labels)
        if label
    ]
    keys = [Key(("release",), mark=(styles.SAMPLE, "triangle"), rank=2)] if released.any() else []
    if freed.any():
        keys.append(
            Key((scene.hold_name,), line=styles.THIN, mark=(styles.HOLLOW_MARK, "circle"), rank=2)
        )
    return layers, keys
