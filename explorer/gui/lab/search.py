"""The dialog that searches for a bad instance."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from explorer.analysis.lab.search import driver
from explorer.figures.comparison import worst_case_scenes
from explorer.gui.gantt.pair import GanttPair
from explorer.gui.lab.dialog import LabDialog, whole_number
from explorer.gui.widgets.basic import PlainLabel, button, choice
from explorer.model.instance import Instance
from explorer.model.numbers import short_text
from explorer.model.settings import MAX_SEED
from explorer.policies.catalog import POLICIES
from explorer.policies.policy import Policy

_INVITATION = "Search for fixed times on which the policy is as far from the optimum as can be."


class SearchDialog(LabDialog):
    """Its settings and results stay when it is closed, so keep it and show it again."""

    opened = Signal(object)
    """With the `Instance` that the user wants in the editor. `worst` has its optimum."""

    def __init__(self, policy_name: str, parent: QWidget | None = None) -> None:
        super().__init__("Worst-case search", "Searching", parent)
        self.worst: driver.WorstCase | None = None
        self._offered: dict[str, Policy] = {}
        self.policy = choice("Policy", {}, "The policy to defeat")
        self.policy.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.jobs = whole_number(
            "Jobs", "More allow worse cases", driver.DEFAULT_JOBS, 1, driver.MAX_JOBS
        )
        self.machines = whole_number(
            "Machines", "How many machines", driver.DEFAULT_MACHINES, 1, driver.MAX_MACHINES
        )
        self.seconds = whole_number(
            "Seconds", "How long to search", driver.DEFAULT_SECONDS, 1, driver.MAX_SECONDS
        )
        self.seed = whole_number("Seed", "Where the search starts", 0, 0, MAX_SEED)
        self.search_button = button("&Search", "Start afresh, on every core", self._search)
        self.verdict = PlainLabel(bold=True)
        self.weights = PlainLabel()
        self.charts = GanttPair()
        self.open_button = button("&Open in editor", "Edit the worst case so far", self._open)
        self.body.addLayout(self._controls())
        self.body.addWidget(self.verdict)
        self.body.addWidget(self.weights)
        self.body.addWidget(self.charts, 1)
        self.add_buttons(self.open_button)
        self.search_button.setDefault(True)
        self.task.answered.connect(self._show)
        self.task.running_changed.connect(self._follow)
        self.offer({name: policy() for name, policy in POLICIES.items()})
        self.policy.setCurrentText(policy_name)
        self._show(None)
        self.size_for_text(62, 30)

    def offer(self, policies: Mapping[str, Policy]) -> None:
        """List these policies. The choice stays, if it is among them."""
        chosen = self.policy.currentText()
        self._offered = dict(policies)
        self.policy.clear()
        self.policy.addItems(list(policies))
        self.policy.setCurrentText(chosen)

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
        policy = self._offered[self.policy.currentText()]
        sizes = self.jobs.value(), self.machines.value()
        spec = driver.SearchSpec(policy, *sizes, self.seed.value())
        self._show(None)
        self.begin(partial(driver.search, spec, self.seconds.value()))

    def _show(self, worst: driver.WorstCase | None) -> None:
        self.worst = worst
        self.verdict.say(f"Worst so far. {worst}" if worst else "")
        self.weights.say(_weights(worst.instance) if worst else "")
        self.charts.show_scenes(worst_case_scenes(worst) if worst else (), _INVITATION)
        self.charts.viewport.follow()
        self.open_button.setEnabled(worst is not None)
        self._follow(self.task.running)

    def _follow(self, running: bool) -> None:
        self.status.say(" ".join(self.worst.notes) if self.worst and not running else "")

    def _open(self) -> None:
        if self.worst:
            self.accept()
            self.opened.emit(self.worst.trace.instance)


def _weights(instance: Instance) -> str:
    """The charts show the times, but not which jobs matter."""
    pairs = zip(instance.jobs, instance.weight.tolist(), strict=True)
    return "Weights: " + "; ".join(f"{name} {short_text(weight, 10)}" for name, weight in pairs)
