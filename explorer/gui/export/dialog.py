"""The export dialog, for the charts, Compare and Sweep alike."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QDialog, QHBoxLayout, QVBoxLayout, QWidget

from explorer.figures.paper.endings import kind_of
from explorer.formats.atomic import write_atomically
from explorer.gui.export.clipboard import Copied, copy_work, put_on_clipboard
from explorer.gui.export.form import ExportForm
from explorer.gui.export.memory import ExportMemory
from explorer.gui.export.preview_pane import PreviewPane
from explorer.gui.export.subjects import Subject
from explorer.gui.state.tasks import Task, Work
from explorer.gui.widgets.basic import ErrorLabel, PlainLabel, button, choose_to_save
from explorer.gui.widgets.task_bar import TaskBar
from explorer.model.errors import InputError
from explorer.model.figure_settings import FigureSettings
from explorer.progress import Progress

if TYPE_CHECKING:
    from explorer.figures.paper.preview import Preview

_SIZE_IN_LINES = QSize(84, 45)
_MOST_WARNINGS = 4


class ExportDialog(QDialog):
    """A form beside a live preview. It stays open after saving, for the next format."""

    settings_chosen = Signal(object)
    """The `FigureSettings` to keep: after Save or Copy, and on closing if they were changed."""
    saved = Signal(object)
    """The `Path` of a file that has been written."""

    def __init__(
        self, subject: Subject, memory: ExportMemory, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export a figure")
        self._subject = subject
        self._memory = memory
        start = memory.recall(subject.saved, subject.screen)
        self.form = ExportForm(subject, start, memory.format_for(start))
        self.form.setCurrentIndex(memory.tab)
        self._untouched = self.form.settings()
        """The form's settings when it opened or was last used. Closing on these emits nothing."""
        self._in_instance = subject.saved
        self._closing = False
        self._focused: QWidget | None = None
        """Gets the keyboard back after an export, during which it is disabled."""
        self._previewing = Task(self)
        self._delivering = Task(self)
        self._pause = QTimer(self, singleShot=True, interval=120)
        self.pane = PreviewPane()
        self.summary = PlainLabel()
        self.warnings = PlainLabel()
        self.error = ErrorLabel()
        self.failure = ErrorLabel()
        self.status = PlainLabel()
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
        self._delivering.cancelled.connect(self._stay)
        self._delivering.running_changed.connect(self._lock)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._outdate()

    def done(self, result: int) -> None:
        """Close and keep the settings. An export is finished first, unless asked twice."""
        if self._delivering.running and not self._closing:
            self._closing = True
            self.status.setText("Closing when the export is done.")
            return
        self._pause.stop()
        self._previewing.cancel()
        self._delivering.cancel()
        settings = self.form.settings()
        if settings != self._untouched:
            self._choose(settings)
        self._memory.keep(settings, self._in_instance, self._subject.screen)
        self._memory.format = self.form.format
        self._memory.tab = self.form.currentIndex()
        super().done(result)

    def _arrange(self) -> None:
        self.warnings.hide()
        right = QVBoxLayout()
        right.addWidget(self.pane, 1)
        for label in (self.summary, self.warnings, self.error, self.failure):
            right.addWidget(label)
        body = QHBoxLayout()
        body.addWidget(self.form)
        body.addLayout(right, 1)
        buttons = QHBoxLayout()
        buttons.addWidget(self.status, 2)
        buttons.addWidget(TaskBar(self._previewing, "Drawing the preview"), 2)
        buttons.addWidget(TaskBar(self._delivering, "Exporting"), 2)
        buttons.addWidget(self.copy_button)
        buttons.addWidget(self.save_button)
        buttons.addWidget(button("Close", "Close, and keep these settings", self.reject))
        layout = QVBoxLayout(self)
        layout.addLayout(body, 1)
        layout.addLayout(buttons)
        wanted = _SIZE_IN_LINES * self.fontMetrics().height()
        self.resize(wanted.boundedTo(self.screen().availableSize() * 0.9))

    def _outdate(self) -> None:
        self.copy_button.setVisible(not self.form.format.has_frames)
        self._offer(not self._delivering.running)
        self._pause.start()

    def _refresh(self) -> None:
        self._previewing.cancel()
        if settings := self._usable_settings():
            work = partial(self._subject.preview, self.form.format, settings, self.pane.room())
            self._previewing.start(work)

    def _display(self, preview: "Preview") -> None:
        self.pane.display(preview.content)
        self.summary.setText(preview.summary)
        warnings = [*self._subject.remarks(self.form.settings()), *preview.warnings]
        self.warnings.say("\n".join(f"⚠ {text}" for text in warnings[:_MOST_WARNINGS]))
        self.error.say("")
        if preview.height:
            self.form.show_automatic(preview.height, preview.scenes)

    def _blank(self) -> None:
        self.pane.display(b"")
        self.summary.setText("No preview.")
        self.warnings.say("")

    def _refuse(self, error: InputError) -> None:
        self._blank()
        self.error.say(str(error))
        self._offer(False)

    def _report(self, error: InputError) -> None:
        """Explain a failed export, in a label of its own that a late preview does not clear."""
        self._stay()
        self.failure.say(str(error))

    def _stay(self) -> None:
        self._closing = False
        self.status.setText("")

    def _lock(self, running: bool) -> None:
        """The settings that are emitted afterwards must be those of the file."""
        if running:
            self._focused = self.focusWidget()
        self.form.setDisabled(running)
        self._offer(not running)
        if self._focused and not running:
            self._focused.setFocus()

    def _offer(self, possible: bool) -> None:
        self.save_button.setEnabled(possible)
        self.copy_button.setEnabled(possible)

    def _save(self) -> None:
        if settings := self._usable_settings():
            kind = self.form.format.kind
            name = self._memory.names.get(self._subject.name, self._subject.name)
            suggestion = name.with_name(f"{name.name}.{kind}")
            endings = {suggestion.suffix: kind.upper()}
            if path := choose_to_save(self, "Save the figure", suggestion, endings):
                self._deliver(partial(_write, self._subject, path, settings))

    def _copy(self) -> None:
        if settings := self._usable_settings():
            self._deliver(partial(copy_work, self._subject, self.form.format.kind, settings))

    def _deliver(self, work: Work) -> None:
        self.status.setText("")
        self.failure.say("")
        self._delivering.start(work)

    def _usable_settings(self) -> FigureSettings | None:
        try:
            self.form.check()
        except InputError as error:
            self._refuse(error)
            return None
        return self.form.settings()

    def _delivered(self, answer: Copied | Path) -> None:
        self._delivering.cancel()  # The answer can come before its thread has ended.
        if isinstance(answer, Copied):
            self.status.setText(put_on_clipboard(answer._replace(warnings=[])))
        else:
            self._memory.names[self._subject.name] = answer.with_suffix("")
            self.status.setText(f"Saved as {answer.name}.")
            self.saved.emit(answer)
        self._choose(self.form.settings())
        if self._closing:
            self.reject()

    def _choose(self, settings: FigureSettings) -> None:
        self._untouched = settings
        self._in_instance = settings
        self.settings_chosen.emit(settings)


def _write(subject: Subject, path: Path, settings: FigureSettings, progress: Progress) -> Path:
    output = subject.render(kind_of(path), settings, progress)
    progress(1.0)  # The last chance to cancel.
    write_atomically(path, output.data)
    return path
