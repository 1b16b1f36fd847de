"""Painting a Gantt scene, in a time that depends on the pixels and not on the number of jobs."""

import math
from collections import defaultdict
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from explorer.figures.palette import JOB_COLOURS, ink_on, job_colour
from explorer.figures.scene import Badge, GanttScene, State
from explorer.gui import theme
from explorer.gui.gantt import glyphs
from explorer.gui.gantt.frame import MIN_WIDTH, Frame, SpanIndex, indices
from explorer.model.arrays import Ints

MAX_BOXES = 300
"""With more spans than this in view, they are drawn as an image, a column of pixels at a time."""
MAX_MARKS = 120
_SMOOTH = QPainter.RenderHint.Antialiasing


class ScenePainter:
    def __init__(self, scene: GanttScene) -> None:
        self.scene = scene
        self.bars = SpanIndex(scene.bars, len(scene.lanes))
        self.idle = SpanIndex(scene.idle, len(scene.lanes))
        self._outlines = SpanIndex(scene.outlines, len(scene.lanes))

    def paint(self, painter: QPainter, frame: Frame, selected: int | None, outlined: bool) -> None:
        self._paint_idleness(painter, frame)
        detailed = self._paint_bars(painter, frame)
        if outlined:
            visible = self._outlines.visible(frame)
            if sum(map(len, visible)) <= MAX_BOXES:
                glyphs.outlines(painter, frame.boxes(self.scene.outlines, indices(visible)))
        if frame.has_labels:
            self._paint_labels(painter, frame, detailed)
        self._paint_badges(painter, frame, selected)
        if frame.has_marks:
            self._paint_holds(painter, frame, selected)

    def _paint_idleness(self, painter: QPainter, frame: Frame) -> None:
        if not len(self.scene.idle):
            return
        visible = self.idle.visible(frame)
        if sum(map(len, visible)) <= MAX_BOXES:
            glyphs.idleness(painter, frame.boxes(self.scene.idle, indices(visible), least=0))
        else:
            found = self.idle.by_pixel(visible, frame, _columns(painter, frame))
            _paint_pixels(painter, frame, np.uint32(theme.rule().rgba()) * (found >= 0))

    def _paint_bars(self, painter: QPainter, frame: Frame) -> Ints:
        """Returns the bars that were drawn one by one."""
        bars, visible = self.scene.bars, self.bars.visible(frame)
        if sum(map(len, visible)) <= MAX_BOXES:
            detailed = indices(visible)
        else:
            found = self.bars.by_pixel(visible, frame, _columns(painter, frame))
            _paint_pixels(painter, frame, _inks()[self._looks[found]])
            if not frame.has_labels:
                return np.zeros(0, np.int64)
            wide = round(frame.em * painter.device().devicePixelRatioF())
            detailed = np.unique(found[:, wide:][found[:, wide:] == found[:, :-wide]])
            detailed = detailed[detailed >= 0]
        tiny = bars.end[detailed] - bars.start[detailed] < MIN_WIDTH * frame.pixel
        batches = defaultdict(list)
        keys = zip(tiny.tolist(), self._looks[detailed].tolist(), strict=True)
        for key, box in zip(keys, frame.boxes(bars, detailed), strict=True):
            batches[key].append(box)
        for (on_top, look), boxes in sorted(batches.items()):
            state, colour = divmod(look, len(JOB_COLOURS))
            if on_top:  # It stands out above and below its neighbours.
                boxes = [box.adjusted(0, -2, 0, 2) for box in boxes]
            glyphs.bars(painter, boxes, QColor(JOB_COLOURS[colour]), state)
        return detailed

    @cached_property
    def _looks(self) -> Ints:
        """For each bar its place in `_inks`, and then one for no bar."""
        count = len(JOB_COLOURS)
        return np.append(self.scene.state * count + self.scene.bars.row % count, -1)

    def _paint_labels(self, painter: QPainter, frame: Frame, which: Ints) -> None:
        scene, metrics, ink = self.scene, painter.fontMetrics(), theme.ink()
        for bar, box in zip(which.tolist(), frame.boxes(scene.bars, which), strict=True):
            row, room = int(scene.bars.row[bar]), box.intersected(frame.area)
            if room.width() < frame.em / 2:
                continue
            name = scene.names[row]
            text = metrics.elidedText(name, Qt.TextElideMode.ElideRight, int(room.width()) - 2)
            if text == name or len(text) > 4:
                planned = scene.state[bar] == State.PLANNED
                painter.setPen(ink if planned else QColor(ink_on(job_colour(row))))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
                painter.drawText(room, flags, text)

    @cached_property
    def _special(self) -> Ints:
        return np.flatnonzero((self.scene.badges != 0) | (self.scene.state == State.OPEN))

    def _paint_badges(self, painter: QPainter, frame: Frame, selected: int | None) -> None:
        scene, bars, special = self.scene, self.scene.bars, self._special
        in_view = (bars.end[special] >= frame.times[0]) & (bars.start[special] <= frame.times[1])
        special = special[in_view]
        boxes = zip(special.tolist(), frame.boxes(bars, special), strict=True)
        for bar, box in boxes if len(special) <= MAX_BOXES else self._crowded(frame, special):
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

    def _crowded(self, frame: Frame, special: Ints) -> list[tuple[int, QRectF]]:
        """Of many badges, one for each kind and few pixels."""
        bars = self.scene.bars
        column = (frame.xs(bars.start[special]) // MIN_WIDTH).astype(np.int64)
        place = (column * len(self.scene.lanes) + bars.lane[special]) * 16
        special = special[np.unique(place + self.scene.badges[special], return_index=True)[1]]
        return list(zip(special.tolist(), frame.boxes(bars, special), strict=True))

    def _paint_holds(self, painter: QPainter, frame: Frame, selected: int | None) -> None:
        holds, size = self.scene.holds, frame.em / 4.2
        shown = (holds.end >= frame.times[0]) & (holds.start <= frame.times[1])
        shown &= (holds.lane >= frame.shown_lanes.start) & (holds.lane < frame.shown_lanes.stop)
        if np.count_nonzero(shown) > MAX_MARKS:
            shown &= holds.row == selected
        which = np.flatnonzero(shown)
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


def _inks() -> NDArray[np.uint32]:
    """The fill of each colour in each state, and then a transparent one."""
    solid = [QColor(colour) for colour in JOB_COLOURS]
    planned = [glyphs.fill_colour(colour, State.PLANNED) for colour in solid]
    fills = [c.rgba() for state in State for c in (planned if state == State.PLANNED else solid)]
    return np.array([*fills, 0], np.uint32)


def _columns(painter: QPainter, frame: Frame) -> int:
    return math.ceil(frame.area.width() * painter.device().devicePixelRatioF())


def _paint_pixels(painter: QPainter, frame: Frame, inks: NDArray[np.uint32]) -> None:
    """Stretch each lane's line of pixels to the height of a bar."""
    ratio = painter.device().devicePixelRatioF()
    y = frame.area.top() + (np.arange(math.ceil(frame.area.height() * ratio)) + 0.5) / ratio
    lane, depth = np.divmod(y - frame.bar_top(frame.shown_lanes.start), frame.lane_height)
    on_bar = (
        (lane >= 0) & (lane < len(inks)) & ((depth < frame.bar_height) | (frame.lane_height < 4))
    )
    lines = np.vstack([inks, np.zeros_like(inks[:1])])
    pixels = lines[np.where(on_bar, lane, -1).astype(np.intp)]
    height, width = pixels.shape
    image = QImage(pixels.data, width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    painter.drawImage(frame.area.topLeft(), image)
