"""The styles, colours and marks that a TikZ picture defines at its top."""

from collections.abc import Iterator

from explorer.figures.paper.page import (
    CAP_HEIGHT,
    HATCH_COLOUR,
    HATCH_GAP,
    HATCH_WIDTH,
    LEADING,
    SHAPES,
    Page,
    Style,
)
from explorer.figures.paper.styles import BLACK, WHITE


class Definitions:
    """What a picture defines. Each method gives the name to write, and defines it on first use."""

    def __init__(self, page: Page, sans: bool) -> None:
        self._size = page.size
        self._weight = page.weight
        self._family = r"\sffamily" if sans else ""
        self._options = {"": f"every node/.style={{inner sep=0pt, {self._type(page.size)}}}"}
        self._colours: dict[str, str] = {}
        self._names: dict[Style, str] = {}

    def options(self) -> list[str]:
        return list(self._options.values())

    def colours(self) -> list[str]:
        return [rf"\definecolor{{{name}}}{{HTML}}{{{c[1:]}}}" for c, name in self._colours.items()]

    def size(self, size: float) -> str:
        if size in (0, self._size):
            return ""
        name = f"size {size:g}".replace(".", "-")
        self._options[name] = f"{name}/.style={{{self._type(size)}}}"
        return name

    def mark(self, shape: str) -> str:
        """A pic that takes its radius in points."""
        corners = " -- ".join(f"({x:g},{y:g})" for x, y in SHAPES[shape])
        outline = f"{corners} -- cycle" if corners else "(0,0) circle[radius=1]"
        name = f"{shape} mark"
        code = rf"\path[pic actions, x=#1pt, y=#1pt] {outline};"
        self._options[name] = f"pics/{name}/.style={{code={{{code}}}}}"
        return name

    def colour(self, colour: str, user: str) -> str:
        """A colour is named after its first `user`."""
        if colour in (BLACK, WHITE):
            return "black" if colour == BLACK else "white"
        if colour[1:3] == colour[3:5] == colour[5:]:
            return f"black!{round(100 - int(colour[5:], 16) / 2.55)}"
        name = f"{user} colour"
        while name in self._colours.values():
            name += "+"
        return self._colours.setdefault(colour, name)

    def style(self, style: Style) -> str:
        if style not in self._names:
            name = style.name
            while name in self._options:
                name += "+"
            self._names[style] = name
            self._options[name] = f"{name}/.style={{{', '.join(self._look(style))}}}"
        return self._names[style]

    def _type(self, size: float) -> str:
        font = rf"{self._family}\fontsize{{{size:g}}}{{{LEADING * size:.3g}}}\selectfont"
        return f"font={font}, text height={CAP_HEIGHT * size:.3g}pt, text depth=0pt"

    def _look(self, style: Style) -> Iterator[str]:
        width, *dash = (f"{self._weight * length:.3g}pt" for length in (style.width, *style.dash))
        if style.fill:
            yield f"fill={self.colour(style.fill, style.name)}"
        if style.edge:
            yield f"draw={self.colour(style.edge, style.name)}, line width={width}"
        if dash:
            pattern = (f"{'off' if i % 2 else 'on'} {length}" for i, length in enumerate(dash))
            yield f"dash pattern={' '.join(pattern)}"
        if style.hatch:
            self._options["stripes"] = self._stripes(self.colour(HATCH_COLOUR, style.name))
            yield f"stripes={{{','.join(map(str, style.hatch))}}}"
        if style.opacity < 1:
            yield f"opacity={style.opacity:g}"

    def _stripes(self, colour: str) -> str:
        """A turned grid with one set of lines, since patterns would need a library."""
        width, gap = (f"{self._weight * length:.3g}pt" for length in (HATCH_WIDTH, HATCH_GAP))
        return rf"""stripes/.style={{path picture={{% at these angles
      \pgfpointdiff{{\pgfpointanchor{{path picture bounding box}}{{center}}}}
        {{\pgfpointanchor{{path picture bounding box}}{{north east}}}}\pgfgetlastxy\w\h
      \foreach \angle in {{#1}}
        \draw[{colour}, solid, line width={width}, shift=(path picture bounding box.center),
          rotate=\angle, xstep=0pt, ystep={gap}] (-\w-\h,-\w-\h) grid (\w+\h,\w+\h);}}}}"""
