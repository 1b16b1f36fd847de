"""One Gantt chart, with its pointer gestures."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QHelpEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from explorer.figures.scene import GanttScene, Spans, State
from explorer.gui.gantt import glyphs
from explorer.gui.gantt.axes import Backdrop, paint_now, paint_time_axis, plot_area
from explorer.gui.gantt.frame import Frame
from explorer.gui.gantt.painting import Emphasis, ScenePainter
from explorer.gui.gantt.viewport import Viewport
from explorer.gui.widgets import theme
from explorer.gui.widgets.basic import tip
from explorer.model.numbers import short_text

_GRIP = 5
"""How near, in pixels, the pointer must be to a bar's end, and how far a drag must go."""


@dataclass
class _Drag:
    origin: QPointF
    latest: QPointF
    row: int | None
    start: float
    """When the grabbed job starts."""
    kind: Literal["click", "pan", "move", "stretch"]
    lane: int | None = None
    """The machine that a moved job is over, unless that is its own."""
    ghost: GanttScene | None = None
    """The schedule that dropping the job there would give."""


class GanttChart(QWidget):
    """Draws a scene through a viewport. Its signals name jobs by their rows."""

    picked = Signal(object)
    """A job was clicked, or None."""
    aimed = Signal(int, int)
    """A job is being dragged over another machine. Answer with `show_ghost`."""
    moved = Signal(int, int)
    """A job was dropped on a machine."""
    stretched = Signal(int, float, bool)
    """A job's end is being dragged to this length; True once it is let go."""
    menu_wanted = Signal(int, QPoint)
    resized = Signal()

    def __init__(self, viewport: Viewport) -> None:
        super().__init__()
        self.viewport = viewport
        self.movable = self.stretchable = False
        self.titled = True
        self.emphasis = Emphasis()
        self.placeholder = ""
        self.describe_job: Callable[[int], str] | None = None
        self.describe_wait: Callable[[int], str] | None = None
        self._painter: ScenePainter | None = None
        self._drag: _Drag | None = None
        self._backdrop = Backdrop()
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        viewport.changed.connect(self.update)

    @property
    def scene(self) -> GanttScene | None:
        return self._painter.scene if self._painter else None

    @property
    def selected(self) -> int | None:
        return self.emphasis.selected

    @property
    def ghost(self) -> Spans | None:
        """Where and for how long the job that is being dragged would run."""
        if self._drag is None or self._drag.ghost is None:
            return None
        bars = self._drag.ghost.bars
        return bars.select(bars.row == self._drag.row)

    def show_ghost(self, scene: GanttScene | None) -> None:
        if self._drag and self._drag.lane is not None:
            self._drag.ghost = scene
            if ghost := self.ghost:
                self.viewport.make_room(float(ghost.end[0]))
            self.update()

    def show_scene(self, scene: GanttScene | None) -> None:
        self._painter = ScenePainter(scene) if scene else None
        self.setAccessibleName(f"Gantt chart. {scene.title if scene else self.placeholder}")
        self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(14, 6) * self.fontMetrics().height()

    def frame(self, scene: GanttScene) -> Frame:
        area = plot_area(QRectF(self.rect()), scene, self.fontMetrics())
        area.setSize(area.size().expandedTo(QSize(1, 1)))
        view = self.viewport
        return Frame(area, view.times, view.lanes, self.fontMetrics().height(), scene.area)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.resized.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self._painter is None:
                painter.fillRect(self.rect(), theme.paper())
                painter.setPen(theme.muted())
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.rect().adjusted(20, 0, -20, 0), flags, self.placeholder)
            else:
                self._paint_scene(painter, self._painter)
            by_keyboard = self.window().testAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)
            border = theme.accent() if self.hasFocus() and by_keyboard else theme.rule()
            glyphs.ring(painter, QRectF(self.rect().adjusted(0, 0, -1, -1)), border, 1)

    def _paint_scene(self, painter: QPainter, source: ScenePainter) -> None:
        scene = source.scene
        drag = self._drag
        frame = self.frame(scene)
        title = scene.title if self.titled else ""
        self._backdrop.paint(painter, self, frame, scene, title, self.emphasis.math)
        paint_time_axis(painter, frame)
        painter.setClipRect(frame.area.adjusted(-frame.em / 3, -frame.em / 4, frame.em / 3, 0))
        source.paint(painter, frame, self.emphasis)
        if drag and drag.lane is not None:
            area = frame.area
            target = QRectF(area.left(), frame.lane_top(drag.lane), area.width(), frame.lane_height)
            glyphs.ring(painter, target.adjusted(1, 1, -1, -1), theme.accent())
        if drag and drag.ghost and (ghost := self.ghost):
            for box in self.frame(drag.ghost).boxes(ghost, np.arange(len(ghost))):
                glyphs.ghost(painter, box, QColor(scene.colours.of(int(ghost.row[0]))))
        painter.setClipping(False)
        if scene.now is not None:
            paint_now(painter, frame, scene.now)

    def _bar_at(self, point: QPointF) -> int | None:
        scene = self.scene
        return self.frame(scene).span_at(scene.bars, point) if scene else None

    def _end_at(self, point: QPointF) -> int | None:
        """The finished bar whose end can be grabbed here."""
        scene = self.scene
        bar = self._bar_at(point - QPointF(_GRIP, 0))
        if scene is None or bar is None or not self.stretchable or scene.state[bar] != State.DONE:
            return None
        return bar if abs(self.frame(scene).x(scene.bars.end[bar]) - point.x()) <= _GRIP else None

    def hover_text(self, point: QPointF) -> str:
        scene = self.scene
        bar = self._bar_at(point)
        if scene is None:
            return ""
        spans = scene.bars
        found = bar
        describe = self.describe_job
        what = ""
        if bar is None:
            found = self.frame(scene).span_at(scene.idle, point)
            spans = scene.idle
            describe = self.describe_wait
            what = "Forced idleness before "
        if found is None:
            return ""
        row = int(spans.row[found])
        if describe and (text := describe(row)):
            return text
        start = short_text(spans.start[found])
        end = short_text(spans.end[found])
        return f"{what}{scene.names[row]}: from {start} to {end}"

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tip(self.hover_text(QPointF(event.pos()))), self)
            return True
        return super().event(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.scene is None:
            return
        frame = self.frame(self.scene)
        turn = event.angleDelta()
        if abs(turn.x()) > abs(turn.y()):
            self.viewport.pan(-turn.x() / 1200)
        elif event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.viewport.zoom_lanes(1.002 ** turn.y(), frame.lane_at(event.position()))
        else:
            self.viewport.zoom(1.002 ** turn.y(), frame.time_at(event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        scene = self.scene
        if scene is None or event.button() != Qt.MouseButton.LeftButton:
            return
        self._drag = _Drag(point, point, None, 0.0, "click")
        end = self._end_at(point)
        if (bar := self._bar_at(point) if end is None else end) is not None:
            self._drag.row = int(scene.bars.row[bar])
            self._drag.start = float(scene.bars.start[bar])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        drag = self._drag
        scene = self.scene
        if drag is None or scene is None:
            grabs = self._end_at(point) is not None
            self.setCursor(Qt.CursorShape.SizeHorCursor if grabs else Qt.CursorShape.ArrowCursor)
            return
        frame = self.frame(scene)
        way = point - drag.origin
        if drag.kind == "click":
            if way.manhattanLength() < _GRIP:
                return
            drag.kind = "pan"
            if self._end_at(drag.origin) is not None:
                drag.kind = "stretch"
            elif self.movable and drag.row is not None:
                pans = self.viewport.can_pan and abs(way.x()) > abs(way.y())
                drag.kind = "pan" if pans else "move"
        step = drag.latest - point
        drag.latest = point
        if drag.kind == "pan":
            self.viewport.pan(step.x() / frame.area.width(), step.y() / frame.area.height())
        elif drag.kind == "stretch":
            self.stretched.emit(drag.row, self._length(frame, drag), False)
        else:
            self._aim(frame, drag)
        self.update()

    def _aim(self, frame: Frame, drag: _Drag) -> None:
        target = self._target(frame, drag.latest)
        lane = None if target == self._target(frame, drag.origin) else target
        if lane != drag.lane:
            drag.lane = lane
            drag.ghost = None
            if lane is not None:
                self.aimed.emit(drag.row, lane)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag = self._drag
        scene = self.scene
        self._drag = None
        if drag is None or scene is None:
            return
        frame = self.frame(scene)
        if drag.kind == "stretch":
            self.stretched.emit(drag.row, self._length(frame, drag), True)
        elif drag.kind == "move":
            lane = self._target(frame, drag.latest)
            if lane != self._target(frame, drag.origin):
                self.moved.emit(drag.row, lane)
        elif drag.kind == "click":
            self.picked.emit(drag.row)
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.viewport.follow()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        bar = self._bar_at(QPointF(event.pos()))
        row = self.selected
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            row = None if bar is None or self.scene is None else int(self.scene.bars.row[bar])
        if row is not None:
            self.menu_wanted.emit(row, event.globalPos())

    @staticmethod
    def _target(frame: Frame, point: QPointF) -> int:
        lanes = frame.shown_lanes
        return min(max(math.floor(frame.lane_at(point)), lanes[0]), lanes[-1])

    @staticmethod
    def _length(frame: Frame, drag: _Drag) -> float:
        """The dragged length, with no more digits than a pixel can tell."""
        digits = -math.ceil(math.log10(frame.pixel))
        return max(0.0, round(frame.time_at(drag.latest) - drag.start, digits))
