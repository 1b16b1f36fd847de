"""Penalised hindsight: a floor for each draw, whose mean over the draws is at most OPT.

A scheduler that knows the draw pays w (t + p) for a start at t, and a penalty: what the job was
expected to pay at some prices, less what it does pay. Between the edges of slots the penalty is
interpolated. Its mean is 0 for any policy that cannot see the draw, so the least penalised cost has
a mean of at most OPT. That least cost is bounded from below by further prices for the one draw,
and for a few jobs also by dynamic programming.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from explorer.analysis.prices.draws import CellDraws, Deadline
from explorer.analysis.prices.few_jobs import least_cost, set_work
from explorer.analysis.prices.grid import GridCells, correlate
from explorer.kernels import Kernel, helper
from explorer.model.arrays import Floats, Ints
from explorer.progress import Progress, part

_STEPS = 150
_LEARNING_STEPS = 50
_FIRST_STEP = 0.1
_LAST_STEP = 0.002
_LEARNING_RATE = 3.5
"""This and the steps are in units of the mean weight."""
_MOMENTUM = 0.8
_MOST_EXCESS = 2.0
_BATCH = 8
_FEWEST_DRAWS = 40
_MOST_DRAWS = 2_400
_MOST_LESSONS = 1_600
_WORK = 30_000_000
"""The draws × cells × slots that the estimate aims at."""
_SET_WORK = 3_000_000_000
"""The most rounds of the program over sets, on all draws together."""


def hindsight_floors(
    cells: GridCells, prices: Floats, draws: CellDraws, deadline: Deadline, progress: Progress
) -> Floats:
    """A floor for each of some draws, in slots. The penalty is learnt on other draws before."""
    count = min(max(_WORK // cells.running.size, _FEWEST_DRAWS), _MOST_DRAWS)
    lessons = draws.batches(
        min(2 * count, _MOST_LESSONS), _BATCH, deadline, part(progress, 0, 0.35)
    )
    hindsight = Hindsight(cells, _learnt_penalty(cells, prices, lessons), prices)
    count = min(count, _SET_WORK // max(1, set_work(cells)))
    batches = draws.batches(count, _BATCH, deadline, part(progress, 0.35, 1))
    return np.array([hindsight.floor(lengths) for batch in batches for lengths in batch])


def _learnt_penalty(cells: GridCells, prices: Floats, batches: Iterable[Floats]) -> Floats:
    """Each cell's own prices for the penalty, by stochastic gradient ascent from `prices`.

    The mean floor is concave in them. Its gradient is the expected less the actual use of a slot.
    That has mean 0 at the starts of earlier draws, so taking those off removes nothing but noise.
    """
    slots = prices.shape[1]
    rate = _LEARNING_RATE * cells.mean_weight / _BATCH
    penalty = prices[cells.machine]
    average = penalty.copy()
    usual = np.zeros((len(penalty), slots + 1))
    for number, batch in enumerate(batches):
        hindsight = Hindsight(cells, penalty, prices)
        spectra = np.zeros(usual.shape, np.complex128)
        for lengths in batch:
            _, cell, start = hindsight.solve(lengths, _LEARNING_STEPS)
            unusual = -usual
            unusual[cell, start.round().astype(np.int64)] += 1
            surprise = cells.running - np.clip(lengths[:, None] - np.arange(slots), 0, 1)
            spectra += np.fft.rfft(unusual, 2 * slots) * np.fft.rfft(surprise, 2 * slots)
            usual += unusual / min(_BATCH * number + 1, 50)
        penalty += np.fft.irfft(spectra)[:, :slots] * rate / math.sqrt(1 + number / 5)
        average += (penalty - average) * 3 / (number + 3)
    return average


class Solved(NamedTuple):
    """One draw's floor, and by job the cell and start that were cheapest at the last prices."""

    floor: float
    cell: Ints
    start: Floats


class _Draw(NamedTuple):
    """One draw's problem. The tables have a row for each cell and a column for each edge."""

    firsts: Ints
    """Where each job's cells begin, and where the last one's end."""
    machine: Ints
    release: Floats
    length: Floats
    cost: Floats
    """The penalised cost of a start."""
    least_later: Floats
    """The least `cost` from each edge on."""


class _Ascent(NamedTuple):
    """The search for a draw's prices. A table has a row for each machine."""

    prices: Floats
    paid: Floats
    """The integral of the prices up to each edge, and flat for as long again."""
    load_change: Floats
    velocity: Floats
    cell: Ints
    """By job, like `start`."""
    start: Floats


class Hindsight:
    """The penalised problems of one instance.

    `penalty` has prices of any sign by cell and slot. A draw's search starts from `prices`.
    """

    def __init__(self, cells: GridCells, penalty: Floats, prices: Floats) -> None:
        self._cells = cells
        self._prices = prices
        self._firsts = np.append(cells.firsts, len(penalty))
        slots = prices.shape[1]
        paid = np.pad(penalty, ((0, 0), (1, slots + 1))).cumsum(axis=1)
        self._paid_from = np.lib.stride_tricks.sliding_window_view(paid, slots + 2, axis=1)
        beyond = cells.weight * np.maximum(0, cells.release - slots)
        expected = correlate(cells.running, penalty, np.arange(len(penalty)))
        self._known = cells.own_costs() + beyond[:, None] + expected + paid[:, : slots + 1]

    def floor(self, lengths: Floats) -> float:
        """The highest floor that we can find for a draw that gives the cells these lengths."""
        priced = self.solve(lengths).floor
        if not set_work(self._cells):
            return priced
        return max(priced, least_cost(self._cells, self._costs(lengths), lengths))

    def _costs(self, lengths: Floats) -> Floats:
        """The penalised cost by cell and edge."""
        length = np.minimum(lengths, self._prices.shape[1])
        whole = length.astype(np.int64)
        at_end = self._paid_from[np.arange(len(whole)), whole]
        costs: Floats = self._known - at_end[:, :-1] - (length - whole)[:, None] * np.diff(at_end)
        return costs

    def solve(self, lengths: Floats, steps: int = _STEPS) -> Solved:
        """The floor that prices give for this draw."""
        cells = self._cells
        machines, slots = self._prices.shape
        length = np.minimum(lengths, slots)
        cost = self._costs(lengths)
        least_later = np.minimum.accumulate(cost[:, ::-1], axis=1)[:, ::-1].copy()
        release = np.minimum(cells.release, slots)
        draw = _Draw(self._firsts, cells.machine, release, length, cost, least_later)
        paid, load_change, velocity = np.zeros((3, machines, 2 * slots + 3))
        cell = np.zeros(len(self._firsts) - 1, np.int64)
        start = np.zeros(len(cell))
        search = _Ascent(self._prices.copy(), paid, load_change, velocity, cell, start)
        decay = (_LAST_STEP / _FIRST_STEP) ** (1 / steps)
        sizes = _FIRST_STEP * cells.mean_weight * decay ** np.arange(steps)
        return Solved(_best_floor.compiled(draw, search, sizes), cell, start)


@Kernel
def _best_floor(draw: _Draw, search: _Ascent, step_sizes: Floats) -> float:
    """Subgradient ascent on the prices. Every step gives a floor; this returns the highest."""
    prices, paid, load_change, velocity, _, _ = search
    machines, slots = prices.shape
    best = -math.inf
    for size in step_sizes:
        value = 0.0
        for machine in range(machines):
            for slot in range(slots):
                paid[machine, slot + 1] = paid[machine, slot] + prices[machine, slot]
            for edge in range(slots + 1, paid.shape[1]):
                paid[machine, edge] = paid[machine, slots]
            value -= paid[machine, slots]
        for job in range(len(search.cell)):
            value += _start_cheapest(draw, search, job)
        best = max(best, value)
        for machine in range(machines):
            excess = -1.0
            for slot in range(slots):
                excess += load_change[machine, slot]
                load_change[machine, slot] = 0.0
                moved = _MOMENTUM * velocity[machine, slot] + size * min(excess, _MOST_EXCESS)
                velocity[machine, slot] = max(moved, -prices[machine, slot])
                prices[machine, slot] += velocity[machine, slot]
    return best


@helper
def _start_cheapest(draw: _Draw, search: _Ascent, job: int) -> float:
    """Enter the job's cheapest start in the load, and return its cost with its payment.

    The cost is linear but where the job starts or ends on an edge, so those starts are enough.
    """
    slots = search.prices.shape[1]
    least = math.inf
    best_cell = 0
    best_start = 0.0
    for cell in range(draw.firsts[job], draw.firsts[job + 1]):
        cost = draw.cost[cell]
        paid = search.paid[draw.machine[cell]]
        release = draw.release[cell]
        length = draw.length[cell]
        first = min(int(release), slots - 1)
        whole = int(length)
        rest = length - whole
        if draw.least_later[cell, first] >= least:
            continue
        total = _at(cost, first, release) - _at(paid, first, release)
        total += _at(paid, int(release + length), release + length)
        if total < least:
            least = total
            best_cell = cell
            best_start = release
        before = cost[first] - paid[first]
        for edge in range(first + 1, slots + 1):
            if draw.least_later[cell, edge - 1] >= least:
                break
            here = cost[edge] - paid[edge]
            end = paid[edge + whole]
            total = here + rest * (before - here) + end
            if total < least and edge - rest >= release:
                least = total
                best_cell = cell
                best_start = edge - rest
            total = here + end + rest * (paid[edge + whole + 1] - end)
            if total < least:
                least = total
                best_cell = cell
                best_start = float(edge)
            before = here
    search.cell[job] = best_cell
    search.start[job] = best_start
    changes = search.load_change[draw.machine[best_cell]]
    _add_from(changes, best_start, 1.0)
    _add_from(changes, best_start + draw.length[best_cell], -1.0)
    return least


@helper
def _at(values: Floats, slot: int, time: float) -> float:
    return float(values[slot] + (time - slot) * (values[slot + 1] - values[slot]))


@helper
def _add_from(changes: Floats, time: float, amount: float) -> None:
    slot = int(time)
    changes[slot] += amount * (slot + 1 - time)
    changes[slot + 1] += amount * (time - slot)
