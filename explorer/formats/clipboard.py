"""Copying, pasting and typing in the editor's table.

Its columns are the name, the weight, the release, and then the machines.
"""

import io
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from explorer.formats.csv_text import csv_text, unguard
from explorer.formats.grid import GridBuilder, cell_fault, plain, rows_a_step, value_rows
from explorer.formats.jobs import job_number
from explorer.formats.options import DEFAULTS, Reading, ReadOptions, located
from explorer.formats.reading import read_text
from explorer.formats.table.headings import OWN, machine_headings
from explorer.formats.table.number_locale import MISSING, NumberLocale, sure_marks
from explorer.formats.table.orientation import starts_with_header
from explorer.formats.table.sheet import one_line
from explorer.formats.table.summaries import marked
from explorer.formats.text.decoding import TextFile
from explorer.formats.text.delimited import delimited_sheet, split_lines
from explorer.formats.text.reader import marked_up_sheets
from explorer.model import edits
from explorer.model.arrays import Flags, Ints
from explorer.model.errors import InputError, quoted
from explorer.model.instance import Instance, check_size, name_key
from explorer.model.notation import INELIGIBLE, parse_cell
from explorer.model.numbers import counted
from explorer.progress import Progress, silent

NAME, WEIGHT, RELEASE, FIRST_MACHINE = range(4)

Line = tuple[int, int, Sequence[str]]
"""A row, a column, and the texts from that cell to the right."""

_FIELDS = {WEIGHT: "weight", RELEASE: "release"}
_HEADINGS = (OWN["job"], OWN["weight"], OWN["release"])


def copy_text(
    instance: Instance, rows: Sequence[int], columns: Sequence[int], header: bool = False
) -> str:
    """The cells as a spreadsheet takes them: with tabs between them, and a line a row.

    With a `header` the text is a table of its own, and the jobs' groups come after the `columns`.
    """
    grouped = header and bool(instance.groups)
    chosen = np.array(rows, np.int64)
    machines = np.array([c - FIRST_MACHINE for c in columns if c >= FIRST_MACHINE], np.int64)

    def lines() -> Iterator[Sequence[object]]:
        if header:
            headings = [*_HEADINGS, *machine_headings(instance.machines)]
            yield [headings[column] for column in columns] + [OWN["group"]] * grouped
        for job, values in zip(
            rows, value_rows(instance.cells.select(chosen, machines)), strict=True
        ):
            numbers = (float(instance.weight[job]), float(instance.release[job]))
            name = marked(instance.jobs[job]) if header else instance.jobs[job]
            own = (name, *map(plain, numbers))
            times = (INELIGIBLE if value is None else value for value in values)
            cells = [own[column] if column < FIRST_MACHINE else next(times) for column in columns]
            yield cells + [instance.group[job]] * grouped

    return csv_text(lines(), "\t").removesuffix("\n")


def is_whole_table(text: str) -> bool:
    """Whether pasted text is an instance of its own: a table with a header or markup, or JSON."""
    if text.lstrip().startswith("{") and '"jobs"' in text:
        return True
    start = text[: text.find("\n", 1_000_000) + 1 or None]
    file = TextFile(start.encode(errors="replace"))
    if start.lstrip().startswith("[{") or any(
        len(sheet.sample) > 1 for sheet in marked_up_sheets(file)
    ):
        return True
    return starts_with_header(delimited_sheet(file))


def paste(
    instance: Instance,
    text: str,
    row: int,
    column: int,
    selection: tuple[int, int] = (1, 1),
    options: ReadOptions = DEFAULTS,
    progress: Progress = silent,
) -> tuple[Instance, tuple[str, ...]]:
    """Paste at a cell, and return the result with notes on what was assumed.

    The text is repeated over a `selection` (rows, columns) that it divides evenly. A whole table
    replaces all but the settings. An `Ambiguity` is settled by other `options`.
    """
    if is_whole_table(text):
        reading = paste_table(instance, text, options, progress)
        return reading.instance, reading.notes
    block = _block(text)
    numbers = "\n".join("\n".join(cells[column == NAME :]) for cells in block)
    block = [_as_in_a_file(cells, column) for cells in _repeated(block, selection)]
    releases = [cells[RELEASE - column] for cells in block if 0 <= RELEASE - column < len(cells)]
    locale = NumberLocale(options, lambda: sure_marks(numbers), lambda: releases)
    lines = [(row + offset, column, cells) for offset, cells in enumerate(block)]
    result = _set_lines(instance, lines, locale, progress)
    first_time = max(FIRST_MACHINE - column, 0)
    empty = sum(cells[first_time:].count("") for cells in block)
    notes = (f"{counted(empty, 'empty cell')} read as: cannot run here.",) if empty else ()
    return result, (*_growth(instance, result, column, block), *notes, *locale.notes)


def paste_table(
    instance: Instance, text: str, options: ReadOptions = DEFAULTS, progress: Progress = silent
) -> Reading:
    """Read a text that `is_whole_table`. Of the old instance, only the settings stay."""
    reading = read_text(text, options, progress)
    if not reading.native:
        reading = replace(reading, instance=replace(reading.instance, settings=instance.settings))
    return reading.noting(["Pasted as a whole table, in place of the old one."])


def set_text(instance: Instance, row: int, column: int, text: str) -> Instance:
    """Enter typed text. No text means weight 1, release 0, or cannot run."""
    text = one_line(text.strip()) if column == NAME else text.strip()
    locale = NumberLocale()
    # Tried first by itself: an error is shown beside the cell, and so names no place.
    if column >= FIRST_MACHINE:
        parse_cell(locale(text))
    elif column != NAME:
        job_number(_FIELDS[column], text, locale)
    return _set_lines(instance, [(row, column, [text])], locale, silent)


def fill(instance: Instance, chosen: Flags, texts: Sequence[str]) -> Instance:
    """Enter each column's text in all of its `chosen` cells, however many. Names are left alone."""
    locale = NumberLocale()
    grid = GridBuilder(instance.machines, locale, instance.cells)
    numbers: dict[str, Any] = {}
    for column in np.flatnonzero(chosen.any(axis=0)).tolist():
        rows = chosen[:, column]
        text = texts[column].strip()
        if column >= FIRST_MACHINE:
            grid.fill(rows, column - FIRST_MACHINE, text)
        elif field := _FIELDS.get(column):
            value = _number(field, text, locale)
            numbers[field] = np.where(rows, value, getattr(instance, field))
    return replace(edits.with_cells(instance, grid.cells()), **numbers)


def _block(text: str) -> list[list[str]]:
    """The pasted cells as a rectangle. A spreadsheet ends its last row with a line break."""
    rows = list(split_lines(io.StringIO(text.lstrip("\ufeff"), newline=None), "\t")) or [[]]
    while len(rows) > 1 and not rows[-1] and len(rows[0]) > 1:
        rows.pop()
    width = max(1, *map(len, rows))
    return [cells + [""] * (width - len(cells)) for cells in rows]


def _as_in_a_file(cells: list[str], column: int) -> list[str]:
    """A pasted row that starts in this column, with its name on one line and NA as empty."""
    name = [one_line(unguard(cells[0]))] if column == NAME else []
    return name + ["" if cell in MISSING else cell for cell in cells[len(name) :]]


def _repeated(block: list[list[str]], selection: tuple[int, int]) -> list[list[str]]:
    down, rows_over = divmod(selection[0], len(block))
    across, columns_over = divmod(selection[1], len(block[0]))
    if rows_over or columns_over or not down * across:
        return block
    return [cells * across for cells in block] * down


def _growth(old: Instance, new: Instance, column: int, block: list[list[str]]) -> list[str]:
    jobs = len(new.jobs) - len(old.jobs)
    machines = len(new.machines) - len(old.machines)
    added = [
        counted(count, noun) for count, noun in ((jobs, "job"), (machines, "machine")) if count
    ]
    notes = [f"Added {' and '.join(added)}."] if added else []
    if jobs and (
        column > FIRST_MACHINE or column + len(block[0]) < FIRST_MACHINE + len(old.machines)
    ):
        notes.append("A new job takes time 1 where no time was pasted.")
    if machines and len(block) < len(new.jobs):
        notes.append("Jobs outside the pasted rows cannot run on a new machine.")
    return notes


def _set_lines(
    instance: Instance, lines: Sequence[Line], locale: NumberLocale, progress: Progress
) -> Instance:
    old_jobs = len(instance.jobs)
    instance = _grown(instance, lines)
    names = list(instance.jobs)
    numbers = {field: getattr(instance, field).copy() for field in _FIELDS.values()}
    grid = GridBuilder(instance.machines, locale, instance.cells)
    for done, (row, column, texts) in enumerate(lines):
        if done % rows_a_step(len(texts)) == 0:
            progress(done / len(lines))
        own = max(FIRST_MACHINE - column, 0)
        try:
            for place, text in enumerate(texts[:own], column):
                if place != NAME:
                    numbers[_FIELDS[place]][row] = _number(_FIELDS[place], text, locale)
                elif text or row < old_jobs:
                    names[row] = text
            grid.overwrite(row, column + own - FIRST_MACHINE, texts[own:])
        except InputError as error:
            raise located(error, f"Row {row + 1}, job {quoted(names[row])}") from None
    keys = _draw_keys(instance, names, old_jobs)
    changed = edits.with_cells(instance, grid.cells())
    return replace(changed, jobs=tuple(names), draw_key=keys, **numbers)


def _grown(instance: Instance, lines: Sequence[Line]) -> Instance:
    jobs = max(row for row, _, _ in lines) + 1
    machines = max(column + len(texts) for _, column, texts in lines) - FIRST_MACHINE
    check_size(max(jobs, len(instance.jobs)), max(machines, len(instance.machines)))
    if jobs > len(instance.jobs):
        instance = edits.add_jobs(instance, jobs - len(instance.jobs))
    if machines > len(instance.machines):
        instance = edits.add_machines(instance, machines - len(instance.machines), math.inf)
    return instance


def _number(field: str, text: str, locale: NumberLocale) -> float:
    try:
        return job_number(field, text, locale)
    except InputError as error:
        raise cell_fault(error, field, text) from None


def _draw_keys(instance: Instance, names: list[str], old_jobs: int) -> Ints:
    """A new job draws by its pasted name, as it would in a file, unless that key is in use."""
    keys = instance.draw_key.copy()
    taken = set(keys.tolist()) if len(names) > old_jobs else set()
    for row in range(old_jobs, len(names)):
        if (key := name_key(names[row])) not in taken:
            keys[row] = key
    return keys
