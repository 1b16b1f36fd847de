"""A file with several tables: one of times, and perhaps others with weights or releases."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from explorer.formats.bare_numbers.reader import read_bare_numbers
from explorer.formats.grid import cell_fault
from explorer.formats.jobs import folded, job_number, listed
from explorer.formats.logs.batsim import job_table_log
from explorer.formats.logs.reader import read_log
from explorer.formats.logs.sacct import sacct_log
from explorer.formats.options import Ambiguity, Answer, Reading, ReadOptions, inside, located
from explorer.formats.table.commented_header import with_comment_settled
from explorer.formats.table.header import counts_up, has_header, is_word
from explorer.formats.table.headings import is_machine_like, role_of, roles_of
from explorer.formats.table.layout import find_layout
from explorer.formats.table.orientation import JobTable, abridgement, find_table, second_table
from explorer.formats.table.reader import read_table
from explorer.formats.table.records import Records
from explorer.formats.table.sheet import Sheet
from explorer.model.errors import InputError, quoted
from explorer.model.instance import Instance
from explorer.model.numbers import counted
from explorer.progress import Progress, part, silent

_ABOUT_JOBS = {"weight", "priority", "release"}
_TABLE_FORMATS = ("table", "header-row", "no-header")
_NUMBERED = re.compile(r"(?:j|job|t|task)?[_#-]?0*([0-9]+)").fullmatch


def read_sheet(sheet: Sheet, options: ReadOptions, progress: Progress) -> Reading:
    """Read one sheet as what it is: a log, a file of bare numbers, or an ordinary table."""
    sheet = with_comment_settled(sheet, options)
    if options.format in (None, "sacct", "batsim"):
        log = sacct_log(sheet, options) or job_table_log(sheet, options)
        if log:
            return read_log(log, options, progress)
    if sheet.sample and (reading := read_bare_numbers(sheet, options, progress)):
        return reading
    try:
        table = find_table(sheet, options, part(progress, 0, 0.05))
        reading = read_table(table, options, part(progress, 0.05, 1))
    except InputError as error:
        raise abridgement(sheet) or second_table(sheet) or error from None
    return reading.noting(obeyed=["format"] if options.format in _TABLE_FORMATS else [])


def read_sheets(
    sheets: Mapping[str, Sheet], options: ReadOptions, progress: Progress, noun: str = "sheet"
) -> Reading:
    """Read the sheet of times, and join the weights and releases of others to it.

    `noun` is what the file's kind calls a sheet.
    """
    extras = [
        name for name in sheets if name != options.sheet and _only_about_jobs(name, sheets[name])
    ]
    candidates = {name: sheet for name, sheet in sheets.items() if name not in extras}
    main = _main_sheet(candidates or sheets, options, noun)
    extras = [name for name in extras if name != main]
    tables = {name: _job_table(name, sheets[name], options) for name in extras}
    with inside(f"{noun} {quoted(main)}"):
        reading = read_sheet(
            sheets[main], _for_matrix(main, sheets[main], tables, options), progress
        )
    instance = reading.instance
    notes = [*reading.notes]
    for name, table in tables.items():
        with inside(f"{noun} {quoted(name)}"):
            columns, how = _job_columns(table, instance, options, part(progress, 1, 1))
        instance = replace(instance, **columns)
        notes.append(
            f"Each job's {' and '.join(columns)} taken from the {noun} {quoted(name)}{how}."
        )
    if others := [name for name in sheets if name != main and name not in extras]:
        notes.append(f"Read the {noun} {quoted(main)}, and not {listed(others)}.")
    return replace(reading, instance=instance, notes=tuple(notes)).noting(obeyed=["sheet"])


def _for_matrix(
    name: str, sheet: Sheet, extras: Mapping[str, JobTable], options: ReadOptions
) -> ReadOptions:
    """Bare numbers on a sheet called "p" are all times, and there is a weight for each job."""
    rows = sheet.sample
    bare = not any(
        is_word(cell) or not cell for row in rows for cell in row[:1]
    ) and not has_header(rows)
    if not extras or not bare or options.format or options.column or role_of(name) != "time":
        return options
    counts = {sum(1 for _ in table.body.rows(silent)) for table in extras.values()}
    height = sum(1 for _ in sheet.rows(silent))
    width = max(map(len, rows))
    if counts not in ({height}, {width}) or counts_up([row[0] for row in rows]):
        return options
    return replace(
        options,
        format="no-header",
        columns=options.columns or ("times",),
        rows=options.rows or ("jobs" if counts == {height} else "machines"),
    )


def _job_table(name: str, sheet: Sheet, options: ReadOptions) -> JobTable:
    """The table on a sheet about jobs, or the list of what the sheet's name says."""
    if _headings_are_about_jobs(sheet):
        return find_table(sheet, ReadOptions(), silent)
    rows = sheet.sample
    if len(rows[-1]) > 2 or (len(rows) == 1 and not is_word(rows[0][0])):
        sheet = sheet.transposed(silent)
    first = sheet.sample[0]
    if is_word(first[-1]) or first == ["", "0"]:
        sheet = sheet.without_first(1)
    role = "release" if role_of(name) == "release" else "weight"
    return JobTable(None, sheet, roles=["job", role][-len(first) :])


def _only_about_jobs(name: str, sheet: Sheet) -> bool:
    """Whether a sheet holds weights or releases, and no times."""
    is_list = min(len(sheet.sample), max(map(len, sheet.sample))) <= 2
    if role_of(name) in _ABOUT_JOBS and is_list and not is_word(sheet.sample[-1][-1]):
        return not any(map(is_machine_like, sheet.sample[0]))
    return _headings_are_about_jobs(sheet)


def _headings_are_about_jobs(sheet: Sheet) -> bool:
    """Whether the headings, across or down, name a weight or a release and no machine."""
    rows = [[cell for cell in row if cell] for row in sheet.sample]
    across = next((row for row in rows[:10] if _ABOUT_JOBS & {*roles_of(row)}), [])
    lines = (roles_of(across), roles_of([row[0] for row in rows]))
    return any(_ABOUT_JOBS & {*roles} and not {None, "time"} & {*roles} for roles in lines)


def _main_sheet(sheets: Mapping[str, Sheet], options: ReadOptions, noun: str) -> str:
    if not sheets:
        raise InputError("There is nothing in it. A table needs a row for each job.")
    if options.sheet is not None:
        for name in sheets:
            if name.lower() == options.sheet.lower():
                return name
        raise InputError(f"There is no {noun} {quoted(options.sheet)}. Use {listed([*sheets])}.")
    tables = [name for name, sheet in sheets.items() if _holds_times(sheet)]
    tables = tables or [name for name in sheets if role_of(name) == "time"][:1] or [*sheets][:1]
    if len(tables) > 1:
        choices = [Answer(f"{noun} {name}", name, quoted(name)) for name in tables]
        raise Ambiguity(f"Several {noun}s hold times. Which is the instance?", "sheet", choices)
    return tables[0]


def _holds_times(sheet: Sheet) -> bool:
    rows = [[cell for cell in row if cell][1:] for row in sheet.sample[1:]]
    return any(2 * sum(map(is_word, row)) <= len(row) for row in rows if row)


def _job_columns(
    table: JobTable, instance: Instance, options: ReadOptions, progress: Progress
) -> tuple[dict[str, Any], str]:
    """The weights or releases on a sheet, and the end of a note on how they found their jobs."""
    options = ReadOptions(decimal=options.decimal, dates=options.dates, unit=options.unit)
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
        by_key = {key(name): name for name in names}
        wanted = [*map(key, jobs)]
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
