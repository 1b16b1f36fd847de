"""The part of a schedule that is on show, shared by the charts beside each other."""

from PySide6.QtCore import QObject, Signal

MARGIN = 1.02
"""A fitted chart runs this far past the last job."""


class Viewport(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.zoomed: tuple[float, float] | None = None
        """The time range that the user chose; None while the charts fit the whole run."""
        self._zoomed_lanes: tuple[float, float] | None = None
        self._end, self._lane_count = 1.0, 1

    @property
    def times(self) -> tuple[float, float]:
        return self.zoomed or (0.0, self._end)

    @property
    def lanes(self) -> tuple[float, float]:
        return self._zoomed_lanes or (0.0, float(self._lane_count))

    def set_extent(self, horizon: float, lanes: int) -> None:
        end = horizon * MARGIN or 1.0
        if (end, lanes) != (self._end, self._lane_count):
            self._end, self._lane_count = end, lanes
            self._show(self.zoomed, self._zoomed_lanes)

    def fit(self) -> None:
        self._show(None, None)

    def show_times(self, low: float, high: float) -> None:
        self._show((low, high), self._zoomed_lanes)

    def zoom(self, factor: float, around: float | None = None) -> None:
        """Magnify time, as far as floating point can tell moments apart."""
        low, high = self.times
        if factor < 1 or high - low > max(high, self._end * 1e-12) * 1e-12:
            self.show_times(*_zoomed(self.times, factor, around))

    def zoom_lanes(self, factor: float, around: float | None = None) -> None:
        low, high = self.lanes
        self._show(self.zoomed, _zoomed(self.lanes, min(factor, high - low), around))

    def pan(self, times: float, lanes: float = 0.0) -> None:
        """Move by these fractions of what is on show."""
        self._show(_shifted(self.times, times), _shifted(self.lanes, lanes))

    def reveal(self, time: float, lane: int) -> None:
        if any(shifts := (_way_to(time, self.times), _way_to(lane + 0.5, self.lanes))):
            self.pan(*shifts)

    def _show(self, times: tuple[float, float] | None, lanes: tuple[float, float] | None) -> None:
        self.zoomed = _within(times, self._end)
        self._zoomed_lanes = _within(lanes, self._lane_count)
        self.changed.emit()


def _way_to(place: float, span: tuple[float, float]) -> float:
    """The fraction of `span` by which to pan so that `place` is well inside it."""
    fraction = (place - span[0]) / (span[1] - span[0])
    return 0.0 if 0 <= fraction <= 1 else fraction - 0.3


def _zoomed(span: tuple[float, float], factor: float, around: float | None) -> tuple[float, float]:
    low, high = span
    centre = (low + high) / 2 if around is None else around
    return centre - (centre - low) / factor, centre + (high - centre) / factor


def _shifted(span: tuple[float, float], fraction: float) -> tuple[float, float]:
    shift = fraction * (span[1] - span[0])
    return span[0] + shift, span[1] + shift


def _within(span: tuple[float, float] | None, end: float) -> tuple[float, float] | None:
    """`span` pushed inside 0 to `end`, or None if it covers all of that."""
    if span is None or span[1] - span[0] >= end * (1 - 1e-9):
        return None
    width = span[1] - span[0]
    low = min(max(span[0], 0.0), end - width)
    return low, low + width
