"""The editor's grid: its selection, headers and keys."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import (
    QItemSelection,
    QItemSelectionModel,
    QItemSelectionRange,
    QPoint,
    QSignalBlocker,
    Qt,
    Signal,
)
from PySide6.QtGui import QFontMetrics, QKeyEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QWidget

from explorer.formats.clipboard import FIRST_MACHINE
from explorer.gui import theme
from explorer.gui.table.model import InstanceModel, text_at
from explorer.gui.widgets import Table
from explorer.model.arrays import Flags

_Select = QItemSelectionModel.SelectionFlag
_SAMPLED_ROWS = 20


class InstanceView(Table):
    clear_wanted = Signal()
    dragged = Signal(Qt.Orientation, int, int)
    """A row or a column was dragged by its header from one place to another."""

    def __init__(self, model: InstanceModel) -> None:
        super().__init__(model)
        self.cells = model
        self.setAccessibleName("Jobs and their times on each machine")
        self.setHorizontalScrollMode(Table.ScrollMode.ScrollPerPixel)
        self.setEditTriggers(
            Table.EditTrigger.DoubleClicked
            | Table.EditTrigger.EditKeyPressed
            | Table.EditTrigger.AnyKeyPressed
        )
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSectionsMovable(True)
            header.setHighlightSections(False)
            header.sectionMoved.connect(self._section_moved)

    @property
    def rows(self) -> list[int]:
        """The rows that the selection touches."""
        return _union(range(part.top(), part.bottom() + 1) for part in self._parts)

    @property
    def columns(self) -> list[int]:
        return _union(range(part.left(), part.right() + 1) for part in self._parts)

    @property
    def machines(self) -> list[int]:
        return [column - FIRST_MACHINE for column in self.columns if column >= FIRST_MACHINE]

    @property
    def chosen(self) -> Flags:
        """Whether each cell of the table is selected."""
        chosen = np.zeros((self.cells.rowCount(), self.cells.columnCount()), bool)
        for part in self._parts:
            chosen[part.top() : part.bottom() + 1, part.left() : part.right() + 1] = True
        return chosen

    @property
    def _parts(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(number) for number in range(selection.count())]

    def select_block(self, rows: range, columns: range) -> None:
        first, last = self.cells.index(rows[0], columns[0]), self.cells.index(rows[-1], columns[-1])
        self.selectionModel().setCurrentIndex(first, _Select.NoUpdate)
        self.selectionModel().select(QItemSelection(first, last), _Select.ClearAndSelect)

    def select_under(self, part: QWidget, at: QPoint) -> None:
        """A right click on a header outside the selection selects that row or column."""
        if part is self.horizontalHeader() and self.columnAt(at.x()) not in self.columns:
            self.selectColumn(self.columnAt(at.x()))
        elif part is self.verticalHeader() and self.rowAt(at.y()) not in self.rows:
            self.selectRow(self.rowAt(at.y()))

    def type_into(self, row: int, column: int) -> None:
        self.setFocus()
        self.setCurrentIndex(self.cells.index(row, column))
        self.edit(self.currentIndex())

    def finish_typing(self) -> None:
        """Take in an entry that is still being typed."""
        editor = self.indexWidget(self.currentIndex())
        if editor is not None:
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def fit_columns(self) -> None:
        """Make each column as wide as its first entries need, and share out any spare room."""
        instance, metrics = self.cells.instance, QFontMetrics(theme.bold().resolve(self.font()))
        rows, em, widths = range(min(_SAMPLED_ROWS, len(instance.jobs))), metrics.height(), []
        for column in range(min(self.cells.columnCount(), 200)):
            heading = str(self.cells.headerData(column, Qt.Orientation.Horizontal))
            longest = max((text_at(instance, row, column) for row in rows), key=len, default="")
            wanted = max(
                metrics.horizontalAdvance(longest[:60]),
                self.fontMetrics().horizontalAdvance(heading),
            )
            widths.append(min(wanted + em * (0.7 if column else 1.5), 13 * em))
        spare = max(0.0, self.viewport().width() - sum(widths)) / (len(widths) - FIRST_MACHINE)
        for column, width in enumerate(widths):
            self.setColumnWidth(column, int(width + min(spare, 6 * em) * (column >= FIRST_MACHINE)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, editing = event.key(), self.state() == Table.State.EditingState
        if key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.clear_wanted.emit()
        elif key == Qt.Key.Key_Escape:
            self.cells.drop_drafts()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not editing:
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)
            event.accept()  # At the table's edge an arrow must not step the replay instead.

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """As in a spreadsheet, Enter moves down, unless the entry needs mending."""
        super().closeEditor(editor, hint)
        here = self.currentIndex()
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache and here.isValid():
            below = here.siblingAtRow(here.row() + 1)
            if below.isValid() and not self.cells.draft(here.row(), here.column()):
                self.setCurrentIndex(below)

    def _section_moved(self, section: int, source: int, target: int) -> None:
        header = self.sender()
        if isinstance(header, QHeaderView):
            with QSignalBlocker(header):  # The instance moves; the header keeps its order.
                header.moveSection(target, source)
            self.dragged.emit(header.orientation(), source, target)


def _union(ranges: Iterable[range]) -> list[int]:
    return sorted({number for each in ranges for number in each})
