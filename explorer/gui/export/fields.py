"""Controls for one figure setting each. They `get` and `put` it, and say when it has `changed`."""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from explorer.gui.widgets.basic import PlainLabel, choice, describe
from explorer.model.errors import InputError
from explorer.model.figure_settings import (
    LONGEST,
    MAX_TEXT,
    MILLIMETRES,
    SHORTEST,
    millimetres,
    split_length,
)
from explorer.model.numbers import parse_number


class ChoiceField(QComboBox):
    """One of some labelled values. They stay in Python, since Qt turns a tuple into a list."""

    changed = Signal()

    def __init__(self, options: Mapping[str, object]) -> None:
        super().__init__()
        self._values = list(options.values())
        self.addItems(list(options))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.currentIndexChanged.connect(self.changed)

    def get(self) -> Any:
        return self._values[self.currentIndex()]

    def put(self, value: Any) -> None:
        self.setCurrentIndex(self._values.index(value) if value in self._values else 0)


class SwitchField(QCheckBox):
    """On or off."""

    changed = Signal()

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.toggled.connect(self.changed)

    def get(self) -> Any:
        return self.isChecked()

    def put(self, value: Any) -> None:
        self.setChecked(value)


class NumberField(QDoubleSpinBox):
    """A number within limits."""

    changed = Signal()

    def __init__(self, limits: tuple[float, float], unit: str, decimals: int = 0) -> None:
        super().__init__(decimals=decimals, suffix=f" {unit}")
        self.setRange(*limits)
        self.valueChanged.connect(self.changed)

    def get(self) -> Any:
        return self.value()

    def put(self, value: Any) -> None:
        self.setValue(value)


class TextField(QLineEdit):
    """A line of text. Spaces alone are one space, which as a title or a label means none."""

    changed = Signal()

    def __init__(self, placeholder: str) -> None:
        super().__init__(placeholderText=placeholder, maxLength=MAX_TEXT)
        self.textChanged.connect(self.changed)

    def get(self) -> Any:
        return " " if self.text().isspace() else self.text().strip()

    def put(self, value: Any) -> None:
        self.setText(value if isinstance(value, str) else ", ".join(map(str, value)))


class TitlesField(QWidget):
    """A line for each panel's title."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[TextField] = []
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._add_lines(1)
        self.setFocusProxy(self.lines[0])

    def get(self) -> Any:
        return [line.get() for line in self.lines]

    def put(self, value: Any) -> None:
        self._add_lines(len(value))
        for number, line in enumerate(self.lines):
            line.put(value[number] if number < len(value) else "")

    def show_automatic(self, titles: Sequence[str]) -> None:
        """Offer a line for each of the figure's panels, with its present title as the hint."""
        self._add_lines(len(titles))
        for number, line in enumerate(self.lines):
            line.setVisible(number < len(titles) or bool(line.text()))
            line.setPlaceholderText(titles[number] if number < len(titles) else "")

    def _add_lines(self, count: int) -> None:
        while len(self.lines) < count:
            line = TextField("automatic")
            describe(line, f"Title {len(self.lines) + 1}", "Your own title, or a space for none")
            line.changed.connect(self.changed)
            self._column.addWidget(line)
            if self.lines:
                self.setTabOrder(self.lines[-1], line)
            self.lines.append(line)


class TimeRangeField(QWidget):
    """Two typed times. An empty one stands for the start or the end of the run."""

    changed = Signal()

    def __init__(self, horizon: float) -> None:
        super().__init__()
        self.first = QLineEdit(placeholderText="start", clearButtonEnabled=True)
        self.last = QLineEdit(placeholderText="end", clearButtonEnabled=True)
        describe(self.first, "From time", "Leave it empty to start at 0")
        describe(self.last, "To time", "Leave it empty to go on to the end of the run")
        self._horizon = horizon
        self._exact: dict[str, float] = {}
        """The times that were put here, by the rounded text that stands for them."""
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.first)
        layout.addWidget(PlainLabel("to", wrap=False))
        layout.addWidget(self.last)
        self.setFocusProxy(self.first)
        for line in (self.first, self.last):
            line.textChanged.connect(self.changed)

    def get(self) -> Any:
        if not (self.first.text() + self.last.text()).strip():
            return None
        first = self._time(self.first, 0.0)
        last = self._time(self.last, self._horizon)
        if last <= first:
            raise InputError(f"The range must end after it starts, not at {last:.15g}.")
        return first, last

    def put(self, value: Any) -> None:
        texts = ["", ""]
        if value is not None:
            first, last = value
            digits = 4 + max(0, int(math.log10(max(abs(first), abs(last)) / (last - first))))
            texts = [repr(float(f"{time:.{digits}g}")).removesuffix(".0") for time in value]
            self._exact = dict(zip(texts, value, strict=True))
        self.first.setText(texts[0])
        self.last.setText(texts[1])

    def _time(self, line: QLineEdit, default: float) -> float:
        text = line.text().strip()
        if text in self._exact:
            return self._exact[text]
        return parse_number(text) if text else default


class LengthField(QWidget):
    """A number and its unit. Another unit converts the number."""

    changed = Signal()

    def __init__(self, name: str, optional: bool = False) -> None:
        super().__init__()
        self.number = QDoubleSpinBox(decimals=2)
        self.unit = choice(f"{name} unit", {unit: unit for unit in MILLIMETRES})
        self.automatic = QCheckBox("Auto")
        describe(self.number, name)
        describe(self.automatic, f"Automatic {name.lower()}", "As much as the content needs")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.number, 1)
        layout.addWidget(self.unit)
        layout.addWidget(self.automatic)
        self.automatic.setVisible(optional)
        self.setFocusProxy(self.number)
        self._length = ""
        self.put("60mm")
        self.number.valueChanged.connect(self._typed)
        self.unit.currentTextChanged.connect(self._convert)
        self.automatic.toggled.connect(self._switch)

    def get(self) -> Any:
        return None if self.automatic.isChecked() else self._length

    def put(self, value: Any) -> None:
        if value is not None:
            self._length = value
            number, unit = split_length(value)
            with QSignalBlocker(self.number), QSignalBlocker(self.unit):
                self.unit.setCurrentText(unit)
                self.number.setRange(SHORTEST / MILLIMETRES[unit], LONGEST / MILLIMETRES[unit])
                self.number.setSingleStep(0.1 if unit in ("cm", "in") else 1)
                self.number.setValue(number)
        self.automatic.setChecked(value is None)
        self.changed.emit()

    def show_automatic(self, length: float) -> None:
        """Show the millimetres that Auto has come to."""
        if self.automatic.isChecked():
            unit = self.unit.currentText()
            with QSignalBlocker(self.number):
                self.number.setValue(length / MILLIMETRES[unit])
            self._length = f"{self.number.value():g}{unit}"

    def _switch(self, automatic: bool) -> None:
        self.number.setDisabled(automatic)
        self.setFocusProxy(self.unit if automatic else self.number)  # Tab enters at the proxy.
        self.changed.emit()

    def _typed(self, number: float) -> None:
        self._length = f"{number:g}{self.unit.currentText()}"
        self.changed.emit()

    def _convert(self, unit: str) -> None:
        automatic = self.automatic.isChecked()
        self.put(f"{round(millimetres(self._length) / MILLIMETRES[unit], 2):g}{unit}")
        self.automatic.setChecked(automatic)


class CheckListField(QWidget):
    """Some of a few labelled keys, in two columns."""

    changed = Signal()

    def __init__(self, labels: Mapping[str, str]) -> None:
        super().__init__()
        self.boxes = {key: QCheckBox(label, self) for key, label in labels.items()}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        for box in self.boxes.values():
            describe(box, box.text(), f"Draw the {box.text().lower()}")
            box.toggled.connect(self.changed)
        self.offer(labels)

    def get(self) -> Any:
        return [key for key, box in self.boxes.items() if box.isChecked()]

    def put(self, value: Any) -> None:
        for key, box in self.boxes.items():
            box.setChecked(key in value)

    def offer(self, keys: Collection[str]) -> None:
        """Show only these boxes, without gaps. The others keep their state."""
        for key, box in self.boxes.items():
            self._grid.removeWidget(box)
            box.setVisible(key in keys)
        for place, key in enumerate(key for key in self.boxes if key in keys):
            self._grid.addWidget(self.boxes[key], *divmod(place, 2))
