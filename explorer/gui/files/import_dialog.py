"""Shows how a file is read, asks what it leaves open, and lets the user say what each column is."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QPlainTextEdit,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from explorer.formats.options import DEFAULTS, Reading, ReadOptions
from explorer.formats.questions import Read, Trial, try_reading
from explorer.gui.files.import_questions import Question, question_for
from explorer.gui.files.import_settings import ImportSettings
from explorer.gui.files.import_tables import MOST_COLUMNS, MOST_ROWS, InstancePreview, RoleTable
from explorer.gui.state.tasks import Task
from explorer.gui.widgets.basic import ErrorLabel, PlainLabel, Table, button, describe
from explorer.gui.widgets.task_bar import TaskBar
from explorer.model.errors import InputError
from explorer.model.numbers import counted

_TYPING_PAUSE = 200
_RESHAPING = ("format", "rows", "sheet", "columns", "encoding")
"""The options that make another table of the file, to which the later answers may not apply."""
_ABOUT_COLUMNS = ("column", "skip_column")


class ImportDialog(QDialog):
    """Starts from earlier `options`. Once accepted, it holds the `reading`."""

    def __init__(
        self, parent: QWidget | None, title: str, read: Read, options: ReadOptions = DEFAULTS
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.reading: Reading | None = None
        self.questions: list[Question] = []
        self._read = read
        self._earlier = options
        self._roles: dict[int, str] = {}
        """Those that the user has chosen from the lists, the latest last."""
        self._entered = False
        self._task = Task(self)
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE)

        self._asked = QScrollArea(widgetResizable=True)
        self._asked.setFrameShape(QFrame.Shape.NoFrame)
        self._asked.setWidget(page := QWidget())
        self._asked.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._question_layout = QVBoxLayout(page)
        self._question_layout.setContentsMargins(0, 0, 0, 0)
        self.settings = ImportSettings(options)
        self._source_title = PlainLabel("The file, and what each column holds", bold=True)
        self.source = RoleTable()
        self._preview = InstancePreview(self)
        self.table = Table(self._preview)
        describe(self.table, "Preview", "The instance that these answers give")
        self.table.horizontalHeader().setResizeContentsPrecision(0)
        self.summary = PlainLabel(bold=True)
        self.problem = ErrorLabel()
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setFrameShape(QFrame.Shape.NoFrame)
        self.notes.document().setDocumentMargin(0)
        self.notes.viewport().setAutoFillBackground(False)
        describe(self.notes, "Notes", "What was assumed or left out")
        self._arrange()

        self._pause.timeout.connect(self._start)
        self._task.answered.connect(self._show)
        self._task.cancelled.connect(self.reject)
        self.settings.changed.connect(self._follow_setting)
        self.source.role_chosen.connect(self._follow_role)
        self._start()

    def _arrange(self) -> None:
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self.import_button = buttons.addButton("&Import", QDialogButtonBox.ButtonRole.AcceptRole)
        describe(self.import_button, "Import", "Take the instance as it is shown")
        self.more_button = button("More &options", "The format, the unit and more", self._fold)
        self.more_button.setCheckable(True)
        self.more_button.setChecked(self.settings.in_use)
        buttons.addButton(self.more_button, QDialogButtonBox.ButtonRole.ResetRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        shares: dict[QWidget, int] = {self.source: 3, self.table: 2}
        parts = (self._asked, self._source_title, self.source, self.problem, self.summary)
        for widget in (*parts, self.table, self.notes, self.settings):
            layout.addWidget(widget, shares.get(widget, 0))
        layout.addWidget(TaskBar(self._task, "Reading"))
        layout.addWidget(buttons)
        for widget in (self._asked, self._source_title, self.source, self.notes):
            widget.hide()
        self.import_button.setDefault(True)
        self._fold()
        line = self.fontMetrics().height()
        room = self.screen().availableSize()
        self.resize(
            min(70 * line, room.width() - 2 * line), min(50 * line, room.height() - 4 * line)
        )

    def _fold(self) -> None:
        self.settings.setVisible(self.more_button.isChecked())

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

    def _follow_answer(self, question: Question) -> None:
        if question.ambiguity.option in (*_RESHAPING, *_ABOUT_COLUMNS):
            self._drop_questions(self.questions[self.questions.index(question) + 1 :])
            self._roles.clear()
        self._read_soon()

    def _follow_setting(self, field: str) -> None:
        """A setting takes the place of the question about it."""
        if field in _RESHAPING:
            self._drop_questions(self.questions)
            self._roles.clear()
            self._earlier = DEFAULTS
        option = "machines" if field in ("speeds", "job_range") else field
        self._drop_questions([q for q in self.questions if q.ambiguity.option == option])
        self._read_soon()

    def _follow_role(self, place: int, role: str) -> None:
        """The lists take over from the questions about columns, whose answers they show."""
        self._roles.pop(place, None)
        self._roles[place] = role
        asked = [q for q in self.questions if q.ambiguity.option in _ABOUT_COLUMNS]
        for question in asked:
            self._earlier = question.applied_to(self._earlier)
        self._drop_questions(asked)
        self._read_soon()

    def _drop_questions(self, dropped: list[Question]) -> None:
        self.questions = [question for question in self.questions if question not in dropped]
        for question in dropped:
            question.hide()
            question.deleteLater()

    def _read_soon(self) -> None:
        self._entered = False
        self._task.cancel()
        self._withdraw()
        self._pause.start()

    def _withdraw(self) -> None:
        self.reading = None
        self.import_button.setEnabled(False)
        self.table.setEnabled(False)

    def _options(self) -> ReadOptions:
        options = self.settings.applied_to(self._earlier)
        for question in self.questions:
            options = question.applied_to(options)
        chosen = tuple((f"#{place + 1}", role) for place, role in self._roles.items())
        return replace(options, column=options.column + chosen)

    def _start(self) -> None:
        self._withdraw()
        try:
            self._task.start(partial(try_reading, self._read, self._options()))
        except InputError as error:
            self._show_problem(error)

    def _show(self, trial: Trial) -> None:
        for ambiguity in trial.questions:
            question = question_for(ambiguity)
            question.changed.connect(self._follow_answer)
            self._question_layout.addWidget(question)
            question.show()
            self.questions.append(question)
            if len(self.questions) == 1 and not self._roles and not self.settings.in_use:
                question.setFocus()
        self._fit_questions()
        if trial.source:
            self.source.show_source(trial.source)
        if trial.source or isinstance(trial.outcome, Reading):
            self._source_title.setVisible(bool(trial.source))
            self.source.setVisible(bool(trial.source))
        if isinstance(trial.outcome, InputError):
            self._show_problem(trial.outcome)
            return
        self._show_reading(replace(trial.outcome, options=trial.options))
        if self._entered and not trial.questions:
            self.accept()
        self._entered = False

    def _fit_questions(self) -> None:
        """Many questions scroll, so that the tables keep their room."""
        width = self.width() - 4 * self.fontMetrics().height()
        wanted = sum(
            question.heightForWidth(width) + self._question_layout.spacing()
            for question in self.questions
        )
        self._asked.setFixedHeight(min(wanted, self.height() // 3))
        self._asked.setVisible(bool(self.questions))

    def _show_reading(self, reading: Reading) -> None:
        self.reading = reading
        self._preview.show(reading.instance)
        self.table.setEnabled(True)
        self.table.resizeColumnsToContents()
        jobs = len(reading.instance.jobs)
        machines = len(reading.instance.machines)
        size = f"{counted(jobs, 'job')} on {counted(machines, 'machine')}"
        cut = jobs > MOST_ROWS or machines > MOST_COLUMNS
        self.summary.say(f"{size}. The preview shows the first ones." if cut else size)
        self.notes.setPlainText("\n".join(reading.notes))
        lines = min(len(reading.notes) + 1, 5)
        self.notes.setFixedHeight(lines * (self.fontMetrics().lineSpacing() + 1) + 2)
        self.notes.setVisible(bool(reading.notes))
        self.problem.say("")
        self.import_button.setEnabled(True)

    def _show_problem(self, error: InputError) -> None:
        self._entered = False
        self._preview.show(None)
        self.summary.say("")
        self.notes.hide()
        self.problem.say(str(error))
