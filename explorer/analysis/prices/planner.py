"""The priced planner: a policy that knows all jobs in advance. OPT is at most its cost.

Whenever a machine is free, it spreads the waiting jobs over the machines. A job goes where it adds
least: its own expected completion, the delay to the other waiting jobs, and the price of the time
that it takes from those to come. A free machine starts the best of its jobs, unless it is cheaper
to wait for a release. Only the ages of running jobs are used, never their lengths.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from explorer.analysis.prices.draws import CellDraws, Deadline
from explorer.analysis.prices.grid import GridCells
from explorer.kernels import Kernel, helper
from explorer.model.arrays import Floats, Ints
from explorer.progress import Progress, part

_NONE = -1
_LOOKAHEAD = 8
"""A machine may wait for one of so many next releases."""
_WORK = 12_000_000
"""The rounds of the inner loop for which each tuning is tried."""
_SMALLEST_BATCH = 10
_LARGEST_BATCH = 3_000
_PASSES = 2
_NUDGE = 0.5
"""The part of a job's weight × mean by which a machine is made more attractive to it."""
_FEW_JOBS = 40
"""Up to so many jobs are also tuned one by one."""
_FACTORS = (2.0, 1.5, 1.25)


class Tuning(NamedTuple):
    """How much each consideration counts in the planner's choices."""

    price: float = 0.7
    """The payment at the prices."""
    remaining: float = 0.7
    """The expected rest of the running job."""
    ahead: float = 0.8
    """The waiting work that would run first."""
    behind: float = 0.7
    """The delay to the waiting jobs that would run later."""
    blocking: float = 0.7
    """The delay to a job that is about to be released."""


class _Problem(NamedTuple):
    """The instance in slots, with the jobs by release. A table has a row for each cell."""

    weight: Floats
    release: Floats
    cell: Ints
    """By job and machine; `_NONE` where the job cannot run."""
    favourite: Ints
    """The machine on which the job is cheapest at the prices."""
    urgency: Floats
    """Weight over least mean."""
    patience: Floats
    """A factor on the delay to the job, for a machine that might wait for its release."""
    bias: Floats
    """By cell, like the rest: an amount that is added to its cost."""
    mean: Floats
    payment: Floats
    """The expected payment for a start at each edge."""
    excess: Floats
    """E (P − t)⁺ at each edge t."""
    running: Floats


class _State(NamedTuple):
    """A draw as it is being played."""

    waiting: Ints
    """The released jobs that have not started, the most urgent first."""
    planned: Ints
    """By job: the machine that it is meant for."""
    busy_with: Ints
    """By machine, like the rest: the running cell."""
    started: Floats
    ends: Floats
    """When the running job will end. No choice may read it."""
    rest: Floats
    work_ahead: Floats
    weight_behind: Floats


class Planner:
    """Plays the priced planner on one instance. Costs are in slots."""

    def __init__(self, cells: GridCells, prices: Floats) -> None:
        self.tuning = Tuning()
        self._jobs = _describe(cells, prices)
        count, machines = self._jobs.cell.shape
        waiting, planned = np.zeros((2, count), np.int64)
        busy_with = np.zeros(machines, np.int64)
        self._state = _State(waiting, planned, busy_with, *np.zeros((5, machines)))
        in_view = _in_view(count, machines)
        work = count * in_view * (in_view + 4 * machines)
        self.batch = min(max(_WORK // work, _SMALLEST_BATCH), _LARGEST_BATCH)
        """A number of draws that takes a fraction of a second."""

    def costs(self, lengths: Floats, tuning: Tuning | None = None) -> Floats:
        """The cost of each draw, which is a row of `lengths` with an entry for each cell."""
        costs = np.empty(len(lengths))
        _play.compiled(self._jobs, tuning or self.tuning, self._state, lengths, costs)
        return costs

    def sample(
        self, draws: CellDraws, batches: int, deadline: Deadline, progress: Progress
    ) -> Floats:
        """The costs of so many batches of fresh draws."""
        each = draws.batches(batches * self.batch, self.batch, deadline, progress)
        return np.concatenate([self.costs(lengths) for lengths in each])

    def tune(self, lengths: Floats, deadline: Deadline, progress: Progress) -> None:
        """Make the planner cheaper on these draws."""
        has_few_jobs = len(self._jobs.weight) <= _FEW_JOBS
        self._tune_factors(lengths, deadline, part(progress, 0, 0.4 if has_few_jobs else 1))
        if has_few_jobs:
            self._tune_jobs(lengths[: 1 + len(lengths) // 2], deadline, part(progress, 0.4, 1))

    def _tune_factors(self, lengths: Floats, deadline: Deadline, progress: Progress) -> None:
        """Scale each part of the tuning up or down, for as long as these draws get cheaper."""
        least = self.costs(lengths).mean()
        moves = [(name, factor) for factor in _FACTORS for name in Tuning._fields]
        for number, (name, factor) in enumerate(moves):
            steps = [factor] * 3 + [1 / factor] * 3
            while steps and not deadline.has_come():
                progress(number / len(moves))
                step = steps.pop()
                other = self.tuning._replace(**{name: getattr(self.tuning, name) * step})
                cost = self.costs(lengths, other).mean()
                is_better = cost < least
                if is_better:
                    self.tuning = other
                    least = cost
                steps = [each for each in steps if (each == step) == is_better]

    def _tune_jobs(self, lengths: Floats, deadline: Deadline, progress: Progress) -> None:
        """Try small changes to one job at a time, and keep those that are clearly cheaper."""
        count = len(self._jobs.weight)
        costs = self.costs(lengths)
        for turn in range(_PASSES * count):
            progress(turn / (_PASSES * count))
            if deadline.has_come():
                return
            for variant in _variants(self._jobs, turn % count):
                kept = self._jobs
                self._jobs = variant
                others = self.costs(lengths)
                savings = costs - others
                if savings.mean() > savings.std() / math.sqrt(len(savings)):
                    costs = others
                    break
                self._jobs = kept


def _variants(jobs: _Problem, job: int) -> Iterator[_Problem]:
    """The problem with the job drawn to one of its good machines, or waited for more or less."""
    machines = np.flatnonzero(jobs.cell[job] != _NONE)
    means = jobs.mean[jobs.cell[job, machines]]
    for machine in machines[np.argsort(means)[:3]].tolist():
        cell = jobs.cell[job, machine]
        bias = jobs.bias.copy()
        bias[cell] -= _NUDGE * jobs.weight[job] * jobs.mean[cell]
        favourite = jobs.favourite.copy()
        favourite[job] = machine
        yield jobs._replace(bias=bias, favourite=favourite)
    for factor in (3, 1 / 3):
        patience = jobs.patience.copy()
        patience[job] *= factor
        yield jobs._replace(patience=patience)


def _describe(cells: GridCells, prices: Floats) -> _Problem:
    firsts = cells.firsts
    machines, slots = prices.shape
    cell = np.full((len(firsts), machines), _NONE)
    cell[cells.job, cells.machine] = np.arange(len(cells.job))
    payment = cells.payments(prices).copy()
    released = np.arange(slots + 1) + 1 > np.minimum(cells.release, slots)[:, None]
    least = (cells.own_costs() + payment).min(axis=1, where=released, initial=np.inf)
    favourite = np.where(cell == _NONE, np.inf, least[cell]).argmin(axis=1)
    weight = cells.weight[firsts]
    release = cells.release[firsts]
    urgency = weight / np.minimum.reduceat(cells.mean, firsts)
    done = np.pad(cells.running, ((0, 0), (1, 0))).cumsum(axis=1)
    excess = np.maximum(0, cells.mean[:, None] - done)
    order = np.argsort(release, kind="stable")
    return _Problem(
        weight[order],
        release[order],
        cell[order],
        favourite[order],
        urgency[order],
        np.ones(len(order)),
        np.zeros(len(least)),
        cells.mean,
        payment,
        excess,
        cells.running,
    )


@Kernel
def _play(jobs: _Problem, tuning: Tuning, state: _State, lengths: Floats, costs: Floats) -> None:
    count, machines = jobs.cell.shape
    for draw in range(len(lengths)):
        now = cost = 0.0
        released = waiting = 0
        for machine in range(machines):
            state.busy_with[machine] = _NONE
        while released < count or waiting:
            while released < count and jobs.release[released] <= now:
                _enqueue(jobs, state, waiting, released)
                waiting += 1
                released += 1
            if _look_at_machines(jobs, state, now) and waiting:
                in_view = _in_view(waiting, machines)
                for place in range(2 * in_view):
                    _plan(jobs, tuning, state, now, place % in_view, in_view)
                for machine in range(machines):
                    place = _next_for(jobs, tuning, state, now, machine, in_view, released)
                    if place == _NONE:
                        continue
                    job = state.waiting[place]
                    cell = jobs.cell[job, machine]
                    state.busy_with[machine] = cell
                    state.started[machine] = now
                    state.ends[machine] = now + lengths[draw, cell]
                    cost += jobs.weight[job] * state.ends[machine]
                    waiting -= 1
                    in_view -= 1
                    for later in range(place, waiting):
                        state.waiting[later] = state.waiting[later + 1]
            now = jobs.release[released] if released < count else math.inf
            for machine in range(machines):
                if state.busy_with[machine] != _NONE:
                    now = min(now, state.ends[machine])
        costs[draw] = cost


@helper
def _in_view(waiting: int, machines: int) -> int:
    """How many of the most urgent waiting jobs are planned."""
    return min(waiting, 4 * machines + 8)


@helper
def _enqueue(jobs: _Problem, state: _State, place: int, job: int) -> None:
    while place and jobs.urgency[state.waiting[place - 1]] < jobs.urgency[job]:
        state.waiting[place] = state.waiting[place - 1]
        place -= 1
    state.waiting[place] = job
    state.planned[job] = _NONE


@helper
def _look_at_machines(jobs: _Problem, state: _State, now: float) -> bool:
    """Free those whose job has ended, and work out the others' rests. True if any is free."""
    any_free = False
    for machine in range(len(state.rest)):
        cell = state.busy_with[machine]
        if cell == _NONE or state.ends[machine] <= now:
            state.busy_with[machine] = _NONE
            state.rest[machine] = 0.0
            any_free = True
        else:
            age = min(now - state.started[machine], jobs.running.shape[1] - 1)
            alive = jobs.running[cell, int(age)]
            state.rest[machine] = _read(jobs.excess, cell, age) / max(alive, 1e-9)
    return any_free


@helper
def _plan(
    jobs: _Problem, tuning: Tuning, state: _State, now: float, place: int, in_view: int
) -> None:
    """Move one waiting job to the machine where it adds least."""
    job = state.waiting[place]
    weight = jobs.weight[job]
    for machine in range(len(state.rest)):
        state.work_ahead[machine] = state.weight_behind[machine] = 0.0
    for other_place in range(in_view):
        other = state.waiting[other_place]
        machine = state.planned[other]
        if other != job and machine != _NONE:
            mean = jobs.mean[jobs.cell[other, machine]]
            if jobs.weight[other] * jobs.mean[jobs.cell[job, machine]] >= weight * mean:
                state.work_ahead[machine] += mean
            else:
                state.weight_behind[machine] += jobs.weight[other]
    least = math.inf
    for machine in range(len(state.rest)):
        cell = jobs.cell[job, machine]
        if cell != _NONE:
            wait = tuning.remaining * state.rest[machine] + tuning.ahead * state.work_ahead[machine]
            added = weight * (wait + jobs.mean[cell]) + jobs.bias[cell]
            added += tuning.behind * jobs.mean[cell] * state.weight_behind[machine]
            added += tuning.price * _read(jobs.payment, cell, now + wait)
            if added < least:
                least = added
                state.planned[job] = machine


@helper
def _next_for(
    jobs: _Problem,
    tuning: Tuning,
    state: _State,
    now: float,
    machine: int,
    in_view: int,
    released: int,
) -> int:
    """The place in the queue of the job that the machine starts now, or `_NONE`."""
    if state.busy_with[machine] != _NONE:
        return _NONE
    best = _NONE
    highest = queued = 0.0
    for place in range(in_view):
        job = state.waiting[place]
        if state.planned[job] == machine:
            queued += jobs.weight[job]
    for place in range(in_view):
        job = state.waiting[place]
        if state.planned[job] == machine:
            priority = jobs.weight[job] / jobs.mean[jobs.cell[job, machine]]
            if priority > highest and not _blocks(
                jobs, tuning, now, job, machine, queued, released
            ):
                best = place
                highest = priority
    return best


@helper
def _blocks(
    jobs: _Problem, tuning: Tuning, now: float, job: int, machine: int, queued: float, released: int
) -> bool:
    """Whether the job would delay one of the next releases by more than waiting for it costs."""
    cell = jobs.cell[job, machine]
    for coming in range(released, min(released + _LOOKAHEAD, len(jobs.weight))):
        if jobs.favourite[coming] == machine:
            gap = jobs.release[coming] - now
            harm = jobs.patience[coming] * jobs.weight[coming] * _read(jobs.excess, cell, gap)
            if (
                tuning.blocking * harm
                > queued * gap + jobs.weight[job] * jobs.mean[jobs.cell[coming, machine]]
            ):
                return True
    return False


@helper
def _read(table: Floats, cell: int, time: float) -> float:
    """A cell's value between two edges, or at the last one."""
    time = min(time, table.shape[1] - 1)
    slot = min(int(time), table.shape[1] - 2)
    return float(table[cell, slot] + (time - slot) * (table[cell, slot + 1] - table[cell, slot]))
