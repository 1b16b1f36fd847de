"""The Decision panel: why the selected job, or else the latest, went where it did."""

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton

from explorer.gui.panels.cost_rows import term_swatch
from explorer.gui.panels.machine_list import MachineList
from explorer.gui.panels.panel import Panel
from explorer.gui.state.playback import Playback
from explorer.gui.state.what_if import WhatIf
from explorer.gui.widgets.basic import PlainLabel, button, menu_text, tip
from explorer.gui.widgets.legend import Entry, Legend
from explorer.model.instance import BY_POLICY
from explorer.model.numbers import short_text
from explorer.replay.decision import Decision, decision_of, latest_decision
from explorer.replay.moment import Moment
from explorer.replay.narration import event_text, game_verdict, what_if_text

_CUT = Qt.TextElideMode.ElideRight
_YOUR_MOVE = "Your move: mark a machine and send the job there."


class DecisionPanel(Panel):
    """Explains one arrival, and lets the user place that job by hand."""

    def __init__(self, playback: Playback, what_if: WhatIf) -> None:
        super().__init__()
        self._playback = playback
        self._what_if = what_if
        self.heading = PlainLabel(bold=True)
        self.reason = PlainLabel()
        self.ignored = PlainLabel()
        self.score = PlainLabel()
        self.machines = MachineList()
        self.formula = Legend()
        self.note = Legend()
        self.send = button(
            "Send here",
            "Place the job on the marked machine yourself; the policy carries on from there. "
            "A double click, or dragging its bar, does the same.",
            self._send_to_marked,
        )
        self.give_back = button("Give back", "Let the policy choose for this job.", self._give_back)
        self.to_arrival = button(
            "Go to its arrival", "Go to the step at which the job arrives.", self._go_to_arrival
        )
        self.to_latest = button(
            "Deselect",
            "Explain the latest arrival again. So does Esc.",
            lambda: playback.select(None),
        )
        self.restart = button(
            "Step from the start", "Go to the first arrival.", playback.first_arrival
        )
        self.next_job = button("Next job", "So does →.", playback.forward)
        self.play_again = button("Play again", "Take back your placements.", what_if.play_again)
        self._buttons = (
            self.play_again,
            self.next_job,
            self.restart,
            self.to_arrival,
            self.to_latest,
            self.send,
            self.give_back,
        )
        for widget in (
            self.heading,
            self.reason,
            self.machines,
            self.ignored,
            self.score,
            self.formula,
        ):
            self.body.addWidget(widget, int(widget is self.machines))
        row = QHBoxLayout()
        for each in self._buttons:
            row.addWidget(each)
            each.hide()  # Or the window would open wide enough for all at once.
        row.addWidget(self.note, 1, Qt.AlignmentFlag.AlignVCenter)
        self.body.addLayout(row)
        self.body.setSpacing(3)
        self.setFocusProxy(self.machines)
        self.ignored.installEventFilter(self)
        self.machines.pointed.connect(self._preview)
        self.machines.term_pointed.connect(playback.light_up)
        self.machines.sent.connect(self._send_to_marked)
        self.machines.selectionModel().selectionChanged.connect(self._offer_buttons)
        playback.moved.connect(self.invalidate)
        playback.selection_changed.connect(self.invalidate)

    @property
    def decision(self) -> Decision | None:
        return self.machines.costs.decision

    def refresh(self) -> None:
        playback = self._playback
        moment = self._playback.moment
        decision = self._decision_to_show(moment) if moment and moment.arrived else None
        secret = bool(playback.undecided and moment and decision and decision.moment is moment)
        self.machines.show_decision(decision, secret)
        if moment is None:
            heading = ""
            reason = "Each job's decision will be explained here."
        elif decision is None:
            heading = "No job has arrived yet"
            reason = f"Press → to step forward. {moment.trace.policy.summary}"
        else:
            heading = self._heading(moment, decision)
            reason = _YOUR_MOVE if secret else decision.reason
        self.heading.say(heading)
        self.reason.say(reason)
        self.ignored.say(decision.ignored_text if decision and not secret else "")
        run = playback.runner.run
        settled = playback.seen_moment
        score = ""
        if settled and run and run.untouched:
            score = what_if_text(settled, run.untouched)
        self.score.say(score)
        self._offer_buttons()
        self._show_formula()

    def _decision_to_show(self, moment: Moment) -> Decision:
        """The decision for the selected job if that has arrived, and else for the latest."""
        row = self._playback.selected
        job = moment.arrived - 1
        if row is not None and not self._playback.undecided:
            job = min(job, int(moment.trace.arrival_of[row]))
        if job == moment.arrived - 1 and moment.is_arrival:
            return latest_decision(moment)
        shown = self.decision
        if shown and shown.moment.trace is moment.trace and shown.job == job:
            return shown
        return decision_of(moment.trace, job)

    def _heading(self, moment: Moment, decision: Decision) -> str:
        name = moment.trace.name(decision.job)
        row = self._playback.selected
        if row is not None and moment.trace.arrival_of[row] >= moment.arrived:
            return f"{moment.trace.instance.jobs[row]} is still to come. Last arrival: {name}"
        if decision.moment.step == moment.step:
            return decision.heading
        if decision.row == self._playback.selected:
            return f"Selected: {decision.heading}"
        if moment.is_end and self._playback.challenge and (run := self._playback.runner.run):
            return game_verdict(moment.trace, run.untouched or run.trace)
        if moment.is_end:
            return f"All jobs are done. The last to arrive was {name}"
        return f"{event_text(moment.trace, moment.step - 1)}. Last arrival: {name}"

    def _show_formula(self) -> None:
        """The terms in symbols, if that leaves the machines their room. Else they are a tooltip."""
        decision = self.decision
        em = self.fontMetrics().height()
        if decision is None or self.machines.costs.secret:
            self.formula.set_entries([])
            self.note.set_entries([])
            return
        labels = (self.heading, self.reason, self.ignored, self.score)
        words = sum(label.heightForWidth(self.width() - 12) + 3 for label in labels if label.text())
        full = [f"{term.label}: {term.symbols}" for term in decision.terms]
        roomy = self.machines.fits(self.height() - words - (len(full) + 3.5) * em)
        entries = [Entry(text, term_swatch(number)) for number, text in enumerate(full) if roomy]
        shared = float(decision.shared.sum())
        notes = [decision.constant_text]
        if shared > 0 and np.isfinite(decision.costs).sum() > 1:
            notes.append(f"bars omit the shared {short_text(shared)}")
        self.formula.set_entries(entries)
        room = self.width() - sum(
            each.sizeHint().width() + 6 for each in self._buttons if not each.isHidden()
        )
        if self.fontMetrics().horizontalAdvance("; ".join(notes)) + 2 * em > room:
            shown = notes[:1]
        else:
            shown = notes
        self.note.set_entries([Entry("; ".join(filter(None, shown)), None)])
        self.note.setToolTip(tip("\n".join([*full, *notes]).strip()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_formula()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Pointing at the sentence on the jobs that do not count lights them up."""
        if event.type() == QEvent.Type.Enter and (decision := self.decision):
            self._playback.light_up(decision.moment.trace.rows[np.flatnonzero(decision.ignored)])
        elif event.type() == QEvent.Type.Leave:
            self._playback.light_up(None)
        return False

    def _offer_buttons(self) -> None:
        playback = self._playback
        moment = self._playback.moment
        decision = self.decision
        row = playback.selected
        offered = list[QPushButton]()
        if moment and row is not None and not playback.undecided:
            job = int(moment.trace.arrival_of[row])
            if moment.step != moment.trace.events.arrived_at[job]:
                name = self.fontMetrics().elidedText(
                    moment.trace.name(job), _CUT, self.width() // 6
                )
                self.to_arrival.setText(f"Go to {menu_text(name)}'s arrival")
                offered += [self.to_arrival, self.to_latest][: 1 + (job < moment.arrived - 1)]
        if moment and moment.is_end and not offered:
            offered.append(self.play_again if playback.challenge else self.restart)
        if moment and playback.challenge and not playback.undecided and not moment.is_end:
            offered.append(self.next_job)
        if decision:
            by_hand = playback.document.instance.placed[decision.row] != BY_POLICY
            is_marked = self.machines.marked not in (None, decision.chosen)
            gives_back = by_hand and not is_marked and not playback.challenge
            offered.append(self.give_back if gives_back else self.send)
        if any(each.hasFocus() for each in self._buttons):
            self.machines.setFocus()  # The button may be about to go, and its focus must not stray.
        for each in self._buttons:
            each.setVisible(each in offered)
        self.send.setEnabled(self.machines.marked is not None)

    def _preview(self, machine: int | None) -> None:
        """Later on the job may have started, so it is tried elsewhere only at its own arrival."""
        moment = self._playback.moment
        decision = self.decision
        is_due = moment and decision and decision.moment.step == moment.step
        self._playback.set_preview(machine if is_due else None)

    def _send_to_marked(self) -> None:
        if self.decision and (machine := self.machines.marked) is not None:
            self._what_if.place(self.decision.row, machine)

    def _give_back(self) -> None:
        if self.decision:
            self._what_if.place(self.decision.row, BY_POLICY)

    def _go_to_arrival(self) -> None:
        if (row := self._playback.selected) is not None:
            self._playback.go_to_arrival(row)
