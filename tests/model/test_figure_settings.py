import json

import numpy as np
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
        ("colour", "A"),
        ("colour", "A=reddish"),
        ("colours", {"A": "#12345"}),
        ("colours", {"": "red"}),
        ("hide_curves", "roof"),
        ("hide", "colours"),
        ("titles", [3]),
        ("only_machines", 3.5),
        ("preset", "poster"),
        ("legend_place", "left"),
    ],
)
def test_a_bad_value_is_reported_with_its_key(key, value):
    with pytest.raises(InputError, match=f'"{key}" is .*(Use|A step is)'):
        FigureSettings.from_json({key: value})


@pytest.mark.parametrize(
    ("given", "stored"),
    [
        ({"title": "One, two"}, {"titles": ["One, two"]}),
        ({"title": ["", "B", ""]}, {"titles": ["", "B"]}),
        ({"color_by": "group"}, {"colour_by": "group"}),
        ({"colour": "a=b=Teal"}, {"colours": {"a=b": "#008080"}}),
        ({"color": ["A=red", "*=#CCC"]}, {"colours": {"A": "#ff0000", "*": "#cccccc"}}),
        ({"colour": {7: "navy"}}, {"colours": {"7": "#000080"}}),
        ({"only_machines": 'Big one, "a,b"'}, {"only_machines": ["Big one", "a,b"]}),
        ({"hide_curves": "floor,ceiling"}, {"hide_curves": ["ceiling", "floor"]}),
        ({"marks": "now,idle", "show": "grid", "hide": ["now"]}, {"marks": ["grid", "idle"]}),
        ({"time_range": (0, np.int64(5))}, {"time_range": [0, 5]}),
        ({"storyboard": np.arange(1, 3)}, {"storyboard": [1, 2]}),
        ({"font_size": np.float32(9)}, {"font_size": 9}),
        ({"font_size": 9, "preset": "one-column"}, {"width": "84mm", "font_size": 9}),
    ],
)
def test_a_flags_spelling_is_a_key_too(given, stored):
    settings = FigureSettings.from_json(given)
    assert settings.to_json() == stored
    assert FigureSettings.from_json(stored) == settings


def test_colour_adds_to_the_saved_colours_and_colours_replaces_them():
    saved = FigureSettings(colours={"A": "red", "B": "red"})
    assert saved.changed({"colour": "B=blue"}).colours == (("A", "#ff0000"), ("B", "#0000ff"))
    assert saved.changed({"colours": "B=blue"}).colours == (("B", "#0000ff"),)


def test_projection_is_shown_unless_a_saved_list_of_marks_lacks_it():
    assert "projection" in FigureSettings().marks
    assert "projection" not in FigureSettings.from_json({"marks": ["names", "now"]}).marks
