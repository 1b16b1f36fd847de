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
from explorer.gui.table.model import InstanceModel, text_at
from explorer.gui.widgets import theme
from explorer.gui.widgets.basic import Table
from explorer.model.arrays import Flags

_Select = QItemSelectionModel.SelectionFlag
_SAMPLED_ROWS, _FITTED_COLUMNS = 16, 200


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
        self.select_block(range(row, row + 1), range(column, column + 1))
        self.edit(self.currentIndex())

    def reveal_row(self, row: int) -> None:
        self.scrollTo(self.cells.index(row, max(0, self.columnAt(self.viewport().width() // 2))))

    def finish_typing(self) -> None:
        """Take in an entry that is still being typed."""
        editor = self.indexWidget(self.currentIndex())
        if editor is not None:
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def fit_columns(self) -> None:
        """Make each column as wide as its entries need, and share out any spare or lacking room."""
        em, count = self.fontMetrics().height(), min(self.cells.columnCount(), _FITTED_COLUMNS)
        widths = np.array([self._wanted_width(column) for column in range(count)])
        own, times = widths[:FIRST_MACHINE].clip(max=9 * em), widths[FIRST_MACHINE:]
        room = self.viewport().width() - own.sum()
        if times.sum() > room:
            times = times.clip(max=max(room / len(times), 4 * em))
        times += np.clip((room - times.sum()) / len(times), 0, 6 * em)
        for column, width in enumerate([*own, *times]):
            self.setColumnWidth(column, int(width))

    def _wanted_width(self, column: int) -> float:
        instance, metrics = self.cells.instance, QFontMetrics(theme.bold().resolve(self.font()))
        count, em = len(instance.jobs), metrics.height()
        rows = {*range(0, count, 1 + count // _SAMPLED_ROWS), count - 1} - {-1}
        if column >= FIRST_MACHINE and 0 < count < 1000:  # Most cells may be "cannot run".
            rows.add(
                int(
                    np.nan_to_num(instance.cells.mean[:, column - FIRST_MACHINE], posinf=0).argmax()
                )
            )
        texts = sorted((text_at(instance, row, column)[:60] for row in rows), key=len)[-3:]
        heading = str(self.cells.headerData(column, Qt.Orientation.Horizontal))
        entries = max(map(metrics.horizontalAdvance, texts), default=0) + 0.7 * em * (column == 0)
        return max(entries, self.fontMetrics().horizontalAdvance(heading), 1.5 * em) + 11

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
        here, hints = self.currentIndex(), QAbstractItemDelegate.EndEditHint
        at_end = here == self.cells.index(self.cells.rowCount() - 1, self.cells.columnCount() - 1)
        # Tab would wrap around to the first job's name.
        super().closeEditor(editor, hints.NoHint if at_end and hint == hints.EditNextItem else hint)
        if hint == hints.SubmitModelCache and here.isValid():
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
