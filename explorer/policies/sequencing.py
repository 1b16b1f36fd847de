"""Turning an assignment into start times.

`dispatch_one` is the rule that a free machine starts its best available job. Three loops repeat it
for speed, and are tested against it: `start_next` takes one turn in many scenarios at once, the
shop applies it while jobs are still arriving, and the search has it without heaps for a dozen jobs.
"""

import itertools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from explorer.kernels import Kernel, helper
from explorer.model.arrays import ONE_PLUS_TOLERANCE, Flags, Floats, Ints, levels


class Placed(NamedTuple):
    """Jobs that have their machines, in order of arrival."""

    machine: Ints
    weight: Floats
    release: Floats
    mean: Floats


class Timetable(NamedTuple):
    """When each job runs. The columns are in order of arrival."""

    start: Floats
    end: Floats
    order: Ints
    """The jobs machine by machine, in the order that they run."""


@dataclass(frozen=True, eq=False)
class Plan:
    """What a policy settles before any time is drawn."""

    nominal: Timetable
    available: Floats
    """The time before which the policy holds each job back in the nominal schedule."""
    earliest: Floats | None
    """Each job starts at the later of this and its predecessor's end, in the nominal order.
    None if the order itself depends on the draw."""
    rank: Floats
    """Of its available jobs, a free machine starts the one of least rank."""


def rank_levels(rank: Floats) -> Ints:
    """Whole numbers from 0 to below 2 × len(rank), in the order of `rank`. Ties share one."""
    size = levels(np.abs(rank))
    return np.where(rank < 0, len(rank) - 1 - size, len(rank) + size)


def by_rank(machine: Ints, rank: Floats) -> Ints:
    """The jobs machine by machine, by rising rank and then by arrival."""
    count = len(machine)
    return np.argsort((machine * 2 * count + rank_levels(rank)) * count + np.arange(count))


def queues_by_rank(jobs: Placed, plan: Plan) -> list[Ints]:
    """The jobs of each machine that has any, in the order in which the policy prefers them."""
    order = by_rank(jobs.machine, plan.rank)
    bounds = itertools.pairwise(machine_bounds(jobs.machine))
    return [order[first:last] for first, last in bounds if first < last]


def machine_bounds(machine: Ints) -> Ints:
    """Where the machines begin in a machine-by-machine order, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(np.bincount(machine))])


def dispatch(machine: Ints, rank: Floats, available: Floats, length: Floats) -> Timetable:
    """A free machine starts its available job of least rank."""
    order = by_rank(machine, rank)
    count = len(length)
    ranked_start = np.empty(count)
    turns = np.empty(count, np.int64)
    _dispatch_machines.sized(count * 4)(
        machine_bounds(machine),
        available[order],
        length[order],
        ranked_start,
        turns,
        np.empty((2, count), np.int64),
    )
    start = np.empty(count)
    start[order] = ranked_start
    return Timetable(start, start + length, order[turns])


def start_next(available: Floats, waiting: Flags, free: Floats) -> tuple[Ints, Floats]:
    """One turn of `dispatch` on one machine, in many scenarios at once.

    The jobs are numbered by rank. `waiting` has a row a job and a column a scenario, and `free` is
    when the machine is free in each. Returns the job that each scenario starts and when, and takes
    those jobs out of `waiting`.
    """
    held_until = np.where(waiting, available[:, None], np.inf)
    now = np.maximum(free, held_until.min(axis=0))
    job = np.argmax(held_until <= now * ONE_PLUS_TOLERANCE, axis=0)
    waiting[job, np.arange(len(free))] = False
    return job, np.maximum(now, available[job])


def chain(machine: Ints, order: Ints, earliest: Floats, length: Floats) -> Timetable:
    """Each job starts at the later of its earliest start and its predecessor's end."""
    start = np.empty(len(order))
    _chain.sized(len(order) * 4)(machine, order, earliest, length, start)
    return Timetable(start, start + length, order)


def held_since(jobs: Placed, timetable: Timetable) -> Floats:
    """For each job, when the forced idleness before it began; its start if there is none.

    A machine is idle by force while it runs nothing although a job of its own has arrived.
    """
    order = timetable.order
    machine = jobs.machine[order]
    # Of a job and those after it on its machine, the first to arrive has the lowest number.
    offset = machine * len(order)
    first_to_arrive = np.minimum.accumulate((offset + order)[::-1])[::-1] - offset
    free_at = np.where(np.diff(machine, prepend=-1) == 0, np.roll(timetable.end[order], 1), 0.0)
    since = np.empty(len(order))
    since[order] = np.maximum(jobs.release[first_to_arrive], free_at)
    return np.where(since * ONE_PLUS_TOLERANCE < timetable.start, since, timetable.start)


@Kernel
def _chain(machine: Ints, order: Ints, earliest: Floats, length: Floats, start: Floats) -> None:
    current = -1
    end = 0.0
    for job in order:
        if machine[job] != current:
            current = machine[job]
            end = 0.0
        start[job] = max(end, earliest[job])
        end = start[job] + length[job]


@Kernel
def _dispatch_machines(
    bounds: Ints, available: Floats, length: Floats, start: Floats, turns: Ints, heaps: Ints
) -> None:
    for machine in range(len(bounds) - 1):
        first = bounds[machine]
        last = bounds[machine + 1]
        dispatch_one(first, last, 0.0, available, length, start, turns, heaps)


@helper
def dispatch_one(
    first: int,
    last: int,
    time: float,
    available: Floats,
    length: Floats,
    start: Floats,
    turns: Ints,
    heaps: Ints,
) -> None:
    """Run the jobs `first` to `last`, numbered by rank, on a machine that is free at `time`.

    Fills in `start`, and `turns` with the jobs as they run. `heaps` is two rows of scratch space.
    """
    held = heaps[0]  # Not yet available, soonest first.
    ready = heaps[1]  # Available, least rank first.
    held_count = ready_count = 0
    for job in range(first, last):
        if available[job] > time * ONE_PLUS_TOLERANCE:
            _push(held, held_count, job, available, True)
            held_count += 1
        else:  # Rising numbers already form a heap.
            ready[ready_count] = job
            ready_count += 1
    for turn in range(first, last):
        if ready_count == 0:
            time = max(time, available[held[0]])
        while held_count and available[held[0]] <= time * ONE_PLUS_TOLERANCE:
            _push(ready, ready_count, _pop(held, held_count, available, True), available, False)
            held_count -= 1
            ready_count += 1
        job = _pop(ready, ready_count, available, False)
        ready_count -= 1
        turns[turn] = job
        start[job] = max(time, available[job])
        time = start[job] + length[job]


@helper
def _precedes(one: int, other: int, available: Floats, by_time: bool) -> bool:
    return bool(available[one] < available[other]) if by_time else one < other


@helper
def _push(heap: Ints, count: int, job: int, available: Floats, by_time: bool) -> None:
    while count and _precedes(job, heap[(count - 1) >> 1], available, by_time):
        heap[count] = heap[(count - 1) >> 1]
        count = (count - 1) >> 1
    heap[count] = job


@helper
def _pop(heap: Ints, count: int, available: Floats, by_time: bool) -> int:
    top: int = heap[0]
    count -= 1
    job = heap[count]
    hole = 0
    child = 1
    while child < count:
        if child + 1 < count:
            child += int(_precedes(heap[child + 1], heap[child], available, by_time))
        if not _precedes(heap[child], job, available, by_time):
            break
        heap[hole] = heap[child]
        hole = child
        child = 2 * child + 1
    heap[hole] = job
    return top
