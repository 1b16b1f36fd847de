"""The Decision panel's list: each machine's cost as a bar and as a sum."""

import math
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import (
    QAbstractListModel,
    QEvent,
    QItemSelectionModel,
    QModelIndex,
    QRectF,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from explorer.gui.gantt import glyphs
from explorer.gui.widgets import theme
from explorer.gui.widgets.basic import Index, tip
from explorer.model.arrays import levels
from explorer.model.numbers import short_text
from explorer.replay.decision import Decision

_Align = Qt.AlignmentFlag
_CUT = Qt.TextElideMode.ElideRight
_MARK = QItemSelectionModel.SelectionFlag.ClearAndSelect
_IN_TABLE_ORDER = 5
"""More machines than these are listed by cost, so that the contenders are in view."""


def term_swatch(number: int) -> Callable[[QPainter, QRectF], None]:
    """Terms differ by shade, since the colours belong to the jobs."""

    def paint(painter: QPainter, box: QRectF) -> None:
        shade = theme.blend(theme.ink(), theme.paper(), (0.78, 0.5, 0.26)[number % 3])
        painter.fillRect(box, shade)

    return paint


class MachineCosts(QAbstractListModel):
    def __init__(self, parent: QListView) -> None:
        super().__init__(parent)
        self.names: tuple[str, ...] = ()
        self.decision: Decision | None = None
        self.order: list[int] = []
        """The machine in each row."""
        self.secret = False
        """Show the times and keep the costs back."""

    def rowCount(self, parent: Index = QModelIndex()) -> int:
        return len(self.names)

    def can_run(self, machine: int) -> bool:
        return self.decision is not None and math.isfinite(self.decision.costs[machine])

    def working(self, machine: int) -> str:
        """The machine's cost with the numbers filled in."""
        decision = self.decision
        if decision is None or not self.can_run(machine):
            return "cannot run here"
        if self.secret:
            return f"mean time {short_text(decision.mean[machine])}"
        filled = " + ".join(term.working(machine) for term in decision.terms)
        values = " + ".join(short_text(term.values[machine]) for term in decision.terms)
        return filled if filled == values else f"{filled} = {values}"

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        machine, decision = self.order[index.row()], self.decision
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole) or not decision:
            return None
        text = f"{self.names[machine]}: {self.working(machine)}"
        if self.can_run(machine) and not self.secret:
            text += f" = {short_text(decision.costs[machine], 6)}"
            text += ", chosen" if machine == decision.chosen else ""
        return tip(text) if role == Qt.ItemDataRole.ToolTipRole else text


class MachineList(QListView):
    pointed = Signal(object)
    """A machine that the job can run on is under the pointer or the keyboard's cursor, or None."""
    sent = Signal()
    """The job is to go to the marked machine."""

    def __init__(self) -> None:
        super().__init__()
        self.costs = MachineCosts(self)
        self.setModel(self.costs)
        self.setItemDelegate(_Rows(self))
        self.setUniformItemSizes(True)
        self.setMouseTracking(True)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setAccessibleName("Cost on each machine")
        self.doubleClicked.connect(self.sent)

    def show_decision(
        self, names: tuple[str, ...], decision: Decision | None, secret: bool
    ) -> None:
        costs, before = self.costs, self.costs.decision
        costs.decision, costs.secret = decision, secret
        costs.order = list(range(len(names)))
        if decision and len(names) > _IN_TABLE_ORDER:
            ranks = (
                np.isinf(decision.costs)
                if secret
                else levels(decision.costs - min(0, decision.costs.min()))
            )
            costs.order = np.argsort(ranks, kind="stable").tolist()
        if names != costs.names:
            costs.beginResetModel()
            costs.names = names
            costs.endResetModel()
        if decision and (before is None or before.job != decision.job):
            self.clearSelection()
            self._reveal_choice()
        self.viewport().update()

    @property
    def marked(self) -> int | None:
        """The selected machine, if the job can run there."""
        return next(map(self._machine_at, self.selectedIndexes()), None)

    def _machine_at(self, index: Index) -> int | None:
        machine = self.costs.order[index.row()] if index.isValid() else None
        return machine if machine is not None and self.costs.can_run(machine) else None

    def _point_at(self, index: Index) -> None:
        self.pointed.emit(self._machine_at(index))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._point_at(self.indexAt(event.position().toPoint()))
        super().mouseMoveEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.pointed.emit(None)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        tabbed = event.reason() in (
            Qt.FocusReason.TabFocusReason,
            Qt.FocusReason.BacktabFocusReason,
        )
        if tabbed and not self.selectedIndexes():
            self.selectionModel().setCurrentIndex(self.costs.index(0), _MARK)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._reveal_choice()

    def _reveal_choice(self) -> None:
        costs = self.costs
        if costs.decision:
            self.scrollTo(
                costs.index(0 if costs.secret else costs.order.index(costs.decision.chosen))
            )

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.pointed.emit(None)
        super().focusOutEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.sent.emit()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            if self.selectedIndexes():
                super().keyPressEvent(event)
            else:
                self.selectionModel().setCurrentIndex(self.costs.index(0), _MARK)
            self._point_at(self.currentIndex())
        else:
            event.ignore()  # The window steps with these keys.


class _Rows(QStyledItemDelegate):
    def __init__(self, view: MachineList) -> None:
        super().__init__(view)
        self._costs = view.costs

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, round(2.45 * option.fontMetrics.height()))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        costs, machine, metrics = self._costs, self._costs.order[index.row()], option.fontMetrics
        decision, em, outer = costs.decision, metrics.height(), QRectF(option.rect)
        if decision is None:
            return
        shows_cost = costs.can_run(machine) and not costs.secret
        chosen = shows_cost and machine == decision.chosen
        painter.save()
        if chosen or option.state & QStyle.StateFlag.State_MouseOver:
            painter.fillRect(
                outer, theme.blend(theme.accent(), theme.paper(), 0.16 if chosen else 0.07)
            )
        if option.state & QStyle.StateFlag.State_Selected:
            glyphs.ring(painter, outer.adjusted(1, 1, -1, -1), theme.accent())
        line = QRectF(outer.x() + 6, outer.y() + 0.2 * em, outer.width() - 12, em)
        painter.setPen(theme.muted())
        working = costs.working(machine)
        if metrics.horizontalAdvance(working) > line.width():
            working = metrics.elidedText(working.partition(" = ")[0], _CUT, int(line.width()))
        painter.drawText(line.translated(0, 1.05 * em), _Align.AlignVCenter, working)
        painter.setFont(theme.bold() if chosen else option.font)
        painter.setPen(theme.ink() if costs.can_run(machine) else theme.muted())
        room = line.width() * 0.27
        name = painter.fontMetrics().elidedText(costs.names[machine], _CUT, int(room) - 4)
        painter.drawText(line, _Align.AlignVCenter, name)
        if shows_cost:
            mark = "✓ " if chosen else "least " if machine == decision.best else ""
            total = mark + short_text(decision.costs[machine])
            painter.drawText(line, _Align.AlignRight | _Align.AlignVCenter, total)
            self._paint_bar(
                painter, line.adjusted(room, 0.15 * em, -room, -0.15 * em), decision, machine
            )
        painter.restore()

    @staticmethod
    def _paint_bar(painter: QPainter, box: QRectF, decision: Decision, machine: int) -> None:
        # The printed policy can speed others up, and a user's rule can be negative: the bar is
        # the total, shared out among the terms that add to it.
        longest = np.abs(decision.costs[np.isfinite(decision.costs)]).max() or 1.0
        parts = np.array([term.values[machine] for term in decision.terms]).clip(0)
        widths = parts / (parts.sum() or 1.0) * decision.costs[machine] / longest * box.width()
        left = box.left()
        for number, width in enumerate(widths.tolist()):
            term_swatch(number)(painter, QRectF(left, box.top(), width, box.height()))
            left += width
