import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explorer.analysis.expected import (
    LUCKY,
    TYPICAL,
    UNLUCKY,
    estimates,
    exact_cost,
    expected_cost,
    refine_expected,
    start_limit,
    start_sentence,
)
from explorer.policies.catalog import POLICIES
from explorer.progress import silent
from tests.analysis.builders import loaded, small_instances
from tests.support import CASES, case_instance, make, run

MIXED = make(
    (3, 0, "exp(4)", 6),
    (2, 0.5, 7, "uniform(2, 4)"),
    (1, 1, "gamma(mean=3, cv2=2)", None),
    (4, 2, 8, "{0: 0.8, 7: 0.2}"),
    (2, 3, "randint(2, 6)", "pert(1, 2, 9)"),
    (9, 3, 1, 1),
)
COIN = make((1, 0, "{1: 0.5, 5: 0.5}"), (1, 3, 3))


def over_all_outcomes(trace):
    """The expected starts, by realizing every combination of times."""
    jobs, plan, cells = trace.schedule.jobs, trace.schedule.plan, trace.instance.cells
    atoms = [np.transpose(cells.at(*c).atoms()) for c in zip(trace.rows, jobs.machine, strict=True)]
    outcomes = (np.array(outcome).T.copy() for outcome in itertools.product(*atoms))
    return sum(odds.prod() * trace.policy.realize(jobs, plan, p).start for p, odds in outcomes)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_exact_cost_matches_rational_arithmetic(case):
    for policy, known in case["policies"].items():
        expected = exact_cost(run(case_instance(case), policy))
        assert expected.value == pytest.approx(known["expected_cost"], rel=1e-11)


@settings(max_examples=150)
@given(small_instances(), st.sampled_from(list(POLICIES)))
def test_exact_starts_are_the_mean_over_all_outcomes(instance, policy):
    trace = run(instance, policy)
    np.testing.assert_allclose(exact_cost(trace).start, over_all_outcomes(trace), rtol=1e-10)


@pytest.mark.parametrize(
    ("policy", "completion"),
    [("greedy-time", 3.01328), ("greedy-time-2020", 2.85618), ("greedy-eager", 7.70571)],
)
def test_remark_2_gives_the_known_completion_times(policy, completion):
    trace = run(make(*[(0.001, 0, "{0: 0.99, 10: 0.01}")] * 100, (1, 1, 1)), policy)
    assert exact_cost(trace).start[-1] + 1 == pytest.approx(completion, abs=5e-6)


def test_the_list_policy_is_exact_for_any_distribution():
    trace = run(MIXED, "greedy-list")
    expected = expected_cost(trace, draws=100)
    assert (expected.exact, expected.half_width) == (True, 0)
    assert expected.value == pytest.approx(trace.schedule.nominal_cost)


def test_monte_carlo_intervals_hold_the_exact_value_about_95_times_in_100():
    base, errors = case_instance(CASES[-1]), []
    for shift, policy in itertools.product(range(100), ["greedy-time", "greedy-eager"]):
        trace = run(replace(base, draw_key=base.draw_key + shift + 100 * len(policy)), policy)
        *_, estimate = estimates(trace, silent, 250)
        errors.append(abs(estimate.value - exact_cost(trace).value) / estimate.half_width)
    assert 0.91 <= np.mean(np.array(errors) <= 1) <= 0.985


@pytest.mark.parametrize("policy", ["greedy-time", "greedy-eager", "alpha-point"])
def test_monte_carlo_closes_in_on_the_exact_cost_and_starts(policy):
    trace = run(case_instance(CASES[-1]), policy)
    exact, (*_, estimate) = exact_cost(trace), estimates(trace, silent, 50_000)
    assert abs(estimate.value - exact.value) < 2 * estimate.half_width < 0.004 * exact.value
    assert (abs(estimate.start - exact.start) <= 2 * estimate.start_half_width + 1e-9).all()


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("instance", [MIXED, loaded(90, 2, "exp(1)")], ids=["short", "long"])
def test_draw_d_is_the_realization_of_seed_d(instance, policy):
    trace = run(instance, policy)
    costs = expected_cost(trace, draws=3_500).costs
    for seed in (0, 249, 250, 3_047, 3_048, 3_499):
        shown = trace.redrawn(instance.with_settings(seed=seed)).schedule.realized_cost
        assert costs[seed] == pytest.approx(shown, rel=1e-12)


def test_neither_seed_nor_pins_change_the_expectation():
    other = replace(MIXED.with_settings(seed=5), pinned=np.full(len(MIXED.jobs), 99.0))
    costs = [expected_cost(run(instance), draws=300).costs for instance in (MIXED, other)]
    np.testing.assert_array_equal(*costs)


def test_estimates_tighten_and_end_at_the_one_shot_answer():
    answers = list(refine_expected(run(MIXED), draws=16_000))
    widths = [answer.half_width for answer in answers]
    assert widths == sorted(widths, reverse=True) and widths[-1] < widths[0] / 4
    assert answers[-1].value == expected_cost(run(MIXED), draws=16_000).value
    assert "Monte Carlo" in answers[-1].method and str(answers[-1]).startswith("about")


def test_too_many_outcomes_are_sampled_instead():
    assert exact_cost(run(make(*[(1, 0, "randint(1, 5000)")] * 4))) is None
    assert (
        exact_cost(
            run(make((1, 0, "randint(1, 900)"), *[(1, 1, "randint(1, 900)")] * 3), "greedy-eager")
        )
        is None
    )


@pytest.mark.parametrize(
    ("cell", "cause"),
    [("pareto(mean=1, cv2=inf)", "infinite variance"), ("lognormal(mean=1, cv2=1e6)", "too few")],
)
def test_an_interval_that_may_miss_rare_times_says_so(cell, cause):
    expected = expected_cost(run(make((1, 0, cell), (1, 0, cell))), draws=1_000)
    assert not expected.reliable and cause in expected.method


def test_lucky_typical_and_unlucky_seeds_lie_at_their_quantiles():
    expected = expected_cost(run(MIXED), draws=2_000)
    for quantile in (LUCKY, TYPICAL, UNLUCKY):
        below = np.mean(expected.costs <= expected.costs[expected.seed_at(quantile)])
        assert below == pytest.approx(quantile, abs=0.001)


@given(small_instances(), st.sampled_from(sorted(set(POLICIES) - {"greedy-eager"})))
def test_lemma_8_bounds_every_expected_start(instance, policy):
    trace = run(instance, policy)
    for job, start in enumerate(exact_cost(trace).start):
        assert start <= start_limit(trace, job) * (1 + 1e-10)


def test_the_start_sentence_fills_in_lemma_8_or_says_that_it_does_not_apply():
    trace, eager = run(COIN), run(COIN, "greedy-eager")
    assert start_sentence(trace, exact_cost(trace), 1) == (
        "Expected start of J2: 6. Lemma 8 allows h(Δ) × nominal start = 1.333 × 5 = 6.667."
    )
    assert "does not cover greedy-eager" in start_sentence(eager, exact_cost(eager), 1)


def test_progress_rises_from_0_to_1():
    seen = []
    expected_cost(run(MIXED), seen.append, draws=20_000)
    assert len(seen) > 10 and seen == sorted(seen) and math.isclose(seen[-1], 1, abs_tol=0.15)
