"""The slow parts of exporting, as work for a `Task`."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from explorer.figures.paper.endings import Kind, kind_of
from explorer.formats.atomic import write_atomically
from explorer.model.figure_settings import FigureSettings
from explorer.progress import Progress, part
from explorer.replay.trace import Trace

if TYPE_CHECKING:
    from explorer.figures.paper.preview import Preview
    from explorer.figures.paper.views import Views


class Copied(NamedTuple):
    files: dict[Kind, bytes]
    warnings: list[str]


class Press:
    """Renders one run, and does each slow analysis of it only once."""

    def __init__(self, trace: Trace) -> None:
        self._trace = trace

    @cached_property
    def _views(self) -> "Views":
        from explorer.figures.paper.views import Views

        return Views(self._trace)

    def preview(
        self,
        kind: Kind,
        settings: FigureSettings,
        screen: tuple[float, float, float],
        progress: Progress,
    ) -> "Preview":
        from explorer.figures.paper.preview import Screen, preview

        return preview(self._views, kind, settings, Screen(*screen), progress)

    def save(self, path: Path, settings: FigureSettings, progress: Progress) -> Path:
        from explorer.figures.paper.files import render

        output = render(self._views, kind_of(path), settings, progress)
        progress(1.0)
        write_atomically(path, output.data)
        return path

    def copy(self, kind: Kind, settings: FigureSettings, progress: Progress) -> Copied:
        """Text as it is, and a picture in several forms for the receiver to choose from."""
        from explorer.figures.paper.files import render

        kinds: list[Kind] = [kind] if kind in ("tex", "csv") else ["png", "svg", "pdf"]
        files = {}
        for done, each in enumerate(kinds):
            stage = part(progress, done / len(kinds), (done + 1) / len(kinds))
            files[each], warnings = render(self._views, each, settings, stage)
        return Copied(files, warnings)
