"""Stacks titles, charts, axes and legends into pages of an exact size."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from explorer.figures.paper.legend import LegendBlock
from explorer.figures.paper.machines import LINE, Occupancy
from explorer.figures.paper.page import (
    LEADING,
    PAD,
    POINTS_PER_MM,
    TICK,
    Boxes,
    Key,
    Label,
    Layer,
    Page,
    PlacedChart,
    PlacedText,
    joined,
)
from explorer.figures.paper.rows import ChartGrid, Place, make_grid, occupancies, too_small
from explorer.figures.paper.typesetter import SMALLEST_TYPE, Typesetter
from explorer.figures.scene import GanttScene, PlotScene, Scene
from explorer.model.figure_settings import LONGEST, FigureSettings, millimetres
from explorer.progress import Progress

PAGE_MM = 240
"""A figure tries to stay within this height, with room for its caption."""
_MARGIN = 1.0
_SIDE_LEGEND = 0.42
"""The most of the width that a legend beside the charts may take."""


class _Row(NamedTuple):
    """The heights of a row of charts, from the top down."""

    over: float
    """The room for a legend above the titles."""
    above: float
    frame: float
    below: float
    under: float
    """The room for a legend, or for the end of one beside the charts."""
    legend: LegendBlock | None

    @property
    def trim(self) -> float:
        """All the height that is not the frame's."""
        return self.over + self.above + self.below + self.under


def default_columns(scenes: Sequence[Scene], settings: FigureSettings) -> int:
    """Two charts stand side by side if each gets room, or if stacking would make a tower."""
    if len(scenes) < 2 or settings.layout == "stacked":
        return 1
    wide = millimetres(settings.width) * POINTS_PER_MM >= 42 * settings.font_size
    tall = any(isinstance(scene, GanttScene) and len(scene.lanes) > 25 for scene in scenes)
    return 2 if settings.layout == "side" or wide or tall else 1


def lay_out(
    typesetter: Typesetter, frames: Sequence[Sequence[Scene]], columns: int, progress: Progress
) -> list[Page]:
    """Every page gets the same size, frames and legend, so that nothing jumps between them."""
    scenes = {
        Place(page, *divmod(i, columns)): scene
        for page, on_page in enumerate(frames)
        for i, scene in enumerate(on_page)
    }
    settings = typesetter.settings
    width = millimetres(settings.width) * POINTS_PER_MM
    fixed = millimetres(settings.height) * POINTS_PER_MM if settings.height else None
    occupied = occupancies(typesetter, scenes)
    trim = 0.0
    inner = width
    while True:
        # The titles and legends depend on the frames' size, and that may depend on them.
        typesetter.notes.clear()
        total = None if fixed is None else fixed - trim
        heights = _frame_heights(typesetter, scenes, occupied, inner / columns, total)
        grid = make_grid(typesetter, scenes, occupied, inner, heights, progress)
        grid = _without_repeated_titles(grid)
        titles = _titles(typesetter, scenes, grid, columns)
        rows = _rows(typesetter, scenes, grid, titles, width)
        needed = sum(row.trim for row in rows) + 2 * _MARGIN
        side = max(row.legend.width for row in rows if row.legend)
        left_over = width - side - _MARGIN if settings.legend_place == "right" and side else width
        if (fixed is None or needed <= trim) and inner <= left_over:
            break
        trim = max(trim, needed)
        inner = min(inner, left_over)
    height = fixed or needed + sum(row.frame for row in rows)
    if not fixed and height > PAGE_MM * POINTS_PER_MM:
        typesetter.notes["tall"] = (
            f"The figure is {height / POINTS_PER_MM:.0f} mm high, over most pages."
        )
    pages = [
        _page(typesetter, page, grid, titles, rows, (width, height), inner)
        for page in range(len(frames))
    ]
    typesetter.check_glyphs(
        "".join(text for s in pages for label in _labels(s) for text in label[::2])
    )
    return pages


def _frame_heights(
    typesetter: Typesetter,
    scenes: dict[Place, Scene],
    occupied: dict[Place, Occupancy],
    width: float,
    total: float | None,
) -> list[float]:
    """For each row, the most height for its frames. They add up to `total`, if that is given."""
    size = typesetter.size
    count = 1 + max(place.row for place in scenes)
    share = (0.85 * PAGE_MM * POINTS_PER_MM - 4 * size) / count - 4.5 * size
    heights = [0.0] * count
    for place, scene in scenes.items():
        wanted = min(0.52 * width, 20 * size) if count == 1 else 9.5 * size
        if isinstance(scene, GanttScene):
            lanes = occupied[place]
            used = int(lanes.used.sum())
            work = used * (4 if total else 11) * size
            if scene.area:
                work = max(min(wanted, 16 * size), used * 6 * size)
            least = lanes.lines.sum() * LINE * typesetter.small
            if lanes.lines.sum() * LINE * SMALLEST_TYPE <= share:
                least = min(least, share)  # Smaller type keeps the figure on the page.
            wanted = min(share, work + lanes.empty_lines * LINE * size)
            wanted = max(wanted, min(least, 0.9 * LONGEST * POINTS_PER_MM))
        heights[place.row] = max(heights[place.row], wanted)
    if total is None:
        return heights
    if total < 1.5 * typesetter.size * count:
        raise too_small()
    return [total * height / sum(heights) for height in heights]


def _without_repeated_titles(grid: ChartGrid) -> ChartGrid:
    """Of charts above each other with the same x axis, only the lowest says what it is."""
    charts = dict(grid.charts)
    for place, chart in grid.charts.items():
        under = grid.charts.get(place._replace(row=place.row + 1))
        if under and under.x == chart.x:
            charts[place] = replace(chart, x=replace(chart.x, title=()))
    return grid._replace(charts=charts)


def _titles(
    typesetter: Typesetter, scenes: dict[Place, Scene], grid: ChartGrid, columns: int
) -> dict[Place, tuple[Label, ...]]:
    lettered = typesetter.shows("letters") and any(place.row or place.column for place in scenes)
    own = dict(enumerate(typesetter.settings.titles))
    titles = {}
    for place, scene in scenes.items():
        number = place.row * columns + place.column
        rounds, letter = divmod(number, 26)
        title: Label = (f"({chr(ord('a') + letter) * (rounds + 1)}) ",) if lettered else ()
        if own.get(number):
            title = joined(title, typesetter.label(scene.title))
        elif typesetter.shows("titles"):
            title = joined(title, typesetter.with_symbols(scene.title))
        titles[place] = typesetter.wrapped(title, grid.charts[place].x.length)
    return titles


def _rows(
    typesetter: Typesetter,
    scenes: dict[Place, Scene],
    grid: ChartGrid,
    titles: dict[Place, tuple[Label, ...]],
    width: float,
) -> list[_Row]:
    """Rows share one legend until a plot is followed by one with other curves.

    A legend belongs to the last of its rows if it is below them, and else to the first.
    """
    line = LEADING * typesetter.size
    places = [[p for p in scenes if p.row == row] for row in range(1 + max(p.row for p in scenes))]
    curves = [
        {key for p in row if isinstance(scenes[p], PlotScene) for key in grid.charts[p].keys}
        for row in places
    ]
    where = typesetter.settings.legend_place
    rows: list[_Row] = []
    keys: list[Key] = []
    first = 0
    for number, row in enumerate(places):
        charts = [grid.charts[place] for place in row]
        keys += [key for chart in charts for key in chart.keys]
        lines = max(len(titles[place]) for place in row)
        above = lines * line + PAD if lines else 0.5 * typesetter.size
        above += 0.5 * line if number else 0
        below = TICK + PAD + line * (1 + max(len(chart.x.title) for chart in charts))
        rows.append(_Row(0, above, max(chart.y.length for chart in charts), below, 0, None))
        if number + 1 < len(places) and curves[number] in (set(), curves[number + 1]):
            continue
        if where == "right":
            legend = LegendBlock(typesetter, keys, _SIDE_LEGEND * width, upright=True)
            beside = sum(each.trim + each.frame for each in rows[first:]) - rows[first].above
            rows[first] = rows[first]._replace(legend=legend)
            rows[-1] = rows[-1]._replace(under=max(0.0, legend.height - beside))
        elif where == "above":
            legend = LegendBlock(typesetter, keys, width)
            over = legend.height + PAD * bool(legend.height)
            rows[first] = rows[first]._replace(legend=legend, over=over)
        else:
            legend = LegendBlock(typesetter, keys, width)
            rows[-1] = rows[-1]._replace(legend=legend, under=legend.height)
        keys = []
        first = number + 1
    return rows


def _page(
    typesetter: Typesetter,
    page: int,
    grid: ChartGrid,
    titles: dict[Place, tuple[Label, ...]],
    rows: list[_Row],
    size: tuple[float, float],
    inner: float,
) -> Page:
    """`inner` is the width that the charts take."""
    panels: list[PlacedChart] = []
    legend: list[Layer] = []
    top = size[1] - _MARGIN
    for number, row in enumerate(rows):
        bottom = top - row.over - row.above - row.frame
        for column, (left, gap) in enumerate(zip(grid.lefts, grid.title_gaps, strict=True)):
            if (place := Place(page, number, column)) in titles:
                panels.append(PlacedChart(grid.charts[place], left, bottom, titles[place], gap))
        if row.legend:
            corners = {
                "above": (0.0, top),
                "right": (inner, bottom + row.frame),
                "below": (0.0, bottom - row.below),
            }
            legend += row.legend.layers(*corners[typesetter.settings.legend_place])
        top -= row.trim + row.frame
    return Page(*size, typesetter.size, tuple(panels), tuple(legend))


def _labels(page: Page) -> Iterator[Label]:
    layers = list(page.legend)
    for panel in page.panels:
        layers += panel.chart.layers
        yield from panel.title
        for axis in (panel.chart.x, panel.chart.y):
            yield from (*axis.title, *(label for _, label in axis.ticks))
    for layer in layers:
        if isinstance(layer, Boxes):
            yield from layer.names
        elif isinstance(layer, PlacedText):
            yield layer.label
