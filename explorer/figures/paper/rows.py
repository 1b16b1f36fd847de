"""Turns a grid of scenes into charts whose axes line up, across a page and from page to page."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from explorer.figures.paper import lanes, plot_chart
from explorer.figures.paper.area_chart import AreaDrawing
from explorer.figures.paper.axes import linear_axis, within
from explorer.figures.paper.bars import MOST_IN_TIKZ, MOST_SHAPES, Bars, visible_bars
from explorer.figures.paper.gantt_chart import GanttDrawing
from explorer.figures.paper.machines import Occupancy, machine_axis, occupancy
from explorer.figures.paper.naming import JobNames
from explorer.figures.paper.page import LEADING, PAD, TICK, Chart, ChartAxis
from explorer.figures.paper.plot_chart import Span
from explorer.figures.paper.typesetter import Typesetter
from explorer.figures.scene import GanttScene, PlotScene, Scene
from explorer.model.errors import InputError
from explorer.progress import Progress


class Place(NamedTuple):
    """Where a panel is in a figure."""

    page: int
    row: int
    column: int


class ChartGrid(NamedTuple):
    """The charts of all the pages, with what their columns share."""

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
    if charts[0].area or not 0.5 * end < first < end:
        return 0.0, end * 1.01
    return first - 0.02 * (end - first), end + 0.01 * (end - first)


def occupancies(typesetter: Typesetter, scenes: dict[Place, Scene]) -> dict[Place, Occupancy]:
    """For each Gantt chart. Those in one row that have as many lanes share theirs."""
    time = time_span(typesetter, list(scenes.values()))
    groups: dict[tuple[int, int], dict[Place, GanttScene]] = {}
    for place, scene in scenes.items():
        if isinstance(scene, GanttScene):
            groups.setdefault((place.row, len(scene.lanes)), {})[place] = scene
    found: dict[Place, Occupancy] = {}
    for group in groups.values():
        assert time is not None
        fold = not typesetter.settings.only_machines
        found |= dict.fromkeys(group, occupancy(list(group.values()), time, fold))
    return found


def make_grid(
    typesetter: Typesetter,
    scenes: dict[Place, Scene],
    occupied: dict[Place, Occupancy],
    width: float,
    heights: list[float],
    progress: Progress,
) -> ChartGrid:
    """`heights` are the rows' frames. Unless the figure's is fixed, Gantt charts may take less."""
    time = time_span(typesetter, list(scenes.values()))
    spans = {place: _span(scene, time) for place, scene in scenes.items()}
    columns = 1 + max(place.column for place in scenes)
    y_axes = {}
    for place, scene in scenes.items():
        height = heights[place.row]
        if isinstance(scene, PlotScene):
            y_axes[place] = plot_chart.value_axis(typesetter, scene, spans[place], height)
            continue
        axis = machine_axis(typesetter, scene, occupied[place], height, 0.35 * width / columns)
        beside = scenes.get(place._replace(column=place.column - 1))
        repeated = isinstance(beside, GanttScene) and beside.lanes == scene.lanes
        y_axes[place] = replace(axis, ticks=(), title=()) if repeated else axis
    by_column = [[y for at, y in y_axes.items() if at.column == c] for c in range(columns)]
    gaps = [
        max((_title_gap(typesetter, y) for y in axes if y.title), default=0) for axes in by_column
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
    charts = _gantt_charts(typesetter, scenes, occupied, x_axes, y_axes, progress)
    plots = {place: scene for place, scene in scenes.items() if isinstance(scene, PlotScene)}
    depths: dict[str, int] = {}
    for place, scene in plots.items():
        # The latest step decides, so that a curve looks the same in all of them.
        depths |= plot_chart.cover_depths(scene, x_axes[place], y_axes[place])
    for place, scene in plots.items():
        axes = x_axes[place], y_axes[place]
        charts[place] = plot_chart.plot_chart(typesetter, scene, *axes, depths)
    lefts = [sum(margins[: c + 1]) + c * (length + overhang) for c in range(columns)]
    return ChartGrid(dict(sorted(charts.items())), lefts, [gap + PAD for gap in gaps])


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


def _margin(typesetter: Typesetter, y: ChartAxis, title_gap: float) -> float:
    """The room that a y axis needs. The titles in a column line up."""
    title = title_gap + PAD + len(y.title) * LEADING * typesetter.size if y.title else 0
    return max(title, _ticks_width(typesetter, y)) + 1


def _title_gap(typesetter: Typesetter, y: ChartAxis) -> float:
    """The indices of a formula reach further down than letters do."""
    return _ticks_width(typesetter, y) + (0.3 * typesetter.size if len(y.title[-1]) > 1 else 0)


def _ticks_width(typesetter: Typesetter, y: ChartAxis) -> float:
    return typesetter.widest([label for _, label in y.ticks], y.size) + TICK + PAD


def _gantt_charts(
    typesetter: Typesetter,
    scenes: dict[Place, Scene],
    occupied: dict[Place, Occupancy],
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
    names = JobNames(
        typesetter, [(s, bars) for group in groups.values() for s, _, bars in group.values()]
    )
    charts = {}
    for group in groups.values():
        first = next(iter(group))
        machines = y_axes[first]
        fitted, contents = lanes.fit(
            typesetter, names, list(group.values()), occupied[first], machines
        )
        least = typesetter.widest(list(machines.title), typesetter.size)
        fitted = lanes.stretched(fitted, machines.length if typesetter.settings.height else least)
        for place, content in zip(group, contents, strict=True):
            progress(1.0)
            drawing = AreaDrawing if content.scene.area else GanttDrawing
            charts[place] = drawing(typesetter, names, content, fitted).chart(y_axes[place])
    return charts
