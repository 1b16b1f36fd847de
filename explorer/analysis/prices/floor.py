"""The price floor: with a price λ ≥ 0 on each machine's time, whose integral is Λ,

    OPT ≥ Σ_jobs min over machines and starts t ≥ r of [w (t + p) + E Λ(t + P) − Λ(t)] − Σ Λ(∞).

The jobs of a machine never overlap, so together they pay at most its Λ(∞).
"""

import hashlib
import math
import time
from typing import NamedTuple

import numpy as np

from explorer.analysis.prices.ascent import ROUNDS, rising_prices
from explorer.analysis.prices.grid import Grid, GridCells, choose_grid, grid_cells
from explorer.model.arrays import Floats
from explorer.model.instance import Instance
from explorer.policies.greedy_eager import GreedyEager
from explorer.progress import Progress, part, silent
from explorer.replay.trace import Trace, run_policy

MAX_JOBS = 500
MAX_CELLS = 5_000

_REMEMBERED = 128
_FINER = 4
_ROUNDING = 1e-11
"""Well above the relative error of the transforms and of the distributions' closed forms."""


class Prices(NamedTuple):
    """Prices on the machines' time, and the floor that they prove."""

    grid: Grid
    by_slot: Floats
    """A row for each machine."""
    floor: float
    timed_out: bool
    """Whether the time limit stopped the search. The floor holds all the same."""


_recent: dict[object, Prices] = {}
"""The window asks about the same jobs from several panels, and again under each policy."""


def is_too_large(instance: Instance) -> bool:
    """Whether prices would gain too little for the time that they take."""
    return len(instance.jobs) > MAX_JOBS or bool(instance.cells.eligible.sum() > MAX_CELLS)


def best_prices(
    instance: Instance, progress: Progress = silent, time_limit: float = math.inf
) -> Prices | None:
    """As `find_prices`, but remembered. None for a lone job, or if it `is_too_large`."""
    cells = instance.cells
    if len(instance.jobs) < 2 or is_too_large(instance):
        return None
    columns = (instance.weight, instance.release, cells.mean, cells.shape)
    digest = hashlib.blake2b(b"".join(column.tobytes() for column in columns)).digest()
    key = cells.shapes, cells.mean.shape, digest
    prices = _recent.get(key) or find_prices(instance, progress, time_limit)
    if len(_recent) >= _REMEMBERED:
        _recent.clear()
    if not prices.timed_out:
        _recent[key] = prices
    return prices


def find_prices(
    instance: Instance, progress: Progress = silent, time_limit: float = math.inf
) -> Prices:
    """Search for prices, and certify them. The instance must have a job."""
    deadline = time.monotonic() + time_limit
    fair = run_policy(instance.untouched(), GreedyEager(), part(progress, 0, 0.02))
    grid = choose_grid(instance, fair.schedule.nominal.end[fair.arrival_of])
    cells = all_cells(instance, grid, part(progress, 0.02, 0.1))
    prices = _waiting_weight(fair, grid)
    rounds = rising_prices(cells, prices)
    done = 0
    while done < ROUNDS and time.monotonic() < deadline:
        progress(0.1 + 0.8 * done / ROUNDS)
        prices = next(rounds)
        done += 1
    floor = certify(instance, grid, cells, prices, part(progress, 0.9, 1))
    return Prices(grid, prices, floor, done < ROUNDS)


def all_cells(instance: Instance, grid: Grid, progress: Progress = silent) -> GridCells:
    job, machine = np.nonzero(instance.cells.eligible)
    return grid_cells(instance, grid, job, machine, progress)


def _waiting_weight(trace: Trace, grid: Grid) -> Floats:
    """A first guess: a slot costs the weight that waits for it in a nominal schedule."""
    jobs = trace.schedule.jobs
    middles = grid.origin + (np.arange(grid.slots) + 0.5) * grid.slot
    waits = (jobs.release[:, None] <= middles) & (middles < trace.schedule.nominal.start[:, None])
    weight = np.zeros((len(trace.instance.machines), grid.slots))
    np.add.at(weight, jobs.machine, waits * jobs.weight[:, None])
    return weight


def certify(
    instance: Instance, grid: Grid, cells: GridCells, prices: Floats, progress: Progress = silent
) -> float:
    """The floor of any prices ≥ 0, with the minimum taken over all real starts.

    The cells that could be their job's cheapest are looked at again, on a finer grid.
    """
    least, attained = _least_costs(cells, prices)
    close = least <= np.minimum.reduceat(attained, cells.firsts)[cells.job]
    finer = grid_cells(
        instance, grid.finer(_FINER), cells.job[close], cells.machine[close], progress
    )
    least[close] = _least_costs(finer, prices.repeat(_FINER, axis=1))[0] / _FINER
    paid = math.fsum(np.minimum.reduceat(least, cells.firsts))
    value = paid * (1 - _ROUNDING) - float(prices.sum()) * (1 + _ROUNDING)
    return grid.cost(instance, max(0.0, value)) * (1 - _ROUNDING)


def _least_costs(cells: GridCells, prices: Floats) -> tuple[Floats, Floats]:
    """By cell: a number below its cost at every start from its release on, and one near above."""
    own = cells.own_costs()
    slots = prices.shape[1]
    rows = np.arange(len(own))
    release = np.minimum(cells.release, slots)
    slot = np.minimum(release.astype(np.int64), slots - 1)
    costs = own + cells.payments(prices)
    for values in (own, costs):
        values[rows, slot] += (release - slot) * (values[rows, slot + 1] - values[rows, slot])
    chords = np.minimum(costs[:, :-1], costs[:, 1:])
    error = _ROUNDING * (1 + cells.mean) * prices.sum(axis=1)[cells.machine]
    lowest = np.maximum(own[:, :-1], chords - cells.sag(prices) - error[:, None])
    released = np.arange(slots) >= slot[:, None]
    beyond = cells.weight * (cells.release - release)
    least = lowest.min(axis=1, where=released, initial=np.inf) + beyond
    return least, chords.min(axis=1, where=released, initial=np.inf) + beyond
