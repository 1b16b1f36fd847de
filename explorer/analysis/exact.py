"""Exact expected start times, where the outcomes are few enough to list."""

from typing import NamedTuple

import numpy as np

from explorer.model.arrays import Flags, Floats, Ints, levels
from explorer.policies.sequencing import queues_by_rank, start_next
from explorer.progress import Progress
from explorer.replay.trace import Trace

_MAX_SUMS = 4_000_000
"""Each limit amounts to a few tenths of a second, after which sampling takes over."""
_SUMS_PER_JOB = 400
_MAX_WORK = 200_000_000
_WORK_PER_STATE = 100
"""Listing a state costs this much, and 1 more for each job on its machine."""
_MAX_QUEUE = 2_000

_Atoms = tuple[Floats, Floats]
"""The values that a time can take, and their probabilities."""


def used_cv2(trace: Trace) -> float:
    """The largest CV² of a job on the machine that it went to."""
    cells = trace.instance.cells
    used = cells.shape[trace.rows, trace.schedule.jobs.machine]
    return float(cells.shape_cv2[used].max(initial=0.0))


def exact_starts(trace: Trace, progress: Progress) -> tuple[Floats, str] | None:
    """Each job's expected start and how it was found, or None if that is too much work."""
    plan = trace.schedule.plan
    if used_cv2(trace) == 0:
        return plan.nominal.start, "every time is fixed"
    if not (plan.available if plan.earliest is None else plan.earliest).any():
        return plan.nominal.start, "no machine ever waits, so it equals the nominal cost"
    if plan.earliest is None:
        start = _enumerate(trace, progress)
        method = "by listing every outcome"
    else:
        start = _convolve(trace, plan.earliest, progress)
        method = "by convolution"
    return None if start is None else (start, method)


def _atoms(trace: Trace, job: int) -> _Atoms | None:
    cell = trace.instance.cells.at(trace.rows[job], trace.schedule.jobs.machine[job])
    return cell.atoms() if cell else None


def _convolve(trace: Trace, earliest: Floats, progress: Progress) -> Floats | None:
    """Carry the distribution of the start from each job to the next on its machine."""
    order = trace.schedule.nominal.order
    machine = trace.schedule.jobs.machine
    start = np.empty(len(order))
    sums = _SUMS_PER_JOB * len(order)
    previous = -1
    for job in order.tolist():
        if previous < 0 or machine[previous] != machine[job]:
            times = earliest[job : job + 1]
            chances = np.ones(1)
        else:
            atoms = _atoms(trace, previous)
            if atoms is None or (sums := sums + len(times) * len(atoms[0])) > _MAX_SUMS:
                return None
            progress(sums / _MAX_SUMS)
            free = np.add.outer(atoms[0], times).ravel()
            times, chances = _merged(np.maximum(free, earliest[job]), np.outer(atoms[1], chances))
        start[job] = (times * chances).sum()
        previous = job
    return start


def _merged(times: Floats, chances: Floats) -> tuple[Floats, Floats]:
    level = levels(times)
    total = np.bincount(level, chances.ravel()).astype(np.float64)
    distinct = np.empty(len(total))
    distinct[level] = times
    return distinct, total


def _enumerate(trace: Trace, progress: Progress) -> Floats | None:
    """Follow every state (jobs waiting, time) of machines that choose their next job as they go."""
    plan = trace.schedule.plan
    start = np.zeros(len(trace.rows))
    work = 0
    for jobs in queues_by_rank(trace.schedule.jobs, plan):
        if len(jobs) > _MAX_QUEUE:
            return None
        available = plan.available[jobs]
        atoms = [_atoms(trace, job) for job in jobs.tolist()]
        sizes = np.array([len(each[0]) if each else 0 for each in atoms])
        states = _States(np.ones((len(jobs), 1), bool), np.zeros(1), np.ones(1))
        for turn in range(1, len(jobs) + 1):
            progress(work / _MAX_WORK)
            job, begins = start_next(available, states.waiting, states.free)
            start[jobs] += np.bincount(job, states.chance * begins, len(jobs))
            if turn == len(jobs):  # The last job's length delays nobody.
                break
            work += int(sizes[job].sum()) * (len(jobs) + _WORK_PER_STATE)
            if work > _MAX_WORK or not sizes[job].all():
                return None
            states = _after_running(states._replace(free=begins), job, atoms)
    return start


class _States(NamedTuple):
    """The states that one machine may be in, a column each."""

    waiting: Flags
    """By job, in order of rank: whether it has yet to start."""
    free: Floats
    chance: Floats


def _after_running(states: _States, job: Ints, atoms: list[_Atoms | None]) -> _States:
    """Branch each state on the length of the job that it has started, and merge equal results."""
    branches = []
    for started in np.unique(job).tolist():
        lengths, odds = atoms[started] or (np.zeros(0), np.zeros(0))
        own = np.flatnonzero(job == started)
        ends = np.add.outer(states.free[own], lengths).ravel()
        branches.append((own.repeat(len(odds)), ends, np.outer(states.chance[own], odds).ravel()))
    parent, free, chance = map(np.concatenate, zip(*branches, strict=True))
    packed = np.ascontiguousarray(np.packbits(states.waiting, axis=0).T)
    _, same_jobs = np.unique(packed.view(f"V{packed.shape[1]}").ravel(), return_inverse=True)
    key = same_jobs[parent] * len(free) + levels(free)
    _, first, merged = np.unique(key, return_index=True, return_inverse=True)
    total = np.bincount(merged, chance).astype(np.float64)
    return _States(states.waiting[:, parent[first]], free[first], total)
