"""A workbook: a sheet of times, and perhaps others with weights, releases or our settings."""

import json
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from explorer.formats.grid import cell_fault
from explorer.formats.jobs import folded, job_number, listed
from explorer.formats.native.json_file import properties_from_json
from explorer.formats.options import Ambiguity, Answer, Reading, ReadOptions, inside, located
from explorer.formats.table.header import is_word
from explorer.formats.table.headings import roles_of
from explorer.formats.table.layout import find_layout
from explorer.formats.table.orientation import find_table
from explorer.formats.table.reader import read_table
from explorer.formats.table.records import Records
from explorer.formats.table.sheet import Sheet
from explorer.formats.workbook.sheets import load_workbook
from explorer.formats.writing import SETTINGS_SHEET
from explorer.model.errors import InputError, quoted
from explorer.model.instance import Instance
from explorer.model.numbers import counted
from explorer.progress import Progress, part

_ABOUT_JOBS = {"weight", "priority", "release"}
_NUMBERED = re.compile(r"(?:j|job|t|task)?[_#-]?0*([0-9]+)").fullmatch


def read_workbook(data: bytes, options: ReadOptions, progress: Progress) -> Reading:
    book = load_workbook(data, part(progress, 0, 0.5))
    sheets = dict(book.sheets)
    properties = _properties(sheets.pop(SETTINGS_SHEET)) if SETTINGS_SHEET in sheets else {}
    extras = [name for name in sheets if name != options.sheet and _only_about_jobs(sheets[name])]
    main = _main_sheet({n: s for n, s in sheets.items() if n not in extras} or sheets, options)
    extras = [name for name in extras if name != main]
    with inside(f"sheet {quoted(main)}"):
        reading = read_table(
            find_table(sheets[main], options, progress), options, part(progress, 0.5, 1)
        )
    instance, notes = replace(reading.instance, **properties), [*reading.notes]
    for name in extras:
        with inside(f"sheet {quoted(name)}"):
            columns, how = _job_columns(sheets[name], instance, options, part(progress, 1, 1))
        instance = replace(instance, **columns)
        notes.append(
            f"Each job's {' and '.join(columns)} taken from the sheet {quoted(name)}{how}."
        )
    if others := [name for name in sheets if name != main and name not in extras]:
        notes.append(f"Read the sheet {quoted(main)}, and not {listed(others)}.")
    rest = () if book.untouched else ("the workbook's formatting, formulas and other sheets",)
    return Reading(instance, tuple(notes), unread=reading.unread + rest)


def _properties(sheet: Sheet) -> dict[str, Any]:
    with inside(f"sheet {quoted(SETTINGS_SHEET)}"):
        return properties_from_json({row[0]: _json_value(row[-1]) for row in sheet.sample})


def _json_value(text: str) -> object:
    """A value that was retyped without its quotes is text."""
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return text


def _only_about_jobs(sheet: Sheet) -> bool:
    """Whether the headings, across or down, name a weight or a release and no machine."""
    rows = [[cell for cell in row if cell] for row in sheet.sample]
    across = next((row for row in rows[:10] if _ABOUT_JOBS & {*roles_of(row)}), [])
    lines = (roles_of(across), roles_of([row[0] for row in rows]))
    return any(_ABOUT_JOBS & {*roles} and not {None, "time"} & {*roles} for roles in lines)


def _main_sheet(sheets: dict[str, Sheet], options: ReadOptions) -> str:
    if not sheets:
        raise InputError("The workbook is empty. A table needs a row for each job.")
    if options.sheet is not None:
        for name in sheets:
            if name.lower() == options.sheet.lower():
                return name
        raise InputError(f"There is no sheet {quoted(options.sheet)}. Use {listed([*sheets])}.")
    tables = [name for name, sheet in sheets.items() if _holds_times(sheet)] or [*sheets][:1]
    if len(tables) > 1:
        choices = [Answer(f"sheet {name}", name, quoted(name)) for name in tables]
        raise Ambiguity("Several sheets hold a table. Which is the instance?", "sheet", choices)
    return tables[0]


def _holds_times(sheet: Sheet) -> bool:
    rows = [[cell for cell in row if cell][1:] for row in sheet.sample[1:]]
    return any(2 * sum(map(is_word, row)) <= len(row) for row in rows if row)


def _job_columns(
    sheet: Sheet, instance: Instance, options: ReadOptions, progress: Progress
) -> tuple[dict[str, Any], str]:
    """The weights or releases on a sheet, and the end of a note on how they found their jobs."""
    options = ReadOptions(decimal=options.decimal, dates=options.dates)
    table = find_table(sheet, options, progress)
    records = Records(table, find_layout(table, options), options, progress)
    roles = [role for role in ("weight", "release") if role in records.labels]
    found: dict[str, list[float]] = {}
    for record in records.read():
        if record.job in found:
            raise InputError(f"{records.place(record)}: The job is listed twice.")
        found[record.job] = []
        for role in roles:
            try:
                found[record.job].append(job_number(role, record.fields[role], records.locale))
            except InputError as error:
                fault = cell_fault(error, records.labels[role], record.fields[role])
                raise located(fault, records.place(record)) from None
    names, how = _matched([*found], instance.jobs, "job" in records.labels)
    return {role: np.array([found[name][i] for name in names]) for i, role in enumerate(roles)}, how


def _matched(names: list[str], jobs: Sequence[str], named: bool) -> tuple[list[str], str]:
    """The name that stands for each job: the same, one like it, or the one in the same place."""
    for key in (str, folded, _number) if named else ():
        by_key, wanted = {key(name): name for name in names}, [*map(key, jobs)]
        if len(names) == len(jobs) == len(by_key) and by_key.keys() == {*wanted}:
            matches = [by_key[job] for job in wanted]
            unlike = (pair for pair in zip(matches, jobs, strict=True) if pair[0] != pair[1])
            return matches, next((f", where {quoted(a)} is {quoted(b)}" for a, b in unlike), "")
    shared = {*map(folded, names)} & {*map(folded, jobs)} if named else set()
    if shared and (odd := [name for name in (*names, *jobs) if folded(name) not in shared]):
        raise InputError(f"Both sheets must list the same jobs. Only one has {listed(odd)}.")
    if len(names) != len(jobs):
        raise InputError(
            f"Both sheets must list the same jobs. This one has {counted(len(names), 'job')}, "
            f"and the other {len(jobs):,}."
        )
    return names, ", by order, since the sheets share no job names"


def _number(name: str) -> str:
    """The same for J2, Job 02 and 2."""
    match = _NUMBERED(folded(name))
    return match[1] if match else folded(name)
