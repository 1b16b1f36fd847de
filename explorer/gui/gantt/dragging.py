"""What dragging a bar or its end does, and what the chart shows of that before it is let go."""

import math
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QToolTip

from explorer.figures.area import area_scene
from explorer.figures.scene import GanttScene
from explorer.gui.gantt.chart import GanttChart
from explorer.gui.state.tasks import Task
from explorer.gui.state.what_if import WhatIf
from explorer.gui.widgets.basic import tip
from explorer.model import edits
from explorer.progress import Progress
from explorer.replay.moment import Moment
from explorer.replay.trace import run_policy

_LIVE_STRETCH_JOBS = 2_000
"""Up to this many jobs, the chart follows a dragged end before it is let go."""
_PATIENCE = 0.05


class DragEffects(QObject):
    """`moment` gives the chart's step, and `scene_at` its kind of scene for any other."""

    def __init__(
        self,
        chart: GanttChart,
        moment: Callable[[], Moment | None],
        scene_at: Callable[[Moment], GanttScene | None],
        what_if: WhatIf,
    ) -> None:
        super().__init__(chart)
        self._chart = chart
        self._moment = moment
        self._scene_at = scene_at
        self._what_if = what_if
        self._task = Task(self)
        self._task.answered.connect(lambda moment: chart.show_ghost(self._scene(moment)))
        chart.aimed.connect(self._aim)
        chart.moved.connect(self._drop)
        chart.stretched.connect(self._stretch)

    def _scene(self, moment: Moment) -> GanttScene | None:
        scene = self._scene_at(moment)
        shown = self._chart.scene
        return (
            area_scene(scene, shown.area.lane_weight) if scene and shown and shown.area else scene
        )

    def _aim(self, row: int, machine: int) -> None:
        """The ghost comes from a run with the placement, since later jobs may then go elsewhere."""
        self._task.cancel()
        moment = self._moment()
        if moment and moment.trace.instance.cells.mean[row, machine] < math.inf:
            self._task.start(partial(_with_placement, moment, row, machine), _PATIENCE)

    def _drop(self, row: int, machine: int) -> None:
        self._task.cancel()
        if (moment := self._moment()) is None:
            return
        instance = moment.trace.instance
        if instance.cells.mean[row, machine] < math.inf:
            self._what_if.place(row, machine)
        else:
            refusal = f"{instance.jobs[row]} cannot run on {instance.machines[machine]}."
            QToolTip.showText(QCursor.pos(), tip(refusal))

    def _stretch(self, row: int, length: float, let_go: bool) -> None:
        moment = self._moment()
        if let_go:
            self._what_if.pin(row, length)
        elif moment is not None and len(moment.trace.rows) <= _LIVE_STRETCH_JOBS:
            pinned = edits.set_values(moment.trace.instance, "pinned", {row: length})
            self._chart.show_scene(self._scene(moment.carried_to(moment.trace.redrawn(pinned))))


def _with_placement(moment: Moment, row: int, machine: int, progress: Progress) -> Moment:
    placed = edits.set_values(moment.trace.instance, "placed", {row: machine})
    return moment.carried_to(run_policy(placed, moment.trace.policy, progress))
