"""The fonts of a figure, and matplotlib's state while we use it."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.font_manager import FontProperties, fontManager, get_font
from matplotlib.ft2font import FT2Font, LoadFlags
from matplotlib.mathtext import MathTextParser
from matplotlib.path import Path as Outline
from matplotlib.textpath import text_to_path

from explorer.figures.paper.formulas import for_matplotlib, is_well_formed
from explorer.figures.paper.page import Label
from explorer.model.arrays import Floats

FAMILIES = {
    "serif": ("STIXGeneral", "DejaVu Serif", "DejaVu Sans"),
    "sans": ("DejaVu Sans", "STIXGeneral"),
}
"""These ship with matplotlib, so a figure is the same on any computer."""
COMPUTER_MODERN = "cmr10"

_LOCK = threading.RLock()
_HOUSE: dict[Any, Any] = {
    **{key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"},
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "schedule-explorer",
    "agg.path.chunksize": 10_000,
}


@contextmanager
def house_style() -> Iterator[None]:
    """Hide the user's matplotlibrc, and keep other threads out of matplotlib's shared state."""
    with _LOCK, matplotlib.rc_context(_HOUSE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # We report these in our own words.
        yield


def properties(families: tuple[str, ...], size: float) -> FontProperties:
    math = "stix" if families[0] == FAMILIES["serif"][0] else "dejavusans"
    return FontProperties(
        family=list(families), style="normal", weight=400, size=size, math_fontfamily=math
    )


def mathtext(label: Label) -> str:
    """A label as matplotlib reads it. One without mathematics is drawn with parsing off."""
    if len(label) == 1:
        return label[0]
    return "$".join(
        for_matplotlib(part) if i % 2 else part.replace("$", r"\$") for i, part in enumerate(label)
    )


def math_width(label: Label, families: tuple[str, ...], size: float) -> float:
    """Raises `ValueError` if the label is not mathematics that matplotlib can set."""
    if not all(map(is_well_formed, label[1::2])):
        raise ValueError("not well formed")
    try:
        return float(_PARSER.parse(mathtext(label), 72, properties(families, size)).width)
    except RecursionError:
        raise ValueError("nested too deeply") from None


def formula_polygons(formula: str) -> list[Floats]:
    """The outlines of a sans serif formula of size 1. Raises `ValueError` like `math_width`."""
    label = ("", formula, "")
    size = text_to_path.FONT_SCALE
    with house_style():
        math_width(label, FAMILIES["sans"], size)
        font = properties(FAMILIES["sans"], size)
        vertices, codes = text_to_path.get_text_path(font, mathtext(label), ismath=True)
    if not len(vertices):
        return []
    return [np.asarray(polygon) / size for polygon in Outline(vertices, codes).to_polygons()]


@cache
def advance(family: str, character: str) -> float | None:
    """A character's width as a share of the font size, or None if the font lacks it."""
    font = _font(family)
    if not font.get_char_index(ord(character)):
        return None
    font.set_size(100, 72)
    return float(font.load_char(ord(character), LoadFlags.NO_HINTING).linearHoriAdvance) / 6553600


@cache
def installed_family_with(character: str) -> str | None:
    """A font of this computer that has the character. Only TrueType can be embedded in a PDF."""
    regular = (e for e in fontManager.ttflist if (e.weight, e.style) == (400, "normal"))
    for family in sorted({e.name for e in regular if e.fname.lower().endswith(_TRUE_TYPE)}):
        with suppress(OSError, RuntimeError, ValueError):
            usable = "lastresort" not in family.lower().replace(" ", "") and _has_outlines(family)
            if usable and advance(family, character) is not None:
                return family
    return None


@cache
def _has_outlines(family: str) -> bool:
    with Path(_path(family)).open("rb") as file:
        return b"glyf" in file.read(1024)


@cache
def _path(family: str) -> str:
    return fontManager.findfont(properties((family,), 10), fallback_to_default=False)


def _font(family: str) -> FT2Font:
    return get_font(_path(family))


_PARSER = MathTextParser("path")
_TRUE_TYPE = (".ttf", ".ttc")
