"""The instance as a Qt table: name, weight, release, and then a column a machine."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Signal

from explorer.formats.clipboard import FIRST_MACHINE, NAME, WEIGHT, set_text
from explorer.formats.options import Ambiguity
from explorer.gui.state.document import Document
from explorer.gui.widgets.basic import Index, tip
from explorer.model.errors import InputError
from explorer.model.instance import Instance
from explorer.model.numbers import exact_text, short_text

_Role = Qt.ItemDataRole
_TEXT_ROLES = {role.value for role in (_Role.DisplayRole, _Role.EditRole, _Role.AccessibleTextRole)}
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
_HEADINGS = {
    "Job": "The job's name.",
    "Weight": "w: what each unit of time until the job completes costs.",
    "Release": "r: when the job arrives.",
}


class Draft(NamedTuple):
    """An entry that was not accepted. It stays in its cell until it is mended or dropped."""

    text: str
    problem: str


class InstanceModel(QAbstractTableModel):
    drafts_changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.instance = document.instance
        self.drafts: dict[tuple[int, int | str], Draft] = {}
        """By the job's draw key and the column, so that a draft moves with its job and machine."""
        self._rows, self._columns = 0, FIRST_MACHINE + len(self.instance.machines)
        document.replaced.connect(self.drop_drafts)
        document.changed.connect(self._follow)

    def rowCount(self, parent: Index = QModelIndex()) -> int:
        return self._rows

    def columnCount(self, parent: Index = QModelIndex()) -> int:
        return self._columns

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        if role not in _TEXT_ROLES and role != _Role.ToolTipRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return section + 1 if role in _TEXT_ROLES else "Drag to reorder."
        name = (*_HEADINGS, *self.instance.machines, "")[min(section, self._last_column + 1)]
        if role in _TEXT_ROLES:
            return name
        machine = f"Processing times on {name}. Double-click to rename, or drag to reorder."
        return tip(_HEADINGS[name] if section < FIRST_MACHINE else machine)

    def data(self, index: Index, role: int = 0) -> str | None:
        if role not in _TEXT_ROLES and role != _Role.ToolTipRole:
            return None
        row, column = index.row(), index.column()
        if row >= len(self.instance.jobs) or column > self._last_column:
            return None  # Qt may ask while the table is still shrinking.
        draft = self.draft(row, column)
        if role == _Role.ToolTipRole:
            return tip(draft.problem if draft else self._summary(row, column))
        return draft.text if draft else text_at(self.instance, row, column)

    def setData(self, index: Index, value: object, role: int = 0) -> bool:
        row, column, text = index.row(), index.column(), str(value)
        place, old = self._place(row, column), self.instance
        self.drafts.pop(place, None)
        try:
            if text != text_at(old, row, column):
                self._document.commit(f"edit {old.jobs[row]}", set_text(old, row, column, text))
        except Ambiguity as error:
            way = "without a comma" if error.option == "decimal" else "as a number"
            self.drafts[place] = Draft(text, f"{error.question} Write it {way}.")
        except InputError as error:
            self.drafts[place] = Draft(text, str(error))
        self.drafts_changed.emit()
        return place not in self.drafts

    def draft(self, row: int, column: int) -> Draft | None:
        return self.drafts.get(self._place(row, column)) if self.drafts else None

    def drop_drafts(self) -> None:
        self.drafts.clear()
        self.drafts_changed.emit()

    @property
    def _last_column(self) -> int:
        return FIRST_MACHINE + len(self.instance.machines) - 1

    def _place(self, row: int, column: int) -> tuple[int, int | str]:
        key = int(self.instance.draw_key[row])
        return key, column if column < FIRST_MACHINE else self.instance.machines[
            column - FIRST_MACHINE
        ]

    def _summary(self, row: int, column: int) -> str:
        instance = self.instance
        if column < FIRST_MACHINE:
            return instance.jobs[row] if column == 0 else ""
        where = f"{instance.jobs[row]} on {instance.machines[column - FIRST_MACHINE]}"
        cell = instance.cells.at(row, column - FIRST_MACHINE)
        if cell is None:
            return f"{where}: cannot run"
        moments = f"mean {short_text(cell.mean)}, CV² {short_text(cell.cv2)}"
        return f"{where}: {str(cell)[:200]}\n{moments}"

    def _follow(self) -> None:
        """Grow or shrink at the end and repaint, which keeps the selection and the scrolling."""
        old, self.instance = self.instance, self._document.instance
        self._resize(len(self.instance.jobs), self._last_column + 1)
        if old.machines != self.instance.machines:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self._last_column)
        if self.drafts:
            self._drop_outdated(old)
        self.dataChanged.emit(self.index(0, 0), self.index(self._rows - 1, self._columns - 1))

    def _drop_outdated(self, old: Instance) -> None:
        """A draft goes when its cell does, or gets another value."""
        for place in list(self.drafts):
            if _text_of(old, *place) != _text_of(self.instance, *place):
                del self.drafts[place]
        self.drafts_changed.emit()

    def _resize(self, rows: int, columns: int) -> None:
        top = QModelIndex()
        if rows != self._rows:
            grows, (first, last) = rows > self._rows, sorted((rows, self._rows))
            (self.beginInsertRows if grows else self.beginRemoveRows)(top, first, last - 1)
            self._rows = rows
            (self.endInsertRows if grows else self.endRemoveRows)()
        if columns != self._columns:
            grows, (first, last) = columns > self._columns, sorted((columns, self._columns))
            (self.beginInsertColumns if grows else self.beginRemoveColumns)(top, first, last - 1)
            self._columns = columns
            (self.endInsertColumns if grows else self.endRemoveColumns)()


def text_at(instance: Instance, row: int, column: int) -> str:
    if column >= FIRST_MACHINE:
        return instance.cells.text(row, column - FIRST_MACHINE)
    if column == NAME:
        return instance.jobs[row]
    return exact_text((instance.weight if column == WEIGHT else instance.release)[row])


def _text_of(instance: Instance, key: int, column: int | str) -> str | None:
    rows = np.flatnonzero(instance.draw_key == key)
    if not len(rows) or (isinstance(column, str) and column not in instance.machines):
        return None
    number = FIRST_MACHINE + instance.machines.index(column) if isinstance(column, str) else column
    return text_at(instance, int(rows[0]), number)
