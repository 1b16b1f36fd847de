"""The Luck panel: how the total cost varies from seed to seed."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QHBoxLayout

from explorer.analysis.exact import used_cv2
from explorer.analysis.expected import LUCKY, TYPICAL, UNLUCKY, start_sentence
from explorer.figures.luck import luck_scene
from explorer.gui.panels.panel import Panel
from explorer.gui.state.analyses import Analyses
from explorer.gui.state.playback import Playback
from explorer.gui.widgets.basic import PlainLabel, button
from explorer.gui.widgets.plot_view import PlotView


class LuckPanel(Panel):
    """The histogram of costs, buttons that go to a lucky or unlucky seed, and Lemma 8."""

    def __init__(
        self, playback: Playback, analyses: Analyses, set_seed: Callable[[int], None]
    ) -> None:
        super().__init__()
        self._playback = playback
        self._expected = analyses.expected
        self._set_seed = set_seed
        self._plotted: object = None
        self.heading = PlainLabel()
        self.job = PlainLabel()
        self.plot = PlotView("Total cost by seed")
        self.buttons = [
            button(
                text,
                f"Go to a seed whose cost is at the {quantile:.0%} point of all those drawn.",
                partial(self._jump, quantile),
            )
            for text, quantile in (("Lucky", LUCKY), ("Typical", TYPICAL), ("Unlucky", UNLUCKY))
        ]
        row = QHBoxLayout()
        row.addWidget(PlainLabel("Go to a seed:", wrap=False))
        for each in self.buttons:
            row.addWidget(each)
        row.addStretch()
        self.body.addWidget(self.heading)
        self.body.addWidget(self.plot, 1)
        self.body.addLayout(row)
        self.body.addWidget(self.job)
        self.setFocusProxy(self.buttons[0])
        for signal in (playback.moved, playback.selection_changed, self._expected.changed):
            signal.connect(self.invalidate)

    def refresh(self) -> None:
        moment = self._playback.moment
        row = self._playback.selected
        expected = self._expected.request()
        fixed = moment is not None and used_cv2(moment.trace) == 0
        for each in self.buttons:
            each.setEnabled(not fixed)
        if fixed:
            self._plotted = None
            self.plot.show_scene(None)
            self.heading.setText(
                "Every job takes a fixed time on its machine, so all seeds cost the same."
            )
            self.job.setText("Edit ▸ Add variability makes times random.")
            return
        plotted = moment and (moment.trace, expected, moment.is_end)
        if plotted != self._plotted:
            self._plotted = plotted
            scene = luck_scene(moment.trace, expected, moment.is_end) if moment else None
            self.plot.show_scene(scene)
        if moment is None or expected is None:
            self.heading.setText("Drawing seeds…" if moment else "")
            self.job.clear()
            return
        unmarked = "" if moment.is_end else " This seed's cost is marked at the end of the replay."
        self.heading.setText(f"Expected cost {expected} ({expected.method}).{unmarked}")
        if row is None:
            self.job.setText("Select a job to set its expected start against Lemma 8.")
        else:
            trace = moment.trace
            self.job.setText(start_sentence(trace, expected, int(trace.arrival_of[row])))

    def _jump(self, quantile: float) -> None:
        if expected := self._expected.value:
            self._set_seed(expected.seed_at(quantile))
