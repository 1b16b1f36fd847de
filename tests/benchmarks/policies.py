"""The greedy rules against a plain scan of the queues."""

from explorer.analysis.lab.generators import random_instance
from explorer.policies.catalog import policy_named
from explorer.replay.trace import run_policy
from tests.benchmarks.harness import Row, at_most, best_time, duration, faster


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


def our_time(instance, name, repeats=9):
    return best_time(lambda: run_policy(instance, policy_named(name)), repeats)


def measure():
    small, large = (random_instance(jobs, 20, load=3) for jobs in (10_000, 100_000))
    rows = []
    for name, c in (("greedy-list", 0), ("greedy-time", 2 / 3)):
        machines = run_policy(small, policy_named(name)).schedule.jobs.machine.tolist()
        assert plain_scan(small, c) == machines
        ours, scan = our_time(small, name), best_time(lambda c=c: plain_scan(small, c), 2)
        rows.append(faster(f"`{name}`, 10,000 × 20 at load 3", ours, "plain Python", scan, 50))
        rows.append(at_most(f"`{name}`, 100,000 × 20", our_time(large, name), "10,000", ours, 12))
    batches = [random_instance(jobs, 20, load=float("inf")) for jobs in (1_000, 10_000)]
    for what, pair in (("at load 3", (small, large)), ("all released at 0", batches)):
        fewer, more = (our_time(instance, "greedy-time-2020", 2) for instance in pair)
        work = f"`greedy-time-2020`, {len(pair[1].jobs):,} × 20 {what}"
        baseline = f"{len(pair[0].jobs):,}: {duration(fewer)}"
        rows.append(Row(work, duration(more), baseline, f"{more / fewer:.0f}×", "none", True))
    return rows
