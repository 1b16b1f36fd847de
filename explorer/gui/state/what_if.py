"""The user's interventions: placing a job, pinning its time, adding an arrival."""

import math
from functools import partial

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMenu, QWidget

from explorer.gui.state.playback import Playback
from explorer.gui.widgets.basic import menu_text
from explorer.gui.widgets.menus import add_choices
from explorer.gui.widgets.prompts import ask_entry
from explorer.model import edits
from explorer.model.arrays import ONE_PLUS_TOLERANCE
from explorer.model.instance import BY_POLICY, Instance
from explorer.model.numbers import exact_text, parse_number, tidy
from explorer.replay.events import Side


class WhatIf:
    """Each intervention is one step of the document's history."""

    def __init__(self, playback: Playback) -> None:
        self._playback = playback
        self._document = playback.document

    def place(self, row: int, machine: int) -> None:
        """Send a job to a machine, or with BY_POLICY give it back to the policy."""
        instance = self._document.instance
        if machine == instance.placed[row]:
            return
        name = instance.jobs[row]
        if machine == BY_POLICY:
            label = f"let the policy place {name}"
        else:
            label = f"send {name} to {instance.machines[machine]}"
        self._document.edit(label, lambda old: edits.set_values(old, "placed", {row: machine}))

    def pin(self, row: int, length: float) -> None:
        """Fix a job's realized time, or with NaN let it be drawn again."""
        name = self._document.instance.jobs[row]
        label = f"{'unpin' if math.isnan(length) else 'pin'} the time of {name}"
        self._document.edit(label, lambda old: edits.set_values(old, "pinned", {row: length}))
        self._explain_unseen_pin(row)

    def ask_pin(self, parent: QWidget, row: int) -> None:
        instance = self._document.instance

        def pinned(text: str) -> Instance:
            length = parse_number(text) if text.strip() else math.nan
            return edits.set_values(instance, "pinned", {row: length})

        name = instance.jobs[row]
        now = instance.pinned[row]
        question = f"How long does {name} really take? Leave this empty to draw its time again."
        typed = "" if math.isnan(now) else exact_text(now)
        if answer := ask_entry(parent, "Pin realized time", question, typed, pinned):
            self._document.commit(f"pin the time of {name}", answer)
            self._explain_unseen_pin(row)

    def _explain_unseen_pin(self, row: int) -> None:
        """A pin is part of the draw, so it changes nothing until its job has ended."""
        moment = self._playback.moment
        if moment is None or math.isnan(self._document.instance.pinned[row]):
            return
        job = int(moment.trace.arrival_of[row])
        if moment.step < moment.trace.events.ended_at[Side.REALIZED][job]:
            self._document.noted.emit(
                f"The time of {moment.trace.name(job)} is pinned. It shows once the job has ended, "
                "or with View ▸ Reveal the draw."
            )

    def play_again(self) -> None:
        """Take back all placements, and go to the first arrival."""
        jobs = range(len(self._document.instance.jobs))
        unplaced = dict.fromkeys(jobs, BY_POLICY)
        self._document.edit("play again", lambda old: edits.set_values(old, "placed", unplaced))

    def clear(self) -> None:
        self._document.edit("clear placements and pins", Instance.untouched)

    def add_arrival(self) -> int | None:
        """Add a job that is the next to arrive, at the present time. Returns its row."""
        moment = self._playback.moment
        instance = self._document.instance
        row = len(instance.jobs)
        now = 0.0
        if moment is not None:
            now = tidy(moment.now)
            # At the end of the table, unless rows decide the order of arrival.
            if (
                moment.trace.schedule.jobs.release[moment.arrived :] <= now * ONE_PLUS_TOLERANCE
            ).any():
                row = int(moment.trace.rows[moment.arrived])

        def with_arrival(old: Instance) -> Instance:
            return edits.move_jobs(edits.add_jobs(old, release=now), [len(old.jobs)], row)

        if not self._document.edit("add an arrival", with_arrival):
            return None
        self._playback.go_to_arrival(row)
        return row

    def fill_machine_menu(self, menu: QMenu, row: int | None) -> None:
        if row is None:
            menu.addAction("Select a job first").setEnabled(False)
            return
        instance = self._document.instance
        texts = {BY_POLICY: "The policy's choice"}
        for machine, name in enumerate(instance.machines):
            if math.isfinite(instance.cells.mean[row, machine]):
                texts[machine] = menu_text(name)
        add_choices(menu, texts, int(instance.placed[row]), partial(self.place, row))

    def show_menu(self, parent: QWidget, row: int, at: QPoint) -> None:
        self._playback.select(row)
        menu = QMenu(parent)
        menu.addAction("Go to its &arrival", lambda: self._playback.go_to_arrival(row))
        self.fill_machine_menu(menu.addMenu("&Send to"), row)
        menu.addAction("&Pin realized time…", lambda: self.ask_pin(parent, row))
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(at)
