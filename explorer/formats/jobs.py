"""Collects jobs one by one, for every reader that has a record a job."""

import math
import unicodedata
from array import array
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from explorer.formats.grid import GridBuilder, cell_fault, plain, text_of
from explorer.formats.table.number_locale import NumberLocale
from explorer.model.arrays import Floats
from explorer.model.errors import InputError, quoted
from explorer.model.instance import BY_POLICY, DRAW_KEYS, Instance, check_size, name_key
from explorer.model.numbers import parse_number

_DEFAULTS = {"weight": 1.0, "release": 0.0, "pinned": math.nan, "placed": BY_POLICY}


def job_number(field: str, found: object, locale: NumberLocale | None = None) -> float:
    """A job's "weight", "release", "pinned" or "draw_key", with the default for no text."""
    text = text_of(found).strip()
    if not text and field in _DEFAULTS:
        return _DEFAULTS[field]
    if locale and field == "release":
        text = locale.release(text, isinstance(found, float))
    elif locale and not isinstance(found, float):
        text = locale(text)
    value = parse_number(text)
    if field == "weight" and value <= 0:
        raise InputError("A weight must be above 0.")
    if field == "draw_key" and not (0 <= value < DRAW_KEYS and value.is_integer()):
        raise InputError(f"A draw key is a whole number from 0 to {DRAW_KEYS - 1}.")
    if value < 0:
        raise InputError(f"A {field} time must be 0 or more.")
    return value


class JobsBuilder:
    def __init__(
        self, machines: Sequence[str], labels: Mapping[str, str], locale: NumberLocale | None = None
    ) -> None:
        """`labels` has the file's own word for each of the `JOB_COLUMNS` that it uses."""
        if not machines:
            raise InputError("An instance needs at least one machine.")
        self._machines, self._labels, self._locale = machines, labels, locale
        self.grid = GridBuilder(machines, locale)
        self._places = {name: place for place, name in enumerate(machines)}
        self._columns = {field: array("d") for field in (*_DEFAULTS, "draw_key")}
        self.names: dict[str, None] = {}

    def add(self, name: str, times: Sequence[object], fields: Mapping[str, object]) -> None:
        """A field that is missing, None or empty gets its default."""
        if name in self.names:
            raise InputError(f"Two jobs are called {quoted(name)}. Each needs its own name.")
        self.names[name] = None
        check_size(len(self.names), len(self._machines))
        for field, column in self._columns.items():
            found = fields.get(field)
            if found is None or found == "":
                column.append(_DEFAULTS[field] if field in _DEFAULTS else name_key(name))
                continue
            try:
                column.append(self._field(field, found))
            except InputError as error:
                raise cell_fault(error, self._labels[field], found) from None
        self.grid.add_row(times)

    def _field(self, field: str, found: object) -> float:
        if field != "placed":
            return job_number(field, found, self._locale)
        text = text_of(found).strip()
        if text not in self._places:
            raise InputError(f"There is no such machine. Use one of {listed(self._machines)}.")
        return self._places[text]

    def numbers(self, field: str) -> Floats:
        return np.array(self._columns[field])

    def instance(self, **others: Any) -> Instance:
        columns: dict[str, Any] = {
            field: np.array(column, np.int64 if field in ("placed", "draw_key") else np.float64)
            for field, column in self._columns.items()
        }
        return Instance.create(
            self._machines, tuple(self.names), self.grid.cells(), **columns, **others
        )


def listed(names: Sequence[object], most: int = 8) -> str:
    """Names for a message, cut short if they are many."""
    shown = ", ".join(quoted(name, 30) for name in names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


def folded(name: str) -> str:
    """The same for names that differ only by case, blanks or a stray mark."""
    return unicodedata.normalize("NFKC", name).casefold().replace(" ", "").strip(".,;")


def numbered(stem: str, count: int) -> list[str]:
    return [f"{stem}{number}" for number in range(1, count + 1)]


def what_ifs(instance: Instance, job: int) -> dict[str, str | float]:
    """Those of a job's "placed", "pinned" and "draw_key" that are not the default."""
    fields: dict[str, str | float] = {}
    if instance.placed[job] != BY_POLICY:
        fields["placed"] = instance.machines[instance.placed[job]]
    if not math.isnan(instance.pinned[job]):
        fields["pinned"] = plain(float(instance.pinned[job]))
    if instance.draw_key[job] != name_key(instance.jobs[job]):
        fields["draw_key"] = int(instance.draw_key[job])
    return fields
