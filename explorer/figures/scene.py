"""Pictures as data. The window and the paper writers draw the same scenes."""

from dataclasses import dataclass, field
from enum import IntEnum, IntFlag
from typing import Literal

import numpy as np

from explorer.model.arrays import Flags, Floats, Ints


class State(IntEnum):
    DONE = 0
    RUNNING = 1
    """Started, with its end in sight because it is a nominal one."""
    OPEN = 2
    """Started, and drawn as far as now because its end is not known."""
    PLANNED = 3


class Badge(IntFlag):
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
    """The job's row in the instance, which gives its name and colour."""
    lane: Ints = field(default_factory=_no_ints)
    start: Floats = field(default_factory=lambda: np.zeros(0))
    end: Floats = field(default_factory=lambda: np.zeros(0))

    def __len__(self) -> int:
        return len(self.row)

    def select(self, which: Ints | Flags) -> "Spans":
        return Spans(self.row[which], self.lane[which], self.start[which], self.end[which])


@dataclass(frozen=True, eq=False)
class GanttScene:
    title: str
    lanes: tuple[str, ...]
    names: tuple[str, ...]
    """Every job's name, by row."""
    bars: Spans
    state: Ints
    """A `State` for each bar."""
    badges: Ints
    """A `Badge` for each bar."""
    horizon: float
    """The time that a chart must reach to show this run at any of its steps."""
    idle: Spans = field(default_factory=Spans)
    """Forced idleness. `row` is the job that the machine waits for."""
    holds: Spans = field(default_factory=Spans)
    """From each job's release to the time at which it becomes available, in the bars' order."""
    hold_name: str = "modified release"
    outlines: Spans = field(default_factory=Spans)
    """The nominal bars, for a realized chart to outline."""
    now: float | None = None


@dataclass(frozen=True, eq=False)
class Curve:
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


@dataclass(frozen=True, eq=False)
class PlotScene:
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


Scene = GanttScene | PlotScene
