"""What a file will look like, for the screen."""

from collections.abc import Sequence
from typing import NamedTuple

from explorer.figures.paper import encoding
from explorer.figures.paper.endings import Kind, has_frames
from explorer.figures.paper.files import Output, Source, figures, pages_of, picture_of
from explorer.figures.paper.fonts import house_style
from explorer.figures.paper.page import POINTS_PER_MM
from explorer.figures.paper.views import Views
from explorer.figures.scene import Scene
from explorer.figures.web.page import replay_picture, web_warnings
from explorer.model.figure_settings import FigureSettings
from explorer.model.numbers import counted
from explorer.progress import Progress, part

_LINES = 200
_REMARKS = {
    "tex": "LaTeX will set the text in your document's font.",
    "html": "The page adds a slider, Play and each arrival's decision.",
}


class Screen(NamedTuple):
    """The room for a preview, in device pixels."""

    width: float
    height: float
    dpi: float


class Preview(NamedTuple):
    """A look at a file, with a sentence on its size."""

    content: bytes | str
    """A PNG, or the beginning of a text."""
    summary: str
    warnings: list[str]
    height: float | None = None
    """Of a picture on paper, in millimetres."""
    scenes: Sequence[Scene] = ()
    """The picture's panels, in reading order."""


def text_preview(output: Output) -> Preview:
    """The first lines of a CSV file or a LaTeX table."""
    lines = output.data.decode("utf-8-sig").splitlines()
    return Preview("\n".join(lines[:_LINES]), f"{counted(len(lines), 'line')}.", output.warnings)


def picture_preview(
    source: Source, kind: Kind, settings: FigureSettings, screen: Screen, progress: Progress
) -> Preview:
    """The figure, or its middle frame. A tall one keeps its printed size, and scrolls."""
    if kind == "html" and isinstance(source, Views):
        picture = replay_picture(source, settings, part(progress, 0, 0.6))[1]
    else:
        frames = has_frames(kind, settings.pages)
        picture = picture_of(source, settings, part(progress, 0, 0.6), frames)
    with house_style():
        typesetter, pages = pages_of(picture, settings, part(progress, 0.6, 0.8), kind == "tex")
        middle = len(pages) // 2
        page = pages[middle]
        dpi = min(72 * screen.width / page.width, max(72 * screen.height / page.height, screen.dpi))
        image = encoding.png(next(figures(typesetter, [page], part(progress, 0.8, 1))), dpi)
    width = page.width / POINTS_PER_MM
    height = page.height / POINTS_PER_MM
    summary = f"{width:.4g} × {height:.4g} mm, shown at {dpi / screen.dpi:.0%}."
    if len(pages) > 1:
        summary += f" Step {middle + 1} of {len(pages)}."
    if kind in _REMARKS:
        summary += f" {_REMARKS[kind]}"
    warnings = web_warnings(typesetter) if kind == "html" else typesetter.notes.values()
    return Preview(image, summary, [*picture.notes, *warnings], height, picture.pages[middle])
