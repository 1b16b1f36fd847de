"""The instance as a Qt table, with an empty last row in which a new job is typed."""

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt

from explorer.formats.clipboard import FIRST_MACHINE
from explorer.gui.state.document import Document
from explorer.gui.state.entries import Draft, cell_name, group_column, heading, text_at
from explorer.gui.widgets.basic import Index, tip
from explorer.model.notation import abridged
from explorer.model.numbers import short_text

_Role = Qt.ItemDataRole
_TEXT_ROLES = {role.value for role in (_Role.DisplayRole, _Role.EditRole, _Role.AccessibleTextRole)}
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
_MEANINGS = {
    "Job": "The job's name.",
    "Weight": "w: what each unit of time until the job completes costs.",
    "Release": "r: when the job arrives.",
    "Group": "Any text. Jobs can be coloured by their group.",
}
_NEW_JOB = "Type in this row to add a job."


class InstanceModel(QAbstractTableModel):
    """Shows the document's cells and drafts, and hands typed text to it."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.instance = document.instance
        self.shows_groups = False
        """Once the group column is shown, it stays until another instance is opened."""
        self.resizing = False
        """While rows come and go, Qt moves the cursor in ways that the user did not ask for."""
        self._rows = 1
        self._columns = group_column(self.instance)
        document.replaced.connect(self._hide_groups)
        document.changed.connect(self._follow)
        document.drafts_changed.connect(self._show_group_drafts)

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
            if section >= len(self.instance.jobs):
                return "+" if role in _TEXT_ROLES else _NEW_JOB
            return section + 1 if role in _TEXT_ROLES else "Drag to reorder."
        name = heading(self.instance, section)
        if role in _TEXT_ROLES:
            return name
        if self.is_time(section):
            return tip(f"Processing times on {name}. Double-click to rename, or drag to reorder.")
        return tip(_MEANINGS[name])

    def data(self, index: Index, role: int = 0) -> str | None:
        row = index.row()
        column = index.column()
        if role in _TEXT_ROLES:
            return self.text(row, column)
        return tip(self._summary(row, column)) if role == _Role.ToolTipRole else None

    def setData(self, index: Index, value: object, role: int = 0) -> bool:
        self.document.enter((index.row(), index.column()), str(value))
        return self.draft(index.row(), index.column()) is None

    def draft(self, row: int, column: int) -> Draft | None:
        return self.document.drafts.get((row, column))

    def text(self, row: int, column: int) -> str:
        """What the cell shows: its draft, or else its value."""
        draft = self.draft(row, column)
        return draft.text if draft else text_at(self.instance, row, column)

    def is_time(self, column: int) -> bool:
        return FIRST_MACHINE <= column < group_column(self.instance)

    def show_groups(self) -> None:
        self.shows_groups = True
        self._follow()

    def _show_group_drafts(self) -> None:
        if any(column >= self._columns for _, column in self.document.drafts):
            self.show_groups()

    def _hide_groups(self) -> None:
        self.shows_groups = False

    def _summary(self, row: int, column: int) -> str:
        if row >= len(self.instance.jobs):
            return _NEW_JOB
        if draft := self.draft(row, column):
            return draft.problem
        if not self.is_time(column):
            return self.text(row, column)
        where = cell_name(self.instance, (row, column))
        cell = self.instance.cells.at(row, column - FIRST_MACHINE)
        if cell is None:
            return f"{where}: cannot run"
        moments = f"mean {short_text(cell.mean)}, CV² {short_text(cell.cv2)}"
        return f"{where}: {abridged(cell, 200)}\n{moments}"

    def _follow(self) -> None:
        """Grow or shrink at the end and repaint, which keeps the selection and the scrolling."""
        old = self.instance
        self.instance = self.document.instance
        self.shows_groups = self.shows_groups or bool(self.instance.groups)
        self.resizing = True
        self._resize(len(self.instance.jobs) + 1, group_column(self.instance) + self.shows_groups)
        self.resizing = False
        if old.machines != self.instance.machines:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self._columns - 1)
        if len(old.jobs) != len(self.instance.jobs):
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self._rows - 1)
        self.dataChanged.emit(self.index(0, 0), self.index(self._rows - 1, self._columns - 1))

    def _resize(self, rows: int, columns: int) -> None:
        top = QModelIndex()
        if rows > self._rows:
            self.beginInsertRows(top, self._rows, rows - 1)
            self._rows = rows
            self.endInsertRows()
        elif rows < self._rows:
            self.beginRemoveRows(top, rows, self._rows - 1)
            self._rows = rows
            self.endRemoveRows()
        if columns > self._columns:
            self.beginInsertColumns(top, self._columns, columns - 1)
            self._columns = columns
            self.endInsertColumns()
        elif columns < self._columns:
            self.beginRemoveColumns(top, columns, self._columns - 1)
            self._columns = columns
            self.endRemoveColumns()
