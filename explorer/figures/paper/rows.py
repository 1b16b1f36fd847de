"""Turns a grid of scenes into charts whose axes line up, across a page and from page to page."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from explorer.figures.paper import lanes, plot_chart
from explorer.figures.paper.axes import linear_axis, within
from explorer.figures.paper.bars import MOST_IN_TIKZ, MOST_SHAPES, Bars, visible_bars
from explorer.figures.paper.gantt_chart import gantt_chart
from explorer.figures.paper.naming import Names
from explorer.figures.paper.page import LEADING, PAD, TICK, Chart, ChartAxis
from explorer.figures.paper.plot_chart import Span
from explorer.figures.paper.typesetter import Typesetter
from explorer.figures.scene import GanttScene, PlotScene, Scene
from explorer.model.errors import InputError
from explorer.progress import Progress


class Place(NamedTuple):
    page: int
    row: int
    column: int


class Grid(NamedTuple):
    charts: dict[Place, Chart]
    lefts: list[float]
    """Where each column's frames begin."""
    title_gaps: list[float]
    """For each column, from the frame to the title of the y axis."""


def too_small() -> InputError:
    return InputError("The figure is too small for its text. Enlarge it, or use a smaller font.")


def time_span(typesetter: Typesetter, scenes: Sequence[Scene]) -> Span | None:
    """The range that all time axes share. It skips a long empty start, as of clock times."""
    charts = [scene for scene in scenes if isinstance(scene, GanttScene)]
    if typesetter.settings.time_range or not charts:
        return typesetter.settings.time_range
    end = max(scene.horizon for scene in charts) or 1.0
    starts = (spans.start for s in charts for spans in (s.bars, s.idle, s.holds) if len(spans))
    first = min((float(start.min()) for start in starts), default=0.0)
    if not 0.5 * end < first < end:
        return 0.0, end * 1.01
    return first - 0.02 * (end - first), end + 0.01 * (end - first)


def make_grid(
    typesetter: Typesetter,
    scenes: dict[Place, Scene],
    width: float,
    heights: list[float],
    progress: Progress,
) -> Grid:
    """`heights` are the rows' frames. Unless the figure's is fixed, Gantt charts may take less."""
    time = time_span(typesetter, list(scenes.values()))
    spans = {place: _span(scene, time) for place, scene in scenes.items()}
    columns = 1 + max(place.column for place in scenes)
    y_axes = {
        place: _y_axis(typesetter, scenes, place, spans[place], heights[place.row], width / columns)
        for place in scenes
    }
    by_column = [[y for at, y in y_axes.items() if at.column == c] for c in range(columns)]
    gaps = [
        max((_ticks_width(typesetter, y) for y in axes if y.title), default=0) for axes in by_column
    ]
    margins = [
        max(typesetter.size, *(_margin(typesetter, y, gap) for y in axes))
        for gap, axes in zip(gaps, by_column, strict=True)
    ]
    overhang = 0.8 * typesetter.size
    length = (width - sum(margins)) / columns - overhang
    if length < 2 * typesetter.size:
        raise too_small()
    x_axes = {
        place: within(
            _x_axis(typesetter, scene, spans[place], length),
            typesetter,
            _left_room(typesetter, scene),
            overhang,
        )
        for place, scene in scenes.items()
    }
    charts = _gantt_charts(typesetter, scenes, x_axes, y_axes, progress)
    for place, scene in scenes.items():
        if isinstance(scene, PlotScene):
            charts[place] = plot_chart.plot_chart(typesetter, scene, x_axes[place], y_axes[place])
    lefts = [sum(margins[: c + 1]) + c * (length + overhang) for c in range(columns)]
    return Grid(dict(sorted(charts.items())), lefts, [gap + PAD for gap in gaps])


def _span(scene: Scene, time: Span | None) -> Span:
    if isinstance(scene, PlotScene) and not (time and scene.x_is_time):
        return plot_chart.x_span(scene)
    assert time is not None
    return time


def _x_axis(typesetter: Typesetter, scene: Scene, span: Span, length: float) -> ChartAxis:
    settings = typesetter.settings
    if isinstance(scene, GanttScene):
        name = typesetter.axis_name(settings.x_label, "time")
        return linear_axis(typesetter, span, length, name, unit=settings.time_unit)
    name = typesetter.axis_name(settings.x_label, scene.x_label)
    unit = settings.time_unit if scene.x_is_time else ""
    return linear_axis(typesetter, span, length, name, unit=unit, whole=scene.whole_x)


def _left_room(typesetter: Typesetter, scene: Scene) -> float:
    """In large type, a plot's lowest y label reaches down to the x labels."""
    in_the_way = isinstance(scene, PlotScene) and typesetter.size / 2 > TICK + PAD
    return TICK + PAD if in_the_way else 0.8 * typesetter.size


def _y_axis(
    typesetter: Typesetter,
    scenes: dict[Place, Scene],
    place: Place,
    span: Span,
    height: float,
    width: float,
) -> ChartAxis:
    scene, beside = scenes[place], scenes.get(place._replace(column=place.column - 1))
    if isinstance(scene, PlotScene):
        return plot_chart.value_axis(typesetter, scene, span, height)
    axis = lanes.lane_axis(typesetter, scene, height, 0.35 * width)
    repeated = isinstance(beside, GanttScene) and beside.lanes == scene.lanes
    return replace(axis, ticks=()) if repeated else axis


def _margin(typesetter: Typesetter, y: ChartAxis, title_gap: float) -> float:
    """The room that a y axis needs. The titles in a column line up."""
    title = title_gap + PAD + len(y.title) * LEADING * typesetter.size if y.title else 0
    return max(title, _ticks_width(typesetter, y)) + 1


def _ticks_width(typesetter: Typesetter, y: ChartAxis) -> float:
    return typesetter.widest([label for _, label in y.ticks], y.size) + TICK + PAD


def _gantt_charts(
    typesetter: Typesetter,
    scenes: dict[Place, Scene],
    x_axes: dict[Place, ChartAxis],
    y_axes: dict[Place, ChartAxis],
    progress: Progress,
) -> dict[Place, Chart]:
    """Charts of the same row and number of lanes get lanes of the same height."""
    groups: dict[tuple[int, int], dict[Place, tuple[GanttScene, ChartAxis, Bars]]] = {}
    most = 2 * MOST_IN_TIKZ // max(2, len(scenes)) if typesetter.tikz else MOST_SHAPES
    for done, (place, scene) in enumerate(scenes.items()):
        progress(done / len(scenes))
        if isinstance(scene, GanttScene):
            group = groups.setdefault((place.row, len(scene.lanes)), {})
            group[place] = scene, x_axes[place], visible_bars(scene, x_axes[place], most)
    names = Names(
        typesetter, [(s, bars) for group in groups.values() for s, _, bars in group.values()]
    )
    charts = {}
    for (_, count), group in groups.items():
        pitch = y_axes[next(iter(group))].length / count
        lane, contents = lanes.fit(typesetter, names, list(group.values()), pitch)
        lane = lanes.stretched(lane, pitch) if typesetter.settings.height else lane
        for place, content in zip(group, contents, strict=True):
            progress(1.0)
            machines = replace(y_axes[place], length=lane.pitch * count)
            charts[place] = gantt_chart(typesetter, names, content, lane, machines)
    return charts
