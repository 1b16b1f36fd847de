import numpy as np
from scipy import stats

from explorer.model import edits
from explorer.replay.draws import uniforms
from tests.support import make, rename_jobs, run

INSTANCE = make(*[(1, 0, "exp(1)", "exp(2)")] * 4).with_settings(seed=5)


def luck(instance, policy="greedy-time"):
    trace = run(instance, policy)
    ratios = trace.schedule.length / trace.schedule.jobs.mean
    return {trace.name(job): ratio for job, ratio in enumerate(ratios.tolist())}


def test_draws_are_splitmix64_for_ever():
    # Key 0 scrambles to 0, and this is that generator's published first output from state 0.
    assert uniforms(np.array([0]), 0)[0] == ((0xE220A8397B1DCDAF >> 12) + 0.5) / 2**52


def test_draws_are_uniform_and_independent_between_jobs_and_seeds():
    draws = uniforms(np.arange(300), np.arange(300))
    assert stats.kstest(draws.ravel(), "uniform").pvalue > 0.01
    for one, other in ((draws[1:], draws[:-1]), (draws[:, 1:], draws[:, :-1])):
        assert abs(np.corrcoef(one.ravel(), other.ravel())[0, 1]) < 0.01


def test_all_policies_face_the_same_luck_and_another_seed_differs():
    assert luck(INSTANCE) == luck(INSTANCE, "fastest-machine")
    assert luck(INSTANCE) != luck(INSTANCE.with_settings(seed=6))


def test_editing_one_job_leaves_the_others_draws_alone():
    before = luck(INSTANCE)
    edited = rename_jobs(edits.move_jobs(edits.delete_jobs(INSTANCE, [0]), [0], 2), {0: "X"})
    assert luck(edited) == {"X": before["J3"], "J4": before["J4"], "J2": before["J2"]}


def test_a_pinned_time_delays_the_successor_and_leaves_the_plan():
    instance = make((2, 0, 3), (1, 0, 3))
    trace = run(edits.set_values(instance, "pinned", {0: 10}))
    assert trace.schedule.nominal.start.tolist() == [2, 5]
    assert trace.schedule.realized.start.tolist() == [2, 12]
    early = trace.redrawn(edits.set_values(instance, "pinned", {0: 0}))
    assert early.schedule.realized.start.tolist() == [2, 5]
