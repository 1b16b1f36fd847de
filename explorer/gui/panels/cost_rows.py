"""One machine's cost in the Decision panel: a bar, the total, and the terms with their jobs."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtCore import QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from explorer.gui.gantt import glyphs
from explorer.gui.widgets import theme
from explorer.gui.widgets.basic import Index
from explorer.model.numbers import short_text
from explorer.replay.decision import Decision, Summand

_Align = Qt.AlignmentFlag
_CUT = Qt.TextElideMode.ElideRight
_MARGIN = 5


def term_swatch(number: int) -> Callable[[QPainter, QRectF], None]:
    """Terms differ by shade, since the colours belong to the jobs."""

    def paint(painter: QPainter, box: QRectF) -> None:
        shade = theme.blend(theme.ink(), theme.paper(), (0.78, 0.5, 0.26)[number % 3])
        painter.fillRect(box, shade)

    return paint


@dataclass(frozen=True)
class MachineCost:
    """What is said of one machine. While it is `secret`, only the job's mean time there."""

    decision: Decision
    machine: int
    secret: bool

    @property
    def name(self) -> str:
        return self.decision.moment.trace.instance.machines[self.machine]

    @property
    def can_run(self) -> bool:
        return math.isfinite(self.decision.costs[self.machine])

    @property
    def remark(self) -> str:
        """What stands in place of the cost, if that is not shown."""
        if not self.can_run:
            return "cannot run here"
        return f"mean time {short_text(self.decision.mean[self.machine])}" if self.secret else ""

    @property
    def is_chosen(self) -> bool:
        return not self.remark and self.machine == self.decision.chosen

    @cached_property
    def summands(self) -> list[Summand]:
        return [] if self.remark else self.decision.summands(self.machine)

    @property
    def sentence(self) -> str:
        """The whole row, for a screen reader."""
        if self.remark:
            return f"{self.name}: {self.remark}"
        terms = "; ".join(summand.text for summand in self.summands)
        total = short_text(self.decision.costs[self.machine], 6)
        return f"{self.name}: {terms}; in all {total}" + ", chosen" * self.is_chosen

    @property
    def formulas(self) -> str:
        """The terms in symbols and in numbers, a line each."""
        if self.remark:
            return ""
        lines = [
            f"{term.label}: {term.symbols} = {term.working(self.machine)}"
            for term in self.decision.terms
        ]
        return "\n".join([*lines, self.decision.constant_text]).strip()


class CostRows(QStyledItemDelegate):
    """Paints the rows, and knows which term is where. The terms wrap, so no number is cut off."""

    def __init__(self, view: QListView, cost_at: Callable[[int], MachineCost]) -> None:
        super().__init__(view)
        self._view = view
        self._cost_at = cost_at
        self.pointed: Summand | None = None
        self._heights: dict[tuple[int, int, int], int] = {}
        self.unfolded: set[int] = set()
        """The rows that show their terms."""

    def summand_boxes(self, row: int, outer: QRect) -> list[tuple[Summand, QRectF]]:
        """Where each term of a row is written, after its swatch."""
        return self._laid_out(row, outer) if row in self.unfolded else []

    def _laid_out(self, row: int, outer: QRect) -> list[tuple[Summand, QRectF]]:
        metrics = self._view.fontMetrics()
        room = outer.width() - 2 * _MARGIN
        em = metrics.height()
        boxes = list[tuple[Summand, QRectF]]()
        x = 0.0
        y = 1.15 * em
        for summand in self._cost_at(row).summands:
            width = 0.7 * em + metrics.horizontalAdvance(summand.text) + 2
            height = float(em)
            if x and x + width > room:
                x = 0.0
                y = boxes[-1][1].bottom() - outer.y()
            if width > room:
                text = QRect(0, 0, round(room - 0.7 * em), 0)
                width = room
                height = metrics.boundingRect(text, Qt.TextFlag.TextWordWrap, summand.text).height()
            boxes.append((summand, QRectF(outer.x() + _MARGIN + x, outer.y() + y, width, height)))
            x += width + 0.5 * em
        return boxes

    def summand_at(self, row: int, outer: QRect, point: QPointF) -> Summand | None:
        return next(
            (each for each, box in self.summand_boxes(row, outer) if box.contains(point)), None
        )

    def terms_height(self, row: int) -> int:
        """The height that a row's terms add to it."""
        outer = self._view.viewport().rect()
        key = row, outer.width(), self.line_height
        if key not in self._heights:
            boxes = self._laid_out(row, outer)
            self._heights[key] = round(boxes[-1][1].bottom() - boxes[0][1].top()) if boxes else 0
        return self._heights[key]

    def start_over(self) -> None:
        """Forget the rows of the decision before."""
        self.pointed = None
        self._heights.clear()

    @property
    def line_height(self) -> int:
        """The height of a row without its terms."""
        return round(1.35 * self._view.fontMetrics().height())

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        terms = self.terms_height(index.row()) if index.row() in self.unfolded else 0
        return QSize(0, self.line_height + terms)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        cost = self._cost_at(index.row())
        em = option.fontMetrics.height()
        outer = QRectF(option.rect)
        painter.save()
        if cost.is_chosen or option.state & QStyle.StateFlag.State_MouseOver:
            share = 0.16 if cost.is_chosen else 0.07
            painter.fillRect(outer, theme.blend(theme.accent(), theme.paper(), share))
        if option.state & QStyle.StateFlag.State_Selected:
            glyphs.ring(painter, outer.adjusted(1, 1, -1, -1), theme.accent())
        for summand, box in self.summand_boxes(index.row(), option.rect):
            term_swatch(summand.term)(painter, QRectF(box.x(), box.y() + em / 4, 0.45 * em, em / 2))
            painter.setPen(theme.accent_text() if summand is self.pointed else theme.muted())
            painter.drawText(
                box.adjusted(0.7 * em, 0, 1, 0), Qt.TextFlag.TextWordWrap, summand.text
            )
        line = QRectF(outer.x() + _MARGIN, outer.y() + 0.15 * em, outer.width() - 2 * _MARGIN, em)
        painter.setFont(theme.bold() if cost.is_chosen else option.font)
        painter.setPen(theme.ink() if cost.can_run else theme.muted())
        room = 0.24 * line.width()
        name = painter.fontMetrics().elidedText(cost.name, _CUT, int(room) - 4)
        painter.drawText(line, _Align.AlignVCenter, name)
        line.setLeft(line.left() + room)
        if cost.remark:
            painter.drawText(line, _Align.AlignVCenter, cost.remark)
        else:
            _paint_cost(painter, line, cost)
        painter.restore()


def _paint_cost(painter: QPainter, line: QRectF, cost: MachineCost) -> None:
    """The bar leaves out what each term is on every machine, and so shows how they differ."""
    decision = cost.decision
    machine = cost.machine
    em = line.height()
    costs = decision.costs
    least = decision.costs[decision.best]
    mark = "✓ " if cost.is_chosen else "least " * (machine == decision.best)
    painter.drawText(
        line, _Align.AlignRight | _Align.AlignVCenter, mark + short_text(costs[machine])
    )
    dearest = costs[np.isfinite(costs)].max()
    words = f"least {short_text(dearest)} +{short_text(dearest - least, 3)}"
    room = line.width() - painter.fontMetrics().horizontalAdvance(words) - em / 2
    longest = dearest - decision.shared.sum()
    left = line.left()
    for number, term in enumerate(
        decision.terms if longest > 1e-9 * abs(dearest) and room > 0 else ()
    ):
        width = (term.values[machine] - decision.shared[number]) / longest * room
        term_swatch(number)(painter, QRectF(left, line.top() + 0.15 * em, width, 0.7 * em))
        left += width
    if costs[machine] - least > 1e-9 * abs(least):
        painter.setPen(theme.muted())
        more = f"+{short_text(costs[machine] - least, 3)}"
        painter.drawText(QRectF(left + 3, line.top(), line.width(), em), _Align.AlignVCenter, more)
