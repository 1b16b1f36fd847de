"""Where on a sheet the table starts, whether it has a header, and which way it lies."""

import re
import statistics
from dataclasses import dataclass

from explorer.formats.jobs import listed
from explorer.formats.options import ReadOptions
from explorer.formats.table.header import (
    closing_gap,
    has_header,
    is_data,
    is_units,
    is_word,
    joined_header,
    label_column,
    names_columns,
)
from explorer.formats.table.headings import role_of, roles_of
from explorer.formats.table.sheet import Sheet
from explorer.model.errors import InputError
from explorer.model.numbers import counted
from explorer.progress import Progress

_MACHINE = re.compile(
    r"(m|machine|mach|cpu|gpu|proc|processor|server|node|host|worker)[ _#-]?[0-9]*", re.IGNORECASE
).fullmatch
_JOB = re.compile(r"(j|job|t|task)[ _#-]?[0-9]+", re.IGNORECASE).fullmatch
_MOST_TITLES = 30


@dataclass(frozen=True)
class Table:
    """A sheet with its jobs in rows."""

    header: list[str] | None
    body: Sheet
    notes: tuple[str, ...]
    unread: tuple[str, ...]


def find_table(sheet: Sheet, options: ReadOptions, progress: Progress) -> Table:
    if not sheet.sample:
        raise InputError("There is nothing in it. A table needs a row for each job.")
    titles = _count_titles(sheet.sample)
    sheet = sheet.without_first(titles)
    unread: tuple[str, ...] = (f"{counted(titles, 'row')} above the table",) if titles else ()
    notes = [f"Skipped {rows}." for rows in unread]
    if options.columns is None and _is_bare_measurements(sheet.sample):
        notes.append("No header: the columns were read as job, machine, time.")
        return Table(["job", "machine", "time"], sheet, tuple(notes), unread)
    headed = options.columns is None and has_header(sheet.sample)
    if headed and (gap := closing_gap(sheet.sample)):
        beside = [cell for row in sheet.sample for cell in row[gap:] if cell]
        unread += ("the cells beside the table",)
        notes.append(f"Left out what stands beyond an empty column: {listed(beside, 4)}.")
        sheet = sheet.up_to(gap)
    if headed and (joined := joined_header(sheet.sample)):
        unread += ("the upper row of headings",)
        sheet = sheet.without_first(2).below(joined)
    if options.rows == "machines" or (
        options.rows is None and _lies_sideways(sheet.sample, headed)
    ):
        labelled = headed and _has_corner(sheet.sample)
        sheet = sheet.transposed(progress, "job" if labelled else None)
        headed = labelled or (options.columns is None and has_header(sheet.sample))
        notes.append("Read with the machines in rows and the jobs in columns.")
    header = sheet.sample[0] if headed else None
    units = headed and len(sheet.sample) > 2 and is_units(sheet.sample[1])
    if units:
        unread += ("the row of units",)
        notes.append("Skipped the row of units. No time is converted.")
    return Table(header, sheet.without_first(headed + units), tuple(notes), unread)


def starts_with_header(sheet: Sheet) -> bool:
    """Whether a sheet surely has a header over rows of data, and is no mere range of cells."""
    rows = sheet.sample
    if len(rows) < 2 or not any(cell and not is_word(cell) for row in rows[1:] for cell in row[1:]):
        return False
    if names_columns(rows[_count_titles(rows)]):
        return True
    corner, *headings = rows[0]
    worded = any(headings) and all(map(is_word, filter(None, [corner, *headings])))
    return worded and sheet.separator != " "


def is_machine_like(name: str) -> bool:
    return bool(_MACHINE(name))


def _count_titles(rows: list[list[str]]) -> int:
    width = statistics.median_high(map(len, rows))
    first = next(
        number
        for number, row in enumerate(rows)
        if len(row) >= width or is_data(row) or (len(row) > 1 and has_header([row]))
    )
    for number, row in enumerate(rows[:_MOST_TITLES]):
        if names_columns(row) and (number <= first or not names_columns(rows[first])):
            return number
        if len(row) >= width and is_data(row):
            break
    while first + 1 < len(rows) and _is_caption(rows[first], rows[first + 1]):
        first += 1
    return first


def _is_caption(row: list[str], below: list[str]) -> bool:
    """Whether a row is a note, or a heading over several columns, with the header below it."""
    sparser = len(row) - row.count("") < len(below) - below.count("")
    alone = len(row) - row.count("") == 1 and is_word(row[-1]) and len(below) > len(row)
    return alone or (sparser and len(below) > 1 and all(map(is_word, filter(None, below))))


def _is_bare_measurements(rows: list[list[str]]) -> bool:
    return all(len(row) == 3 and is_word(row[1]) and not is_word(row[2]) for row in rows)


def _has_corner(rows: list[list[str]]) -> bool:
    """Whether the first column of a table with a header holds labels."""
    column = label_column(rows)
    corner = rows[0][column]
    return not corner or bool(role_of(corner)) or all(is_word(row[column]) for row in rows[1:])


def _lies_sideways(rows: list[list[str]], headed: bool) -> bool:
    column = label_column(rows)
    corner, *across = rows[0][column:] if headed else [""]
    down = [row[column] for row in rows[headed:]]
    over = set(roles_of([corner, *across]))
    labels = dict(zip(roles_of(down), down, strict=True))
    if over & {"weight", "release"} and not {"weight", "release"} <= labels.keys():
        return False
    if {"weight", "release"} <= over or {"machine", "time"} <= over:
        return False
    if role_of(corner) == "machine" or {"weight", "release"} <= labels.keys():
        return True
    if len(labels.get("weight", "")) > 1 or _has_release_row(rows[headed:], column):
        return True
    if any(map(_MACHINE, across)) or not down:
        return False
    return all(map(_MACHINE, down)) or bool(across and all(map(_JOB, across)))


def _has_release_row(rows: list[list[str]], column: int) -> bool:
    """A job may be called "release", but none takes no time."""
    return any(role_of(row[column]) == "release" and "0" in row for row in rows)
