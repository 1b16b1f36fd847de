"""Files that give a job's times as pairs of a machine's number and a time.

The SOA group publishes its instances for unrelated machines so. FJSPLIB puts two counts before the
pairs. Job shops are written alike, but there a job must visit all its machines, one after another.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from explorer.formats.bare_numbers.lines import Arrangement, NumberLines, Size
from explorer.formats.options import ReadOptions
from explorer.formats.table.columns import loose_number
from explorer.formats.table.orientation import JobTable
from explorer.formats.table.sheet import Row
from explorer.model.errors import InputError
from explorer.model.instance import check_size
from explorer.model.notation import INELIGIBLE
from explorer.model.numbers import counted
from explorer.progress import Progress

Operation = dict[int, str]
"""The time on each machine that can do it."""
Parse = Callable[[list[str]], list[Operation] | None]
"""From a line to its job's operations, or None if the line has another form."""

ONE_OPERATION = "Here each job is one operation, which runs on one machine."


class JobShop(InputError):
    """The file is about jobs with several operations."""


def pair_arrangements(file: NumberLines, size: Size, options: ReadOptions) -> list[Arrangement]:
    """Raises `JobShop` if the lines fit only that."""
    lines = file.sample[size.lines :][: size.jobs]
    ends = (len(file.widths), *(count for count, _ in file.text_lines))
    if size.machines is None or not lines or size.lines + size.jobs not in ends:
        return []
    for name, parse in (("pairs", _pairs), ("fjsplib", _operations), ("pairs", _counted_pairs)):
        jobs = [operations for operations in map(parse, lines) if operations]
        used = {machine for job in jobs for operation in job for machine in operation}
        if len(jobs) < len(lines) or max(used) - (0 not in used) >= size.machines:
            continue
        if (most := max(map(len, jobs))) > 1:
            raise JobShop(
                f"This is a flexible job-shop file: its jobs have up to {most} operations. "
                f"{ONE_OPERATION}"
            )
        routes = [list(job[0]) for job in jobs]
        full = all(len(route) == size.machines for route in routes)
        in_order = all(route == sorted(route) for route in routes)
        if parse is _pairs and full and not in_order and options.format != "pairs":
            raise JobShop(
                "This is a job-shop file: each job visits all machines, in an order of its own. "
                f"{ONE_OPERATION} If the pairs are alternatives after all, use --format pairs."
            )
        evident = 0 in used or full or len({*map(len, lines)}) > 1 or name == "fjsplib"
        times = [loose_number(time) for job in jobs for time in job[0].values()]
        by_chance = len(times) < 4 or max(times) <= size.machines  # As small numbers may look.
        if by_chance and not evident and not options.format:
            return []
        label = (
            "FJSPLIB with one operation a job" if name == "fjsplib" else "pairs of machine and time"
        )
        table = partial(_table, file, size, size.machines, parse, label)
        return [Arrangement(name, label, table, evident, "jobs", size)]
    return []


def _pairs(words: list[str]) -> list[Operation] | None:
    machines = words[::2]
    if not words or len(words) % 2 or not all(map(_is_index, machines)):
        return None
    operation = dict(zip(map(int, machines), words[1::2], strict=True))
    return [operation] if len(operation) == len(machines) else None


def _counted_pairs(words: list[str]) -> list[Operation] | None:
    return _operations(["1", *words])


def _operations(words: list[str]) -> list[Operation] | None:
    """FJSPLIB: the number of operations, and for each the number of pairs and the pairs."""
    operations = []
    place = 1
    while place < len(words) and _is_index(words[place]):
        end = place + 1 + 2 * int(words[place])
        pairs = _pairs(words[place + 1 : end])
        if pairs is None:
            return None
        operations += pairs
        place = end
    return operations if place == len(words) and words[0] == str(len(operations)) else None


def _is_index(word: str) -> bool:
    return word.isdecimal() and len(word) < 9


def _table(file: NumberLines, size: Size, machines: int, parse: Parse, label: str) -> JobTable:
    check_size(size.jobs, machines)

    def jobs(progress: Progress) -> Iterator[tuple[int, Operation]]:
        for number, words in islice(file.lines(size.lines, progress), size.jobs):
            operations = parse(words)
            if operations is None or len(operations) != 1:
                raise InputError(f"Line {number} does not have the form of the others: {label}.")
            yield number, operations[0]

    first = 0 if any(0 in operation for _, operation in jobs(file.progress)) else 1

    def rows(progress: Progress) -> Iterator[Row]:
        for number, operation in jobs(progress):
            if max(operation) >= first + machines:
                raise InputError(f"Line {number} names machine {max(operation)}, of {machines}.")
            yield number, [operation.get(first + i, INELIGIBLE) for i in range(machines)]

    shape = f"{counted(size.jobs, 'job')} on {counted(machines, 'machine')}"
    notes = [f"Read as {label}: {shape}. The file's machine {first} is M1."]
    if len(file.widths) > size.lines + size.jobs:
        notes.append("Left out all that follows the jobs' lines.")
    return file.table(rows, ["time"] * machines, notes)
