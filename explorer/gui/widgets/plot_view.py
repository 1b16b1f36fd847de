"""Draws a `PlotScene` with pyqtgraph."""

import html
from functools import cache, partial

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QGuiApplication, QHelpEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QGraphicsPathItem, QSizePolicy, QToolTip, QVBoxLayout, QWidget

from explorer.figures.scene import Curve, PlotScene
from explorer.figures.ticks import linear_ticks, log_ticks
from explorer.gui.widgets import theme
from explorer.gui.widgets.basic import tip
from explorer.gui.widgets.legend import Entry, Legend
from explorer.model.arrays import Floats
from explorer.model.numbers import short_text

_STYLES = {
    "solid": Qt.PenStyle.SolidLine,
    "dashed": Qt.PenStyle.DashLine,
    "dotted": Qt.PenStyle.DotLine,
    "none": Qt.PenStyle.NoPen,
}
_MAX_LEGEND = 12
_DOT = 5.5
"""The width of a marker, in thin lines."""


class PlotView(QWidget):
    """A plot with its legend, in which a click hides a curve. Items are updated in place."""

    clicked = Signal(float)
    """With the x that was clicked."""

    def __init__(self, name: str = "Plot", parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName(name)
        self.scene: PlotScene | None = None
        """What is drawn, which is without the hidden curves."""
        self.hidden: set[str] = set()
        """The keys of the curves that the user has hidden."""
        self._whole: PlotScene | None = None
        self._captioned = False
        self.legend = Legend()
        self.legend.setToolTip("Click an entry to hide or show its curve.")
        self.legend.clicked.connect(self._toggle)
        self.canvas = pg.PlotWidget(enableMenu=False)
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.canvas.setMinimumHeight(60)
        self.canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.canvas.viewport().installEventFilter(self)
        self._plot = self.canvas.getPlotItem()
        self._plot.hideButtons()
        self._plot.setMouseEnabled(False, False)
        self._plot.disableAutoRange()
        self._plot.layout.setContentsMargins(1, 8, 12, 1)
        self._items: list[_CurveItems] = []
        self._axes: object = None
        self._now = pg.InfiniteLine()
        self._marker = pg.InfiniteLine()
        for line in (self._now, self._marker):
            line.hide()
            self._plot.vb.addItem(line)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(1)
        layout.addWidget(self.canvas, 1)
        layout.addWidget(self.legend)
        self._restyle()

    def show_scene(self, scene: PlotScene | None, captioned: bool = False) -> None:
        """With `captioned`, the legend opens with the scene's title."""
        self._whole = scene
        self._captioned = captioned
        caption = [Entry(scene.title, None)] if scene and captioned else []
        self.legend.set_entries(caption + _entries(scene.curves if scene else ()), self.hidden)
        self.scene = scene = scene and scene.without(self.hidden)
        curves = scene.curves if scene else ()
        while len(self._items) < len(curves):
            self._items.append(_CurveItems(self._plot.vb))
        for number, items in enumerate(self._items):
            items.show(
                curves[number] if number < len(curves) else None, bool(scene and scene.log_y)
            )
        _place(self._now, scene.now if scene else None)
        self._lay_axes()

    def _toggle(self, key: str) -> None:
        self.hidden ^= {key}
        self.show_scene(self._whole, self._captioned)

    def mark(self, x: float | None) -> None:
        """Point out the selected job's x."""
        _place(self._marker, x)

    def align(self, left: int, right: int) -> None:
        """Fix the margins beside the plot area, to line up with a chart above."""
        self._plot.getAxis("left").setWidth(left - 1)
        self._plot.layout.setContentsMargins(1, 4, right, 1)

    def _lay_axes(self) -> None:
        scene = self.scene or PlotScene("", "", "", ())
        x_range, y_range = _ranges(scene)
        axes = (x_range, y_range, scene.x_label, scene.y_label, scene.log_y, self.canvas.size())
        if axes == self._axes:
            return
        self._axes = axes
        em = self.fontMetrics().height()
        roomy = self.canvas.height() > 7 * em
        across = linear_ticks(*x_range, self.canvas.width() / (5 * em), scene.whole_x)
        count = (self.canvas.height() - 3 * em) / (2.2 * em)
        upward = (log_ticks if scene.log_y else linear_ticks)(*y_range, count)
        for side, label, ticks in (
            ("bottom", scene.x_label, across),
            ("left", scene.y_label, upward),
        ):
            axis = self._plot.getAxis(side)
            axis.setTicks([ticks if self.scene else []])
            axis.setLabel(html.escape(label) if label and roomy else None)
        widest = max((self.fontMetrics().horizontalAdvance(text) for _, text in upward), default=0)
        self._plot.getAxis("left").setStyle(tickTextWidth=widest + 4)
        self._plot.vb.setRange(xRange=x_range, yRange=y_range, padding=0)

    def _restyle(self) -> None:
        self.canvas.setBackground(theme.paper())
        self._now.setPen(pg.mkPen(theme.ink(), width=theme.stroke(), style=Qt.PenStyle.DotLine))
        self._marker.setPen(pg.mkPen(_faint(theme.accent()), width=7 * theme.stroke()))
        for side in ("bottom", "left"):
            axis = self._plot.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setPen(theme.rule())
            axis.setTextPen(theme.muted())
            axis.setStyle(
                tickFont=self.font(),
                tickLength=4,
                tickTextHeight=self.fontMetrics().height(),
                autoExpandTextSpace=False,
                hideOverlappingLabels=False,
            )
            axis.label.setFont(self.font())
        self._axes = None
        self.show_scene(self._whole, self._captioned)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange):
            self._restyle()
        super().changeEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._lay_axes()
        elif isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tip(self.reading(self._x_at(event.pos()))), self)
            return True
        elif isinstance(event, QMouseEvent) and event.type() == QEvent.Type.MouseButtonPress:
            self.clicked.emit(self._x_at(event.position().toPoint()))
        return event.type() == QEvent.Type.Wheel

    def _x_at(self, point: QPoint) -> float:
        return float(self._plot.vb.mapSceneToView(self.canvas.mapToScene(point)).x())

    def reading(self, x: float) -> str:
        """The value of each curve at `x`, a line each."""
        lines = []
        for curve in self.scene.curves[:_MAX_LEGEND] if self.scene else ():
            if curve.label and len(curve.x):
                before = max(0, int(np.searchsorted(curve.x, x, side="right")) - 1)
                index = before if curve.steps else np.abs(curve.x - x).argmin()
                if np.isfinite(curve.y[index]):
                    where = short_text(curve.x[index])
                    lines.append(f"{curve.label} at {where}: {short_text(curve.y[index], 5)}")
        return "\n".join(lines)


class _CurveItems:
    def __init__(self, view: pg.ViewBox) -> None:
        self._band = QGraphicsPathItem()
        self._dots = pg.ScatterPlotItem()
        self._line = pg.PlotCurveItem(connect="finite", antialias=True)
        self._band.setPen(QPen(Qt.PenStyle.NoPen))
        self._band.setZValue(-1)
        for item in (self._band, self._line, self._dots):
            view.addItem(item, ignoreBounds=True)

    def show(self, curve: Curve | None, log: bool) -> None:
        self._line.setVisible(curve is not None)
        self._dots.setVisible(curve is not None and curve.markers)
        self._band.setVisible(curve is not None and curve.band is not None)
        if curve is None:
            return
        colour = theme.line_colour(curve.colour)
        y = _heights(curve.y, log)
        across, upward = curve.path
        corners = _corners(across, _heights(upward, log), curve.steps)
        self._line.setData(*corners, pen=_pen(curve), connect="finite")
        if curve.markers:
            self._dots.setData(
                curve.x[np.isfinite(y)],
                y[np.isfinite(y)],
                size=round(_DOT * theme.stroke()),
                brush=_brush((theme.paper() if curve.hollow else colour).rgba()),
                pen=_rim(colour.rgba(), theme.stroke()),
            )
        if curve.band is not None:
            low, high = (_heights(edge, log) for edge in curve.band)
            known = ~np.isnan(curve.band[0]) & np.isfinite(high)
            low = np.where(np.isfinite(low), low, high - 40)  # 0 lies far below a log axis.
            x, low = _corners(curve.x[known], low[known], curve.steps)
            _, high = _corners(curve.x[known], high[known], curve.steps)
            self._band.setPath(pg.arrayToQPath(np.append(x, x[::-1]), np.append(high, low[::-1])))
            self._band.setBrush(_faint(colour))


def _heights(values: Floats, log: bool) -> Floats:
    return np.log10(np.where(values > 0, values, np.nan)) if log else values


def _corners(x: Floats, y: Floats, steps: bool) -> tuple[Floats, Floats]:
    return (np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]) if steps else (x, y)


def _ranges(scene: PlotScene) -> tuple[tuple[float, float], tuple[float, float]]:
    """What the axes span, in the units that they are drawn in."""
    across = [np.array(scene.x_range)] if scene.x_range else [curve.x for curve in scene.curves]
    upward = [edge for curve in scene.curves for edge in (curve.y, *(curve.band or ()))]
    upward = [np.array(scene.y_range)] if scene.y_range else upward
    return (
        _span(across, 0.0 if scene.x_range else 0.03),
        _span([_heights(y, scene.log_y) for y in upward], 0.0 if scene.y_range else 0.05),
    )


def _span(columns: list[Floats], padding: float) -> tuple[float, float]:
    values = np.concatenate([np.zeros(0), *columns])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    margin = padding * (high - low) if high > low else abs(low) / 10 or 1.0
    return low - margin, high + margin


def _place(line: pg.InfiniteLine, x: float | None) -> None:
    line.setVisible(x is not None)
    line.setPos(x or 0.0)


@cache
def _brush(rgba: int) -> QBrush:
    """pyqtgraph keeps a picture of a dot for every brush object that it is ever given."""
    return QBrush(QColor.fromRgba(rgba))


@cache
def _rim(rgba: int, stroke: float) -> QPen:
    pen = QPen(QColor.fromRgba(rgba), 1.4 * stroke)
    pen.setCosmetic(True)
    return pen


def _faint(colour: QColor) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), 60)


def _pen(curve: Curve) -> QPen:
    ratio = QGuiApplication.primaryScreen().devicePixelRatio()
    width = 2 * theme.stroke() * ratio  # Cosmetic, so in device pixels.
    pen = QPen(theme.line_colour(curve.colour), width, _STYLES[curve.line])
    pen.setCosmetic(True)
    return pen


def _entries(curves: tuple[Curve, ...]) -> list[Entry]:
    entries = []
    for curve in curves:
        if curve.label:
            look = curve.colour, curve.line, curve.markers
            entries.append(Entry(curve.label, partial(_line_swatch, curve), curve.key, look))
        if curve.band is not None and curve.band_label:
            entries.append(
                Entry(curve.band_label, partial(_band_swatch, curve), curve.band_key, curve.colour)
            )
    return entries[:_MAX_LEGEND]


def _line_swatch(curve: Curve, painter: QPainter, box: QRectF) -> None:
    middle = box.center().y()
    painter.setPen(_pen(curve))
    painter.drawLine(QPointF(box.left(), middle), QPointF(box.right(), middle))
    if curve.markers:
        colour = theme.line_colour(curve.colour)
        radius = _DOT * theme.stroke() / 2
        painter.setPen(_rim(colour.rgba(), theme.stroke()))
        painter.setBrush(theme.paper() if curve.hollow else colour)
        painter.drawEllipse(box.center(), radius, radius)


def _band_swatch(curve: Curve, painter: QPainter, box: QRectF) -> None:
    painter.fillRect(box, _faint(theme.line_colour(curve.colour)))
