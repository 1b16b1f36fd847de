"""How each thing looks on paper, in colour and in greyscale."""

from dataclasses import replace

import numpy as np

from explorer.figures.colours import Colouring
from explorer.figures.palette import JOB_COLOURS, ink_on
from explorer.figures.paper.page import Style
from explorer.model.arrays import Floats

BLACK = "#000000"
WHITE = "#FFFFFF"
DARK = "#262626"

AXIS = Style("axis", edge=BLACK, width=0.5)
GRID = Style("gridline", edge="#E0E0E0", width=0.3)
NOW = Style("now", edge=BLACK, width=0.7, dash=(3, 1.2, 0.7, 1.2))
IDLE = Style("idle", hatch=(45,))
OUTLINE = Style("nominal outline", edge=DARK, width=0.6, dash=(0.6, 1.1))
NEWEST = Style("newest", edge=BLACK, width=1.2)
CROWD = Style("short jobs", fill="#A6A6A6")
STROKE = Style("very short job", fill="#8C8C8C", edge="#8C8C8C", width=0.1)
THIN = Style("thin line", edge="#4D4D4D", width=0.4)
SOLID_MARK = Style("solid mark", fill=BLACK, edge=WHITE, width=0.3)
HOLLOW_MARK = Style("hollow mark", fill=WHITE, edge=DARK)
SAMPLE = Style("any job", fill="#BFBFBF", edge=DARK)

MOST_TONES = 6
"""A reader cannot match more greys than these with a legend."""
_QUIET_TONES = ("#DEDEDE", "#B0B0B0", "#C7C7C7", "#999999")
"""For jobs whose colour means nothing. Stripes are kept for forced idleness."""


class JobStyles:
    """The look of each job's bar, from the colours that a scene carries."""

    def __init__(self, colours: Colouring, greyscale: bool) -> None:
        self._colours = colours
        fills = _tones(colours) if greyscale else [colour.upper() for colour in colours.palette]
        self._styles = [
            Style(f"job {place + 1}", fill, DARK, ink=ink_on(fill))
            for place, fill in enumerate(fills)
        ]

    def of_row(self, row: int) -> Style:
        return self._styles[int(self._colours.index[row])]

    def of_colour(self, colour: str) -> Style:
        """The look of the jobs that have a colour of the scene's legend."""
        places = [i for i, each in enumerate(self._colours.palette) if each == colour]
        return self._styles[places[-1]]


def planned(style: Style) -> Style:
    """The tentative look of work that has not been done."""
    fill = _paler(style.fill or WHITE, 0.3)
    return replace(style, name=f"{style.name} planned", fill=fill, dash=(2, 1.3), ink=BLACK)


def waiting(style: Style) -> Style:
    """In the cost as an area, the time before a job starts."""
    return Style(f"{style.name} waiting", _paler(style.fill or WHITE, 0.45), WHITE, width=0.3)


def narrow(style: Style, parted: bool) -> Style:
    """For bars whose dark edges would hide their colour. White lines keep `parted` ones apart."""
    edge = WHITE if parted else None
    fill = style.fill or WHITE
    if fill[1:3] == fill[3:5] == fill[5:]:
        fill = _hex(np.full(3, 0.75 * _lightness(fill)))  # A sliver of light grey is invisible.
    return Style(f"{style.name} narrow", fill, edge, width=0.2, ink=style.ink)


def _tones(colours: Colouring) -> list[str]:
    """A grey for each place in the palette.

    The colours that mean something are spread far apart. Groups darken in their order, and other
    colours keep their order of lightness.
    """
    palette = colours.palette
    used = np.unique(colours.index).tolist()
    listed = {colour for _, colour in colours.legend}
    own = len(JOB_COLOURS) if palette[: len(JOB_COLOURS)] == JOB_COLOURS else 0
    quiet = {place for place in used if place < own and palette[place] not in listed}
    telling = dict.fromkeys(palette[place] for place in used if place not in quiet)
    levels = np.linspace(0x59, 0x1A, len(telling))
    if not quiet:
        levels = np.linspace(0xD9, max(0x33, 0xA6 - 0x1C * len(telling)), len(telling))
    lightest_first = list(telling)
    if max(used, default=0) >= own:
        lightest_first.sort(key=_lightness, reverse=True)
    greys = {c: _hex(np.full(3, level)) for c, level in zip(lightest_first, levels, strict=True)}
    return [
        greys.get(colour, _QUIET_TONES[place % len(_QUIET_TONES)])
        for place, colour in enumerate(palette)
    ]


def _lightness(colour: str) -> float:
    return float(np.dot(list(bytes.fromhex(colour[1:])), (0.299, 0.587, 0.114)))


def _paler(colour: str, strength: float) -> str:
    return _hex(255 - strength * (255 - np.array(list(bytes.fromhex(colour[1:])))))


def _hex(channels: Floats) -> str:
    return "#" + bytes(np.round(channels).astype(np.uint8)).hex().upper()
