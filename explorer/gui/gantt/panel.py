"""The two charts of the main window, following the replay."""

from functools import partial

from PySide6.QtCore import QPoint

from explorer.gui.gantt.chooser import ChartChooser
from explorer.gui.gantt.chosen_scenes import ChosenScenes
from explorer.gui.gantt.dragging import DragEffects
from explorer.gui.gantt.pair import GanttPair
from explorer.gui.state.chart_choices import ChartChoices
from explorer.gui.state.playback import Playback
from explorer.gui.state.what_if import WhatIf
from explorer.gui.widgets.basic import button
from explorer.replay.narration import job_text, wait_text


class GanttPanel(GanttPair):
    """Each chart shows the schedule that `choices` names, at the replay's step."""

    def __init__(self, playback: Playback, choices: ChartChoices, what_if: WhatIf) -> None:
        super().__init__()
        self._playback = playback
        self._choices = choices
        self._what_if = what_if
        self._scenes = ChosenScenes(playback, choices)
        self.left, self.right = self.charts
        self.choosers = [
            ChartChooser(chart, place, choices, playback.runner)
            for place, chart in enumerate(self.charts)
        ]
        self.follow_button = button(
            "Follow the replay", "Drop your zoom. So does a double click.", self.viewport.follow
        )
        self.footer.addWidget(self.follow_button)
        self.follow_button.hide()
        for place, chart in enumerate(self.charts):
            chart.titled = False
            chart.describe_job = partial(self._job_text, place)
            chart.describe_wait = partial(self._wait_text, place)
            chart.picked.connect(playback.select)
            chart.menu_wanted.connect(self._show_menu)
            chart.resized.connect(self._show_titles)
            DragEffects(
                chart, partial(choices.moment, place), partial(self._scenes.bars_at, place), what_if
            )
        choices.changed.connect(self._refresh)
        playback.preview_changed.connect(self._refresh)
        playback.selection_changed.connect(lambda: self.select(playback.selected))
        playback.lit_changed.connect(lambda: self.light_up(playback.lit))
        playback.document.replaced.connect(self.viewport.follow)
        self.viewport.changed.connect(self._offer_following)

    def set_outlined(self, outlined: bool) -> None:
        for chart in self.charts:
            chart.emphasis.outlined = outlined
        self._refresh()

    def _refresh(self) -> None:
        playback = self._playback
        choices = self._choices
        for place, choice in enumerate(choices.shown):
            chart = self.charts[place]
            chart.emphasis.math = playback.document.instance.settings.figure.math
            chart.emphasis.selected = playback.selected
            chart.movable = choice.with_placements and choice.schedule != "optimum"
            chart.stretchable = choice.schedule == "realized"
            chart.placeholder = choices.why_missing(place)
            self.choosers[place].setVisible(playback.moment is not None)
            self.choosers[place].setEnabled(len(choices.shown) > 1)
        scenes = self._scenes.at_this_step() if playback.moment else [None]
        self.show_charts(scenes, self._scenes.time_range([scene for scene in scenes if scene]))
        self._show_titles()

    def _show_titles(self) -> None:
        for place, choice in enumerate(self._choices.shown):
            chart = self.charts[place]
            title = chart.scene.title if chart.scene else choice.schedule.title()
            self.choosers[place].show_title(title, chart.width() - 7 * chart.fontMetrics().height())

    def _offer_following(self) -> None:
        self.follow_button.setVisible(bool(self.viewport.zoomed or self.viewport.zoomed_lanes))

    def _show_menu(self, row: int, at: QPoint) -> None:
        self._what_if.show_menu(self, row, at)

    def _job_text(self, place: int, row: int) -> str:
        moment = self._choices.moment(place)
        if moment is None or self._choices.shown[place].schedule == "optimum":
            return ""
        return job_text(moment, int(moment.trace.arrival_of[row]), self._choices.reveal)

    def _wait_text(self, place: int, row: int) -> str:
        moment = self._choices.moment(place)
        side = self._choices.shown[place].side
        return wait_text(moment, side, int(moment.trace.arrival_of[row])) if moment else ""
