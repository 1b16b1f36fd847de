"""The Quality panel: how far from the optimum the policy is, on the whole instance."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QScrollArea,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from explorer.analysis.assessment import Assessment
from explorer.figures.chain import chain_marks
from explorer.gui.panels.number_line import NumberLine
from explorer.gui.panels.panel import Panel
from explorer.gui.state.analyses import Analyses, Analysis
from explorer.gui.state.runner import Runner
from explorer.gui.widgets.basic import PlainLabel, button, describe
from explorer.gui.widgets.task_bar import TaskBar


class QualityPanel(Panel):
    """The verdict over the chain of bounds, and buttons for the analyses that take long."""

    optimum_wanted = Signal()
    """The user wants to see the optimum's schedule beside the policy's."""

    def __init__(self, runner: Runner, analyses: Analyses) -> None:
        super().__init__()
        self._runner = runner
        self._analyses = analyses
        self.verdict = PlainLabel(bold=True)
        self.notes = PlainLabel()
        self.line = NumberLine()
        self.bracket_button = button(
            "Bracket",
            "Estimate the optimum from below and from above. It works for any times.",
            self.find_bracket,
        )
        self.optimum_button = button(
            "Find optimum",
            "Solve the instance exactly, or as nearly as the time limit allows.",
            self.find_optimum,
        )
        self.lp_button = button(
            "Slot LPs", "Solve the paper's LPs (S) and (P) over unit time slots.", self.solve_lps
        )
        self.show_button = button(
            "Show optimum", "Show its schedule beside the policy's.", self.optimum_wanted.emit
        )
        self.limit = QSpinBox(minimum=1, maximum=3600, suffix=" s", value=int(analyses.time_limit))
        describe(self.limit, "Time limit", "How long each of these may take.")
        self._lay_out()
        self.setFocusProxy(self.bracket_button)
        runner.changed.connect(self.invalidate)
        for analysis in (analyses.expected, analyses.bounds, analyses.dual, *analyses.on_request):
            analysis.changed.connect(self.invalidate)

    def _lay_out(self) -> None:
        page = QWidget()
        column = QVBoxLayout(page)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.verdict)
        column.addWidget(self.line, 1)
        column.addWidget(self.notes)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setAccessibleName("Verdict and bounds")
        scroll.setWidget(page)
        page.setAutoFillBackground(False)
        scroll.viewport().setAutoFillBackground(False)
        self.body.addWidget(scroll, 1)
        for analysis in self._analyses.on_request:
            self.body.addWidget(TaskBar(analysis.task, analysis.label))
        row = QHBoxLayout()
        for widget in (self.bracket_button, self.optimum_button, self.show_button, self.lp_button):
            row.addWidget(widget)
        row.addWidget(self.limit)
        row.addStretch()
        self.body.addLayout(row)

    def find_bracket(self) -> None:
        self._request(self._analyses.bracket)

    def find_optimum(self) -> None:
        self._request(self._analyses.optimum)

    def solve_lps(self) -> None:
        self._request(self._analyses.lps)

    def _request(self, analysis: Analysis[Any]) -> None:
        if not analysis.busy:
            self._analyses.time_limit = self.limit.value()
            analysis.forget()
            analysis.request()

    def refresh(self) -> None:
        analyses = self._analyses
        run = self._runner.run
        expected = analyses.expected.request()
        bounds = analyses.bounds.request()
        dual = analyses.dual.request()
        lps = analyses.lps.value
        best = analyses.optimum.value
        bracket = analyses.bracket.value
        self.show_button.setVisible(best is not None and best.start is not None)
        notes = [best.note if best else "", lps.note if lps else ""]
        if run is None or expected is None or bounds is None:
            self.verdict.setText("Working out the expected cost and the bounds…" if run else "")
            self.line.show_marks([])
        else:
            name = run.trace.policy.name
            report = Assessment(name, expected, bounds, dual, lps, best, [], bracket).combined()
            self.verdict.setText(report.verdict)
            self.line.show_marks(chain_marks(report))
            if report.bracket and not report.bracket.exact:
                notes += [f"Best policy found: {report.bracket.best_policy.name}."]
                notes += report.bracket.notes
            notes += [f"Expected cost, {expected.method}.", f"Floor: {report.bounds.floor_source}."]
        self.notes.say(" ".join(filter(None, notes)))
