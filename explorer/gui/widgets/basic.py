"""Small widgets and prompts that show users' text as text, never as markup."""

import html
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QAbstractItemModel, QEvent, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QFileDialog,
    QHeaderView,
    QLabel,
    QMessageBox,
    QPushButton,
    QTableView,
    QWidget,
)

from explorer.gui.widgets import theme

Index = QModelIndex | QPersistentModelIndex


class PlainLabel(QLabel):
    """A label that never reads its text as markup."""

    def __init__(self, text: str = "", wrap: bool = True, bold: bool = False) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.setText(text)
        if bold:
            self.setFont(theme.bold())

    def say(self, text: str) -> None:
        """Show `text`, and take no room without any."""
        self.setText(text)
        self.setVisible(bool(text))


class ErrorLabel(PlainLabel):
    """Hidden until it has something to `say`."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Problem")
        self.hide()

    def say(self, text: str) -> None:
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.WindowText, QColor(theme.alarm()))
        self.setPalette(palette)
        super().say(text)


class Table(QTableView):
    """Compact rows of one height, which stay quick however many they are."""

    def __init__(self, model: QAbstractItemModel) -> None:
        super().__init__(wordWrap=False)
        self.setTabKeyNavigation(False)
        self.setModel(model)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self._fit_rows()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._fit_rows()
        super().changeEvent(event)

    def _fit_rows(self) -> None:
        self.verticalHeader().setMinimumSectionSize(0)
        self.verticalHeader().setDefaultSectionSize(round(1.5 * self.fontMetrics().height()))


class RowList(Table):
    """A table from which one row is picked."""

    def __init__(self, model: QAbstractItemModel, name: str, explanation: str) -> None:
        super().__init__(model)
        self.setShowGrid(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        describe(self, name, explanation)


def tip(text: str) -> str:
    """`text` for a tooltip, which would otherwise read a name such as <b> as markup."""
    lines = "\n".join(textwrap.fill(line, 70) for line in text.splitlines())
    return f"<qt><p style='white-space: pre'>{html.escape(lines)}</p></qt>" if text else ""


def menu_text(text: str) -> str:
    """`text` for a menu or a button, which would otherwise read & as a mnemonic."""
    return text.replace("&", "&&")


def describe(widget: QWidget, name: str, explanation: str = "") -> None:
    """Give a control its accessible name and its tooltip."""
    widget.setAccessibleName(name)
    widget.setToolTip(tip(explanation or name))


def button(text: str, explanation: str, action: Callable[[], object]) -> QPushButton:
    result = QPushButton(text, autoDefault=False)
    describe(result, text.replace("&", ""), explanation)
    result.clicked.connect(lambda: action())
    return result


def choice(name: str, options: Mapping[str, object], explanation: str = "") -> QComboBox:
    """A drop-down list of labels, each with its value as `currentData`."""
    result = QComboBox()
    describe(result, name, explanation)
    for label, value in options.items():
        result.addItem(label, value)
    return result


def run_dialog(dialog: QDialog) -> bool:
    """Show a modal dialog, and free it once the caller has read its fields."""
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted


def tell(parent: QWidget | None, title: str, text: str, details: str = "") -> None:
    """Report a problem."""
    box = _box(parent, QMessageBox.Icon.Warning, title, text)
    box.setDetailedText(details)
    box.addButton(QMessageBox.StandardButton.Ok)
    run_dialog(box)


def ask(parent: QWidget | None, title: str, text: str, answers: Sequence[str]) -> str:
    """One of `answers`. The first is the default, and the last is also given by Escape."""
    box = _box(parent, QMessageBox.Icon.Question, title, text)
    roles = [QMessageBox.ButtonRole.AcceptRole] * (len(answers) - 1)
    roles.append(QMessageBox.ButtonRole.RejectRole)
    buttons = [box.addButton(*pair) for pair in zip(_with_mnemonics(answers), roles, strict=True)]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    run_dialog(box)
    clicked = box.clickedButton()
    return next((a for a, b in zip(answers, buttons, strict=True) if b is clicked), answers[-1])


def _with_mnemonics(texts: Sequence[str]) -> Iterator[str]:
    taken = {" "}
    for text in texts:
        place = next((i for i, letter in enumerate(text.lower()) if letter not in taken), 0)
        taken.add(text[place].lower())
        yield f"{text[:place]}&{text[place:]}"


def _box(parent: QWidget | None, icon: QMessageBox.Icon, title: str, text: str) -> QMessageBox:
    box = QMessageBox(icon, title, text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def choose_to_open(parent: QWidget, title: str, folder: Path, filters: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(folder), filters)
    return Path(name) if name else None


def choose_to_save(
    parent: QWidget, title: str, suggestion: Path, kinds: Mapping[str, str]
) -> Path | None:
    """A path with one of the endings in `kinds`, such as {".pdf": "PDF"}."""
    filters = {f"{label} (*{ending})": ending for ending, label in kinds.items()}
    first = next((key for key, ending in filters.items() if ending == suggestion.suffix), "")
    name, chosen = QFileDialog.getSaveFileName(
        parent, title, str(suggestion), ";;".join(filters), first
    )
    if not name:
        return None
    path = Path(name)
    if path.suffix.lower() in kinds:
        return path
    # The file dialog has not asked about the name with its ending.
    path = path.with_name(path.name + filters.get(chosen, next(iter(kinds))))
    question = f"{path.name} already exists. Replace it?"
    if path.exists() and ask(parent, title, question, ("Replace", "Cancel")) == "Cancel":
        return None
    return path
