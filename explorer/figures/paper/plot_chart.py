"""A plot scene as shapes."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import cycle
from typing import NamedTuple

import numpy as np

from explorer.figures.paper import styles
from explorer.figures.paper.axes import linear_axis, log_axis
from explorer.figures.paper.gantt_chart import time_lines
from explorer.figures.paper.page import (
    MARK_RADIUS,
    Chart,
    ChartAxis,
    Key,
    Layer,
    Lines,
    Marks,
    Style,
    segments,
)
from explorer.figures.paper.typesetter import Typesetter
from explorer.figures.scene import Curve, PlotScene
from explorer.model.arrays import Floats, Ints

Span = tuple[float, float]

MOST_POINTS = 1200
_DASHES = {"solid": (), "dashed": (4, 2), "dotted": (0.9, 1.5), "none": ()}
_MORE_DASHES = ((7, 1.5), (5, 1.5, 1, 1.5), (2, 2), (5, 1.5, 1, 1.5, 1, 1.5), (8, 4))
_PROJECTED_DASH = (2, 1.3)
_TONES = (styles.BLACK, "#8C8C8C")
_COVERED_TONES = ("#B8B8B8", "#595959", "#D9D9D9")
"""In greyscale, for a curve that lies under one, two or three others."""
_MARKS = ("circle", "square", "triangle", "diamond", "wedge", "star")


class _Look(NamedTuple):
    """How one curve is drawn."""

    line: Style
    mark: Style
    shape: str
    radius: float
    """In font sizes."""


def x_span(scene: PlotScene) -> Span:
    if scene.x_range:
        return _apart(*scene.x_range)
    values = np.concatenate([np.zeros(0), *(curve.x for curve in scene.curves)])
    values = values[np.isfinite(values)]
    low, high = _apart(values.min(), values.max()) if len(values) else (0.0, 1.0)
    margin = 0.02 * (high - low)
    return low - margin if low else 0.0, high + margin


def value_axis(typesetter: Typesetter, scene: PlotScene, across: Span, height: float) -> ChartAxis:
    """Unless the scene fixes its range, the axis holds every value in view."""
    pieces = [
        path[:, 1]
        for curve in scene.curves
        for x, y in (curve.path, *((curve.x, edge) for edge in curve.band or ()))
        for path in _paths(x, y, curve.steps, across, scene.log_y)
    ]
    values = np.concatenate(pieces) if pieces else np.ones(1)
    low = float(values.min())
    high = float(values.max())
    name = typesetter.axis_name(typesetter.settings.y_label, scene.y_label)
    if scene.log_y:
        margin = max(high / low, 1.5) ** 0.05
        fixed = scene.y_range if scene.y_range and 0 < scene.y_range[0] < scene.y_range[1] else None
        return log_axis(typesetter, fixed or (low / margin, high * margin), height, name)
    low, high = _apart(0.0 if 0 <= low < 0.25 * high else low, high)
    margin = 0.05 * (high - low)
    span = (low - margin if low else 0.0, high + margin)
    if scene.y_range:
        span = _apart(*scene.y_range)
    return linear_axis(typesetter, span, height, name, upright=True)


def cover_depths(scene: PlotScene, x: ChartAxis, y: ChartAxis) -> dict[str, int]:
    """For each curve's label, how many curves lie on top of it, one over the other."""
    curves = [curve for curve in scene.curves if curve.label]
    across = np.linspace(x.start, x.end, 200)
    heights = [_heights(curve, across, x, y) for curve in curves]
    depths = [0] * len(curves)
    for lower in reversed(range(len(curves))):
        drawn = np.isfinite(heights[lower]).sum()
        for upper in range(lower + 1, len(curves)):
            covered = (np.abs(heights[lower] - heights[upper]) < 0.8).sum()
            continues = curves[upper].hollow and upper == lower + 1
            if 2 * covered > drawn and not continues:
                depths[lower] = max(depths[lower], depths[upper] + 1)
    deepest = len(_COVERED_TONES)
    return {curve.label: min(depth, deepest) for curve, depth in zip(curves, depths, strict=True)}


def plot_chart(
    typesetter: Typesetter, scene: PlotScene, x: ChartAxis, y: ChartAxis, depths: Mapping[str, int]
) -> Chart:
    """A curve that others cover, by `depths`, is drawn wider, so that it shows on both sides."""
    greyscale = typesetter.settings.greyscale
    levels = np.array([value for value, _ in y.ticks if typesetter.shows("grid")])
    backdrop, last_keys = time_lines(typesetter, x, y, scene.now)
    opacity = 0.1 if greyscale else 0.18
    if sum(curve.band is not None for curve in scene.curves) > 2:
        opacity /= 2  # Bands that overlap would add up to a dark mass.
    bands: list[Layer] = []
    lines: list[Layer] = []
    keys: list[Key] = []
    for curve, look in zip(scene.curves, _looks(scene, greyscale, depths), strict=True):
        paths = [_near(p, y) for p in _paths(*curve.path, curve.steps, (x.start, x.end), y.log)]
        stroke = None if curve.line == "none" else look.line
        points = _points(typesetter, curve, paths, x, y)
        if stroke:
            lines.append(Lines(stroke, paths, clipped=True))
        lines.append(Marks(look.mark, look.shape, look.radius * typesetter.size, *points.T))
        if curve.label and (len(points) or (stroke and paths)):
            mark = (look.mark, look.shape) if len(points) else None
            label = typesetter.label(curve.label)
            keys.append(Key(label, line=stroke, mark=mark, radius=look.radius))
        if areas := _areas(curve, x, y):
            fill = styles.BLACK if greyscale else curve.colour
            shade = Style(f"{look.line.name} band", fill=fill, opacity=opacity)
            bands.append(Lines(shade, areas, clipped=True))
            if curve.band_label:
                keys.append(Key(typesetter.label(curve.band_label), box=shade))
    grid = Lines(styles.GRID, segments(x.start, levels, x.end, levels))
    return Chart(x, y, (grid, *backdrop, *bands, *lines), (*keys, *last_keys))


def _looks(scene: PlotScene, greyscale: bool, depths: Mapping[str, int]) -> Iterator[_Look]:
    """Without colour, curves of one kind of line differ in tone, and then in their dashes.

    A hollow curve carries on from the one before it, and shares its tone and its shape. One
    without a label, such as an error bar, uses up no shape.
    """
    seen: Counter[str] = Counter()
    shapes = cycle(_MARKS)
    shape = _MARKS[0]
    number = -1
    repeat = 0
    dash: tuple[float, ...]
    for curve in scene.curves:
        depth = depths.get(curve.label, 0)
        if curve.hollow and number >= 0:
            name = f"curve {number + 1} ahead"
            dash = _PROJECTED_DASH
        else:
            number += 1
            name = f"curve {number + 1}"
            shape = next(shapes) if curve.label else shape
            repeat = 0 if depth else seen[curve.line]
            seen[curve.line] += not depth
            dash = _DASHES[curve.line]
            if greyscale and repeat >= 2:
                dash = _MORE_DASHES[(repeat // 2 - 1) % len(_MORE_DASHES)]
        colour = curve.colour
        if greyscale:
            colour = _COVERED_TONES[depth - 1] if depth else _TONES[repeat % 2]
        line = Style(name, edge=colour, width=1 + 1.4 * depth, dash=dash)
        mark = Style(f"{name} mark", fill=colour, edge=styles.WHITE, width=0.3)
        if curve.hollow:
            mark = replace(mark, fill=styles.WHITE, edge=colour, width=0.6)
        growth = 1.5 if curve.line == "none" else 1  # No line leads the eye to such a mark.
        radius = MARK_RADIUS * (growth + 0.5 * depth)
        yield _Look(line, mark, shape, radius)


def _heights(curve: Curve, across: Floats, x: ChartAxis, y: ChartAxis) -> Floats:
    """How high the curve is at each x, in points. NaN where it is not drawn."""
    scaled = np.log if y.log else np.asarray
    heights = np.full(len(across), np.nan)
    for path in _paths(*curve.path, curve.steps, (x.start, x.end), y.log):
        first, last = across.searchsorted(path[[0, -1], 0])
        near = slice(first, last + 1)
        heights[near] = np.interp(across[near], path[:, 0], scaled(path[:, 1]))
    heights *= y.length / float(scaled(y.end) - scaled(y.start))
    return heights


def _apart(low: float, high: float) -> Span:
    if high - low > 1e-12 * abs(high):
        return float(low), float(high)
    margin = 0.1 * abs(low) or 1.0
    return float(low - margin if low else 0), float(low + margin)


def _paths(x: Floats, y: Floats, steps: bool, across: Span, log: bool) -> list[Floats]:
    """The stretches of a curve that have values, cut to the range of x."""
    if steps:
        x = np.repeat(x, 2)[1:]
        y = np.repeat(y, 2)[:-1]
    valid = np.isfinite(x) & np.isfinite(y) & ((y > 0) | (not log))
    points = np.column_stack((x, y))
    paths = (_thinned(_cut(points[run], across)) for run in _runs(np.flatnonzero(valid)))
    return [path for path in paths if len(path)]


def _runs(indices: Ints) -> list[Ints]:
    return np.split(indices, np.flatnonzero(np.diff(indices) > 1) + 1) if len(indices) else []


def _cut(points: Floats, across: Span) -> Floats:
    x, y = points.T
    before, after = (
        [(edge, np.interp(edge, x, y))] if crosses else np.zeros((0, 2))
        for edge, crosses in (
            (across[0], x[0] < across[0] < x[-1]),
            (across[1], x[0] < across[1] < x[-1]),
        )
    )
    return np.vstack((before, points[(x >= across[0]) & (x <= across[1])], after))


def _thinned(points: Floats) -> Floats:
    """Keep the ends and the extremes of each narrow strip, which looks the same in print."""
    if len(points) <= MOST_POINTS:
        return points
    x, y = points.T
    strip = np.digitize(x, np.linspace(x.min(), x.max(), MOST_POINTS // 4))
    first = np.flatnonzero(np.diff(strip, prepend=-1))
    last = np.append(first[1:], len(x)) - 1
    by_height = np.lexsort((y, strip))
    kept: Ints = np.unique(np.concatenate((first, last, by_height[first], by_height[last])))
    return points[kept]


def _near(points: Floats, y: ChartAxis) -> Floats:
    """Pull in what lies far outside the frame: it is clipped, yet could overflow TeX."""
    ratio = (y.end / y.start) ** 2 if y.log else 1
    span = y.end - y.start
    reach = (y.start / ratio, y.end * ratio) if y.log else (y.start - 3 * span, y.end + 3 * span)
    return np.column_stack((points[:, 0], np.clip(points[:, 1], *reach)))


def _points(
    typesetter: Typesetter, curve: Curve, paths: list[Floats], x: ChartAxis, y: ChartAxis
) -> Floats:
    """Where marks go: on the values if they have room, and on any value that no line reaches."""
    if curve.markers or (curve.line == "none" and curve.band is None):
        points = np.column_stack((curve.x, curve.y))
    else:
        alone = [path for path in paths if len(path) == 1 and curve.line != "none"]
        points = np.vstack([np.zeros((0, 2)), *alone])
    inside = ((points >= (x.start, y.start)) & (points <= (x.end, y.end))).all(axis=1)
    crowded = curve.line != "none" and inside.sum() * 0.8 * typesetter.size > x.length
    return _thinned(points[inside & (not crowded)])


def _areas(curve: Curve, x: ChartAxis, y: ChartAxis) -> list[Floats]:
    if curve.band is None:
        return []
    low, high = curve.band
    known = np.isfinite(low) & np.isfinite(high) & ((high > 0) | (not y.log))
    edges = (np.where(known, np.maximum(edge, y.start), np.nan) for edge in (low, high))
    lower, upper = (_paths(curve.x, edge, curve.steps, (x.start, x.end), y.log) for edge in edges)
    return [_near(np.vstack((a, b[::-1])), y) for a, b in zip(lower, upper, strict=True)]
