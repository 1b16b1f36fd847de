"""Simulated annealing over candidates."""

import math
from collections.abc import Callable
from functools import partial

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
    Evaluator,
    evaluator_for,
    fast_cost,
    has_fast_cost,
    plain_cost,
    reference_cost,
)
from explorer.kernels import Kernel, helper
from explorer.model.arrays import Floats
from explorer.policies.policy import Policy
from explorer.progress import Progress, silent

COLD = 2e-5
"""The last temperature: the share of the ratio that a step may typically lose."""
STAGES = 40
_WORK_PER_STEP = 5
"""In rounds of an ordinary kernel."""

_FIRST_WEIGHTS = (100, 3000)
_FIRST_RELEASES = (1, 300)
_FIRST_TIMES = (30, 300)
"""The ranges of a random candidate, which leave room to move both ways."""
_EARLIEST_RELEASE = 0.01

_NOW, _TRIAL, _BEST = range(3)
"""The three candidates of a walk."""
_MOVE, _JOB, _OTHER_JOB, _DIRECTION, _FIRST_CHOICE, _SECOND_CHOICE, _SCOPE, _ACCEPTANCE = range(8)
"""What each of a step's uniform draws decides."""
_DRAWS_PER_STEP = _ACCEPTANCE + 1

# The move is the first whose threshold the draw is below; above them all, a job is moved.
_SCALE = 0.78
_REORDER_REFERENCE = 0.82
_REORDER_ARRIVALS = 0.86
_CLONE = 0.88
_CLONE_AND_MOVE = 0.92

_LARGEST_LOG_STEP = 3.0
_FINEST_STEP = 1e-4
"""As a share of the largest. Worst cases sit just beside a tie, so fine steps matter."""
_LARGEST_LOG_URGENCY = 5.0
_PAIR_SHARE = 0.2
_TAIL_SHARE = 0.2
"""How often a scaling takes in a second job, and how often all the later jobs."""

_W, _R, _HOME, _AWAY = (1 << bit for bit in range(4))
_P = _HOME | _AWAY
_SCALED = (_W, _R, _HOME, _P, _P | _R) * 2 + (_AWAY, _AWAY | _R, _P | _W, _P | _R | _W)
"""The numbers that a move scales together: weight, release, and time at home, away or both."""


def random_candidate(policy: Policy, jobs: int, machines: int, rng: np.random.Generator) -> Floats:
    """Each job can run on at most two machines: one for the policy and one for the optimum."""
    table = np.full((jobs, TIMES + machines), np.inf)
    rows = np.arange(jobs)
    home, other = rng.integers(machines, size=(2, jobs))
    table[:, HOME] = home
    table[:, URGENCY] = 1.0
    table[:, WEIGHT] = rng.integers(*_FIRST_WEIGHTS, jobs)
    table[:, RELEASE] = np.sort(rng.integers(*_FIRST_RELEASES, jobs)) * policy.uses_releases
    times = rng.integers(*_FIRST_TIMES, (2, jobs))
    table[rows, TIMES + home] = times[0]
    table[rows, TIMES + other] = times[1]
    return table


def anneal(
    policy: Policy,
    start: Floats,
    steps: int,
    heat: float,
    rng: np.random.Generator,
    progress: Progress = silent,
) -> tuple[float, Floats]:
    """Cool from `heat`, and return (ratio, candidate) for the best candidate found.

    The ratio is the policy's cost over that of the candidate's reference schedule.
    """
    walk = _walk_for(policy, len(start), steps)
    tables = np.array([start] * 3)
    best = 0.0
    for stage, temperature in enumerate(np.geomspace(heat, COLD, STAGES).tolist()):
        progress(stage / STAGES)
        best = walk(tables, rng.random((steps // STAGES, _DRAWS_PER_STEP)), temperature, best)
    return best, tables[_BEST]


def assess(policy: Policy, table: Floats) -> tuple[float, Floats]:
    """Return (ratio, candidate), with the candidate as its evaluation leaves it."""
    tables = np.array([table] * 3)
    # A walk of one step only evaluates, and a second kernel would double the time to compile.
    walk = _walk_for(policy, len(table), 1)
    return walk(tables, np.zeros((1, _DRAWS_PER_STEP)), COLD, 0.0), tables[_BEST]


def _walk_for(policy: Policy, jobs: int, steps: int) -> Callable[..., float]:
    evaluator = evaluator_for(policy, jobs)
    if has_fast_cost(policy):
        return partial(_walk.sized(steps * _WORK_PER_STEP), evaluator)
    return partial(_plain_walk, policy, evaluator)


@Kernel
def _walk(
    evaluator: Evaluator, tables: Floats, draws: Floats, temperature: float, best: float
) -> float:
    """Take a step for each row of uniform draws, and return the best ratio so far."""
    trial = tables[_TRIAL]
    ratio = 0.0
    for step in range(len(draws)):
        _propose(tables, draws, step)
        tried = fast_cost(evaluator, trial) / reference_cost(evaluator, trial)
        ratio, best = _judge(tables, tried, ratio, best, temperature, draws[step, _ACCEPTANCE])
    return best


def _plain_walk(
    policy: Policy,
    evaluator: Evaluator,
    tables: Floats,
    draws: Floats,
    temperature: float,
    best: float,
) -> float:
    """`_walk` for a policy that compiled code cannot call."""
    trial = tables[_TRIAL]
    ratio = 0.0
    for step in range(len(draws)):
        _propose(tables, draws, step)
        tried = plain_cost(policy, trial) / reference_cost(evaluator, trial)
        ratio, best = _judge(tables, tried, ratio, best, temperature, draws[step, _ACCEPTANCE])
    return best


@helper
def _propose(tables: Floats, draws: Floats, step: int) -> None:
    """Fill in the trial candidate. Step 0 tries the present one unchanged, to learn its ratio."""
    _copy(tables[_NOW], tables[_TRIAL])
    if step:
        _change(tables[_TRIAL], draws[step])


@helper
def _judge(
    tables: Floats, tried: float, ratio: float, best: float, temperature: float, draw: float
) -> tuple[float, float]:
    """Accept the trial or not, by the Metropolis rule. Returns the present and the best ratio."""
    if tried > best:
        _copy(tables[_TRIAL], tables[_BEST])
        best = tried
    if tried >= ratio * (1 + temperature * math.log(1 - draw)):
        _copy(tables[_TRIAL], tables[_NOW])
        ratio = tried
    return ratio, best


@helper
def _change(table: Floats, draw: Floats) -> None:
    """Scale some numbers, reorder the reference or the arrivals, clone a job, or move one."""
    count = table.shape[0]
    machines = table.shape[1] - TIMES
    move = draw[_MOVE]
    job = int(draw[_JOB] * count)
    other = int(draw[_OTHER_JOB] * count)
    direction = 2 * draw[_DIRECTION] - 1
    first = draw[_FIRST_CHOICE]
    second = draw[_SECOND_CHOICE]
    factor = math.exp(direction * _LARGEST_LOG_STEP * _FINEST_STEP ** (first * second))
    if move < _SCALE:
        is_pair = draw[_SCOPE] < _PAIR_SHARE
        is_tail = not is_pair and draw[_SCOPE] < _PAIR_SHARE + _TAIL_SHARE
        for row in range(count):
            if row == job or (is_pair and row == other) or (is_tail and row > job):
                _scale(table, row, _SCALED[int(move / _SCALE * len(_SCALED))], factor)
    elif move < _REORDER_REFERENCE:
        table[job, URGENCY] = math.exp(direction * _LARGEST_LOG_URGENCY) if first < 1 / 2 else 1.0
    elif move < _REORDER_ARRIVALS:
        table[job, RELEASE] = table[other, RELEASE] * factor
        if table[job, RELEASE] == 0:
            _swap(table, job, other)
    else:
        if move < _CLONE_AND_MOVE:
            for field in range(table.shape[1]):
                table[job, field] = table[other, field]
            _scale(table, job, _SCALED[int(draw[_SCOPE] * len(_SCALED))], factor)
        if move > _CLONE:
            _rewire(table, job, int(first * machines), int(second * machines))
    for row in range(1, count):
        while row and table[row, RELEASE] < table[row - 1, RELEASE]:
            _swap(table, row, row - 1)
            row -= 1


@helper
def _scale(table: Floats, job: int, fields: int, factor: float) -> None:
    if fields & _W:
        table[job, WEIGHT] = min(max(table[job, WEIGHT] * factor, 1.0), HEAVIEST)
    if fields & _R and table[job, RELEASE]:
        table[job, RELEASE] = min(max(table[job, RELEASE] * factor, _EARLIEST_RELEASE), LONGEST)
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
