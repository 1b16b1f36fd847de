"""An ETC matrix: bare times, job by job, perhaps after a size line and the jobs' priorities."""

import itertools
import re
from collections.abc import Iterator

from explorer.formats.jobs import JobsBuilder, numbered
from explorer.formats.limits import MEGABYTE
from explorer.formats.options import Ambiguity, Answer, Reading, ReadOptions, located
from explorer.formats.table.sheet import check_cells
from explorer.formats.text.decoding import TextFile
from explorer.model.errors import InputError
from explorer.model.instance import check_size
from explorer.model.numbers import counted
from explorer.progress import Progress, part, silent

_NUMBER = re.compile(r"[-+]?[0-9.]+(e[-+]?[0-9]+)?|inf", re.IGNORECASE).fullmatch
_COMMENT = re.compile(r"#.*")
_COUNT = re.compile(r"[1-9][0-9]{0,11}").fullmatch


def is_etc(text: TextFile, options: ReadOptions) -> bool:
    """Bare numbers in rows of one length need no reader of their own: they are a table."""
    lines = list(itertools.islice(_lines(text, silent), 10))
    if not lines or not all(_NUMBER(word) for _, words in lines[:3] for word in words[:100]):
        return False
    widths = {len(words) for _, words in lines[1:]}
    one_column = len(lines[0][1]) == 1 and widths <= {1}
    if options.machines is not None or one_column or (not widths and len(lines[0][1]) > 100):
        return True
    size = _size_line(lines[0][1])
    if size is None or not widths or any("\t\t" in line for line in text.start().split("\n")[1:10]):
        return False
    if len(lines[1][1]) != 2:
        return True
    return size[1] == 2 and size[0] == sum(1 for _ in _lines(text, silent)) - 1


def read_etc(text: TextFile, options: ReadOptions, progress: Progress) -> Reading:
    count = _count_words(text, part(progress, 0, 0.1))
    size = _size_line(next(_lines(text, silent))[1])
    jobs, machines, skip = _shape(count, size, options)
    check_size(jobs, machines)
    weighted = count - skip > jobs * machines
    lines = _lines(text, part(progress, 0.1, 1))
    values = itertools.islice(((n, word) for n, words in lines for word in words), skip, None)
    weights = list(itertools.islice(values, jobs)) if weighted else [(0, "")] * jobs
    builder = JobsBuilder(numbered("M", machines), {"weight": "priority"})
    for name, (_, weight) in zip(numbered("J", jobs), weights, strict=True):
        numbers, times = zip(*itertools.islice(values, machines), strict=True)
        try:
            builder.add(name, times, {"weight": weight})
        except InputError as error:
            raise located(error, f'job "{name}", whose times start in line {numbers[0]}') from None
    shape = f"{counted(jobs, 'job')} on {counted(machines, 'machine')}"
    notes = (
        f"Read as an ETC matrix of {shape}{', as its first line says' if skip else ''}.",
        f"The first {jobs:,} values read as weights." if weighted else "Every weight is 1.",
    )
    return Reading(builder.instance(), notes, unread=("the layout of an ETC matrix",))


def _lines(text: TextFile, progress: Progress) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(text.lines(progress), 1):
        if words := line.partition("#")[0].replace("\x1a", "").split():
            yield number, words


def _count_words(text: TextFile, progress: Progress) -> int:
    stream, count = text.open(), 0
    while piece := stream.read(MEGABYTE) + stream.readline():
        count += len(_COMMENT.sub("", piece).replace("\x1a", "").split())
        check_cells(count // 2)  # Priorities and a size line come on top of the cells.
        progress(stream.buffer.tell() / len(text.data))
    return count


def _size_line(words: list[str]) -> tuple[int, int] | None:
    return (int(words[0]), int(words[1])) if len(words) == 2 and all(map(_COUNT, words)) else None


def _shape(count: int, size: tuple[int, int] | None, options: ReadOptions) -> tuple[int, int, int]:
    """The numbers of jobs, of machines, and of the words that make up the size line."""
    machines = options.machines
    if size and count - 2 in (size[0] * size[1], size[0] * (size[1] + 1)):
        if machines not in (None, size[1]):
            raise InputError(f"The first line says {size[1]} machines, and --machines {machines}.")
        return *size, 2
    if size and machines != 2:
        check_size(*size)
        raise InputError(
            f"The first line says {size[0]:,} jobs on {size[1]:,} machines, which takes "
            f"{size[0] * size[1]:,} times, and {count - 2:,} follow. Is the file cut off?"
        )
    if machines is None:
        raise Ambiguity(
            f"The file lists {counted(count, 'time')}, job by job. How many machines are there?",
            "machines",
            _likely_counts(count),
        )
    if count % machines:
        raise InputError(
            f"{counted(count, 'time')} cannot be shared out among {machines:,} machines. "
            "Is the file cut off, or --machines wrong?"
        )
    return count // machines, machines, 0


def _likely_counts(count: int) -> list[Answer]:
    """Numbers that divide the count. The benchmarks have 32 jobs to a machine."""
    divisors = [m for m in range(1, int(count**0.5) + 1) if count % m == 0]
    likeliest = sorted(divisors, key=lambda m: (m == 1, abs(count / m**2 - 32)))[:3]
    return [Answer(counted(count // m, "job"), m, str(m)) for m in likeliest]
