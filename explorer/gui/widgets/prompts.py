"""Small forms that explain a bad entry in place and keep what was typed."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from explorer.gui.widgets.basic import ErrorLabel, PlainLabel, run_dialog
from explorer.model.errors import InputError

T = TypeVar("T")


class Prompt(QDialog, Generic[T]):
    """OK closes it only once `result` has returned without an `InputError`."""

    def __init__(self, parent: QWidget, title: str, question: str, result: Callable[[], T]) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(26 * self.fontMetrics().height())
        self._result = result
        self._answer: T | None = None
        self.form = QFormLayout()
        self.problem = ErrorLabel()
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.body = QVBoxLayout()
        self.body.addWidget(PlainLabel(question))
        self.body.addLayout(self.form)
        layout = QVBoxLayout(self)
        layout.addLayout(self.body, 1)
        layout.addWidget(self.problem)
        layout.addWidget(buttons)

    def add(self, label: str, field: QWidget) -> None:
        field.setAccessibleName(label.replace("&", ""))
        self.form.addRow(label, field)
        if self.form.rowCount() == 1:
            field.setFocus()

    def event(self, event: QEvent) -> bool:
        handled = super().event(event)
        # Qt does not make a window taller for text that wraps, and would cut off its last lines.
        if event.type() == QEvent.Type.LayoutRequest and (layout := self.layout()):
            needed = layout.totalMinimumHeightForWidth(self.width())
            self.resize(self.width(), max(self.height(), needed))
        return handled

    def accept(self) -> None:
        try:
            self._answer = self._result()
        except InputError as error:
            self.problem.say(str(error))
        else:
            super().accept()

    def ask(self) -> T | None:
        """What `result` returned, or None if the user cancels."""
        run_dialog(self)
        return self._answer


def ask_entry(
    parent: QWidget,
    title: str,
    question: str,
    text: str,
    use: Callable[[str], T],
    label: str = "&Value",
) -> T | None:
    """Ask for one entry, and return what `use` makes of it."""
    field = QLineEdit(text)
    field.selectAll()
    prompt = Prompt(parent, title, question, lambda: use(field.text()))
    prompt.add(label, field)
    return prompt.ask()
