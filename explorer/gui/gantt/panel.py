"""The two charts of the main window, following the replay."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPoint

from explorer.figures.area import area_scene, heaviest_stack
from explorer.figures.gantt import nominal_scene, optimum_scene, realized_scene
from explorer.figures.scene import GanttScene
from explorer.figures.time_range import followed_range
from explorer.gui.gantt.chooser import ChartChooser
from explorer.gui.gantt.dragging import DragEffects
from explorer.gui.gantt.pair import GanttPair
from explorer.gui.state.analyses import Analyses
from explorer.gui.state.chart_choices import ChartChoices
from explorer.gui.state.playback import Playback
from explorer.gui.state.what_if import WhatIf
from explorer.gui.widgets.basic import button
from explorer.model.numbers import exact_text, short_text
from explorer.replay.moment import Moment
from explorer.replay.narration import job_text, wait_text


class GanttPanel(GanttPair):
    """Each chart shows the schedule that `choices` names, at the replay's step."""

    def __init__(
        self, playback: Playback, choices: ChartChoices, analyses: Analyses, what_if: WhatIf
    ) -> None:
        super().__init__()
        self._playback = playback
        self._choices = choices
        self._what_if = what_if
        self._optimum = analyses.optimum
        self._alone = False
        self.left, self.right = self.charts
        self.nominal, self.realized = self.charts
        self.choosers = [
            ChartChooser(chart, number, choices, playback.runner)
            for number, chart in enumerate(self.charts)
        ]
        self.follow_button = button(
            "Follow the replay", "Drop your zoom. So does a double click.", self.viewport.fit
        )
        self.footer.addWidget(self.follow_button)
        self.follow_button.hide()
        for number, chart in enumerate(self.charts):
            chart.titled = False
            chart.describe_job = partial(self._job_text, number)
            chart.describe_wait = partial(self._wait_text, number)
            chart.picked.connect(playback.select)
            chart.menu_wanted.connect(self._show_menu)
            chart.resized.connect(self._show_titles)
            DragEffects(
                chart, partial(choices.moment, number), partial(self.scene_at, number), what_if
            )
        choices.changed.connect(self._refresh)
        playback.preview_changed.connect(self._refresh)
        playback.selection_changed.connect(lambda: self.select(playback.selected))
        playback.lit_changed.connect(lambda: self.light_up(playback.lit))
        playback.document.replaced.connect(self.viewport.fit)
        self.viewport.changed.connect(self._offer_following)

    def set_outlined(self, outlined: bool) -> None:
        for chart in self.charts:
            chart.emphasis.outlined = outlined
        self._refresh()

    def set_alone(self, alone: bool) -> None:
        """Give the whole width to the main run's nominal chart, or go back to the chosen two."""
        if alone != self._alone:
            self._alone = alone
            self._refresh()

    def scene_at(self, number: int, moment: Moment) -> GanttScene | None:
        """A chart's kind of schedule at any moment, as bars."""
        schedule = self._choices.pair[number].schedule
        playback = self._playback
        if schedule == "realized" and not self._alone:
            return realized_scene(moment, reveal=self._choices.reveal)
        if schedule == "optimum" and not self._alone:
            best = self._optimum.value
            return optimum_scene(moment, best) if best and best.start is not None else None
        scene = nominal_scene(moment, playback.preview if moment is playback.moment else None)
        policy = moment.trace.policy
        if policy.default_c is None:
            return scene
        return replace(
            scene, hold_name=f"{scene.hold_name} max(r, c·p), c = {exact_text(policy.c)}"
        )

    def _moment(self, number: int) -> Moment | None:
        return self._playback.settled if self._alone else self._choices.moment(number)

    def _refresh(self) -> None:
        choices = self._choices
        main = self._playback.settled
        figure = self._playback.document.instance.settings.figure
        scenes = [self._scene(number) for number in range(1 if self._alone or not main else 2)]
        present = [scene for scene in scenes if scene]
        suggested = None
        if main and present:
            reach = max(float(scene.bars.end.max(initial=0.0)) for scene in present)
            if not self._alone and any(choice.as_area for choice in choices.pair):
                suggested = followed_range(main, reach, from_zero=True)
                scenes = self._with_areas(scenes)
            else:
                suggested = followed_range(main, reach)
        for number, chart in enumerate(self.charts):
            choice = choices.pair[number]
            chart.emphasis.math = figure.math
            chart.emphasis.selected = self._playback.selected
            chart.movable = self._alone or (choice.by_hand and choice.schedule != "optimum")
            chart.stretchable = choice.schedule == "realized" and not self._alone
            chart.placeholder = choices.why_missing(number)
            self.choosers[number].setVisible(main is not None)
            self.choosers[number].setEnabled(not self._alone)
        self.show_charts(scenes, suggested)
        self._show_titles()

    def _scene(self, number: int) -> GanttScene | None:
        """With its cost in the title, if the two charts are there to be compared."""
        moment = self._moment(number)
        choices = self._choices
        scene = self.scene_at(number, moment) if moment else None
        kinds = {choice.schedule for choice in choices.pair}
        compared = choices.compares_runs or len(kinds) == 1 or "optimum" in kinds
        schedule = choices.pair[number].schedule
        if scene is None or not compared or self._alone or schedule == "optimum":
            return scene
        if scene.title.startswith("Preview"):
            return scene
        cost = short_text((scene.weights[scene.bars.row] * scene.bars.end).sum(), 5)
        is_projected = schedule == "realized" and scene.now is not None and not choices.reveal
        what = "projected cost" if is_projected else "cost"
        return replace(scene, title=f"{schedule.title()}, {choices.label(number)}: {what} {cost}")

    def _with_areas(self, scenes: list[GanttScene | None]) -> list[GanttScene | None]:
        wanted = [
            scene if choice.as_area else None
            for scene, choice in zip(scenes, self._choices.pair, strict=True)
        ]
        weight = heaviest_stack([scene for scene in wanted if scene])
        return [
            area_scene(area, weight) if area else scene
            for area, scene in zip(wanted, scenes, strict=True)
        ]

    def _show_titles(self) -> None:
        for chart, chooser, choice in zip(
            self.charts, self.choosers, self._choices.pair, strict=True
        ):
            title = chart.scene.title if chart.scene else choice.schedule.title()
            chooser.show_title(title, chart.width() - 7 * chart.fontMetrics().height())

    def _offer_following(self) -> None:
        self.follow_button.setVisible(bool(self.viewport.zoomed or self.viewport.zoomed_lanes))

    def _show_menu(self, row: int, at: QPoint) -> None:
        self._what_if.show_menu(self, row, at)

    def _job_text(self, number: int, row: int) -> str:
        moment = self._moment(number)
        if moment is None or (self._choices.pair[number].schedule == "optimum" and not self._alone):
            return ""
        return job_text(moment, int(moment.trace.arrival_of[row]), self._choices.reveal)

    def _wait_text(self, number: int, row: int) -> str:
        moment = self._moment(number)
        side = self._choices.pair[number].side
        return wait_text(moment, side, int(moment.trace.arrival_of[row])) if moment else ""
