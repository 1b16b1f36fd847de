"""The optimum for fixed times, by an integer program in which each machine is a path through time.

A job may also start at the horizon, where it needs no machine. That makes the program a relaxation
for any horizon: its bound always holds, and a schedule that meets the bound is optimal.
"""

import math
from dataclasses import replace

import numpy as np

from explorer.analysis.highs import Program
from explorer.analysis.optimum.result import Optimum
from explorer.analysis.optimum.units import common_unit
from explorer.analysis.relaxation import relax
from explorer.analysis.solver import Clock, OutOfReach, solve
from explorer.analysis.starts import Starts, likely_horizon, list_starts
from explorer.model.arrays import Floats
from explorer.model.instance import BY_POLICY, Instance
from explorer.model.numbers import short_text
from explorer.policies.greedy_eager import GreedyEager
from explorer.replay.trace import run_policy

_HOW = "by an integer program"
_AGREEMENT = 1e-9


def arc_flow_optimum(instance: Instance, clock: Clock) -> Optimum:
    unit = common_unit(np.append(instance.release, instance.cells.mean))
    release, mean = (instance.release / unit).round(), (instance.cells.mean / unit).round()
    whole = not (instance.weight % 1).any() and instance.weight.max() <= 1e6
    weight_unit = 1.0 if whole else instance.weight.max() / 1e6
    horizon = likely_horizon(release, mean)
    starts = list_starts(release, mean, horizon)
    best, bound = _greedy(instance), relax(instance, progress=lambda _: clock.left()).lower
    try:
        while True:
            solution = solve(_program(instance.weight / weight_unit, mean, starts, horizon), clock)
            bound = max(bound, solution.bound * unit * weight_unit)
            if solution.x is not None:
                best = min(best, _schedule(instance, starts, solution.x), key=_cost)
            if _cost(best) <= bound * (1 + _AGREEMENT):
                return best
            horizon = math.ceil(horizon * 1.5)
            clock.check()
            starts = list_starts(release, mean, horizon)
    except OutOfReach as reason:
        span = f"{short_text(bound, 6)} and {short_text(_cost(best), 6)}"
        note = f"The optimum lies between {span}, but is not proven: {reason}."
        return replace(best, proven=False, bound=bound, note=note)


def _cost(found: Optimum) -> float:
    return found.value or math.inf


def _greedy(instance: Instance) -> Optimum:
    """A schedule to show in case the solver finds none in time."""
    free = replace(instance, placed=np.full(len(instance.jobs), BY_POLICY))
    trace = run_policy(free, GreedyEager())
    machine, start = trace.schedule.jobs.machine, trace.schedule.nominal.start
    return Optimum.of_schedule(instance, machine[trace.arrival_of], start[trace.arrival_of], _HOW)


def _program(weight: Floats, mean: Floats, starts: Starts, horizon: int) -> Program:
    """Rows: each job starts once; at each machine and time, as many arcs leave as arrive."""
    (count, machines), (job, machine, time) = mean.shape, starts
    end = time + mean[job, machine]
    idle_machine, idle_time = np.divmod(np.arange(machines * horizon), horizon)
    lane = count + np.append(machine, idle_machine) * horizon
    tail = np.append(time, idle_time)
    head = np.append(np.minimum(end, horizon), idle_time + 1).astype(np.int64)
    leaves, arrives = np.flatnonzero(tail < horizon), np.flatnonzero(head < horizon)
    supply = np.append(np.ones(count), idle_time == 0)
    return Program(
        cost=np.append(weight[job] * end, np.zeros(len(idle_time))),
        row_low=supply,
        row_high=supply,
        entry_row=np.concatenate([job, (lane + tail)[leaves], (lane + head)[arrives]]),
        entry_column=np.concatenate([np.arange(len(job)), leaves, arrives]),
        entry_value=np.repeat([1.0, -1.0], [len(job) + len(leaves), len(arrives)]),
        binaries=len(job),
    )


def _schedule(instance: Instance, starts: Starts, x: Floats) -> Optimum:
    """Jobs that start at the horizon take their turns after the others."""
    chosen, count = x[: len(starts.job)] > 0.5, len(instance.jobs)
    machine, turn = instance.cells.mean.argmin(axis=1), np.full(count, np.inf)
    machine[starts.job[chosen]], turn[starts.job[chosen]] = (
        starts.machine[chosen],
        starts.time[chosen],
    )
    return Optimum.of_schedule(instance, machine, turn, _HOW)
