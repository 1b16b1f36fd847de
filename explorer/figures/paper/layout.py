"""Stacks titles, charts, axes and legends into pages of an exact size."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from explorer.figures.paper.lanes import TIGHTEST
from explorer.figures.paper.legend import LegendBlock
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
from explorer.figures.paper.rows import Grid, Place, make_grid, too_small
from explorer.figures.paper.typesetter import Typesetter
from explorer.figures.scene import GanttScene, PlotScene, Scene
from explorer.model.figure_settings import LONGEST, FigureSettings, millimetres
from explorer.progress import Progress

PAGE_MM = 240
"""A figure tries to stay within this height, with room for its caption."""
_MARGIN = 1.0


class _Row(NamedTuple):
    above: float
    frame: float
    below: float
    legend: LegendBlock

    @property
    def trim(self) -> float:
        """All the height that is not the frame's."""
        return self.above + self.below + self.legend.height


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
    settings, trim = typesetter.settings, 0.0
    width = millimetres(settings.width) * POINTS_PER_MM
    fixed = millimetres(settings.height) * POINTS_PER_MM if settings.height else None
    while True:
        # The trim depends on the frames' height, and with a fixed height they depend on it.
        typesetter.notes.clear()
        heights = _frame_heights(typesetter, scenes, width / columns, fixed and fixed - trim)
        grid = _without_repeated_titles(make_grid(typesetter, scenes, width, heights, progress))
        titles = _titles(typesetter, scenes, grid, columns)
        rows = list(_rows(typesetter, scenes, grid, titles, width))
        needed = sum(row.trim for row in rows) + 2 * _MARGIN
        if fixed is None or needed <= trim:
            break
        trim = needed
    height = fixed or needed + sum(row.frame for row in rows)
    if not fixed and height > PAGE_MM * POINTS_PER_MM:
        typesetter.notes["tall"] = (
            f"The figure is {height / POINTS_PER_MM:.0f} mm high, over most pages."
        )
    pages = [
        _page(typesetter, page, grid, titles, rows, width, height) for page in range(len(frames))
    ]
    typesetter.check_glyphs(
        "".join(text for s in pages for label in _labels(s) for text in label[::2])
    )
    return pages


def _frame_heights(
    typesetter: Typesetter, scenes: dict[Place, Scene], width: float, total: float | None
) -> list[float]:
    count = 1 + max(place.row for place in scenes)
    share = (0.85 * PAGE_MM * POINTS_PER_MM - 4 * typesetter.size) / count - 4.5 * typesetter.size
    heights = [0.0] * count
    for place, scene in scenes.items():
        if isinstance(scene, GanttScene):
            least = min(
                len(scene.lanes) * TIGHTEST * typesetter.small, 0.9 * LONGEST * POINTS_PER_MM
            )
            wanted = max(
                least, min(share, len(scene.lanes) * (4 if total else 11) * typesetter.size)
            )
        else:
            wanted = (
                min(0.52 * width, 20 * typesetter.size) if count == 1 else 9.5 * typesetter.size
            )
        heights[place.row] = max(heights[place.row], wanted)
    if total is None:
        return heights
    if total < 1.5 * typesetter.size * count:
        raise too_small()
    return [total * height / sum(heights) for height in heights]


def _without_repeated_titles(grid: Grid) -> Grid:
    """Of charts above each other with the same x axis, only the lowest says what it is."""
    charts = dict(grid.charts)
    for place, chart in grid.charts.items():
        under = grid.charts.get(place._replace(row=place.row + 1))
        if under and under.x == chart.x:
            charts[place] = replace(chart, x=replace(chart.x, title=()))
    return grid._replace(charts=charts)


def _titles(
    typesetter: Typesetter, scenes: dict[Place, Scene], grid: Grid, columns: int
) -> dict[Place, tuple[Label, ...]]:
    lettered = typesetter.shows("letters") and any(place.row or place.column for place in scenes)
    titles = {}
    for place, scene in scenes.items():
        rounds, letter = divmod(place.row * columns + place.column, 26)
        prefix = f"({chr(ord('a') + letter) * (rounds + 1)}) " if lettered else ""
        title = joined(
            (prefix,), typesetter.label(scene.title if typesetter.shows("titles") else "")
        )
        titles[place] = typesetter.wrapped(title, grid.charts[place].x.length)
    return titles


def _rows(
    typesetter: Typesetter,
    scenes: dict[Place, Scene],
    grid: Grid,
    titles: dict[Place, tuple[Label, ...]],
    width: float,
) -> Iterator[_Row]:
    """Rows share one legend until a plot is followed by one with other curves."""
    line = LEADING * typesetter.size
    places = [[p for p in scenes if p.row == row] for row in range(1 + max(p.row for p in scenes))]
    curves = [
        {key for p in row if isinstance(scenes[p], PlotScene) for key in grid.charts[p].keys}
        for row in places
    ]
    keys: list[Key] = []
    for number, row in enumerate(places):
        charts = [grid.charts[place] for place in row]
        keys += [key for chart in charts for key in chart.keys]
        shared = number + 1 < len(places) and curves[number] in (set(), curves[number + 1])
        legend = LegendBlock(typesetter, [] if shared else keys, width)
        keys = keys if shared else []
        lines = max(len(titles[place]) for place in row)
        above = (lines * line + PAD if lines else 0.5 * typesetter.size) + (
            0.5 * line if number else 0
        )
        below = TICK + PAD + line * (1 + max(len(chart.x.title) for chart in charts))
        yield _Row(above, max(chart.y.length for chart in charts), below, legend)


def _page(
    typesetter: Typesetter,
    page: int,
    grid: Grid,
    titles: dict[Place, tuple[Label, ...]],
    rows: list[_Row],
    width: float,
    height: float,
) -> Page:
    panels: list[PlacedChart] = []
    legend: list[Layer] = []
    top = height - _MARGIN
    for number, row in enumerate(rows):
        bottom = top - row.above - row.frame
        for column, (left, gap) in enumerate(zip(grid.lefts, grid.title_gaps, strict=True)):
            if (place := Place(page, number, column)) in titles:
                panels.append(PlacedChart(grid.charts[place], left, bottom, titles[place], gap))
        legend += row.legend.layers(bottom - row.below)
        top -= row.trim + row.frame
    return Page(width, height, typesetter.size, tuple(panels), tuple(legend))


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
