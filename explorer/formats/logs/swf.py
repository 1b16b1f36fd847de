"""A log in the Standard Workload Format: a line a job, with its submit time and its run time."""

import math
from array import array
from collections import Counter

import numpy as np

from explorer.formats.jobs import numbered
from explorer.formats.options import NeedsMachines, Reading, ReadOptions
from explorer.formats.table.sheet import check_cells
from explorer.formats.text.decoding import TextFile
from explorer.model.arrays import Floats
from explorer.model.cells import Cells
from explorer.model.errors import InputError, quoted
from explorer.model.instance import Instance, check_size
from explorer.model.numbers import LARGEST, counted, short_text
from explorer.progress import Progress

_FIELDS = 18
_SUBMIT_TIME, _RUN_TIME = 2, 4


def is_swf(text: TextFile) -> bool:
    lines = (line.split() for line in text.start().split("\n") if not _is_comment(line))
    first = next(lines, [])
    return (
        len(first) == _FIELDS
        and not first[0][0].isalpha()
        and any(word in ("-1", "-1.0") for word in first)
    )


def read_swf(text: TextFile, options: ReadOptions, progress: Progress) -> Reading:
    names, submitted, run, notes = _usable_jobs(text, progress)
    first, last = _range(options, len(names))
    speeds = _speeds(options, len(names), last - first + 1)
    kept = np.argsort(submitted, kind="stable")[first - 1 : last]
    start = submitted[kept[0]]
    instance = Instance.create(
        numbered("M", len(speeds)),
        _distinct([names[job] for job in kept.tolist()]),
        Cells.from_means(run[kept, None] / speeds),
        release=np.round(submitted[kept] - start, 9),
    )
    if len(kept) < len(names):
        notes.append(f"Kept jobs {first:,} to {last:,} of {len(names):,}.")
    moved = f", and the clock set back by {short_text(start, 10)} to start at 0" if start else ""
    notes.append(f"Jobs sorted by submit time{moved}.")
    notes.append("Each job has weight 1 and takes one machine, however many processors it used.")
    return Reading(instance, tuple(notes), unread=("the log's other fields and jobs",))


def _is_comment(line: str) -> bool:
    return line.lstrip()[:1] in ("", ";", "#")


def _usable_jobs(text: TextFile, progress: Progress) -> tuple[list[str], Floats, Floats, list[str]]:
    """Names, submit times and run times, and notes on the jobs dropped."""
    names, submitted, run = list[str](), array("d"), array("d")
    dropped: Counter[str] = Counter()
    for number, line in enumerate(text.lines(progress), 1):
        if _is_comment(line):
            continue
        words = line.partition(";")[0].split()
        if len(words) < _FIELDS:
            raise InputError(
                f"Line {number} has {counted(len(words), 'field')}, and a job in an SWF log has "
                f"{_FIELDS}. Is the file cut off?"
            )
        submit, length = (_time(words, field, number) for field in (_SUBMIT_TIME, _RUN_TIME))
        if submit < 0 or length < 0:
            dropped["whose submit time or run time is unknown"] += 1
        elif length == 0:
            dropped["with a run time of 0"] += 1
        else:
            names.append(words[0])
            submitted.append(submit)
            run.append(length)
            check_cells(len(names))
    if not names:
        raise InputError("The log has no job with a submit time and a run time above 0.")
    notes = [f"Dropped {counted(count, 'job')} {reason}." for reason, count in dropped.items()]
    return names, np.array(submitted), np.array(run), notes


def _time(words: list[str], field: int, line: int) -> float:
    try:
        value = float(words[field - 1])
    except ValueError:
        value = math.nan
    if not (0 <= value <= LARGEST or value == -1):
        what = "submit time" if field == _SUBMIT_TIME else "run time"
        raise InputError(
            f"Line {line}, field {field}: the {what} is {quoted(words[field - 1])}. "
            "It must be a number from 0 up, or -1 for unknown."
        )
    return value


def _range(options: ReadOptions, count: int) -> tuple[int, int]:
    first, last = options.job_range or (1, count)
    if first > count:
        raise InputError(f"The range starts at job {first:,}, and the log has {count:,} to use.")
    return first, min(last, count)


def _speeds(options: ReadOptions, usable: int, kept: int) -> Floats:
    if options.speeds:
        check_size(kept, len(options.speeds))
        return np.array(options.speeds)
    if options.machines is None:
        raise NeedsMachines(
            f"This log has {counted(usable, 'job')} to use. On which machines are they to run?",
            usable,
        )
    check_size(kept, options.machines)
    return np.ones(options.machines)


def _distinct(names: list[str]) -> list[str]:
    """A job that was interrupted has several lines under one number."""
    seen: Counter[str] = Counter()
    for place, name in enumerate(names):
        seen[name] += 1
        if seen[name] > 1:
            names[place] = f"{name} ({seen[name]})"
    return names
