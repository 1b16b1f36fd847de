"""Sets the mathematics in the page's words, as small pictures in the line of text."""

import html
import re

import numpy as np

from explorer.figures.paper.fonts import formula_polygons, house_style
from explorer.figures.paper.typesetter import Typesetter
from explorer.figures.web.markup import Html, joined, tag
from explorer.model.figure_settings import FigureSettings

_TEXT_WITH_DOLLARS = re.compile(r"(?<=>)[^<>$]*\$[^<>]*(?=<)")
_UNITS_AN_EM = 200


class FormulaStore:
    """Draws each formula once, however often its name occurs."""

    def __init__(self, settings: FigureSettings) -> None:
        self._typesetter = Typesetter(settings)
        self._pictures: dict[str, Html] = {}
        self.definitions = Html()
        """The outlines that the pictures refer to."""

    def typeset(self, markup: Html) -> Html:
        """The markup with $…$ in its text as mathematics, if the settings ask for that."""
        with house_style():
            return Html(_TEXT_WITH_DOLLARS.sub(self._typeset_text, markup))

    def _typeset_text(self, text: re.Match[str]) -> Html:
        parts = self._typesetter.label(html.unescape(text[0]))
        return joined(*(self._picture(part) if i % 2 else part for i, part in enumerate(parts)))

    def _picture(self, formula: str) -> Html:
        if formula not in self._pictures:
            polygons = [
                np.round(polygon * (_UNITS_AN_EM, -_UNITS_AN_EM)).astype(np.int64)
                for polygon in formula_polygons(formula)
            ]
            name = f"formula-{len(self._pictures)}"
            outline = "".join(f"M{' '.join(map(str, polygon.flat))}z" for polygon in polygons)
            self.definitions = joined(self.definitions, tag("path", id=name, d=outline))
            points = np.vstack([np.zeros((1, 2), np.int64), *polygons])
            left, top = points.min(axis=0)
            width, height = np.ptp(points, axis=0) + 1
            ems = np.array([width, height, -(top + height)]) / _UNITS_AN_EM
            self._pictures[formula] = tag(
                "svg",
                tag("title", formula),
                tag("use", href=f"#{name}", fill="currentColor"),
                role="img",
                viewBox=f"{left} {top} {width} {height}",
                style="width: {:g}em; height: {:g}em; vertical-align: {:g}em".format(*ems),
            )
        return self._pictures[formula]
