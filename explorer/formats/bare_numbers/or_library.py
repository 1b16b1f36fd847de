"""OR-Library's weighted tardiness sets: for each instance n times, n weights and n due dates.

The file does not say n. Times run from 1 to 100 and weights from 1 to 10, which shows it.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import accumulate, chain

import numpy as np

from explorer.formats.bare_numbers.lines import Arrangement, NumberLines
from explorer.formats.options import ReadOptions
from explorer.formats.table.orientation import JobTable
from explorer.formats.table.sheet import reported
from explorer.model.arrays import Ints
from explorer.model.errors import InputError
from explorer.model.numbers import counted

_PUBLISHED_SIZES = (40, 50, 100)
_LONGEST_TIME = 100
_GREATEST_WEIGHT = 10
_ENOUGH_JOBS = 8
"""Fewer jobs could fit by chance."""


def tardiness_arrangement(file: NumberLines, options: ReadOptions) -> Arrangement | None:
    forced = options.format == "orlib-wt"
    start = _whole_numbers(chain.from_iterable(file.sample))
    if start is None or (file.titles and not forced):
        return None
    line_ends = list(accumulate(map(len, file.sample)))
    sizes = [n for n in dict.fromkeys((*_PUBLISHED_SIZES, *line_ends)) if 3 * n <= len(start)]
    plausible = [n for n in sizes if n >= 4 and _in_ranges(start[: 3 * n].reshape(1, 3, n))]
    if not plausible and not forced:
        return None
    numbers = _whole_numbers(word for _, word in file.words(0, file.progress))
    if numbers is None:
        return None
    fitting = [
        n
        for n in plausible
        if len(numbers) % (3 * n) == 0 and _in_ranges(numbers.reshape(-1, 3, n))
    ]
    if forced:
        fitting += [n for n in line_ends[:1] if len(numbers) % (3 * n) == 0]
    if not fitting or (len(numbers) < 3 * _ENOUGH_JOBS and not forced):
        return None
    instances = numbers.reshape(-1, 3, fitting[0])
    label = f"OR-Library: {fitting[0]} times, weights and due dates for each instance"
    table = partial(_table, file, instances, options.instance or 1)
    # Three lines of 40 numbers could as well be three machines.
    certain = fitting[0] in _PUBLISHED_SIZES and (len(instances) > 1 or len(file.widths) > 3)
    return Arrangement("orlib-wt", label, table, certain, obeys=("instance",))


def _whole_numbers(words: Iterator[str]) -> Ints | None:
    try:
        return np.fromiter(map(int, words), np.int64)
    except (ValueError, OverflowError):
        return None


def _in_ranges(instances: Ints) -> bool:
    times, weights, due = instances.transpose(1, 0, 2)
    if min(times.min(), weights.min()) < 1 or due.min() < 0:
        return False
    longest = times.max(axis=1)
    return bool(
        weights.max() <= _GREATEST_WEIGHT < longest.min() and longest.max() <= _LONGEST_TIME
    )


def _table(file: NumberLines, instances: Ints, chosen: int) -> JobTable:
    if chosen > len(instances):
        raise InputError(f"There is no instance {chosen:,}: the file has {len(instances):,}.")
    rows = list(enumerate(instances[chosen - 1].T.astype(str).tolist(), 1))
    others = " --instance chooses another." if len(instances) > 1 else ""
    note = (
        f"Read as OR-Library's weighted tardiness format: instance {chosen:,} of "
        f"{len(instances):,}, with {counted(len(rows), 'job')}.{others}"
    )
    roles = ("time", "weight", "skip")
    table = file.table(partial(reported, rows, len(rows)), roles, [note], unit="position")
    return replace(table, header=["time", "weight", "due date"])
