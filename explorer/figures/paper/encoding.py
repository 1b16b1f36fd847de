"""Figures as the bytes of a file. They hold no date, so the same figure gives the same bytes."""

import io
import re
from collections.abc import Iterable
from xml.sax.saxutils import quoteattr

from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from PIL import Image, ImageOps

from explorer.figures.paper.drawing import PaperFigure
from explorer.figures.paper.fonts import FAMILIES
from explorer.model.errors import InputError

CREATOR = "Schedule Explorer"
MOST_PIXELS = 150_000_000
GIF_PIXELS = 1280
"""The longer side of an animation."""
_STAND_INS = {
    FAMILIES["serif"][0]: "Times New Roman",
    FAMILIES["sans"][0]: "DejaVu Sans, Verdana, Arial, sans-serif",
}
"""An SVG only names its fonts. These are common and about as wide as ours. A viewer that cannot
read a list falls back on a wide sans serif, so the narrow serif has a single name."""


def pdf(figures: Iterable[Figure]) -> bytes:
    file = io.BytesIO()
    with PdfPages(file, metadata={"Creator": CREATOR, "CreationDate": None}) as pages:
        for figure in figures:
            pages.savefig(figure)
    return file.getvalue()


def svg(figure: Figure) -> bytes:
    """A formula is drawn as outlines, and keeps its source as its name for screen readers."""
    formulas = figure.formulas() if isinstance(figure, PaperFigure) else []
    for number, formula in enumerate(formulas):
        formula.set_gid(formula.get_gid() or f"formula_{number}")
    file = io.BytesIO()
    figure.savefig(file, format="svg", metadata={"Creator": CREATOR, "Date": None})
    text = file.getvalue().decode()
    for family, stand_ins in _STAND_INS.items():
        text = re.sub(rf"""(<t\w+ [^<>]*?)'{family}'[^;"]*""", rf"\1{stand_ins}", text)
    for formula in formulas:
        group = f'<g id="{formula.get_gid()}"'
        text = text.replace(group, f'{group} role="img" aria-label={quoteattr(formula.get_text())}')
    return text.encode()


def png(figure: Figure, dpi: float) -> bytes:
    pixels = figure.get_figwidth() * figure.get_figheight() * dpi**2
    if pixels > MOST_PIXELS or max(figure.get_size_inches()) * dpi >= 2**16:
        raise InputError(
            f"At {dpi:g} dpi the picture has {pixels / 1e6:,.0f} million pixels: too many. "
            "Lower the resolution or the size, or use PDF."
        )
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=dpi, metadata={"Software": CREATOR})
    return file.getvalue()


def _frame(figure: Figure) -> Image.Image:
    image = Image.open(io.BytesIO(png(figure, GIF_PIXELS / float(max(figure.get_size_inches())))))
    return ImageOps.expand(image.convert("RGB"), 16, "white").quantize(dither=Image.Dither.NONE)


def gif(figures: Iterable[Figure], seconds: float) -> bytes:
    """The last frame stays three times as long, before the animation starts again."""
    frames = list(map(_frame, figures))
    durations = [round(1000 * seconds)] * (len(frames) - 1) + [round(3000 * seconds)]
    file = io.BytesIO()
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0)
    return file.getvalue()
