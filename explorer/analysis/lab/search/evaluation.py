"""The cost of a candidate under a policy, and under its own reference schedule.

A candidate is a table with a row a job, in order of arrival. Besides the instance it holds a
reference schedule, whose cost is at least the optimum, so that no step has to solve for that.

The policies' own code is built for long queues, and is slow for millions of tiny runs. So
`fast_cost` holds the built-in ones again, for a dozen fixed times. Any other policy gets
`plain_cost`. Whatever the search reports is run by the policy's own code.
"""

import math
from typing import NamedTuple

import numpy as np

from explorer.kernels import helper
from explorer.model.arrays import Floats, Ints
from explorer.model.instance import BY_POLICY
from explorer.policies.alpha_point import ALPHA, AlphaPoint
from explorer.policies.fastest_machine import FastestMachine
from explorer.policies.greedy_eager import GreedyEager
from explorer.policies.greedy_list import GreedyList
from explorer.policies.greedy_time import GreedyTime
from explorer.policies.greedy_time_2020 import GreedyTime2020
from explorer.policies.least_loaded import LeastLoaded
from explorer.policies.policy import Policy
from explorer.policies.sequencing import Placed
from explorer.policies.shop import Arrivals
from explorer.progress import silent

HOME, URGENCY, WEIGHT, RELEASE, TIMES = range(5)
"""A candidate's columns. The reference schedule runs a job on machine HOME, by falling
URGENCY × w/p. The times on the machines begin at TIMES."""

SHORTEST = 1.0
LONGEST = 1e4
HEAVIEST = 1e6
"""The range of a candidate's times, and its largest weight. The least weight is 1."""
MARGIN = 1e-6
"""By this share a job is made dearer at home than elsewhere."""
_STEERING_ATTEMPTS = 12
_STEERING_GROWTH = 1.5
"""A cost may grow slower than the time, so each attempt overshoots by this power more."""

_LIST, _TIME, _PRINTED, _EAGER, _ALPHA, _FASTEST, _LOAD, _OTHER = range(8)
_RULES: dict[type[Policy], int] = {
    GreedyList: _LIST,
    GreedyTime: _TIME,
    GreedyTime2020: _PRINTED,
    GreedyEager: _EAGER,
    AlphaPoint: _ALPHA,
    FastestMachine: _FASTEST,
    LeastLoaded: _LOAD,
}
"""By exact class, since a subclass may schedule otherwise."""
_AVAILABLE, _PRIORITY, _LENGTH, _START, _PLANNED, _LEFT = range(6)


class Evaluator(NamedTuple):
    """A policy, and scratch space to run it in."""

    rule: int
    c: float
    machine: Ints
    """By job."""
    column: Floats
    """By field and job."""


def evaluator_for(policy: Policy, jobs: int) -> Evaluator:
    rule = _RULES.get(type(policy), _OTHER)
    return Evaluator(rule, float(policy.c), np.zeros(jobs, np.int64), np.zeros((6, jobs)))


def has_fast_cost(policy: Policy) -> bool:
    return type(policy) in _RULES


def plain_cost(policy: Policy, table: Floats) -> float:
    """The nominal cost, by the policy's own code."""
    count = len(table)
    weight = table[:, WEIGHT].copy()
    release = table[:, RELEASE].copy()
    mean = table[:, TIMES:].copy()
    arrivals = Arrivals(weight, release, mean, np.full(count, BY_POLICY), np.zeros(mean.shape))
    machine = policy.assign(arrivals, silent).machine
    jobs = Placed(machine, weight, release, mean[np.arange(count), machine])
    return float(weight @ policy.plan(jobs, policy.ranks(jobs, np.zeros(count))).nominal.end)


@helper
def fast_cost(evaluator: Evaluator, table: Floats) -> float:
    """The nominal cost under a built-in policy.

    On the way it raises each job's time at home, if that makes the policy send it elsewhere.
    """
    count = table.shape[0]
    machines = table.shape[1] - TIMES
    for job in range(count):
        home = int(table[job, HOME])
        chosen = -1
        least = math.inf
        for machine in range(machines):
            if machine != home and table[job, TIMES + machine] < math.inf:
                cost = _assignment_cost(evaluator, table, job, machine)
                if cost < least:
                    chosen = machine
                    least = cost
        cost = _steer(evaluator, table, job, least) if chosen >= 0 else 0.0
        if cost < least or (cost == least and home < chosen):
            chosen = home
        _put(evaluator, table, job, chosen)
        _dispatch(evaluator, table, job + 1, chosen, False)
        for other in range(job + 1):
            if evaluator.machine[other] == chosen:
                evaluator.column[_PLANNED, other] = evaluator.column[_START, other]
    if evaluator.rule == _EAGER:
        for job in range(count):
            evaluator.column[_AVAILABLE, job] = table[job, RELEASE]
    total = 0.0
    for machine in range(machines):
        if evaluator.rule == _ALPHA:
            _run_virtually(evaluator, table, count, machine, math.inf)
        total += _dispatch(evaluator, table, count, machine, False)
    return total


@helper
def reference_cost(evaluator: Evaluator, table: Floats) -> float:
    """The cost of the candidate's reference schedule, which is at least the optimum."""
    count = table.shape[0]
    total = 0.0
    for job in range(count):
        _put(evaluator, table, job, int(table[job, HOME]))
        evaluator.column[_AVAILABLE, job] = table[job, RELEASE]
        evaluator.column[_PRIORITY, job] *= table[job, URGENCY]
    for machine in range(table.shape[1] - TIMES):
        total += _dispatch(evaluator, table, count, machine, True)
    return total


@helper
def _steer(evaluator: Evaluator, table: Floats, job: int, elsewhere: float) -> float:
    """The job's cost at home, after raising it above `elsewhere` if a longer time can."""
    home = int(table[job, HOME])
    before = table[job, TIMES + home]
    first = 0.0
    for attempt in range(_STEERING_ATTEMPTS):
        cost = _assignment_cost(evaluator, table, job, home)
        time = table[job, TIMES + home]
        if cost > elsewhere:
            return cost
        if attempt == 0:
            first = cost
        if cost <= 0 or time >= LONGEST:
            break
        stretch = (elsewhere / cost + MARGIN) ** (_STEERING_GROWTH**attempt)
        table[job, TIMES + home] = min(LONGEST, time * stretch)
    table[job, TIMES + home] = before
    return first


@helper
def _assignment_cost(evaluator: Evaluator, table: Floats, job: int, machine: int) -> float:
    rule = evaluator.rule
    column = evaluator.column
    weight = table[job, WEIGHT]
    release = table[job, RELEASE]
    time: float = table[job, TIMES + machine]
    if rule == _FASTEST:
        return time
    _put(evaluator, table, job, machine)
    cost = 0.0
    if rule == _PRINTED:
        _dispatch(evaluator, table, job + 1, machine, False)
        cost = weight * (column[_START, job] + time)
    elif rule == _ALPHA:
        _run_virtually(evaluator, table, job, machine, release)
        cost = weight * (release + time)
    elif rule == _LIST:
        cost = weight * time
    elif rule != _LOAD:
        cost = weight * ((1 + 1 / evaluator.c) * column[_AVAILABLE, job] + time)
    for other in range(job):
        if evaluator.machine[other] == machine:
            start = column[_PLANNED, other]
            length = column[_LENGTH, other]
            if rule == _PRINTED:
                cost += table[other, WEIGHT] * (column[_START, other] - start)
            elif rule == _LOAD:
                cost += min(length, max(0.0, start + length - release))
            else:
                left = column[_LEFT, other] / length if rule == _ALPHA else int(start >= release)
                cost += left * min(weight * length, time * table[other, WEIGHT])
    return cost


@helper
def _put(evaluator: Evaluator, table: Floats, job: int, machine: int) -> None:
    time = table[job, TIMES + machine]
    evaluator.machine[job] = machine
    evaluator.column[_LENGTH, job] = time
    evaluator.column[_PRIORITY, job] = table[job, WEIGHT] / time
    evaluator.column[_AVAILABLE, job] = max(table[job, RELEASE], evaluator.c * time)


@helper
def _dispatch(
    evaluator: Evaluator, table: Floats, count: int, machine: int, patient: bool
) -> float:
    """Run a machine's share of the first `count` jobs by priority, and return their cost.

    A `patient` machine waits for the job of highest priority, even while another is available.
    Sorting the jobs for `dispatch_one` instead would halve the speed of a search on four jobs.
    """
    column = evaluator.column
    waiting = 0
    clock = 0.0
    total = 0.0
    for job in range(count):
        if evaluator.machine[job] == machine:
            column[_START, job] = -1.0
            waiting += 1
    for _ in range(waiting):
        best = 0
        soonest = math.inf
        for job in range(count):
            if evaluator.machine[job] == machine and column[_START, job] < 0:
                ready = clock if patient else max(clock, column[_AVAILABLE, job])
                if ready < soonest or (
                    ready == soonest and column[_PRIORITY, job] > column[_PRIORITY, best]
                ):
                    best = job
                    soonest = ready
        column[_START, best] = max(clock, column[_AVAILABLE, best])
        clock = column[_START, best] + column[_LENGTH, best]
        total += table[best, WEIGHT] * clock
    return total


@helper
def _run_virtually(
    evaluator: Evaluator, table: Floats, count: int, machine: int, until: float
) -> None:
    """Run preemptively to `until`. At the very end, hold and order each job by its α-point."""
    column = evaluator.column
    clock = 0.0
    for job in range(count):
        column[_LEFT, job] = column[_LENGTH, job] if evaluator.machine[job] == machine else 0.0
    while clock < until:
        best = -1
        stop = until
        for job in range(count):
            if column[_LEFT, job] > 0:
                if table[job, RELEASE] > clock:
                    stop = min(stop, table[job, RELEASE])
                elif best < 0 or column[_PRIORITY, job] > column[_PRIORITY, best]:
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
        if until == math.inf and evaluator.machine[job] == machine:
            column[_PRIORITY, job] = -column[_AVAILABLE, job]
