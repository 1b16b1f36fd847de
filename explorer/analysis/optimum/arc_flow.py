"""The optimum for fixed times, by an integer program in which each machine is a path through time.

A job may also start at the horizon, where it needs no machine. That makes the program a relaxation
for any horizon: its bound always holds, and a schedule that meets the bound is optimal.

The LP's prices tell the least that a schedule with a given start can cost. So the integer program
gets only the most promising starts, and more of them until the others cannot do better.
"""

import math

import numpy as np

from explorer.analysis.bounds import quick_floor
from explorer.analysis.highs import Program
from explorer.analysis.optimum.result import Candidate, Optimum
from explorer.analysis.optimum.units import common_unit
from explorer.analysis.solver import Clock, OutOfReach, solve
from explorer.analysis.starts import Starts, likely_horizon, list_starts
from explorer.model.arrays import Floats
from explorer.model.instance import Instance

_AGREEMENT = 1e-9
_FIRST_STARTS_PER_JOB = 12
_LARGEST_WEIGHT = 1e6


def arc_flow_optimum(instance: Instance, clock: Clock) -> Optimum:
    search = _Search(instance, clock)
    try:
        search.try_horizon()
        while not search.is_done:
            search.widen()
            search.try_horizon()
    except OutOfReach as reason:
        if not search.is_done:
            return search.best.unproven(search.bound, reason)
    return search.best.proven_optimum("an integer program")


class _Search:
    """The best schedule and the best bound so far. The program counts in its own units."""

    def __init__(self, instance: Instance, clock: Clock) -> None:
        self._instance = instance
        self._clock = clock
        weight = instance.weight
        unit = common_unit(np.append(instance.release, instance.cells.mean))
        self._release = (instance.release / unit).round()
        self._mean = (instance.cells.mean / unit).round()
        is_whole = not (weight % 1).any() and weight.max() <= _LARGEST_WEIGHT
        weight_unit = 1.0 if is_whole else float(weight.max()) / _LARGEST_WEIGHT
        self._weight = weight / weight_unit
        self._cost_unit = unit * weight_unit
        self._horizon = likely_horizon(self._release, self._mean)
        self._starts = list_starts(self._release, self._mean, self._horizon)
        self.best = Candidate.greedy(instance)
        self.bound = quick_floor(instance, clock.report).value

    @property
    def is_done(self) -> bool:
        return self.best.cost <= self.bound * (1 + _AGREEMENT)

    def widen(self) -> None:
        self._clock.check()
        self._horizon = math.ceil(self._horizon * 1.5)
        self._starts = list_starts(self._release, self._mean, self._horizon)

    def try_horizon(self) -> None:
        """Work until the optimum is proven or the horizon turns out to be too near."""
        least = self._least_costs()
        self.bound = max(self.bound, float(least.min()))
        rising = np.sort(least)
        count = _FIRST_STARTS_PER_JOB * len(self._weight)
        while not self.is_done:
            kept = least <= min(self.best.cost, rising[min(count, len(least) - 1)])
            kept |= self._starts.time == self._horizon
            others = float(least[~kept].min(initial=math.inf))
            within = self._try_starts(Starts(*(column[kept] for column in self._starts)))
            self.bound = max(self.bound, min(within, others))
            if within <= others:
                return
            count *= 3

    def _least_costs(self) -> Floats:
        """For each start, a cost that no solution with it is below, whatever the prices are."""
        program = self._program(self._starts)
        price = solve(program._replace(binaries=0), self._clock).row_dual
        self._clock.check()
        if price is None:
            raise OutOfReach("the solver did not reach an optimum")
        paid = np.bincount(program.entry_column, program.entry_value * price[program.entry_row])
        reduced = program.cost - paid
        base = math.fsum(price * program.row_low) + reduced[reduced < 0].sum()
        least: Floats = (base + np.maximum(reduced[: program.binaries], 0)) * self._cost_unit
        return least

    def _try_starts(self, starts: Starts) -> float:
        """Look for a better schedule among these starts. Returns the bound for them."""
        program = self._program(starts)
        solution = solve(program, self._clock)
        if solution.x is None:
            return solution.bound * self._cost_unit
        chosen = np.flatnonzero(solution.x[: program.binaries] > 0.5)
        chosen = chosen[np.argsort(starts.job[chosen])]
        # Jobs that start at the horizon take their turns after the others.
        found = Candidate.of(self._instance, starts.machine[chosen], starts.time[chosen])
        if found.cost < self.best.cost:
            self.best = found
        bound = math.fsum(program.cost[chosen]) if solution.optimal else solution.bound
        return bound * self._cost_unit

    def _program(self, starts: Starts) -> Program:
        """Rows: each job starts once; at each machine and time, as many arcs leave as arrive."""
        count, machines = self._mean.shape
        job, machine, time = starts
        horizon = self._horizon
        end = time + self._mean[job, machine]
        idle_machine, idle_time = np.divmod(np.arange(machines * horizon), horizon)
        lane = count + np.append(machine, idle_machine) * horizon
        tail = np.append(time, idle_time)
        head = np.append(np.minimum(end, horizon), idle_time + 1).astype(np.int64)
        leaves = np.flatnonzero(tail < horizon)
        arrives = np.flatnonzero(head < horizon)
        supply = np.append(np.ones(count), idle_time == 0)
        return Program(
            cost=np.append(self._weight[job] * end, np.zeros(len(idle_time))),
            row_low=supply,
            row_high=supply,
            entry_row=np.concatenate([job, (lane + tail)[leaves], (lane + head)[arrives]]),
            entry_column=np.concatenate([np.arange(len(job)), leaves, arrives]),
            entry_value=np.repeat([1.0, -1.0], [len(job) + len(leaves), len(arrives)]),
            binaries=len(job),
        )
