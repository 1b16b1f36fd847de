"""What Slurm's sacct prints: a row for each job, and one for each of its steps."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from explorer.formats.grid import text_of
from explorer.formats.logs.reader import Log, find_header
from explorer.formats.options import ReadOptions
from explorer.formats.table.durations import moment_in
from explorer.formats.table.orientation import JobTable
from explorer.formats.table.sheet import Row, Sheet
from explorer.model.errors import InputError, quoted
from explorer.progress import Progress

_NAMES = ("jobid", "jobidraw")
_RUN_TIMES = ("elapsedraw", "elapsed")
_SUBMIT_TIMES = ("submit", "eligible", "start")
_TELLING = {"jobidraw", "elapsedraw", "exitcode", "alloccpus", "ncpus", "nnodes", "partition"}
_DAY_NUMBER = re.compile(r"[3-6][0-9]{4}[.,][0-9]{4,}").fullmatch
_UNFINISHED = ("RUNNING", "SUSPENDED")


def sacct_log(sheet: Sheet, options: ReadOptions) -> Log | None:
    """The log, or None if the sheet is none."""
    found = find_header(sheet, _NAMES)
    if found is None:
        return None
    header, keys, body = found
    has_span = {"start", "end"} <= {*keys}
    has_run_times = bool({*_RUN_TIMES} & {*keys})
    if not (has_span or has_run_times or any(role == "time" for _, role in options.column)):
        if "exitcode" in keys or options.format == "sacct":
            raise InputError(
                "This output of sacct has no run times. Make it with "
                "sacct -P --format=JobID,Submit,Elapsed,State."
            )
        return None
    if not _is_sacct(keys, body, options):
        return None
    if has_span and not has_run_times:
        body = _with_elapsed(body, keys.index("start"), keys.index("end"), len(header))
        header = [*header, "End − Start"]
        keys = [*keys, "elapsed"]
    roles = ["skip"] * len(header)
    for role, names in (("job", _NAMES), ("time", _RUN_TIMES), ("release", _SUBMIT_TIMES)):
        for name in [name for name in names if name in keys][:1]:
            roles[keys.index(name)] = role
    notes = ["Read as a log of Slurm's sacct."]
    if "release" in roles and "submit" not in keys:
        notes.append(
            f'There is no column "Submit", so "{header[roles.index("release")]}" stands in.'
        )
    if "release" in roles:
        _check_for_day_numbers(body, roles.index("release"))
    job = roles.index("job")
    # A spreadsheet may have made 101.0 of every job's number.
    has_steps = not all("." in row[job] for row in body.sample if len(row) > job)
    state = keys.index("state") if "state" in keys else len(header)

    def reason_to_drop(cells: Sequence[object]) -> tuple[str, str] | None:
        if cells[job] == header[job]:
            return "line", "with the headings again"
        if has_steps and "." in text_of(cells[job]):
            return "step", "within jobs"
        if state < len(cells) and text_of(cells[state]).upper().startswith(_UNFINISHED):
            return "job", "that had not finished"
        return None

    table = JobTable(header, body, tuple(notes), roles=roles)
    in_minutes = [place for place, key in enumerate(keys) if key == "timelimitraw"]
    return Log(table, reason_to_drop, whole_numbers=True, in_minutes=in_minutes)


def _is_sacct(keys: list[str], body: Sheet, options: ReadOptions) -> bool:
    """A small table with a "Job ID" and an "Elapsed" in plain numbers may be anyone's."""
    if options.format == "sacct" or _TELLING & {*keys}:
        return True
    if "elapsed" not in keys:
        return body.separator == "|" and "submit" in keys
    if options.machines or options.speeds or body.separator == "|":
        return True
    place = keys.index("elapsed")
    return any(":" in cell for row in body.sample for cell in row[place : place + 1])


def _check_for_day_numbers(body: Sheet, column: int) -> None:
    for cell in (row[column] for row in body.sample if len(row) > column):
        if _DAY_NUMBER(cell):
            raise InputError(
                f"The submit time {quoted(cell)} is a spreadsheet's number for a date. "
                "Format the column as dates and times, or use sacct's own output."
            )


def _with_elapsed(body: Sheet, start: int, end: int, width: int) -> Sheet:
    def elapsed(cells: Sequence[object]) -> object:
        first, last = (moment_in(text_of(cells[place])) for place in (start, end))
        return "" if first is None or last is None else (last - first).total_seconds()

    def rows(progress: Progress) -> Iterator[Row]:
        for number, cells in body.rows(progress):
            yield number, [*cells[:width], elapsed(cells)] if len(cells) >= width else cells

    return replace(body, rows=rows)
