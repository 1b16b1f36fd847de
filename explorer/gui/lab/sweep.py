"""The dialog that plots the measured ratio against the guarantee."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from explorer.analysis.lab import sweep
from explorer.figures.comparison import export_results, sweep_scene
from explorer.gui.lab.dialog import LabDialog, whole_number
from explorer.gui.lab.recipe_form import RecipeForm
from explorer.gui.widgets.basic import PlainLabel, button, choice, describe
from explorer.gui.widgets.plot_view import PlotView
from explorer.model.figure_settings import FigureSettings
from explorer.model.numbers import exact_text
from explorer.model.settings import DEFAULT_POLICY
from explorer.policies.catalog import POLICIES

_INVITATION = "Choose what varies and press Run, to see the measured ratio under the guarantee."


class SweepDialog(LabDialog):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Sweep", "Sweeping", parent)
        self.found: sweep.Sweep | None = None
        axes = {axis.label: name for name, axis in sweep.AXES.items()}
        self.axis, self.values = choice("Vary", axes, "The horizontal axis"), QLineEdit()
        describe(self.values, "Values", "Numbers, separated by commas")
        self.form = RecipeForm(jobs=50, machines=4)
        counts = sweep.DEFAULT_INSTANCES, 1, sweep.MAX_INSTANCES
        self.instances = whole_number("Instances", "How many to average at each value", *counts)
        self.policies = {name: QCheckBox(name) for name in POLICIES}
        self.plot, self.legend = PlotView("Measured ratio and guarantee"), PlainLabel(_INVITATION)
        self.run_button = button("&Run", "Generate the instances, on every core", self._run)
        self.export_button = button("&Export…", "Save as a figure or as CSV", self._export)
        self._lay_out()
        self.add_buttons(self.run_button, self.export_button)
        self.run_button.setDefault(True)
        self.export_button.setEnabled(False)
        self.axis.currentIndexChanged.connect(self._follow_axis)
        self.task.answered.connect(self._show)
        self._follow_axis()
        self.resize(1000, 600)

    def _lay_out(self) -> None:
        fields, right, row = self.form.fields, QVBoxLayout(), QHBoxLayout()
        fields.insertRow(0, "Vary", self.axis)
        fields.insertRow(1, "Values", self.values)
        fields.addRow("Instances", self.instances)
        for number, (name, box) in enumerate(self.policies.items()):
            describe(box, name, POLICIES[name].summary)
            box.setChecked(name == DEFAULT_POLICY)
            fields.addRow("" if number else "Policies", box)
        right.addWidget(self.plot, 1)
        right.addWidget(self.legend)
        row.addWidget(self.form)
        row.addLayout(right, 1)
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
        axis, values, recipe = self.axis.currentData(), self.values.text(), self.form.recipe()
        policies = [name for name, box in self.policies.items() if box.isChecked()]
        rest = recipe, policies, self.instances.value()
        self.begin(lambda progress: sweep.sweep(axis, sweep.parse_values(values), *rest, progress))

    def _show(self, found: sweep.Sweep) -> None:
        self.found = found
        self.plot.show_scene(sweep_scene(found))
        self.legend.say(" ".join([found.legend, *found.notes]))
        self.export_button.setEnabled(True)

    def _export(self) -> None:
        if self.found:
            self.export("sweep.pdf", partial(export_results, self.found), FigureSettings())
