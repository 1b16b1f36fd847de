"""The rows of a table, taken apart by its layout."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import chain, islice
from operator import iconcat, itemgetter
from typing import Any, NamedTuple

from explorer.formats.grid import cell_fault, rows_a_step, text_of
from explorer.formats.jobs import listed
from explorer.formats.options import Ambiguity, ReadOptions, inside
from explorer.formats.table.columns import BLANK
from explorer.formats.table.durations import is_moment, seconds_in, stated_unit, unit_answers
from explorer.formats.table.headings import has_unit_suffix, is_marked, unit_in
from explorer.formats.table.layout import ColumnLayout
from explorer.formats.table.number_locale import MISSING, NumberLocale, sure_marks
from explorer.formats.table.orientation import JobTable
from explorer.formats.table.sheet import Row, check_cells, check_width
from explorer.formats.table.spreads import SPREADS
from explorer.model.by_mean import Fixed
from explorer.model.errors import InputError, quoted
from explorer.model.notation import parse_cell
from explorer.model.numbers import counted, parse_number, tidy
from explorer.progress import Progress

_NAMES = ("job", "machine", "placed", "group")
_WORKBOOK_ROWS = 2000
_IN_PERCENT = re.compile(r"%[)\]]?$").search
_MINUTES_AND_SECONDS = re.compile(r"(?<![h:])\bm+(in)?:s+(ec)?\b", re.IGNORECASE).search


class Record(NamedTuple):
    """One row of a table."""

    number: int
    job: str
    times: Sequence[object]
    """For each column of times: a cell, or the distribution that it makes with its spread."""
    fields: dict[str, object]
    cells: Sequence[object]


class Records:
    """Goes through a table's body, and keeps count of what had to be assumed."""

    def __init__(
        self, table: JobTable, layout: ColumnLayout, options: ReadOptions, progress: Progress
    ) -> None:
        self._body = table.body
        self._progress = progress
        self._fraction = 0.0
        self.layout = layout
        self.labels = {role: layout.labels[column] for role, column in layout.fields.items()}
        self.locale = NumberLocale(
            options, self._marks, self._releases, table.body.separator, table.body.commas
        )
        self._empty: Counter[str] = Counter()
        self._times_of = _picker(layout.times)
        self._blank = layout.having(BLANK)
        self._numeric = [
            *(column for role, column in layout.fields.items() if role not in _NAMES),
            *layout.times,
            *{*layout.companions.values()},
        ]
        self._least_width = max([*self._numeric, *layout.fields.values()], default=0) + 1
        stated = self._stated_units(table.units) if table.roles is None else {}
        self._units = self._unit_factors(stated)
        self._without_unit = [layout.labels[i] for i in layout.times if i not in stated]
        self._short_clocks = [i for i in layout.times if _MINUTES_AND_SECONDS(layout.labels[i])]
        self._spreads = {
            time: companion
            for time, companion in layout.companions.items()
            if layout.source.roles[companion] in SPREADS
        }
        self._converts = bool(self._units or self._short_clocks or self._spreads)

    @property
    def rewrites_cells(self) -> bool:
        """Whether what has been read so far would be written back in another form or unit."""
        return self._converts or self.locale.scale.used

    def blocks(self) -> Iterator[tuple[int, list[Row]]]:
        """The rows in blocks, each after the number of rows before it."""
        rows = self._body.rows(self._report)
        done = 0
        while block := list(islice(rows, rows_a_step(len(self.layout.labels)))):
            check_cells((done + len(block)) * len(self.layout.times))
            yield done, block
            done += len(block)

    def read(self) -> Iterator[Record]:
        for done, block in self.blocks():
            yield from self.one_by_one(done, block)

    def one_by_one(self, done: int, block: list[Row]) -> Iterator[Record]:
        for count, (number, found) in enumerate(block, done + 1):
            self._check_row(number, found)
            cells = list(found)
            if not MISSING.isdisjoint(cells):
                for column in self._numeric:
                    cells[column] = "" if cells[column] in MISSING else cells[column]
            names = {
                r: self._body.name_in(cells[c])
                for r, c in self.layout.fields.items()
                if r in _NAMES
            }
            job = names.pop("job", f"J{count}")
            if not job:
                raise InputError(f"{self._body.unit.title()} {number} has no job name.")
            if self._converts:
                with inside(f"{self._body.unit} {number}, job {quoted(job)}"):
                    self._convert(cells)
            fields = {role: cells[c] for role, c in self.layout.fields.items() if role != "job"}
            yield Record(number, job, self._times_of(cells), fields | names, cells)

    def as_columns(
        self, done: int, block: list[Row]
    ) -> tuple[Sequence[str], list[object], dict[str, Sequence[Any]]] | None:
        """A block as `JobsBuilder.add_plain` takes it, or None if a row needs more care."""
        rows = [cells for _, cells in block]
        if self._blank or self._converts or {*map(len, rows)} != {len(self.layout.labels)}:
            return None
        fields: dict[str, Sequence[Any]] = {
            role: list(map(itemgetter(column), rows)) for role, column in self.layout.fields.items()
        }
        for role in fields.keys() & _NAMES:
            if not _are_plain_names(fields[role]):
                fields[role] = list(map(self._body.name_in, fields[role]))
        names = fields.pop("job", None) or [f"J{done + n}" for n in range(1, len(rows) + 1)]
        times: list[object] = reduce(iconcat, map(self._times_of, rows), [])
        return (names, times, fields) if all(names) else None

    def count_empty(self, times: Sequence[object], fields: dict[str, object]) -> None:
        self._empty["time"] += 0 if all(times) else times.count("")
        self._empty.update(role for role, cell in fields.items() if cell == "")

    def place(self, record: Record) -> str:
        return f"{self._body.unit} {record.number}, job {quoted(record.job)}"

    def notes(self, empty_time: str) -> list[str]:
        """`empty_time` says how a missing time was read."""
        meanings = {"time": empty_time, "spread": "no spread, so a fixed time"}
        if not self.layout.is_long:
            meanings |= {"weight": "weight 1", "release": "release 0"}
        return (
            self.locale.notes
            + self._unit_notes()
            + [
                f"{counted(self._empty[role], 'empty cell')} read as: {meaning}."
                for role, meaning in meanings.items()
                if self._empty[role]
            ]
        )

    def _unit_notes(self) -> list[str]:
        """Which columns were converted, and which were only assumed to be in the chosen unit."""
        scale = self.locale.scale
        notes = []
        if converted := [self.layout.labels[column] for column in self._units]:
            notes.append(f"Converted to {scale.unit}: {listed(converted)}.")
        if self._without_unit and (converted or scale.met_dates):
            notes.append(
                f"Plain numbers under {listed(self._without_unit)} are taken to be {scale.unit}. "
                "To convert them, end the heading with their unit in brackets."
            )
        return notes

    def _report(self, fraction: float) -> None:
        self._fraction = fraction
        self._progress(fraction)

    def _check_row(self, number: int, cells: Sequence[object]) -> None:
        check_width(number, cells, self._least_width, len(self.layout.labels))
        for column in self._blank:
            if column < len(cells) and cells[column] != "":
                raise InputError(
                    f"Column {column + 1} has no heading, and holds "
                    f"{quoted(text_of(cells[column]))} in row {number}. Give it one."
                )

    def _stated_units(self, row_of_units: Sequence[str]) -> dict[int, float]:
        """For each column whose heading states a unit: the seconds in that unit."""
        layout = self.layout
        stated = {}
        suffixed = any(has_unit_suffix(layout.labels[column]) for column in layout.times)
        for column in layout.having("time", "release", "pinned", "sd"):
            heading = layout.source.headings[column]
            below = row_of_units[column] if column < len(row_of_units) else ""
            is_spread = layout.source.roles[column] == "sd"
            seconds = stated_unit(below, bare=True) or unit_in(heading, suffixed, is_spread)
            if seconds and not is_marked(heading):
                stated[column] = seconds
        return stated

    def _unit_factors(self, stated: dict[int, float]) -> dict[int, float]:
        """For each column whose heading states another unit than the chosen one: the factor."""
        layout = self.layout
        if self.locale.scale.unit is None:
            if len({*stated.values()}) > 1:
                headings = listed([layout.labels[column] for column in stated])
                question = f"The columns {headings} differ in their units. Which shall all have?"
                raise Ambiguity(question, "unit", unit_answers(2 * min(stated.values())))
            return {}
        factors = {column: self.locale.scale.counted(size, "") for column, size in stated.items()}
        for time, companion in layout.companions.items():
            role = layout.source.roles[companion]
            if time in factors and role in ("sd", "variance"):
                factors.setdefault(companion, factors[time] ** (2 if role == "variance" else 1))
        return {column: factor for column, factor in factors.items() if factor != 1}

    def _convert(self, cells: list[object]) -> None:
        """Bring a row's cells into the chosen unit, and join each mean with its spread."""
        found = list(cells)
        column = 0
        try:
            for column, factor in self._units.items():
                cells[column] = self._scaled(cells[column], factor)
            for column in self._short_clocks:
                text = text_of(found[column])
                if (seconds := seconds_in(text, short_is_minutes=True)) is not None:
                    cells[column] = parse_number(self.locale.duration(text, seconds))
            for time, column in self._spreads.items():
                cells[time] = self._with_spread(cells[time], cells[column], column)
        except InputError as error:
            raise cell_fault(error, self.layout.labels[column], found[column]) from None

    def _scaled(self, cell: object, factor: float) -> object:
        text = text_of(cell)
        if not text or seconds_in(text) is not None or is_moment(text):
            return cell
        text = self.locale(text) if isinstance(cell, str) else text
        try:
            return tidy(parse_number(text) * factor)
        except InputError:
            time = parse_cell(text)
            return time.scaled(factor) if time else cell

    def _with_spread(self, mean: object, spread: object, column: int) -> object:
        """A faulty mean is handed back as it is, so that the fault names its own column."""
        try:
            time = parse_cell(self.locale(mean) if isinstance(mean, str) else text_of(mean))
        except InputError:
            return mean
        if time is None or spread in ("", "-"):
            self._empty["spread"] += isinstance(time, Fixed)
            return mean
        if not isinstance(time, Fixed):
            raise InputError(f"A spread goes with a number, and not with {quoted(time)}.")
        kind = self.layout.source.roles[column]
        value = self.share(spread)
        in_cell = text_of(spread).endswith("%")
        if in_cell or _IN_PERCENT(self.layout.labels[column]):
            kind = "cv" if kind == "sd" else kind  # A percentage of the mean.
            value /= 1 if in_cell else 100
        return self.locale.spreads.distribution(time.mean, kind, value)

    def share(self, cell: object) -> float:
        """A number that may be written as a percentage."""
        if isinstance(cell, str) and cell.endswith("%"):
            return self.locale.number(cell[:-1].strip()) / 100
        return self.locale.number(cell)

    def _wide_enough(self) -> Iterator[Sequence[object]]:
        """The rows, for a look ahead. It reports no progress, but can be cancelled."""
        rows = self._body.rows(lambda _: self._progress(self._fraction))
        return (cells for _, cells in rows if len(cells) >= self._least_width)

    def _marks(self) -> set[str]:
        """Look the whole table over: its last row may show what 1,234 means."""
        numbers_of = _picker(self._numeric)
        marks: set[str] = set()
        # A workbook rarely holds numbers as text.
        rows = islice(self._wide_enough(), None if self._body.separator else _WORKBOOK_ROWS)
        while block := list(islice(rows, rows_a_step(len(self._numeric)))):
            cells = {*chain.from_iterable(map(numbers_of, block))}
            marks |= sure_marks("\n".join(cell for cell in cells if type(cell) is str), marks)
        return marks

    def _releases(self) -> Iterator[str]:
        return (text_of(cells[self.layout.fields["release"]]) for cells in self._wide_enough())


def _picker(columns: list[int]) -> Callable[[Sequence[object]], Sequence[object]]:
    """A function from a row to its cells in these columns."""
    if not columns:
        return itemgetter(slice(0))
    if columns == list(range(columns[0], columns[-1] + 1)):
        return itemgetter(slice(columns[0], columns[-1] + 1))
    return itemgetter(*columns)


def _are_plain_names(cells: Sequence[Any]) -> bool:
    """Whether `Sheet.name_in` would leave each of these as it is."""
    try:
        joined = "".join(cells)
    except TypeError:
        return False
    return joined.isprintable() and "'" not in joined
