"""The built-in policies again, for a dozen fixed times, with nothing to set up.

`run_policy` is built for long queues, and is far too slow for millions of tiny runs. Whatever the
search reports is run through it all the same.

A candidate is a table with a row a job, in order of arrival. Besides the instance it holds a rival
schedule, whose cost is at least the optimum, so that no step of the search has to solve for that.
"""

import math
from typing import NamedTuple

import numpy as np

from explorer.kernels import helper
from explorer.model.arrays import Floats, Ints
from explorer.policies.alpha_point import ALPHA
from explorer.policies.policy import Policy

HOME, URGENCY, WEIGHT, RELEASE, TIMES = range(5)
"""The rival runs a job on machine HOME, by falling URGENCY × w/p. TIMES is the first machine's."""

SHORTEST, LONGEST, HEAVIEST = 1.0, 1e4, 1e6
MARGIN = 1e-6
"""By this share a job is made dearer at home than elsewhere."""

_LIST, _TIME, _PRINTED, _EAGER, _ALPHA, _FASTEST, _LOAD = range(7)
_RULES = {
    "greedy-list": _LIST,
    "greedy-time": _TIME,
    "greedy-time-2020": _PRINTED,
    "greedy-eager": _EAGER,
    "alpha-point": _ALPHA,
    "fastest-machine": _FASTEST,
    "least-loaded": _LOAD,
}
_AVAILABLE, _RANK, _LENGTH, _START, _PLANNED, _LEFT = range(6)


class Bench(NamedTuple):
    """A policy, and scratch space to run it in."""

    rule: int
    c: float
    machine: Ints
    """By job."""
    column: Floats
    """By field and job."""


def bench_for(policy: Policy, jobs: int) -> Bench:
    return Bench(_RULES[policy.name], policy.c, np.zeros(jobs, np.int64), np.zeros((6, jobs)))


@helper
def policy_cost(bench: Bench, table: Floats) -> float:
    """On the way, raise each job's time at home, if that makes the policy send it elsewhere."""
    count, machines = table.shape[0], table.shape[1] - TIMES
    for job in range(count):
        home, chosen, least = int(table[job, HOME]), -1, math.inf
        for machine in range(machines):
            if machine != home and table[job, TIMES + machine] < math.inf:
                cost = _assignment_cost(bench, table, job, machine)
                if cost < least:
                    chosen, least = machine, cost
        cost = _steer(bench, table, job, least) if chosen >= 0 else 0.0
        if cost < least or (cost == least and home < chosen):
            chosen = home
        _put(bench, table, job, chosen)
        _dispatch(bench, table, job + 1, chosen, False)
        for other in range(job + 1):
            if bench.machine[other] == chosen:
                bench.column[_PLANNED, other] = bench.column[_START, other]
    if bench.rule == _EAGER:
        for job in range(count):
            bench.column[_AVAILABLE, job] = table[job, RELEASE]
    total = 0.0
    for machine in range(machines):
        if bench.rule == _ALPHA:
            _run_virtually(bench, table, count, machine, math.inf)
        total += _dispatch(bench, table, count, machine, False)
    return total


@helper
def rival_cost(bench: Bench, table: Floats) -> float:
    count, total = table.shape[0], 0.0
    for job in range(count):
        _put(bench, table, job, int(table[job, HOME]))
        bench.column[_AVAILABLE, job] = table[job, RELEASE]
        bench.column[_RANK, job] *= table[job, URGENCY]
    for machine in range(table.shape[1] - TIMES):
        total += _dispatch(bench, table, count, machine, True)
    return total


@helper
def _steer(bench: Bench, table: Floats, job: int, elsewhere: float) -> float:
    """The job's cost at home, after raising it above `elsewhere` if a longer time can."""
    home = int(table[job, HOME])
    before, first = table[job, TIMES + home], 0.0
    for attempt in range(12):
        cost, time = _assignment_cost(bench, table, job, home), table[job, TIMES + home]
        if cost > elsewhere:
            return cost
        if attempt == 0:
            first = cost
        if cost <= 0 or time >= LONGEST:
            break
        table[job, TIMES + home] = min(LONGEST, time * (elsewhere / cost + MARGIN) ** 1.5**attempt)
    table[job, TIMES + home] = before
    return first


@helper
def _assignment_cost(bench: Bench, table: Floats, job: int, machine: int) -> float:
    rule, column = bench.rule, bench.column
    weight, release = table[job, WEIGHT], table[job, RELEASE]
    time: float = table[job, TIMES + machine]
    if rule == _FASTEST:
        return time
    _put(bench, table, job, machine)
    cost = 0.0
    if rule == _PRINTED:
        _dispatch(bench, table, job + 1, machine, False)
        cost = weight * (column[_START, job] + time)
    elif rule == _ALPHA:
        _run_virtually(bench, table, job, machine, release)
        cost = weight * (release + time)
    elif rule == _LIST:
        cost = weight * time
    elif rule != _LOAD:
        cost = weight * ((1 + 1 / bench.c) * column[_AVAILABLE, job] + time)
    for other in range(job):
        if bench.machine[other] == machine:
            start, length = column[_PLANNED, other], column[_LENGTH, other]
            if rule == _PRINTED:
                cost += table[other, WEIGHT] * (column[_START, other] - start)
            elif rule == _LOAD:
                cost += min(length, max(0.0, start + length - release))
            else:
                left = column[_LEFT, other] / length if rule == _ALPHA else int(start >= release)
                cost += left * min(weight * length, time * table[other, WEIGHT])
    return cost


@helper
def _put(bench: Bench, table: Floats, job: int, machine: int) -> None:
    time = table[job, TIMES + machine]
    bench.machine[job] = machine
    bench.column[_LENGTH, job] = time
    bench.column[_RANK, job] = table[job, WEIGHT] / time
    bench.column[_AVAILABLE, job] = max(table[job, RELEASE], bench.c * time)


@helper
def _dispatch(bench: Bench, table: Floats, count: int, machine: int, patient: bool) -> float:
    """Run a machine's share of the first `count` jobs by rank, and return their cost.

    A `patient` machine waits for the job of highest rank, even while another is available.
    """
    column, waiting, clock, total = bench.column, 0, 0.0, 0.0
    for job in range(count):
        if bench.machine[job] == machine:
            column[_START, job] = -1.0
            waiting += 1
    for _ in range(waiting):
        best, soonest = 0, math.inf
        for job in range(count):
            if bench.machine[job] == machine and column[_START, job] < 0:
                ready = clock if patient else max(clock, column[_AVAILABLE, job])
                if ready < soonest or (
                    ready == soonest and column[_RANK, job] > column[_RANK, best]
                ):
                    best, soonest = job, ready
        column[_START, best] = max(clock, column[_AVAILABLE, best])
        clock = column[_START, best] + column[_LENGTH, best]
        total += table[best, WEIGHT] * clock
    return total


@helper
def _run_virtually(bench: Bench, table: Floats, count: int, machine: int, until: float) -> None:
    """Run preemptively to `until`. At the very end, hold and rank each job by its α-point."""
    column, clock = bench.column, 0.0
    for job in range(count):
        column[_LEFT, job] = column[_LENGTH, job] if bench.machine[job] == machine else 0.0
    while clock < until:
        best, stop = -1, until
        for job in range(count):
            if column[_LEFT, job] > 0:
                if table[job, RELEASE] > clock:
                    stop = min(stop, table[job, RELEASE])
                elif best < 0 or column[_RANK, job] > column[_RANK, best]:
                    best = job
        if best >= 0:
            end = clock + column[_LEFT, best]
            point = end - (1 - ALPHA) * column[_LENGTH, best]
            stop = min(stop, end)
            column[_LEFT, best] = end - stop
            if clock < point <= stop:
                column[_AVAILABLE, best] = point
        clock = stop
    for job in range(count):
        if until == math.inf and bench.machine[job] == machine:
            column[_RANK, job] = -column[_AVAILABLE, job]
