"""The export dialog."""

import re
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QDialog, QHBoxLayout, QVBoxLayout, QWidget

from explorer.gui.export.clipboard import put_on_clipboard
from explorer.gui.export.form import ExportForm, Span
from explorer.gui.export.preview_pane import PreviewPane
from explorer.gui.export.work import Copied, Press
from explorer.gui.state.tasks import Task
from explorer.gui.widgets.basic import ErrorLabel, PlainLabel, button, choose_to_save
from explorer.gui.widgets.task_bar import TaskBar
from explorer.model.errors import InputError
from explorer.model.figure_settings import FigureSettings
from explorer.replay.moment import Moment

if TYPE_CHECKING:
    from explorer.figures.paper.preview import Preview

_SIZE = QSize(1120, 620)
_MOST_WARNINGS = 4


class ExportDialog(QDialog):
    settings_chosen = Signal(object)
    """The `FigureSettings` of a figure that has been saved or copied."""

    def __init__(
        self,
        moment: Moment,
        time_range: Span | None,
        parent: QWidget | None = None,
        beside: Path | None = None,
    ) -> None:
        """A new file is suggested `beside` the instance's own."""
        super().__init__(parent)
        self.setWindowTitle("Export a figure")
        self.saved_as: Path | None = None
        name = re.sub(r"\W+", "-", moment.trace.instance.name.lower()).strip("-")[:60] or "schedule"
        self._stem = beside.with_name(f"{beside.stem}-figure") if beside else Path.cwd() / name
        self._press = Press(moment.trace)
        self._previewing, self._delivering = Task(self), Task(self)
        self._pause = QTimer(self, singleShot=True, interval=120)
        self.form, self.pane = ExportForm(moment, time_range), PreviewPane()
        self.summary, self.warnings, self.error = PlainLabel(), PlainLabel(), ErrorLabel()
        self.copy_button = button("&Copy", "Copy the figure to the clipboard", self._copy)
        self.save_button = button("&Save…", "Choose a name and write the file", self._save)
        self.save_button.setDefault(True)
        self._arrange()
        self.form.changed.connect(self._outdate)
        self._pause.timeout.connect(self._refresh)
        self._previewing.answered.connect(self._display)
        self._previewing.failed.connect(self._refuse)
        self._previewing.cancelled.connect(self._blank)
        self._delivering.answered.connect(self._delivered)
        self._delivering.failed.connect(self._report)
        self._delivering.running_changed.connect(self._lock)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._outdate()

    def done(self, result: int) -> None:
        self._pause.stop()
        self._previewing.cancel()
        self._delivering.cancel()
        super().done(result)

    def _arrange(self) -> None:
        self.warnings.hide()
        right = QVBoxLayout()
        right.addWidget(self.pane, 1)
        for label in (self.summary, self.warnings, self.error):
            right.addWidget(label)
        body = QHBoxLayout()
        body.addWidget(self.form)
        body.addLayout(right, 1)
        buttons = QHBoxLayout()
        buttons.addWidget(TaskBar(self._previewing, "Drawing the preview"), 2)
        buttons.addWidget(TaskBar(self._delivering, "Exporting"), 2)
        buttons.addStretch(1)
        buttons.addWidget(self.copy_button)
        buttons.addWidget(self.save_button)
        buttons.addWidget(button("Close", "Leave without saving", self.reject))
        layout = QVBoxLayout(self)
        layout.addLayout(body, 1)
        layout.addLayout(buttons)
        self.form.setFixedWidth(self.form.sizeHint().width())
        self.resize(self.screen().availableSize().boundedTo(_SIZE))

    def _outdate(self) -> None:
        self._offer(not self._delivering.running)
        self._pause.start()

    def _refresh(self) -> None:
        self._previewing.cancel()
        if settings := self._usable_settings():
            kind, room = self.form.format.kind, self.pane.room()
            self._previewing.start(partial(self._press.preview, kind, settings, room))

    def _display(self, preview: "Preview") -> None:
        self.pane.display(preview.content)
        self.summary.setText(f"{preview.summary}.")
        self.warnings.say("\n".join(f"⚠ {text}" for text in preview.warnings[:_MOST_WARNINGS]))
        self.error.say("")
        if preview.height:
            self.form.height_field.show_automatic(preview.height)

    def _blank(self) -> None:
        self.pane.display(b"")
        self.summary.setText("No preview.")
        self.warnings.say("")

    def _refuse(self, error: InputError) -> None:
        self._blank()
        self._report(error)
        self._offer(False)

    def _report(self, error: InputError) -> None:
        self.error.say(str(error))

    def _lock(self, running: bool) -> None:
        """The settings that are emitted afterwards must be those of the file."""
        self.form.setDisabled(running)
        self._offer(not running)

    def _offer(self, possible: bool) -> None:
        self.save_button.setEnabled(possible)
        self.copy_button.setEnabled(possible)

    def _save(self) -> None:
        if settings := self._usable_settings():
            ending, label = f".{self.form.format.kind}", self.form.format.kind.upper()
            suggestion = self._stem.with_name(self._stem.name + ending)
            if path := choose_to_save(self, "Save the figure", suggestion, {ending: label}):
                self._delivering.start(partial(self._press.save, path, settings))

    def _copy(self) -> None:
        if settings := self._usable_settings():
            self._delivering.start(partial(self._press.copy, self.form.format.kind, settings))

    def _usable_settings(self) -> FigureSettings | None:
        try:
            return self.form.settings()
        except InputError as error:
            self._refuse(error)
            return None

    def _delivered(self, answer: Copied | Path) -> None:
        self.settings_chosen.emit(self.form.settings())
        if isinstance(answer, Copied):
            self.summary.setText(put_on_clipboard(answer._replace(warnings=[])))
        else:
            self.saved_as = answer
            self.accept()
