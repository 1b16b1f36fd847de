"""Embeds the figure's font in the page.

An SVG only names its font, and many phones have none as narrow as the one that the figure was laid
out for. Their names and legend entries would run into each other.
"""

import base64
import io
from collections.abc import Iterable

from fontTools import subset  # type: ignore[import-untyped]
from matplotlib.font_manager import findfont

from explorer.figures.paper.fonts import FAMILIES, house_style, properties

_GENERIC_FAMILIES = {"serif": "serif", "sans": "sans-serif"}


def font_css(font: str, characters: Iterable[str]) -> str:
    """The rules that set the figure's text in `font`, cut down to these characters."""
    with house_style():
        path = findfont(properties(FAMILIES[font][:1], 10))
    options = subset.Options(flavor="woff", hinting=False, layout_features=[])
    options.drop_tables += ["FFTM", "MATH"]
    subsetter = subset.Subsetter(options)
    subsetter.populate(text="".join(characters))
    file = io.BytesIO()
    with subset.load_font(str(path), options) as typeface:
        subsetter.subset(typeface)
        subset.save_font(typeface, file, options)
    data = base64.b64encode(file.getvalue()).decode()
    return (
        f"@font-face {{ font-family: figure; src: url(data:font/woff;base64,{data}); }}\n"
        f"figure text {{ font-family: figure, {_GENERIC_FAMILIES[font]} !important; }}\n"
    )
