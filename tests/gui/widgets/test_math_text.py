import numpy as np
import pytest
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QImage, QPainter

from explorer.gui.widgets.math_text import math_text


@pytest.fixture
def font(qapp):
    font = QFont()
    font.setPixelSize(30)
    return font


def inked_columns(text, align):
    image = QImage(400, 60, QImage.Format.Format_Grayscale8)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        text.draw(painter, QRectF(0, 0, 400, 60), align)
    return np.flatnonzero(np.reshape(image.constBits(), (60, 400)).min(axis=0) < 128)


@pytest.mark.parametrize("name", ["A", "costs $5", "$x^$", r"$\underbrace{x}$"])
def test_a_name_without_a_formula_that_can_be_set_stays_plain(font, name):
    assert math_text(name, font) is None


def test_a_formula_is_drawn_as_wide_as_it_is_measured(font):
    name = r"$\mathcal{J}_7$ and $\hat{J}$"
    text = math_text(name, font)
    assert text is math_text(name, font)
    assert text.width < QFontMetricsF(font).horizontalAdvance(name) / 2
    assert np.ptp(inked_columns(text, Qt.AlignmentFlag.AlignLeft)) == pytest.approx(
        text.width, abs=6
    )
    assert inked_columns(text, Qt.AlignmentFlag.AlignRight).max() == pytest.approx(400, abs=4)


def test_a_formula_without_ink_is_no_error(font):
    assert math_text(r"a$\,$", font).width < 30
