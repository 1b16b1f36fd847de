"""The commands about what the two charts show."""

from PySide6.QtWidgets import QMenu

from explorer.gui.shell.workspace import Workspace
from explorer.gui.state.chart_choices import AGAINST_THE_POLICY, STANDARD, ChartChoice
from explorer.gui.state.playback import Playback
from explorer.gui.widgets.menus import add_choices
from explorer.model.figure_settings import CHOICES


class ChartCommands:
    """Pairs of schedules, the jump to where they differ, the colours, and the game."""

    def __init__(self, parts: Workspace, playback: Playback) -> None:
        self._parts = parts
        self._playback = playback
        self._choices = parts.choices
        self._document = playback.document

    def show_policies(self, left: str, right: str) -> None:
        """The nominal schedules of two policies, each left to itself."""
        own = self._document.instance.settings.policy
        first, second = (
            ChartChoice("nominal", None if name == own else name, with_placements=False)
            for name in (left, right)
        )
        self._choices.choose((first, second))

    def go_to_difference(self, direction: int) -> None:
        """Go to the next arrival that the charts place differently, or with -1 the one before."""
        if (moment := self._playback.moment) is None:
            return
        if (steps := self._choices.differences()) is None:
            self._document.noted.emit("This needs a schedule on both charts.")
            return
        self._playback.select(None)  # So that Decision explains the job that differs.
        ahead = steps[(steps - moment.step) * direction > 0]
        if not len(steps):
            self._document.noted.emit(
                "Both charts put every job on the same machine. "
                "Click a chart's title to show another policy."
            )
        elif len(ahead):
            self._playback.go(int(ahead[0 if direction > 0 else -1]))
        else:  # Start over from the other end.
            self._playback.go(int(steps[0 if direction > 0 else -1]))

    def fill_colourings(self, menu: QMenu) -> None:
        present = self._document.instance.settings.figure.colour_by
        texts = {by: f"&{by.title()}" for by in CHOICES["colour_by"]}
        add_choices(menu, texts, present, self.colour_by)

    def colour_by(self, by: str) -> None:
        figure = self._document.instance.settings.figure
        if by != figure.colour_by:
            changed = figure.changed({"colour_by": by})
            self._document.edit(f"colour by {by}", lambda old: old.with_settings(figure=changed))
        if by == "group" and not self._document.instance.groups:
            self._document.noted.emit("No job has a group yet. See Edit ▸ Jobs ▸ Edit groups.")

    def set_challenge(self, on: bool) -> None:
        """Let the user place each job, beside the schedule that the policy makes on its own."""
        self._playback.set_challenge(on)
        if on:
            if self._choices.pair == STANDARD:
                self._choices.choose(AGAINST_THE_POLICY)
            self._playback.last()
            self._parts.bring_up(self._parts.decision)
            self._parts.decision.machines.setFocus()
        elif self._choices.pair == AGAINST_THE_POLICY:
            self._choices.choose(STANDARD)
