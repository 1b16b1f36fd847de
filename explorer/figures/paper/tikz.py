"""A sheet as a TikZ picture for people to read and edit. It needs no TikZ library."""

import math
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from explorer.figures.paper import styles
from explorer.figures.paper.latex import latex
from explorer.figures.paper.sheet import (
    CAP_HEIGHT,
    HATCH_COLOUR,
    HATCH_GAP,
    HATCH_WIDTH,
    LEADING,
    PAD,
    POINTS_PER_MM,
    SHAPES,
    TICK,
    Axis,
    Boxes,
    Layer,
    Lines,
    Marks,
    Panel,
    Sheet,
    Style,
    Text,
)
from explorer.model.arrays import Floats

_ANCHORS = {"left": "anchor=west", "center": "", "right": "anchor=east"}
_STRIPES = rf"""stripes/.style 2 args={{path picture={{% colour, angles
      \pgfpointdiff{{\pgfpointanchor{{path picture bounding box}}{{center}}}}
        {{\pgfpointanchor{{path picture bounding box}}{{north east}}}}\pgfgetlastxy\w\h
      \foreach \angle in {{#2}}
        \draw[#1, solid, line width={HATCH_WIDTH}pt, shift=(path picture bounding box.center),
          rotate=\angle, xstep=0pt, ystep={HATCH_GAP}pt] (-\w-\h,-\w-\h) grid (\w+\h,\w+\h);}}}}"""


@dataclass(frozen=True)
class _Ruler:
    """Writes values as numbers that TeX can hold: below 16384, with five decimals at most."""

    unit: float
    """Millimetres on paper per written unit."""
    zero: Decimal = Decimal(0)
    power: int = 0
    log: bool = False

    @classmethod
    def of(cls, axis: Axis) -> "_Ruler":
        """The values themselves if TeX can take them, and else shifted or scaled by round numbers."""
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


def tikz_picture(sheet: Sheet, sans: bool) -> str:
    writer = _Writer(sheet.size, r"\sffamily" if sans else "")
    body = [line for panel in sheet.panels for line in writer.panel(panel)]
    if sheet.legend:
        writer.x = writer.y = _Ruler(1.0)
        legend = (line for layer in sheet.legend for line in writer.layer(_in_mm(layer)))
        body += ["", "% Legend", *legend]
    size = f"({_mm(sheet.width)},{_mm(sheet.height)})"
    lines = [
        r"% Made with Schedule Explorer. Needs \usepackage{tikz}; \input it where the figure goes.",
        r"\begin{tikzpicture}[x=1mm, y=1mm,",
        f"    font={writer.font(sheet.size)},",
        f"    every node/.style={{inner sep=0pt, text height={CAP_HEIGHT}em, text depth=0pt}},",
        *(f"    {definition}," for definition in writer.definitions.values()),
        "  ]",
        *(rf"  \definecolor{{{name}}}{{HTML}}{{{c[1:]}}}" for c, name in writer.colours.items()),
        rf"  \useasboundingbox (0,0) rectangle {size};",
        *(f"  {line}".rstrip() for line in body),
        r"\end{tikzpicture}%",
    ]
    return "\n".join(lines) + "\n"


class _Writer:
    """Writes commands, and collects the styles and colours that they use."""

    def __init__(self, size: float, family: str) -> None:
        self.size, self.family = size, family
        self.x = self.y = _Ruler(1.0)
        self.frame = ""
        self.definitions: dict[str, str] = {}
        self.colours: dict[str, str] = {}
        self._names: dict[Style, str] = {}

    def font(self, size: float) -> str:
        return rf"{self.family}\fontsize{{{size:g}}}{{{LEADING * size:.3g}}}\selectfont"

    def panel(self, panel: Panel) -> Iterator[str]:
        x, y = panel.chart.x, panel.chart.y
        self.x, self.y = _Ruler.of(x), _Ruler.of(y)
        self.frame = f"{self._at(x.start, y.start)} rectangle {self._at(x.end, y.end)}"
        left = panel.left / POINTS_PER_MM - self.x.written(x.start) * self.x.unit
        bottom = panel.bottom / POINTS_PER_MM - self.y.written(y.start) * self.y.unit
        yield ""
        yield f"% {' '.join(map(latex, panel.title)) or 'Chart'}"
        upright = "machine, from 0" if y.lanes else self.y.meaning("value")
        yield f"% x = {self.x.meaning('time' if y.lanes else 'value')}; y = {upright}"
        yield (
            rf"\begin{{scope}}[shift={{({_number(left)},{_number(bottom)})}}, "
            f"x={_number(self.x.unit, 5)}mm, y={_number(self.y.unit, 5)}mm]"
        )
        lines = [line for layer in panel.chart.layers for line in self.layer(layer)]
        yield from (f"  {line}" for line in (*lines, *self._axes(x, y), *self._titles(panel)))
        yield r"\end{scope}"

    def layer(self, layer: Layer) -> Iterator[str]:
        if isinstance(layer, Boxes):
            return self._boxes(layer)
        if isinstance(layer, Lines):
            return self._lines(layer)
        if isinstance(layer, Marks):
            return self._marks(layer)
        options = _options(_ANCHORS[layer.align], self._size(layer.size))
        return iter([rf"\node{options} at {self._at(layer.x, layer.y)} {{{latex(layer.label)}}};"])

    def _axes(self, x: Axis, y: Axis) -> Iterator[str]:
        axis = self._style(styles.AXIS)
        upright = "" if y.lanes else f"{self._at(x.start, y.end)} -- "
        yield rf"\path[{axis}] {upright}{self._at(x.start, y.start)} -- {self._at(x.end, y.start)};"
        for value, label in x.ticks:
            tick = f"{self._at(value, y.start)} -- ++(0pt,-{TICK}pt)"
            yield rf"\path[{axis}] {tick} node[below={PAD}pt] {{{latex(label)}}};"
        for value, label in y.ticks:
            at, text = self._at(x.start, value), f"{{{latex(label)}}}"
            if y.lanes:
                yield rf"\node{_options(f'left={TICK + PAD}pt', self._size(y.size))} at {at} {text};"
            else:
                yield rf"\path[{axis}] {at} -- ++(-{TICK}pt,0pt) node[left={PAD}pt] {text};"

    def _titles(self, panel: Panel) -> Iterator[str]:
        x, y, step = panel.chart.x, panel.chart.y, LEADING * self.size
        middle = math.sqrt(y.start * y.end) if y.log else (y.start + y.end) / 2
        first = TICK + PAD + step + (0.85 - CAP_HEIGHT) * self.size
        for lines, placing, gap, at in (
            (
                panel.title[::-1],
                "anchor=south west, yshift=",
                PAD + 0.3 * self.size,
                (x.start, y.end),
            ),
            (x.title, "below=", first, ((x.start + x.end) / 2, y.start)),
            (
                y.title[::-1],
                "rotate=90, above=",
                panel.y_title_gap + 0.25 * self.size,
                (x.start, middle),
            ),
        ):
            for i, line in enumerate(lines):
                options = f"[{placing}{_number(gap + i * step)}pt]"
                yield rf"\node{options} at {self._at(*at)} {{{latex(line)}}};"

    def _boxes(self, boxes: Boxes) -> Iterator[str]:
        style = boxes.style
        options = _options(
            "midway",
            self._size(boxes.size),
            "text=white" if style.ink == styles.WHITE else "",
            f"fill={self._colour(style.fill, style)}, inner sep=1.5pt"
            if style.hatch and style.fill
            else "",
        )
        for i, (left, right, low, high) in enumerate(zip(*boxes[1:5], strict=True)):
            name = (
                f" node{options} {{{latex(boxes.names[i])}}}"
                if boxes.names and boxes.names[i]
                else ""
            )
            shape = f"{self._at(left, low)} rectangle {self._at(right, high)}"
            yield rf"\path[{self._style(style)}] {shape}{name};"

    def _lines(self, lines: Lines) -> Iterator[str]:
        commands = [
            line
            for path in lines.paths
            for line in textwrap.wrap(
                rf"\path[{self._style(lines.style)}] {self._path(path, bool(lines.style.fill))};",
                94,
                subsequent_indent="  ",
                break_on_hyphens=False,
            )
        ]
        if lines.clipped and commands:
            yield rf"\begin{{scope}} \clip {self.frame};"
            commands = [*(f"  {command}" for command in commands), r"\end{scope}"]
        yield from commands

    def _marks(self, marks: Marks) -> Iterator[str]:
        corners = " -- ".join(f"({x:g},{y:g})" for x, y in SHAPES[marks.shape])
        outline = f"{corners} -- cycle" if corners else "(0,0) circle[radius=1]"
        name, radius = f"{marks.shape} mark", _number(marks.radius)
        for x, y in zip(marks.x, marks.y, strict=True):
            self.definitions[name] = (
                rf"pics/{name}/.style={{code={{\path[pic actions, x=#1pt, y=#1pt] {outline};}}}}"
            )
            yield rf"\pic[{self._style(marks.style)}] at {self._at(x, y)} {{{name}={radius}}};"

    def _path(self, points: Floats, closed: bool) -> str:
        return " -- ".join([self._at(x, y) for x, y in points.tolist()] + ["cycle"] * closed)

    def _at(self, x: float, y: float) -> str:
        return f"({self.x(x)},{self.y(y)})"

    def _size(self, size: float) -> str:
        if size in (0, self.size):
            return ""
        name = f"size {size:g}".replace(".", "-")
        self.definitions[name] = f"{name}/.style={{font={self.font(size)}}}"
        return name

    def _colour(self, colour: str, style: Style) -> str:
        """A colour is named after the first style that uses it."""
        if colour in (styles.BLACK, styles.WHITE):
            return "black" if colour == styles.BLACK else "white"
        if colour[1:3] == colour[3:5] == colour[5:]:
            return f"black!{round(100 - int(colour[5:], 16) / 2.55)}"
        return self.colours.setdefault(colour, f"{self._names[style]} colour")

    def _style(self, style: Style) -> str:
        if style not in self._names:
            name = style.name
            while name in self.definitions:
                name += "+"
            self._names[style] = name
            if style.hatch:
                self.definitions.setdefault("stripes", _STRIPES)
            self.definitions[name] = f"{name}/.style={{{', '.join(self._look(style))}}}"
        return self._names[style]

    def _look(self, style: Style) -> Iterator[str]:
        if style.fill:
            yield f"fill={self._colour(style.fill, style)}"
        if style.edge:
            yield f"draw={self._colour(style.edge, style)}, line width={style.width:g}pt"
        if style.dash:
            pattern = (f"{'off' if i % 2 else 'on'} {d:g}pt" for i, d in enumerate(style.dash))
            yield f"dash pattern={' '.join(pattern)}"
        if style.hatch:
            angles = ",".join(map(str, style.hatch))
            yield f"stripes={{{self._colour(HATCH_COLOUR, style)}}}{{{angles}}}"
        if style.opacity < 1:
            yield f"opacity={style.opacity:g}"


def _in_mm(layer: Layer) -> Layer:
    k = POINTS_PER_MM
    if isinstance(layer, Boxes):
        return Boxes(layer.style, *(edge / k for edge in layer[1:5]), *layer[5:])
    if isinstance(layer, Lines):
        return layer._replace(paths=[path / k for path in layer.paths])
    return layer._replace(x=layer.x / k, y=layer.y / k)


def _options(*options: str) -> str:
    return f"[{', '.join(filter(None, options))}]" if any(options) else ""


def _number(value: float, decimals: int = 3) -> str:
    text = f"{value:.{min(decimals, 5)}f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def _mm(points: float) -> str:
    return _number(points / POINTS_PER_MM)
