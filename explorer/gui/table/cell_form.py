"""A form for a time, which shows its shape, mean and CV²."""

from collections.abc import Callable
from dataclasses import astuple, is_dataclass
from typing import NamedTuple

from PySide6.QtWidgets import QLineEdit, QWidget

from explorer.figures.shape import shape_scene
from explorer.gui.widgets.basic import PlainLabel, choice
from explorer.gui.widgets.plot_view import PlotView
from explorer.gui.widgets.prompts import Prompt
from explorer.model.by_mean import SPREAD_FAMILIES
from explorer.model.discrete import Discrete
from explorer.model.distribution import Distribution
from explorer.model.errors import InputError
from explorer.model.instance import Instance
from explorer.model.notation import parse_cell
from explorer.model.numbers import exact_text, short_text


class _Family(NamedTuple):
    label: str
    notation: str
    fields: dict[str, str]
    """Each field's label, and its first text in terms of the mean m."""


_RANGE = {"Least": "{low}", "Most": "{high}"}
_THREE_POINTS = {"Least": "{low}", "Most likely": "{m}", "Most": "{high}"}
_FAMILIES = {
    "Fixed": _Family("Fixed", "{}", {"Time": "{m}"}),
    "Discrete": _Family(
        "Values with probabilities", "{{{}}}", {"Value: probability, …": "{low}: 0.5, {high}: 0.5"}
    ),
    "Samples": _Family("Measured times", "samples({})", {"Times": "{low}, {m}, {high}"}),
    "RandInt": _Family(
        "Whole numbers in a range", "randint({}, {})", {"Least": "1", "Most": "{top}"}
    ),
    "Uniform": _Family("Uniform", "uniform({}, {})", _RANGE),
    "Exponential": _Family("Exponential", "exp({})", {"Mean": "{m}"}),
    "Geometric": _Family("Geometric on 1, 2, …", "geometric({})", {"Mean": "{m}"}),
    **{
        name.title(): _Family(
            name.title(), name + "(mean={}, cv2={})", {"Mean": "{m}", "CV²": "0.5"}
        )
        for name in SPREAD_FAMILIES
    },
    "Triangular": _Family("Triangular", "triangular({}, {}, {})", _THREE_POINTS),
    "Pert": _Family("PERT", "pert({}, {}, {})", _THREE_POINTS),
    "Normal": _Family(
        "Normal, cut off at 0",
        "normal({}, {})",
        {"Mean before the cut": "{m}", "Standard deviation": "{sd}"},
    ),
    "NoneType": _Family("Cannot run here", "-", {}),
}
"""By the name of the distribution's class."""


class CellForm(Prompt[Instance]):
    def __init__(
        self,
        parent: QWidget,
        question: str,
        cell: Distribution | None,
        use: Callable[[Distribution | None], Instance],
    ) -> None:
        super().__init__(parent, "Processing time", question, lambda: use(parse_cell(self.text)))
        self._mean = cell.mean if cell else 1.0
        self.family = choice("Family", {family.label: key for key, family in _FAMILIES.items()})
        self.fields = [QLineEdit(maxLength=2**30) for _ in _THREE_POINTS]
        self._labels = [PlainLabel(wrap=False) for _ in self.fields]
        self.plot, self.moments = PlotView("Shape of the distribution"), PlainLabel()
        self.plot.setMinimumSize(30 * self.fontMetrics().height(), 14 * self.fontMetrics().height())
        self.add("&Family", self.family)
        for label, field in zip(self._labels, self.fields, strict=True):
            self.form.addRow(label, field)
            field.textEdited.connect(self._preview)
        self.body.addWidget(self.plot, 1)
        self.body.addWidget(self.moments)
        self.family.setCurrentText(_FAMILIES[type(cell).__name__].label)
        self._fill(_parameters(cell))
        self.family.currentIndexChanged.connect(lambda: self._fill(self._first_texts()))

    @property
    def _chosen(self) -> _Family:
        return _FAMILIES[self.family.currentData()]

    @property
    def text(self) -> str:
        return self._chosen.notation.format(*(field.text() for field in self.fields))

    def _first_texts(self) -> list[str]:
        """Values that keep the mean, as far as the family allows."""
        mean = float(short_text(self._mean, 6))
        numbers = {"m": mean, "low": mean / 2, "high": mean * 1.5, "sd": mean / 4}
        texts = {key: short_text(value, 8) for key, value in numbers.items()}
        top = max(2, round(2 * mean - 1))
        return [text.format(top=top, **texts) for text in self._chosen.fields.values()]

    def _fill(self, texts: list[str]) -> None:
        names = list(self._chosen.fields)
        for number, (label, field) in enumerate(zip(self._labels, self.fields, strict=True)):
            self.form.setRowVisible(field, number < len(names))
            if number < len(names):
                label.setText(names[number])
                field.setAccessibleName(names[number])
                field.setText(texts[number])
        self._preview()

    def _preview(self) -> None:
        try:
            cell = parse_cell(self.text)
        except InputError as error:
            cell = None
            self.problem.say(str(error))
        else:
            self.problem.say("")
        self.plot.show_scene(shape_scene(cell) if cell else None)
        self.moments.clear()
        if cell:
            self._mean = cell.mean
            self.moments.setText(
                f"Mean {short_text(cell.mean)} (the dotted line), variability CV² = "
                f"{short_text(cell.cv2)}.\nTo type it directly: {str(cell)[:80]}"
            )


def _parameters(cell: Distribution | None) -> list[str]:
    if isinstance(cell, Discrete):
        return [str(cell).removeprefix("samples")[1:-1]]
    return [exact_text(value) for value in astuple(cell)] if is_dataclass(cell) else []
