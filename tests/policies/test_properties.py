"""What holds for every policy on every instance."""

from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from explorer.model import edits
from tests.strategies import instances, policies
from tests.support import run


@given(instances(), policies)
def test_jobs_never_overlap_or_start_before_their_release(instance, policy):
    schedule = run(instance, policy).schedule
    machine = schedule.jobs.machine
    assert np.isfinite(schedule.jobs.mean).all()
    for start, end, order in (schedule.nominal, schedule.realized):
        assert sorted(order) == list(range(len(machine)))
        assert (start >= schedule.jobs.release).all()
        neighbours = machine[order][1:] == machine[order][:-1]
        assert (start[order][1:] >= end[order][:-1])[neighbours].all()


@given(instances(), policies, st.data())
def test_a_later_job_changes_no_decision_and_nothing_that_has_started(instance, policy, data):
    whole = run(instance, policy)
    count = data.draw(st.integers(1, len(whole.rows)))
    early = run(instance.select_jobs(whole.rows[:count]), policy)
    assert np.array_equal(early.costs, whole.costs[:count])
    assert np.array_equal(early.schedule.jobs.machine, whole.schedule.jobs.machine[:count])
    now = np.append(whole.schedule.jobs.release, np.inf)[count]
    for side in ("nominal", "realized"):
        before, after = (getattr(trace.schedule, side).start for trace in (early, whole))
        started = before < now - 1e-9
        np.testing.assert_allclose(before[started], after[:count][started], rtol=1e-12)


@given(instances(), policies, st.sampled_from([0.1, 1e-7, 3.7e8]))
def test_scaling_time_scales_the_schedule_and_changes_nothing_else(instance, policy, factor):
    scaled = edits.scale_cells(instance, instance.cells.eligible, factor)
    scaled = replace(scaled, release=instance.release * factor)
    one, other = run(instance, policy).schedule, run(scaled, policy).schedule
    assert np.array_equal(one.jobs.machine, other.jobs.machine)
    assert np.array_equal(one.nominal.order, other.nominal.order)
    np.testing.assert_allclose(other.nominal.start, one.nominal.start * factor, rtol=1e-9)
    np.testing.assert_allclose(other.realized.end, one.realized.end * factor, rtol=1e-9)
