import json

import pytest

from explorer.model.errors import InputError
from explorer.model.figure_settings import FigureSettings, millimetres


def test_only_changes_are_saved_and_they_come_back_equal():
    assert FigureSettings().to_json() == {}
    settings = FigureSettings(
        width="3.3 in", storyboard="2, e5, end", time_range=(0.1, 1e9 / 3), marks=["now", "names"]
    )
    assert FigureSettings.from_json(json.loads(json.dumps(settings.to_json()))) == settings
    assert (settings.width, settings.storyboard) == ("3.3in", (2, "e5", "end"))


@pytest.mark.parametrize("width", ["25.4", 25.4, "2.54cm", "1IN", "72.27pt"])
def test_a_length_may_have_any_unit(width):
    assert millimetres(FigureSettings(width=width).width) == pytest.approx(25.4)


def test_a_misspelt_key_is_reported_with_the_right_one():
    with pytest.raises(InputError, match='Did you mean "greyscale"'):
        FigureSettings.from_json({"grayscale": True})


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("view", ["both"]),
        ("width", "5mm"),
        ("width", None),
        ("height", "tall"),
        ("font_size", float("nan")),
        ("font_size", True),
        ("dpi", 72),
        ("legend", "no"),
        ("marks", ["colours"]),
        ("marks", 3),
        ("step", -1),
        ("step", 1.5),
        ("storyboard", list(range(25))),
        ("time_range", [5, 5]),
        ("time_range", [1, "2"]),
        ("time_unit", "a\nb"),
    ],
)
def test_a_bad_value_is_reported_with_its_key(key, value):
    with pytest.raises(InputError, match=f'"{key}" is .*(Use|A step is)'):
        FigureSettings.from_json({key: value})
