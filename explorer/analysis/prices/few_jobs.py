"""One draw's least penalised cost for a few jobs, by dynamic programming over sets of jobs.

Starts and lengths are rounded down to a fine grid, and each start gets the least cost within its
step. Any real schedule stays feasible and gets no dearer, so the result is a floor.
"""

import math

import numpy as np

from explorer.analysis.prices.grid import GridCells
from explorer.kernels import Kernel, helper
from explorer.model.arrays import Floats, Ints

_FINER = 4
_MOST_WORK = 8_000_000
"""This allows about nine jobs on three machines."""


def set_work(cells: GridCells) -> int:
    """The rounds of the inner loop that `least_cost` takes, or 0 if they are too many to try."""
    work = _FINER * cells.running.size << len(cells.firsts) - 1
    return work if work <= _MOST_WORK else 0


def least_cost(cells: GridCells, cost: Floats, length: Floats) -> float:
    """`cost` is by cell and edge, and linear in between. Jobs may overlap after the last edge."""
    slots = cost.shape[1] - 1
    within = cost[:, :-1, None] + np.diff(cost)[:, :, None] * (np.arange(_FINER) / _FINER)
    fine = np.column_stack([within.reshape(len(cost), -1), cost[:, -1]])
    fine[:, :-1] = np.minimum(fine[:, :-1], fine[:, 1:])
    first = np.floor(np.minimum(cells.release, slots) * _FINER)
    fine[np.arange(fine.shape[1]) < first[:, None]] = math.inf
    steps = (np.minimum(length, slots) * _FINER).astype(np.int64)
    sets = 1 << len(cells.firsts)
    best = np.full(sets, math.inf)
    best[0] = 0.0
    table = np.zeros((sets, fine.shape[1]))
    for machine in np.unique(cells.machine).tolist():
        own = cells.machine == machine
        _add_machine.compiled(1 << cells.job[own], fine[own], steps[own], table, best)
    return float(best[-1])


@Kernel
def _add_machine(bit: Ints, cost: Floats, steps: Ints, table: Floats, best: Floats) -> None:
    """Lower each set's `best` cost by letting one more machine run a part of it."""
    for jobs in range(1, len(best)):
        _sequence(jobs, bit, cost, steps, table)
    for jobs in range(len(best) - 1, 0, -1):
        here = jobs
        while here:
            best[jobs] = min(best[jobs], table[here, 0] + best[jobs ^ here])
            here = (here - 1) & jobs


@helper
def _sequence(jobs: int, bit: Ints, cost: Floats, steps: Ints, table: Floats) -> None:
    """Fill in the set's least cost on the machine from each step on, given the smaller sets'."""
    row = table[jobs]
    last = len(row) - 1
    for step in range(last + 1):
        row[step] = math.inf
    for cell in range(len(bit)):
        if jobs & bit[cell]:
            rest = table[jobs ^ bit[cell]]
            own = cost[cell]
            later = rest[steps[cell] :]
            for step in range(len(later)):
                row[step] = min(row[step], own[step] + later[step])
            for step in range(len(later), last + 1):
                row[step] = min(row[step], own[step] + rest[last])
    for step in range(last - 1, -1, -1):
        row[step] = min(row[step], row[step + 1])
