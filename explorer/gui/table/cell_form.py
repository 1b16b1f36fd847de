"""A form for a time, which shows its shape, mean and CV²."""

from collections.abc import Callable
from dataclasses import astuple, is_dataclass

from PySide6.QtWidgets import QLineEdit, QWidget

from explorer.figures.shape import shape_scene
from explorer.gui.widgets.basic import PlainLabel, choice
from explorer.gui.widgets.plot_view import PlotView
from explorer.gui.widgets.prompts import Prompt
from explorer.model.discrete import Discrete
from explorer.model.distribution import Distribution
from explorer.model.errors import InputError
from explorer.model.families import ALL_FAMILIES, BY_KIND, Family, Parameter
from explorer.model.instance import Instance
from explorer.model.notation import INELIGIBLE, abridged, parse_cell
from explorer.model.numbers import exact_text, short_text, typable_text

_CANNOT_RUN = "Cannot run here"
_MOST_FIELDS = max(len(family.parameters) for family in ALL_FAMILIES)


class CellForm(Prompt[Instance]):
    """Asks for a time by family and parameters, and returns what `use` makes of it."""

    def __init__(
        self,
        parent: QWidget,
        question: str,
        cell: Distribution | None,
        use: Callable[[Distribution | None], Instance],
    ) -> None:
        super().__init__(parent, "Processing time", question, lambda: use(parse_cell(self.text)))
        self._mean = cell.mean if cell else 1.0
        labels = [*(family.label for family in ALL_FAMILIES), _CANNOT_RUN]
        self.family = choice("Family", dict.fromkeys(labels))
        self.family.setMaxVisibleItems(len(labels))
        self.fields = [QLineEdit(maxLength=2**30) for _ in range(_MOST_FIELDS)]
        self._labels = [PlainLabel(wrap=False) for _ in self.fields]
        self.plot = PlotView("Shape of the distribution")
        self.moments = PlainLabel()
        self.plot.setMinimumSize(30 * self.fontMetrics().height(), 14 * self.fontMetrics().height())
        self.add("&Family", self.family)
        for label, field in zip(self._labels, self.fields, strict=True):
            self.form.addRow(label, field)
            field.textEdited.connect(self._preview)
        self.body.addWidget(self.plot, 1)
        self.body.addWidget(self.moments)
        self.family.setCurrentText(BY_KIND[type(cell)].label if cell else _CANNOT_RUN)
        self._fill(_parameters(cell))
        self.family.currentIndexChanged.connect(lambda: self._fill(self._first_texts()))

    @property
    def _chosen(self) -> Family | None:
        return (*ALL_FAMILIES, None)[self.family.currentIndex()]

    @property
    def _asked(self) -> tuple[Parameter, ...]:
        return self._chosen.parameters if self._chosen else ()

    @property
    def text(self) -> str:
        """The form's entries in the cell notation."""
        notation = self._chosen.notation if self._chosen else INELIGIBLE
        return notation.format(*(field.text() for field in self.fields))

    def _first_texts(self) -> list[str]:
        """Values that keep the mean, as far as the family allows."""
        mean = float(typable_text(self._mean, 6))
        numbers = {"mean": mean, "low": mean / 2, "high": mean * 1.5, "sd": mean / 4}
        texts = {key: typable_text(value, 8) for key, value in numbers.items()}
        top = max(2, round(2 * mean - 1))
        return [parameter.start.format(top=top, **texts) for parameter in self._asked]

    def _fill(self, texts: list[str]) -> None:
        for number, (label, field) in enumerate(zip(self._labels, self.fields, strict=True)):
            self.form.setRowVisible(field, number < len(texts))
            if number < len(texts):
                label.setText(self._asked[number].label)
                field.setAccessibleName(label.text())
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
                f"{short_text(cell.cv2)}.\nTo type it directly: {abridged(cell, 80)}"
            )


def _parameters(cell: Distribution | None) -> list[str]:
    if isinstance(cell, Discrete):
        return [str(cell).removeprefix("samples")[1:-1]]
    return [exact_text(value) for value in astuple(cell)] if is_dataclass(cell) else []
