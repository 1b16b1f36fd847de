"""How an instance is drawn on paper. Saved with the instance."""

import difflib
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from explorer.model.errors import InputError, quoted
from explorer.model.numbers import LARGEST

Step = int | str
"""K is just after arrival K, "eK" is just after event K, and "end" is the end."""

END = "end"
CHOICES = {
    "view": ("both", "nominal", "realized", "cost", "dual", "optimum", "table"),
    "layout": ("auto", "side", "stacked"),
    "font": ("serif", "sans"),
    "every": ("arrival", "event"),
    "cost_axis": ("arrival", "time"),
    "cost_scale": ("log", "linear", "ratio"),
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
}
MILLIMETRES = {"mm": 1.0, "cm": 10.0, "in": 25.4, "pt": 25.4 / 72.27}
"""The point is TeX's, so that a document's column width can be copied as TeX prints it."""
SHORTEST, LONGEST = 20.0, 1200.0
MAX_STORYBOARD = 24
MAX_TEXT = 200


@dataclass(frozen=True)
class FigureSettings:
    """Valid from construction. Lists, and steps or lengths in any spelling, are made canonical."""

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

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            try:
                object.__setattr__(self, field.name, _checked(field.name, value))
            except InputError as allowed:
                found = f'The figure setting "{field.name}" is {quoted(value)}.'
                raise InputError(f"{found} {allowed}") from None

    @classmethod
    def from_json(cls, values: Mapping[str, object]) -> "FigureSettings":
        """Read the file's `figure` object. A bad key or value raises `InputError`."""
        return cls().changed(values)

    def changed(self, values: Mapping[str, Any]) -> "FigureSettings":
        """With some settings replaced. A bad key or value raises `InputError`."""
        known = [field.name for field in fields(self)]
        for key in values:
            if key not in known:
                close = difflib.get_close_matches(key, known, 1)
                hint = f'Did you mean "{close[0]}"?' if close else f"Use {', '.join(known)}."
                raise InputError(f"There is no figure setting {quoted(key)}. {hint}")
        return replace(self, **values)

    def to_json(self) -> dict[str, object]:
        """The settings that differ from the defaults."""
        return {
            field.name: list(value) if isinstance(value, tuple) else value
            for field in fields(self)
            if (value := getattr(self, field.name)) != field.default
        }


def split_length(length: str) -> tuple[float, str]:
    """The number and the unit of a valid width or height."""
    return float(length[:-2]), length[-2:]


def millimetres(length: str) -> float:
    number, unit = split_length(length)
    return number * MILLIMETRES[unit]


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


def _marks(value: object) -> tuple[str, ...]:
    given = _items(value)
    if any(str(mark) not in MARKS for mark in given):
        raise InputError(f"Use any of {', '.join(MARKS)}.")
    return tuple(mark for mark in MARKS if mark in given)


def _time_range(value: object) -> tuple[float, ...]:
    ends = tuple(_number(end, -LARGEST, LARGEST * LARGEST) for end in _items(value))
    if len(ends) != 2 or ends[1] - ends[0] <= max(1e-14 * abs(ends[1]), 1e-60):
        raise InputError("Use two times, the earlier one first.")
    return ends


_CONTROL = "[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]"
_READERS: dict[str, Callable[[object], object]] = {
    "width": _length,
    "height": lambda value: None if value in (None, "auto") else _length(value),
    "marks": _marks,
    "time_unit": _text,
    "job": _text,
    "step": _step,
    "storyboard": _storyboard,
    "time_range": lambda value: None if value is None else _time_range(value),
}
