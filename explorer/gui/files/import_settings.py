"""The import dialog's controls for the reading flags that no question has asked about."""

from dataclasses import replace
from functools import partial
from typing import get_args

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QWidget

from explorer.formats.keywords import parse_options
from explorer.formats.options import FORMATS, Dates, Decimal, ReadOptions, Rows, Unit
from explorer.gui.widgets.basic import PlainLabel, choice, describe
from explorer.model.by_mean import SPREAD_FAMILIES
from explorer.model.numbers import exact_text

_AUTOMATIC = "Automatic"
_ACROSS = 3
_LISTS = {
    "format": ("Format", "How the file is laid out", FORMATS),
    "rows": ("Rows are", "What each row of the table is about", get_args(Rows)),
    "unit": ("Unit", "What dates, clock times and durations are counted in", get_args(Unit)),
    "family": ("Distribution", "What a mean with a spread becomes", SPREAD_FAMILIES),
    "decimal": ("Decimal mark", "Settles whether 1,234 is a decimal", get_args(Decimal)),
    "dates": ("Dates", "The order of day and month, or what was typed", get_args(Dates)),
}
_ENTRIES = {
    "machines": ("Machines", "How many, where the file does not say"),
    "speeds": ("Speeds", "Where a job has one time: a machine of each speed, as in 1, 2, 4"),
    "job_range": ("Jobs of a log", "The jobs to keep, as in 1-500"),
    "sheet": ("Sheet", "The name of a workbook's sheet, or the number of a text's table"),
    "instance": ("Instance", "Which instance of an OR-Library file, counted from 1"),
    "encoding": ("Encoding", "The encoding of a text file, such as cp1250"),
}


class ImportSettings(QWidget):
    """A control for each field of `ReadOptions` other than the columns' roles."""

    changed = Signal(str)
    """Emitted with the name of the field."""

    def __init__(self, options: ReadOptions) -> None:
        super().__init__()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self.controls: dict[str, QComboBox | QLineEdit] = {}
        for field, (label, explanation, values) in _LISTS.items():
            chosen = getattr(options, field)
            labels = {FORMATS.get(value, value): value for value in (*values, chosen) if value}
            box = choice(label, {_AUTOMATIC: None, **labels}, explanation)
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            box.view().setMinimumWidth(
                box.view().sizeHintForColumn(0) + self.fontMetrics().height()
            )
            box.setCurrentIndex(box.findData(chosen) if chosen else 0)
            box.currentIndexChanged.connect(partial(self._announce, field))
            self._add(field, label, box)
        for field, (label, explanation) in _ENTRIES.items():
            entry = QLineEdit(_as_typed(field, getattr(options, field)), placeholderText=_AUTOMATIC)
            describe(entry, label, explanation)
            entry.textChanged.connect(partial(self._announce, field))
            self._add(field, label, entry)

    @property
    def in_use(self) -> bool:
        return any(self._values().values())

    def applied_to(self, options: ReadOptions) -> ReadOptions:
        """The options with these settings. Raises `InputError` if what was typed is none."""
        own = parse_options(self._values())
        return replace(options, **{field: getattr(own, field) for field in self.controls})

    def _values(self) -> dict[str, object]:
        return {
            field: control.currentData()
            if isinstance(control, QComboBox)
            else control.text().strip() or None
            for field, control in self.controls.items()
        }

    def _add(self, field: str, text: str, control: QComboBox | QLineEdit) -> None:
        row, place = divmod(len(self.controls), _ACROSS)
        label = PlainLabel(f"{text}:", wrap=False)
        label.setBuddy(control)
        self._grid.addWidget(label, row, 2 * place)
        self._grid.addWidget(control, row, 2 * place + 1)
        self._grid.setColumnStretch(2 * place + 1, 1)
        self.controls[field] = control

    def _announce(self, field: str, _: object) -> None:
        self.changed.emit(field)


def _as_typed(field: str, value: object) -> str:
    if isinstance(value, tuple):
        return ("-" if field == "job_range" else ", ").join(map(exact_text, value))
    return "" if value is None else str(value)
