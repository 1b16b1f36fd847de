"""The marks under a lane: each job's release and name, and when it becomes available."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from explorer.figures.scene import Badge, GanttScene, State
from explorer.gui.gantt import glyphs
from explorer.gui.gantt.frame import SMALL_TEXT, Frame
from explorer.gui.gantt.lettering import Lettering
from explorer.gui.widgets import theme

_MOST_MARKED = 120
"""With more in view, only the selected and the newest job have their marks."""
_MOST_NAMED = 24
"""With more in view, only jobs that have not started are named, if these are few."""


class _Mark(NamedTuple):
    """A job's marks, in pixels. It is released at `start` and available at `end`."""

    row: int
    start: float
    end: float
    y: float
    name: str


def paint_releases(
    painter: QPainter, frame: Frame, scene: GanttScene, selected: int | None, math: bool
) -> None:
    size = min(frame.em / 4.2, 0.45 * frame.track_height)
    lettering = Lettering(painter, math, SMALL_TEXT)
    marks = _arranged(frame, scene, selected, size, lettering)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for row, start, end, y, _ in reversed(marks):
        if end - start > size / 2:
            glyphs.thin_lines(painter, [QLineF(start, y, end, y)], 2 if row == selected else 1)
            glyphs.modified_release(painter, QPointF(end, y), size)
        glyphs.release(painter, QPointF(start, y), size, QColor(scene.colours.of(row)))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    with lettering:
        for _, _, end, y, name in (mark for mark in marks if mark.name):
            backing = QRectF(end + size + 1, y - size - 1, lettering.width(name) + 2, 2 * size + 2)
            painter.fillRect(backing, theme.paper())
            lettering.write(name, end + size + 2, y, theme.ink())


def _arranged(
    frame: Frame, scene: GanttScene, selected: int | None, size: float, lettering: Lettering
) -> list[_Mark]:
    """Each mark goes in the first track where it meets no other. If there is none, it is bare."""
    holds = scene.holds
    which = frame.visible(holds)
    is_noted = (holds.row[which] == selected) | (scene.badges[which] & Badge.NEWEST > 0)
    if len(which) > _MOST_MARKED:
        which = which[is_noted]
        is_noted = is_noted[is_noted]
    waits = scene.state[which] == State.PLANNED
    named = is_noted | (waits & (waits.sum() <= _MOST_NAMED)) | (len(which) <= _MOST_NAMED)
    named &= frame.track_height >= 0.7 * frame.em
    # Steps do not reshuffle the tracks, unless they are so few that some jobs must give way.
    comes_first = is_noted & (len(which) > _MOST_NAMED or frame.tracks == 1)
    order = np.lexsort((holds.row[which], holds.start[which], ~comes_first, ~named))
    starts = frame.xs(holds.start[which])
    ends = frame.xs(holds.end[which])
    lanes = holds.lane[which]
    taken = defaultdict[tuple[int, int], list[tuple[float, float]]](list)
    marks = []
    for place in order.tolist():
        row = int(holds.row[which[place]])
        lane = int(lanes[place])
        start = float(starts[place])
        end = float(ends[place])
        name = lettering.shortened(scene.names[row], 6 * frame.em) if named[place] else ""
        left = start - size
        right = end + size + 2 + lettering.width(name)
        track = next(
            (t for t in range(frame.tracks) if _is_free(taken[lane, t], left, right)), None
        )
        hides_others = False
        if name and frame.tracks == 1 and not is_noted[place]:
            hides_others = bool(((lanes == lane) & (end < starts) & (starts < right + size)).any())
        if track is None or hides_others or right > frame.area.right():
            name = ""
            right = end + size
        if track is None:
            track = 0
            end = start
        taken[lane, track].append((left, right))
        marks.append(_Mark(row, start, end, frame.track_middle(lane, track), name))
    return marks


def _is_free(taken: list[tuple[float, float]], left: float, right: float) -> bool:
    return all(right < low or high < left for low, high in taken)
