"""The legend of the Gantt charts. It lists only what their scenes contain."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from explorer.figures.scene import Badge, GanttScene, State
from explorer.gui.gantt import glyphs
from explorer.gui.widgets import theme
from explorer.gui.widgets.legend import Entry


def key_entries(scenes: Sequence[GanttScene], outlined: bool, marked: bool) -> list[Entry]:
    grey = QColor("#8A909A")
    badges = 0
    for scene in scenes:
        badges |= int(np.bitwise_or.reduce(scene.badges))
    holding = [scene for scene in scenes if marked and (scene.holds.end > scene.holds.start).any()]

    def running(painter: QPainter, box: QRectF) -> None:
        box = box.adjusted(0, 0, -4, 0)
        glyphs.bars(painter, [box], theme.muted(), State.OPEN)
        glyphs.open_end(painter, box, theme.muted())

    def has(state: State) -> bool:
        return any((scene.state == state).any() for scene in scenes)

    candidates = (
        (
            marked and any(len(scene.holds) for scene in scenes),
            Entry("release", lambda p, box: glyphs.release(p, box.center(), 4, grey)),
        ),
        (
            holding,
            Entry(
                holding[0].hold_name if holding else "",
                lambda p, box: glyphs.modified_release(p, box.center(), 4, grey),
            ),
        ),
        (any(len(scene.idle) for scene in scenes), Entry("forced idleness", _idleness)),
        (
            has(State.PLANNED),
            Entry("planned", lambda p, box: glyphs.bars(p, [box], grey, State.PLANNED)),
        ),
        (has(State.OPEN), Entry("running, end unknown", running)),
        (outlined, Entry("nominal bar", lambda p, box: glyphs.outlines(p, [box]))),
        (badges & Badge.NEWEST, Entry("just arrived", lambda p, b: glyphs.ring(p, b, theme.ink()))),
        (badges & Badge.BY_HAND, Entry("placed by hand", _by_hand)),
        (
            badges & Badge.PINNED,
            Entry("pinned time", lambda p, b: glyphs.pin(p, b.adjusted(0, 2, -8, 2))),
        ),
        (
            badges & Badge.DELAYED,
            Entry("would be delayed", lambda p, box: glyphs.ring(p, box, theme.alarm())),
        ),
    )
    return [entry for present, entry in candidates if present]


def _idleness(painter: QPainter, box: QRectF) -> None:
    glyphs.idleness(painter, [box])
    glyphs.ring(painter, box, theme.rule(), 1)


def _by_hand(painter: QPainter, box: QRectF) -> None:
    glyphs.ring(painter, box, theme.muted(), 1)
    glyphs.by_hand(painter, box, theme.ink())
