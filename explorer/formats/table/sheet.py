"""Rows of cells, as a text file or a workbook has them, before any meaning is given."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from explorer.formats.csv_text import unguard
from explorer.formats.grid import rows_a_step, text_of
from explorer.formats.limits import MAX_TABLE_COLUMNS
from explorer.model.errors import InputError, quoted
from explorer.model.instance import MAX_CELLS
from explorer.model.numbers import counted
from explorer.progress import Progress, silent

Row = tuple[int, Sequence[object]]
"""The number that the user sees, and the cells. Text is trimmed, and an empty cell is ""."""

_SAMPLE_ROWS = 200
_SAMPLE_CELLS = 50_000


@dataclass(frozen=True)
class Sheet:
    """Rows of cells that can be gone through again and again, without all being in memory."""

    rows: Callable[[Progress], Iterator[Row]]
    """Goes through the rows that are not empty, from the top each time."""
    separator: str | None = None
    """None for a workbook, whose numbers are not text."""
    unit: str = "row"
    """What the numbers of the rows count, for messages."""
    commas: bool = True
    """False if it is known that no cell is a number with a comma in it."""
    comments: Sequence[str] = ()
    """What the comment lines among the first rows say."""
    only_numbers: bool = False
    """True if it is known that every cell is a plain number."""
    starts_with_comment: bool = False
    """True if the first row is a comment that seems to name the columns."""

    @classmethod
    def of(cls, rows: Sequence[Sequence[object]], separator: str | None = None) -> "Sheet":
        """A sheet of rows that are in memory."""
        filled = [(number, cells) for number, cells in enumerate(rows, 1) if filled_width(cells)]
        return cls(lambda progress: reported(filled, len(filled), progress), separator)

    @cached_property
    def sample(self) -> list[list[str]]:
        """The first rows as text, without the empty cells at their ends."""
        rows: list[list[str]] = []
        size = 0
        for _, cells in itertools.islice(self.rows(silent), _SAMPLE_ROWS):
            if len(cells) > MAX_TABLE_COLUMNS:
                raise InputError(f"A table can have at most {MAX_TABLE_COLUMNS:,} columns.")
            rows.append(list(map(text_of, cells[: filled_width(cells)])))
            size += len(cells)
            if size > _SAMPLE_CELLS and len(rows) > 5:
                break
        return rows

    def name_in(self, cell: object) -> str:
        """The name that a cell gives. It may be wrapped over lines, and in a text file guarded."""
        return one_line(unguard(text_of(cell)) if self.separator else text_of(cell))

    def without_first(self, count: int) -> "Sheet":
        return replace(
            self,
            rows=lambda progress: itertools.islice(self.rows(progress), count, None),
            starts_with_comment=self.starts_with_comment and not count,
        )

    def below(self, *headers: Sequence[object]) -> "Sheet":
        top = [row for row in enumerate(headers, 1) if filled_width(row[1])]
        return replace(self, rows=lambda progress: itertools.chain(top, self.rows(progress)))

    def up_to(self, column: int) -> "Sheet":
        """Without the cells to the right of this column."""

        def rows(progress: Progress) -> Iterator[Row]:
            cut = ((number, cells[: column + 1]) for number, cells in self.rows(progress))
            return (row for row in cut if filled_width(row[1]))

        return replace(self, rows=rows)

    def transposed(self, progress: Progress, corner: str | None = None) -> "Sheet":
        """The sheet turned over, with a new first cell if `corner` is given."""
        columns: list[list[object]] = [[] for _ in range(max(map(len, self.sample)))]
        for count, (number, cells) in enumerate(self.rows(progress), 1):
            check_width(number, cells, len(columns), len(columns))
            check_cells(count * (len(columns) - 1))
            for column, cell in zip(columns, cells, strict=False):
                column.append(cell)
        kept = [(number, cells) for number, cells in enumerate(columns, 1) if filled_width(cells)]
        if corner is not None:
            kept[0][1][0] = corner
        return Sheet(lambda progress: reported(kept, len(kept), progress), self.separator, "column")


def one_line(name: str) -> str:
    """A name that was wrapped in its cell, with blanks for the line breaks."""
    return name if name.isprintable() else re.sub(r" *[\t\r\n]+ *", " ", name)


def reported(rows: Iterable[Row], count: int, progress: Progress) -> Iterator[Row]:
    for done, row in enumerate(rows):
        if done % rows_a_step(len(row[1])) == 0:
            progress(done / count)
        yield row


def filled_width(cells: Sequence[object]) -> int:
    """The number of cells up to the last that is not empty."""
    width = len(cells)
    if cells.count("") == width:
        return 0
    while cells[width - 1] == "":
        width -= 1
    return width


def check_width(number: int, cells: Sequence[object], least: int, most: int) -> None:
    if len(cells) < least:
        advice = "Write - where a job cannot run. Or is the file cut off?"
        found = len(cells)
        wanted = least
    elif len(cells) > most and filled_width(cells) > most:
        advice = "Each column needs a heading, and a cell with the separator in it needs quotes."
        found = filled_width(cells)
        wanted = most
    else:
        return
    raise InputError(
        f"Row {number}, which starts with {quoted(text_of(cells[0]))}, has "
        f"{counted(found, 'cell')}, and the table has {counted(wanted, 'column')}. {advice}"
    )


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(f"There are more than {MAX_CELLS:,} cells, which is the limit.")
