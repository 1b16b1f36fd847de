"""Simulated annealing over candidates."""

import math

import numpy as np

from explorer.analysis.lab.search.evaluation import (
    HEAVIEST,
    HOME,
    LONGEST,
    RELEASE,
    SHORTEST,
    TIMES,
    URGENCY,
    WEIGHT,
    Bench,
    bench_for,
    policy_cost,
    rival_cost,
)
from explorer.kernels import Kernel, helper
from explorer.model.arrays import Floats
from explorer.policies.policy import Policy

COLD = 2e-5
"""The last temperature: the share of the ratio that a step may typically lose."""
STAGES = 40
_NOW, _TRIAL, _BEST = range(3)
_W, _R, _HOME, _AWAY = 1, 2, 4, 8
_P = _HOME | _AWAY
_SCALED = (_W, _R, _HOME, _P, _P | _R) * 2 + (_AWAY, _AWAY | _R, _P | _W, _P | _R | _W)
"""The numbers that a move scales together: weight, release, and time at home, away or both."""


def random_candidate(policy: Policy, jobs: int, machines: int, rng: np.random.Generator) -> Floats:
    """Two machines a job are enough for any worst case: the policy's and the optimum's."""
    table, rows = np.full((jobs, TIMES + machines), np.inf), np.arange(jobs)
    home, other = rng.integers(machines, size=(2, jobs))
    table[:, HOME], table[:, URGENCY] = home, 1.0
    table[:, WEIGHT] = rng.integers(100, 3000, jobs)
    table[:, RELEASE] = np.sort(rng.integers(1, 300, jobs)) * policy.uses_releases
    table[rows, TIMES + home], table[rows, TIMES + other] = rng.integers(30, 300, (2, jobs))
    return table


def anneal(
    policy: Policy, start: Floats, steps: int, heat: float, rng: np.random.Generator
) -> tuple[float, Floats]:
    """The best candidate met while cooling from `heat`, after its ratio to its rival."""
    bench, tables = bench_for(policy, len(start)), np.array([start] * 3)
    walk, best = _walk.sized(steps), 0.0
    for temperature in np.geomspace(heat, COLD, STAGES).tolist():
        best = walk(bench, tables, rng.random((steps // STAGES, 8)), temperature, best)
    return best, tables[_BEST]


def assess(policy: Policy, table: Floats) -> tuple[float, Floats]:
    """A candidate's ratio to its rival, and the candidate as `policy_cost` leaves it."""
    bench, tables = bench_for(policy, len(table)), np.array([table] * 3)
    # A walk of one step only evaluates, and a second kernel would double the time to compile.
    return _walk.sized(1)(bench, tables, np.zeros((1, 8)), COLD, 0.0), tables[_BEST]


@Kernel
def _walk(bench: Bench, tables: Floats, draws: Floats, temperature: float, best: float) -> float:
    """Take a step for each row of uniform draws, and return the best ratio so far."""
    now, trial, ratio = tables[_NOW], tables[_TRIAL], 0.0
    for step in range(len(draws)):
        _copy(now, trial)
        if step:
            _change(trial, draws[step])
        tried = policy_cost(bench, trial) / rival_cost(bench, trial)
        if tried >= ratio * (1 + temperature * math.log(1 - draws[step, 7])):
            ratio, now, trial = tried, trial, now
            if ratio > best:
                best = ratio
                _copy(now, tables[_BEST])
    _copy(now, trial)
    return best


@helper
def _change(table: Floats, draw: Floats) -> None:
    """Scale some numbers, reorder the rival or the arrivals, clone a job, or move one."""
    count, machines = table.shape[0], table.shape[1] - TIMES
    move, job, other = draw[0], int(draw[1] * count), int(draw[2] * count)
    factor = math.exp((2 * draw[3] - 1) * 3 * 1e-4 ** (draw[4] * draw[5]))
    if move < 0.78:
        # One job, a pair, or all from one on.
        scope = int(draw[6] * 5)
        for row in range(count):
            if row == job or (scope == 0 and row == other) or (scope == 1 and row > job):
                _scale(table, row, _SCALED[int(move / 0.78 * len(_SCALED))], factor)
    elif move < 0.82:
        table[job, URGENCY] = math.exp(10 * draw[3] - 5) if draw[4] < 0.5 else 1.0
    elif move < 0.86:
        table[job, RELEASE] = table[other, RELEASE] * factor
        if table[job, RELEASE] == 0:
            _swap(table, job, other)
    else:
        if move < 0.92:
            for field in range(table.shape[1]):
                table[job, field] = table[other, field]
            _scale(table, job, _SCALED[int(draw[6] * len(_SCALED))], factor)
        if move > 0.88:
            _rewire(table, job, int(draw[4] * machines), int(draw[5] * machines))
    for row in range(1, count):
        while row and table[row, RELEASE] < table[row - 1, RELEASE]:
            _swap(table, row, row - 1)
            row -= 1


@helper
def _scale(table: Floats, job: int, fields: int, factor: float) -> None:
    if fields & _W:
        table[job, WEIGHT] = min(max(table[job, WEIGHT] * factor, 1.0), HEAVIEST)
    if fields & _R and table[job, RELEASE]:
        table[job, RELEASE] = min(max(table[job, RELEASE] * factor, 0.01), LONGEST)
    for machine in range(table.shape[1] - TIMES):
        time = table[job, TIMES + machine]
        if time < math.inf and fields & (_HOME if machine == table[job, HOME] else _AWAY):
            table[job, TIMES + machine] = min(max(time * factor, SHORTEST), LONGEST)


@helper
def _rewire(table: Floats, job: int, home: int, away: int) -> None:
    """Move a job's two times to other machines. If these are the same, it has no choice left."""
    at_home = elsewhere = table[job, TIMES + int(table[job, HOME])]
    for machine in range(table.shape[1] - TIMES):
        if machine != table[job, HOME] and table[job, TIMES + machine] < math.inf:
            elsewhere = table[job, TIMES + machine]
        table[job, TIMES + machine] = math.inf
    table[job, TIMES + away] = elsewhere
    table[job, TIMES + home] = at_home
    table[job, HOME] = home


@helper
def _swap(table: Floats, one: int, other: int) -> None:
    for field in range(table.shape[1]):
        table[one, field], table[other, field] = table[other, field], table[one, field]


@helper
def _copy(source: Floats, target: Floats) -> None:
    for job in range(source.shape[0]):
        for field in range(source.shape[1]):
            target[job, field] = source[job, field]
