"""From the table of a log to an instance: its jobs in order of submission, on chosen machines."""

import math
import re
from array import array
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from explorer.formats.grid import cell_fault, text_of
from explorer.formats.jobs import job_number, listed, numbered
from explorer.formats.options import NeedsMachines, Reading, ReadOptions, located, showing
from explorer.formats.table.durations import SECONDS, are_epoch_milliseconds, moment_in, seconds_in
from explorer.formats.table.layout import ColumnLayout, find_layout
from explorer.formats.table.number_locale import MISSING, NumberLocale, sure_marks
from explorer.formats.table.orientation import JobTable
from explorer.formats.table.sheet import Sheet, check_cells, check_width
from explorer.model.arrays import Floats
from explorer.model.cells import Cells
from explorer.model.errors import InputError
from explorer.model.instance import MAX_CELLS, Instance, check_size
from explorer.model.numbers import LARGEST, counted
from explorer.progress import Progress

_UNKNOWN = {"", "-", "Unknown", "unknown", "UNKNOWN", "INVALID", "UNLIMITED", "Partition_Limit"}
_NUMBER = re.compile(r"[0-9]+([,.' \xa0\u202f][0-9]{3})*([,.][0-9]+)?").fullmatch
_ROLES = {"job", "release", "time", "weight", "group", "skip"}
_OBEYED = ("machines", "speeds", "job_range", "unit", "column", "skip_column", "format", "decimal")


@dataclass(frozen=True)
class Log:
    """A cluster's log as a table, with its times in seconds."""

    table: JobTable
    """Its `roles` mark the name, the submit time and the run time."""
    reason_to_drop: Callable[[Sequence[object]], tuple[str, str] | None] = lambda _: None
    """For a row that is no job to use: what it is, and why, as a note words it."""
    machines: int | None = None
    """How many the log itself says that there are."""
    advice: str = ""
    """What to do if no job has a run time."""
    whole_numbers: bool = False
    """Whether the log's program writes no decimals, so that 93.600 may be digits in groups."""
    in_minutes: Collection[int] = ()
    """The columns whose plain numbers are minutes."""


@dataclass
class _Jobs:
    """The jobs to use, in the order of the file, and a count of the other rows."""

    names: list[str] = field(default_factory=list)
    submitted: "array[float]" = field(default_factory=lambda: array("d"))
    run: "array[float]" = field(default_factory=lambda: array("d"))
    weights: list[float] = field(default_factory=list)
    groups: list[str] = field(default_factory=list)
    dropped: Counter[tuple[str, str]] = field(default_factory=Counter)


def find_header(sheet: Sheet, wanted: Collection[str]) -> tuple[list[str], list[str], Sheet] | None:
    """The first row with a `wanted` heading, its headings as bare letters, and the rows below."""
    for place, row in enumerate(sheet.sample[:10]):
        keys = [re.sub(r"[\W_]", "", heading.lower()) for heading in row[:200]]
        if len(keys) == len(row) and any(key in wanted for key in keys):
            return row, keys, sheet.without_first(place + 1)
    return None


def read_log(log: Log, options: ReadOptions, progress: Progress) -> Reading:
    """Raises `NeedsMachines` unless the log or the `options` say on what the jobs are to run."""
    table = log.table
    if any(role == "time" for _, role in options.column):  # In place of the log's own run time.
        table = replace(table, roles=["skip" if r == "time" else r for r in table.roles or ()])
    layout = find_layout(table, options)
    try:
        return _read(log, layout, options, progress)
    except InputError as error:
        raise showing(error, layout.source) from None


def _read(log: Log, layout: ColumnLayout, options: ReadOptions, progress: Progress) -> Reading:
    if len(layout.times) != 1 or not {*layout.source.roles} <= _ROLES:
        raise InputError(
            "A log has one column with the role time, and may have a job, release, weight and "
            "group. Add --format table to read it as an ordinary table."
        )
    body = log.table.body
    places = layout.having("time", "release", "weight")
    numbers = "\n".join(row[i] for row in body.sample for i in places if i < len(row))
    separator = ";" if log.whole_numbers else body.separator
    locale = NumberLocale(options, lambda: sure_marks(numbers), separator=separator)
    jobs = _usable_jobs(log, layout, locale, progress)
    count = len(jobs.names)
    first, last = _range(options, count)
    speeds = _speeds(options, log.machines, count, last - first + 1)
    submitted = np.array(jobs.submitted)
    kept = np.argsort(submitted, kind="stable")[first - 1 : last]
    start = submitted[kept[0]]
    run = np.array(jobs.run) * (60 if layout.times[0] in log.in_minutes else 1)
    unit = SECONDS[options.unit or "seconds"]
    instance = Instance.create(
        numbered("M", len(speeds)),
        _distinct([jobs.names[job] for job in kept.tolist()]),
        Cells.from_means(run[kept, None] / unit / speeds),
        np.array(jobs.weights)[kept] if jobs.weights else 1.0,
        np.round(submitted[kept] - start, 9) / unit,
        group=[jobs.groups[job] for job in kept.tolist()] if jobs.groups else "",
    )
    notes = [*log.table.notes, *locale.notes]
    notes += [f"Dropped {counted(n, noun)} {reason}." for (noun, reason), n in jobs.dropped.items()]
    if len(kept) < count:
        notes.append(f"Kept jobs {first:,} to {last:,} of {count:,}.")
    if "release" in layout.fields:
        moved = ", and the clock set to start at 0" if start else ""
        notes.append(f"Jobs sorted by submit time{moved}.")
    else:
        notes.append("The log has no submit times, so every job is released at 0.")
    weights = "" if jobs.weights else "has weight 1 and "
    notes.append(f"Each job {weights}takes one machine, however many processors it used.")
    notes.append(f"Times are in {options.unit or 'seconds'}.")
    if are_epoch_milliseconds(submitted):
        notes.append(
            "The submit times look like dates in milliseconds since 1970, but are read as "
            "seconds. If they are such dates, write them as text or divide them by 1,000."
        )
    if layout.skipped:
        notes.append(f"Left out {listed(layout.skipped, 6)}.")
    reading = Reading(instance, source=layout.source)
    return reading.noting(notes, ["the log's other fields and jobs"], _OBEYED)


def _usable_jobs(log: Log, layout: ColumnLayout, locale: NumberLocale, progress: Progress) -> _Jobs:
    jobs = _Jobs()
    body = log.table.body
    fields = layout.fields
    width = len(layout.labels)
    least = max([*fields.values(), *layout.times]) + 1
    for count, (number, cells) in enumerate(body.rows(progress), 1):
        if count > MAX_CELLS or len(cells) != width:
            check_cells(count)
            check_width(number, cells, least, width)
        if reason := log.reason_to_drop(cells):
            jobs.dropped[reason] += 1
            continue
        column = layout.times[0]
        try:
            run = _seconds(cells[column], locale, dated=False)
            column = fields.get("release", column)
            submitted = _seconds(cells[column], locale, dated=True) if "release" in fields else 0.0
            if math.isnan(submitted + run):
                jobs.dropped["job", "whose submit time or run time is unknown"] += 1
                continue
            if run == 0:
                jobs.dropped["job", "with a run time of 0"] += 1
                continue
            if "weight" in fields:
                column = fields["weight"]
                jobs.weights.append(job_number("weight", cells[column], locale))
        except InputError as error:
            fault = cell_fault(error, layout.labels[column], cells[column])
            raise located(fault, f"{body.unit} {number}") from None
        jobs.names.append(body.name_in(cells[fields["job"]]) if "job" in fields else f"J{count}")
        jobs.submitted.append(submitted)
        jobs.run.append(run)
        if "group" in fields:
            jobs.groups.append(body.name_in(cells[fields["group"]]))
    if not jobs.names:
        problem = "The log has no job with a submit time and a run time above 0."
        raise InputError(f"{problem} {log.advice}".strip())
    return jobs


def _seconds(cell: object, locale: NumberLocale, dated: bool) -> float:
    """A number of seconds, a duration or, if `dated`, a date. NaN stands for unknown."""
    if type(cell) is str and cell.isdecimal() and len(cell) < 20:
        return float(cell)
    text = text_of(cell)
    if isinstance(cell, str) and _NUMBER(text):
        text = locale(text)
    try:
        value: float | None = float(text)
    except ValueError:
        if text in _UNKNOWN or text in MISSING:
            return math.nan
        moment = moment_in(text) if dated else None
        value = seconds_in(text, True) if moment is None else moment.total_seconds()
    if value is None or not (0 <= value <= LARGEST or value == -1):
        kind = "a date" if dated else "a duration"
        raise InputError(f"It must be a number from 0 up, {kind}, or -1 for unknown.")
    return math.nan if value == -1 else value


def _range(options: ReadOptions, count: int) -> tuple[int, int]:
    first, last = options.job_range or (1, count)
    if first > count:
        raise InputError(f"The range starts at job {first:,}, and the log has {count:,} to use.")
    return first, min(last, count)


def _speeds(options: ReadOptions, stated: int | None, usable: int, kept: int) -> Floats:
    if options.speeds:
        check_size(kept, len(options.speeds))
        return np.array(options.speeds)
    machines = options.machines or stated
    if machines is None or (not options.machines and kept * machines > MAX_CELLS):
        raise NeedsMachines(
            f"This log has {counted(usable, 'job')} to use. On which machines are they to run?",
            usable,
        )
    check_size(kept, machines)
    return np.ones(machines)


def _distinct(names: list[str]) -> list[str]:
    """A job that was queued again has several lines under one name."""
    seen: Counter[str] = Counter()
    for place, name in enumerate(names):
        seen[name] += 1
        if seen[name] > 1:
            names[place] = f"{name} ({seen[name]})"
    return names
