"""The scenes that the main window's charts show, for the schedules that the user has chosen."""

from dataclasses import replace

from explorer.figures.area import area_scene, heaviest_stack
from explorer.figures.gantt import nominal_scene, optimum_scene, realized_scene
from explorer.figures.scene import GanttScene
from explorer.figures.time_range import followed_range
from explorer.gui.gantt.viewport import Span
from explorer.gui.state.chart_choices import ChartChoices
from explorer.gui.state.playback import Playback
from explorer.model.numbers import exact_text, short_text
from explorer.replay.moment import Moment


class ChosenScenes:
    """A chart is named by its `place`: 0 is the left one, and 1 the right."""

    def __init__(self, playback: Playback, choices: ChartChoices) -> None:
        self._playback = playback
        self._choices = choices

    def at_this_step(self) -> list[GanttScene | None]:
        """A scene for each chart, or None for one whose schedule is missing."""
        shown = self._choices.shown
        scenes = [self._titled_bars(place) for place in range(len(shown))]
        areas = [scene for scene, choice in zip(scenes, shown, strict=True) if choice.as_area]
        weight = heaviest_stack([scene for scene in areas if scene])
        return [area_scene(each, weight) if each and each in areas else each for each in scenes]

    def time_range(self, scenes: list[GanttScene]) -> Span | None:
        """The range that follows the replay and holds the plans of `scenes`."""
        if (moment := self._playback.seen_moment) is None or not scenes:
            return None
        reach = max(float(scene.bars.end.max(initial=0.0)) for scene in scenes)
        # An area begins at time 0, and so does the present of a policy that ignores releases.
        from_zero = any(scene.area or scene.now == 0 < moment.now for scene in scenes)
        return followed_range(moment, reach, from_zero)

    def bars_at(self, place: int, moment: Moment) -> GanttScene | None:
        """A chart's kind of schedule at any moment of any run."""
        schedule = self._choices.shown[place].schedule
        if schedule == "realized":
            return realized_scene(moment, reveal=self._choices.reveal)
        if schedule == "optimum":
            best = self._choices.optimum
            return optimum_scene(moment, best) if best else None
        return _with_constant(nominal_scene(moment), moment)

    def _titled_bars(self, place: int) -> GanttScene | None:
        """A chart's bars. Its title has the policy and the cost if the charts are compared."""
        choices = self._choices
        playback = self._playback
        if playback.moment and playback.preview is not None and place == choices.preview_place:
            return _with_constant(nominal_scene(playback.moment, playback.preview), playback.moment)
        moment = choices.moment(place)
        scene = self.bars_at(place, moment) if moment else None
        schedule = choices.shown[place].schedule
        if scene is None or schedule == "optimum" or not choices.invites_comparison:
            return scene
        cost = f"{'projected ' * scene.is_projected}cost {short_text(scene.cost, 5)}"
        return replace(scene, title=f"{schedule.title()}, {choices.label(place)}: {cost}")


def _with_constant(scene: GanttScene, moment: Moment) -> GanttScene:
    """The scene with a legend that says what the modified release is, and with which c."""
    policy = moment.trace.policy
    if policy.default_c is None:
        return scene
    return replace(scene, hold_name=f"{scene.hold_name} max(r, c·p), c = {exact_text(policy.c)}")
