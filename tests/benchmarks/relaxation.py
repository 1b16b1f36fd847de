"""The continuous relaxation against HiGHS on the slot LP, and its growth with the jobs."""

import math

from explorer.analysis.highs import run_highs
from explorer.analysis.relaxation import relax
from explorer.analysis.slot_lp import Slots
from explorer.kernels import compiling
from tests.analysis.builders import loaded
from tests.benchmarks.harness import at_most, best_time, faster
from tests.support import run

SEEDS = range(3)
LOAD = 3


def relaxation_time(instances, gap):
    """The mean over the instances."""
    assert all(relax(instance, gap).gap <= gap for instance in instances)
    seconds = best_time(lambda: [relax(instance, gap) for instance in instances], repeats=15)
    return seconds / len(instances)


def highs_time(instance):
    """The solver alone, by its fastest method, on slots that end with greedy-eager's schedule."""
    horizon = math.ceil(run(instance, "greedy-eager").schedule.nominal.end.max())
    program = Slots(instance, horizon, stochastic=False).program()
    return best_time(lambda: run_highs(program, math.inf), repeats=2)


@compiling()
def measure():
    small, medium, large = (
        [loaded(jobs, machines, load=LOAD, seed=seed) for seed in SEEDS]
        for jobs, machines in ((100, 5), (1_000, 20), (10_000, 20))
    )
    highs = sum(map(highs_time, small)) / len(small)
    return [
        faster(
            "Relaxation within 0.1%, 100 × 5",
            relaxation_time(small, 0.001),
            "HiGHS on the slot LP",
            highs,
            500,
        ),
        at_most(
            "Relaxation within 1%, 10,000 × 20",
            relaxation_time(large, 0.01),
            "the same on 1,000 × 20",
            relaxation_time(medium, 0.01),
            15,
        ),
    ]
