"""The entry points: a run or any scenes, as a matplotlib figure or as a file."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from matplotlib.figure import Figure

from explorer.figures.paper import encoding
from explorer.figures.paper.drawing import draw
from explorer.figures.paper.endings import Kind, has_frames, kind_of
from explorer.figures.paper.fonts import house_style
from explorer.figures.paper.layout import default_columns, lay_out
from explorer.figures.paper.page import Page
from explorer.figures.paper.tables import instance_table, numbers_csv
from explorer.figures.paper.tikz import tikz_picture
from explorer.figures.paper.typesetter import Typesetter
from explorer.figures.paper.views import Picture, Views
from explorer.figures.scene import Scene
from explorer.formats.atomic import write_atomically
from explorer.model.errors import InputError
from explorer.model.figure_settings import FigureSettings
from explorer.progress import Progress, part, silent
from explorer.replay.trace import Trace


class Output(NamedTuple):
    data: bytes
    warnings: list[str]


def make_figure(trace: Trace, settings: FigureSettings, progress: Progress = silent) -> Figure:
    """The figure that `export` would write. Its `axes` are the panels, in reading order."""
    picture = Views(trace).picture(settings, part(progress, 0, 0.7))
    with house_style():
        pen = Typesetter(settings)
        sheets = lay_out(pen, picture.pages, picture.columns, part(progress, 0.7, 0.9))
        return next(figures(pen, sheets, part(progress, 0.9, 1)))


def export(
    trace: Trace, path: str | Path, settings: FigureSettings, progress: Progress = silent
) -> list[str]:
    """Write the format that the path's ending names, and return the warnings."""
    return _write(path, render(Views(trace), kind_of(path), settings, progress))


def export_scenes(
    scenes: Sequence[Scene], path: str | Path, settings: FigureSettings, progress: Progress = silent
) -> list[str]:
    """Like `export`, for a panel a scene. The settings for the view and the step are not used."""
    if not scenes:
        raise InputError("There is nothing to draw.")
    picture = Picture([scenes], default_columns(scenes, settings), [])
    return _write(path, _encode(picture, kind_of(path), settings, progress))


def render(views: Views, kind: Kind, settings: FigureSettings, progress: Progress) -> Output:
    if settings.view == "table" and kind == "tex":
        with house_style():
            pen = Typesetter(settings, tikz=True)
            table = instance_table(pen, views.trace.instance, progress)
        return Output(table.encode(), list(pen.notes.values()))
    picture = views.picture(settings, part(progress, 0, 0.5), has_frames(kind, settings.pages))
    return _encode(picture, kind, settings, part(progress, 0.5, 1))


def figures(pen: Typesetter, sheets: Sequence[Page], progress: Progress) -> Iterator[Figure]:
    for done, sheet in enumerate(sheets):
        stage = part(progress, done / len(sheets), (done + 1) / len(sheets))
        yield draw(sheet, pen.families, pen.settings.dpi, stage)


def _encode(picture: Picture, kind: Kind, settings: FigureSettings, progress: Progress) -> Output:
    if kind == "csv":
        return Output(
            numbers_csv(list(picture.pages[0]), progress).encode("utf-8-sig"), picture.notes
        )
    with house_style():
        pen = Typesetter(settings, tikz=kind == "tex")
        sheets = lay_out(pen, picture.pages, picture.columns, part(progress, 0, 0.2))
        drawn = figures(pen, sheets, part(progress, 0.2, 1))
        match kind:
            case "tex":
                data = tikz_picture(sheets[0], settings.font == "sans").encode()
            case "pdf":
                data = encoding.pdf(drawn)
            case "gif":
                data = encoding.gif(drawn, settings.frame_seconds)
            case "svg":
                data = encoding.svg(next(drawn))
            case "png":
                data = encoding.png(next(drawn), settings.dpi)
    return Output(data, [*picture.notes, *pen.notes.values()])


def _write(path: str | Path, output: Output) -> list[str]:
    write_atomically(path, output.data)
    return output.warnings
