"""Pictures as data. The window and the paper writers draw the same scenes."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from enum import IntEnum, IntFlag
from typing import Literal

import numpy as np

from explorer.figures.colours import Colouring
from explorer.figures.time_range import grown
from explorer.model.arrays import Flags, Floats, Ints


class State(IntEnum):
    """How far a job has come."""

    DONE = 0
    RUNNING = 1
    """Started, with a known end: a nominal one, or that of a revealed draw."""
    OPEN = 2
    """Started, with an unknown end. The bar is solid until now, and projected from there."""
    PLANNED = 3


class Badge(IntFlag):
    """What a bar is marked as."""

    NONE = 0
    BY_HAND = 1
    PINNED = 2
    DELAYED = 4
    """A previewed job would push this one back."""
    NEWEST = 8


def _no_ints() -> Ints:
    return np.zeros(0, np.int64)


@dataclass(frozen=True, eq=False)
class Spans:
    """Stretches of time on lanes. Bars and idleness are sorted by lane, then by time."""

    row: Ints = field(default_factory=_no_ints)
    """The job's row in the instance, which gives its name, weight and colour."""
    lane: Ints = field(default_factory=_no_ints)
    start: Floats = field(default_factory=lambda: np.zeros(0))
    end: Floats = field(default_factory=lambda: np.zeros(0))

    def __len__(self) -> int:
        return len(self.row)

    def select(self, which: Ints | Flags) -> "Spans":
        return Spans(self.row[which], self.lane[which], self.start[which], self.end[which])


@dataclass(frozen=True, eq=False)
class Area:
    """Where the jobs lie within their lanes when each is as tall as its weight.

    The columns are by row, as shares of a lane from its top. Every stack ends at the bottom. A
    job's w × C is the strip from time 0 to its end. Forced idleness reaches from the top of the
    job that is waited for to the bottom.
    """

    top: Floats
    height: Floats
    lane_weight: float
    """The weight that would fill a lane."""


@dataclass(frozen=True, eq=False)
class GanttScene:
    """A schedule as bars, with a lane for each machine."""

    title: str
    lanes: tuple[str, ...]
    names: tuple[str, ...]
    """Every job's name, by row."""
    weights: Floats
    colours: Colouring
    bars: Spans
    state: Ints
    """A `State` for each bar."""
    badges: Ints
    """A `Badge` for each bar."""
    horizon: float
    """The time that a chart must reach. Where it can, it is the same at every step."""
    idle: Spans = field(default_factory=Spans)
    """Forced idleness. `row` is the job that the machine waits for."""
    holds: Spans = field(default_factory=Spans)
    """From each job's release to the time at which it becomes available, in the bars' order."""
    hold_name: str = "modified release"
    outlines: Spans = field(default_factory=Spans)
    """The nominal bars, for a realized chart to outline."""
    now: float | None = None
    area: Area | None = None
    """Set if the cost is to be shown as an area."""
    is_projected: bool = False
    """Whether some bars rest on the projection."""

    @property
    def cost(self) -> float:
        """Σ wC of the bars."""
        return float((self.weights[self.bars.row] * self.bars.end).sum())


@dataclass(frozen=True, eq=False)
class Curve:
    """A line or a set of points in a plot. Without a label it is not in the legend."""

    label: str
    colour: str
    x: Floats
    y: Floats
    line: Literal["solid", "dashed", "dotted", "none"] = "solid"
    steps: bool = False
    """Each value holds until the next x."""
    markers: bool = False
    band: tuple[Floats, Floats] | None = None
    """A lower and an upper value for each x, shaded."""
    band_label: str = ""
    role: str = ""
    """The name by which it is hidden, together with all others of that role."""
    hollow: bool = False
    """Its points are not certain yet, so their markers are empty."""
    lead_in: tuple[float, float] | None = None
    """A point of another curve, from which the line starts."""
    extent: Floats | None = None
    """Values of other steps that the axis makes room for, so that it stands still."""
    band_extent: Floats | None = None

    @property
    def key(self) -> str:
        """The name by which it is hidden."""
        return self.role or self.label

    @property
    def band_key(self) -> str:
        """The same for the band. One without a label of its own goes with its curve."""
        return "band" if self.label and self.band_label else self.key

    @property
    def path(self) -> tuple[Floats, Floats]:
        """The x and y of the points that the line joins."""
        if self.lead_in is None or not len(self.x):
            return self.x, self.y
        return np.append(self.lead_in[0], self.x), np.append(self.lead_in[1], self.y)


@dataclass(frozen=True, eq=False)
class PlotScene:
    """Curves on a pair of axes. A range of None fits the curves."""

    title: str
    x_label: str
    y_label: str
    curves: tuple[Curve, ...]
    x_range: tuple[float, float] | None = None
    y_range: tuple[float, float] | None = None
    log_y: bool = False
    """Values of 0 and below are then left out."""
    whole_x: bool = False
    """Ticks belong on whole numbers."""
    x_is_time: bool = False
    now: float | None = None

    def without(self, hidden: Collection[str]) -> "PlotScene":
        """The scene less the curves and bands with these keys. A steady range is fitted anew."""
        if not hidden:
            return self
        curves = []
        for curve in self.curves:
            if curve.band_key in hidden:
                curve = replace(curve, band=None, band_label="", band_extent=None)
            if curve.key not in hidden:
                curves.append(curve)
            elif curve.band is not None:
                curves.append(replace(curve, label="", line="none", markers=False, extent=None))
        if all(curve.extent is None for curve in self.curves):
            return replace(self, curves=tuple(curves))
        return replace(self, curves=tuple(curves), y_range=fitted_range(curves, self.log_y))


def fitted_range(curves: Iterable[Curve], log: bool) -> tuple[float, float] | None:
    """A range of y for the curves' extents, which grows by fixed factors where they leave it."""
    steady = [np.zeros(0)]
    drawn = [np.zeros(0)]
    for curve in curves:
        steady += [curve.y if curve.extent is None else curve.extent]
        if curve.band is not None:
            steady += [curve.band[1] if curve.band_extent is None else curve.band_extent]
        if curve.extent is not None and curve.band is None:
            drawn.append(curve.y)
    values, shown = (np.concatenate(parts) for parts in (steady, drawn))
    values = values[values > 0]
    shown = shown[shown > 0]
    if not len(values):
        return None
    low = float(values.min()) / 1.3
    high = float(values.max()) * (1.3 if log else 1.05)
    high = grown(high, float(shown.max(initial=0.0)) * 1.02)
    low = 1 / grown(1 / low, 1.02 / float(shown.min(initial=np.inf)), 2)
    return (low, high) if log else (0.0, high)


Scene = GanttScene | PlotScene
