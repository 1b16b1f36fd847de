"""The title, machine names, time axis and now line around a Gantt scene."""

import math

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from explorer.figures.scene import GanttScene
from explorer.figures.ticks import linear_ticks
from explorer.gui.gantt.frame import Frame
from explorer.gui.gantt.lettering import Lettering
from explorer.gui.widgets import theme
from explorer.model.numbers import short_text

_Align = Qt.AlignmentFlag
_CUT = Qt.TextElideMode.ElideRight


def plot_area(outer: QRectF, scene: GanttScene, metrics: QFontMetrics) -> QRectF:
    em = metrics.height()
    longest = sorted(scene.lanes, key=len)[-4:]
    names = min(max(3 * em, *map(metrics.horizontalAdvance, longest)), outer.width() // 5)
    return outer.adjusted(names + em, round(1.8 * em), -em, -round(1.5 * em))


class Backdrop:
    """The paper, the title and the lanes, kept as a picture while only time moves."""

    def __init__(self) -> None:
        self._picture = QPixmap()
        self._shows: object = None

    def paint(
        self,
        painter: QPainter,
        chart: QWidget,
        frame: Frame,
        scene: GanttScene,
        title: str,
        as_math: bool,
    ) -> None:
        ratio = chart.devicePixelRatioF()
        shows = (
            title,
            as_math,
            frame.bar_top(0),
            scene.lanes,
            frame.lanes,
            chart.size(),
            ratio,
            chart.font(),
            theme.paper(),
        )
        if shows != self._shows:
            self._shows = shows
            self._picture = QPixmap(chart.size() * ratio)
            self._picture.setDevicePixelRatio(ratio)
            self._picture.fill(theme.paper())
            with QPainter(self._picture) as own:
                own.setFont(chart.font())
                _paint_title(own, frame, title)
                with Lettering(own, as_math) as lettering:
                    _paint_lanes(own, frame, scene, lettering)
        painter.drawPixmap(0, 0, self._picture)


def _paint_title(painter: QPainter, frame: Frame, title: str) -> None:
    area = frame.area
    em = frame.em
    painter.save()
    painter.setFont(theme.bold().resolve(painter.font()))
    painter.setPen(theme.ink())
    title = painter.fontMetrics().elidedText(title, _CUT, int(area.right() - 6 * em))
    painter.drawText(QRectF(em / 2, 0, area.right(), area.top()), _Align.AlignVCenter, title)
    painter.restore()


def paint_time_axis(painter: QPainter, frame: Frame) -> None:
    area = frame.area
    em = frame.em
    metrics = painter.fontMetrics()
    ticks = linear_ticks(*frame.times, area.width() / (4.5 * em))
    widest = metrics.horizontalAdvance(max((text for _, text in ticks), key=len, default=""))
    if widest > 3 * em:
        ticks = linear_ticks(*frame.times, area.width() / (widest + em))
    places = [round(frame.x(time)) for time, _ in ticks]
    painter.setPen(theme.blend(theme.rule(), theme.paper(), 0.45))
    painter.drawLines([QLineF(x, area.top(), x, area.bottom() + 3) for x in places])
    painter.setPen(theme.rule())
    painter.drawLine(QLineF(area.bottomLeft(), area.bottomRight()))
    painter.setPen(theme.muted())
    left = em / 2 + metrics.horizontalAdvance("time")
    baseline = round(area.bottom() + 3 + metrics.ascent())
    painter.drawText(round(em / 2), baseline, "time")
    for x, (_, text) in zip(places, ticks, strict=True):
        half = metrics.horizontalAdvance(text) / 2
        if left + 4 < x - half and x + half < area.right() + em:
            painter.drawText(round(x - half), baseline, text)


def _paint_lanes(painter: QPainter, frame: Frame, scene: GanttScene, lettering: Lettering) -> None:
    area = frame.area
    em = frame.em
    every = math.ceil(0.9 * em / frame.lane_height)
    stripe = theme.blend(theme.rule(), theme.paper(), 0.16)
    for lane in frame.shown_lanes:
        if lane % every:
            continue
        if lane % 2 and every == 1:
            band = QRectF(area.left(), frame.lane_top(lane), area.width(), frame.lane_height)
            painter.fillRect(band.intersected(area), stripe)
        middle = frame.bar_top(lane) + frame.bar_height / 2
        if area.top() <= middle <= area.bottom():
            right = area.left() - em / 2
            name = lettering.shortened(scene.lanes[lane], right)
            lettering.write(name, right - lettering.width(name), middle, theme.ink())


def paint_now(painter: QPainter, frame: Frame, now: float) -> None:
    area = frame.area
    painter.setPen(theme.accent_text())
    digits = max(4, math.ceil(math.log10(now / frame.pixel + 1)))
    corner = QRectF(0, 0, area.right(), area.top())
    painter.drawText(
        corner, _Align.AlignRight | _Align.AlignVCenter, f"now: {short_text(now, digits)}"
    )
