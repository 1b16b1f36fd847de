"""How an instance is drawn on paper. Saved with the instance."""

import csv
import difflib
import json
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Any

import numpy as np

from explorer.bundled import RESOURCES
from explorer.model.errors import InputError, quoted
from explorer.model.numbers import LARGEST

Step = int | str
"""K is just after arrival K, "eK" is just after event K, and "end" is the end."""

END = "end"
OPTIMUM = "optimum"
"""What `beside` can name, besides a policy."""
CHOICES = {
    "view": ("both", "nominal", "realized", "cost", "area", "dual", "optimum", "table"),
    "layout": ("auto", "side", "stacked"),
    "font": ("serif", "sans"),
    "every": ("arrival", "event"),
    "cost_axis": ("arrival", "time"),
    "cost_scale": ("log", "linear", "ratio"),
    "colour_by": ("job", "group", "weight", "priority"),
    "area_of": ("nominal", "realized", "both"),
    "legend_place": ("below", "above", "right"),
}
RANGES = {
    "font_size": (5, 40),
    "dpi": (300, 2400),
    "frame_seconds": (0.05, 60),
    "time_limit": (0.1, 86400),
}
MARKS = {
    "names": "Job names",
    "titles": "Titles",
    "letters": "Panel letters",
    "grid": "Grid lines",
    "release": "Releases",
    "available": "Modified releases",
    "idle": "Forced idleness",
    "outlines": "Nominal outlines",
    "now": "Now line",
    "what-if": "Placements and pins",
    "projection": "Projected jobs",
}
CURVES = {
    "ceiling": "Ceiling",
    "floor": "Floor",
    "expected": "Expected cost",
    "band": "Band of outcomes",
    "nominal": "Nominal cost",
    "realized": "Realized cost",
    "guarantee": "Guarantee",
}
"""The curves that can be hidden. A sweep has the guarantee, and the cost view has the others."""
PRESETS: dict[str, dict[str, Any]] = json.loads(
    (RESOURCES / "figure_presets.json").read_text(encoding="utf-8")
)
"""Sizes and type for the usual places of a figure: for each name, the settings that it changes."""
SPELLINGS = {
    "title": "titles",
    "color_by": "colour_by",
    "colors": "colours",
    "color": "colour",
}
"""Other names for a key."""
SHORTHANDS = ("preset", "show", "hide", "colour")
"""Keys that adjust the settings in force, and are not settings themselves."""
MILLIMETRES = {"mm": 1.0, "cm": 10.0, "in": 25.4, "pt": 25.4 / 72.27}
"""The point is TeX's, so that a document's column width can be copied as TeX prints it."""
SHORTEST = 20.0
LONGEST = 1200.0
MAX_STORYBOARD = 24
MAX_TEXT = 200


@dataclass(frozen=True)
class FigureSettings:
    """What a figure shows and how it looks.

    Every value is checked on construction, and stored in one spelling.
    """

    view: str = "both"
    layout: str = "auto"
    width: str = "174mm"
    height: str | None = None
    """None is as much as the content needs."""
    font: str = "serif"
    font_size: float = 8
    greyscale: bool = False
    marks: tuple[str, ...] = tuple(mark for mark in MARKS if mark != "outlines")
    legend: bool = True
    time_unit: str = ""
    math: bool = False
    """Whether $…$ in a name is mathematics."""
    dpi: int = 600
    step: Step = END
    time_range: tuple[float, float] | None = None
    storyboard: tuple[Step, ...] = ()
    """Steps to show in one figure, in place of `step`."""
    pages: bool = False
    """Whether a PDF has a page for each step."""
    every: str = "arrival"
    """The steps that get a page, or a frame of a GIF."""
    frame_seconds: float = 1
    cost_axis: str = "arrival"
    cost_scale: str = "log"
    job: str = ""
    """The job whose constraint the dual picture shows. Empty is the one with the least slack."""
    time_limit: float = 30
    """The seconds that the search for the optimum may take."""
    reveal: bool = False
    """Whether the realized chart and curve use the part of the draw that has not been seen yet."""
    beside: str = ""
    """A policy, or "optimum", whose chart is the second panel beside a single chart."""
    area_of: str = "nominal"
    """The schedule whose cost the area view shows."""
    only_machines: tuple[str, ...] = ()
    """The machines to draw, by name and in order. Empty is all of them."""
    colour_by: str = "job"
    colours: tuple[tuple[str, str], ...] = ()
    """Pairs of a name and "#rrggbb". It names a job, group or curve, or "*" for other jobs."""
    titles: tuple[str, ...] = ()
    """A title for each panel. Here and in the labels, empty text keeps the automatic one."""
    x_label: str = ""
    y_label: str = ""
    hide_curves: tuple[str, ...] = ()
    legend_place: str = "below"

    def __post_init__(self) -> None:
        for field in fields(self):
            object.__setattr__(self, field.name, _read(field.name, getattr(self, field.name)))

    @property
    def has_single_chart(self) -> bool:
        """Whether the view is of one schedule, so that `beside` applies."""
        return (self.area_of if self.view == "area" else self.view) in ("nominal", "realized")

    @classmethod
    def from_json(cls, values: Mapping[str, object]) -> "FigureSettings":
        """Read the file's `figure` object. A bad key or value raises `InputError`."""
        return cls().changed(values)

    def changed(self, values: Mapping[str, Any]) -> "FigureSettings":
        """A copy with some settings replaced. A bad key or value raises `InputError`.

        The keys are the fields, their other `SPELLINGS` and the `SHORTHANDS`.
        """
        given = {_known_key(key): value for key, value in values.items()}
        short = {key: _read(key, given.pop(key)) for key in SHORTHANDS if key in given}
        settings = replace(self, **(PRESETS.get(short.get("preset", ""), {}) | given))
        if short.keys() <= {"preset"}:
            return settings
        shown = settings.marks + short.get("show", ())
        return replace(
            settings,
            marks=tuple(mark for mark in shown if mark not in short.get("hide", ())),
            colours=settings.colours + short.get("colour", ()),
        )

    def to_json(self) -> dict[str, object]:
        """The settings that differ from the defaults."""
        saved: dict[str, object] = {
            field.name: list(value) if isinstance(value, tuple) else value
            for field in fields(self)
            if (value := getattr(self, field.name)) != field.default
        }
        if self.colours:
            saved["colours"] = dict(self.colours)
        return saved


KEYS = (*(field.name for field in fields(FigureSettings)), *SHORTHANDS, *SPELLINGS)
"""Every key that `FigureSettings.changed` takes."""


def split_length(length: str) -> tuple[float, str]:
    """The number and the unit of a valid width or height."""
    return float(length[:-2]), length[-2:]


def millimetres(length: str) -> float:
    number, unit = split_length(length)
    return number * MILLIMETRES[unit]


def suggestion(wrong: str, names: Sequence[str]) -> str:
    """A sentence that offers the closest of `names`, or else the first few."""
    if close := difflib.get_close_matches(wrong, names, 1):
        return f"Did you mean {quoted(close[0])}?"
    more = ", …" if len(names) > 12 else "."
    return f"Use {', '.join(names[:12])}{more}"


def _known_key(key: str) -> str:
    if key not in KEYS:
        raise InputError(f"There is no figure setting {quoted(key)}. {suggestion(key, KEYS)}")
    return SPELLINGS.get(key, key)


def _read(key: str, value: object) -> Any:
    """The canonical value. The error names the key and the value."""
    value = _without_numpy(value)
    try:
        return _checked(key, value)
    except InputError as allowed:
        shown = value
        if key in _LISTS and isinstance(value, list):
            shown = ", ".join(map(str, value))
        raise InputError(f'The figure setting "{key}" is {quoted(shown)}. {allowed}') from None


def _without_numpy(value: object) -> object:
    """Arrays as lists and NumPy's numbers as Python's, since a script often computes a setting."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return list(map(_without_numpy, value)) if isinstance(value, list | tuple) else value


def _checked(key: str, value: object) -> object:
    """The canonical value. The error says only what is allowed."""
    if key in CHOICES:
        if value not in CHOICES[key]:
            raise InputError(f"Use one of {', '.join(CHOICES[key])}.")
        return value
    if key in RANGES:
        number = _number(value, *RANGES[key])
        return round(number) if key == "dpi" or number % 1 == 0 else number
    return _READERS.get(key, _switch)(value)


def _number(value: object, least: float, most: float) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not least <= value <= most:
        raise InputError(f"Use a number from {least:g} to {most:g}.")
    return float(value)


def _switch(value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError("Use true or false.")
    return value


def _text(value: object) -> str:
    if not isinstance(value, str) or len(value) > MAX_TEXT or re.search(_CONTROL, value):
        raise InputError(f"Use one line of text, of up to {MAX_TEXT} characters.")
    return value


def _length(value: object) -> str:
    match = re.fullmatch(r"([0-9]*\.?[0-9]+) *(mm|cm|in|pt)?", str(value).strip().lower())
    length = f"{float(match[1]):.10g}{match[2] or 'mm'}" if match else "0mm"
    if not SHORTEST <= millimetres(length) <= LONGEST:
        raise InputError(f"Use {SHORTEST:g}mm to {LONGEST:g}mm, as in 84mm, 8.4cm, 3.3in or 240pt.")
    return length


def _step(value: object) -> Step:
    text = END if value is None else str(value).strip().lower()
    if not re.fullmatch(rf"e?[0-9]{{1,9}}|{END}", text):
        raise InputError("A step is K (after arrival K), eK (after event K) or end.")
    return int(text) if text.isdigit() else text


def _items(value: object) -> list[object]:
    """A list, which may also be given as text with commas."""
    if isinstance(value, str):
        return list(value.replace(",", " ").split())
    if not isinstance(value, list | tuple | range):
        raise InputError("Use a list.")
    return list(value)


def _storyboard(value: object) -> tuple[Step, ...]:
    steps = _items(value)
    if len(steps) > MAX_STORYBOARD:
        raise InputError(f"Use up to {MAX_STORYBOARD} steps.")
    return tuple(map(_step, steps))


def _some_of(allowed: Mapping[str, str], value: object) -> tuple[str, ...]:
    given = _items(value)
    if any(str(item) not in allowed for item in given):
        raise InputError(f"Use any of {', '.join(allowed)}.")
    return tuple(item for item in allowed if item in given)


def _preset(value: object) -> object:
    if not isinstance(value, str) or value not in PRESETS:
        raise InputError(f"Use one of {', '.join(PRESETS)}.")
    return value


def _one_or_more(value: object) -> list[object]:
    """A list, or one text that is not split."""
    return [value] if isinstance(value, str) else _items(value)


def _titles(value: object) -> tuple[str, ...]:
    titles = [_text(title) for title in _one_or_more(value)]
    while titles and not titles[-1]:
        titles.pop()
    return tuple(titles)


def _name(value: object) -> str:
    """The name of a job, a group or a machine. A whole number stands for its digits."""
    if isinstance(value, bool) or not isinstance(value, str | int) or not str(value).strip():
        raise InputError("Use names that are text, and not empty.")
    return str(value).strip()


def _machines(value: object) -> tuple[str, ...]:
    """Names from a list, or from a line of CSV, where quotes protect a name with a comma."""
    if isinstance(value, str):
        try:
            value = [name for name in next(csv.reader([value], skipinitialspace=True)) if name]
        except csv.Error:
            raise InputError("Use names with commas between them.") from None
    return tuple(dict.fromkeys(map(_name, _items(value))))


def _colours(value: object) -> tuple[tuple[str, str], ...]:
    """From a dictionary, pairs or NAME=COLOUR texts. A name's last colour counts."""
    chosen = {}
    for item in value.items() if isinstance(value, Mapping) else _one_or_more(value):
        pair = item.rsplit("=", 1) if isinstance(item, str) else item
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise InputError("Use NAME=COLOUR, where NAME is a job, a group or *.")
        chosen[_name(pair[0])] = _hex_colour(pair[1])
    return tuple(chosen.items())


def _hex_colour(value: object) -> str:
    text = value.strip().lower() if isinstance(value, str) else ""
    if re.fullmatch("#[0-9a-f]{6}", text):
        return text
    from PIL import ImageColor

    if text not in ImageColor.colormap and not re.fullmatch("#[0-9a-f]{3}", text):
        raise InputError(f"{quoted(value)} is no colour. Use a CSS name, such as teal, or #rrggbb.")
    return "#{:02x}{:02x}{:02x}".format(*ImageColor.getrgb(text))


def _time_range(value: object) -> tuple[float, ...]:
    ends = tuple(_number(end, -LARGEST, LARGEST * LARGEST) for end in _items(value))
    if len(ends) != 2 or ends[1] - ends[0] <= max(1e-14 * abs(ends[1]), 1e-60):
        raise InputError("Use two times, the earlier one first.")
    return ends


_LISTS = ("colour", "titles", "time_range")
"""The keys whose flags arrive as lists. An error shows their values as they were typed."""
_CONTROL = "[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]"
_READERS: dict[str, Callable[[object], object]] = {
    "width": _length,
    "height": lambda value: None if value in (None, "auto") else _length(value),
    "marks": partial(_some_of, MARKS),
    "show": partial(_some_of, MARKS),
    "hide": partial(_some_of, MARKS),
    "hide_curves": partial(_some_of, CURVES),
    "preset": _preset,
    "beside": _text,
    "only_machines": _machines,
    "colours": _colours,
    "colour": _colours,
    "titles": _titles,
    "x_label": _text,
    "y_label": _text,
    "time_unit": _text,
    "job": _text,
    "step": _step,
    "storyboard": _storyboard,
    "time_range": lambda value: None if value is None else _time_range(value),
}
