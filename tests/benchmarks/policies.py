"""The greedy rules against a scan of the queues, compiled and in plain Python."""

from functools import partial

import numba
import numpy as np

from explorer.analysis.lab.generators import random_instance
from explorer.kernels import compiling
from explorer.policies.catalog import policy_named
from explorer.replay.trace import run_policy
from tests.benchmarks.harness import at_most, best_time, faster


def plain_scan(instance, c):
    """Each arrival scans each machine's waiting jobs once. A c of 0 is the list model."""
    waiting = [[] for _ in instance.machines]
    free, chosen = [0.0] * len(waiting), []
    columns = (instance.weight, instance.release * bool(c), instance.cells.mean)
    for weight, release, means in zip(*(column.tolist() for column in columns), strict=True):
        costs = []
        for machine, (queue, mean) in enumerate(zip(waiting, means, strict=True)):
            if free[machine] < release:
                free[machine] = start_jobs(queue, free[machine], release)
            priority, ahead, behind = weight / mean, 0.0, 0.0
            for other, its_weight, its_mean, _ in queue:
                if other >= priority:
                    ahead += its_mean
                else:
                    behind += its_weight
            own = (1 + 1 / c) * max(release, c * mean) + mean if c else mean
            costs.append(weight * (own + ahead) + mean * behind)
        least = min(costs) * (1 + 1e-12)
        chosen.append(next(machine for machine, cost in enumerate(costs) if cost <= least))
        mean = means[chosen[-1]]
        waiting[chosen[-1]].append((weight / mean, weight, mean, max(release, c * mean)))
    return chosen


def start_jobs(queue, free, now):
    while queue:
        time = max(free, min(job[3] for job in queue)) * (1 + 1e-13)
        if time >= now:
            break
        job = max((job for job in queue if job[3] <= time), key=lambda job: job[0])
        queue.remove(job)
        free = max(free, job[3]) + job[2]
    return free


PRIORITY, WEIGHT, MEAN, AVAILABLE = range(4)


@numba.njit
def compiled_scan(weights, releases, means, c):
    """`plain_scan` on arrays. A machine's waiting jobs are the first `count` rows of its queue."""
    jobs, machines = means.shape
    queues = np.empty((machines, jobs, 4))
    count = np.zeros(machines, np.int64)
    free = np.zeros(machines)
    costs = np.empty(machines)
    chosen = np.empty(jobs, np.int64)
    for job in range(jobs):
        weight = weights[job]
        release = releases[job] if c else 0.0
        for i in range(machines):
            queue = queues[i]
            if free[i] < release:
                free[i], count[i] = compiled_start_jobs(queue, count[i], free[i], release)
            mean = means[job, i]
            priority = weight / mean
            ahead = behind = 0.0
            for other in range(count[i]):
                is_ahead = queue[other, PRIORITY] >= priority
                ahead += is_ahead * queue[other, MEAN]
                behind += (not is_ahead) * queue[other, WEIGHT]
            own = (1 + 1 / c) * max(release, c * mean) + mean if c else mean
            costs[i] = weight * (own + ahead) + mean * behind
        i = chosen[job] = np.argmax(costs <= costs.min() * (1 + 1e-12))
        mean = means[job, i]
        queues[i, count[i]] = weight / mean, weight, mean, max(release, c * mean)
        count[i] += 1
    return chosen


@numba.njit
def compiled_start_jobs(queue, count, free, now):
    while count:
        time = max(free, queue[:count, AVAILABLE].min()) * (1 + 1e-13)
        if time >= now:
            break
        best = -1
        for job in range(count):
            is_better = best < 0 or queue[job, PRIORITY] > queue[best, PRIORITY]
            if is_better and queue[job, AVAILABLE] <= time:
                best = job
        free = max(free, queue[best, AVAILABLE]) + queue[best, MEAN]
        count -= 1
        for job in range(best, count):
            for field in range(4):
                queue[job, field] = queue[job + 1, field]
    return free, count


def compiled_scan_time(instance, name, c):
    """The scan only assigns. Ours also sequences the jobs and draws their times."""
    scan = partial(compiled_scan, instance.weight, instance.release, instance.cells.mean, c)
    machines = run_policy(instance, policy_named(name)).schedule.jobs.machine
    assert (scan() == machines).all()
    return best_time(scan, 1)


def greedy_rows(small, large, name, c):
    scan, scan_large = (compiled_scan_time(instance, name, c) for instance in (small, large))
    runs = (partial(run_policy, instance, policy_named(name)) for instance in (small, large))
    ours, ours_large = (best_time(run, 9) for run in runs)
    machines = run_policy(small, policy_named(name)).schedule.jobs.machine.tolist()
    assert plain_scan(small, c) == machines
    plain = best_time(lambda: plain_scan(small, c), 1)
    work, work_large = (f"`{name}`, {len(i.jobs):,} × 20 at load 3" for i in (small, large))
    return [
        faster(work, ours, "a scan of the queues under Numba", scan),
        faster(work, ours, "the scan in plain Python", plain, 50),
        faster(work_large, ours_large, "a scan of the queues under Numba", scan_large),
        at_most(work_large, ours_large, "ours on 10,000", ours, 12),
    ]


def growth_of_the_printed_rule(what, fewer, more):
    policy = policy_named("greedy-time-2020")
    small, large = (best_time(partial(run_policy, i, policy), 2) for i in (fewer, more))
    work = f"`{policy.name}`, {len(more.jobs):,} × 20 {what}"
    return at_most(work, large, f"ours on {len(fewer.jobs):,}", small)


@compiling()
def measure():
    small, large = (random_instance(jobs, 20, load=3) for jobs in (10_000, 100_000))
    batches = [random_instance(jobs, 20, load=float("inf")) for jobs in (1_000, 10_000)]
    return [
        *greedy_rows(small, large, "greedy-list", 0.0),
        *greedy_rows(small, large, "greedy-time", 2 / 3),
        growth_of_the_printed_rule("at load 3", small, large),
        growth_of_the_printed_rule("all released at 0", *batches),
    ]
