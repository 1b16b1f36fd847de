"""A page as a TikZ picture for people to read and edit. It needs no TikZ library."""

import math
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import zip_longest

from explorer.figures.paper import styles
from explorer.figures.paper.latex import latex
from explorer.figures.paper.page import (
    CAP_HEIGHT,
    LEADING,
    PAD,
    POINTS_PER_MM,
    TICK,
    Boxes,
    ChartAxis,
    Layer,
    Lines,
    Marks,
    Page,
    PlacedChart,
    Style,
)
from explorer.figures.paper.tikz_styles import Definitions
from explorer.model.arrays import Floats

_ANCHORS = {"left": "anchor=west", "center": ""}


@dataclass(frozen=True)
class _Ruler:
    """Writes values as numbers that TeX can hold: below 16384, with five decimals at most."""

    unit: float
    """Millimetres on paper per written unit."""
    zero: Decimal = Decimal(0)
    power: int = 0
    log: bool = False

    @classmethod
    def of(cls, axis: ChartAxis) -> "_Ruler":
        """The values themselves if TeX can take them, or else shifted and scaled roundly."""
        start, end = (math.log10(v) if axis.log else v for v in (axis.start, axis.end))
        span = abs(end - start)
        magnitude = math.floor(math.log10(span))
        grain = Decimal(1).scaleb(magnitude)
        zero = math.floor(Decimal(start) / grain) * grain if abs(start) > 2 * span else Decimal(0)
        power = 0 if 0 <= magnitude < 3 or axis.lanes else magnitude // 3 * 3
        unit = axis.length / POINTS_PER_MM / (end - start) * 10.0**power
        return cls(unit, zero, power, axis.log)

    def written(self, value: float) -> float:
        exact = Decimal(math.log10(value) if self.log else float(value))
        return float((exact - self.zero).scaleb(-self.power))

    def __call__(self, value: float) -> str:
        return _number(self.written(value), max(1, 3 + math.floor(math.log10(abs(self.unit)))))

    def meaning(self, name: str) -> str:
        text = f"log10({name})" if self.log else name
        text = f"({text} - {self.zero:f})" if self.zero else text
        return f"{text} / 10^{self.power}" if self.power else text


def tikz_picture(page: Page, sans: bool) -> str:
    defined = Definitions(page, sans)
    writer = _Writer(page.size, defined)
    body = [line for panel in page.panels for line in writer.panel(panel)]
    body += writer.legend(page.legend)
    size = f"({_number(page.width / POINTS_PER_MM)},{_number(page.height / POINTS_PER_MM)})"
    lines = [
        r"% Made with Schedule Explorer. Needs \usepackage{tikz}; \input it where the figure goes.",
        r"\begin{tikzpicture}[x=1mm, y=1mm,",
        *(f"    {option}," for option in defined.options()),
        "  ]",
        *_indented([*defined.colours(), rf"\useasboundingbox (0,0) rectangle {size};", *body]),
        r"\end{tikzpicture}%",
    ]
    return "\n".join(lines) + "\n"


class _Writer:
    """Turns panels and the legend into lines of TikZ."""

    def __init__(self, size: float, defined: Definitions) -> None:
        self.size = size
        self.defined = defined
        self.x = _Ruler(1.0)
        self.y = _Ruler(1.0)
        self.frame = ""

    def legend(self, layers: tuple[Layer, ...]) -> list[str]:
        self.x = _Ruler(1 / POINTS_PER_MM)
        self.y = self.x
        lines = _indented(line for layer in layers for line in self.layer(layer))
        return ["", "% Legend", r"\begin{scope}[x=1bp, y=1bp]", *lines, r"\end{scope}"] * bool(
            lines
        )

    def panel(self, panel: PlacedChart) -> Iterator[str]:
        x = panel.chart.x
        y = panel.chart.y
        self.x = _Ruler.of(x)
        self.y = _Ruler.of(y)
        self.frame = f"{self._at(x.start, y.start)} rectangle {self._at(x.end, y.end)}"
        left = panel.left / POINTS_PER_MM - self.x.written(x.start) * self.x.unit
        bottom = panel.bottom / POINTS_PER_MM - self.y.written(y.start) * self.y.unit
        yield ""
        yield f"% {' '.join(map(latex, panel.title)) or 'Chart'}"
        upright = "points below the top of the chart" if y.lanes else self.y.meaning("value")
        yield f"% x = {self.x.meaning('time' if y.lanes else 'value')}; y = {upright}"
        yield (
            rf"\begin{{scope}}[shift={{({_number(left)},{_number(bottom)})}}, "
            f"x={_number(self.x.unit, 5)}mm, y={_number(self.y.unit, 5)}mm]"
        )
        lines = [line for layer in panel.chart.layers for line in self.layer(layer)]
        yield from _indented([*lines, *self._axes(x, y), *self._titles(panel)])
        yield r"\end{scope}"

    def layer(self, layer: Layer) -> Iterator[str]:
        if isinstance(layer, Boxes):
            return self._boxes(layer)
        if isinstance(layer, Lines):
            return self._lines(layer)
        if isinstance(layer, Marks):
            return self._marks(layer)
        options = _options(
            _ANCHORS[layer.align],
            self.defined.size(layer.size),
            f"fill={self.defined.colour(layer.backing, 'backing')}" if layer.backing else "",
            "text=white" * (layer.ink == styles.WHITE),
        )
        return iter([rf"\node{options} at {self._at(layer.x, layer.y)} {{{latex(layer.label)}}};"])

    def _axes(self, x: ChartAxis, y: ChartAxis) -> Iterator[str]:
        axis = self.defined.style(styles.AXIS)
        upright = "" if y.lanes else f"{self._at(x.start, y.end)} -- "
        yield rf"\path[{axis}] {upright}{self._at(x.start, y.start)} -- {self._at(x.end, y.start)};"
        for value, label in x.ticks:
            tick = f"{self._at(value, y.start)} -- ++(0pt,-{TICK}pt)"
            yield rf"\path[{axis}] {tick} node[below={PAD}pt] {{{latex(label)}}};"
        for value, label in y.ticks:
            at = self._at(x.start, y.value_at(value))
            text = f"{{{latex(label)}}}"
            if y.lanes:
                options = _options(f"left={TICK + PAD}pt", self.defined.size(y.size))
                yield rf"\node{options} at {at} {text};"
            else:
                yield rf"\path[{axis}] {at} -- ++(-{TICK}pt,0pt) node[left={PAD}pt] {text};"

    def _titles(self, panel: PlacedChart) -> Iterator[str]:
        x = panel.chart.x
        y = panel.chart.y
        size = self.size
        middle = math.sqrt(y.start * y.end) if y.log else (y.start + y.end) / 2
        corner = self._at(x.start, y.end)
        under = self._at((x.start + x.end) / 2, y.start)
        drop = TICK + PAD + (LEADING + 0.85 - CAP_HEIGHT) * size
        gap = panel.y_title_gap
        for lines, placing, first, at in (
            (panel.title[::-1], "anchor=south west, yshift=", PAD + 0.3 * size, corner),
            (x.title, "below=", drop, under),
            (y.title[::-1], "rotate=90, above=", gap + 0.25 * size, self._at(x.start, middle)),
        ):
            for i, line in enumerate(lines):
                options = f"[{placing}{_number(first + i * LEADING * size)}pt]"
                yield rf"\node{options} at {at} {{{latex(line)}}};"

    def _boxes(self, boxes: Boxes) -> Iterator[str]:
        style = boxes.style
        name = self.defined.style(boxes.style)
        options = [
            "midway",
            self.defined.size(boxes.size),
            "text=white" * (style.ink == styles.WHITE),
        ]
        for left, right, low, high, label in zip_longest(*boxes[1:5], boxes.names):
            node = f" node{_options(*options)} {{{latex(label)}}}" if label else ""
            yield rf"\path[{name}] {self._at(left, low)} rectangle {self._at(right, high)}{node};"

    def _lines(self, lines: Lines) -> Iterator[str]:
        commands = [
            line
            for path in lines.paths
            for line in textwrap.wrap(
                self._path(lines.style, path),
                94,
                subsequent_indent="  ",
                break_on_hyphens=False,
            )
        ]
        if lines.clipped and commands:
            yield rf"\begin{{scope}} \clip {self.frame};"
            commands = [*_indented(commands), r"\end{scope}"]
        yield from commands

    def _marks(self, marks: Marks) -> Iterator[str]:
        for x, y in zip(marks.x, marks.y, strict=True):
            shape = f"{self.defined.mark(marks.shape)}={_number(marks.radius)}"
            yield rf"\pic[{self.defined.style(marks.style)}] at {self._at(x, y)} {{{shape}}};"

    def _path(self, style: Style, points: Floats) -> str:
        corners = [self._at(x, y) for x, y in points.tolist()] + ["cycle"] * bool(style.fill)
        return rf"\path[{self.defined.style(style)}] {' -- '.join(corners)};"

    def _at(self, x: float, y: float) -> str:
        return f"({self.x(x)},{self.y(y)})"


def _indented(lines: Iterable[str]) -> list[str]:
    return [f"  {line}".rstrip() for line in lines]


def _options(*options: str) -> str:
    return f"[{', '.join(filter(None, options))}]" if any(options) else ""


def _number(value: float, decimals: int = 3) -> str:
    text = f"{value:.{min(decimals, 5)}f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text
