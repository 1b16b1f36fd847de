"""Playing a run again under many seeds. Draw d is the very realization that seed d shows."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from explorer.analysis.lengths import Lengths
from explorer.kernels import Kernel
from explorer.model.arrays import Floats, Ints
from explorer.policies.sequencing import dispatch_one, queues_by_rank, start_next
from explorer.progress import Progress
from explorer.replay.trace import Trace

_SEEDS_AT_ONCE = 2048
_CACHED_TIMES = 2**15
"""A block of this many times stays in the processor's cache."""
_HELD_TIMES = 2**18
_SHORT_QUEUE = 32
"""Up to this many jobs on a machine, NumPy dispatches them without waiting for the compiler."""


class Block(NamedTuple):
    """Some jobs under some seeds. The times have a row a job and a column a seed."""

    jobs: Ints
    seeds: Ints
    start: Floats
    end: Floats


def play(trace: Trace, seeds: range, progress: Progress) -> Iterator[Block]:
    """Blocks that hold each job once for each seed. Pins are ignored."""
    jobs, earliest = trace.schedule.jobs, trace.schedule.plan.earliest
    times, done = Lengths(trace, len(seeds)), 0
    if earliest is None:
        blocks = _dispatched(trace, times, seeds)
    else:
        batches = _batches(seeds, _SEEDS_AT_ONCE)
        blocks = (block for batch in batches for block in _chained(trace, times, earliest, batch))
    for block in blocks:
        progress(done / (len(jobs.machine) * len(seeds)))
        done += block.end.size
        yield block


def _batches(seeds: range, size: int) -> Iterator[Ints]:
    for first in seeds[::size]:
        yield np.arange(first, min(first + size, seeds.stop))


def _chained(trace: Trace, times: Lengths, earliest: Floats, seeds: Ints) -> Iterator[Block]:
    """In the nominal order, each job starts once its time has come and its predecessor ends."""
    order, machine = trace.schedule.nominal.order, trace.schedule.jobs.machine
    opens = np.diff(machine[order], prepend=-1) != 0
    size = _CACHED_TIMES // len(seeds)
    free = idle = np.zeros(len(seeds))
    for first in range(0, len(order), size):
        jobs = order[first : first + size]
        end = times.draw(jobs, seeds)
        start = np.empty_like(end)
        rows = zip(start, end, earliest[jobs].tolist(), opens[first:], strict=False)
        for starts, lengths, not_before, is_first in rows:
            np.maximum(idle if is_first else free, not_before, out=starts)
            free = np.add(starts, lengths, out=lengths)
        yield Block(jobs, seeds, start, end)


def _dispatched(trace: Trace, times: Lengths, seeds: range) -> Iterator[Block]:
    """A free machine starts its available job of least rank, so the order varies."""
    for jobs in queues_by_rank(trace.schedule.jobs, trace.schedule.plan):
        available = trace.schedule.plan.available[jobs]
        dispatch = _dispatch_short if len(jobs) <= _SHORT_QUEUE else _dispatch_long
        for batch in _batches(seeds, min(_SEEDS_AT_ONCE, 1 + _HELD_TIMES // len(jobs))):
            length = times.draw(jobs, batch)
            start = dispatch(available, length)
            yield Block(jobs, batch, start, start + length)


def _dispatch_short(available: Floats, length: Floats) -> Floats:
    draws = np.arange(length.shape[1])
    start = np.empty_like(length)
    free = np.zeros(len(draws))
    waiting = np.ones(length.shape, bool)
    for _ in available:
        job, begins = start_next(available, waiting, free)
        start[job, draws] = begins
        free = begins + length[job, draws]
    return start


def _dispatch_long(available: Floats, length: Floats) -> Floats:
    start, scratch = np.empty(length.T.shape), np.empty((3, len(available)), np.int64)
    by_draw = np.ascontiguousarray(length.T)
    _dispatch_draws.sized(length.size)(available, by_draw, start, scratch[0], scratch[1:])
    return start.T


@Kernel
def _dispatch_draws(
    available: Floats, length: Floats, start: Floats, turns: Ints, heaps: Ints
) -> None:
    for draw in range(len(length)):
        dispatch_one(0, len(available), 0.0, available, length[draw], start[draw], turns, heaps)
