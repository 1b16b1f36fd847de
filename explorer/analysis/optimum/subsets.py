"""The optimum of a few jobs with any fixed times, by dynamic programming over sets of jobs."""

import math
from typing import NamedTuple

import numpy as np

from explorer.analysis.bounds import quick_floor
from explorer.analysis.optimum.result import Candidate, Optimum
from explorer.analysis.solver import Clock, OutOfReach
from explorer.model.arrays import Floats, Ints
from explorer.model.instance import Instance

_MAX_JOBS = 14
_MAX_SETS = 100_000
"""Over all machines."""


class _Sequence(NamedTuple):
    """Jobs on one machine, as the last one and those before it."""

    end: float
    cost: float
    last: int
    before: "_Sequence | None"


def fits_subsets(instance: Instance) -> bool:
    count = len(instance.jobs)
    return count <= _MAX_JOBS and len(instance.machines) << count <= _MAX_SETS


def subset_optimum(instance: Instance, clock: Clock) -> Optimum:
    try:
        return _best_schedule(instance, clock).proven_optimum(
            "dynamic programming over sets of jobs"
        )
    except OutOfReach as reason:
        return Candidate.greedy(instance).unproven(quick_floor(instance).value, reason)


def _best_schedule(instance: Instance, clock: Clock) -> Candidate:
    """A set of jobs is a bit mask."""
    count, machines = instance.cells.mean.shape
    sequences = [_best_sequences(instance, machine, clock) for machine in range(machines)]
    costs = [np.array([best.cost if best else math.inf for best in own]) for own in sequences]
    machine = np.zeros(count, np.int64)
    turn = np.zeros(count)
    for index, jobs in enumerate(_best_split(costs, count, clock)):
        sequence = sequences[index][jobs]
        for place in range(jobs.bit_count(), 0, -1):
            assert sequence
            machine[sequence.last] = index
            turn[sequence.last] = place
            sequence = sequence.before
    return Candidate.of(instance, machine, turn)


def _best_sequences(instance: Instance, machine: int, clock: Clock) -> list[_Sequence | None]:
    """For each set, its cheapest order. On the way, an order counts if it ends sooner, too."""
    columns = instance.weight, instance.release, instance.cells.mean[:, machine]
    jobs = [job for job in enumerate(np.transpose(columns).tolist()) if job[1][2] < math.inf]
    fronts = [[_Sequence(0.0, 0.0, -1, None)]]
    for members in range(1, 1 << len(instance.jobs)):
        if members % 256 == 0:
            clock.check()
        options = []
        for job, (weight, release, mean) in jobs:
            if members >> job & 1:
                for before in fronts[members ^ 1 << job]:
                    end = max(before.end, release) + mean
                    options.append((end, before.cost + weight * end, job, before))
        front: list[_Sequence] = []
        for option in sorted(options, key=lambda option: option[:2]):
            if not front or option[1] < front[-1].cost * (1 - 1e-15):
                front.append(_Sequence(*option))
        fronts.append(front)
    return [front[-1] if front else None for front in fronts]


def _best_split(costs: list[Floats], count: int, clock: Clock) -> list[int]:
    """Each machine's set, given the cost of every set on every machine."""
    everything = np.arange(1 << count)
    totals = [costs[0]]
    if len(costs) > 2:
        own, rest = _disjoint_pairs(count)
        for cost in costs[1:-1]:
            clock.check()
            total = np.full(len(cost), np.inf)
            np.minimum.at(total, own | rest, cost[own] + totals[-1][rest])
            totals.append(total)
    left = int(everything[-1])
    split = []
    for machine in range(len(costs) - 1, 0, -1):
        parts = everything[everything & ~left == 0]
        split.append(
            int(parts[np.argmin(costs[machine][parts] + totals[machine - 1][left ^ parts])])
        )
        left ^= split[-1]
    return [left, *reversed(split)]


def _disjoint_pairs(count: int) -> tuple[Ints, Ints]:
    one = other = np.zeros(1, np.int64)
    for job in range(count):
        one = np.concatenate([one, one | 1 << job, one])
        other = np.concatenate([other, other, other | 1 << job])
    return one, other
