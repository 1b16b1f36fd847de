"""The dialog that hunts for a bad instance."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QWidget

from explorer.analysis.lab.search import driver
from explorer.figures.comparison import finding_scenes
from explorer.gui.gantt.pair import GanttPair
from explorer.gui.lab.dialog import LabDialog, whole_number
from explorer.gui.widgets.basic import PlainLabel, button, choice
from explorer.model.instance import Instance
from explorer.model.numbers import exact_text
from explorer.model.settings import MAX_SEED, Settings
from explorer.policies.catalog import POLICIES

_INVITATION = "Search for fixed times on which the policy is as far from the optimum as can be."


class SearchDialog(LabDialog):
    opened = Signal(object)
    """With the `Instance` that the user wants in the editor."""

    def __init__(self, policy_name: str, parent: QWidget | None = None) -> None:
        super().__init__("Worst-case search", "Searching", parent)
        self.finding: driver.Finding | None = None
        self.policy = choice("Policy", {name: name for name in POLICIES}, "The policy to defeat")
        self.policy.setCurrentText(policy_name)
        self.jobs = whole_number("Jobs", "More allow worse cases", 4, 1, driver.MAX_JOBS)
        self.machines = whole_number("Machines", "How many machines", 2, 1, driver.MAX_MACHINES)
        self.seconds = whole_number("Seconds", "How long to search", 20, 1, driver.MAX_SECONDS)
        self.seed = whole_number("Seed", "Where the search starts", 0, 0, MAX_SEED)
        self.search_button = button("&Search", "Start afresh, on every core", self._search)
        self.verdict, self.weights, self.charts = PlainLabel(bold=True), PlainLabel(), GanttPair()
        self.open_button = button("&Open in editor", "Edit the worst case so far", self._open)
        self.body.addLayout(self._controls())
        self.body.addWidget(self.verdict)
        self.body.addWidget(self.weights)
        self.body.addWidget(self.charts, 1)
        self.add_buttons(self.open_button)
        self.search_button.setDefault(True)
        self.task.answered.connect(self._show)
        self.task.running_changed.connect(self._follow)
        self._show(None)
        self.resize(1000, 500)

    def _controls(self) -> QHBoxLayout:
        row = QHBoxLayout()
        for field in (self.policy, self.jobs, self.machines, self.seconds, self.seed):
            row.addWidget(PlainLabel(field.accessibleName(), wrap=False))
            row.addWidget(field)
            row.addSpacing(8)
        row.addWidget(self.search_button)
        row.addStretch(1)
        return row

    def _search(self) -> None:
        settings = Settings(self.policy.currentData(), self.seed.value())
        spec = driver.SearchSpec(settings, self.jobs.value(), self.machines.value())
        self._show(None)
        self.begin(partial(driver.search, spec, self.seconds.value()))

    def _show(self, finding: driver.Finding | None) -> None:
        self.finding = finding
        self.verdict.say(f"Worst so far. {finding}" if finding else "")
        self.weights.say(_weights(finding.instance) if finding else "")
        self.charts.show_scenes(finding_scenes(finding) if finding else (), _INVITATION)
        self.charts.viewport.fit()
        self.open_button.setEnabled(finding is not None)
        self._follow(self.task.running)

    def _follow(self, running: bool) -> None:
        too_soon = not running and self.finding is not None and not self.finding.searched
        self.status.say(driver.UNSEARCHED if too_soon else "")

    def _open(self) -> None:
        if self.finding:
            self.accept()
            self.opened.emit(self.finding.instance)


def _weights(instance: Instance) -> str:
    """The charts show the times, but not which jobs matter."""
    pairs = zip(instance.jobs, instance.weight.tolist(), strict=True)
    return "Weights: " + ", ".join(f"{name} {exact_text(weight)}" for name, weight in pairs)
