"""Playing a run again under many seeds. Draw d is the very realization that seed d shows."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from explorer.analysis.lengths import Lengths
from explorer.kernels import Kernel, helper
from explorer.model.arrays import Flags, Floats, Ints
from explorer.policies.sequencing import dispatch_one, queues_by_rank, start_next
from explorer.progress import Progress
from explorer.replay.trace import Trace

_SEEDS_AT_ONCE = 2048
_PLAYED_TIMES = 2**15
"""A block of this many times stays in the processor's cache."""
_ADDED_TIMES = 2**17
"""Machine code is so quick that it takes larger blocks to outweigh the calls."""
_HELD_TIMES = 2**18
"""A machine whose order varies plays all its jobs at once, under as many seeds as fill this."""
_NUMPY_SECONDS_A_TIME = 5e-9
_SHORT_QUEUE = 32
"""Up to this many jobs on a machine, NumPy dispatches them without waiting for the compiler."""


class Block(NamedTuple):
    """Some jobs under some seeds. The times have a row a job and a column a seed."""

    jobs: Ints
    seeds: Ints
    start: Floats
    end: Floats


class Totals(NamedTuple):
    """What Monte Carlo keeps of many draws. A delay is a start less the nominal start."""

    costs: Floats
    """The total cost under each seed."""
    delays: Floats
    """For each job, the sum of its delays."""
    squares: Floats
    """For each job, the sum of the squares of its delays."""


class _Order(NamedTuple):
    """A plan in which jobs keep their nominal order. The columns are by arrival."""

    opens_machine: Flags
    earliest: Floats
    nominal_start: Floats
    weight: Floats


def play(trace: Trace, seeds: range, progress: Progress) -> Iterator[Block]:
    """Blocks that hold each job once for each seed. Pins are ignored."""
    lengths = Lengths(trace, len(seeds))
    order = _fixed_order(trace)
    blocks = _chained(trace, order, lengths, seeds) if order else _dispatched(trace, lengths, seeds)
    done = 0
    for block in blocks:
        progress(done / (len(trace.rows) * len(seeds)))
        done += block.end.size
        yield block


def add_up(trace: Trace, seeds: range, progress: Progress) -> Totals:
    """The totals of what `play` gives. For a fixed order they are found without keeping it."""
    count = len(trace.rows)
    totals = Totals(np.zeros(len(seeds)), np.zeros(count), np.zeros(count))
    order = _fixed_order(trace)
    if order is None:
        for block in play(trace, seeds, progress):
            weight = trace.schedule.jobs.weight[block.jobs]
            totals.costs[block.seeds - seeds.start] += np.einsum("j,js->s", weight, block.end)
            _add_delays(block.jobs, block.start, trace.schedule.nominal.start, totals)
        return totals
    lengths = Lengths(trace, len(seeds))
    add = _add_chain.instead_of(_add_chain_with_numpy, count * len(seeds) * _NUMPY_SECONDS_A_TIME)
    done = 0
    progress(0.0)
    for batch in _batches(seeds, _SEEDS_AT_ONCE):
        part = totals._replace(costs=totals.costs[batch[0] - seeds.start :][: len(batch)])
        free = np.zeros(len(batch))
        for jobs in _in_nominal_order(trace, _ADDED_TIMES // len(batch)):
            add(order, jobs, lengths.draw(jobs, batch), free, part)
            done += len(jobs) * len(batch)
            progress(done / (count * len(seeds)))
    return totals


def _fixed_order(trace: Trace) -> _Order | None:
    """None if the order depends on the draw."""
    jobs = trace.schedule.jobs
    plan = trace.schedule.plan
    if plan.earliest is None:
        return None
    opens_machine = np.empty(len(jobs.machine), bool)
    opens_machine[plan.nominal.order] = np.diff(jobs.machine[plan.nominal.order], prepend=-1) != 0
    return _Order(opens_machine, plan.earliest, plan.nominal.start, jobs.weight)


def _batches(seeds: range, size: int) -> Iterator[Ints]:
    for first in seeds[::size]:
        yield np.arange(first, min(first + size, seeds.stop))


def _in_nominal_order(trace: Trace, size: int) -> list[Ints]:
    order = trace.schedule.nominal.order
    return [order[first : first + size] for first in range(0, len(order), size)]


def _chained(trace: Trace, order: _Order, lengths: Lengths, seeds: range) -> Iterator[Block]:
    for batch in _batches(seeds, _SEEDS_AT_ONCE):
        free = np.zeros(len(batch))
        for jobs in _in_nominal_order(trace, _PLAYED_TIMES // len(batch)):
            end = lengths.draw(jobs, batch)
            yield Block(jobs, batch, _chain(order, jobs, end, free), end)


def _chain(order: _Order, jobs: Ints, times: Floats, free: Floats) -> Floats:
    """Return the starts: a job starts once its time has come and its predecessor has ended.

    `times` holds the lengths and becomes the ends. `free` is when the machine is free under each
    seed, and is moved on.
    """
    start = np.empty_like(times)
    before = free
    for row, job in enumerate(jobs.tolist()):
        np.maximum(0.0 if order.opens_machine[job] else before, order.earliest[job], out=start[row])
        before = np.add(start[row], times[row], out=times[row])
    free[:] = before
    return start


def _add_delays(jobs: Ints, start: Floats, nominal_start: Floats, totals: Totals) -> None:
    delay = start - nominal_start[jobs, None]
    totals.delays[jobs] += np.einsum("js->j", delay)
    totals.squares[jobs] += np.einsum("js,js->j", delay, delay)


def _add_chain_with_numpy(
    order: _Order, jobs: Ints, times: Floats, free: Floats, totals: Totals
) -> None:
    _add_delays(jobs, _chain(order, jobs, times, free), order.nominal_start, totals)
    times *= order.weight[jobs, None]
    costs = totals.costs
    for weighted_end in times:  # Job by job, so that the sum is rounded as in `_add_chain`.
        costs += weighted_end


@Kernel
def _add_chain(order: _Order, jobs: Ints, times: Floats, free: Floats, totals: Totals) -> None:
    """Add these jobs to the totals, whose `costs` are for the same seeds as `free`."""
    costs = totals.costs
    for row, job in enumerate(jobs):
        if order.opens_machine[job]:
            free[:] = 0.0
        earliest = order.earliest[job]
        nominal_start = order.nominal_start[job]
        weight = order.weight[job]
        line = times[row]
        for seed in range(len(free)):
            start = max(free[seed], earliest)
            end = start + line[seed]
            free[seed] = end
            costs[seed] += end * weight
            line[seed] = start - nominal_start
        delays, squares = _sum_and_squares(line)
        totals.delays[job] += delays
        totals.squares[job] += squares


@helper
def _sum_and_squares(values: Floats) -> tuple[float, float]:
    """Four at a time, so that each addition need not wait for the one before."""
    total = squares = 0.0
    fours = len(values) // 4
    for four in range(fours):
        a = values[4 * four]
        b = values[4 * four + 1]
        c = values[4 * four + 2]
        d = values[4 * four + 3]
        total += (a + b) + (c + d)
        squares += (a * a + b * b) + (c * c + d * d)
    for value in values[4 * fours :]:
        total += value
        squares += value * value
    return total, squares


def _dispatched(trace: Trace, lengths: Lengths, seeds: range) -> Iterator[Block]:
    """A free machine starts its available job of least rank, so the order varies."""
    work = 2 * len(trace.rows) * len(seeds)
    for jobs in queues_by_rank(trace.schedule.jobs, trace.schedule.plan):
        available = trace.schedule.plan.available[jobs]
        for batch in _batches(seeds, min(_SEEDS_AT_ONCE, 1 + _HELD_TIMES // len(jobs))):
            length = lengths.draw(jobs, batch)
            if len(jobs) <= _SHORT_QUEUE:
                start = _dispatch_short(available, length)
            else:
                start = _dispatch_long(available, length, work)
            yield Block(jobs, batch, start, start + length)


def _dispatch_short(available: Floats, length: Floats) -> Floats:
    """The starts, turn by turn for all draws at once."""
    draws = np.arange(length.shape[1])
    start = np.empty_like(length)
    free = np.zeros(len(draws))
    waiting = np.ones(length.shape, bool)
    for _ in available:
        job, begins = start_next(available, waiting, free)
        start[job, draws] = begins
        free = begins + length[job, draws]
    return start


def _dispatch_long(available: Floats, length: Floats, work: int) -> Floats:
    """The starts, draw by draw. `work` is that of all blocks together."""
    start = np.empty(length.T.shape)
    scratch = np.empty((3, len(available)), np.int64)
    by_draw = np.ascontiguousarray(length.T)
    _dispatch_draws.sized(work)(available, by_draw, start, scratch[0], scratch[1:])
    return start.T


@Kernel
def _dispatch_draws(
    available: Floats, length: Floats, start: Floats, turns: Ints, heaps: Ints
) -> None:
    for draw in range(len(length)):
        dispatch_one(0, len(available), 0.0, available, length[draw], start[draw], turns, heaps)
