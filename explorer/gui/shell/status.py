"""The status bar: the costs so far, and work in the background."""

from PySide6.QtWidgets import QSizePolicy, QStatusBar

from explorer.gui.state.analyses import Analyses
from explorer.gui.state.chart_choices import ChartChoices
from explorer.gui.state.playback import Playback
from explorer.gui.widgets.basic import PlainLabel
from explorer.gui.widgets.task_bar import TaskBar
from explorer.model.numbers import counted, short_text


class StatusBar(QStatusBar):
    """A summary on the left, and a bar with Cancel for each task that takes a while."""

    def __init__(self, playback: Playback, analyses: Analyses, choices: ChartChoices) -> None:
        super().__init__(sizeGripEnabled=False)
        self._playback = playback
        self.summary = PlainLabel(wrap=False)
        self.summary.setAccessibleName("Summary")
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.summary.setIndent(6)
        self.addWidget(self.summary, 1)
        tasks = {"Scheduling": playback.runner.task, "Second run": choices.task}
        tasks |= {each.label: each.task for each in (*analyses.automatic, *analyses.on_request)}
        for label, task in tasks.items():
            bar = TaskBar(task, label)
            self.addPermanentWidget(bar)
            # Room for a bar, so that the window's layout stands still when one appears.
            self.summary.setMinimumHeight(bar.sizeHint().height())
        playback.moved.connect(self._show_summary)

    def _show_summary(self) -> None:
        instance = self._playback.document.instance
        moment = self._playback.seen_moment
        parts = [
            f"{counted(len(instance.jobs), 'job')} on {counted(len(instance.machines), 'machine')}"
        ]
        if moment and moment.is_end:
            parts.append(f"nominal cost {short_text(moment.schedule.nominal_cost, 5)}")
            parts.append(f"realized cost {short_text(moment.schedule.realized_cost, 5)}")
        elif moment and moment.arrived:
            parts.append(f"nominal cost so far {short_text(moment.schedule.nominal_cost, 5)}")
            projected = (moment.schedule.jobs.weight * moment.projection.end).sum()
            parts.append(f"projected realized cost {short_text(projected, 5)}")
        if moment and (why := moment.trace.why_no_guarantee):
            parts.append(why)
        self.summary.setText("   ·   ".join(parts))
