"""What the four dialogs share."""

from PySide6.QtWidgets import QDialog, QHBoxLayout, QPushButton, QSpinBox, QVBoxLayout, QWidget

from explorer.figures.comparison import Results, results_scenes
from explorer.gui.export.memory import ExportMemory
from explorer.gui.state.tasks import Task, Work
from explorer.gui.widgets.basic import ErrorLabel, PlainLabel, button, describe, run_dialog
from explorer.gui.widgets.task_bar import TaskBar
from explorer.model.figure_settings import FigureSettings


class LabDialog(QDialog):
    """A body over a row of buttons. Its work shows progress, and stops when the dialog closes."""

    def __init__(self, title: str, doing: str, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.task = Task(self)
        self.task_bar = TaskBar(self.task, doing)
        self.problem = ErrorLabel()
        self.status = PlainLabel()
        self.status.hide()
        self.export_memory = ExportMemory()
        self.body = QVBoxLayout()
        self._buttons = QHBoxLayout()
        self._buttons.addWidget(self.task_bar, 3)
        self._buttons.addStretch(1)
        layout = QVBoxLayout(self)
        layout.addLayout(self.body, 1)
        layout.addWidget(self.problem)
        layout.addWidget(self.status)
        layout.addLayout(self._buttons)
        self.task.failed.connect(self._complain)

    def add_buttons(self, *buttons: QPushButton) -> None:
        """Call this last, so that Tab comes to them last."""
        for each in (*buttons, button("Close", "Stop any work, and close", self.reject)):
            self._buttons.addWidget(each)

    def begin(self, work: Work) -> None:
        self.problem.say("")
        self.status.say("")
        self.task.start(work)

    def export(self, name: str, results: Results, style: FigureSettings | None = None) -> None:
        """Open the export dialog on the results. `name` is the file to suggest."""
        from explorer.gui.export.dialog import ExportDialog
        from explorer.gui.export.subjects import PlotSubject

        subject = PlotSubject(name, results_scenes(results), results.records(), style)
        run_dialog(ExportDialog(subject, self.export_memory, self))

    def size_for_text(self, width: int, height: int) -> None:
        """Take a size given in lines of text, as far as the screen allows."""
        line = self.fontMetrics().height()
        room = self.screen().availableGeometry()
        self.resize(
            min(width * line, room.width() - line), min(height * line, room.height() - 3 * line)
        )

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
