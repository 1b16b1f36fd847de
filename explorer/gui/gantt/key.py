"""The legend of the Gantt charts. It lists only what their scenes contain."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from explorer.figures.scene import Badge, GanttScene, State
from explorer.gui.gantt import glyphs
from explorer.gui.widgets import theme
from explorer.gui.widgets.legend import Entry
from explorer.model.numbers import short_text

_GREY = "#8A909A"
_MOST_CLASSES = 12


def key_entries(scenes: Sequence[GanttScene], outlined: bool, marked: bool) -> list[Entry]:
    """First what the colours mean, then the marks. `marked` says whether releases are drawn."""
    badges = 0
    for scene in scenes:
        badges |= int(np.bitwise_or.reduce(scene.badges))
    holding = [scene for scene in scenes if marked and (scene.holds.end > scene.holds.start).any()]

    tall = max((scene.area.lane_weight for scene in scenes if scene.area), default=0.0)

    def has(state: State) -> bool:
        return any((scene.state == state).any() for scene in scenes)

    candidates = (
        (
            marked and any(len(scene.holds) for scene in scenes),
            Entry(
                "release", lambda p, box: glyphs.release(p, box.center(), _size(box), QColor(_GREY))
            ),
        ),
        *(
            (True, Entry(name, _modified_release))
            for name in dict.fromkeys(s.hold_name for s in holding)
        ),
        (any(len(scene.idle) for scene in scenes), Entry("forced idleness", _idleness)),
        (has(State.PLANNED), Entry("planned or projected", partial(_bar, _GREY, State.PLANNED))),
        (has(State.OPEN), Entry("running, end unknown", _running)),
        (tall, Entry(f"p wide and w tall; a lane holds weight {short_text(tall, 3)}", _rectangle)),
        (outlined, Entry("nominal bar", lambda p, box: glyphs.outlines(p, [box]))),
        (badges & Badge.NEWEST, Entry("just arrived", lambda p, b: glyphs.ring(p, b, theme.ink()))),
        (
            badges & Badge.BY_HAND,
            Entry("placed by hand", lambda p, box: glyphs.by_hand(p, box.center(), _size(box))),
        ),
        (
            badges & Badge.PINNED,
            Entry("pinned time", lambda p, box: glyphs.pin(p, box.center(), _size(box))),
        ),
        (
            badges & Badge.DELAYED,
            Entry("would be delayed", lambda p, box: glyphs.ring(p, box, theme.alarm())),
        ),
    )
    return _colour_entries(scenes) + [entry for present, entry in candidates if present]


def _colour_entries(scenes: Sequence[GanttScene]) -> list[Entry]:
    classes = list(dict.fromkeys(each for scene in scenes for each in scene.colours.legend))
    if not classes:
        return []
    entries = [Entry(f"{scenes[0].colours.title}:", None)]
    entries += [
        Entry(name, partial(_bar, c, State.DONE), look=c) for name, c in classes[:_MOST_CLASSES]
    ]
    if len(classes) > _MOST_CLASSES:
        entries.append(Entry(f"and {len(classes) - _MOST_CLASSES:,} more", None))
    return entries


def _size(box: QRectF) -> float:
    return 0.46 * box.height()


def _bar(colour: str, state: State, painter: QPainter, box: QRectF) -> None:
    glyphs.bars(painter, [box], QColor(colour), state)


def _running(painter: QPainter, box: QRectF) -> None:
    _bar(_GREY, State.OPEN, painter, box)
    glyphs.running(painter, box.adjusted(0, 0, -0.6 * box.width(), 0), QColor(_GREY))


def _rectangle(painter: QPainter, box: QRectF) -> None:
    _bar(_GREY, State.DONE, painter, box)
    glyphs.diagonals(painter, [box])


def _modified_release(painter: QPainter, box: QRectF) -> None:
    glyphs.modified_release(painter, box.center(), _size(box))


def _idleness(painter: QPainter, box: QRectF) -> None:
    glyphs.idleness(painter, [box])
    glyphs.ring(painter, box, theme.rule(), 1)
