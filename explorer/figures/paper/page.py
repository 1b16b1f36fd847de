"""A figure with every decision made. Lengths are in points of 1/72 inch, from the bottom left."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Literal, NamedTuple

import numpy as np

from explorer.model.arrays import Floats

Label = tuple[str, ...]
"""One line: plain text and TeX mathematics by turns, starting with text."""

POINTS_PER_MM = 72 / 25.4
CAP_HEIGHT = 0.68
"""The height of capitals, as a share of the font size. Text is centred on half of it."""
LEADING = 1.2
TICK = 2.5
PAD = 2.0
MARK_RADIUS = 0.27
"""In font sizes."""
HATCH_GAP = 2.4
HATCH_WIDTH = 0.35
HATCH_COLOUR = "#737373"

SHAPES = {
    "triangle": ((-1, -0.85), (1, -0.85), (0, 0.95)),
    "wedge": ((-1, 0.85), (1, 0.85), (0, -0.95)),
    "arrow": ((0, -1.1), (1.3, 0), (0, 1.1)),
    "diamond": ((-1.1, 0), (0, 1.1), (1.1, 0), (0, -1.1)),
    "square": ((-0.75, -0.75), (0.75, -0.75), (0.75, 0.75), (-0.75, 0.75)),
    "star": tuple(
        (round(r * np.sin(k * np.pi / 5), 2), round(r * np.cos(k * np.pi / 5), 2))
        for k, r in enumerate([1.6, 0.68] * 5)
    ),
    "stroke": ((-0.15, -1.5), (0.15, -1.5), (0.15, 1.5), (-0.15, 1.5)),
    "circle": (),
}
"""The corners of each mark, for a radius of 1."""


@dataclass(frozen=True)
class Style:
    """How a shape is filled and outlined. TikZ defines it under its name."""

    name: str
    fill: str | None = None
    edge: str | None = None
    width: float = 0.4
    dash: tuple[float, ...] = ()
    hatch: tuple[int, ...] = ()
    """The angles of the stripes, in degrees."""
    ink: str = "#000000"
    """The colour of a name on the shape."""
    opacity: float = 1.0


class Boxes(NamedTuple):
    """Rectangles of one style."""

    style: Style
    left: Floats
    right: Floats
    low: Floats
    high: Floats
    names: tuple[Label, ...] = ()
    """None at all, or one for the middle of each box. An empty label names nothing."""
    size: float = 0.0


class Lines(NamedTuple):
    """Lines or polygons of one style."""

    style: Style
    paths: list[Floats]
    """Each has a row (x, y) a point. With a fill, the style makes them areas."""
    clipped: bool = False


class Marks(NamedTuple):
    """Small shapes of one style, whose radius is in points."""

    style: Style
    shape: str
    radius: float
    x: Floats
    y: Floats


class PlacedText(NamedTuple):
    """One line of text, centred on its y."""

    label: Label
    x: float
    y: float
    size: float
    align: Literal["left", "center"] = "center"
    backing: str | None = None
    """The colour behind it, so that a line does not run through it."""
    ink: str = "#000000"


Layer = Boxes | Lines | Marks | PlacedText


@dataclass(frozen=True)
class ChartAxis:
    """The values from `start` to `end`, along `length` points."""

    start: float
    end: float
    length: float
    ticks: tuple[tuple[float, Label], ...] = ()
    size: float = 0.0
    """The font size of the ticks."""
    title: tuple[Label, ...] = ()
    log: bool = False
    lanes: tuple[float, ...] = ()
    """The value at each lane of a Gantt chart. The ticks are then lanes' numbers, with no line."""

    def value_at(self, tick: float) -> float:
        return float(np.interp(tick, range(len(self.lanes)), self.lanes)) if self.lanes else tick

    def position(self, values: Floats) -> Floats:
        """The distances from the start of a linear axis."""
        return (values - self.start) * self.scale

    @property
    def scale(self) -> float:
        """Points per unit of a linear axis; negative if it runs backwards."""
        return self.length / (self.end - self.start)


class Section(IntEnum):
    """The parts of a legend, each of which starts a row."""

    MARKS = 0
    COLOURS = 1
    JOBS = 2


class Key(NamedTuple):
    """An entry of the legend. Its sample is drawn from these parts. A heading has none."""

    label: Label
    box: Style | None = None
    line: Style | None = None
    mark: tuple[Style, str] | None = None
    radius: float = MARK_RADIUS
    tag: Label = ()
    """What the box says, as the job's bar does."""
    section: Section = Section.MARKS
    rank: int = 0
    """The order within the section."""


@dataclass(frozen=True)
class Chart:
    """A Gantt chart or a plot, as shapes."""

    x: ChartAxis
    y: ChartAxis
    layers: tuple[Layer, ...]
    """In the units of the axes, from back to front."""
    keys: tuple[Key, ...]


@dataclass(frozen=True)
class PlacedChart:
    """A chart with its title and its place on the page."""

    chart: Chart
    left: float
    bottom: float
    title: tuple[Label, ...]
    y_title_gap: float
    """From the frame to the foot of the y axis's title."""


@dataclass(frozen=True)
class Page:
    """A whole figure, or one frame of it. `size` is the font size."""

    width: float
    height: float
    size: float
    panels: tuple[PlacedChart, ...]
    legend: tuple[Layer, ...]

    @property
    def weight(self) -> float:
        """Lines, dashes and stripes grow by this factor with large type, as for a slide."""
        return max(1.0, self.size / 9)


def joined(*labels: Label) -> Label:
    """The labels, one after the other."""
    parts = [""]
    for label in filter(None, labels):
        parts[-1] += label[0]
        parts += label[1:]
    return tuple(parts)


def segments(
    x0: Floats | float, y0: Floats | float, x1: Floats | float, y1: Floats | float
) -> list[Floats]:
    """Straight paths for `Lines`."""
    ends = np.column_stack(np.broadcast_arrays(x0, y0, x1, y1)).astype(np.float64)
    return list(ends.reshape(-1, 2, 2))
