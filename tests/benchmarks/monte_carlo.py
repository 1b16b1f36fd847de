"""Monte Carlo for 1,000 jobs and 10,000 draws, against SimPy and against the drawing alone."""

import numpy as np
import simpy

from explorer.analysis.expected import expected_cost
from tests.analysis.builders import loaded
from tests.benchmarks.harness import at_most, best_time, faster
from tests.support import run

JOBS, MACHINES, DRAWS = 1_000, 10, 10_000
SIMULATED = 100
"""SimPy takes the same time for each draw, so it plays this many and its time is scaled up."""


def simulate(queues, lengths):
    """One draw, with a process a machine. The times are drawn beforehand, off the clock."""
    environment, cost = simpy.Environment(), 0.0

    def machine(queue):
        nonlocal cost
        for job, weight, earliest in queue:
            if earliest > environment.now:
                yield environment.timeout(earliest - environment.now)
            yield environment.timeout(lengths[job])
            cost += weight * environment.now

    for queue in queues:
        environment.process(machine(queue))
    environment.run()
    return cost


def simpy_time(trace):
    jobs, plan = trace.schedule.jobs, trace.schedule.plan
    queues = [[] for _ in range(MACHINES)]
    for job in plan.nominal.order.tolist():
        queues[jobs.machine[job]].append((job, float(jobs.weight[job]), float(plan.earliest[job])))
    draws = trace.lengths(np.arange(SIMULATED)).T.tolist()
    ours = expected_cost(trace, draws=SIMULATED).costs
    np.testing.assert_allclose([simulate(queues, lengths) for lengths in draws], ours, rtol=1e-9)
    seconds = best_time(lambda: [simulate(queues, lengths) for lengths in draws], repeats=3)
    return seconds * DRAWS / SIMULATED


def drawing_time(trace, fill):
    """NumPy's own sampler at its best: one job at a time, into a buffer that stays in the cache."""
    rng, times = np.random.default_rng(0), np.empty(DRAWS)

    def draw():
        for mean in trace.schedule.jobs.mean.tolist():
            np.multiply(fill(rng, times), mean, out=times)

    return best_time(draw)


def rows_for(family, like, fill):
    trace = run(loaded(JOBS, MACHINES, like))
    ours = best_time(lambda: expected_cost(trace, draws=DRAWS))
    work = f"Monte Carlo, 1,000 {family} jobs × 10,000 draws"
    return [
        faster(work, ours, f"SimPy, scaled up from {SIMULATED} draws", simpy_time(trace), 100),
        at_most(work, ours, "drawing the variates alone", drawing_time(trace, fill), 3),
    ]


def measure():
    return [
        *rows_for("exponential", "exp(1)", lambda rng, out: rng.standard_exponential(out=out)),
        *rows_for(
            "gamma", "gamma(mean=1, cv2=0.5)", lambda rng, out: rng.standard_gamma(2, out=out)
        ),
    ]
