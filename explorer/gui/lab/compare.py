"""The dialog that runs every policy on the open instance."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QItemSelectionModel, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from explorer.analysis.lab.comparison import Comparison
from explorer.analysis.lab.ranking import UPPER_ESTIMATE, Ranking, growing_rankings, lineup
from explorer.figures.comparison import ranking_scene
from explorer.gui.lab.dialog import LabDialog
from explorer.gui.widgets.basic import PlainLabel, button, describe, tip
from explorer.gui.widgets.plot_view import PlotView
from explorer.policies.policy import Policy
from explorer.replay.trace import Trace

_POLICY_COLUMN = 1
_MAX_VISIBLE_ROWS = 12


class CompareDialog(LabDialog):
    """The policy of `trace` is the baseline. The built-in policies and `others` join it."""

    pair_chosen = Signal(str, str)
    """With the names of two policies that the user wants to see side by side."""

    def __init__(
        self, trace: Trace, parent: QWidget | None = None, others: Iterable[Policy] = ()
    ) -> None:
        super().__init__("Compare policies", "Comparing", parent)
        self.ranking: Ranking | None = None
        self._instance = trace.instance
        self.table = _StandingsTable()
        self.plot = PlotView("Expected cost of each policy")
        self.legend = PlainLabel()
        self.open_button = button(
            "&Show side by side",
            "Step through two policies in the main window: the two selected rows, "
            "or one and the baseline",
            self._open_pair,
        )
        self.export_button = button("&Export…", "Save as a figure or as CSV", self._export)
        self.body.addWidget(self.table)
        self.body.addWidget(self.plot, 1)
        self.body.addWidget(self.legend)
        self.add_buttons(self.open_button, self.export_button)
        self.open_button.setDefault(True)
        self.table.itemSelectionChanged.connect(self._enable_buttons)
        self.table.itemDoubleClicked.connect(self._open_pair)
        self.task.answered.connect(self._show)
        self.task.cancelled.connect(lambda: self.status.say("The comparison was cancelled."))
        self._enable_buttons()
        self.size_for_text(48, 38)
        policies = lineup(trace.policy, *(p for p in others if p.name != trace.policy.name))
        self.begin(partial(growing_rankings, trace.instance, policies, skip_failing=True))

    def _show(self, ranking: Ranking) -> None:
        self.ranking = ranking
        self.table.fill(ranking)
        self.plot.show_scene(ranking_scene(ranking))
        self.legend.say(" ".join([ranking.legend, UPPER_ESTIMATE, *ranking.notes]))
        self._enable_buttons()

    def _enable_buttons(self) -> None:
        self.open_button.setEnabled(self._pair() is not None)
        self.export_button.setEnabled(self.ranking is not None and self.ranking.is_complete)

    def _pair(self) -> list[str] | None:
        """The selected policies, filled up with the baseline and then the cheapest other."""
        selected = self.table.selected_policies()
        if self.ranking is None or len(selected) > 2:
            return None
        baseline = self.ranking.standings[0].baseline
        cheapest_first = [each.policy for each in self.ranking.standings]
        pair = list(dict.fromkeys([*selected, baseline, *cheapest_first]))[:2]
        return sorted(pair, key=lambda name: name != baseline) if len(pair) == 2 else None

    def _open_pair(self) -> None:
        if pair := self._pair():
            self.accept()
            self.pair_chosen.emit(*pair)

    def _export(self) -> None:
        if self.ranking:
            found = Comparison(((self._instance.name, self.ranking),))
            self.export("comparison", found, self._instance.settings.figure)


class _StandingsTable(QTableWidget):
    """A ranking, as tall as its rows and never narrower than its numbers."""

    def __init__(self) -> None:
        super().__init__()
        describe(self, "Results", "Double-click a policy to see it beside the baseline")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.ExtendedSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(0)
        self.verticalHeader().setDefaultSectionSize(round(1.5 * self.fontMetrics().height()))
        self.horizontalHeader().setHighlightSections(False)

    def selected_policies(self) -> list[str]:
        items = [item for item in self.selectedItems() if item.column() == _POLICY_COLUMN]
        return [item.text() for item in sorted(items, key=QTableWidgetItem.row)]

    def fill(self, ranking: Ranking) -> None:
        """Rows move as more policies come in, and the selection moves with them."""
        selected = self.selected_policies()
        header, *rows = ranking.table()
        self.clear()
        self.setColumnCount(len(header))
        self.setRowCount(len(rows))
        self.setHorizontalHeaderLabels(header)
        if heading := self.horizontalHeaderItem(_POLICY_COLUMN):
            heading.setTextAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        flags = QItemSelectionModel.SelectionFlag
        for row, texts in enumerate(rows):
            for column, text in enumerate(texts):
                self.setItem(row, column, _item(text, is_name=column == _POLICY_COLUMN))
            if texts[_POLICY_COLUMN] in selected:
                self.selectionModel().select(self.model().index(row, 0), flags.Select | flags.Rows)
        self._fit()

    def _fit(self) -> None:
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(_POLICY_COLUMN, QHeaderView.ResizeMode.Stretch)
        frame = 2 * self.frameWidth()
        widths = (
            max(self.sizeHintForColumn(column), header.sectionSizeHint(column))
            for column in range(self.columnCount())
        )
        needed = sum(widths) + frame + self.verticalScrollBar().sizeHint().width()
        self.setMinimumWidth(min(needed, self.screen().availableGeometry().width() * 9 // 10))
        rows = min(self.rowCount(), _MAX_VISIBLE_ROWS)
        self.setFixedHeight(header.sizeHint().height() + rows * self.rowHeight(0) + frame)


def _item(text: str, is_name: bool) -> QTableWidgetItem:
    item = QTableWidgetItem(text)
    if is_name:
        item.setToolTip(tip(text))
    else:
        item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    return item
