"""The controls that answer an `Ambiguity`."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QButtonGroup,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QRadioButton,
    QSpinBox,
    QWidget,
)

from explorer.formats.keywords import parse_options
from explorer.formats.options import Ambiguity, NeedsMachines, ReadOptions
from explorer.gui.widgets.basic import PlainLabel, describe, menu_text
from explorer.model.instance import MAX_CELLS

_ACROSS = 4
"""The most answers in a row."""
_LETTERS_ACROSS = 110


class Question(QWidget):
    """A reader's question, with controls that start at its likeliest answer."""

    changed = Signal(object)
    """Emitted with the question itself when its answer changes."""

    def __init__(self, ambiguity: Ambiguity) -> None:
        super().__init__()
        self.ambiguity = ambiguity
        self.grid = QGridLayout(self)
        self.grid.setContentsMargins(0, 0, 0, self.fontMetrics().height() // 2)
        self.grid.setColumnStretch(_ACROSS, 1)
        self.grid.addWidget(PlainLabel(_sentence(ambiguity.question)), 0, 0, 1, _ACROSS + 1)

    def applied_to(self, options: ReadOptions) -> ReadOptions:
        """The options with this answer. Raises `InputError` if what was typed is none."""
        raise NotImplementedError

    def announce(self) -> None:
        self.changed.emit(self)

    def spin_box(self, name: str, explanation: str, value: int, most: int) -> QSpinBox:
        box = QSpinBox(minimum=1, maximum=most, value=value)
        describe(box, name, explanation)
        box.valueChanged.connect(self.announce)
        return box

    def add_label(self, text: str, buddy: QWidget, row: int) -> None:
        label = PlainLabel(text, wrap=False)
        label.setBuddy(buddy)
        self.grid.addWidget(label, row, 0)


class _ChoiceQuestion(Question):
    """A radio button for each answer."""

    def __init__(self, ambiguity: Ambiguity) -> None:
        super().__init__(ambiguity)
        self.choices = QButtonGroup(self)
        longest = max(len(choice.label) for choice in ambiguity.choices)
        across = max(1, min(_ACROSS, _LETTERS_ACROSS // (longest + 4)))
        for number, choice in enumerate(ambiguity.choices):
            radio = QRadioButton(menu_text(_sentence(choice.label)))
            describe(radio, choice.label, f"As a command's flag: {choice.flags}")
            self.choices.addButton(radio, number)
            self.grid.addWidget(radio, 1 + number // across, number % across)
        self.choices.button(0).setChecked(True)
        self.setFocusProxy(self.choices.button(0))
        self.choices.idToggled.connect(self.announce)

    def applied_to(self, options: ReadOptions) -> ReadOptions:
        return self.ambiguity.choices[self.choices.checkedId()].applied_to(options)


class _CountQuestion(Question):
    """The number of machines of a list of times."""

    def __init__(self, ambiguity: Ambiguity) -> None:
        super().__init__(ambiguity)
        likeliest = ambiguity.likeliest.value
        self.machines = self.spin_box(
            "Machines", "The times that each job has", likeliest, MAX_CELLS
        )
        self.add_label("&Machines:", self.machines, 1)
        self.grid.addWidget(self.machines, 1, 1)
        self.setFocusProxy(self.machines)

    def applied_to(self, options: ReadOptions) -> ReadOptions:
        return replace(options, machines=self.machines.value())


class _LogQuestion(Question):
    """The machines for a log, and which of its jobs to keep."""

    def __init__(self, ambiguity: NeedsMachines) -> None:
        super().__init__(ambiguity)
        self.equal = QRadioButton("&Equal machines:")
        self.equal.setChecked(True)
        describe(self.equal, "Equal machines", "Each job takes its logged time on every machine")
        count = ambiguity.likeliest.value
        self.machines = self.spin_box("Machines", "How many equal machines", count, MAX_CELLS)
        self.unequal = QRadioButton("Machines with these &speeds:")
        describe(self.unequal, "Machines with speeds", "Speed 2 halves the logged time")
        self.speeds = QLineEdit("1, 2, 4")
        self.speeds.setEnabled(False)
        describe(self.speeds, "Speeds", "One number a machine, such as 1, 1.5, 4")
        jobs = ambiguity.jobs
        order = "counted in order of submission"
        self.first = self.spin_box("First job", f"The first job to keep, {order}", 1, jobs)
        self.last = self.spin_box("Last job", f"The last job to keep, {order}", jobs, jobs)
        span = QHBoxLayout()
        for widget in (self.first, PlainLabel("to", wrap=False), self.last):
            span.addWidget(widget, int(isinstance(widget, QSpinBox)))
        for place, control in enumerate((self.equal, self.machines, self.unequal, self.speeds)):
            self.grid.addWidget(control, 1 + place // 2, place % 2)
        self.add_label("&Jobs:", self.first, 3)
        self.grid.addLayout(span, 3, 1)
        self.setFocusProxy(self.machines)
        self.equal.toggled.connect(self.machines.setEnabled)
        self.unequal.toggled.connect(self.speeds.setEnabled)
        self.equal.toggled.connect(self.announce)
        self.speeds.textChanged.connect(self.announce)

    def applied_to(self, options: ReadOptions) -> ReadOptions:
        kept = (self.first.value(), self.last.value())
        if kept != (1, self.last.maximum()):
            options = replace(options, job_range=kept)
        if self.equal.isChecked():
            return replace(options, machines=self.machines.value())
        return replace(options, speeds=parse_options({"speeds": self.speeds.text()}).speeds)


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def question_for(ambiguity: Ambiguity) -> Question:
    if isinstance(ambiguity, NeedsMachines):
        return _LogQuestion(ambiguity)
    if ambiguity.option == "machines":
        return _CountQuestion(ambiguity)
    return _ChoiceQuestion(ambiguity)
