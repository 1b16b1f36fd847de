"""The jobs' names on a chart: on their bars, or else beside them."""

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter

from explorer.figures.palette import ink_on
from explorer.figures.scene import Badge, GanttScene, State
from explorer.gui.gantt import glyphs
from explorer.gui.gantt.frame import SMALL_TEXT, Frame
from explorer.gui.widgets import theme
from explorer.gui.widgets.math_text import math_text
from explorer.model.arrays import Ints

_MOST_BESIDE = 14
"""With more short bars on a machine, only the selected and the newest get a name beside them."""


class Lettering:
    """Measures and writes names in one font, with $…$ as mathematics if that is asked for."""

    def __init__(self, painter: QPainter, math: bool, scale: float = 1.0) -> None:
        self._painter, self._math = painter, math
        self._font = QFont(painter.font())
        self._font.setPointSizeF(self._font.pointSizeF() * scale)
        self._metrics = QFontMetrics(self._font)

    def width(self, name: str) -> float:
        formula = math_text(name, self._font) if self._math else None
        return formula.width if formula else self._metrics.horizontalAdvance(name)

    def shortened(self, name: str, room: float) -> str:
        """The name, cut short if it is wider than `room`."""
        if self.width(name) <= room:
            return name
        return self._metrics.elidedText(name, Qt.TextElideMode.ElideRight, int(room))

    def write(self, name: str, left: float, middle: float, colour: QColor) -> None:
        painter, before = self._painter, self._painter.font()
        painter.setFont(self._font)
        painter.setPen(colour)
        if formula := math_text(name, self._font) if self._math else None:
            formula.draw(painter, QRectF(left, middle - 20, formula.width, 40))
        else:
            painter.drawText(round(left), round(middle + self._metrics.capHeight() / 2), name)
        painter.setFont(before)


def paint_names(
    painter: QPainter,
    frame: Frame,
    scene: GanttScene,
    which: Ints,
    selected: int | None,
    math: bool,
) -> None:
    """Name the bars `which`, which are in view."""
    lettering, bars, area = Lettering(painter, math), scene.bars, frame.area
    left, right = (
        frame.xs(times[which]).clip(area.left(), area.right()) for times in (bars.start, bars.end)
    )
    top, height = frame.extents(bars, which)
    now = frame.x(scene.now or 0.0)
    unnamed = []
    for place, bar in enumerate(which.tolist()):
        start, end = float(left[place]), float(right[place])
        is_solid = scene.state[bar] not in glyphs.TENTATIVE
        if scene.state[bar] == State.OPEN:  # On the longer of its solid and its projected part.
            tip = now + glyphs.arrow_length(height[place])
            is_solid = now - start >= end - tip
            start, end = (start, min(end, now)) if is_solid else (max(start, tip), end)
        row, room = int(bars.row[bar]), end - start - 2
        name = scene.names[row]
        if room >= 4 * frame.em:
            name = lettering.shortened(name, room - 2)
        if room < frame.em / 3 or height[place] < 0.7 * frame.em or lettering.width(name) > room:
            unnamed.append(place)
            continue
        ink = QColor(ink_on(scene.colours.of(row))) if is_solid else theme.ink()
        width = lettering.width(name)
        at = (start + end - width) / 2
        if scene.now is not None and at - 3 < now < at + width + 3:  # Clear of the now line.
            at = next((x for x in (now + 4, now - 4 - width) if start < x < end - width), at)
        lettering.write(name, at, top[place] + height[place] / 2, ink)
    if not unnamed:
        return
    short = which[unnamed]
    is_noted = (bars.row[short] == selected) | (scene.badges[short] & Badge.NEWEST > 0)
    wanted = is_noted | (np.bincount(bars.lane[short])[bars.lane[short]] <= _MOST_BESIDE)
    places = np.array(unnamed)[wanted][np.argsort(~is_noted[wanted], kind="stable")]
    small, callouts = (
        Lettering(painter, math, SMALL_TEXT),
        _Callouts(frame, below=not len(scene.holds)),
    )
    if not callouts.row:  # Beside a bar, other bars are in the way.
        callouts.taken += frame.boxes(bars, which)
    for place in places.tolist():
        name = small.shortened(scene.names[int(bars.row[which[place]])], 7 * frame.em)
        box = QRectF(left[place], top[place], right[place] - left[place], height[place])
        if spot := callouts.find(box, small.width(name)):
            small.write(name, spot.left(), spot.center().y(), theme.ink())
    glyphs.thin_lines(painter, callouts.leaders)


class _Callouts:
    """Finds free spots for names: in a row above their bars if there is one, else beside them.

    With `below`, no release marks need the row under the bars, so it can serve too.
    """

    def __init__(self, frame: Frame, below: bool) -> None:
        self._frame = frame
        self.row = frame.name_row
        if below and not self.row and frame.tracks and frame.track_height >= 0.7 * frame.em:
            self.row = frame.track_height
        self.taken: list[QRectF] = []
        self.leaders: list[QLineF] = []

    def find(self, bar: QRectF, width: float) -> QRectF | None:
        frame, row, middle = self._frame, self.row, bar.center().x()
        if row:
            shifts = (0, 0.5, -0.5, 1, -1, 1.5, -1.5, 2, -2)
            lefts = (middle - width / 2 + shift * frame.em for shift in shifts)
            top = bar.top() - row - 1 if frame.name_row else bar.bottom() + 3
            spots = [QRectF(left, top, width, row - 2) for left in lefts]
        else:
            top, height = bar.center().y() - 0.3 * frame.em, 0.6 * frame.em
            sides = (bar.right() + 5, bar.left() - width - 4)
            spots = [QRectF(left, top, width, height) for left in sides]
        inside = frame.area.adjusted(-frame.em / 3, -frame.em, frame.em / 3, frame.em)
        for spot in spots:
            padded = spot.adjusted(-2, 0, 2, 0)
            if inside.contains(spot) and not any(map(padded.intersects, self.taken)):
                self.taken.append(spot)
                if row:
                    foot = min(max(middle, spot.left()), spot.right())
                    ends = (
                        (bar.top(), spot.bottom()) if frame.name_row else (bar.bottom(), spot.top())
                    )
                    self.leaders.append(QLineF(middle, ends[0], foot, ends[1]))
                return spot
        return None
