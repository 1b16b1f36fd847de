"""The Quality panel: how far from the optimum the policy is, on the whole instance."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QFrame,
    QHBoxLayout,
    QScrollArea,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from explorer.figures.chain import chain_marks
from explorer.figures.gantt import fixed_scene
from explorer.gui.panels.number_line import NumberLine
from explorer.gui.panels.panel import Panel
from explorer.gui.state.analyses import Analyses, Analysis
from explorer.gui.state.runner import Runner
from explorer.gui.widgets.basic import PlainLabel, button, describe
from explorer.gui.widgets.task_bar import TaskBar
from explorer.model.numbers import short_text


class QualityPanel(Panel):
    beside_changed = Signal(object)
    """The optimum's Gantt scene, to be shown beside the policy's, or None."""
    optimum_wanted = Signal()

    def __init__(self, runner: Runner, analyses: Analyses) -> None:
        super().__init__()
        self._runner, self._analyses = runner, analyses
        self.verdict, self.notes, self.line = PlainLabel(bold=True), PlainLabel(), NumberLine()
        self.optimum_button = button(
            "Find optimum",
            "Solve the instance exactly, or as nearly as the time limit allows.",
            self.find_optimum,
        )
        self.lp_button = button(
            "Slot LPs", "Solve the paper's LPs (S) and (P) over unit time slots.", self.solve_lps
        )
        self.limit = QSpinBox(minimum=1, maximum=3600, suffix=" s", value=int(analyses.time_limit))
        describe(self.limit, "Time limit", "How long the optimum or the slot LPs may take.")
        self.beside = QCheckBox("Show optimum")
        describe(self.beside, "Show optimum", "Show its schedule beside the nominal one.")
        self._lay_out()
        self.setFocusProxy(self.optimum_button)
        self.beside.toggled.connect(self._show_beside)
        runner.changed.connect(self._show_beside)
        runner.changed.connect(self.invalidate)
        analyses.optimum.changed.connect(self._show_beside)
        for analysis in (
            analyses.expected,
            analyses.bounds,
            analyses.dual,
            analyses.lps,
            analyses.optimum,
        ):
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
        for analysis in (self._analyses.optimum, self._analyses.lps):
            self.body.addWidget(TaskBar(analysis.task, analysis.label))
        row = QHBoxLayout()
        for widget in (self.optimum_button, self.lp_button, self.limit, self.beside):
            row.addWidget(widget)
        row.addStretch()
        self.body.addLayout(row)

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
        analyses, run = self._analyses, self._runner.run
        expected, bounds = analyses.expected.request(), analyses.bounds.request()
        dual, lps, best = analyses.dual.request(), analyses.lps.value, analyses.optimum.value
        notes = [best.note if best else "", lps.note if lps else ""]
        if expected is None or bounds is None:
            self.verdict.setText("Working out the expected cost and the bounds…" if run else "")
            self.line.show_marks([])
        else:
            if lps and lps.floor:
                bounds = bounds.raised_to(lps.floor)
            proven = best.value if best and best.proven else None
            self.verdict.setText(bounds.verdict(expected, proven))
            self.line.show_marks(chain_marks(bounds, expected, dual, lps, best))
            notes += [f"Expected cost, {expected.method}.", f"Floor: {bounds.floor_source}."]
        self.notes.say(" ".join(filter(None, notes)))

    def _show_beside(self) -> None:
        run, best, scene = self._runner.run, self._analyses.optimum.value, None
        if run and best and best.value and best.machine is not None and best.start is not None:
            kind = "Optimum" if best.proven else "Best found, not proven optimal"
            title = f"{kind}: cost {short_text(best.value, 6)}"
            scene = fixed_scene(title, run.trace.problem, best.machine, best.start)
        self.beside.setVisible(scene is not None)
        self.beside_changed.emit(scene if self.beside.isChecked() else None)
