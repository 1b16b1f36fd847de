"""What the four dialogs share."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QDialog, QHBoxLayout, QPushButton, QSpinBox, QVBoxLayout, QWidget

from explorer.gui.state.tasks import Task, Work
from explorer.gui.widgets.basic import ErrorLabel, PlainLabel, button, choose_to_save, describe
from explorer.gui.widgets.task_bar import TaskBar
from explorer.model.figure_settings import FigureSettings
from explorer.progress import Progress

Writer = Callable[[Path, FigureSettings, Progress], list[str]]
"""Writes a file, and returns its warnings."""

_KINDS = {".pdf": "PDF", ".svg": "SVG", ".png": "PNG", ".tex": "TikZ", ".csv": "The numbers as CSV"}


class LabDialog(QDialog):
    """A body over a row of buttons. Its work shows progress, and stops when the dialog closes."""

    def __init__(self, title: str, doing: str, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.task, self._writing = Task(self), Task(self)
        self.task_bar = TaskBar(self.task, doing)
        self.problem, self.status = ErrorLabel(), PlainLabel()
        self.status.hide()
        self.body, self._buttons = QVBoxLayout(), QHBoxLayout()
        self._buttons.addWidget(self.task_bar, 3)
        self._buttons.addWidget(TaskBar(self._writing, "Exporting"), 3)
        self._buttons.addStretch(1)
        layout = QVBoxLayout(self)
        layout.addLayout(self.body, 1)
        layout.addWidget(self.problem)
        layout.addWidget(self.status)
        layout.addLayout(self._buttons)
        self._writing.answered.connect(self.status.say)
        for task in (self.task, self._writing):
            task.failed.connect(self._complain)

    def add_buttons(self, *buttons: QPushButton) -> None:
        """Call this last, so that Tab comes to them last."""
        for each in (*buttons, button("Close", "Stop any work, and close", self.reject)):
            self._buttons.addWidget(each)

    def begin(self, work: Work) -> None:
        self._clear_messages()
        self.task.start(work)

    def export(self, name: str, write: Writer, settings: FigureSettings) -> None:
        """Ask for a file, and `write` it off the GUI thread."""
        if path := choose_to_save(self, "Export", Path(name), _KINDS):
            self._clear_messages()
            self._writing.start(
                lambda progress: " ".join([f"Wrote {path}.", *write(path, settings, progress)])
            )

    def _clear_messages(self) -> None:
        self.problem.say("")
        self.status.say("")

    def _complain(self, error: Exception) -> None:
        self.problem.say(str(error))

    def done(self, result: int) -> None:
        for task in self.findChildren(Task):
            task.cancel()
        super().done(result)


def whole_number(name: str, explanation: str, value: int, least: int, most: int) -> QSpinBox:
    box = QSpinBox(minimum=least, maximum=most)
    box.setValue(value)
    describe(box, name, explanation)
    return box
