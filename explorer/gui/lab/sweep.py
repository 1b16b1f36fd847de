"""The dialog that plots the measured ratio and the guarantee."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from explorer.analysis.lab import sweep
from explorer.figures.comparison import sweep_scenes
from explorer.gui.lab.dialog import LabDialog, whole_number
from explorer.gui.lab.recipe_form import RecipeForm
from explorer.gui.widgets.basic import PlainLabel, button, choice, describe, tip
from explorer.gui.widgets.plot_view import PlotView
from explorer.model.numbers import exact_text
from explorer.model.settings import DEFAULT_POLICY
from explorer.policies.catalog import POLICIES
from explorer.policies.policy import Policy

_INVITATION = "Choose what varies and press Run, to see the measured ratio and the guarantee."


class SweepDialog(LabDialog):
    """Its settings and results stay when it is closed, so keep it and show it again."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Sweep", "Sweeping", parent)
        self.found: sweep.Sweep | None = None
        axes = {axis.label: name for name, axis in sweep.AXES.items()}
        self.axis = choice("Vary", axes, "The horizontal axis")
        self.values = QLineEdit()
        describe(self.values, "Values", "Numbers, separated by commas")
        self.form = RecipeForm(sweep.DEFAULT_JOBS, sweep.DEFAULT_MACHINES)
        counts = sweep.DEFAULT_INSTANCES, 1, sweep.MAX_INSTANCES
        self.instances = whole_number("Instances", "How many to average at each value", *counts)
        self.policies = QListWidget()
        describe(self.policies, "Policies", "Tick those to run")
        self._offered: dict[str, Policy] = {}
        self.plot = PlotView("Measured ratio")
        self.guarantees = PlotView("Guarantee")
        self.legend = PlainLabel(_INVITATION)
        self.run_button = button("&Run", "Generate the instances, on every core", self._run)
        self.export_button = button("&Export…", "Save as a figure or as CSV", self._export)
        self._lay_out()
        self.add_buttons(self.run_button, self.export_button)
        self.run_button.setDefault(True)
        self.export_button.setEnabled(False)
        self.axis.currentIndexChanged.connect(self._follow_axis)
        self.task.answered.connect(self._show)
        self._follow_axis()
        self.offer({name: policy() for name, policy in POLICIES.items()})
        self.size_for_text(66, 38)

    def offer(self, policies: Mapping[str, Policy]) -> None:
        """List these policies. Ticks stay, and a user's rule is ticked when it first appears."""
        ticked = {policy.name for policy in self._ticked()}
        new = policies.keys() - self._offered.keys()
        ticked |= {name for name in new if name == DEFAULT_POLICY or name not in POLICIES}
        self._offered = dict(policies)
        self.policies.clear()
        for name, policy in policies.items():
            item = QListWidgetItem(name, self.policies)
            item.setToolTip(tip(policy.summary))
            item.setCheckState(Qt.CheckState.Checked if name in ticked else Qt.CheckState.Unchecked)

    def _ticked(self) -> list[Policy]:
        items = map(self.policies.item, range(self.policies.count()))
        return [self._offered[i.text()] for i in items if i.checkState() == Qt.CheckState.Checked]

    def _lay_out(self) -> None:
        fields = self.form.fields
        fields.insertRow(0, "Vary", self.axis)
        fields.insertRow(1, "Values", self.values)
        fields.addRow("Instances", self.instances)
        fields.addRow("Policies", self.policies)
        self.guarantees.hide()
        plots = QVBoxLayout()
        plots.addWidget(self.plot, 3)
        plots.addWidget(self.guarantees, 2)
        plots.addWidget(self.legend)
        row = QHBoxLayout()
        row.addWidget(self.form, 3)
        row.addLayout(plots, 7)
        self.body.addLayout(row)
        self.setTabOrder(self.form.jobs, self.axis)
        self.setTabOrder(self.axis, self.values)
        self.setTabOrder(self.values, self.form.jobs)

    def _follow_axis(self) -> None:
        chosen = sweep.AXES[self.axis.currentData()]
        self.values.setText(", ".join(map(exact_text, chosen.values)))
        for axis in sweep.AXES.values():
            getattr(self.form, axis.field).setEnabled(axis is not chosen)

    def _run(self) -> None:
        study = (self.axis.currentData(), self.values.text(), self.form.recipe())
        self.begin(partial(sweep.sweep, *study, self._ticked(), self.instances.value()))

    def _show(self, found: sweep.Sweep) -> None:
        self.found = found
        measured, *guarantees = sweep_scenes(found)
        self.plot.show_scene(measured)
        self.guarantees.show_scene(guarantees[0] if guarantees else None)
        self.guarantees.setVisible(bool(guarantees))
        self.legend.say(" ".join([found.legend, *found.notes]))
        self.export_button.setEnabled(True)

    def _export(self) -> None:
        if self.found:
            self.export("sweep", self.found)
