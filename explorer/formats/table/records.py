"""The rows of a table, taken apart by its layout."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

from explorer.formats.grid import text_of
from explorer.formats.options import ReadOptions
from explorer.formats.table.layout import Layout
from explorer.formats.table.number_locale import NumberLocale, sure_marks
from explorer.formats.table.sheet import Sheet, check_cells, check_width
from explorer.model.errors import InputError, quoted
from explorer.model.numbers import counted
from explorer.progress import Progress

_NAMES = ("job", "machine", "placed")
_WORKBOOK_ROWS = 2000


class Record(NamedTuple):
    number: int
    job: str
    times: Sequence[object]
    fields: dict[str, object]


class Records:
    """Goes through a table's body, and keeps count of what had to be assumed."""

    def __init__(self, body: Sheet, layout: Layout, options: ReadOptions, progress: Progress):
        """Looks the whole table over first: its last row may show what 1,234 means."""
        self._body, self.layout = body, layout
        self._empty: Counter[str] = Counter()
        marks = self._survey(progress)
        self.locale = NumberLocale(options, marks, body.separator == ";")
        self.labels = {role: layout.headings[column] for role, column in layout.fields.items()}

    def read(self, progress: Progress) -> Iterator[Record]:
        layout, times_of = self.layout, _picker(self.layout.times)
        for count, (number, cells) in enumerate(self._rows(progress), 1):
            fields = {role: cells[column] for role, column in layout.fields.items()}
            for role in fields.keys() & _NAMES:
                fields[role] = self._body.name_in(fields[role])
            job, times = str(fields.pop("job", f"J{count}")), times_of(cells)
            if not job:
                raise InputError(f"{self._body.unit.title()} {number} has no job name.")
            yield Record(number, job, times, fields)

    def count_empty(self, record: Record) -> None:
        self._empty["time"] += record.times.count("")
        self._empty.update(role for role, cell in record.fields.items() if cell == "")

    def place(self, record: Record) -> str:
        return f"{self._body.unit} {record.number}, job {quoted(record.job)}"

    def notes(self, empty_time: str) -> list[str]:
        """`empty_time` says how a missing time was read."""
        meanings = {"time": empty_time, "weight": "weight 1", "release": "release 0"}
        return self.locale.notes + [
            f"{counted(self._empty[role], 'empty cell')} read as: {meaning}."
            for role, meaning in meanings.items()
            if self._empty[role] and ("machine" not in self.layout.fields or role == "time")
        ]

    def _rows(self, progress: Progress) -> Iterator[tuple[int, Sequence[object]]]:
        layout = self.layout
        least = max([*layout.times, *layout.fields.values()]) + 1
        for number, cells in self._body.rows(progress):
            check_width(number, cells, least, len(layout.headings))
            for column in layout.blank:
                if column < len(cells) and cells[column] != "":
                    raise InputError(
                        f"Column {column + 1} has no heading, and holds "
                        f"{quoted(text_of(cells[column]))} in row {number}. Give it one."
                    )
            yield number, cells

    def _survey(self, progress: Progress) -> set[str]:
        numeric = [column for role, column in self.layout.fields.items() if role not in _NAMES]
        numbers_of, marks = _picker(numeric + self.layout.times), set[str]()
        # A workbook has had its size checked, and rarely holds numbers as text.
        rows = islice(self._rows(progress), None if self._body.separator else _WORKBOOK_ROWS)
        for count, (_, cells) in enumerate(rows, 1):
            check_cells(count * len(self.layout.times))
            texts = [cell for cell in numbers_of(cells) if type(cell) is str]
            marks |= sure_marks("\n".join(texts), marks)
        return marks


def _picker(columns: list[int]) -> Callable[[Sequence[object]], Sequence[object]]:
    if len(columns) > 1:
        return itemgetter(*columns)
    return lambda cells: [cells[column] for column in columns]
