"""The Decision panel's list of machines: what it holds, and how it is pointed at."""

import itertools
import math

import numpy as np
from PySide6.QtCore import QAbstractListModel, QEvent, QItemSelectionModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QListView

from explorer.gui.panels.cost_rows import CostRows, MachineCost
from explorer.gui.widgets.basic import Index, tip
from explorer.model.arrays import levels
from explorer.replay.decision import Decision

_MARK = QItemSelectionModel.SelectionFlag.ClearAndSelect
_IN_TABLE_ORDER = 4
"""More machines than these are listed by cost, so that the contenders are in view."""


class MachineCosts(QAbstractListModel):
    """A row a machine. Its words are put together only when it is shown."""

    def __init__(self, parent: QListView) -> None:
        super().__init__(parent)
        self.decision: Decision | None = None
        self.order: list[int] = []
        """The machine in each row."""
        self.secret = False
        """Show the times and keep the costs back."""
        self._rows: dict[int, MachineCost] = {}

    def show(self, decision: Decision | None, secret: bool) -> None:
        order = [] if decision is None else _listed(decision, secret)
        is_resized = len(order) != len(self.order)
        if is_resized:
            self.beginResetModel()
        self.decision = decision
        self.secret = secret
        self.order = order
        self._rows = {}
        if is_resized:
            self.endResetModel()

    def rowCount(self, parent: Index = QModelIndex()) -> int:
        return len(self.order)

    def at(self, row: int) -> MachineCost:
        assert self.decision is not None
        if row not in self._rows:
            self._rows[row] = MachineCost(self.decision, self.order[row], self.secret)
        return self._rows[row]

    def flags(self, index: Index) -> Qt.ItemFlag:
        """The keyboard's cursor passes over the machines on which the job cannot run."""
        can_run = index.isValid() and self.at(index.row()).can_run
        return super().flags(index) if can_run else Qt.ItemFlag.NoItemFlags

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if role == Qt.ItemDataRole.DisplayRole:
            return self.at(index.row()).sentence
        return tip(self.at(index.row()).formulas) if role == Qt.ItemDataRole.ToolTipRole else None


def _listed(decision: Decision, secret: bool) -> list[int]:
    costs = decision.costs
    if len(costs) <= _IN_TABLE_ORDER:
        return list(range(len(costs)))
    ranks = np.isinf(costs) if secret else levels(costs - min(0, costs.min()))
    return [int(machine) for machine in np.argsort(ranks, kind="stable")]


class MachineList(QListView):
    """Each machine's cost for one job. A machine can be marked, to send the job there."""

    pointed = Signal(object)
    """A machine that the job can run on is under the pointer or the keyboard's cursor, or None."""
    term_pointed = Signal(object)
    """The rows of the jobs behind the term under the pointer, or None."""
    sent = Signal()
    """The job is to go to the marked machine."""

    def __init__(self) -> None:
        super().__init__()
        self.costs = MachineCosts(self)
        self.rows = CostRows(self, self.costs.at)
        self.setModel(self.costs)
        self.setItemDelegate(self.rows)
        self.setMouseTracking(True)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setAccessibleName("Cost on each machine")
        self.doubleClicked.connect(self.sent)
        self.selectionModel().selectionChanged.connect(self._unfold)

    def show_decision(self, decision: Decision | None, secret: bool) -> None:
        before = self.costs.decision
        self.rows.start_over()
        self.costs.show(decision, secret)
        is_new = decision is not None and (before is None or before.job != decision.job)
        if is_new:
            self.clearSelection()
        self._unfold()
        if is_new:
            self._reveal_choice()

    def fits(self, height: float) -> bool:
        """Whether all rows, with all their terms, would fit in this height."""
        rows = range(len(self.costs.order))
        height -= len(rows) * self.rows.line_height
        needed = itertools.accumulate(map(self.rows.terms_height, rows))
        return height >= 0 and all(terms <= height for terms in needed)

    def _unfold(self) -> None:
        """Every machine's total comes first. Terms fill the room left, for the cheapest first.

        The chosen machine, its closest competitor and the marked one always have theirs.
        """
        costs = self.costs
        decision = self.costs.decision
        self.rows.unfolded = {index.row() for index in self.selectedIndexes()}
        if decision:
            order = np.array(costs.order)
            room = self.viewport().height() - len(order) * self.rows.line_height
            by_interest = np.lexsort((decision.costs[order], order != decision.chosen))
            for place, row in enumerate(by_interest.tolist()):
                room -= self.rows.terms_height(row)
                if room < 0 and place >= 2:
                    break
                self.rows.unfolded.add(row)
        self.doItemsLayout()

    @property
    def marked(self) -> int | None:
        """The selected machine, if the job can run there."""
        return next(map(self._machine_at, self.selectedIndexes()), None)

    def _machine_at(self, index: Index) -> int | None:
        if not index.isValid() or self.costs.decision is None:
            return None
        machine = self.costs.order[index.row()]
        return machine if math.isfinite(self.costs.decision.costs[machine]) else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        summand = None
        if index.isValid():
            summand = self.rows.summand_at(index.row(), self.visualRect(index), event.position())
        if summand is not self.rows.pointed:
            self.rows.pointed = summand
            self.viewport().update()
        self.pointed.emit(self._machine_at(index))
        self.term_pointed.emit(summand.rows if summand else None)
        super().mouseMoveEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self._stop_pointing()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._stop_pointing()
        super().focusOutEvent(event)

    def _stop_pointing(self) -> None:
        self.rows.pointed = None
        self.pointed.emit(None)
        self.term_pointed.emit(None)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        tabbed = event.reason() in (
            Qt.FocusReason.TabFocusReason,
            Qt.FocusReason.BacktabFocusReason,
        )
        if tabbed and not self.selectedIndexes():
            self._mark_first()

    def _mark_first(self) -> None:
        rows = range(len(self.costs.order))
        first = next((row for row in rows if self.costs.at(row).can_run), 0)
        self.selectionModel().setCurrentIndex(self.costs.index(first), _MARK)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._unfold()
        self._reveal_choice()

    def _reveal_choice(self) -> None:
        costs = self.costs
        if costs.decision:
            self.scrollToTop()
            if not costs.secret:
                self.scrollTo(costs.index(costs.order.index(costs.decision.chosen)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.sent.emit()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            if self.selectedIndexes():
                super().keyPressEvent(event)
            else:
                self._mark_first()
            self.pointed.emit(self._machine_at(self.currentIndex()))
            event.accept()  # At the list's end the key must not select another job instead.
        else:
            event.ignore()  # The window steps with these keys.
