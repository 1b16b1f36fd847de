"""What there is to export: a run, or the plot of an experiment.

The methods that take a `Progress` are work for a `Task`. They import matplotlib there, never in
the GUI thread.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from explorer.figures.paper.endings import Kind
from explorer.figures.paper.steps import step_of
from explorer.figures.scene import PlotScene
from explorer.formats.csv_text import csv_bytes
from explorer.gui.export.formats import PLOT_FORMATS, RUN_FORMATS, Format
from explorer.gui.export.memory import PANEL_SETTINGS
from explorer.model.figure_settings import CURVES, FigureSettings
from explorer.policies.policy import Policy
from explorer.progress import Progress
from explorer.replay.moment import Moment

if TYPE_CHECKING:
    from explorer.analysis.optimum import Optimum
    from explorer.figures.paper.files import Output, Source
    from explorer.figures.paper.preview import Preview

_COST_CURVES = tuple(key for key in CURVES if key != "guarantee")


class Subject(ABC):
    """Something that the export dialog and Copy figure can draw."""

    formats: Mapping[str, Format]
    name: Path
    """The file to suggest, without its ending."""
    saved: FigureSettings
    """The instance's own settings."""
    screen: FigureSettings
    """The default settings, changed to describe what the screen shows."""
    curves: Sequence[str]
    """The keys of `CURVES` that its plot has."""
    curve_names: Sequence[str]
    """The names by which its plot's curves take a colour."""

    @property
    @abstractmethod
    def source(self) -> "Source":
        """What `explorer.figures.paper.files` draws. Asking for it may import matplotlib."""

    def remarks(self, settings: FigureSettings) -> list[str]:
        """How a figure that follows the screen still differs from it."""
        return []

    def render(self, kind: Kind, settings: FigureSettings, progress: Progress) -> "Output":
        """The content of a file of this kind."""
        from explorer.figures.paper.files import render

        return render(self.source, kind, settings, progress)

    def preview(
        self,
        chosen: Format,
        settings: FigureSettings,
        room: tuple[float, float, float],
        progress: Progress,
    ) -> "Preview":
        """A look at the file. `room` is a width, a height and a resolution, in device pixels."""
        from explorer.figures.paper.preview import Screen, picture_preview, text_preview

        if chosen.is_drawn:
            return picture_preview(self.source, chosen.kind, settings, Screen(*room), progress)
        return text_preview(self.render(chosen.kind, settings, progress))


class RunSubject(Subject):
    """A run, as the window shows it at one step."""

    formats = RUN_FORMATS
    curves = _COST_CURVES
    curve_names = tuple(key for key in _COST_CURVES if key != "band")

    def __init__(
        self,
        moment: Moment,
        screen: Mapping[str, Any] | None = None,
        policies: Mapping[str, Policy] | None = None,
        file: Path | None = None,
        optimum: "Optimum | None" = None,
        differences: Sequence[str] = (),
    ) -> None:
        """`screen` holds the figure settings that describe the screen, such as its `time_range`.

        `policies` are the user's own, by name, for the setting `beside`. A figure's file is
        suggested next to the instance's `file`. `optimum` is the one that the window has found.
        `differences` are sentences on what the charts show and these settings cannot.
        """
        instance = moment.trace.instance
        self.moment = moment
        self.policies = dict(policies or {})
        self.saved = instance.settings.figure
        self._optimum = optimum
        self._differences = list(differences)
        self._on_screen = {"step": step_of(moment), **(screen or {})}
        if self._on_screen.get("view") != "area":
            self._on_screen.pop("area_of", None)  # Without effect, it must not pass for a choice.
        self.screen = FigureSettings().changed(self._on_screen)
        words = re.sub(r"\W+", "-", instance.name.lower()).strip("-")[:60] or "schedule"
        self.name = file.with_name(f"{file.stem}-figure") if file else Path.cwd() / words

    @cached_property
    def source(self) -> "Source":
        """One `Views` for all the files, so that each slow analysis is done once."""
        from explorer.figures.paper.views import Views

        return Views(self.moment.trace, self.policies, self._optimum)

    def remarks(self, settings: FigureSettings) -> list[str]:
        follows = all(getattr(settings, key) == getattr(self.screen, key) for key in PANEL_SETTINGS)
        return self._differences if follows else []

    def as_on_screen(self) -> FigureSettings:
        """The settings of the charts as they stand, in the saved style."""
        settings = self.saved.changed({"storyboard": (), "pages": False})
        if any(getattr(settings, key) != getattr(self.screen, key) for key in PANEL_SETTINGS):
            # The saved words were written for other panels.
            settings = settings.changed({"titles": (), "x_label": "", "y_label": ""})
        content = (*PANEL_SETTINGS, "reveal", "time_range", "only_machines")
        plain = {key: getattr(self.screen, key) for key in content}
        return settings.changed(plain | self._on_screen)


class PlotSubject(Subject):
    """The results of an experiment: a panel for each plot, and the table behind them."""

    formats = PLOT_FORMATS

    def __init__(
        self,
        name: str,
        scenes: Sequence[PlotScene],
        records: Iterable[Sequence[object]],
        style: FigureSettings | None = None,
    ) -> None:
        """`name` names the file, `records` are its rows as CSV, and `style` is to start from."""
        self.name = Path.cwd() / name
        self.saved = style or FigureSettings()
        self.screen = FigureSettings()
        self.scenes = scenes
        self._records = list(records)
        curves = [curve for scene in scenes for curve in scene.curves]
        present = {curve.key for curve in curves}
        present |= {curve.band_key for curve in curves if curve.band}
        self.curves = tuple(key for key in CURVES if key in present)
        self.curve_names = tuple(dict.fromkeys(curve.key for curve in curves if curve.label))

    @property
    def source(self) -> "Source":
        return self.scenes

    def render(self, kind: Kind, settings: FigureSettings, progress: Progress) -> "Output":
        from explorer.figures.paper.files import Output

        if kind == "csv":
            return Output(csv_bytes(self._records), [])
        return super().render(kind, settings, progress)
