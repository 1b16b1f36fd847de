"""Names with $…$ as mathematics, for a `QPainter`. matplotlib is imported for the first formula."""

from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontInfo, QFontMetricsF, QPainter, QPainterPath

from explorer.figures.paper.formulas import needs_latex, split_formulas

_Align = Qt.AlignmentFlag


class MathText:
    """One line of text and formulas, set in a font."""

    def __init__(self, pieces: list[str | QPainterPath], font: QFont) -> None:
        self._font = QFont(font)
        self._metrics = QFontMetricsF(font)
        self._pieces: list[tuple[float, str | QPainterPath]] = []
        self.width = 0.0
        for piece in pieces:
            self._pieces.append((self.width, piece))
            if isinstance(piece, str):
                self.width += self._metrics.horizontalAdvance(piece)
            else:
                self.width += piece.boundingRect().right() + 1

    def draw(self, painter: QPainter, box: QRectF, align: _Align = _Align.AlignCenter) -> None:
        """Draw in the pen's colour, at half the box's height and to its left, middle or right."""
        left = box.left()
        if align & _Align.AlignHCenter:
            left += (box.width() - self.width) / 2
        elif align & _Align.AlignRight:
            left += box.width() - self.width
        baseline = box.center().y() + (self._metrics.ascent() - self._metrics.descent()) / 2
        painter.save()
        painter.setFont(self._font)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for offset, piece in self._pieces:
            origin = QPointF(left + offset, baseline)
            if isinstance(piece, str):
                painter.drawText(origin, piece)
            else:
                painter.fillPath(piece.translated(origin), painter.pen().color())
        painter.restore()


def math_text(name: str, font: QFont) -> MathText | None:
    """The name set as mathematics, or None if it has no valid formula and so stays plain text."""
    return _set(name, font.toString()) if "$" in name else None


@lru_cache(maxsize=2048)
def _set(name: str, font_description: str) -> MathText | None:
    parts = split_formulas(name)
    if len(parts) == 1 or any(map(needs_latex, parts[1::2])):
        return None
    font = QFont()
    font.fromString(font_description)
    size = QFontInfo(font).pixelSize()
    try:
        pieces = [_outline(part, size) if i % 2 else part for i, part in enumerate(parts)]
    except ValueError:
        return None
    return MathText(pieces, font)


def _outline(formula: str, size: float) -> QPainterPath:
    from explorer.figures.paper.fonts import formula_polygons

    path = QPainterPath()
    path.setFillRule(Qt.FillRule.WindingFill)
    for polygon in formula_polygons(formula):
        path.addPolygon([QPointF(size * x, -size * y) for x, y in polygon.tolist()])
    return path
