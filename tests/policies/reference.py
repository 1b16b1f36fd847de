"""The policies written as plainly as their definitions, to check the fast ones against."""

import math
from typing import NamedTuple

ALPHA = (math.sqrt(5) - 1) / 2


class Job(NamedTuple):
    number: int
    weight: float
    release: float
    mean: float

    @property
    def priority(self):
        return self.weight / self.mean


def starts(jobs, c, lengths=None):
    """A free machine starts the highest priority among the jobs with max(r, c·p) ≤ now."""
    left, time, start = list(jobs), 0, {}
    while left:
        time = max(time, min(max(job.release, c * job.mean) for job in left))
        ready = [job for job in left if max(job.release, c * job.mean) <= time]
        job = max(ready, key=lambda job: (job.priority, -job.number))
        start[job] = time
        time += lengths[job.number] if lengths else job.mean
        left.remove(job)
    return start


def total(jobs, c):
    return sum(job.weight * (start + job.mean) for job, start in starts(jobs, c).items())


def virtual(jobs, until):
    """The preemptive schedule by priority: each job's work left at `until`, and its α-point."""
    left, points, time = {job: job.mean for job in jobs}, {}, 0
    while time < until and any(left.values()):
        pause = min([until] + [job.release for job in jobs if job.release > time])
        ready = [job for job in jobs if job.release <= time and left[job]]
        if not ready:
            time = pause
            continue
        job = max(ready, key=lambda job: (job.priority, -job.number))
        work = min(left[job], pause - time)
        if left[job] - work <= (1 - ALPHA) * job.mean:
            points.setdefault(job, time + left[job] - (1 - ALPHA) * job.mean)
        time = pause if work < left[job] else time + work
        left[job] -= work
    return left, points


def interference(job, work_left):
    return sum(
        job.weight * work if other.priority >= job.priority else job.mean * work * other.priority
        for other, work in work_left.items()
    )


def cost(policy, job, placed, c):
    if policy == "fastest-machine":
        return job.mean
    if policy == "greedy-time-2020":
        return total([*placed, job], c) - total(placed, c)
    if policy == "alpha-point":
        own = job.weight * (job.release + job.mean)
        return own + interference(job, virtual(placed, job.release)[0])
    start = starts(placed, c)
    if policy == "least-loaded":
        return sum(min(k.mean, max(0, start[k] + k.mean - job.release)) for k in placed)
    waiting = {other: other.mean for other in placed if start[other] >= job.release}
    hold = 0 if policy == "greedy-list" else (1 + 1 / c) * max(job.release, c * job.mean)
    return job.weight * (hold + job.mean) + interference(job, waiting)


def schedule(policy, rows, c):
    """For (weight, release, means) in order of arrival: costs, machines and nominal starts."""
    machines = [[] for _ in rows[0][2]]
    costs, chosen = [], []
    for number, (weight, release, means) in enumerate(rows):
        options = [mean and Job(number, weight, release, mean) for mean in means]
        row = [
            cost(policy, job, placed, c) if job else math.inf
            for job, placed in zip(options, machines, strict=True)
        ]
        costs.append(row)
        chosen.append(row.index(min(row)))
        machines[chosen[-1]].append(options[chosen[-1]])
    start = {}
    for placed in machines:
        if policy == "alpha-point":
            time, points = 0, virtual(placed, math.inf)[1]
            for job in sorted(placed, key=points.get):
                start[job] = max(time, points[job])
                time = start[job] + job.mean
        else:
            start |= starts(placed, 0 if policy == "greedy-eager" else c)
    return costs, chosen, [start[job] for job in sorted(start)]
