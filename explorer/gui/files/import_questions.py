"""The controls that answer an `Ambiguity`."""

from typing import Any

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

from explorer.formats.options import Ambiguity, NeedsMachines
from explorer.gui.widgets.basic import PlainLabel, describe, menu_text
from explorer.model.instance import MAX_CELLS


class Question(QWidget):
    changed = Signal(object)

    def __init__(self, ambiguity: Ambiguity) -> None:
        super().__init__()
        self.ambiguity = ambiguity
        self.grid = QGridLayout(self)
        self.grid.setContentsMargins(0, 0, 0, self.fontMetrics().height() // 2)
        self.grid.setColumnStretch(2, 1)
        self.grid.addWidget(PlainLabel(_sentence(ambiguity.question)), 0, 0, 1, 3)

    def answer(self) -> dict[str, Any]:
        """Keywords for `parse_options`."""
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
    def __init__(self, ambiguity: Ambiguity) -> None:
        super().__init__(ambiguity)
        self.choices = QButtonGroup(self)
        across = 3 if max(len(choice.label) for choice in ambiguity.choices) < 28 else 2
        for number, choice in enumerate(ambiguity.choices):
            radio = QRadioButton(menu_text(_sentence(choice.label)))
            describe(radio, choice.label, f"As a command's flag: {choice.flags}")
            self.choices.addButton(radio, number)
            self.grid.addWidget(radio, 1 + number // across, number % across)
        self.choices.button(0).setChecked(True)
        self.setFocusProxy(self.choices.button(0))
        self.choices.idToggled.connect(self.announce)

    def answer(self) -> dict[str, Any]:
        return {self.ambiguity.option: self.ambiguity.choices[self.choices.checkedId()].value}


class _CountQuestion(Question):
    def __init__(self, ambiguity: Ambiguity) -> None:
        super().__init__(ambiguity)
        likeliest = int(ambiguity.choices[0].argument)
        self.machines = self.spin_box(
            "Machines", "The times that each job has", likeliest, MAX_CELLS
        )
        self.add_label("&Machines:", self.machines, 1)
        self.grid.addWidget(self.machines, 1, 1)
        self.setFocusProxy(self.machines)

    def answer(self) -> dict[str, Any]:
        return {"machines": self.machines.value()}


class _LogQuestion(Question):
    def __init__(self, ambiguity: NeedsMachines) -> None:
        super().__init__(ambiguity)
        self.equal = QRadioButton("&Equal machines:")
        self.equal.setChecked(True)
        describe(self.equal, "Equal machines", "Each job takes its logged time on every machine")
        self.machines = self.spin_box("Machines", "How many equal machines", 4, MAX_CELLS)
        self.unequal = QRadioButton("Machines with these &speeds:")
        describe(self.unequal, "Machines with speeds", "Speed 2 halves the logged time")
        self.speeds = QLineEdit("1, 2, 4")
        self.speeds.setEnabled(False)
        describe(self.speeds, "Speeds", "One number a machine, such as 1, 1.5, 4")
        jobs, order = ambiguity.jobs, "counted in order of submission"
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

    def answer(self) -> dict[str, Any]:
        jobs = {"job_range": (self.first.value(), self.last.value())}
        if self.equal.isChecked():
            return {"machines": self.machines.value(), **jobs}
        return {"speeds": self.speeds.text(), **jobs}


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def question_for(ambiguity: Ambiguity) -> Question:
    if isinstance(ambiguity, NeedsMachines):
        return _LogQuestion(ambiguity)
    return (_CountQuestion if ambiguity.option == "machines" else _ChoiceQuestion)(ambiguity)
