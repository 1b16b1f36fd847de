"""The bar above the charts: what to run, and where the replay is."""

import math
import random
from collections.abc import Mapping

from PySide6.QtCore import QEvent, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QSlider, QSpinBox, QToolButton, QWidget

from explorer.gui.state.playback import Playback
from explorer.gui.widgets import theme
from explorer.gui.widgets.basic import PlainLabel, choice, describe, tip
from explorer.gui.widgets.icons import icon
from explorer.model.numbers import exact_text
from explorer.model.settings import MAX_SEED

_SPEEDS = {"½×": 0.5, "1×": 1.0, "2×": 2.0, "5×": 5.0, "20×": 20.0, "60×": 60.0}


class Transport(QWidget):
    """The policy, the seed, the step buttons and the slider.

    Its buttons show actions of the menus, which `show_actions` hands over.
    """

    seed_entered = Signal()

    def __init__(self, playback: Playback) -> None:
        super().__init__()
        self._playback = playback
        self._document = playback.document
        self.policy = choice("Policy", {})
        self.policy.setSizeAdjustPolicy(self.policy.SizeAdjustPolicy.AdjustToContents)
        self.seed = QSpinBox(maximum=MAX_SEED)
        self.seed.setKeyboardTracking(False)
        self.seed.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
        describe(self.seed, "Seed", "The seed fixes each job's luck in the realized schedule.")
        self.unit = choice(
            "Step size",
            {"by arrival": False, "by event": True},
            "Step from arrival to arrival, or through every start and completion too.",
        )
        self.speed = choice("Speed", _SPEEDS, "How many steps a second Play takes.")
        self.speed.setCurrentText("1×")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        describe(self.slider, "Place in the replay")
        self.position = PlainLabel(wrap=False)
        self.position.setAccessibleName("Step")
        self.buttons = {
            name: QToolButton(autoRaise=True)
            for name in ("reroll", "first", "back", "play", "forward", "last")
        }
        self._lay_out()
        self.policy.activated.connect(self._choose_policy)
        self.seed.valueChanged.connect(self.set_seed)
        self.seed.editingFinished.connect(self._leave_seed)
        self.unit.currentIndexChanged.connect(
            lambda: playback.set_by_event(self.unit.currentData())
        )
        self.speed.currentIndexChanged.connect(lambda: playback.set_speed(self.speed.currentData()))
        self.slider.valueChanged.connect(lambda stop: playback.go(int(playback.stops[stop])))
        self.slider.sliderReleased.connect(self._show_place)
        playback.moved.connect(self._show_place)
        playback.playing_changed.connect(self._restyle)
        self._document.changed.connect(self._show_settings)
        playback.runner.policies_changed.connect(self._show_settings)

    def _lay_out(self) -> None:
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        reroll, *steps = self.buttons.values()
        groups: list[list[QWidget]] = [
            [PlainLabel("Policy", wrap=False), self.policy],
            [PlainLabel("Seed", wrap=False), self.seed, reroll],
            [*steps, self.unit, self.speed],
            [self.slider, self.position],
        ]
        for group in groups:
            for widget in group:
                layout.addWidget(widget, int(widget is self.slider))
            layout.addSpacing(8)

    def show_actions(self, actions: Mapping[str, QAction]) -> None:
        for name, button in self.buttons.items():
            button.setDefaultAction(actions[name])
            button.setAccessibleName(actions[name].iconText())
        self._restyle()

    def set_seed(self, seed: int) -> None:
        if seed != self._document.instance.settings.seed:
            self._document.edit(f"draw seed {seed}", lambda old: old.with_settings(seed=seed))

    def reroll(self) -> None:
        self.set_seed((self.seed.value() + random.randrange(1, 10_000)) % 10_000)

    def switch_unit(self) -> None:
        self.unit.setCurrentIndex(1 - self.unit.currentIndex())

    def change_speed(self, notches: int) -> None:
        self.speed.setCurrentIndex(
            min(max(self.speed.currentIndex() + notches, 0), len(_SPEEDS) - 1)
        )

    def _leave_seed(self) -> None:
        if self.seed.hasFocus():  # Enter was pressed, and not Tab.
            self.seed_entered.emit()

    def _choose_policy(self) -> None:
        name = self.policy.currentData()
        if name != self._document.instance.settings.policy:
            self._document.edit(f"choose {name}", lambda old: old.with_overrides(policy=name))

    def _show_settings(self) -> None:
        runner = self._playback.runner
        current = runner.policy()
        with QSignalBlocker(self.policy), QSignalBlocker(self.seed):
            self.seed.setValue(self._document.instance.settings.seed)
            policies = runner.policies()
            while self.policy.count() > len(policies):
                self.policy.removeItem(len(policies))
            for index, (name, policy) in enumerate(policies.items()):
                if index == self.policy.count():
                    self.policy.addItem(name)
                self.policy.setItemData(index, name)
                self.policy.setItemData(index, tip(policy.summary), Qt.ItemDataRole.ToolTipRole)
                changed = name == current.name and not current.has_default_c
                text = f"{name}, c = {exact_text(current.c)}" if changed else name
                self.policy.setItemText(index, text)
            self.policy.setCurrentIndex(self.policy.findData(current.name))
        self.policy.setToolTip(tip(current.summary))

    def _show_place(self) -> None:
        moment = self._playback.moment
        stops = self._playback.stops
        self.slider.setEnabled(moment is not None)
        if moment is None:
            self.position.clear()
            return
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(len(stops) - 1)
            self.slider.setPageStep(max(1, len(stops) // 10))
            self.slider.setValue(int(stops.searchsorted(moment.step, "right")) - 1)
        trace = moment.trace
        if self._playback.by_event:
            noun = "event"
            count = moment.step
            total = len(trace.events)
        else:
            noun = "arrival"
            count = moment.arrived
            total = len(trace.rows)
        place = "the end" if moment.is_end else f"{noun} {count:,} of {total:,}"
        self.position.setText(f"{place}, t = {trace.time_text(moment.now)}")
        # A steady width, or the slider would move under the pointer.
        widest = (
            f"{noun} {total:,} of {total:,}, t = {trace.time_text(trace.events.time[-1] * math.e)}"
        )
        self.position.setFixedWidth(self.fontMetrics().horizontalAdvance(widest) + 12)

    def _restyle(self) -> None:
        em = self.fontMetrics().height()
        self.seed.setFixedWidth(4 * em)
        self.slider.setMinimumWidth(60)
        self.slider.setStyleSheet(_slider_style(em))
        for name, button in self.buttons.items():
            if action := button.defaultAction():
                shape = "pause" if name == "play" and self._playback.playing else name
                action.setIcon(icon(shape))
                action.setIconVisibleInMenu(False)
            button.setIconSize(QSize(em + 4, em + 4))
        self._show_place()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange):
            self._restyle()
        super().changeEvent(event)


def _slider_style(em: int) -> str:
    """Fusion's own slider is black on black in the dark theme, and does not grow with the text."""
    groove = round(em / 3)
    grip = 2 * round(em / 2) + round(em / 3) % 2
    accent = theme.accent().name()
    rest = theme.rule().name()
    paper = theme.paper().name()
    return f"""
        QSlider {{ min-height: {grip + 4}px; }}
        QSlider::groove {{
            height: {groove}px; border-radius: {groove // 2}px; background: {rest};
        }}
        QSlider::sub-page {{ border-radius: {groove // 2}px; background: {accent}; }}
        QSlider::handle {{
            width: {grip - 2}px; margin: {(groove - grip) // 2}px 0; border-radius: {grip // 2}px;
            border: 1px solid {paper}; background: {theme.accent_text().name()};
        }}
        QSlider::handle:focus {{ border-color: {theme.ink().name()}; }}
    """
