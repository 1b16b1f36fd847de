"""The export dialog's form, which turns figure settings into controls and back."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import fields
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QFormLayout, QFrame, QScrollArea, QSpacerItem, QTabWidget, QWidget

from explorer.figures.colours import ALL_OTHERS
from explorer.figures.scene import Scene
from explorer.gui.export.formats import Format
from explorer.gui.export.relevance import STORYBOARD, is_storyboard, offer_for
from explorer.gui.export.rows import GROUP_STARTS, FormRow, tabs_for
from explorer.gui.export.subjects import RunSubject, Subject
from explorer.gui.widgets.basic import describe
from explorer.model.errors import InputError
from explorer.model.figure_settings import END, PRESETS, FigureSettings, Step

_SETTINGS = {field.name for field in fields(FigureSettings)}
_TYPED = (
    "time_range",
    "only_machines",
    "storyboard",
    "titles",
    "x_label",
    "y_label",
    "time_unit",
    "job",
)
"""The rows that can hold text which is no valid setting."""
_WIDTH_IN_CHARACTERS = 50


class ExportForm(QTabWidget):
    """Tabs of controls. Those without effect on the figure are hidden, and keep their value."""

    changed = Signal()

    def __init__(self, subject: Subject, start: FigureSettings, chosen: Format) -> None:
        super().__init__()
        self.setAccessibleName("Figure settings")
        self.fields: dict[str, Any] = {}
        """The controls by key. Each is one of `rows.Field`."""
        self.offered: set[str] = set()
        """The keys of the rows that are shown."""
        self._subject = subject
        self._start = start
        self._trace = subject.moment.trace if isinstance(subject, RunSubject) else None
        instance = self._trace.instance if self._trace else None
        self._job_names = (*instance.groups, ALL_OTHERS, *instance.jobs) if instance else ()
        self._tabs = tabs_for(subject, start)
        self._layouts: dict[str, QFormLayout] = {}
        for title, rows in self._tabs.items():
            self._add_tab(title, rows)
        self._put(self._values_of(start) | {"format": chosen})
        self._follow()
        self.setFixedWidth(_WIDTH_IN_CHARACTERS * self.fontMetrics().horizontalAdvance("x"))
        for key, field in self.fields.items():
            field.changed.connect(self._use_preset if key == "preset" else self._follow)

    @property
    def format(self) -> Format:
        chosen: Format = self.fields["format"].get()
        return chosen

    def settings(self) -> FigureSettings:
        """What the controls hold. A row with refused text keeps the value that it started with."""
        values = self._values()
        chosen = self.format
        changes = {key: value for key, value in values.items() if key in _SETTINGS}
        changes["legend"] = values["legend"] is not None
        changes["legend_place"] = values["legend"] or self._start.legend_place
        changes["hide_curves"] = [
            *(key for key in self._start.hide_curves if key not in self._subject.curves),
            *(key for key in self._subject.curves if key not in values["curves"]),
        ]
        if self._trace is None:
            return self._start.changed(changes)
        changes["show" if values["projection"] else "hide"] = ["projection"]
        changes["pages"] = chosen.pages
        if not is_storyboard(values):
            changes["storyboard"] = ()
        if values["step"] == STORYBOARD:
            changes["step"] = END
        if "opening" in self.offered:
            changes["step"] = values["opening"]
        if values["every"] == STORYBOARD:
            del changes["every"]
        if "beside" not in self.offered:
            changes["beside"] = ""
        if chosen.table:
            changes["view"] = "table"
        return self._start.changed(changes)

    def check(self) -> None:
        """Raise `InputError` if a row that is shown holds text that cannot be used."""
        for rows in self._tabs.values():
            for row in rows:
                if row.key in self.offered and row.key in _TYPED:
                    try:
                        self._checked(row.key)
                    except InputError as error:
                        raise InputError(f"{row.label.replace('&', '')}: {error}") from None

    def show_automatic(self, height: float, scenes: Sequence[Scene]) -> None:
        """Show what the preview has made of the settings that are left automatic."""
        self.fields["height"].show_automatic(height)
        self.fields["titles"].show_automatic([scene.title for scene in scenes])

    def _add_tab(self, title: str, rows: list[FormRow]) -> None:
        page = QWidget()
        layout = QFormLayout(page)
        layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for key, label, field, explanation in rows:
            if key in GROUP_STARTS:
                layout.addItem(QSpacerItem(0, self.fontMetrics().height() // 2))
            name = label or field.property("text") or explanation
            describe(field, name.replace("&", ""), explanation)
            if label:
                layout.addRow(label, field)
            else:
                layout.addRow(field)
            self.fields[key] = field
            self._layouts[key] = layout
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setWidget(page)
        page.setAutoFillBackground(False)
        scroller.viewport().setAutoFillBackground(False)
        self.addTab(scroller, title)

    def _values_of(self, settings: FigureSettings) -> dict[str, Any]:
        """The settings as the controls hold them."""
        values = {key: getattr(settings, key) for key in _SETTINGS}
        values["legend"] = settings.legend_place if settings.legend else None
        values["opening"] = settings.step
        values["projection"] = "projection" in settings.marks
        values["curves"] = [key for key in self._subject.curves if key not in settings.hide_curves]
        if settings.storyboard:
            values["step"] = STORYBOARD
            values["every"] = STORYBOARD
        elif self._trace:
            values["storyboard"] = _some_steps(len(self._trace.rows))
        return values

    def _values(self) -> dict[str, Any]:
        """What each control holds, without the rows whose text is refused."""
        values = {}
        for key, field in self.fields.items():
            with suppress(InputError):
                values[key] = self._checked(key) if key in _TYPED else field.get()
        return values

    def _checked(self, key: str) -> Any:
        return getattr(FigureSettings().changed({key: self.fields[key].get()}), key)

    def _put(self, values: dict[str, Any]) -> None:
        for key in values.keys() & self.fields.keys():
            with QSignalBlocker(self.fields[key]):
                self.fields[key].put(values[key])

    def _use_preset(self) -> None:
        self._put(PRESETS.get(self.fields["preset"].get(), {}))
        self._follow()

    def _follow(self) -> None:
        """Name the preset that fits, and show only the controls that matter."""
        values = self._values()
        fitting = (name for name, own in PRESETS.items() if values | own == values)
        self._put({"preset": next(fitting, "")})
        self.offered, marks = offer_for(values, self._subject)
        for key, field in self.fields.items():
            self._layouts[key].setRowVisible(field, key in self.offered)
        for number, rows in enumerate(self._tabs.values()):
            self.setTabVisible(number, any(row.key in self.offered for row in rows))
        self.fields["marks"].offer(marks)
        has_jobs = "colour_by" in self.offered
        self.fields["colours"].offer(self._job_names if has_jobs else self._subject.curve_names)
        self.changed.emit()


def _some_steps(arrivals: int) -> tuple[Step, ...]:
    """A storyboard to start from: a third of the arrivals, two thirds, all, and the end."""
    return (*sorted({arrivals // 3, 2 * arrivals // 3, arrivals} - {0}), END)
