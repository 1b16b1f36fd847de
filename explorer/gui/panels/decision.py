"""The Decision panel: why the latest job went where it did."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout

from explorer.gui.panels.machine_list import MachineList, term_swatch
from explorer.gui.panels.panel import Panel
from explorer.gui.state.playback import Playback
from explorer.gui.state.what_if import WhatIf
from explorer.gui.widgets.basic import PlainLabel, button, tip
from explorer.gui.widgets.legend import Entry, Legend
from explorer.model.instance import BY_POLICY
from explorer.model.numbers import short_text
from explorer.replay.decision import Decision, latest_decision
from explorer.replay.moment import Moment
from explorer.replay.narration import event_text, what_if_text

_YOUR_MOVE = "Your move: mark a machine and send the job there. Ctrl+B ends the game."


class DecisionPanel(Panel):
    def __init__(self, playback: Playback, what_if: WhatIf) -> None:
        super().__init__()
        self._playback, self._what_if = playback, what_if
        self.heading, self.reason, self.score = PlainLabel(bold=True), PlainLabel(), PlainLabel()
        self.machines, self._formula = MachineList(), Legend()
        self.send = button(
            "Send here",
            "Place the job on the marked machine yourself; the policy carries on from there. "
            "A double click, or dragging its bar, does the same.",
            self._send_to_marked,
        )
        self.give_back = button(
            "Let the policy choose", "Take back your choice for this job.", self._give_back
        )
        self.restart = button(
            "Step through from the start", "Go to the first arrival.", self._go_to_first_arrival
        )
        self.body.addWidget(self.heading)
        self.body.addWidget(self.reason)
        self.body.addWidget(self.machines, 1)
        self.body.addWidget(self._formula)
        self.body.addWidget(self.score)
        buttons = QHBoxLayout()
        for each in (self.restart, self.send, self.give_back):
            buttons.addWidget(each)
        buttons.addStretch()
        self.body.addLayout(buttons)
        self.setFocusProxy(self.machines)
        self.machines.pointed.connect(self._preview)
        self.machines.sent.connect(self._send_to_marked)
        self.machines.selectionModel().selectionChanged.connect(self._offer_buttons)
        playback.moved.connect(self.invalidate)

    def refresh(self) -> None:
        playback = self._playback
        moment, secret = playback.moment, playback.undecided
        decision = latest_decision(moment) if moment and moment.arrived else None
        names = moment.trace.instance.machines if moment and decision else ()
        self.machines.show_decision(names, decision, secret)
        if moment is None:
            heading, reason = "", "Each job's decision will be explained here."
        elif decision is None:
            heading = "No job has arrived yet"
            reason = f"Press → to step forward. {moment.trace.policy.summary}"
        else:
            heading = _heading(moment, decision)
            reason = _YOUR_MOVE if secret else decision.reason
        self.heading.say(heading)
        self.reason.say(reason)
        run, settled = playback.runner.run, playback.settled
        self.score.say(
            what_if_text(settled, run.untouched) if settled and run and run.untouched else ""
        )
        if playback.challenge and moment and not secret and not moment.is_end:
            self.score.say(f"{self.score.text()} Press → for the next job.".strip())
        self._offer_buttons()
        self._show_formula()

    def _show_formula(self) -> None:
        """Where room is short, the symbols move to a tooltip so that the machines stay in view."""
        costs, em = self.machines.costs, self.fontMetrics().height()
        terms = costs.decision.terms if costs.decision and not costs.secret else []
        labels = (self.heading, self.reason, self.score)
        words = sum(label.heightForWidth(self.width() - 12) for label in labels if label.text())
        roomy = self.height() - words > (2.45 * min(len(costs.names), 5) + len(terms) + 4) * em
        full = [f"{term.label}: {term.symbols}" for term in terms]
        texts = full if roomy else [term.label for term in terms]
        self._formula.set_entries([Entry(text, term_swatch(n)) for n, text in enumerate(texts)])
        self._formula.setToolTip(tip("\n".join(full)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_formula()

    def _offer_buttons(self) -> None:
        moment, row = self._playback.moment, self._row
        by_hand = row is not None and self._playback.document.instance.placed[row] != BY_POLICY
        at_end = moment is not None and moment.is_end
        if any(each.hasFocus() for each in (self.restart, self.send, self.give_back)):
            self.machines.setFocus()  # The button is about to go, and its focus must not stray.
        self.restart.setVisible(at_end)
        self.send.setVisible(row is not None)
        self.send.setEnabled(self.machines.marked is not None)
        self.give_back.setVisible(bool(by_hand) and not self._playback.challenge and not at_end)

    @property
    def _row(self) -> int | None:
        moment = self._playback.moment
        return int(moment.trace.rows[moment.arrived - 1]) if moment and moment.arrived else None

    def _preview(self, machine: int | None) -> None:
        """Between arrivals the job may have started, so the preview waits for its own step."""
        moment = self._playback.moment
        self._playback.set_preview(machine if moment and moment.is_arrival else None)

    def _send(self, machine: int) -> None:
        if self._row is not None:
            self._what_if.place(self._row, machine)

    def _send_to_marked(self) -> None:
        if (machine := self.machines.marked) is not None:
            self._send(machine)

    def _give_back(self) -> None:
        self._send(BY_POLICY)

    def _go_to_first_arrival(self) -> None:
        if moment := self._playback.moment:
            self._playback.go_to_arrival(int(moment.trace.rows[0]))


def _heading(moment: Moment, decision: Decision) -> str:
    trace, jobs = moment.trace, moment.trace.schedule.jobs
    name, weight = trace.name(decision.job), short_text(jobs.weight[decision.job])
    if moment.is_arrival:
        when = f" at {trace.time_text(moment.now)}" if trace.policy.uses_releases else ""
        return f"{name} arrives{when} with weight {weight}"
    if moment.is_end:
        return f"All jobs are done. The last to arrive was {name}"
    return f"{event_text(trace, moment.step - 1)}. Last arrival: {name}"
