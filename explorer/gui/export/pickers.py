"""The controls that choose among an instance's names: its machines, and its jobs' colours."""

import csv
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import (
    QColorDialog,
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QSizePolicy,
    QWidget,
    QWidgetAction,
)

from explorer.figures.colours import ALL_OTHERS
from explorer.gui.widgets.basic import button, describe
from explorer.model.errors import InputError, quoted

_CHECKED = Qt.CheckState.Checked
_UNCHECKED = Qt.CheckState.Unchecked
_OTHERS_LABEL = "All other jobs"
_LISTED_AT_ONCE = 12
_MOST_LISTED = 2000
"""Any further name can still be typed."""


class MachinesField(QWidget):
    """The machines to draw, typed in order or ticked in a list. None at all means all."""

    changed = Signal()

    def __init__(self, machines: Sequence[str]) -> None:
        super().__init__()
        self._machines = machines
        self.line = QLineEdit(placeholderText=f"all {len(machines):,}", clearButtonEnabled=True)
        self.line.setMaxLength(2**31 - 1)
        describe(self.line, "Machines", "Names with commas between them, from top to bottom")
        self.opener = button("Choose…", "Tick the machines in a list", self._open_list)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.line)
        layout.addWidget(self.opener)
        self.setFocusProxy(self.line)
        self.line.textChanged.connect(self.changed)

    def get(self) -> Any:
        names = self._typed()
        known = set(self._machines)
        for name in names:
            if name not in known:
                raise InputError(f"There is no machine {quoted(name)}.")
        return names

    def put(self, value: Any) -> None:
        """Names that the instance has lost since they were saved are dropped."""
        known = set(self._machines)
        self.line.setText(", ".join(_csv_cell(name) for name in value if name in known))

    def _typed(self) -> list[str]:
        line = " ".join(self.line.text().splitlines())
        try:
            cells = next(csv.reader([line], skipinitialspace=True))
        except csv.Error:
            raise InputError("Use names with commas between them.") from None
        return [cell.strip() for cell in cells if cell.strip()]

    def _open_list(self) -> None:
        """Drop down a list of tick boxes. A menu that lasted would break the form's tab order."""
        ticks = QListWidget()
        describe(ticks, "Machines to draw", "They are drawn in the order that you tick them")
        ticks.addItems(["All machines", *self._machines])
        self._show_ticks(ticks)
        height = min(ticks.count(), _LISTED_AT_ONCE) * ticks.sizeHintForRow(0)
        ticks.setFixedSize(self.width(), height + 2 * ticks.frameWidth())
        ticks.itemChanged.connect(self._follow_tick)
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        holder = QWidgetAction(menu)
        holder.setDefaultWidget(ticks)
        menu.addAction(holder)
        menu.popup(self.mapToGlobal(self.rect().bottomLeft()))
        ticks.setFocus()

    def _show_ticks(self, ticks: QListWidget) -> None:
        chosen = set(self._typed())
        states = [not chosen, *(name in chosen for name in self._machines)]
        with QSignalBlocker(ticks):
            for row, ticked in enumerate(states):
                ticks.item(row).setCheckState(_CHECKED if ticked else _UNCHECKED)

    def _follow_tick(self, item: QListWidgetItem) -> None:
        ticks = item.listWidget()
        names = [name for name in self._typed() if name != item.text()]
        if item.checkState() == _CHECKED:
            names.append(item.text())
        self.put(names if ticks.row(item) else [])
        self._show_ticks(ticks)


def _csv_cell(name: str) -> str:
    return '"{}"'.format(name.replace('"', '""')) if "," in name or '"' in name else name


class ColoursField(QWidget):
    """Own colours for jobs, groups and curves, by name."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._names: Sequence[str] = ()
        self._colours: dict[str, str] = {}
        self.name = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.name.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        describe(self.name, "Name", "The job, group or curve to give a colour of your own")
        self.choose = button("Colour…", "Choose its colour", self._choose)
        self.list = QListWidget()
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        describe(self.list, "Own colours", "Double-click one to change it")
        self.remove = button("Remove", "Go back to the automatic colour", self._remove)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.name, 0, 0)
        layout.addWidget(self.choose, 0, 1)
        layout.addWidget(self.list, 1, 0)
        layout.addWidget(self.remove, 1, 1, Qt.AlignmentFlag.AlignTop)
        layout.setColumnStretch(0, 1)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.setFocusProxy(self.name)
        self.name.currentTextChanged.connect(self._offer_choice)
        self.list.itemDoubleClicked.connect(self._change_marked)
        self.put(())

    def get(self) -> Any:
        return dict(self._colours)

    def put(self, value: Any) -> None:
        self._colours = dict(value)
        self.list.clear()
        for name, colour in self._colours.items():
            swatch = QPixmap(32, 32)
            swatch.fill(QColor(colour))
            icon = QIcon(swatch)
            icon.addPixmap(swatch, QIcon.Mode.Selected)  # Qt would tint the marked row's.
            item = QListWidgetItem(icon, _label(name), self.list)
            item.setData(Qt.ItemDataRole.AccessibleDescriptionRole, colour)
        self.list.setCurrentRow(len(self._colours) - 1)
        rows = min(len(self._colours), 4)
        self.list.setFixedHeight(rows * max(0, self.list.sizeHintForRow(0)) + 8)
        self.list.setVisible(bool(self._colours))
        self.remove.setVisible(bool(self._colours))
        self.changed.emit()

    def offer(self, names: Sequence[str]) -> None:
        """List the names that can take a colour. `ALL_OTHERS` stands for all other jobs."""
        if names is not self._names:
            self._names = names
            self.name.clear()
            self.name.addItems([_label(name) for name in names[:_MOST_LISTED]])

    def _named(self) -> str | None:
        """The name in the box as the setting has it, or None if nothing is called that."""
        name = self.name.currentText().strip()
        if name in self._names:
            return name
        return ALL_OTHERS if name == _OTHERS_LABEL else None

    def _offer_choice(self) -> None:
        self.choose.setEnabled(self._named() is not None)

    def _choose(self) -> None:
        if name := self._named():
            self._ask_colour(name)

    def _change_marked(self) -> None:
        self._ask_colour(list(self._colours)[self.list.currentRow()])

    def _ask_colour(self, name: str) -> None:
        colour = QColorDialog.getColor(QColor(self._colours.get(name, "#56b4e9")), self, "Colour")
        if colour.isValid():
            self.put(self._colours | {name: colour.name()})

    def _remove(self) -> None:
        marked = list(self._colours)[self.list.currentRow()]
        self.name.setFocus()  # The button may be about to go.
        self.put({name: colour for name, colour in self._colours.items() if name != marked})


def _label(name: str) -> str:
    return _OTHERS_LABEL if name == ALL_OTHERS else name
