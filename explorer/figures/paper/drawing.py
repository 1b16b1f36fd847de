"""A page as a matplotlib figure. Call these inside `house_style`."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.cbook import is_math_text
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patheffects import Normal
from matplotlib.text import Text
from matplotlib.ticker import NullLocator
from matplotlib.transforms import Affine2D, ScaledTranslation, Transform

from explorer.figures.paper import fonts, styles
from explorer.figures.paper.hatching import stripes
from explorer.figures.paper.page import (
    CAP_HEIGHT,
    HATCH_COLOUR,
    HATCH_GAP,
    HATCH_WIDTH,
    LEADING,
    PAD,
    SHAPES,
    TICK,
    Boxes,
    ChartAxis,
    Label,
    Layer,
    Lines,
    Marks,
    Page,
    PlacedChart,
    PlacedText,
    Style,
)
from explorer.progress import Progress, part, silent


class PaperFigure(Figure):
    """A figure that keeps its fonts and formulas right when its user saves it."""

    def savefig(self, fname: Any, **options: Any) -> None:
        """In SVG a formula becomes outlines, since no viewer has the fonts of its symbols."""
        ending = options.get("format") or str(fname).rpartition(".")[2]
        formulas = self.formulas() if ending.lower() in ("svg", "svgz") else []
        for text in formulas:
            text.set_path_effects([Normal()])
        try:
            with fonts.house_style():
                super().savefig(fname, **options)
        finally:
            for text in formulas:
                text.set_path_effects([])

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> Any:
        """A notebook shows the figure, without pyplot."""
        from explorer.figures.notebook import figure_bundle

        return figure_bundle(self)

    def formulas(self) -> list[Text]:
        """The visible texts that have mathematics in them."""
        texts = _visible_texts(self)
        return [text for text in texts if text.get_parse_math() and is_math_text(text.get_text())]


def _visible_texts(parent: Artist) -> Iterator[Text]:
    for child in filter(Artist.get_visible, parent.get_children()):
        if isinstance(child, Text):
            yield child
        else:
            yield from _visible_texts(child)


class PageDrawer:
    """Draws the pages of one picture in turn.

    matplotlib is slow to make axes and artists, so those that the next page has too are kept.
    """

    def __init__(self, families: tuple[str, ...], dpi: int) -> None:
        self._families = families
        self._dpi = dpi
        self._frames: list[Hashable] = []
        """What the figure's axes were made from."""
        self._surfaces: list[_Surface] = []
        """One for each panel, and last the page's own for the legend."""

    def draw(self, page: Page, progress: Progress = silent) -> Figure:
        """The page as a figure, which the next call may change into the next page."""
        frames: list[Hashable] = [(page.width, page.height)]
        frames += [(p.left, p.bottom, p.y_title_gap, p.chart.x, p.chart.y) for p in page.panels]
        if frames != self._frames:
            self._frames = frames
            self._surfaces = self._empty_surfaces(page, part(progress, 0, 0.5))
        figure = self._surfaces[-1].figure
        for done, (panel, axes) in enumerate(zip(page.panels, figure.axes, strict=True)):
            progress(0.5 + 0.5 * done / len(page.panels))
            axes.title.set(**_lines(panel.title, self._families, page.size, "text"))
            self._surfaces[done].show(panel.chart.layers)
        self._surfaces[-1].show(page.legend)
        return figure

    def _empty_surfaces(self, page: Page, progress: Progress) -> list["_Surface"]:
        """A new figure with the page's axes."""
        figure = PaperFigure((page.width / 72, page.height / 72), self._dpi, facecolor="white")
        look = self._families, page.weight
        surfaces = []
        for done, panel in enumerate(page.panels):
            progress(done / len(page.panels))
            x = panel.chart.x
            y = panel.chart.y
            frame = np.divide(
                (panel.left, panel.bottom, x.length, y.length), (page.width, page.height) * 2
            )
            axes = figure.add_axes(tuple(frame))
            _frame(axes, panel, self._families, page)
            transform = _lane_transform(axes, y) if y.lanes else axes.transData
            surfaces.append(_Surface(figure, axes.add_artist, transform, (x.scale, y.scale), *look))
        points = Affine2D().scale(1 / page.width, 1 / page.height) + figure.transFigure
        return [*surfaces, _Surface(figure, figure.add_artist, points, (1, 1), *look)]


def _frame(axes: Axes, panel: PlacedChart, families: tuple[str, ...], page: Page) -> None:
    x = panel.chart.x
    y = panel.chart.y
    size = page.size
    axes.set_xlim(x.start, x.end)
    if y.lanes:
        _number_lanes(axes, y)
    else:
        axes.set(yscale="log" if y.log else "linear", ylim=(y.start, y.end))
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines["left"].set_visible(not y.lanes)
    axes.spines[:].set_linewidth(styles.AXIS.width * page.weight)
    axes.tick_params(length=TICK, pad=PAD, width=styles.AXIS.width * page.weight)
    axes.tick_params("y", left=not y.lanes)
    _ticks(axes.xaxis, x, families)
    _ticks(axes.yaxis, y, families)
    axes.set_title("", pad=PAD + 0.3 * size, y=1)
    axes.title.set(x=0, horizontalalignment="left")
    axes.set_xlabel(**_lines(x.title, families, size, "xlabel"), verticalalignment="baseline")
    drop = TICK + PAD + size * (LEADING * len(x.title) + 0.85)
    axes.xaxis.set_label_coords(0.5, -drop / y.length)
    axes.set_ylabel(**_lines(y.title, families, size, "ylabel"), verticalalignment="baseline")
    axes.yaxis.set_label_coords(-(panel.y_title_gap + 0.25 * size) / x.length, 0.5)


def _number_lanes(axes: Axes, y: ChartAxis) -> None:
    """Put the machines at y = 0, 1, 2 and so on, though their lanes differ in height."""
    far = 1000
    last = len(y.lanes) - 1
    numbers = np.r_[-far, -0.5, 0 : last + 1, last + 0.5, last + far]
    points = np.r_[-far * y.lanes[0], 0, y.lanes, y.length, far * y.length]
    axes.set_yscale(
        "function",
        functions=(
            lambda v: np.interp(v, numbers, points),
            lambda v: np.interp(v, points, numbers),
        ),
    )
    axes.set_ylim(last + 0.5, -0.5)


def _lane_transform(axes: Axes, y: ChartAxis) -> Transform:
    """From times, and points below the top of the frame."""
    return Affine2D().scale(1, -1 / y.length).translate(0, 1) + axes.get_xaxis_transform()


def _ticks(target: Axis, axis: ChartAxis, families: tuple[str, ...]) -> None:
    target.set_minor_locator(NullLocator())
    target.set_ticks([at for at, _ in axis.ticks], [fonts.mathtext(t) for _, t in axis.ticks])
    for tick, (_, label) in zip(target.get_major_ticks(), axis.ticks, strict=True):
        tick.label1.set(
            fontproperties=fonts.properties(families, axis.size), parse_math=len(label) > 1
        )


def _lines(
    lines: tuple[Label, ...], families: tuple[str, ...], size: float, key: str
) -> dict[str, Any]:
    """The arguments for a text of several lines, under the name that its setter has for it."""
    math = any(len(line) > 1 for line in lines)
    texts = (line[0].replace("$", r"\$") if math and len(line) == 1 else None for line in lines)
    text = "\n".join(t or fonts.mathtext(line) for t, line in zip(texts, lines, strict=True))
    font = fonts.properties(families, size)
    return {key: text, "fontproperties": font, "parse_math": math, "linespacing": LEADING}


@dataclass
class _Surface:
    """Draws layers into one panel, or onto the page. `scale` is the points per unit."""

    figure: Figure
    add: Callable[[Artist], object]
    transform: Transform
    scale: tuple[float, float]
    families: tuple[str, ...]
    weight: float
    _shown: list[tuple[Hashable, list[Artist]]] = field(default_factory=list)
    """The content of each layer, and its artists."""

    def show(self, layers: Iterable[Layer]) -> None:
        """Put these layers in place of the last ones. Those that are the same stay."""
        reusable = dict(self._shown)
        earlier = {artist for _, artists in self._shown for artist in artists}
        self._shown = []
        for layer in _with_names_apart(layers):
            content = _hashable(layer)
            self._shown.append((content, reusable.pop(content, []) or self._artists(layer)))
        wanted = [artist for _, artists in self._shown for artist in artists]
        for artist in earlier.difference(wanted):
            artist.remove()
        for place, artist in enumerate(wanted, -len(wanted)):
            # Just under matplotlib's own levels, so that what the user adds lies on top.
            artist.zorder = (
                Text.zorder if isinstance(artist, Text) else Line2D.zorder
            ) + 1e-9 * place
            if artist not in earlier:
                self.add(artist)

    def _artists(self, layer: Layer) -> list[Artist]:
        if isinstance(layer, PlacedText):
            return [self._text(layer)]
        if isinstance(layer, Boxes):
            artists = self._boxes(layer)
        elif isinstance(layer, Lines):
            artists = self._lines(layer)
        else:
            artists = self._marks(layer)
        for artist in artists:
            artist.set_transform(self.transform)
            artist.set_clip_on(isinstance(layer, Lines) and layer.clipped)
            artist.set_snap(False)
        return artists

    def _areas(self, style: Style, corners: Any) -> Artist:
        return PolyCollection(
            corners,
            facecolors=style.fill or "none",
            edgecolors=style.edge or "none",
            linewidths=style.width * self.weight,
            linestyles=[_dashes(style)],
            alpha=None if style.opacity == 1 else style.opacity,
            joinstyle="miter",
            label=style.name,
        )

    def _boxes(self, boxes: Boxes) -> list[Artist]:
        style, left, right, low, high = boxes[:5]
        corners = np.array([[left, low], [right, low], [right, high], [left, high]])
        artists = [self._areas(style, corners.transpose(2, 0, 1))]
        for angle in style.hatch:
            lines = list(stripes(boxes, angle, HATCH_GAP * self.weight, self.scale))
            artists.append(
                LineCollection(lines, colors=HATCH_COLOUR, linewidths=HATCH_WIDTH * self.weight)
            )
        return artists

    def _lines(self, lines: Lines) -> list[Artist]:
        style = lines.style
        if style.fill:
            return [self._areas(style, lines.paths)]
        if not lines.paths:
            return []
        gap = np.full((1, 2), np.nan)
        x, y = np.vstack([piece for path in lines.paths for piece in (gap, path)][1:]).T
        line = Line2D(
            x,
            y,
            linewidth=style.width * self.weight,
            linestyle=_dashes(style),
            color=style.edge,
            solid_capstyle="butt",
            label=style.name,
        )
        return [line]

    def _marks(self, marks: Marks) -> list[Artist]:
        style = marks.style
        corners = np.array(SHAPES[marks.shape])
        if not len(marks.x):
            return []
        # matplotlib scales a mark so that its furthest coordinate is half the size.
        reach = np.abs(corners).max() if len(corners) else 1
        line = Line2D(
            marks.x,
            marks.y,
            linestyle="none",
            label=style.name,
            marker=MarkerStyle(np.vstack((corners, corners[:2])) if len(corners) else "o"),
            markersize=2 * reach * marks.radius,
            markerfacecolor=style.fill,
            markeredgecolor=style.edge,
            markeredgewidth=style.width * self.weight,
        )
        return [line]

    def _text(self, text: PlacedText) -> Artist:
        drop = ScaledTranslation(0, -CAP_HEIGHT / 2 * text.size / 72, self.figure.dpi_scale_trans)
        words = fonts.mathtext(text.label)
        # matplotlib looks up every fallback font for every text, needed or not.
        families = self.families[:1] if words.isascii() else self.families
        artist = Text(
            text.x,
            text.y,
            words,
            color=text.ink,
            horizontalalignment=text.align,
            fontproperties=fonts.properties(families, text.size),
            parse_math=len(text.label) > 1,
            transform=self.transform + drop,
            clip_on=False,
        )
        if text.backing:
            artist.set_bbox({"facecolor": text.backing, "linewidth": 0, "pad": 0})
        return artist


def _with_names_apart(layers: Iterable[Layer]) -> Iterator[Layer]:
    """The layers, with each name of a box as a text of its own."""
    for layer in layers:
        if not isinstance(layer, Boxes):
            yield layer
            continue
        yield layer._replace(names=(), size=0.0)
        for i, name in enumerate(layer.names):
            if name:
                middle = (layer.left[i] + layer.right[i]) / 2, (layer.low[i] + layer.high[i]) / 2
                yield PlacedText(name, *middle, layer.size, ink=layer.style.ink)


def _hashable(layer: Layer) -> Hashable:
    """Equal for layers that look the same."""
    if isinstance(layer, Lines):
        return layer.style, layer.clipped, *(path.tobytes() for path in layer.paths)
    return tuple(each.tobytes() if isinstance(each, np.ndarray) else each for each in layer)


def _dashes(style: Style) -> Any:
    """matplotlib measures dashes in line widths."""
    return (0, tuple(length / style.width for length in style.dash)) if style.dash else "solid"
