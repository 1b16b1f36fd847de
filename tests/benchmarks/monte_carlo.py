"""Monte Carlo for 1,000 jobs and 10,000 draws, against a NumPy loop and against SimPy."""

import numpy as np
import simpy

from explorer.analysis.expected import expected_cost
from explorer.kernels import compiling
from tests.analysis.builders import loaded
from tests.benchmarks.harness import best_time, best_times, faster
from tests.support import run

JOBS, MACHINES, DRAWS = 1_000, 10, 10_000
SIMULATED = 100
"""SimPy takes the same time for each draw, so it plays this many and its time is scaled up."""


def simulate(queues, lengths):
    """One draw, with a process a machine. The times are drawn beforehand, off the clock."""
    environment, cost = simpy.Environment(), 0.0

    def machine(queue):
        nonlocal cost
        for job, weight, earliest, _ in queue:
            if earliest > environment.now:
                yield environment.timeout(earliest - environment.now)
            yield environment.timeout(lengths[job])
            cost += weight * environment.now

    for queue in queues:
        environment.process(machine(queue))
    environment.run()
    return cost


def queues_of(trace):
    """For each machine, its jobs in order as (job, weight, earliest start, mean)."""
    jobs = trace.schedule.jobs
    plan = trace.schedule.plan
    queues = [[] for _ in range(MACHINES)]
    for job in plan.nominal.order.tolist():
        numbers = (float(column[job]) for column in (jobs.weight, plan.earliest, jobs.mean))
        queues[jobs.machine[job]].append((job, *numbers))
    return queues


def simpy_time(trace):
    queues = queues_of(trace)
    draws = trace.lengths(np.arange(SIMULATED)).T.tolist()
    ours = expected_cost(trace, draws=SIMULATED).costs
    np.testing.assert_allclose([simulate(queues, lengths) for lengths in draws], ours, rtol=1e-9)
    seconds = best_time(lambda: [simulate(queues, lengths) for lengths in draws], repeats=3)
    return seconds * DRAWS / SIMULATED


def numpy_loop(queues, draw):
    """All draws at once, a job at a time, from NumPy's own generator."""
    costs = np.zeros(DRAWS)
    for queue in queues:
        time = np.zeros(DRAWS)
        for _, weight, earliest, mean in queue:
            time = np.maximum(time, earliest) + draw(mean)
            costs += weight * time
    return costs


def rows_for(family, like, draw):
    trace = run(loaded(JOBS, MACHINES, like))
    queues = queues_of(trace)
    expected = expected_cost(trace, draws=DRAWS)
    assert abs(numpy_loop(queues, draw).mean() - expected.value) < 3 * expected.half_width
    ours, loop = best_times(
        lambda: expected_cost(trace, draws=DRAWS), lambda: numpy_loop(queues, draw), seconds=5
    )
    work = f"Monte Carlo, 1,000 {family} jobs × 10,000 draws"
    return [
        faster(work, ours, "a six-line NumPy loop", loop, 1.5),
        faster(work, ours, f"SimPy, scaled up from {SIMULATED} draws", simpy_time(trace), 100),
    ]


@compiling()
def measure():
    rng = np.random.default_rng(0)
    return [
        *rows_for("exponential", "exp(1)", lambda mean: rng.exponential(mean, DRAWS)),
        *rows_for("gamma", "gamma(mean=1, cv2=0.5)", lambda mean: rng.gamma(2, mean / 2, DRAWS)),
    ]
