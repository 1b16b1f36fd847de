"""Each machine's waiting jobs in priority order, with running sums for the greedy costs.

A queue is a list of blocks, and each block keeps the sums of its own entries, so a look-up is two
binary searches. A change rewrites one block and the machine's list of block sums. Sums are always
added up afresh, never reduced by subtraction, so rounding errors do not pile up.
"""

from typing import NamedTuple

import numpy as np

from explorer.kernels import helper
from explorer.model.arrays import ONE_PLUS_TOLERANCE, Floats, Ints

BLOCK = 128
PRIORITY, WORK, WEIGHT, WORK_BEFORE, WEIGHT_FROM = range(5)


class Queues(NamedTuple):
    """The waiting jobs of all machines, as arrays that compiled code can work on."""

    entry: Floats
    """By block, field and slot. WORK_BEFORE leaves the slot out; WEIGHT_FROM counts it.
    An empty slot has priority 0."""
    job: Ints
    """By block and slot."""
    size: Ints
    """The entries in each block."""
    blocks: Ints
    """By machine and place: its blocks, highest priorities first."""
    summary: Floats
    """Like `entry`, by machine, field and place. PRIORITY is the block's lowest."""
    length: Ints
    """The blocks of each machine. There is always one, which may be empty."""
    used: Ints
    """One number: the blocks handed out so far."""
    cursor: Ints
    """Scratch space for `around_all`: a place, a block and a slot for each machine."""


def empty_queues(jobs: int, machines: int) -> Queues:
    splits = jobs // (BLOCK // 2) + 1
    blocks = np.zeros((machines, splits + 1), np.int64)
    blocks[:, 0] = np.arange(machines)
    return Queues(
        entry=np.zeros((machines + splits, 5, BLOCK + 1)),
        job=np.zeros((machines + splits, BLOCK), np.int64),
        size=np.zeros(machines + splits, np.int64),
        blocks=blocks,
        summary=np.zeros((machines, 5, splits + 2)),
        length=np.ones(machines, np.int64),
        used=np.array([machines], np.int64),
        cursor=np.zeros((3, machines), np.int64),
    )


@helper
def _count_at_least(table: Floats, row: int, count: int, priority: float) -> int:
    """How many of a row's first `count` falling priorities are at least `priority`."""
    if count == 0:
        return 0
    base = 0
    while count > 1:
        half = count >> 1
        base += half * int(table[row, PRIORITY, base + half - 1] >= priority)
        count -= half
    return base + int(table[row, PRIORITY, base] >= priority)


@helper
def locate(queues: Queues, machine: int, priority: float) -> tuple[int, int]:
    """The place and slot of a newcomer: behind every job of at least its priority."""
    least = priority / ONE_PLUS_TOLERANCE
    place = _count_at_least(queues.summary, machine, queues.length[machine] - 1, least)
    block = queues.blocks[machine, place]
    return place, _count_at_least(queues.entry, block, queues.size[block], least)


@helper
def around(queues: Queues, machine: int, priority: float) -> tuple[float, float]:
    """The work ahead of a newcomer, and the weight behind it."""
    place, slot = locate(queues, machine, priority)
    return _sums(queues, machine, place, slot)


@helper
def _sums(queues: Queues, machine: int, place: int, slot: int) -> tuple[float, float]:
    block = queues.blocks[machine, place]
    ahead = queues.summary[machine, WORK_BEFORE, place] + queues.entry[block, WORK_BEFORE, slot]
    behind = (
        queues.summary[machine, WEIGHT_FROM, place + 1] + queues.entry[block, WEIGHT_FROM, slot]
    )
    return ahead, behind


@helper
def around_all(queues: Queues, priority: Floats, ahead: Floats, behind: Floats) -> None:
    """`around` for every machine. The searches go in step, so their waits for memory overlap."""
    place = queues.cursor[0]
    block = queues.cursor[1]
    slot = queues.cursor[2]
    longest = 0
    for i in range(len(priority)):
        priority[i] /= ONE_PLUS_TOLERANCE
        place[i] = _count_at_least(queues.summary, i, queues.length[i] - 1, priority[i])
        block[i] = queues.blocks[i, place[i]]
        slot[i] = 0
        longest = max(longest, queues.size[block[i]])
    half = BLOCK // 2
    while half > longest:
        half >>= 1
    while half:
        for i in range(len(priority)):
            is_ahead = queues.entry[block[i], PRIORITY, slot[i] + half - 1] >= priority[i]
            slot[i] += half * int(is_ahead)
        half >>= 1
    for i in range(len(priority)):
        ahead[i], behind[i] = _sums(queues, i, place[i], slot[i])


@helper
def total_work(queues: Queues, machine: int) -> float:
    work: float = queues.summary[machine, WORK_BEFORE, queues.length[machine]]
    return work


@helper
def is_empty(queues: Queues, machine: int) -> bool:
    return bool(queues.size[queues.blocks[machine, 0]] == 0)


@helper
def insert(queues: Queues, machine: int, job: int, work: float, weight: float) -> None:
    """Queue a job by its priority w/p."""
    insert_by(queues, machine, job, work, weight, weight / work)


@helper
def insert_by(
    queues: Queues, machine: int, job: int, work: float, weight: float, priority: float
) -> None:
    """Queue a job behind all those of at least this priority, which must be positive."""
    place, slot = locate(queues, machine, priority)
    block = queues.blocks[machine, place]
    for source in range(queues.size[block] - 1, slot - 1, -1):
        _copy(queues, block, source, block, source + 1)
    queues.job[block, slot] = job
    queues.entry[block, PRIORITY, slot] = priority
    queues.entry[block, WORK, slot] = work
    queues.entry[block, WEIGHT, slot] = weight
    queues.size[block] += 1
    if queues.size[block] == BLOCK:
        _split(queues, machine, place)
    refresh(queues, machine, place)


@helper
def remove(queues: Queues, machine: int, place: int, slot: int) -> None:
    block = queues.blocks[machine, place]
    queues.size[block] -= 1
    for target in range(slot, queues.size[block]):
        _copy(queues, block, target + 1, block, target)
    queues.entry[block, PRIORITY, queues.size[block]] = 0.0
    if queues.size[block] == 0 and queues.length[machine] > 1:
        queues.length[machine] -= 1
        for later in range(place, queues.length[machine]):
            _move_block(queues, machine, later + 1, later)
        place = 0
    refresh(queues, machine, place)


@helper
def refresh(queues: Queues, machine: int, place: int) -> None:
    """Bring the sums up to date after a change to one block."""
    _summarize(queues, machine, place)
    _add_up(queues.summary, machine, queues.length[machine])


@helper
def _summarize(queues: Queues, machine: int, place: int) -> None:
    block = queues.blocks[machine, place]
    size = queues.size[block]
    _add_up(queues.entry, block, size)
    queues.summary[machine, PRIORITY, place] = queues.entry[block, PRIORITY, max(size - 1, 0)]
    queues.summary[machine, WORK, place] = queues.entry[block, WORK_BEFORE, size]
    queues.summary[machine, WEIGHT, place] = queues.entry[block, WEIGHT_FROM, 0]


@helper
def _add_up(table: Floats, row: int, count: int) -> None:
    work = weight = 0.0
    table[row, WEIGHT_FROM, count] = 0.0
    for slot in range(count):
        work += table[row, WORK, slot]
        table[row, WORK_BEFORE, slot + 1] = work
        weight += table[row, WEIGHT, count - 1 - slot]
        table[row, WEIGHT_FROM, count - 1 - slot] = weight


@helper
def _split(queues: Queues, machine: int, place: int) -> None:
    block = queues.blocks[machine, place]
    fresh = queues.used[0]
    half = BLOCK // 2
    queues.used[0] += 1
    for slot in range(half):
        _copy(queues, block, half + slot, fresh, slot)
        queues.entry[block, PRIORITY, half + slot] = 0.0
    queues.size[block] = queues.size[fresh] = half
    for later in range(queues.length[machine], place + 1, -1):
        _move_block(queues, machine, later - 1, later)
    queues.length[machine] += 1
    queues.blocks[machine, place + 1] = fresh
    _summarize(queues, machine, place + 1)


@helper
def _move_block(queues: Queues, machine: int, source: int, target: int) -> None:
    queues.blocks[machine, target] = queues.blocks[machine, source]
    for field in range(WEIGHT + 1):
        queues.summary[machine, field, target] = queues.summary[machine, field, source]


@helper
def _copy(queues: Queues, block: int, slot: int, to_block: int, to_slot: int) -> None:
    queues.job[to_block, to_slot] = queues.job[block, slot]
    for field in range(WEIGHT + 1):
        queues.entry[to_block, field, to_slot] = queues.entry[block, field, slot]
