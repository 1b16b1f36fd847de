"""Painting a Gantt scene, with as much detail as its size on screen allows."""

from collections import defaultdict
from functools import cached_property

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from explorer.figures.palette import JOB_COLOURS, ink_on, job_colour
from explorer.figures.scene import Badge, GanttScene, State
from explorer.gui.gantt import glyphs
from explorer.gui.gantt.frame import MIN_WIDTH, Frame
from explorer.gui.gantt.raster import Inks, paint_raster
from explorer.gui.widgets import theme
from explorer.model.arrays import Ints

MAX_BOXES = 300
"""With more spans than this in view, they are drawn as one image."""
MAX_MARKS = 120
_MANY_SLIVERS = 12
_SMOOTH = QPainter.RenderHint.Antialiasing


class ScenePainter:
    def __init__(self, scene: GanttScene) -> None:
        self.scene = scene
        self._fills: tuple[int, Inks] | None = None

    def paint(self, painter: QPainter, frame: Frame, selected: int | None, outlined: bool) -> None:
        self._paint_idleness(painter, frame)
        detailed = self._paint_bars(painter, frame)
        if outlined and len(visible := frame.visible(self.scene.outlines)) <= MAX_BOXES:
            glyphs.outlines(painter, frame.boxes(self.scene.outlines, visible))
        if frame.has_labels:
            self._paint_labels(painter, frame, detailed)
        self._paint_badges(painter, frame, selected)
        if frame.has_marks:
            self._paint_holds(painter, frame, selected)

    def _paint_idleness(self, painter: QPainter, frame: Frame) -> None:
        idle = self.scene.idle
        visible = frame.visible(idle)
        visible = visible[idle.end[visible] - idle.start[visible] > frame.pixel / 2]
        if len(visible) > MAX_BOXES:
            paint_raster(
                painter, frame, idle, visible, np.full(len(idle), theme.rule().rgba(), np.uint32)
            )
        elif len(visible):
            glyphs.idleness(painter, frame.boxes(idle, visible, least=0))

    def _paint_bars(self, painter: QPainter, frame: Frame) -> Ints:
        """Returns the bars that were drawn one by one."""
        bars = self.scene.bars
        detailed = frame.visible(bars)
        if len(detailed if frame.has_labels else bars) > MAX_BOXES:
            paint_raster(painter, frame, bars, detailed, self._inks())
            if not frame.has_labels:
                return detailed[:0]
            detailed = detailed[bars.end[detailed] - bars.start[detailed] > frame.em * frame.pixel]
        tiny = bars.end[detailed] - bars.start[detailed] < MIN_WIDTH * frame.pixel
        crowded = int(np.bincount(bars.lane[detailed[tiny]]).max(initial=0)) > _MANY_SLIVERS
        batches = defaultdict(list)
        keys = zip(tiny.tolist(), self._looks[detailed].tolist(), strict=True)
        for key, box in zip(keys, frame.boxes(bars, detailed), strict=True):
            batches[key].append(box)
        for (on_top, look), boxes in sorted(batches.items()):
            state, colour = divmod(look, len(JOB_COLOURS))
            if on_top:
                glyphs.slivers(painter, boxes, QColor(JOB_COLOURS[colour]), state, crowded)
            else:
                glyphs.bars(painter, boxes, QColor(JOB_COLOURS[colour]), state)
        return detailed

    @cached_property
    def _looks(self) -> Ints:
        """For each bar, its state and colour as one number."""
        return self.scene.state * len(JOB_COLOURS) + self.scene.bars.row % len(JOB_COLOURS)

    def _inks(self) -> Inks:
        """Each bar's fill, kept until the theme changes."""
        if self._fills is None or self._fills[0] != theme.paper().rgba():
            fills = [
                glyphs.fill_colour(QColor(c), state).rgba() for state in State for c in JOB_COLOURS
            ]
            self._fills = theme.paper().rgba(), np.array(fills, np.uint32)[self._looks]
        return self._fills[1]

    def _paint_labels(self, painter: QPainter, frame: Frame, which: Ints) -> None:
        scene, metrics, bars = self.scene, painter.fontMetrics(), self.scene.bars
        inks = [QColor(ink_on(colour)) for colour in JOB_COLOURS]
        left, right = (
            frame.xs(times[which]).clip(frame.area.left(), frame.area.right())
            for times in (bars.start, bars.end)
        )
        baseline = frame.bar_top(0) + (frame.bar_height + metrics.capHeight()) / 2
        for place in np.flatnonzero(right - left >= frame.em / 2).tolist():
            bar, room = int(which[place]), float(right[place] - left[place])
            text = scene.names[row := int(bars.row[bar])]
            width = metrics.horizontalAdvance(text)
            if width > room - 2:
                if room < 3 * frame.em:
                    continue
                text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(room) - 4)
                width = metrics.horizontalAdvance(text)
            planned = int(scene.state[bar]) == State.PLANNED
            painter.setPen(theme.ink() if planned else inks[row % len(inks)])
            y = baseline + int(bars.lane[bar]) * frame.lane_height
            painter.drawText(round(left[place] + (room - width) / 2), round(y), text)

    @cached_property
    def _special(self) -> Ints:
        return np.flatnonzero((self.scene.badges != 0) | (self.scene.state == State.OPEN))

    def _paint_badges(self, painter: QPainter, frame: Frame, selected: int | None) -> None:
        scene, bars, special = self.scene, self.scene.bars, self._special
        in_view = (bars.end[special] >= frame.times[0]) & (bars.start[special] <= frame.times[1])
        special = special[in_view]
        if len(special) > MAX_BOXES:
            special = self._thinned(frame, special)
        for bar, box in zip(special.tolist(), frame.boxes(bars, special), strict=True):
            badges, colour = int(scene.badges[bar]), job_colour(int(bars.row[bar]))
            if badges & (Badge.DELAYED | Badge.NEWEST):
                delayed = badges & Badge.DELAYED
                glyphs.ring(painter, box, theme.alarm() if delayed else theme.ink())
            painter.setRenderHint(_SMOOTH)
            if scene.state[bar] == State.OPEN:
                glyphs.open_end(painter, box, QColor(colour))
            if badges & Badge.BY_HAND:
                glyphs.by_hand(painter, box, theme.ink())
            if badges & Badge.PINNED:
                glyphs.pin(painter, box)
            painter.setRenderHint(_SMOOTH, False)
        if selected is not None:
            for box in frame.boxes(bars, np.flatnonzero(bars.row == selected)):
                glyphs.ring(painter, box.adjusted(-2, -2, 3, 3), theme.accent(), 3)

    def _thinned(self, frame: Frame, special: Ints) -> Ints:
        """Of many badges, one for each kind and few pixels."""
        bars = self.scene.bars
        column = (frame.xs(bars.start[special]) // MIN_WIDTH).astype(np.int64)
        place = (column * len(self.scene.lanes) + bars.lane[special]) * 16
        return special[np.unique(place + self.scene.badges[special], return_index=True)[1]]

    def _paint_holds(self, painter: QPainter, frame: Frame, selected: int | None) -> None:
        holds, size = self.scene.holds, frame.em / 4.2
        which = frame.visible(holds)
        if len(which) > MAX_MARKS:
            which = which[holds.row[which] == selected]
        painter.setRenderHint(_SMOOTH)
        for hold in which[np.argsort(holds.row[which] == selected, kind="stable")].tolist():
            colour = QColor(job_colour(int(holds.row[hold])))
            y = frame.bar_top(int(holds.lane[hold])) - size - 2.5
            released, available = (QPointF(frame.x(t[hold]), y) for t in (holds.start, holds.end))
            if holds.end[hold] > holds.start[hold]:
                painter.setPen(QPen(colour, 3 if holds.row[hold] == selected else 1))
                painter.drawLine(QLineF(released, available))
                glyphs.modified_release(painter, available, size, colour)
            glyphs.release(painter, released, size, colour)
        painter.setRenderHint(_SMOOTH, False)
