"""What a file will look like, for the screen."""

from typing import NamedTuple

from explorer.figures.paper import encoding
from explorer.figures.paper.drawing import draw
from explorer.figures.paper.endings import Kind, has_frames
from explorer.figures.paper.files import render
from explorer.figures.paper.fonts import house_style
from explorer.figures.paper.layout import lay_out
from explorer.figures.paper.page import POINTS_PER_MM
from explorer.figures.paper.typesetter import Typesetter
from explorer.figures.paper.views import Views
from explorer.model.figure_settings import FigureSettings
from explorer.model.numbers import counted
from explorer.progress import Progress, part

_LINES = 200


class Screen(NamedTuple):
    """The room for a preview, in device pixels."""

    width: float
    height: float
    dpi: float


class Preview(NamedTuple):
    content: bytes | str
    """A PNG, or the beginning of a text."""
    summary: str
    warnings: list[str]
    height: float | None = None
    """Of a picture on paper, in millimetres."""


def preview(
    views: Views, kind: Kind, settings: FigureSettings, screen: Screen, progress: Progress
) -> Preview:
    """The whole figure fills the screen, unless that would make it smaller than in print."""
    if kind == "csv" or settings.view == "table":
        output = render(views, kind, settings, progress)
        lines = output.data.decode("utf-8-sig").splitlines()
        return Preview("\n".join(lines[:_LINES]), counted(len(lines), "line"), output.warnings)
    picture = views.picture(settings, part(progress, 0, 0.6), has_frames(kind, settings.pages))
    with house_style():
        pen = Typesetter(settings, tikz=kind == "tex")
        sheets = lay_out(pen, picture.pages, picture.columns, part(progress, 0.6, 0.8))
        page = len(sheets) // 2
        sheet = sheets[page]
        dpi = min(
            72 * screen.width / sheet.width, max(72 * screen.height / sheet.height, screen.dpi)
        )
        image = encoding.png(draw(sheet, pen.families, settings.dpi, part(progress, 0.8, 1)), dpi)
    summary = f"{sheet.width / POINTS_PER_MM:.4g} × {sheet.height / POINTS_PER_MM:.4g} mm"
    summary += f", shown at {dpi / screen.dpi:.0%}"
    summary += f". Step {page + 1} of {len(sheets)}" if len(sheets) > 1 else ""
    summary += ". LaTeX will set the text in your document's font" if pen.tikz else ""
    return Preview(
        image, summary, [*picture.notes, *pen.notes.values()], sheet.height / POINTS_PER_MM
    )
