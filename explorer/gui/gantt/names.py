"""The jobs' names on a chart: on their bars, or else beside them."""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF
from PySide6.QtGui import QColor, QPainter

from explorer.figures.palette import ink_on
from explorer.figures.scene import Badge, GanttScene, State
from explorer.gui.gantt import glyphs
from explorer.gui.gantt.frame import SMALL_TEXT, Frame
from explorer.gui.gantt.lettering import Lettering
from explorer.gui.widgets import theme
from explorer.model.arrays import Ints

_MOST_BESIDE = 14
"""With more short bars on a machine, only the selected and the newest get a name beside them."""
_MOST_IN_CHART = 40
"""With more such names in a whole chart, jobs that have ended go without."""
_SHIFTS = (0, 0.5, -0.5, 1, -1, 1.5, -1.5, 2, -2)
"""How far from its bar a name may move along its row, in lines, to find room."""


class _Bar(NamedTuple):
    """The part of a bar that is in view, in pixels."""

    row: int
    lane: int
    state: int
    badges: int
    left: float
    right: float
    top: float
    height: float


def paint_names(
    painter: QPainter,
    frame: Frame,
    scene: GanttScene,
    which: Ints,
    selected: int | None,
    math: bool,
) -> None:
    """Name the bars `which`, which are in view."""
    spans = scene.bars
    edges = (frame.area.left(), frame.area.right())
    columns = (
        *(column[which] for column in (spans.row, spans.lane, scene.state, scene.badges)),
        *(frame.xs(times[which]).clip(*edges) for times in (spans.start, spans.end)),
        *frame.extents(spans, which),
    )
    bars = list(map(_Bar, *(column.tolist() for column in columns)))
    now = None if scene.now is None else frame.x(scene.now)
    with Lettering(painter, math) as lettering:
        short = [bar for bar in bars if not _name_inside(lettering, frame, scene, bar, now)]
    noted = [bar for bar in short if bar.row == selected or bar.badges & Badge.NEWEST.value]
    counts = np.bincount([bar.lane for bar in short]).tolist()
    others = [bar for bar in short if counts[bar.lane] <= _MOST_BESIDE and bar not in noted]
    if len(others) > _MOST_IN_CHART:
        others = [bar for bar in others if bar.state != State.DONE]
    if noted or others:
        callouts = _Callouts(frame, bars, below=not len(scene.holds))
        with Lettering(painter, math, SMALL_TEXT) as lettering:
            for bar in noted + others:
                name = lettering.shortened(scene.names[bar.row], 7 * frame.em)
                if spot := callouts.find(bar, lettering.width(name)):
                    lettering.write(name, *spot, theme.ink())
        glyphs.thin_lines(painter, callouts.leaders)


def _name_inside(
    lettering: Lettering, frame: Frame, scene: GanttScene, bar: _Bar, now: float | None
) -> bool:
    """Write the name on its bar, and return whether it fitted."""
    start = bar.left
    end = bar.right
    is_solid = bar.state not in glyphs.TENTATIVE
    if (
        bar.state == State.OPEN and now is not None
    ):  # On the longer of its solid and its projected part.
        tip = now + glyphs.arrow_length(bar.height)
        is_solid = now - start >= end - tip
        start, end = (start, min(end, now)) if is_solid else (max(start, tip), end)
    name = scene.names[bar.row]
    room = end - start - 2
    if room >= 4 * frame.em:
        name = lettering.shortened(name, room - 2)
    if (
        room < frame.em / 3
        or bar.height < 0.7 * frame.em
        or (width := lettering.width(name)) > room
    ):
        return False
    at = (start + end - width) / 2
    if now is not None and at - 3 < now < at + width + 3:  # Clear of the now line.
        at = next((x for x in (now + 4, now - 4 - width) if start < x < end - width), at)
    ink = _ink_on(scene.colours.of(bar.row)) if is_solid else theme.ink()
    lettering.write(name, at, bar.top + bar.height / 2, ink)
    return True


@lru_cache(256)
def _ink_on(colour: str) -> QColor:
    return QColor(ink_on(colour))


class _Callouts:
    """Finds free spots for names: in a row above their bars if there is one, else beside them.

    With `below`, no release marks need the row under the bars, so it can serve too.
    """

    def __init__(self, frame: Frame, bars: list[_Bar], below: bool) -> None:
        self._frame = frame
        self._row = frame.name_row
        if below and not self._row and frame.tracks and frame.track_height >= 0.7 * frame.em:
            self._row = frame.track_height
        self._edges = frame.area.left() - frame.em / 3, frame.area.right() + frame.em / 3
        self._taken = defaultdict[int, list[tuple[float, float, float, float]]](list)
        """By lane: the left, right, top and bottom of what is in the way."""
        for bar in () if self._row else bars:
            self._taken[bar.lane].append((bar.left, bar.right, bar.top, bar.top + bar.height))
        self.leaders: list[QLineF] = []

    def find(self, bar: _Bar, width: float) -> tuple[float, float] | None:
        """The left end and the vertical middle of a spot for a name, which is then taken."""
        em = self._frame.em
        centre = (bar.left + bar.right) / 2
        side = -1 if self._frame.name_row else 1
        edge = bar.top + bar.height * (side > 0)
        lefts = [bar.right + 5, bar.left - width - 4]
        y = bar.top + bar.height / 2
        if self._row:
            lefts = [centre - width / 2 + shift * em for shift in _SHIFTS]
            y = edge + side * (self._row / 2 + 2)
        taken = self._taken[bar.lane]
        level = [box[:2] for box in taken if box[2] < y + 0.3 * em and y - 0.3 * em < box[3]]
        for left in lefts:
            right = left + width
            is_inside = self._edges[0] <= left and right <= self._edges[1]
            if is_inside and all(right + 2 < low or high < left - 2 for low, high in level):
                taken.append((left, right, y - 0.3 * em, y + 0.3 * em))
                if self._row:
                    foot = min(max(centre, left), right)
                    self.leaders.append(QLineF(centre, edge, foot, edge + 3 * side))
                return left, y
        return None
