"""The two charts of the main window, following the replay."""

import math
from functools import partial

from PySide6.QtCore import QPoint
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QToolTip

from explorer.figures.gantt import nominal_scene, realized_scene
from explorer.figures.scene import GanttScene
from explorer.gui.gantt.pair import GanttPair
from explorer.gui.state.playback import Playback
from explorer.gui.state.what_if import WhatIf
from explorer.gui.widgets.basic import tip
from explorer.model import edits
from explorer.replay.events import Side
from explorer.replay.narration import job_text, wait_text

_LIVE_STRETCH_JOBS = 2_000
"""Up to this many jobs, the chart follows a dragged end before it is let go."""


class GanttPanel(GanttPair):
    def __init__(self, playback: Playback, what_if: WhatIf) -> None:
        super().__init__()
        self._playback, self._what_if = playback, what_if
        self._beside: GanttScene | None = None
        self._step, self._nominal_alone = 0, False
        self.nominal, self.realized = self.charts
        self.nominal.movable = self.realized.movable = self.realized.stretchable = True
        for chart, side in zip(self.charts, (Side.NOMINAL, Side.REALIZED), strict=True):
            chart.describe_job = self._job_text
            chart.describe_wait = partial(self._wait_text, side)
            chart.picked.connect(playback.select)
            chart.moved.connect(self._drop)
            chart.menu_wanted.connect(self._show_menu)
        self.realized.stretched.connect(self._stretch)
        playback.moved.connect(self._follow)
        playback.preview_changed.connect(self._refresh)
        playback.selection_changed.connect(lambda: self.select(playback.selected))
        playback.document.replaced.connect(self.viewport.fit)

    def set_outlined(self, outlined: bool) -> None:
        self.realized.outlined = outlined
        self._refresh()

    def set_nominal_alone(self, alone: bool) -> None:
        if alone != self._nominal_alone:
            self._nominal_alone = alone
            self._refresh()

    def show_beside(self, scene: GanttScene | None) -> None:
        """Show another schedule in the realized chart's place, or with None that chart again."""
        if scene is self._beside:
            return
        self._beside = scene
        self.realized.movable = self.realized.stretchable = scene is None
        self.realized.describe_job = None if scene else self._job_text
        self._refresh()

    def _follow(self) -> None:
        self._refresh()
        self.select(self._playback.selected)
        moment = self._playback.settled
        if moment and moment.step and not moment.is_end and moment.step != self._step:
            self._step, job = moment.step, moment.trace.events.job[moment.step - 1]
            self.viewport.reveal(moment.now, int(moment.trace.schedule.jobs.machine[job]))

    def _refresh(self) -> None:
        playback = self._playback
        moment = playback.moment
        if moment is None:
            self.show_scenes([], playback.runner.status)
            return
        if playback.undecided:
            nominal, realized = (
                nominal_scene(moment.before_placing),
                realized_scene(moment.before_placing),
            )
        else:
            nominal, realized = nominal_scene(moment, playback.preview), realized_scene(moment)
        scenes = [nominal, self._beside or realized]
        self.show_scenes(scenes[:1] if self._nominal_alone else scenes)

    def _drop(self, row: int, machine: int) -> None:
        instance = self._playback.document.instance
        if instance.cells.mean[row, machine] < math.inf:
            self._what_if.place(row, machine)
        else:
            refusal = f"{instance.jobs[row]} cannot run on {instance.machines[machine]}."
            QToolTip.showText(QCursor.pos(), tip(refusal))

    def _stretch(self, row: int, length: float, let_go: bool) -> None:
        moment = self._playback.moment
        if let_go:
            self._what_if.pin(row, length)
        elif moment is not None and len(moment.trace.rows) <= _LIVE_STRETCH_JOBS:
            pinned = edits.set_values(moment.trace.instance, "pinned", {row: length})
            self.realized.show_scene(
                realized_scene(moment.carried_to(moment.trace.redrawn(pinned)))
            )

    def _show_menu(self, row: int, at: QPoint) -> None:
        self._what_if.show_menu(self, row, at)

    def _job_text(self, row: int) -> str:
        moment = self._playback.settled
        return job_text(moment, int(moment.trace.arrival_of[row])) if moment else ""

    def _wait_text(self, side: Side, row: int) -> str:
        moment = self._playback.settled
        return wait_text(moment, side, int(moment.trace.arrival_of[row])) if moment else ""
