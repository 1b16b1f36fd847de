"""Asks what a file or pasted text leaves open, and shows the table that each answer gives."""

from collections.abc import Callable
from itertools import chain

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QVBoxLayout,
    QWidget,
)

from explorer.formats.keywords import parse_options
from explorer.formats.options import DEFAULTS, Ambiguity, Reading, ReadOptions
from explorer.gui.files.import_questions import Question, question_for
from explorer.gui.state.tasks import Task
from explorer.gui.widgets.basic import ErrorLabel, Index, PlainLabel, Table, describe
from explorer.gui.widgets.task_bar import TaskBar
from explorer.model.errors import InputError
from explorer.model.instance import Instance
from explorer.model.numbers import counted, short_text
from explorer.progress import Progress

Read = Callable[[ReadOptions, Progress], Reading]
"""Reads the same source again, with these answers. It runs off the GUI thread."""

_ROOT = QModelIndex()
_TYPING_PAUSE = 200
_MOST_ROWS, _MOST_COLUMNS = 1000, 100


class ImportDialog(QDialog):
    """Once accepted it holds the `reading`, and the `options` that gave it."""

    def __init__(
        self, parent: QWidget | None, title: str, read: Read, ambiguity: Ambiguity
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.reading: Reading | None = None
        self.options = DEFAULTS
        self._entered = False
        self.questions: list[Question] = []
        self._read, self._task = read, Task(self)
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE)
        self._model = _Preview(self)
        self.table = Table(self._model)
        describe(self.table, "Preview", "The table that these answers give")
        self.table.horizontalHeader().setResizeContentsPrecision(0)
        self.summary, self.notes, self.problem = PlainLabel(bold=True), PlainLabel(), ErrorLabel()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton("&Import", QDialogButtonBox.ButtonRole.AcceptRole)
        describe(self.import_button, "Import", "Take the table as it is shown")
        self._layout = QVBoxLayout(self)
        for widget in (self.problem, self.summary, self.table, self.notes):
            self._layout.addWidget(widget, int(widget is self.table))
        self._layout.addWidget(TaskBar(self._task, "Reading"))
        self._layout.addWidget(buttons)
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self.import_button.setDefault(True)
        self.resize(720, 560)

        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._pause.timeout.connect(self._start)
        self._task.answered.connect(self._show)
        self._task.failed.connect(self._fail)
        self._task.cancelled.connect(self.reject)
        self._ask(ambiguity)

    def done(self, result: int) -> None:
        self._pause.stop()
        self._task.cancel()
        super().done(result)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter while the preview is being read imports it as soon as it is there."""
        reading = self._pause.isActive() or self._task.running
        if reading and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._entered = True
        else:
            super().keyPressEvent(event)

    def _ask(self, ambiguity: Ambiguity) -> None:
        question = question_for(ambiguity)
        question.changed.connect(self._reconsider)
        self._layout.insertWidget(len(self.questions), question)
        self.questions.append(question)
        question.setFocus()
        self._start()

    def _reconsider(self, question: Question) -> None:
        """The questions below arose from the old answer, and may not arise from the new one."""
        while self.questions[-1] is not question:
            self.questions.pop().deleteLater()
        self._entered = False
        self._task.cancel()
        self._withdraw()
        self._pause.start()

    def _withdraw(self) -> None:
        self.reading = None
        self.import_button.setEnabled(False)
        self.table.setEnabled(False)

    def _start(self) -> None:
        self._withdraw()
        answers = (question.answer().items() for question in self.questions)
        try:
            options = parse_options(dict(chain.from_iterable(answers)))
        except InputError as error:
            self._fail(error)
            return
        self.options, read = options, self._read
        self._task.start(lambda progress: read(options, progress))

    def _show(self, reading: Reading) -> None:
        self.reading, instance = reading, reading.instance
        self._model.show(instance)
        self.table.setEnabled(True)
        self.table.resizeColumnsToContents()
        jobs, machines = len(instance.jobs), len(instance.machines)
        cut = jobs > _MOST_ROWS or 2 + machines > _MOST_COLUMNS
        size = f"{counted(jobs, 'job')} on {counted(machines, 'machine')}"
        self.summary.say(f"{size}. The preview shows the first ones." if cut else size)
        self.notes.say("\n".join(reading.notes))
        self.problem.say("")
        self.import_button.setEnabled(True)
        if self._entered:
            self.accept()

    def _fail(self, error: InputError) -> None:
        self._entered = False
        if isinstance(error, Ambiguity):
            self._ask(error)
            return
        self._model.show(None)
        self.summary.say("")
        self.notes.say("")
        self.problem.say(str(error))


class _Preview(QAbstractTableModel):
    """The jobs' names head the rows."""

    _instance: Instance | None = None

    def show(self, instance: Instance | None) -> None:
        self.beginResetModel()
        self._instance = instance
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return min(len(self._instance.jobs), _MOST_ROWS) if self._instance else 0

    def columnCount(self, parent: Index = _ROOT) -> int:
        return min(2 + len(self._instance.machines), _MOST_COLUMNS) if self._instance else 0

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if self._instance is None or role != Qt.ItemDataRole.DisplayRole:
            return None
        job, column = index.row(), index.column()
        if column < 2:
            return short_text((self._instance.weight, self._instance.release)[column][job], 10)
        return self._instance.cells.text(job, column - 2)[:60]

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> str | None:
        if self._instance is None or role != Qt.ItemDataRole.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return self._instance.jobs[section][:40]
        return ("Weight", "Release", *self._instance.machines[:_MOST_COLUMNS])[section][:40]
