"""Collects jobs one by one, for every reader that has a record a job."""

import math
import re
import unicodedata
from array import array
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from explorer.formats.grid import GridBuilder, cell_fault, plain, text_of
from explorer.formats.table.number_locale import NumberLocale
from explorer.model.arrays import Floats
from explorer.model.by_mean import ByMean
from explorer.model.cells import Cells
from explorer.model.errors import InputError, quoted
from explorer.model.instance import (
    BY_POLICY,
    DRAW_KEYS,
    PALETTE_SIZE,
    Instance,
    check_size,
    name_key,
)
from explorer.model.numbers import LARGEST, SMALLEST, parse_number

_DEFAULTS = {"weight": 1.0, "release": 0.0, "pinned": math.nan, "placed": BY_POLICY}
_WHOLE = ("placed", "draw_key", "palette_index")
_PLAIN_NUMBERS = re.compile(r"(?:[0-9]{1,20}+(?:\.[0-9]{1,20}+)?+\n)*+").fullmatch


def job_number(field: str, found: object, locale: NumberLocale | None = None) -> float:
    """The value of a numeric field, such as "weight". No text gives the default."""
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
    if field == "palette_index" and value not in range(PALETTE_SIZE):
        raise InputError(f"A palette index is a whole number from 0 to {PALETTE_SIZE - 1}.")
    if value < 0:
        raise InputError(f"A {field} time must be 0 or more.")
    return value


class JobsBuilder:
    """Collects the jobs of a file, checks each as it comes, and makes the instance."""

    def __init__(
        self, machines: Sequence[str], labels: Mapping[str, str], locale: NumberLocale | None = None
    ) -> None:
        """`labels` has the file's own word for each of the `JOB_COLUMNS` that it uses."""
        if not machines:
            raise InputError("An instance needs at least one machine.")
        self._machines = machines
        self._labels = labels
        self._locale = locale
        self.grid = GridBuilder(machines, locale)
        self._places = {name: place for place, name in enumerate(machines)}
        self._columns = {field: array("d") for field in (*_DEFAULTS, "draw_key")}
        if "palette_index" in labels:
            self._columns["palette_index"] = array("d")
        self._groups: list[object] = []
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
                column.append(self._default(field, name))
                continue
            try:
                column.append(self._field(field, found))
            except InputError as error:
                raise cell_fault(error, self._labels[field], found) from None
        if "group" in self._labels:
            self._groups.append(fields.get("group") or "")
        self.grid.add_row(times)

    def add_plain(
        self, names: Sequence[str], times: Sequence[object], fields: Mapping[str, Sequence[Any]]
    ) -> bool:
        """Add many jobs at once: `times` row after row, and each of the `fields` as a column.

        If any job needs the care or the error message of `add`, add none and return False.
        """
        fresh = dict.fromkeys(names)
        if len(fresh) < len(names) or not self.names.keys().isdisjoint(fresh):
            return False
        numbers = {
            field: self._plain_numbers(field, fields[field]) for field in fields.keys() - {"group"}
        }
        if not all(numbers.values()) or not self.grid.add_rows(times):
            return False
        self.names.update(fresh)
        check_size(len(self.names), len(self._machines))
        for field, default in _DEFAULTS.items():
            self._columns[field].fromlist(numbers.get(field) or [default] * len(names))
        self._columns["draw_key"].fromlist(list(map(name_key, names)))
        self._groups += fields.get("group", ())
        return True

    def _plain_numbers(self, field: str, cells: Sequence[Any]) -> list[float]:
        """Weights or releases that are all valid and written as 12 or 1.5, or else none."""
        if field not in ("weight", "release"):
            return []
        if not self._locale:
            return _in_range(cells, may_be_zero=field == "release")
        try:
            lines = "\n".join(cells) + "\n"
        except TypeError:
            return []
        if lines.count("\n") != len(cells) or not _PLAIN_NUMBERS(lines):
            return []
        if "." in lines and self._locale.doubts_points:
            return []
        try:
            job_number(field, cells[0], self._locale)  # A release must not follow dates.
        except InputError:
            return []
        numbers = list(map(float, cells))
        return numbers if field == "release" or all(numbers) else []

    def _default(self, field: str, name: str) -> float:
        if field == "draw_key":
            return name_key(name)
        if field == "palette_index":
            return (len(self.names) - 1) % PALETTE_SIZE
        return _DEFAULTS[field]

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
            field: np.asarray(column, np.int64 if field in _WHOLE else np.float64)
            for field, column in self._columns.items()
        }
        if self._groups:
            columns["group"] = self._groups
        names = tuple(self.names)
        self.names = {}  # The dictionary is large, and the instance's own checks need the room.
        return Instance.create(self._machines, names, self.grid.cells(), **(columns | others))


def _in_range(cells: Sequence[Any], may_be_zero: bool) -> list[float]:
    """The cells as floats if all are numbers in range, or else none."""
    if not set(map(type, cells)) <= {int, float}:
        return []
    least = min(filter(None, cells) if may_be_zero else cells, default=1)
    if least >= SMALLEST and max(cells) <= LARGEST and not any(map(math.isnan, cells)):
        return [cell + 0.0 for cell in cells]  # The sum turns -0.0 into 0.0.
    return []


def listed(names: Sequence[object], most: int = 8) -> str:
    """Names for a message, cut short if they are many."""
    shown = ", ".join(quoted(name, 30) for name in names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


def folded(name: str) -> str:
    """The same for names that differ only by case, blanks or a stray mark."""
    return unicodedata.normalize("NFKC", name).casefold().replace(" ", "").strip(".,;")


def numbered(stem: str, count: int) -> list[str]:
    return [f"{stem}{number}" for number in range(1, count + 1)]


def on_equal_machines(instance: Instance, speeds: Sequence[float]) -> Instance:
    """The jobs of an instance with one machine, on a machine of each speed."""
    check_size(len(instance.jobs), len(speeds))
    cells = instance.cells
    if all(isinstance(shape, ByMean) for shape in cells.shapes) or {*speeds} == {1}:
        shape = np.repeat(cells.shape, len(speeds), axis=1)
        cells = Cells(cells.shapes, shape, cells.mean / np.array(speeds, np.float64))
    else:
        times = [cells.at(job, 0) for job in range(len(instance.jobs))]
        rows = [[time and time.scaled(1 / speed) for speed in speeds] for time in times]
        cells = Cells.of(rows, len(speeds))
    return replace(instance, machines=tuple(numbered("M", len(speeds))), cells=cells)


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
