"""A user's rule may sequence too, and every analysis follows it."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import explorer
from explorer import Rule
from explorer.analysis.expected import exact_cost, expected_cost
from explorer.model import edits
from explorer.replay.trace import run_policy
from tests.strategies import instances
from tests.support import make, run

RANKS = {
    "shortest": lambda job: job.mean,
    "heaviest": lambda job: -job.weight,
    "mixed signs": lambda job: job.release - job.mean,
    "steadiest": lambda job: job.cv2,
}
COIN = make((1, 0, "{1: 0.5, 3: 0.5}"), (1, 0.5, 1), (10, 0.5, 5))


def fastest(option):
    return option.mean


def rules():
    return st.builds(
        lambda name, eager: Rule(name, fastest, rank=RANKS[name], eager=eager),
        st.sampled_from(sorted(RANKS)),
        st.booleans(),
    )


def test_shortest_mean_first_costs_73_or_97_and_so_85():
    rule = Rule("shortest", fastest, rank=RANKS["shortest"], eager=True)
    realized = [explorer.run(COIN, rule, seed=seed).realized_cost for seed in range(20)]
    expected = expected_cost(run_policy(COIN, rule), draws=20)
    assert set(realized) == {73, 97}
    assert (expected.value, expected.exact) == (85, True)
    assert expected.costs.tolist() == realized


@given(instances(st.sampled_from(["{0: 0.5, 4: 0.5}", "{1: 0.75, 3: 0.25}", 2, 3]), 6), rules())
def test_the_exact_cost_is_the_mean_over_every_outcome(instance, rule):
    trace = run_policy(instance, rule)
    jobs, plan = trace.schedule.jobs, trace.schedule.plan
    cells = map(instance.cells.at, trace.rows, jobs.machine)
    mean = 0
    for outcome in itertools.product(*(zip(*cell.atoms(), strict=True) for cell in cells)):
        lengths, odds = np.array(outcome).T
        mean += odds.prod() * jobs.weight @ rule.realize(jobs, plan, lengths).end
    assert exact_cost(trace).value == pytest.approx(mean)


@given(instances(st.sampled_from(["{0: 0.5, 4: 0.5}", "randint(1, 5)", 2])), rules())
def test_a_machine_starts_its_available_job_of_least_rank_and_then_the_earliest(instance, rule):
    trace = run_policy(instance, rule)
    jobs = trace.schedule.jobs
    start, end, _ = trace.schedule.realized if rule.eager else trace.schedule.nominal
    cv2 = [instance.cells.at(*cell).cv2 for cell in zip(trace.rows, jobs.machine, strict=True)]
    rank = list(map(rule.rank, map(explorer.QueuedJob, jobs.weight, jobs.release, jobs.mean, cv2)))
    available = jobs.release if rule.eager else np.maximum(jobs.release, 2 / 3 * jobs.mean)
    for machine in set(jobs.machine.tolist()):
        left, time = np.flatnonzero(jobs.machine == machine).tolist(), 0
        while left:
            time = max(time, available[left].min())
            job = min((j for j in left if available[j] <= time + 1e-9), key=rank.__getitem__)
            assert start[job] == pytest.approx(time)
            time = end[job]
            left.remove(job)


@given(instances(st.integers(1, 6)), st.sampled_from(sorted(RANKS)), st.booleans())
def test_the_cost_function_sees_the_rules_own_nominal_schedule(instance, rank, eager):
    seen = []
    rule = Rule("spy", lambda o: seen.append(o) or o.mean, rank=RANKS[rank], eager=eager)
    trace = run_policy(instance, rule)
    for (job, machine), option in zip(np.argwhere(np.isfinite(trace.costs)), seen, strict=True):
        before = trace.prefix(job)
        own = before.jobs.machine == machine
        waits = before.nominal.start > option.release - 1e-9
        queue = sorted(np.flatnonzero(own & waits), key=before.plan.rank.__getitem__)
        assert option.waiting_means.tolist() == before.jobs.mean[queue].tolist()
        assert option.waiting_weights.tolist() == before.jobs.weight[queue].tolist()
        last_end = before.nominal.end[own & ~waits].max(initial=option.release)
        assert option.free_at == pytest.approx(last_end)


@pytest.mark.parametrize("sign", [1, -1])
def test_ranks_that_differ_by_rounding_tie_and_infinite_ones_are_allowed(sign):
    rule = Rule("mine", fastest, rank=lambda job: sign * job.mean, eager=True)
    for times in ((0.1 + 0.2, 0.3), (0.3, 0.1 + 0.2)):
        trace = run_policy(make(*((1, 0, time) for time in times)), rule)
        assert trace.schedule.nominal.order.tolist() == [0, 1]
    wild = make((1, 0, "pareto(mean=1, cv2=inf)"), (1, 0, 5))
    trace = run_policy(wild, Rule("mine", fastest, rank=lambda job: sign * job.cv2, eager=True))
    assert trace.schedule.nominal.order.tolist() == [1, 0][::sign]


def test_a_trial_placement_ranks_the_job_on_the_machine_that_is_tried():
    instance = make((1, 0, None, 4), (9, 0, 1, 5))
    rule = Rule("shortest", fastest, rank=RANKS["shortest"], eager=True)
    _, plan = run_policy(instance, rule).trial(1, 1)
    placed = run_policy(edits.set_values(instance, "placed", {1: 1}), rule)
    assert plan.nominal.start.tolist() == placed.schedule.nominal.start.tolist() == [0, 4]


def test_an_eager_rule_has_no_constant_and_by_default_runs_as_greedy_eager():
    result = explorer.run(COIN, Rule("mine", fastest, eager=True), c=5)
    assert result.nominal_cost == run(COIN, "greedy-eager").schedule.nominal_cost


@pytest.mark.parametrize("answer", [None, math.nan, (1, 2)])
def test_a_rank_that_is_no_number_is_named_with_its_file(answer):
    with pytest.raises(explorer.InputError, match=r'test_rule.py, line \d+: .*"mine" .* as a rank'):
        explorer.run(COIN, Rule("mine", fastest, rank=lambda job: answer))


def test_run_lets_the_rules_own_exception_through():
    with pytest.raises(ZeroDivisionError):
        explorer.run(COIN, Rule("mine", lambda option: 1 / 0))
