"""The part of a schedule that is on show, shared by the charts beside each other."""

import math

from PySide6.QtCore import QObject, Signal

Span = tuple[float, float]

MARGIN = 1.02
"""A chart runs this far past the last job."""


class Viewport(QObject):
    """It shows what the replay suggests, until the user zooms or pans."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._chosen: Span | None = None
        self._chosen_lanes: Span | None = None
        self._suggested: Span = (0.0, 1.0)
        self._end = 1.0
        self._lane_count = 1

    @property
    def zoomed(self) -> Span | None:
        """The time range that the user chose, if any."""
        if self._chosen is None or math.isfinite(self._chosen[1]):
            return self._chosen
        return 0.0, self._end

    @property
    def zoomed_lanes(self) -> Span | None:
        """The lanes that the user chose, if any."""
        return _within(self._chosen_lanes, self._lane_count)

    @property
    def times(self) -> Span:
        return self.zoomed or self._suggested

    @property
    def lanes(self) -> Span:
        return self.zoomed_lanes or (0.0, float(self._lane_count))

    @property
    def can_pan(self) -> bool:
        """Whether some of time is out of view."""
        return self.times != (0.0, self._end)

    def set_extent(self, horizon: float, lanes: int, suggested: Span | None = None) -> None:
        """Say how far the schedule reaches, and which part to show; by default all of it."""
        low, high = suggested or (0.0, horizon)
        suggested = low, low + ((high - low) * MARGIN or 1.0)
        extent = suggested, max(horizon * MARGIN, suggested[1]), lanes
        if extent != (self._suggested, self._end, self._lane_count):
            self._suggested, self._end, self._lane_count = extent
            self.changed.emit()

    def make_room(self, time: float) -> None:
        """Reach at least this far, until the extent is set again."""
        low, high = self._suggested
        if time > high:
            self.set_extent(max(time, self._end / MARGIN), self._lane_count, (low, time))

    def follow(self) -> None:
        """Drop the user's zoom, and so follow the replay again."""
        self._chosen = self._chosen_lanes = None
        self.changed.emit()

    def show_all(self) -> None:
        self._chosen_lanes = None
        self.show_times(0.0, self._end)

    def show_times(self, low: float, high: float) -> None:
        self._chosen = _within((low, high), self._end)
        if self._chosen is None and self._suggested != (0.0, self._end):
            self._chosen = (0.0, math.inf)
        self.changed.emit()

    def zoom(self, factor: float, around: float | None = None) -> None:
        """Magnify time, as far as floating point can tell moments apart."""
        low, high = self.times
        if factor < 1 or high - low > max(high, self._end * 1e-12) * 1e-12:
            self.show_times(*_zoomed(self.times, factor, around))

    def zoom_lanes(self, factor: float, around: float | None = None) -> None:
        low, high = self.lanes
        self._chosen_lanes = _zoomed(self.lanes, min(factor, high - low), around)
        self.changed.emit()

    def pan(self, times: float, lanes: float = 0.0) -> None:
        """Move by these fractions of what is on show."""
        self._chosen_lanes = self.zoomed_lanes and _shifted(self.lanes, lanes)
        if times:
            self.show_times(*_shifted(self.times, times))
        else:
            self.changed.emit()


def _zoomed(span: Span, factor: float, around: float | None) -> Span:
    low, high = span
    centre = (low + high) / 2 if around is None else around
    return centre - (centre - low) / factor, centre + (high - centre) / factor


def _shifted(span: Span, fraction: float) -> Span:
    shift = fraction * (span[1] - span[0])
    return span[0] + shift, span[1] + shift


def _within(span: Span | None, end: float) -> Span | None:
    """`span` pushed inside 0 to `end`, or None if it covers all of that."""
    if span is None or span[1] - span[0] >= end * (1 - 1e-9):
        return None
    width = span[1] - span[0]
    low = min(max(span[0], 0.0), end - width)
    return low, low + width
