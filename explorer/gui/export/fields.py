"""Controls that each hold one setting as `value`, and say when the user has changed it."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QWidget,
)

from explorer.gui.widgets.basic import choice, describe
from explorer.model.figure_settings import (
    LONGEST,
    MARKS,
    MAX_TEXT,
    MILLIMETRES,
    SHORTEST,
    millimetres,
    split_length,
)


class Choice(QComboBox):
    """The values stay in Python, since Qt would hand a tuple back as a list."""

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


class Switch(QCheckBox):
    changed = Signal()

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.toggled.connect(self.changed)

    def get(self) -> Any:
        return self.isChecked()

    def put(self, value: Any) -> None:
        self.setChecked(value)


class Number(QDoubleSpinBox):
    changed = Signal()

    def __init__(self, limits: tuple[float, float], unit: str, decimals: int = 0) -> None:
        super().__init__(decimals=decimals, suffix=f" {unit}")
        self.setRange(*limits)
        self.valueChanged.connect(self.changed)

    def get(self) -> Any:
        return self.value()

    def put(self, value: Any) -> None:
        self.setValue(value)


class Line(QLineEdit):
    changed = Signal()

    def __init__(self, placeholder: str) -> None:
        super().__init__(placeholderText=placeholder, maxLength=MAX_TEXT)
        self.textChanged.connect(self.changed)

    def get(self) -> Any:
        return self.text().strip()

    def put(self, value: Any) -> None:
        self.setText(value if isinstance(value, str) else ", ".join(map(str, value)))


class Length(QWidget):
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
        self.setFocusProxy(self.automatic if optional else self.number)
        self._length = ""
        self.put("60mm")
        self.number.valueChanged.connect(self._typed)
        self.unit.currentTextChanged.connect(self._convert)
        self.automatic.toggled.connect(self.number.setDisabled)
        self.automatic.toggled.connect(self.changed)

    def get(self) -> Any:
        return None if self.automatic.isChecked() else self._length

    def put(self, value: Any) -> None:
        if value is not None:
            self._length, (number, unit) = value, split_length(value)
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

    def _typed(self, number: float) -> None:
        self._length = f"{number:g}{self.unit.currentText()}"
        self.changed.emit()

    def _convert(self, unit: str) -> None:
        automatic = self.automatic.isChecked()
        self.put(f"{round(millimetres(self._length) / MILLIMETRES[unit], 2):g}{unit}")
        self.automatic.setChecked(automatic)


class MarkList(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.boxes = {mark: QCheckBox(text) for mark, text in MARKS.items()}
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for i, box in enumerate(self.boxes.values()):
            describe(box, box.text(), f"Draw the {box.text().lower()}")
            layout.addWidget(box, *divmod(i, 2))
            box.toggled.connect(self.changed)

    def get(self) -> Any:
        return [mark for mark, box in self.boxes.items() if box.isChecked()]

    def put(self, value: Any) -> None:
        for mark, box in self.boxes.items():
            box.setChecked(mark in value)


Field = Choice | Switch | Number | Line | Length | MarkList
