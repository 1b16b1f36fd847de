"""The import dialog's two tables: the file with a role over each column, and the instance."""

from functools import partial

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QComboBox

from explorer.formats.options import ROLES, SourceTable
from explorer.gui.widgets import theme
from explorer.gui.widgets.basic import Index, Table, choice, describe
from explorer.model.instance import Instance
from explorer.model.numbers import short_text

MOST_ROWS = 1000
MOST_COLUMNS = 100

_ROOT = QModelIndex()
_LONGEST_TEXT = 60
_RARE_ROLES = ("placed", "pinned", "draw_key", "palette_index")
"""Only our own files have these, so they are listed only where a column has one."""


class RoleTable(Table):
    """A file's first rows. The top row holds a list of roles for each column."""

    role_chosen = Signal(int, str)
    """The user gave the column at this place another role."""

    def __init__(self) -> None:
        self._cells = QStandardItemModel()
        super().__init__(self._cells)
        self._cells.setParent(self)
        self._source: SourceTable | None = None
        self.roles: list[QComboBox] = []
        self.setEditTriggers(Table.EditTrigger.NoEditTriggers)
        self.setSelectionMode(Table.SelectionMode.NoSelection)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollMode(Table.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        describe(self, "The file", "The file's first rows, with what each column holds")

    def show_source(self, source: SourceTable) -> None:
        """The lists are rebuilt only for other cells, so that the one in use keeps the focus."""
        old = self._source
        self._source = source
        if old is None or (old.headings, old.rows) != (source.headings, source.rows):
            self._fill(source)
        for place, box in enumerate(self.roles):
            role = source.roles[place] or "skip"
            box.setCurrentIndex(box.findData(role))
            colour = theme.muted() if role == "skip" else theme.ink()
            for row in range(1, self._cells.rowCount()):
                if item := self._cells.item(row, place):
                    item.setForeground(colour)

    def _fill(self, source: SourceTable) -> None:
        width = min(len(source.roles), MOST_COLUMNS)
        headed = any(source.headings)
        self._cells.clear()
        self._cells.appendRow([QStandardItem() for _ in range(width)])
        for number, row in enumerate([source.headings] * headed + [*source.rows]):
            items = [QStandardItem(text[:_LONGEST_TEXT]) for text in row[:width]]
            for item in items if headed and number == 0 else ():
                item.setFont(theme.bold())
            self._cells.appendRow(items)
        self.resizeColumnsToContents()
        self.roles = [self._role_list(source, place) for place in range(width)]
        for place, box in enumerate(self.roles):
            self.setIndexWidget(self._cells.index(0, place), box)
            self.setColumnWidth(place, max(self.columnWidth(place), box.sizeHint().width()))
            self.setRowHeight(0, box.sizeHint().height())

    def _role_list(self, source: SourceTable, place: int) -> QComboBox:
        shown = {
            label: role
            for role, label in ROLES.items()
            if role not in _RARE_ROLES or role in source.roles
        }
        box = choice(f"Role of column {place + 1}", shown, "What this column holds")
        box.setMaxVisibleItems(len(shown))
        box.activated.connect(partial(self._announce, place))
        return box

    def _announce(self, place: int, _: int) -> None:
        self.role_chosen.emit(place, self.roles[place].currentData())


class InstancePreview(QAbstractTableModel):
    """The first jobs and machines of an instance. The jobs' names head the rows."""

    _instance: Instance | None = None
    _fields: tuple[str, ...] = ()

    def show(self, instance: Instance | None) -> None:
        self.beginResetModel()
        self._instance = instance
        self._fields = ("Weight", "Release", *["Group"] * bool(instance and instance.groups))
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return min(len(self._instance.jobs), MOST_ROWS) if self._instance else 0

    def columnCount(self, parent: Index = _ROOT) -> int:
        if self._instance is None:
            return 0
        return len(self._fields) + min(len(self._instance.machines), MOST_COLUMNS)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        instance = self._instance
        if instance is None or role != Qt.ItemDataRole.DisplayRole:
            return None
        job = index.row()
        machine = index.column() - len(self._fields)
        if machine >= 0:
            return instance.cells.text(job, machine)[:_LONGEST_TEXT]
        value = getattr(instance, self._fields[index.column()].lower())[job]
        return value[:_LONGEST_TEXT] if isinstance(value, str) else short_text(value, 10)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> str | None:
        if self._instance is None or role != Qt.ItemDataRole.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return self._instance.jobs[section][:40]
        return (*self._fields, *self._instance.machines[:MOST_COLUMNS])[section][:40]
