"""The Cost panel: weighted completion time so far, between its floor and its ceiling."""

import numpy as np
from PySide6.QtWidgets import QHBoxLayout

from explorer.figures.cost import OptimumRange, Series, cost_scene
from explorer.figures.palette import ROLE_COLOURS
from explorer.gui.panels.panel import Panel
from explorer.gui.state.analyses import Analyses
from explorer.gui.state.chart_choices import ChartChoices
from explorer.gui.state.playback import Playback
from explorer.gui.widgets.basic import PlainLabel, choice, describe
from explorer.gui.widgets.plot_view import PlotView
from explorer.model.arrays import Floats
from explorer.replay.events import Side


class CostPanel(Panel):
    """The cost of the schedules on the two charts, with the bounds of the main run."""

    def __init__(self, playback: Playback, choices: ChartChoices, analyses: Analyses) -> None:
        super().__init__()
        self._playback = playback
        self._choices = choices
        self._analyses = analyses
        self.heading = PlainLabel(bold=True)
        describe(
            self.heading,
            "Variability and guarantee",
            "Variability Δ is the largest variance over squared mean in the table. No job's "
            "expected start exceeds h(Δ) times its nominal start. The expected cost is at most "
            "the guarantee times the optimum.",
        )
        self.axis = choice(
            "Horizontal axis",
            {"by arrival": "arrival", "by time": "time"},
            "By arrival: the first k jobs as an instance, with their own bounds. "
            "By time: Σ wC of the finished jobs, with the final bounds as levels.",
        )
        self.scale = choice(
            "Scale",
            {"log": "log", "linear": "linear", "÷ floor": "ratio"},
            "The ceiling is often many times the cost; a log scale or ratios keep all readable.",
        )
        self.plot = PlotView("Cost and bounds")
        top = QHBoxLayout()
        top.addWidget(self.heading, 1)
        for box in (self.axis, self.scale):
            top.addWidget(box)
            box.currentIndexChanged.connect(self.invalidate)
        self.body.addLayout(top)
        self.body.addWidget(self.plot, 1)
        self.setFocusProxy(self.axis)
        self.plot.clicked.connect(self._pick)
        choices.changed.connect(self.invalidate)
        playback.selection_changed.connect(self._mark)
        for analysis in (analyses.curves, analyses.optimum, analyses.bracket):
            analysis.changed.connect(self.invalidate)

    def refresh(self) -> None:
        moment = self._playback.seen_moment
        scene = None
        if moment:
            scene = cost_scene(
                moment,
                self._analyses.curves.request(),
                self.axis.currentData(),
                self.scale.currentData(),
                reveal=self._choices.reveal,
                series=self._compared(),
                optimum=self._optimum(),
            )
        self.heading.setText(scene.title.replace(" ×", "\u00a0×") if scene else "Cost and bounds")
        self.plot.show_scene(scene)
        self._mark()

    def _compared(self) -> list[Series]:
        """A series for each chart if they show different runs, and else none."""
        choices = self._choices
        series = []
        for chart, role in enumerate(("nominal", "realized") if choices.compares_runs else ()):
            choice = choices.shown[chart]
            moment = choices.moment(chart)
            if moment and choice.schedule != "optimum":
                label = f"{choice.schedule}, {choices.label(chart)}"
                series.append(
                    Series(label, ROLE_COLOURS[role], moment, choice.side, f"chart {chart}")
                )
        return series

    def _optimum(self) -> OptimumRange | None:
        """What is known of the optimum, if the user has asked for it."""
        best = self._analyses.optimum.value
        if best and best.proven and best.value is not None:
            return OptimumRange("optimum", best.value, best.value, self._optimal_ends())
        if bracket := self._analyses.bracket.value:
            return OptimumRange(bracket.label, bracket.low, bracket.high)
        return None

    def _optimal_ends(self) -> Floats | None:
        """When the optimal schedule ends each job, by arrival, if a chart shows it."""
        best = self._choices.optimum
        moment = self._playback.moment
        is_shown = any(choice.schedule == "optimum" for choice in self._choices.shown)
        if not (is_shown and best and moment) or best.start is None or best.machine is None:
            return None
        rows = moment.trace.rows
        return best.start[rows] + moment.trace.instance.cells.mean[rows, best.machine[rows]]

    def _places(self) -> Floats:
        """Where on the axis each job that has arrived is; NaN while it has not ended."""
        moment = self._playback.seen_moment
        if moment is None:
            return np.zeros(0)
        if self.axis.currentData() == "arrival":
            return np.arange(1.0, moment.arrived + 1)
        return np.where(moment.ended(Side.NOMINAL), moment.schedule.nominal.end, np.nan)

    def _mark(self) -> None:
        moment = self._playback.seen_moment
        row = self._playback.selected
        x = None
        if moment and row is not None and (job := moment.trace.arrival_of[row]) < moment.arrived:
            x = float(self._places()[job])
        self.plot.mark(None if x is None or np.isnan(x) else x)

    def _pick(self, x: float) -> None:
        moment = self._playback.seen_moment
        places = self._places()
        if moment and not np.isnan(places).all():
            self._playback.select(int(moment.trace.rows[np.nanargmin(np.abs(places - x))]))
