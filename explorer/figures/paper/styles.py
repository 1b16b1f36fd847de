"""How each thing looks on paper, in colour and in greyscale."""

from dataclasses import replace

from explorer.figures.palette import JOB_COLOURS, ink_on
from explorer.figures.paper.page import Style

BLACK, WHITE, DARK = "#000000", "#FFFFFF", "#262626"

AXIS = Style("axis", edge=BLACK, width=0.5)
GRID = Style("gridline", edge="#E0E0E0", width=0.3)
NOW = Style("now", edge=BLACK, width=0.7, dash=(3, 1.2, 0.7, 1.2))
IDLE = Style("idle", hatch=(45,))
OUTLINE = Style("nominal outline", edge=DARK, width=0.6, dash=(0.6, 1.1))
NEWEST = Style("newest", edge=BLACK, width=1.2)
CROWD = Style("short jobs", fill="#A6A6A6")
THIN = Style("thin line", edge="#4D4D4D", width=0.4)
SOLID_MARK = Style("solid mark", fill=BLACK, edge=WHITE, width=0.3)
HOLLOW_MARK = Style("hollow mark", fill=WHITE, edge=DARK)
SAMPLE = Style("any job", fill="#BFBFBF", edge=DARK)

_GREYS = (
    ("#D9D9D9", ()),
    ("#BFBFBF", (135,)),
    ("#595959", ()),
    ("#E6E6E6", (90,)),
    ("#A6A6A6", ()),
    ("#E6E6E6", (45, 135)),
    ("#D9D9D9", (0,)),
    ("#808080", ()),
    ("#E6E6E6", (0, 90)),
    ("#B3B3B3", (90,)),
)
"""A tone and stripes for each job colour. Stripes on white are kept for forced idleness."""

KINDS = len(JOB_COLOURS)


def job_style(row: int, greyscale: bool) -> Style:
    kind = row % KINDS
    fill, hatch = _GREYS[kind % len(_GREYS)] if greyscale else (JOB_COLOURS[kind], ())
    return Style(f"job {kind + 1}", fill, DARK, hatch=hatch, ink=ink_on(fill))


def planned(style: Style) -> Style:
    """The tentative look of work that has not started."""
    fill = _paler(style.fill or WHITE)
    return replace(style, name=f"{style.name} planned", fill=fill, dash=(2, 1.3), ink=BLACK)


def unlined(style: Style) -> Style:
    """For bars so narrow that edges and stripes would hide their colour."""
    fill = "#8C8C8C" if style.hatch else style.fill
    return Style(f"{style.name} narrow", fill, ink=style.ink)


def plain(style: Style) -> Style:
    """For marks, which are too small for stripes."""
    return replace(style, name=f"{style.name} mark", hatch=()) if style.hatch else style


def _paler(colour: str) -> str:
    channels = (int(colour[i : i + 2], 16) for i in (1, 3, 5))
    return "#" + "".join(f"{round(255 - 0.3 * (255 - channel)):02X}" for channel in channels)
