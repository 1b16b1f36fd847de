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
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QWidget

from explorer.formats.clipboard import FIRST_MACHINE
from explorer.gui.table.model import InstanceModel
from explorer.gui.table.names import Headings
from explorer.gui.table.widths import column_widths
from explorer.gui.widgets.basic import Index, Table
from explorer.model.arrays import Flags

_Select = QItemSelectionModel.SelectionFlag
_Hint = QAbstractItemDelegate.EndEditHint
_Key = Qt.Key

ENTER_KEYS = (_Key.Key_Return, _Key.Key_Enter)
_TAB_KEYS = (_Key.Key_Tab, _Key.Key_Backtab)
_MOVING_KEYS = (
    _Key.Key_Up,
    _Key.Key_Down,
    _Key.Key_Left,
    _Key.Key_Right,
    _Key.Key_Home,
    _Key.Key_End,
)
_CONTROL = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.MetaModifier
"""On macOS, Qt calls the Control key Meta."""


class InstanceView(Table):
    """Moves as a spreadsheet does: Tab goes across, and Enter down to where the Tabs began."""

    clear_wanted = Signal()
    drop_wanted = Signal()
    """Esc was pressed outside an entry."""
    dragged = Signal(Qt.Orientation, int, int)
    """A row or a column was dragged by its header from one place to another."""

    def __init__(self, model: InstanceModel) -> None:
        super().__init__(model)
        self.cells = model
        self._tabbed_from: int | None = None
        """The column in which the present run of Tabs along a row began."""
        self.setAccessibleName("Jobs and their times on each machine")
        self.setHorizontalHeader(Headings(model, self))
        self.setHorizontalScrollMode(Table.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(True)
        self.setEditTriggers(
            Table.EditTrigger.DoubleClicked
            | Table.EditTrigger.EditKeyPressed
            | Table.EditTrigger.AnyKeyPressed
        )
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSectionsMovable(True)
            header.setHighlightSections(False)
            header.sectionMoved.connect(self._section_moved)
        model.document.finishing.connect(self.finish_typing)

    @property
    def rows(self) -> list[int]:
        """The jobs that the selection touches."""
        jobs = len(self.cells.instance.jobs)
        return _union(range(part.top(), min(part.bottom() + 1, jobs)) for part in self._parts)

    @property
    def columns(self) -> list[int]:
        return _union(range(part.left(), part.right() + 1) for part in self._parts)

    @property
    def machines(self) -> list[int]:
        return [column - FIRST_MACHINE for column in self.columns if self.cells.is_time(column)]

    @property
    def rows_in_view(self) -> range:
        """The jobs that can be seen without scrolling."""
        first = max(self.rowAt(0), 0)
        count = self.viewport().height() // self.verticalHeader().defaultSectionSize() + 2
        return range(first, min(first + count, len(self.cells.instance.jobs)))

    @property
    def chosen(self) -> Flags:
        """Whether each cell of each job is selected."""
        chosen = np.zeros((len(self.cells.instance.jobs), self.cells.columnCount()), bool)
        for part in self._parts:
            chosen[part.top() : part.bottom() + 1, part.left() : part.right() + 1] = True
        return chosen

    @property
    def _parts(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        if selection.isEmpty() and self.currentIndex().isValid():
            return [QItemSelectionRange(self.currentIndex())]
        return [selection.at(number) for number in range(selection.count())]

    def select_block(self, rows: range, columns: range) -> None:
        first = self.cells.index(rows[0], columns[0])
        last = self.cells.index(rows[-1], columns[-1])
        self.selectionModel().setCurrentIndex(first, _Select.NoUpdate)
        self.selectionModel().select(QItemSelection(first, last), _Select.ClearAndSelect)

    def select_in_column(self, rows: list[int], column: int) -> None:
        self.go_to(rows[0], column)
        selection = QItemSelection()
        for run in np.split(np.array(rows), np.flatnonzero(np.diff(rows) > 1) + 1):
            first, last = (self.cells.index(int(row), column) for row in run[[0, -1]])
            selection.select(first, last)
        self.selectionModel().select(selection, _Select.ClearAndSelect)

    def select_under(self, part: QWidget, at: QPoint) -> None:
        """A right click on a header outside the selection selects that row or column."""
        if part is self.horizontalHeader() and self.columnAt(at.x()) not in self.columns:
            self.selectColumn(self.columnAt(at.x()))
        elif part is self.verticalHeader() and self.rowAt(at.y()) not in self.rows:
            self.selectRow(self.rowAt(at.y()))

    def go_to(self, row: int, column: int) -> None:
        self.setFocus()
        self.select_block(range(row, row + 1), range(column, column + 1))

    def type_into(self, row: int, column: int) -> None:
        self.go_to(row, column)
        self.edit(self.currentIndex())

    def reveal_row(self, row: int) -> None:
        self.scrollTo(self.cells.index(row, max(0, self.columnAt(self.viewport().width() // 2))))

    def repaint_row(self, row: int) -> None:
        self.viewport().update(0, self.rowViewportPosition(row), self.width(), self.rowHeight(row))

    def finish_typing(self) -> None:
        """Take in an entry that is still being typed."""
        editor = self.indexWidget(self.currentIndex())
        if editor is not None:
            self.commitData(editor)
            self.closeEditor(editor, _Hint.NoHint)

    def fit_columns(self) -> None:
        widths = column_widths(self.cells, self.font(), self.viewport().width())
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Keep the cursor in view when a message below takes some of the room."""
        super().resizeEvent(event)
        bottom = self.visualRect(self.currentIndex()).bottom()
        if event.size().height() <= bottom < event.oldSize().height():
            self.scrollTo(self.currentIndex())

    def currentChanged(self, current: Index, previous: Index) -> None:
        if current.row() != previous.row():
            self._tabbed_from = None
        super().currentChanged(current, previous)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._tabbed_from = None
        super().mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in (_Key.Key_Delete, _Key.Key_Backspace):
            self.clear_wanted.emit()
        elif key == _Key.Key_Escape:
            self.drop_wanted.emit()
        elif key == _Key.Key_Space and event.modifiers() == Qt.KeyboardModifier.NoModifier:
            event.ignore()  # It plays the replay. As an entry it would wipe out the cell.
        elif key in _TAB_KEYS and event.modifiers() & _CONTROL:
            self.finish_typing()
            QWidget.focusNextPrevChild(self, key == _Key.Key_Tab)
        elif key in _TAB_KEYS:
            # Past either end of the table, the key moves the focus on.
            event.setAccepted(self._tab(1 if key == _Key.Key_Tab else -1))
        elif key in ENTER_KEYS:
            self._enter(upwards=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        else:
            if key in _MOVING_KEYS:
                self.finish_typing()
                self._tabbed_from = None
            elif event.text().strip() and not self.currentIndex().isValid():
                self.go_to(len(self.cells.instance.jobs), 0)
            super().keyPressEvent(event)
            event.accept()  # At the table's edge an arrow must not step the replay instead.

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, _Hint.NoHint)
        self.cells.document.set_unfinished({})
        if hint in (_Hint.EditNextItem, _Hint.EditPreviousItem):
            self._tab(1 if hint == _Hint.EditNextItem else -1)

    def _tab(self, by: int) -> bool:
        """Go to the next or previous cell, row by row. Returns whether there is one."""
        here = self.currentIndex()
        count = self.cells.columnCount()
        row, column = divmod(here.row() * count + here.column() + by, count)
        if not (here.isValid() and 0 <= row < self.cells.rowCount()):
            return False
        if self._tabbed_from is None and by > 0:
            self._tabbed_from = here.column()
        self.go_to(row, column)
        return True

    def _enter(self, upwards: bool) -> None:
        """Open the cell. After typing or tabbing, go on to the next row.

        So also after a refused entry, which the next keys would otherwise type over.
        """
        if not self.currentIndex().isValid():
            return
        if self.state() != Table.State.EditingState and self._tabbed_from is None:
            self.edit(self.currentIndex())
            return
        self.finish_typing()
        here = self.currentIndex()
        row = max(here.row() - 1, 0) if upwards else here.row() + 1
        column = here.column()
        if self._tabbed_from is not None:
            column = min(column, self._tabbed_from)
        self._tabbed_from = None
        self.go_to(min(row, self.cells.rowCount() - 1), column)

    def _section_moved(self, section: int, source: int, target: int) -> None:
        header = self.sender()
        if isinstance(header, QHeaderView):
            with QSignalBlocker(header):  # The instance moves; the header keeps its order.
                header.moveSection(target, source)
            self.dragged.emit(header.orientation(), source, target)


def _union(ranges: Iterable[range]) -> list[int]:
    return sorted({number for each in ranges for number in each})
