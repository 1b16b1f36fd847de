"""What the export dialog keeps from one opening to the next."""

from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from explorer.gui.export.formats import LATEX_TABLE, PDF, PDF_PAGES, Format
from explorer.model.figure_settings import FigureSettings

PANEL_SETTINGS = {"view", "area_of", "beside"}
"""The settings that together say what the panels show."""
_STYLE = (
    "width",
    "height",
    "layout",
    "font",
    "font_size",
    "dpi",
    "greyscale",
    "marks",
    "legend",
    "legend_place",
    "time_unit",
    "math",
)
"""The settings that suit any figure of a document, whatever it shows."""


@dataclass
class ExportMemory:
    """The owner of an Export button keeps one of these, and gives it to each dialog it opens."""

    saved_in_instance: bool = False
    """Whether the owner stores the chosen settings in the instance. They then follow Undo and the
    opening of another file. Otherwise the instance gives only the style to start from."""
    format: Format = PDF
    tab: int = 0
    names: dict[Path, Path] = field(default_factory=dict)
    """For a suggested file name, the one that the user chose. Both lack their ending."""
    _settings: FigureSettings | None = None
    _saved: FigureSettings | None = None
    _screen: FigureSettings = field(default_factory=FigureSettings)

    def recall(self, saved: FigureSettings, screen: FigureSettings) -> FigureSettings:
        """The settings to open with: the last ones, and what has changed on the screen since.

        So a typed time range stays until the user zooms, and then gives way to the zoom.
        """
        if self._settings and (saved == self._saved or not self.saved_in_instance):
            return self._settings.changed(_differences(self._screen, screen))
        if not self.saved_in_instance:
            saved = FigureSettings().changed({key: getattr(saved, key) for key in _STYLE})
        return saved.changed(_differences(FigureSettings(), screen) | {"step": screen.step})

    def keep(self, settings: FigureSettings, saved: FigureSettings, screen: FigureSettings) -> None:
        """Note the dialog's settings as it closes, with what the instance and the screen hold."""
        self._settings = settings
        self._saved = saved
        self._screen = screen

    def format_for(self, settings: FigureSettings) -> Format:
        """The format that the settings call for, or else the last one."""
        if settings.view == "table":
            return LATEX_TABLE
        if settings.pages:
            return PDF_PAGES
        return PDF if self.format in (LATEX_TABLE, PDF_PAGES) else self.format


def _differences(old: FigureSettings, new: FigureSettings) -> dict[str, Any]:
    """The changes that lead from `old` to `new`, for `FigureSettings.changed`."""
    keys = {each.name for each in fields(old) if getattr(old, each.name) != getattr(new, each.name)}
    if keys & PANEL_SETTINGS:
        keys |= PANEL_SETTINGS
    return {key: getattr(new, key) for key in keys - {"marks"}} | {
        "show": [mark for mark in new.marks if mark not in old.marks],
        "hide": [mark for mark in old.marks if mark not in new.marks],
    }
