"""Painting a Gantt scene, with as much detail as its size on screen allows."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QRegion

from explorer.figures.scene import Badge, GanttScene, State
from explorer.gui.gantt import glyphs
from explorer.gui.gantt.frame import MIN_WIDTH, Frame
from explorer.gui.gantt.names import paint_names
from explorer.gui.gantt.raster import Inks, paint_raster
from explorer.gui.gantt.releases import paint_releases
from explorer.gui.widgets import theme
from explorer.model.arrays import Ints

MAX_BOXES = 300
"""With more spans than this in view, they are drawn as one image."""
_MANY_SLIVERS = 12
_SMOOTH = QPainter.RenderHint.Antialiasing


@dataclass
class Emphasis:
    """What a chart adds to its scene. Jobs are named by their rows."""

    selected: int | None = None
    lit: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    """If there are any, all other jobs fade."""
    outlined: bool = False
    """Whether the nominal bars are outlined."""
    math: bool = False
    """Whether $…$ in a name is mathematics."""


class ScenePainter:
    """Paints the inside of a chart's axes, and keeps what it can from one frame to the next."""

    def __init__(self, scene: GanttScene) -> None:
        self.scene = scene
        self._fills: tuple[int, Inks] | None = None

    def paint(self, painter: QPainter, frame: Frame, emphasis: Emphasis) -> None:
        scene = self.scene
        if scene.area and len(scene.bars) > MAX_BOXES:
            self._paint_staircases(painter, frame)
            detailed = np.zeros(0, np.int64)
        else:
            if scene.area:
                self._paint_strips(painter, frame)
            self._paint_idleness(painter, frame)
            detailed = self._paint_bars(painter, frame)
        self._paint_running(painter, frame)
        if scene.area:
            glyphs.diagonals(painter, frame.boxes(scene.bars, detailed))
        if emphasis.outlined and len(visible := frame.visible(scene.outlines)) <= MAX_BOXES:
            glyphs.outlines(painter, frame.boxes(scene.outlines, visible))
        if scene.now is not None and frame.times[0] <= scene.now <= frame.times[1]:
            glyphs.now_line(
                painter, round(frame.x(scene.now)), frame.area.top(), frame.area.bottom()
            )
        if frame.has_labels:
            paint_names(painter, frame, scene, detailed, emphasis.selected, emphasis.math)
        self._paint_badges(painter, frame)
        if frame.tracks and len(scene.holds):
            paint_releases(painter, frame, scene, emphasis.selected, emphasis.math)
        if len(emphasis.lit):
            self._light_up(painter, frame, emphasis.lit)
        if emphasis.selected is not None:
            for box in frame.boxes(scene.bars, np.flatnonzero(scene.bars.row == emphasis.selected)):
                glyphs.ring(painter, box.adjusted(-2, -2, 3, 3), theme.accent(), 3)

    def _colour(self, bar: int) -> QColor:
        return QColor(self.scene.colours.of(int(self.scene.bars.row[bar])))

    def _paint_strips(self, painter: QPainter, frame: Frame) -> None:
        """The cost of each job's waiting: from time 0 to its start."""
        bars = self.scene.bars
        for bar, box in enumerate(frame.boxes(bars, np.arange(len(bars)))):
            strip = QRectF(QPointF(frame.x(0.0), box.top()), box.bottomLeft())
            painter.fillRect(strip, theme.blend(self._colour(bar), theme.paper(), 0.16))

    def _paint_staircases(self, painter: QPainter, frame: Frame) -> None:
        """The area of many jobs, as one shape a machine."""
        bars = self.scene.bars
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.blend(theme.accent(), theme.paper(), 0.45))
        for lane in frame.shown_lanes:
            stack = np.arange(*bars.lane.searchsorted([lane, lane + 1]))
            if len(stack):
                top, height = frame.extents(bars, stack)
                last_in_line = np.append(np.diff(np.rint(top + height)) > 0, True)
                x = np.repeat(np.append(frame.x(0.0), frame.xs(bars.end[stack[last_in_line]])), 2)
                y = np.repeat(np.append(top[0], (top + height)[last_in_line]), 2)
                painter.drawPolygon(list(map(QPointF, np.roll(x, -1).tolist(), y.tolist())))

    def _paint_idleness(self, painter: QPainter, frame: Frame) -> None:
        idle = self.scene.idle
        visible = frame.visible(idle)
        visible = visible[idle.end[visible] - idle.start[visible] > frame.pixel / 2]
        if len(visible) > MAX_BOXES:
            paint_raster(
                painter, frame, idle, visible, np.full(len(idle), theme.rule().rgba(), np.uint32)
            )
        elif len(visible):
            glyphs.idleness(painter, frame.idle_boxes(idle, visible))

    def _paint_bars(self, painter: QPainter, frame: Frame) -> Ints:
        """Returns the bars that were drawn one by one."""
        bars = self.scene.bars
        palette = self.scene.colours.palette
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
            state, colour = divmod(look, len(palette))
            if on_top:
                glyphs.slivers(painter, boxes, QColor(palette[colour]), state, crowded)
            else:
                glyphs.bars(painter, boxes, QColor(palette[colour]), state)
        return detailed

    @cached_property
    def _looks(self) -> Ints:
        """For each bar, its state and colour as one number."""
        colours = self.scene.colours
        return self.scene.state * len(colours.palette) + colours.index[self.scene.bars.row]

    def _inks(self) -> Inks:
        """Each bar's fill, kept until the theme changes."""
        if self._fills is None or self._fills[0] != theme.paper().rgba():
            palette = list(map(QColor, self.scene.colours.palette))
            fills = [glyphs.fill_colour(c, state).rgba() for state in State for c in palette]
            self._fills = theme.paper().rgba(), np.array(fills, np.uint32)[self._looks]
        return self._fills[1]

    @cached_property
    def _open(self) -> Ints:
        return np.flatnonzero(self.scene.state == State.OPEN)

    def _paint_running(self, painter: QPainter, frame: Frame) -> None:
        running = self._in_view(frame, self._open)
        now = round(frame.x(self.scene.now or 0.0))
        painter.setRenderHint(_SMOOTH)
        for bar, box in zip(running.tolist(), frame.boxes(self.scene.bars, running), strict=True):
            box.setRight(max(now, box.left()))
            glyphs.running(painter, box.translated(0.5, 0.5), self._colour(bar))
        painter.setRenderHint(_SMOOTH, False)

    @cached_property
    def _badged(self) -> Ints:
        return np.flatnonzero(self.scene.badges)

    def _paint_badges(self, painter: QPainter, frame: Frame) -> None:
        scene = self.scene
        badged = self._in_view(frame, self._badged)
        size = min(0.3 * frame.em, max(2.5, 0.4 * frame.bar_height))
        for bar, box in zip(badged.tolist(), frame.boxes(scene.bars, badged), strict=True):
            badges = int(scene.badges[bar])
            inset = QPointF(min(box.width() / 2, 2 * size), 0)
            if badges & (Badge.DELAYED | Badge.NEWEST):
                glyphs.ring(painter, box, theme.alarm() if badges & Badge.DELAYED else theme.ink())
            painter.setRenderHint(_SMOOTH)
            if badges & Badge.BY_HAND:
                glyphs.by_hand(painter, box.topLeft() + inset, size)
            if badges & Badge.PINNED:
                glyphs.pin(painter, box.topRight() - inset, size)
            painter.setRenderHint(_SMOOTH, False)

    def _in_view(self, frame: Frame, which: Ints) -> Ints:
        """Those of some bars that are in view; of many, one for each badge and few pixels."""
        bars = self.scene.bars
        which = which[(bars.end[which] >= frame.times[0]) & (bars.start[which] <= frame.times[1])]
        if len(which) <= MAX_BOXES:
            return which
        column = (frame.xs(bars.start[which]) // MIN_WIDTH).astype(np.int64)
        place = (column * len(self.scene.lanes) + bars.lane[which]) * 16
        return which[np.unique(place + self.scene.badges[which], return_index=True)[1]]

    def _light_up(self, painter: QPainter, frame: Frame, rows: Ints) -> None:
        bars = self.scene.bars
        boxes = frame.boxes(bars, self._in_view(frame, np.flatnonzero(np.isin(bars.row, rows))))
        others = QRegion(frame.area.adjusted(-frame.em, 0, frame.em, 0).toRect())
        for box in boxes:
            others -= QRegion(box.toRect())
        veil = QColor(theme.paper())
        veil.setAlphaF(0.62)
        painter.save()
        painter.setClipRegion(others, Qt.ClipOperation.IntersectClip)
        painter.fillRect(others.boundingRect(), veil)
        painter.restore()
        for box in boxes:
            glyphs.ring(painter, box, theme.accent())
