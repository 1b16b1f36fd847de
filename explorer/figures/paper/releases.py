"""The marks under a lane: each job's release, and the time at which it becomes available."""

from typing import NamedTuple

import numpy as np

from explorer.figures.paper import styles
from explorer.figures.paper.bars import FEW, in_view
from explorer.figures.paper.naming import Names
from explorer.figures.paper.page import Axis, Key, Label, Layer, Lines, Marks, Text, segments
from explorer.figures.paper.typesetter import Typesetter
from explorer.figures.scene import GanttScene, Spans
from explorer.model.arrays import ONE_PLUS_TOLERANCE, Floats, Ints

MOST_TRACKS = 6
MOST_NAMED = 24
"""The marks of more jobs would drown the bars if each had a name and a row."""


class Releases(NamedTuple):
    holds: Spans
    track: Ints
    """How far under the lane each one is, so that it meets no other."""
    labels: list[Label]

    @property
    def tracks(self) -> int:
        return int(self.track.max(initial=-1)) + 1


NONE = Releases(Spans(), np.zeros(0, np.int64), [])


def flattened(pen: Typesetter, holds: Spans) -> Releases:
    """For a lane without room: the releases alone, in one row and without names."""
    if (holds.end > holds.start).any():
        pen.notes["releases"] = "There is no room to mark when each job becomes available."
    bare = Spans(holds.row, holds.lane, holds.start, holds.start)
    return Releases(bare, np.zeros(len(holds), np.int64), []) if pen.shows("release") else NONE


def left_out(pen: Typesetter) -> Releases:
    pen.notes["releases"] = "There is no room for release marks, so they are left out."
    return NONE


def radius(pen: Typesetter) -> float:
    return 0.27 * pen.size


def arrange(pen: Typesetter, names: Names, scene: GanttScene, axis: Axis) -> Releases:
    holds = scene.holds
    if not (pen.shows("release") or pen.shows("available")) or not holds.end.any():
        return NONE
    if not pen.shows("available"):
        holds = Spans(holds.row, holds.lane, holds.start, holds.start)
    holds = holds.select(in_view(holds, axis))
    if len(holds) > FEW or np.bincount(holds.lane).max(initial=0) * 3 * radius(pen) > axis.length:
        return left_out(pen)
    if len(holds) > MOST_NAMED:
        return flattened(pen, holds)
    holds = holds.select(np.lexsort((holds.end, holds.start, holds.lane)))
    reach = axis.position(holds.end) + radius(pen) + 1
    labels = [names.label(scene, row) if pen.shows("names") else () for row in holds.row.tolist()]
    widths = np.array([pen.width(label, pen.small) for label in labels])
    fits = reach + widths <= axis.length
    labels = [label if fit else () for label, fit in zip(labels, fits, strict=True)]
    left = axis.position(holds.start) - radius(pen) - 1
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
    pen: Typesetter, scene: GanttScene, releases: Releases, axis: Axis, y: Floats
) -> tuple[list[Layer], list[Key]]:
    holds, size = releases.holds, radius(pen)
    held = holds.end > holds.start * ONE_PLUS_TOLERANCE
    start, end = np.maximum(holds.start, axis.start), np.minimum(holds.end, axis.end)
    released = (holds.start >= axis.start) & pen.shows("release")
    freed = held & (holds.end <= axis.end)
    layers: list[Layer] = [
        Lines(styles.THIN, segments(start[held], y[held], end[held], y[held])),
        Marks(styles.HOLLOW_MARK, "circle", 0.7 * size, end[freed], y[freed]),
    ]
    for kind in np.unique(holds.row[released] % styles.KINDS).tolist():
        which = released & (holds.row % styles.KINDS == kind)
        style = styles.plain(styles.job_style(kind, pen.settings.greyscale))
        layers.append(Marks(style, "triangle", size, start[which], y[which]))
    after = end + (size + 1) / axis.scale
    layers += [
        Text(label, after[i], y[i], pen.small, "left", backed=scene.now is not None)
        for i, label in enumerate(releases.labels)
        if label
    ]
    keys = [Key(("release",), mark=(styles.SAMPLE, "triangle"), rank=2)] if released.any() else []
    if freed.any():
        keys.append(
            Key((scene.hold_name,), line=styles.THIN, mark=(styles.HOLLOW_MARK, "circle"), rank=2)
        )
    return layers, keys
