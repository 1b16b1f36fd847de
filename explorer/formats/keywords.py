"""`ReadOptions` from what a user typed, be it after a flag or as a keyword in Python."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from explorer.formats.options import ReadOptions
from explorer.model.errors import InputError, quoted
from explorer.model.numbers import parse_number


def parse_options(given: Mapping[str, object]) -> ReadOptions:
    """Each value is a flag's text, or the like in numbers and lists. None is no value."""
    values = {}
    for name, value in given.items():
        if name not in _PARSERS:
            raise InputError(f"There is no option {quoted(name)}. Use {', '.join(_PARSERS)}.")
        parse, wanted = _PARSERS[name]
        try:
            if value is not None:
                values[name] = parse(value)
        except ValueError:
            option = name.replace("_", " ")
            raise InputError(f"Cannot use {quoted(value)} as {option}. Give {wanted}.") from None
    return ReadOptions(**values)


def _parts(value: object, separator: str | None = None) -> tuple[str, ...]:
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return tuple(str(part).strip() for part in value)
    text = str(value).strip()
    return tuple(re.split(rf"\s*{separator}\s*", text)) if separator else (text,)


def _speeds(value: object) -> tuple[float, ...]:
    return tuple(parse_number(part) for part in _parts(value, r"[,;\s]") if part)


def _range(value: object) -> tuple[int, int]:
    ends = [int(part) for part in _parts(value, "[-–:]")]
    first, last = (1, *ends) if len(ends) == 1 else ends
    return first, last


def _roles(value: object) -> tuple[tuple[str, str], ...]:
    """From "NAME=ROLE", a list of such, or a dictionary."""
    if isinstance(value, Mapping):
        value = [f"{name}={role}" for name, role in value.items()]
    pairs = [part.rpartition("=") for part in _parts(value)]
    if not all(name.strip() for name, _, _ in pairs):
        raise ValueError
    return tuple((name.strip(), _lower(role).replace("²", "2")) for name, _, role in pairs)


def _whole(value: object) -> int:
    return int(str(value))


def _lower(value: object) -> str:
    return str(value).strip().lower()


_PARSERS: dict[str, tuple[Callable[[object], Any], str]] = {
    "machines": (_whole, "a whole number"),
    "instance": (_whole, "a whole number"),
    "speeds": (_speeds, "a number for each machine, as in 1,2,4"),
    "job_range": (_range, "the first and the last job, as in 1-500"),
    "columns": (lambda value: _parts(value, ","), "a list"),
    "skip_column": (_parts, "a heading"),
    "column": (_roles, "a heading or a number, and a role, as in 4=weight"),
    **dict.fromkeys(("unit", "format", "family"), (_lower, "text")),
    **dict.fromkeys(("decimal", "dates", "rows", "sheet", "encoding"), (str, "text")),
}
"""For each field: how it is read, and what is asked for if that fails."""
