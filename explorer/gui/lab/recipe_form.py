"""The fields of a random instance."""

import math

from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QDoubleSpinBox, QFormLayout, QWidget

from explorer.analysis.lab import generators
from explorer.gui.lab.dialog import whole_number
from explorer.gui.widgets.basic import choice, describe, tip
from explorer.model.notation import MAX_CV2
from explorer.model.settings import MAX_SEED

_LOAD = (
    "The work that arrives over the work that the machines can do, with each job counted at its "
    "least mean time. Above 1 the queues grow. Enter 0 for no release times."
)


class RecipeForm(QWidget):
    """A field for each member of a `Recipe`."""

    def __init__(self, jobs: int, machines: int) -> None:
        super().__init__()
        self.jobs = whole_number("Jobs", "How many jobs arrive", jobs, 1, generators.MAX_JOBS)
        most = generators.MAX_MACHINES
        self.machines = whole_number("Machines", "How many machines", machines, 1, most)
        kinds = {kind: kind for kind in generators.KINDS}
        self.kind = choice("Kind", kinds, "How a job's mean times relate across the machines")
        for index, meaning in enumerate(generators.KINDS.values()):
            self.kind.setItemData(index, tip(meaning), Qt.ItemDataRole.ToolTipRole)
        families = {family: family for family in generators.FAMILIES}
        self.family = choice("Family", families, "The distribution of every time")
        self.cv2 = _decimal("Variability CV²", "Variance over squared mean", MAX_CV2, "fixed times")
        self.load = _decimal("Load", _LOAD, generators.MAX_LOAD, "all arrive at 0")
        self.seed = whole_number("Seed", "The same seed gives the same instance", 0, 0, MAX_SEED)
        self.fields = QFormLayout(self)
        self.fields.setContentsMargins(0, 0, 0, 0)
        for field in generators.Recipe._fields:
            box = getattr(self, field)
            self.fields.addRow(box.accessibleName(), box)

    def recipe(self) -> generators.Recipe:
        return generators.Recipe(
            self.jobs.value(),
            self.machines.value(),
            self.kind.currentData(),
            self.family.currentData(),
            self.cv2.value(),
            self.load.value() or math.inf,
            self.seed.value(),
        )


def _decimal(name: str, explanation: str, most: float, at_zero: str) -> QDoubleSpinBox:
    box = QDoubleSpinBox(maximum=most, singleStep=0.25)
    box.setSpecialValueText(at_zero)
    box.setLocale(QLocale.c())  # Numbers have a decimal point everywhere else in the program.
    box.setValue(1)
    describe(box, name, explanation)
    return box
