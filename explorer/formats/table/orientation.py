"""Where on a sheet the table starts, whether it has a header, and which way it lies."""

import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from explorer.formats.jobs import listed
from explorer.formats.options import Ambiguity, Answer, ReadOptions
from explorer.formats.table.header import (
    TextRows,
    closing_gap,
    counts_up,
    has_header,
    is_data,
    is_two_indices,
    is_units,
    is_word,
    joined_header,
    label_column,
    lacks_corner,
    may_be_numbered_header,
    names_columns,
    names_the_index,
)
from explorer.formats.table.headings import (
    is_machine_like,
    role_of,
    roles_of,
    sounds_like_equipment,
    statistic_in,
)
from explorer.formats.table.sheet import Sheet
from explorer.formats.table.spreads import SPREADS
from explorer.model.errors import InputError, quoted
from explorer.model.numbers import counted
from explorer.progress import Progress, silent

_JOB = re.compile(
    r"(j|job|t|task|auftrag|tâche|tarea)[ _#=-]?[0-9]+|(job|task|auftrag|tâche|tarea)[ _-][a-z]",
    re.IGNORECASE,
).fullmatch
_DOTS = re.compile(r"\.{2,3}|[…⋮⋯]").fullmatch
_HOST = re.compile(r"(server|host|worker|device)s?", re.IGNORECASE).fullmatch
_MOST_TITLES = 30


@dataclass(frozen=True)
class JobTable:
    """A sheet with its jobs in rows, and its header apart."""

    header: list[str] | None
    body: Sheet
    notes: tuple[str, ...] = ()
    unread: tuple[str, ...] = ()
    units: Sequence[str] = ()
    """The row of units under the header, if there is one."""
    roles: Sequence[str] | None = None
    """What each column holds, if the file's format says so."""
    equal_machines: int | None = None
    """If a job has one time: on how many machines the file says that it can run."""


def find_table(sheet: Sheet, options: ReadOptions, progress: Progress) -> JobTable:
    if not sheet.sample:
        raise InputError("There is nothing in it. A table needs a row for each job.")
    titles = _count_titles(sheet.sample)
    sheet = sheet.without_first(titles)
    unread = [f"{counted(titles, 'row')} above the table"] if titles else []
    notes = [f"Skipped {rows}." for rows in unread]
    if options.columns is None and not options.format and _is_bare_measurements(sheet.sample):
        notes.append("No header: the columns were read as job, machine, time.")
        return JobTable(["job", "machine", "time"], sheet, tuple(notes), tuple(unread))
    headed = _is_headed(sheet.sample, options)
    if headed:
        sheet = _with_one_header_row(_up_to_gap(sheet, options, notes, unread), unread)
    if _is_to_be_turned(sheet.sample, headed, options):
        labelled = headed and _has_corner(sheet.sample)
        sheet = sheet.transposed(progress, "job" if labelled else None)
        headed = labelled or (options.columns is None and has_header(sheet.sample))
        notes.append("Read with the machines in rows and the jobs in columns.")
    if not headed:
        return JobTable(None, sheet, tuple(notes), tuple(unread))
    units = sheet.sample[1] if len(sheet.sample) > 2 and is_units(sheet.sample[1]) else []
    if units:
        unread.append("the row of units")
        notes.append(f"Skipped the row of units.{'' if options.unit else ' No time is converted.'}")
    body = sheet.without_first(1 + bool(units))
    return JobTable(sheet.sample[0], body, tuple(notes), tuple(unread), units)


def _is_headed(rows: TextRows, options: ReadOptions) -> bool:
    if options.format in ("header-row", "no-header"):
        return options.format == "header-row"
    if options.columns is not None:
        return False
    if has_header(rows) or names_a_column(rows[0], options):
        return True
    if counts_up(rows[0], 2) and rows[0][0] == "0" and lacks_corner(rows):
        return True
    if options.format is None and may_be_numbered_header(rows):
        raise Ambiguity(
            f"The first row is {listed(rows[0], 4)}. Does it number the columns?",
            "format",
            [
                Answer("yes, these are headings", "header-row", "header-row"),
                Answer("no, it is a job", "no-header", "no-header", at_face_value=True),
            ],
        )
    return False


def names_a_column(cells: Sequence[str], options: ReadOptions) -> bool:
    """Whether `--column` gives a role to one of these cells, which must then be a heading."""
    names = {name.lower() for name, _ in options.column if is_word(name)}
    return any(cell.lower() in names for cell in cells)


def _up_to_gap(sheet: Sheet, options: ReadOptions, notes: list[str], unread: list[str]) -> Sheet:
    """Cut off what stands beyond an empty column, and add that to the `notes` and the `unread`."""
    gap = closing_gap(sheet.sample)
    if gap is None or names_a_column(sheet.sample[0][gap:], options):
        return sheet
    beside = [cell for row in sheet.sample for cell in row[gap:] if cell]
    unread.append("the cells beside the table")
    notes.append(f"Left out what stands beyond an empty column: {listed(beside, 4)}.")
    return sheet.up_to(gap)


def _with_one_header_row(sheet: Sheet, unread: list[str]) -> Sheet:
    """Join a header of several rows, and give it a corner if it lacks one."""
    rows = sheet.sample
    for depth in (1, 2):  # pandas puts the name of the index under the names of the columns.
        if len(rows) > depth + 1 and names_the_index(rows[depth]) and not is_data(rows[depth - 1]):
            index = rows[depth]
            printed = depth == 1 and len(rows[0]) + len(index) == len(rows[2])
            corner = 0 if printed and sheet.separator == " " else len(index)
            levels = [[*index, *rows[0][corner:]]]
            levels += [[""] * corner + row[corner:] for row in rows[1:depth]]
            sheet = sheet.without_first(depth + 1).below(*levels)
            break
    if joined := joined_header(sheet.sample):
        unread.append("the upper row of headings")
        return sheet.without_first(2).below(joined)
    if sheet.separator and lacks_corner(sheet.sample):
        return sheet.without_first(1).below(["", *sheet.sample[0]])
    return sheet


def _is_to_be_turned(rows: TextRows, headed: bool, options: ReadOptions) -> bool:
    if options.rows:
        return options.rows == "machines"
    return not names_a_column(rows[0][1:], options) and _lies_sideways(rows, headed)


def second_table(sheet: Sheet) -> InputError | None:
    """The fault, if another table starts among the first rows: with a header, or under a title."""
    rows = sheet.sample
    if not rows:
        return None
    numbers = [number for number, _ in islice(sheet.rows(silent), len(rows))]
    first = _count_titles(rows)
    first += has_header(rows[first:])
    for place in range(first + 1, len(rows) - 1):
        cells = [cell for cell in rows[place] if cell]
        after_gap = numbers[place] > numbers[place - 1] + 1
        headings = all(map(is_word, cells)) and not any(cell[0] in "=#" for cell in cells)
        if (
            headings
            and any(map(is_data, rows[first:place]))
            and (after_gap or names_columns(cells) or rows[place] in rows[:first])
        ):
            return InputError(
                f"A second table starts below the first, in row {numbers[place]}, with "
                f"{listed(cells, 3)}. Join the tables, or give each its own sheet or file."
            )
    return None


def abridgement(sheet: Sheet) -> InputError | None:
    """The fault, if dots stand for rows or columns that a program did not print."""
    rows = sheet.sample
    lines = [*rows, *zip(*(row[::-1] for row in rows), strict=False)]
    if any(len(line) > 1 and all(map(_DOTS, line)) for line in lines):
        return InputError(
            "Dots stand in place of some rows or columns. Save the whole table, as with to_csv."
        )
    return None


def starts_with_header(sheet: Sheet) -> bool:
    """Whether a sheet surely has a header over rows of data, and is no mere range of cells."""
    rows = sheet.sample
    if len(rows) < 2 or not any(cell and not is_word(cell) for row in rows[1:] for cell in row[1:]):
        return False
    if names_columns(rows[_count_titles(rows)]):
        return True
    corner, *headings = rows[0]
    worded = any(headings) and all(map(is_word, filter(None, [corner, *headings])))
    # Between blanks, a list of names such as "Job one" would pass for a header too.
    return worded and (sheet.separator != " " or all(map(is_machine_like, headings)))


def _count_titles(rows: TextRows) -> int:
    width = statistics.median_high(map(len, rows))
    first = next(
        number
        for number, row in enumerate(rows)
        if len(row) >= width or is_data(row) or (len(row) > 1 and has_header([row]))
    )
    if _has_index_row(rows) and not is_data(rows[0]) and len(rows[0]) > 1:
        return 0
    for number, row in enumerate(rows[:_MOST_TITLES]):
        if names_columns(row) and (number <= first or not names_columns(rows[first])):
            return number
        if len(row) >= width and is_data(row):
            break
    while first + 1 < len(rows) and _is_caption(rows[first], rows[first + 1]):
        first += 1
    return first


def _has_index_row(rows: TextRows) -> bool:
    """Whether the names of an index stand below one or two rows of headings, as pandas has it."""
    if len(rows) > 3 and names_the_index(rows[2]):
        return True
    return len(rows) > 2 and names_the_index(rows[1]) and 2 == len(rows[1]) < len(rows[2])


def _is_caption(row: list[str], below: list[str]) -> bool:
    """Whether a row is a note, or a heading over several columns, with the header below it."""
    if row[0] == "" and any(map(statistic_in, row + below)) and joined_header([row, below, below]):
        return False
    sparser = len(row) - row.count("") < len(below) - below.count("")
    alone = len(row) - row.count("") == 1 and is_word(row[-1]) and len(below) > len(row)
    return alone or (sparser and len(below) > 1 and all(map(is_word, filter(None, below))))


def _is_bare_measurements(rows: TextRows) -> bool:
    return all(len(row) == 3 and is_word(row[1]) and not is_word(row[2]) for row in rows)


def _has_corner(rows: TextRows) -> bool:
    """Whether the first column of a table with a header holds labels."""
    column = label_column(rows)
    corner = rows[0][column]
    return not corner or bool(role_of(corner)) or all(is_word(row[column]) for row in rows[1:])


def _lies_sideways(rows: TextRows, headed: bool) -> bool:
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
    if any(map(is_machine_like, across)) or not down:
        return False
    if all(map(is_machine_like, down)) or (across and all(map(_JOB, across))) or _describe(down):
        return True
    over_machines = _HOST(corner) and not any(map(sounds_like_equipment, across))
    if over_machines or is_two_indices(corner):
        answers = [Answer(f"each row is a {row[:-1]}", row, row) for row in ("machines", "jobs")]
        raise Ambiguity(f"What are the rows under {quoted(corner)}?", "rows", answers)
    return False


def _describe(labels: list[str]) -> bool:
    """Whether the rows are a mean, a spread and other statistics, as from pandas' describe."""
    found = [statistic_in(label) for label in labels[:20]]
    kinds = {statistic.kind for statistic in found if statistic}
    return all(found) and "mean" in kinds and bool(kinds.intersection(SPREADS))


def _has_release_row(rows: TextRows, column: int) -> bool:
    """A job may be called "release", but none takes no time."""
    return any(role_of(row[column]) == "release" and "0" in row for row in rows)
