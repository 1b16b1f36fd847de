from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explorer.analysis.dual import certificate, why_no_certificate
from explorer.analysis.expected import exact_cost
from explorer.analysis.relaxation import relax
from tests.analysis.builders import loaded, small_instances
from tests.support import CASES, case_instance, make, run

CERTIFIED = ["greedy-list", "greedy-time", "greedy-time-2020"]


def least_relative_slacks(trace):
    """Every job on every machine, at its release and at every later time where β drops."""
    (a, b, f), jobs, end = (
        trace.policy.dual_scaling,
        trace.schedule.jobs,
        trace.schedule.nominal.end,
    )
    for job, (own, weight, release, _) in enumerate(zip(*jobs, strict=True)):
        slacks = []
        for machine in np.flatnonzero(np.isfinite(trace.costs[job])):
            mean = trace.instance.cells.mean[trace.rows[job], machine]
            left, here = trace.costs[job, own] / (a * f * mean), jobs.machine == machine
            t = np.append(release, np.maximum(release, end[here] / f))[:, None]
            now = f * t * (1 + 1e-12)
            beta = (here & (jobs.release <= now) & (now < end)) @ jobs.weight
            right = (beta / b + weight * (t[:, 0] / mean + 0.5)).min()
            slacks.append((right - left) / max(left, weight * 1e-9))  # α may be negative.
        yield min(slacks)


def assert_matches_reference(trace):
    found = certificate(trace).tightest.relative
    np.testing.assert_allclose(found, list(least_relative_slacks(trace)), rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_value_and_feasibility_match_rational_arithmetic(case):
    for policy in CERTIFIED:
        dual, known = (
            certificate(run(case_instance(case), policy)),
            case["policies"][policy]["dual"],
        )
        assert (dual.value, dual.feasible) == (pytest.approx(known["value"]), known["feasible"])


@given(small_instances(jobs=8, machines=3), st.sampled_from(CERTIFIED))
def test_the_fast_check_finds_the_least_slack(instance, policy):
    assert_matches_reference(run(instance, policy))


@pytest.mark.parametrize("policy", CERTIFIED)
@pytest.mark.parametrize("load", [0.8, 30])
def test_the_fast_check_finds_the_least_slack_on_long_queues(policy, load):
    assert_matches_reference(run(loaded(150, 3, load=load), policy))


def test_the_printed_dual_fails_where_lemma_6_does():
    dual = certificate(run(make((7, 0, 5), (1, 1, 4)), "greedy-time-2020"))
    # β is 0 from time 13, so at t = 13/3 the right side is 13/12 + 1/2 against 29/16.
    assert dual.violations() == [pytest.approx((1, 0, 13 / 3, 19 / 12 - 29 / 16))]
    assert "J2 on M1 fails by 0.2292 at t = 4.333" in dual.summary
    assert dual.slack(1, 0, until=9)[1].min() == pytest.approx(19 / 12 - 29 / 16)


def test_beta_is_the_weight_released_and_unfinished():
    (beta,) = certificate(run(make((7, 0, 5), (1, 1, 4)), "greedy-time-2020")).beta
    assert (beta.time.tolist(), beta.value.tolist()) == ([0, 1, 8, 13], [7, 8, 7, 0])


def test_a_heavy_job_leaves_no_rounding_in_beta():
    dual = certificate(run(make((1e25, 0, 1), (0.1, 0, 1)), "greedy-list"))
    assert dual.beta[0].value.tolist() == [1e25, 0.1, 0] and dual.feasible


def test_a_bad_hand_placement_is_caught_by_checking():
    dual = certificate(run(replace(make((1, 0, 1, 100)), placed=np.array([1]))))
    assert not dual.feasible and "hand placements" in dual.summary


def test_another_c_is_checked_and_named():
    dual = certificate(run(make((1, 1, 1), (1, 5, 1)), c=0.01))
    assert not dual.feasible and "another c" in dual.summary


def test_a_policy_without_a_certificate_says_so():
    trace = run(make((1, 0, 1)), "least-loaded")
    assert certificate(trace) is None and "least-loaded" in why_no_certificate(trace)


def virtually_left(jobs, machine, time):
    """The fractional weight left at `time`, by running the jobs in tiny steps of 1/8."""
    left = np.where(jobs.machine == machine, jobs.mean, 0.0)
    for now in np.arange(0, time, 1 / 8):
        ready = (left > 0) & (jobs.release <= now)
        if ready.any():
            left[np.argmax(ready * jobs.weight / jobs.mean)] -= 1 / 8
    return (left / jobs.mean * jobs.weight)[jobs.release <= time].sum()


@given(small_instances(jobs=6, random=False, units=[1]))
@settings(max_examples=25)
def test_alpha_points_beta_and_least_slack_match_a_run_in_tiny_steps(instance):
    trace = run(instance, "alpha-point")
    dual, jobs, times = certificate(trace), trace.schedule.jobs, np.arange(38.0)
    least = np.full(len(jobs.mean), np.inf)
    for machine, beta in enumerate(dual.beta):
        known = np.array([virtually_left(jobs, machine, time) for time in times])
        np.testing.assert_allclose(beta.along(beta.index_at(times), times), known, atol=1e-9)
        for job, mean in enumerate(instance.cells.mean[trace.rows, machine]):
            new = (times[:, None] == jobs.release) @ (jobs.weight * (jobs.machine == machine))
            lower = known - new * (times > 2 * jobs.release[job])
            if mean < np.inf:
                right = mean * lower + jobs.weight[job] * (times + mean)
                ratio = right[times >= 2 * jobs.release[job]].min() / dual.alpha[job]
                least[job] = min(least[job], ratio - 1)
    np.testing.assert_allclose(dual.tightest.relative, least, atol=1e-9)


@given(small_instances(jobs=8, machines=3))
def test_each_step_of_the_proof_of_alpha_points_ceiling_holds(instance):
    trace = run(instance, "alpha-point")
    dual, jobs, points = certificate(trace), trace.schedule.jobs, trace.schedule.plan.earliest
    area = sum(beta.area for beta in dual.beta)
    virtual_cost = area + jobs.weight @ (jobs.release + jobs.mean / 2)
    assert dual.alpha.sum() == pytest.approx(virtual_cost, rel=1e-9)
    assert dual.feasible and virtual_cost / 4 <= dual.value <= relax(instance).upper
    is_ahead = (jobs.machine[:, None] == jobs.machine) & (points <= points[:, None])
    latest = jobs.weight @ (points + is_ahead @ jobs.mean)
    assert exact_cost(trace).value <= latest * (1 + 1e-9)
    assert latest <= (3 + 5**0.5) / 2 * virtual_cost


def test_alpha_points_certificate_holds_on_long_queues_of_very_unequal_weights():
    instance = loaded(300, 3, load=5)
    weight = 10.0 ** (np.arange(300) % 25 - 12)
    assert certificate(run(replace(instance, weight=weight), "alpha-point")).feasible
