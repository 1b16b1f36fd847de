"""The queues and heaps give the answers of the plain definitions, in exact arithmetic."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer import kernels
from explorer.policies import queues
from explorer.policies.catalog import POLICIES
from tests.policies import reference
from tests.strategies import instances, policies
from tests.support import make, run


def check(instance, policy, number=Fraction):
    trace = run(instance, policy)
    jobs, means = trace.schedule.jobs, instance.cells.mean[trace.rows].tolist()
    rows = [
        (number(weight), number(release), [number(p) if p < np.inf else None for p in row])
        for weight, release, row in zip(jobs.weight, jobs.release, means, strict=True)
    ]
    c = number(Fraction(trace.policy.c).limit_denominator(9))
    costs, machines, starts = reference.schedule(policy, rows, c)
    assert jobs.machine.tolist() == machines
    np.testing.assert_allclose(trace.costs, np.array(costs, float), rtol=1e-9)
    np.testing.assert_allclose(trace.schedule.nominal.start, np.array(starts, float), rtol=1e-9)
    return trace.schedule


@given(instances(st.integers(1, 6)), policies)
def test_small_instances_with_ties(instance, policy):
    check(instance, policy)


@pytest.mark.parametrize("policy", POLICIES)
def test_compiled_queues_that_split_and_drain(policy):
    random, count = np.random.default_rng(1), queues.BLOCK + 56
    releases = np.sort(random.uniform(0, 10, count))
    releases[-20:] = np.linspace(60, 700, 20)
    times = random.uniform(1, 9, (count, 2))
    times[np.arange(count) % 8 > 0, 1] = np.inf
    weights = random.uniform(1, 9, count)
    with kernels.compiling():
        schedule = check(make(*np.column_stack([weights, releases, times]).tolist()), policy, float)
    waiting = (schedule.jobs.machine == 0) & (schedule.nominal.start > 10)
    assert waiting[:-20].sum() > queues.BLOCK


@given(instances(st.sampled_from(["{0: 0.5, 4: 0.5}", "randint(1, 5)", 2])))
def test_an_eager_machine_starts_its_best_released_job_at_once(instance):
    schedule = run(instance, "greedy-eager").schedule
    for machine in range(len(instance.machines)):
        own = np.flatnonzero(schedule.jobs.machine == machine).tolist()
        jobs = [reference.Job(j, *(column[j] for column in schedule.jobs[1:])) for j in own]
        start = reference.starts(jobs, 0, schedule.length.tolist())
        assert schedule.realized.start[own].tolist() == [start[job] for job in jobs]
