"""Matrices of times after a size line, perhaps with the jobs' numbers, weights and releases."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice

import numpy as np

from explorer.formats.bare_numbers.lines import Arrangement, NumberLines, Size
from explorer.formats.options import ReadOptions
from explorer.formats.table.header import counts_up, is_word
from explorer.formats.table.orientation import JobTable
from explorer.formats.table.sheet import Row
from explorer.model.arrays import Ints
from explorer.model.instance import check_size
from explorer.model.numbers import counted
from explorer.progress import Progress

Order = tuple[str, ...]
"""What a file says about a job, in the words of `options.ORDER_WORDS`."""

_USUAL_ORDERS = [
    tuple(order.split("-"))
    for order in """
    times job-times times-weight weight-times release-times times-release times-skip
    job-times-weight job-weight-times job-release-times job-times-release weight-release-times
    times-weight-release release-weight-times times-release-weight release-times-weight
    times-weight-skip weight-times-skip job-weight-release-times job-times-weight-release
    job-release-weight-times job-times-release-weight job-release-times-weight
    job-times-weight-skip times-weight-release-skip release-times-weight-skip
    """.split()  # noqa: SIM905
]
_WORDS = {"job": "name", "skip": "a value to leave out"}


def matrix_arrangements(file: NumberLines, size: Size, options: ReadOptions) -> list[Arrangement]:
    """Those that account for every number and every line break after the size line."""
    found: list[Arrangement] = []
    for order in _orders(file, size, options):
        found += _line_a_job(file, size, order) + _in_blocks(file, size, order, options)
    one_time = [a for a in found if "time" in a.name.split("-")]
    matrices = [arrangement for arrangement in found if arrangement not in one_time]
    if matrices:  # Then one time among many other values is far-fetched.
        one_time = [a for a in one_time if a.name.count("-") < 3 and "skip" not in a.name]
    return sorted(matrices, key=lambda arrangement: arrangement.rows is None) + one_time


def _orders(file: NumberLines, size: Size, options: ReadOptions) -> list[Order]:
    if options.order:
        return [options.order]
    if len(file.announced_order) > 1:
        return [file.announced_order]
    usual = _USUAL_ORDERS
    if options.columns is not None:
        leading = () if options.columns == ("times",) else options.columns
        usual = [(*leading, "times")]
    else:
        first = [words[0] for words in file.sample[size.lines :]]
        numbered = counts_up(first, 2) or (
            len(file.sample) > size.lines and counts_up(file.sample[size.lines], 2)
        )
        if first and all(map(is_word, first)):
            usual = [order for order in usual if order[0] == "job"]
        elif not numbered and not (all(map(str.isdecimal, first)) and _rise(first)):
            usual = [order for order in usual if order[0] != "job"]
    with_one_time = [
        tuple("time" if word == "times" else word for word in order) for order in usual
    ]
    return usual if size.machines == 1 else usual + with_one_time


def _rise(numbers: list[str]) -> bool:
    keys = [(len(number), number) for number in numbers]
    return len(keys) > 1 and keys == sorted({*keys})


def _line_a_job(file: NumberLines, size: Size, order: Order) -> list[Arrangement]:
    """Each line has all that there is about one job."""
    widths = file.widths[size.lines :]
    if len(widths) != size.jobs or widths.min() < widths.max():
        return []
    times = int(widths[0]) - len(order) + 1
    if size.machines is None and "times" in order:
        fits = times > 1
    else:
        fits = times == (size.machines if "times" in order else 1)
    if not fits:
        return []
    named = order == ("job", "times") and is_word(file.sample[size.lines][0])
    certain = (order == ("times",) or named) and _is_plain(file, size)
    table = partial(_table, file, size, order, times, partial(file.lines, size.lines))
    label = f"{counted(size.jobs, 'job')}, a line each: {_in_words(order, times)}"
    return [Arrangement(_name(order, "matrix"), label, table, certain, "jobs", size)]


def _in_blocks(
    file: NumberLines, size: Size, order: Order, options: ReadOptions
) -> list[Arrangement]:
    """First all the weights, say, and then all the times: job by job, or machine by machine."""
    widths = file.widths[size.lines :]
    times = size.machines if "times" in order else 1
    if times is None or widths.sum() != size.jobs * (times + len(order) - 1):
        return []
    told = order in (options.order, file.announced_order)
    if "time" in order and len(order) not in (1, len(widths)) and not told:
        return []  # More likely a matrix that is cut off.
    line_ends = np.cumsum(widths)
    block_ends = np.cumsum([size.jobs * (times if word == "times" else 1) for word in order])
    place = order.index("times" if "times" in order else "time")
    start = block_ends[place] - size.jobs * times
    unbroken = not ((line_ends > start) & (line_ends < block_ends[place])).any()
    in_blocks = len(widths) == 1 or np.isin(block_ends, line_ends).all()
    by_job = in_blocks and (unbroken or _repeats(line_ends, start, times, size.jobs))
    by_machine = (
        in_blocks and times > 1 and (unbroken or _repeats(line_ends, start, size.jobs, times))
    )
    is_etc = order in (("times",), ("weight", "times")) and not size.swapped

    def arranged(name: str, how: str, rows: str | None, certain: bool = False) -> Arrangement:
        cells = partial(_rows_from_blocks, file, size, order, times, rows == "machines")
        label = f"{counted(size.jobs, 'job')}: {_blocks_in_words(order, times, how)}"
        return Arrangement(
            name, label, partial(_table, file, size, order, times, cells), certain, rows, size
        )

    found = []
    wants_machines = options.rows == "machines" or options.format == "machine-rows"
    if by_machine and (wants_machines or not by_job):
        found.append(arranged(_name(order, "machine-rows"), "machine by machine", "machines"))
    if by_job:
        certain = (is_etc or order == file.announced_order) and _is_plain(file, size)
        found.append(arranged(_name(order, "etc"), "job by job", "jobs", certain))
    elif is_etc and not wants_machines:
        found.append(arranged("etc", "job by job, whatever the lines", None))
    return found


def _is_plain(file: NumberLines, size: Size) -> bool:
    """Whether a size is the usual one: jobs, then machines, and nothing else."""
    numbers = sum(map(len, file.sample[: size.lines]))
    return (numbers == 2 and not size.swapped) or size == file.stated


def _repeats(line_ends: Ints, start: int, length: int, count: int) -> bool:
    """Whether `count` runs of this `length` each end a line, and are all broken alike."""
    inside = line_ends[(line_ends > start) & (line_ends <= start + length * count)] - start
    if len(inside) == 0 or len(inside) % count:
        return False
    breaks = inside.reshape(count, -1) - length * np.arange(count)[:, None]
    return bool((breaks == breaks[0]).all() and breaks[0, -1] == length)


def _rows_from_blocks(
    file: NumberLines, size: Size, order: Order, times: int, by_machine: bool, progress: Progress
) -> Iterator[Row]:
    """A row for each job, under the number of the line in which its times start."""
    words = file.words(size.lines, progress)
    blocks: list[Iterator[Sequence[tuple[int, str]]]] = []
    for word in order:
        count = times if word == "times" else 1
        if word == order[-1] == "times" and not by_machine:  # The usual case needs no memory.
            blocks.append(zip(*[words] * count, strict=False))
        elif by_machine or count == 1:
            blocks.append(zip(*[list(islice(words, size.jobs)) for _ in range(count)], strict=True))
        else:
            blocks.append(iter([list(islice(words, count)) for _ in range(size.jobs)]))
    place = order.index("times" if "times" in order else "time")
    for parts in zip(*blocks, strict=True):
        yield parts[place][0][0], [word for part in parts for _, word in part]


def _table(
    file: NumberLines,
    size: Size,
    order: Order,
    times: int,
    rows: Callable[[Progress], Iterator[Row]],
) -> JobTable:
    machines = size.machines or times
    check_size(size.jobs, machines)
    roles = [role for word in order for role in (["time"] * times if word == "times" else [word])]
    shape = f"{counted(size.jobs, 'job')} on {counted(machines, 'machine')}"
    is_said = size.lines or size == file.stated
    note = f"The file says that it has {shape}" if is_said and size.machines else f"Read as {shape}"
    equal = machines if "time" in order and machines > 1 else None
    return file.table(rows, roles, [f"{note}."], equal)


def bare_matrix(file: NumberLines, machines: int, by_machine: bool) -> JobTable:
    """An ETC matrix without a size line."""
    size = Size(int(file.widths.sum()) // machines, machines, 0)
    rows = partial(_rows_from_blocks, file, size, ("times",), machines, by_machine)
    return _table(file, size, ("times",), machines, rows)


def _name(order: Order, plain: str) -> str:
    return plain if order == ("times",) else "-".join(order)


def _in_words(order: Order, times: int) -> str:
    words = {**_WORDS, "times": counted(times, "time"), "time": "one time"}
    return ", ".join(words.get(word, word) for word in order)


def _blocks_in_words(order: Order, times: int, how: str) -> str:
    words = {"job": "all names", "skip": "values to leave out", "time": "one time each"}
    words["times"] = f"times on {counted(times, 'machine')}, {how}"
    return "; then ".join(words.get(word, f"all {word}s") for word in order)
