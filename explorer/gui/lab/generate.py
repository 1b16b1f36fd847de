"""The dialog that makes an instance."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QSpinBox, QTabWidget, QVBoxLayout, QWidget

from explorer.analysis.lab import generators
from explorer.gui.lab.dialog import LabDialog, whole_number
from explorer.gui.lab.recipe_form import RecipeForm
from explorer.gui.widgets.basic import PlainLabel, button
from explorer.model.instance import Instance

_RANDOM = "Weights from 1 to 10, job sizes from 1 to 20, and Poisson arrivals."
_TIGHT = (
    "Unit jobs on nested sets of machines, on which the ratio of greedy-list creeps towards its "
    "guarantee of 4. The levels 2, 3 and 4 have 4, 36 and 144 machines."
)
_IDLE = (
    "n² light jobs that are rarely long, and one that matters. It shows why a machine should "
    "sometimes stand idle: compare greedy-time with greedy-eager on it."
)


class GenerateDialog(LabDialog):
    """Makes a random instance, or one of the paper's constructions."""

    opened = Signal(object)
    """With the `Instance` that the user wants in the editor."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Generate an instance", "Generating", parent)
        self.form = RecipeForm(jobs=12, machines=3)
        self.k = whole_number("Level k", "The larger, the worse", 3, 1, generators.MAX_K)
        self.n = whole_number("Size n", "There are n² light jobs", 10, 2, generators.MAX_N)
        self.tabs = QTabWidget()
        self.tabs.setUsesScrollButtons(False)
        self.tabs.tabBar().setAccessibleName("Generator")
        self.tabs.addTab(_page(_RANDOM, self.form), "&Random")
        self.tabs.addTab(_page(_TIGHT, _labelled(self.k)), "&Theorem 2's family")
        self.tabs.addTab(_page(_IDLE, _labelled(self.n)), "Remark 2's &example")
        self.body.addWidget(self.tabs)
        self.generate_button = button("&Generate", "Open it in the editor", self._generate)
        self.add_buttons(self.generate_button)
        self.generate_button.setDefault(True)
        self.task.answered.connect(self._open)

    def _generate(self) -> None:
        makers: list[Callable[[], Instance]] = [
            partial(generators.random_instance, *self.form.recipe()),
            partial(generators.tight_instance, self.k.value()),
            partial(generators.forced_idle_instance, self.n.value()),
        ]
        make = makers[self.tabs.currentIndex()]
        self.begin(lambda _: make())

    def _open(self, instance: Instance) -> None:
        self.accept()
        self.opened.emit(instance)


def _page(introduction: str, fields: QWidget) -> QWidget:
    page = QWidget()
    layout = QVBoxLayout(page)
    layout.addWidget(PlainLabel(introduction))
    layout.addWidget(fields)
    layout.addStretch(1)
    return page


def _labelled(box: QSpinBox) -> QWidget:
    row = QWidget()
    layout = QFormLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.addRow(box.accessibleName(), box)
    return row
