"""Plain keys, which act wherever the focused control has no use for them."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from explorer.gui.gantt.panel import GanttPanel
from explorer.gui.state.playback import Playback

_Key = Qt.Key
_Modifier = Qt.KeyboardModifier

DESCRIPTIONS = {
    "← →": "Step back and forward",
    "Shift+← →": "Step by a single event",
    "Home, End, Space": "First, last, play or pause",
    "↑ ↓, Esc": "Select the previous or next job, or none",
    "Ctrl+← → ↑ ↓": "Pan the charts",
    "Ctrl+Page Up, Page Down": "Show fewer or more machines",
}


def plain_key(
    event: QKeyEvent, playback: Playback, charts: GanttPanel
) -> Callable[[], object] | None:
    view = charts.viewport
    actions: dict[Qt.KeyboardModifier, dict[int, Callable[[], object]]] = {
        _Modifier.NoModifier: {
            _Key.Key_Left: playback.back,
            _Key.Key_Right: playback.forward,
            _Key.Key_Home: playback.first,
            _Key.Key_End: playback.last,
            _Key.Key_Space: playback.toggle_playing,
            _Key.Key_Escape: partial(playback.select, None),
            _Key.Key_Up: partial(playback.select_next, -1),
            _Key.Key_Down: partial(playback.select_next, 1),
        },
        _Modifier.ShiftModifier: {
            _Key.Key_Left: partial(playback.nudge, -1),
            _Key.Key_Right: partial(playback.nudge, 1),
        },
        _Modifier.ControlModifier: {
            _Key.Key_Left: partial(view.pan, -0.2),
            _Key.Key_Right: partial(view.pan, 0.2),
            _Key.Key_Up: partial(view.pan, 0, -0.2),
            _Key.Key_Down: partial(view.pan, 0, 0.2),
            _Key.Key_PageUp: partial(view.zoom_lanes, 1.5),
            _Key.Key_PageDown: partial(view.zoom_lanes, 1 / 1.5),
        },
    }
    return actions.get(event.modifiers() & ~_Modifier.KeypadModifier, {}).get(event.key())
