"""The entry points: a run or any scenes, as a matplotlib figure or as a file."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from matplotlib.figure import Figure

from explorer.figures.paper import encoding
from explorer.figures.paper.drawing import PageDrawer
from explorer.figures.paper.endings import Kind, has_frames, kind_of
from explorer.figures.paper.fonts import house_style
from explorer.figures.paper.layout import lay_out
from explorer.figures.paper.page import Page
from explorer.figures.paper.picture import Picture, compose, selected
from explorer.figures.paper.tables import instance_table, numbers_csv
from explorer.figures.paper.tikz import tikz_picture
from explorer.figures.paper.typesetter import Typesetter
from explorer.figures.paper.views import Views
from explorer.figures.scene import Scene
from explorer.formats.atomic import write_atomically
from explorer.model.errors import InputError
from explorer.model.figure_settings import FigureSettings
from explorer.progress import Progress, part, silent
from explorer.replay.trace import Trace

Source = Trace | Views | Sequence[Scene]
"""A run, or scenes that get a panel each. Scenes ignore the settings for the view and the step."""


class Output(NamedTuple):
    """The content of a file, and what the user should know about it."""

    data: bytes
    warnings: list[str]


def make_figure(source: Source, settings: FigureSettings, progress: Progress = silent) -> Figure:
    """The figure that `export` would write. Its `axes` are the panels, in reading order."""
    picture = picture_of(source, settings, part(progress, 0, 0.7))
    with house_style():
        typesetter, pages = pages_of(picture, settings, part(progress, 0.7, 0.9))
        return next(figures(typesetter, pages, part(progress, 0.9, 1)))


def export(
    source: Source, path: str | Path, settings: FigureSettings, progress: Progress = silent
) -> list[str]:
    """Write the format that the path's ending names, and return the warnings."""
    output = render(source, kind_of(path), settings, progress)
    write_atomically(path, output.data)
    return output.warnings


def render(
    source: Source, kind: Kind, settings: FigureSettings, progress: Progress = silent
) -> Output:
    """What `export` writes to a file of this kind."""
    source = Views(source) if isinstance(source, Trace) else source
    if kind == "html":
        return _replay_page(source, settings, progress)
    if isinstance(source, Views) and settings.view == "table" and kind == "tex":
        with house_style():
            typesetter = Typesetter(settings, tikz=True)
            table = instance_table(typesetter, source.trace.instance, progress)
        return Output(table.encode(), list(typesetter.notes.values()))
    frames = has_frames(kind, settings.pages)
    picture = picture_of(source, settings, part(progress, 0, 0.5), frames)
    return _encode(picture, kind, settings, part(progress, 0.5, 1))


def picture_of(
    source: Source, settings: FigureSettings, progress: Progress = silent, frames: bool = False
) -> Picture:
    """The scenes of one page, or with `frames` of a page for each step of a run."""
    source = Views(source) if isinstance(source, Trace) else source
    if isinstance(source, Views):
        return source.picture(settings, progress, frames)
    if not source:
        raise InputError("There is nothing to draw.")
    notes: list[str] = []
    return compose(selected([source], settings, notes), settings, notes)


def pages_of(
    picture: Picture, settings: FigureSettings, progress: Progress = silent, tikz: bool = False
) -> tuple[Typesetter, list[Page]]:
    """The picture laid out. The typesetter's `notes` are the warnings that this adds."""
    with house_style():
        typesetter = Typesetter(settings, tikz)
        return typesetter, lay_out(typesetter, picture.pages, picture.columns, progress)


def figures(typesetter: Typesetter, pages: Sequence[Page], progress: Progress) -> Iterator[Figure]:
    """A matplotlib figure for each page. Use each inside `house_style`, before taking the next."""
    drawer = PageDrawer(typesetter.families, typesetter.settings.dpi)
    for done, page in enumerate(pages):
        yield drawer.draw(page, part(progress, done / len(pages), (done + 1) / len(pages)))


def _replay_page(source: Source, settings: FigureSettings, progress: Progress) -> Output:
    from explorer.figures.web.page import replay_page

    if not isinstance(source, Views):
        raise InputError("An HTML page replays a run. Use .svg for this figure.")
    page, warnings = replay_page(source, settings, progress)
    return Output(page.encode(), warnings)


def _encode(picture: Picture, kind: Kind, settings: FigureSettings, progress: Progress) -> Output:
    if kind == "csv":
        return Output(numbers_csv(picture.pages[0], progress).encode("utf-8-sig"), picture.notes)
    with house_style():
        typesetter, pages = pages_of(picture, settings, part(progress, 0, 0.2), kind == "tex")
        drawn = figures(typesetter, pages, part(progress, 0.2, 1))
        match kind:
            case "tex":
                data = tikz_picture(pages[0], settings.font == "sans").encode()
            case "pdf":
                data = encoding.pdf(drawn)
            case "gif":
                data = encoding.gif(drawn, settings.frame_seconds)
            case "svg":
                data = encoding.svg(next(drawn))
            case "png":
                data = encoding.png(next(drawn), settings.dpi)
    return Output(data, [*picture.notes, *typesetter.notes.values()])
