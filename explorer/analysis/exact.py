"""Exact expected start times, where the outcomes are few enough to list."""

from bisect import bisect_right
from collections import defaultdict
from itertools import accumulate

import numpy as np

from explorer.analysis.sampling import queues_by_priority
from explorer.model.arrays import ONE_PLUS_TOLERANCE, Floats, Ints, levels
from explorer.progress import Progress
from explorer.replay.trace import Trace

_MAX_SUMS = 4_000_000
"""Each limit amounts to a few tenths of a second, after which sampling takes over."""
_SUMS_PER_JOB = 400
_MAX_BRANCHES = 300_000
_MAX_QUEUE = 2_000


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
        start, method = _enumerate(trace, progress), "by listing every outcome"
    else:
        start, method = _convolve(trace, plan.earliest, progress), "by convolution"
    return None if start is None else (start, method)


def _atoms(trace: Trace, job: int) -> tuple[Floats, Floats] | None:
    cell = trace.instance.cells.at(trace.rows[job], trace.schedule.jobs.machine[job])
    return cell.atoms() if cell else None


def _convolve(trace: Trace, earliest: Floats, progress: Progress) -> Floats | None:
    """Carry the distribution of the start from each job to the next on its machine."""
    order, machine = trace.schedule.nominal.order, trace.schedule.jobs.machine
    start, sums = np.empty(len(order)), _SUMS_PER_JOB * len(order)
    previous = -1
    for job in order.tolist():
        if previous < 0 or machine[previous] != machine[job]:
            times, chances = earliest[job : job + 1], np.ones(1)
        else:
            atoms = _atoms(trace, previous)
            if atoms is None or (sums := sums + len(times) * len(atoms[0])) > _MAX_SUMS:
                return None
            progress(sums / _MAX_SUMS)
            free = np.add.outer(atoms[0], times).ravel()
            times, chances = _merged(np.maximum(free, earliest[job]), np.outer(atoms[1], chances))
        start[job], previous = (times * chances).sum(), job
    return start


def _merged(times: Floats, chances: Floats) -> tuple[Floats, Floats]:
    level = levels(times)
    total = np.bincount(level, chances.ravel()).astype(np.float64)
    distinct = np.empty(len(total))
    distinct[level] = times
    return distinct, total


def _enumerate(trace: Trace, progress: Progress) -> Floats | None:
    """Follow every state (jobs left, time) of machines that choose their next job as they go."""
    start, branches = np.zeros(len(trace.rows)), 0
    for jobs in queues_by_priority(trace):
        if len(jobs) > _MAX_QUEUE:
            return None
        queue = _Queue(trace, jobs)
        for _ in jobs[1:]:
            progress(branches / _MAX_BRANCHES)
            taken = queue.run_one(_MAX_BRANCHES - branches)
            if taken is None:
                return None
            branches += taken
        start[jobs] = queue.finish()
    return start


class _Queue:
    """One machine's jobs by priority, and the chance of each state. Sets of jobs are bit masks."""

    def __init__(self, trace: Trace, jobs: Ints) -> None:
        available = trace.schedule.plan.available[jobs]
        by_time = np.argsort(available).tolist()
        self._available: list[float] = available.tolist()
        self._times = sorted(self._available)
        self._arrived = [0, *accumulate(1 << job for job in by_time)]
        self._atoms = [_atoms(trace, job) for job in jobs.tolist()]
        self._states = {(self._arrived[-1], 0.0): 1.0}
        self._start = [0.0] * len(jobs)

    def run_one(self, limit: int) -> int | None:
        """Start one more job in every state. Returns the branches taken, if within `limit`."""
        following: dict[tuple[int, float], float] = defaultdict(float)
        branches = 0
        for (left, free), chance in self._states.items():
            job, start = self._start_next(left, free, chance)
            atoms = self._atoms[job]
            if atoms is None or (branches := branches + len(atoms[0])) > limit:
                return None
            for length, odds in zip(atoms[0].tolist(), atoms[1].tolist(), strict=True):
                following[left ^ 1 << job, start + length] += chance * odds
        self._states = following
        return branches

    def finish(self) -> list[float]:
        """Start the last job, whose length delays nobody. Returns the expected starts."""
        for (left, free), chance in self._states.items():
            self._start_next(left, free, chance)
        return self._start

    def _start_next(self, left: int, free: float, chance: float) -> tuple[int, float]:
        count = bisect_right(self._times, free * ONE_PLUS_TOLERANCE)
        while not (ready := left & self._arrived[count]):
            free = self._times[count]
            count = bisect_right(self._times, free * ONE_PLUS_TOLERANCE)
        job = (ready & -ready).bit_length() - 1
        start = max(free, self._available[job])
        self._start[job] += chance * start
        return job, start
